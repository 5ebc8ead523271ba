package org.cohortbook.agency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cohortbook.demography.Age;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VintagesTest {
  @TempDir Path temp;

  private Folder imported(Map<String, String> files, Object... more) {
    Folder downloads = Folder.in(temp);
    files.forEach((name, text) -> downloads.write(name, text.getBytes(UTF_8)));
    Folder tables = Folder.in(temp);
    Cli.ok(
        Stream.concat(
                Stream.of("import", downloads.path(), "-o", tables.path()), Arrays.stream(more))
            .toArray());
    return tables;
  }

  private static double white(Folder tables, int year) {
    return tables.population(
        "area=Ash County, Vermont", "group=White", "sex=male", "age=40-44", "year=" + year);
  }

  @Slow
  @Test
  void launchesFromTheLatestEstimateAndShowsRoundYears() {
    Folder tables =
        imported(
            Map.of(
                "cc-est2024-alldata-50.csv",
                InventedFiles.ages(6, code -> 1100 + 10 * code),
                "CC-EST2020INT-ALLDATA-50.CSV",
                InventedFiles.ages(12, code -> 990 + 10 * code),
                "cc-est2019-alldata-50.csv",
                InventedFiles.ages(12, code -> 500)),
            "--area",
            "Ash");
    assertThat(tables.sums("population", "population", "year"))
        .containsOnlyKeys("2014", "2019", "2024");
    // The intercensal file's codes 6 and 11, and not the postcensal file.
    assertThat(List.of(white(tables, 2014), white(tables, 2019), white(tables, 2024)))
        .containsExactly(1050.0, 1100.0, 1160.0);
    Path results = Cli.results(tables.path(), temp, "results");
    assertThat(Workbooks.lines(results, "Summary").toString())
        .contains("2024.0 | 2030.0 | 2040.0 | 2050.0 | 2055.0", " in 2055.");
    assertThat(Workbooks.lines(results, "White").toString())
        .contains("ESTIMATE")
        .doesNotContain("CENSUS");
    assertThat(
            Workbooks.content(
                    Cli.results(results, temp, "shorter", "--set", "last_year=2040"), "Summary!A2")
                .text())
        .contains(" in 2040.");
  }

  @Test
  void spreadsTheErrorOfClosureAndWarnsOfAJump() {
    Folder tables =
        imported(
            Map.of(
                "cc-est2024-alldata-50.csv",
                InventedFiles.ages(6, code -> 1199),
                "cc-est2019-alldata-50.csv",
                InventedFiles.ages(12, code -> 999)));
    // July 2014 is 17 of the 40 quarters between the censuses, and one person is added to each
    // cell.
    assertThat(white(tables, 2014)).isEqualTo(Math.rint(1000 * Math.pow(1.2, 17 / 40.0) - 1));
    assertThat(white(tables, 2019)).isEqualTo(Math.rint(1000 * Math.pow(1.2, 37 / 40.0) - 1));
    assertThat(tables.text("NOTES.txt"))
        .contains(
            "Ash County, Vermont: In 2020, the group White jumps from 35,964 in the older file to"
                + " 43,164")
        .doesNotContain("the group Black");
  }

  @Test
  void theFileOf2010IsOfTheDecadeBefore() {
    Folder tables =
        imported(
            Map.of(
                "cc-est2010-alldata-50.csv",
                InventedFiles.ages(14, code -> code < 3 ? 1000 : 1000 + 10 * code)));
    assertThat(List.of(white(tables, 2000), white(tables, 2005), white(tables, 2010)))
        .containsExactly(1000.0, 1080.0, 1130.0);
  }

  @Test
  void worksAPeriodBackFromThisDecadeAlone() {
    Folder tables =
        imported(
            Map.of(
                "cc-est2023-alldata-50.csv",
                InventedFiles.ages(5, code -> 1000),
                "co-est2023-alldata.csv",
                InventedFiles.components(2020, 2023, 57_600)),
            "--area",
            "Ash");
    assertThat(white(tables, 2018)).isEqualTo(1000);
    assertThat(tables.sum("vital-events", "deaths", "period=2018-2023")).isEqualTo(5000);
    assertThat(tables.sum("group-quarters", "population", "year=2023")).isEqualTo(300);
  }

  @Test
  void aTownRunsFromTwoExports() {
    Folder tables =
        imported(
            Map.of(
                "DECENNIALSF12010.P12-Data.csv",
                InventedFiles.export((sex, age) -> "Total!!" + sex + "!!" + age, 100, Map.of()),
                "DECENNIALSF12010.P12-Column-Metadata.csv",
                "Column Name,Label\n",
                "DECENNIALDP2020.DP1-Data.csv",
                InventedFiles.export(
                    (sex, age) -> "Count!!SEX AND AGE!!" + sex + " population!!" + age,
                    110,
                    Map.of(
                        "Count!!HOUSEHOLDS BY TYPE!!Total households",
                        1600,
                        "Count!!HOUSING OCCUPANCY!!Total housing units",
                        2000,
                        "Count!!RELATIONSHIP!!Total population!!In group quarters",
                        60,
                        "Percent!!HOUSEHOLDS BY TYPE!!Total households",
                        100))),
            "--area",
            "Oak, VT");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(
            List.of(
                out.population("year=2010"), out.population("area=Oak town, Vermont", "year=2020")))
        .containsExactly(3600.0, 3960.0);
    assertThat(out.sum("households", "housing_units", "year=2020")).isCloseTo(2000, within(1e-8));
    assertThat(out.sum("households", "household_population", "year=2020"))
        .isCloseTo(3900, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0600000US5000199999|Oak town, Ash County, Vermont|",
        "1600000US5099999|Oak town, Vermont|Ash;Oak"
      })
  void aTownGoesUnderItsCountyWhichKeepsItsBaseYear(String id, String town, String chosen) {
    IntFunction<String> census =
        each ->
            InventedFiles.export((sex, age) -> "Total!!" + sex + "!!" + age, each, Map.of())
                .replace("1600000US5099999,\"Oak town, Vermont", id + ",\"" + town);
    Folder tables =
        imported(
            Map.of(
                "cc-est2024-alldata-50.csv",
                InventedFiles.ages(6, code -> 1000),
                "DECENNIALSF12010.P12-Data.csv",
                census.apply(200),
                "DECENNIALDHC2020.P12-Data.csv",
                census.apply(200)),
            chosen == null ? new Object[0] : new Object[] {"--area", chosen});
    assertThat(tables.rows("areas"))
        .containsExactly(Map.of("area", town, "parent", "Ash County, Vermont"));
    assertThat(tables.text("settings")).contains("base_year,2024");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.population("area=" + town, "year=2019")).isCloseTo(36 * 200, within(1e-6));
    assertThat(
            out.population("area=" + town, "year=2024")
                + out.population("area=Rest of Ash County, Vermont", "year=2024"))
        .isCloseTo(InventedFiles.total(1000), within(1e-6));
  }

  @Test
  void aSurveyStandsForItsMiddleYearAndWarnsOfItsMargins() {
    Map<String, Integer> margins = Map.of("Margin of Error!!Total:!!Male:!!Under 5 years", 900);
    Folder tables =
        imported(
            Map.of(
                "DEC_10_SF1_P12_with_ann.csv",
                InventedFiles.export((sex, age) -> sex + ": - " + age, 100, Map.of()),
                "ACSDT5Y2022.B01001-Data.csv",
                InventedFiles.export(
                    (sex, age) -> "Estimate!!Total:!!" + sex + ":!!" + age, 125, margins)));
    assertThat(tables.population("year=2020")).isEqualTo(4500);
    assertThat(Cli.ok("run", tables.path(), "--csv", temp.resolve("out")).err())
        .contains("Sampling error is large", "20% of each age group");
  }

  @Test
  void readsATableAsTheSiteShowsIt() {
    String rows =
        Stream.of("Male", "Female")
            .map(
                sex ->
                    "\u00a0\u00a0"
                        + sex
                        + ":,\"18,000\"\n"
                        + Age.GROUPS.stream()
                            .map(
                                age ->
                                    "\u00a0\u00a0\u00a0\u00a0"
                                        + (age.isOpen()
                                            ? "85 years and over"
                                            : age.from() + " to " + age.to() + " years")
                                        + ",\"1,000\"\n")
                            .collect(Collectors.joining()))
            .collect(Collectors.joining());
    Folder tables =
        imported(
            Map.of(
                "DECENNIALDHC2020.P12-2026-01-05T101010.csv",
                "\ufeff\"Label (Grouping)\",\"Oak town, Vermont\"\nTotal:,\"36,000\"\n" + rows,
                "DECENNIALSF12010.P12-Data.csv",
                InventedFiles.export((sex, age) -> "Total!!" + sex + "!!" + age, 900, Map.of())));
    assertThat(tables.sums("population", "population", "area", "year"))
        .containsOnly(
            Map.entry("Oak town, Vermont,2010", 32_400.0),
            Map.entry("Oak town, Vermont,2020", 36_000.0));
  }

  @ParameterizedTest
  @CsvSource({"mine.csv, does not say which year", "DECENNIALDHC2020.P12A-Data.csv, for one race"})
  void refusesAnExportThatWouldMislead(String name, String reason) {
    Path file =
        Folder.in(temp)
            .write(name, InventedFiles.export((sex, age) -> sex + "!!" + age, 9, Map.of()))
            .file(name);
    assertThat(Cli.refused("import", file, "-o", temp.resolve("none"))).contains(reason);
  }

  @Test
  void aCountyKeepsItsOwnAgesOfChildbearing() {
    String wonder =
"""
Notes\tAge of Mother 9\tCounty Code\tBirths\tFemale Population
\t25-29 years\t50001\t1874\t10000
\t30-34 years\t50001\tSuppressed\t10000
Total\t25-29 years\t\t1874\t10000
---
Year: 2019
""";
    Folder tables =
        imported(
            Map.of(
                "cc-est2024-alldata-50.csv",
                InventedFiles.ages(6, code -> 1000),
                "Natality, 2016-2024.txt",
                wonder));
    // Twice the nation's 93.7 of 2019, and so twice its 78.4 of 2055.
    assertThat(
            tables.sum(
                "fertility",
                "births_per_1000",
                "area=Ash County, Vermont",
                "age=25-29",
                "year=2055"))
        .isEqualTo(156.8);
    assertThat(
            tables.sum(
                "fertility",
                "births_per_1000",
                "area=Ash County, Vermont",
                "age=30-34",
                "year=2055"))
        .isEqualTo(109.1);
    assertThat(tables.text("NOTES.txt")).contains("keep the nation's birth rates: Elm County");
  }

  /** Whatever is done to a file, it is read or refused. */
  @Property(seed = "18", tries = 150)
  void aDamagedFileIsNoDefect(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> names =
        List.of(
            "cc-est2021-alldata-50.csv",
            "co-est2021-alldata.csv",
            "DECENNIALDHC2020.P12-Data.csv",
            "Natality.csv",
            "rates.csv");
    List<String> files =
        List.of(
            InventedFiles.ages(3, code -> 9 * code),
            InventedFiles.components(2020, 2021, 9),
            InventedFiles.export((sex, age) -> sex + "!!" + age, 9, Map.of()),
            "Notes,Age of Mother 9,County Code,Births\n,25-29 years,50001,100\nYear: 2020\n",
            "year,age,sex,deaths_per_1000_people\n2025,0,male,5\n2025,1,male,1\n");
    Folder folder = Folder.in(Path.of("target"));
    int damaged = random.nextInt(files.size());
    for (int i = 0; i < files.size(); i++) {
      StringBuilder text = new StringBuilder(files.get(i));
      for (int edits = i == damaged ? 1 + random.nextInt(3) : 0;
          edits > 0 && text.length() > 1;
          edits--) {
        int at =
            random.nextInt(random.nextBoolean() ? text.length() : Math.min(400, text.length()));
        text.replace(
            at,
            Math.min(text.length(), at + (random.nextInt(9) == 0 ? 9999 : random.nextInt(6))),
            List.of("", ",", "\n", "X", "-", "0", "99999999999", "\"").get(random.nextInt(8)));
      }
      folder.write(names.get(i), text.toString().getBytes(UTF_8));
    }
    try {
      assertThat(Imported.of(List.of(folder.path()), List.of(), null, false).names())
          .contains("population");
    } catch (InvalidInput refused) {
      assertThat(refused.errors()).isNotEmpty();
    } finally {
      for (String name : names) {
        folder.remove(name);
      }
      Files.delete(folder.path());
    }
  }
}
