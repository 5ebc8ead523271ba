package org.cohortbook.agency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTest {
  @TempDir Path temp;

  private Folder imported(String files, String... options) {
    Folder tables = Folder.in(temp);
    Stream<Object> paths =
        Arrays.stream(files.split(" ", -1))
            .map(name -> Folder.publicData("agency-files").resolve(name));
    Cli.ok(
        Stream.of(Stream.<Object>of("import", "-o", tables.path()), paths, Arrays.stream(options))
            .flatMap(each -> each)
            .toArray());
    return tables;
  }

  /**
   * Invented counties in the layout of the single-year file, with {@code 100 + code} at each age.
   */
  private Path inventedCounties() {
    Stream<String> lines =
        Stream.of("1,Nowhere,Ash County", "3,Nowhere,Elm County")
            .flatMap(
                county ->
                    IntStream.rangeClosed(1, 7)
                        .boxed()
                        .flatMap(
                            code ->
                                IntStream.rangeClosed(0, 85)
                                    .mapToObj(
                                        age ->
                                            "50,99,"
                                                + county
                                                + ","
                                                + code
                                                + ","
                                                + age
                                                + ","
                                                + (100 + code)
                                                + ","
                                                + (100 + code))));
    return Folder.in(temp)
        .write("download", "SUMLEV,STATE,COUNTY,STNAME,CTYNAME,YEAR,AGE,TOT_MALE,TOT_FEMALE", lines)
        .file("download");
  }

  @Test
  void joinsInventedCountiesAndSaysWhatIsMissing() {
    Folder tables = Folder.in(temp);
    Cli.ok("import", inventedCounties(), "-o", tables.path(), "--area", "Both=Ash, Nowhere,99003");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.population("area=Both", "year=2025")).isEqualTo(2 * 2 * 86 * 107);
    assertThat(out.sums("counties", "population", "county"))
        .containsOnlyKeys("Ash County, Nowhere", "Elm County, Nowhere");
    assertThat(tables.text("NOTES.txt"))
        .contains(
            "YEAR 1 is read as April 2020",
            "NCHS life tables of 2000, 2010 and 2023",
            "The missing download is the Census Bureau's components of change");
    assertThat(Cli.refused("import", inventedCounties(), "-o", tables.path())).contains("--force");
    assertThat(
            Cli.refused("import", inventedCounties(), "-o", temp.resolve("none"), "--area", "Elmm"))
        .contains("did you mean \"Elm County\"");
    assertThat(
            Cli.refused(
                "import", Folder.LONG_ISLAND.resolve("survival.csv"), "-o", temp.resolve("none")))
        .contains("not a file that import knows", "S0101");
  }

  @Test
  void connecticutRunsWithNoEditing() {
    Folder tables = imported("co-est00int-alldata-09.csv co-est2009-alldata.csv");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.population("year=2010")).isEqualTo(3_574_097);
    assertThat(out.sums("population", "population", "area")).hasSize(8);
    assertThat(tables.text("settings")).contains("method,standard", "migration_method,long-run");
    Map<String, String> line =
        new Folder(Folder.in(temp).path())
            .write("components", latin("co-est2009-alldata.csv"))
            .rows("components", "CTYNAME=Tolland County")
            .get(0);
    // April 2000 to April 2005: the first quarter, four years, and three quarters of the next.
    double births =
        IntStream.rangeClosed(2000, 2005)
            .mapToDouble(
                year -> Double.parseDouble(line.get("BIRTHS" + year)) * (year == 2005 ? 0.75 : 1))
            .sum();
    assertThat(
            out.sum("components", "births", "area=Tolland County, Connecticut", "period=2000-2005"))
        .isCloseTo(births, within(0.51));
  }

  private static byte[] latin(String name) {
    try {
      return Files.readString(
              Folder.publicData("agency-files").resolve(name), StandardCharsets.ISO_8859_1)
          .getBytes(UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Slow
  @ParameterizedTest
  @CsvSource({
    "cc-est2016-alldata-09.csv,2016,3576452",
    "co-est00int-alldata-09.csv,2005,3506956",
    "cc-est2023-alldata-36.csv,2023,19571216",
    "cc-est2024-syasex-34.csv,2024,9500851",
    "cc-est2024-agesex-12.csv,2024,23372215",
    "DECENNIALDP2020.DP1-Data.csv,2020,334735155"
  })
  void knowsEachVintageByItsContent(String file, int year, double total) {
    Folder tables = Folder.in(temp);
    Cli.ok(
        "import",
        Folder.in(temp).write("download.dat", latin(file)).file("download.dat"),
        "-o",
        tables.path());
    assertThat(Cli.tables(tables.path(), temp).population("year=" + year)).isEqualTo(total);
  }

  @Test
  void takesNationalRatesFromNchsAndBls() {
    Folder tables =
        imported(
            "co-est00int-alldata-09.csv cc-est2016-alldata-09.csv co-est2009-alldata.csv"
                + " co-est2019-alldata.csv brth.xlsx cps_2023_table3.xlsx us_2023_Table02.xlsx"
                + " us_2023_Table03.xlsx us_2021_Table05.xlsx",
            "--area",
            "09001");
    assertThat(
            tables.sum(
                "life-tables",
                "death_probability",
                "group=Other",
                "sex=male",
                "age=0",
                "year=2023"))
        .isCloseTo(0.006023, within(1e-6));
    assertThat(tables.rows("life-tables", "group=Hispanic", "sex=male", "year=2021")).hasSize(101);
    assertThat(tables.sum("fertility", "births_per_1000", "group=White", "age=15-19", "year=2015"))
        .isEqualTo(16);
    assertThat(tables.rows("participation", "group=Black", "sex=female")).hasSize(13);
    assertThat(tables.text("NOTES.txt")).contains("For the years that the files leave");
    assertThat(Cli.tables(tables.path(), temp).rows("factors"))
        .hasSize(5)
        .allSatisfy(
            row -> assertThat(Double.parseDouble(row.get("births_factor"))).isBetween(0.8, 1.2));
  }

  @Slow
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cc-est2024-syasex-12.csv",
        "cc-est2024-syasex-06.csv",
        "cc-est2024-agesex-12.csv cc-est2019-alldata-12_Extract.csv co-est2020-alldata.csv",
        "cc-est2024-syasex-06.csv cc-est2019-alldata-06.csv co-est2020-alldata.csv"
      })
  void launchesFromTheBureausFiguresAndComesCloseToItsNext(String files) {
    Folder out = Cli.tables(imported(files + " co-est2024-alldata.csv").path(), temp);
    Map<String, Double> forecast = out.sums("yearly", "population", "area", "year");
    PercentErrors errors = new PercentErrors();
    for (int year : new int[] {2024, 2025}) {
      for (Map<String, String> row :
          Folder.in(temp).write("bureau", latin("co-est" + year + "-alldata.csv")).rows("bureau")) {
        Double own = forecast.get(row.get("CTYNAME") + ", " + row.get("STNAME") + "," + year);
        if (own != null && year == 2024) {
          assertThat(own).isEqualTo(Double.parseDouble(row.get("POPESTIMATE2024")));
        } else if (own != null) {
          errors.add(own, Double.parseDouble(row.get("POPESTIMATE2025")));
        }
      }
    }
    assertThat(errors.count()).isGreaterThanOrEqualTo(58);
    assertThat(errors.medianApe()).isLessThanOrEqualTo(0.8);
    assertThat(out.rows("yearly", "year=2055")).hasSize((int) errors.count());
  }

  @Test
  void aCampusKeepsItsStudentsAndARetirementCountyItsRetirees() {
    Folder out =
        Cli.tables(
            imported("cc-est2024-syasex-12.csv co-est2024-alldata.csv", "--area", "Alachua;Sumter")
                .path(),
            temp);
    for (int year : new int[] {2029, 2034}) {
      assertThat(out.population("area=Alachua County, Florida", "age=20-24", "year=" + year))
          .isCloseTo(
              out.population("area=Alachua County, Florida", "age=20-24", "year=2024"),
              withinPercentage(20));
    }
    assertThat(
            out.sum(
                "indicators",
                "value",
                "area=Sumter County, Florida",
                "indicator=percent_age_65_plus",
                "year=2054"))
        .isGreaterThan(50);
  }

  @Test
  void explainsConnecticutsPlanningRegions() {
    Folder tables =
        imported(
            "cc-est2024-syasex-09.csv cc-est2016-alldata-09.csv co-est2024-alldata.csv"
                + " co-est2020-alldata.csv");
    assertThat(tables.sums("population", "population", "area")).hasSize(9);
    assertThat(tables.text("NOTES.txt"))
        .contains("nine planning regions")
        .doesNotContain("missing download", "add the decade before");
    assertThat(
            Cli.refused(
                "import",
                Folder.publicData("agency-files/cc-est2024-syasex-09.csv"),
                "--area",
                "Fairfield",
                "-o",
                temp.resolve("none")))
        .contains("Greater Bridgeport");
  }

  @Test
  void readsTheExportsAndTheProjectedRates() {
    Folder tables =
        imported(
            "DEC_10_SF1_P12_with_ann.csv cc-est2024-syasex-06.csv fertilityRates_byYearAgePlace.csv"
                + " mortalityRates_byYearAgeSex.csv",
            "--area",
            "Alameda");
    assertThat(tables.sum("past-totals", "population", "year=2010")).isEqualTo(1_510_271);
    assertThat(tables.sum("fertility", "births_per_1000", "age=25-29", "year=2025"))
        .isCloseTo(88.8, within(0.05));
    assertThat(tables.rows("life-tables", "sex=male", "year=2050")).hasSize(101);
    assertThat(
            Cli.tables(tables.path(), temp)
                .sum("indicators", "value", "indicator=life_expectancy_female", "year=2054"))
        .isBetween(80.0, 88.0);
    Folder survey = imported("ACSST5Y2020.S0101-Data.csv", "--area", "03801");
    assertThat(survey.population("year=2018")).isEqualTo(22_424);
    assertThat(survey.text("NOTES.txt")).contains("Sampling error is large", "NO ONE MIGRATES");
  }

  @Test
  void writesAWorkbookWithItsSourcesAndAssumptions() {
    Path workbook = temp.resolve("both.xlsx");
    Cli.ok("import", inventedCounties(), "-o", workbook, "--area", "Ash");
    assertThat(List.of("About", "Checks"))
        .allSatisfy(
            sheet ->
                assertThat(Workbooks.lines(workbook, sheet).toString())
                    .contains("download.csv", "SHA-256", "are those of July 2025"));
  }

  @Test
  void twoCensusesAreAllThatABlankWorkbookNeeds() {
    Path blank = temp.resolve("blank.xlsx");
    Cli.ok("new", blank);
    Path filled =
        Workbooks.edit(
            blank,
            temp,
            book ->
                IntStream.range(0, 18)
                    .forEach(
                        age ->
                            Stream.of("B", "P")
                                .forEach(
                                    column ->
                                        IntStream.of(10, 35)
                                            .forEach(
                                                top ->
                                                    Workbooks.type(
                                                        book,
                                                        "All!" + column + (top + age),
                                                        1000 - 40 * age)))));
    Path results = Cli.results(filled, temp, "filled");
    assertThat(
            Workbooks.number(results, Workbooks.beside(results, "Totals", "Total population", 9)))
        .isCloseTo(23_760, withinPercentage(15));
    assertThat(Workbooks.lines(results, "Checks").toString()).contains("NCHS life tables");
  }

  @Test
  void saysWhichDownloadIsMissing() {
    assertThat(
            Cli.refused(
                "import",
                Folder.publicData("agency-files/co-est2009-alldata.csv"),
                "-o",
                temp.resolve("none")))
        .contains("missing download", "cc-est*-alldata");
  }
}
