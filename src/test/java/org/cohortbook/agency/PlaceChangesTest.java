package org.cohortbook.agency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cohortbook.support.InventedTable.csv;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.cohortbook.agency.place.County;
import org.cohortbook.agency.place.PlaceNames;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.calc.Origin;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.InventedTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** All places and counts here are invented. */
class PlaceChangesTest {
  @TempDir Path temp;

  private Path censuses(InventedTable earlier, InventedTable later) {
    return new Imports(temp)
        .files(
            Map.of(
                "DECENNIALSF12010.DP1-Data.csv",
                csv(earlier.download()),
                "DECENNIALDP2020.DP1-Data.csv",
                csv(later.download())));
  }

  private Folder imported(Path files, String... areas) {
    return new Imports(temp).of(files, areas);
  }

  private static List<Double> history(Folder tables) {
    return List.of(tables.population("year=2010") / 36, tables.population("year=2020") / 36);
  }

  /** Follows the advice of a warning. */
  private static String advised(Folder tables) {
    return Imports.warnings(tables).replaceFirst("(?s).*?--area \"([^\"]*)\".*", "$1");
  }

  @Test
  void aSplitTractHasOneHistory() {
    Path files =
        censuses(
            new InventedTable()
                .place("1400000US50001000700", "Census Tract 7, Ash County, Vermont", 100),
            new InventedTable()
                .place("1400000US50001000701", "Census Tract 7.01; Ash County; Vermont", 50)
                .place("1400000US50001000702", "Census Tract 7.02; Ash County; Vermont", 70));
    String area = advised(imported(files));
    assertThat(area).isEqualTo("Census Tract 7=50001000700+50001000701+50001000702");
    Folder tables = imported(files, area);
    assertThat(history(tables)).containsExactly(100.0, 120.0);
    assertThat(tables.sums("households", "households", "year"))
        .containsOnly(Map.entry("2010", 1200.0), Map.entry("2020", 1440.0));
    assertThat(Imports.warnings(tables)).isEmpty();
    assertThat(Cli.tables(tables.path(), temp).population("year=2030"))
        .isBetween(36 * 120.0, 36 * 150.0);
  }

  @Test
  void aCodeThatWentToAnotherPlaceNamesItsForerunner() {
    Path files =
        censuses(
            new InventedTable()
                .place("1600000US5000100", "Oak CDP, Vermont", 30)
                .place("1600000US5000200", "Oak North city, Vermont", 100)
                .place("1600000US5000300", "Fir city, Vermont", 109),
            new InventedTable().place("1600000US5000100", "Oak city, Vermont", 110));
    Folder misled = imported(files, "Oak");
    assertThat(Imports.warnings(misled))
        .contains(
            "name and size changed", "forerunner may be Oak North city in 2010, with 3,600 people");
    Folder joined = imported(files, advised(misled));
    assertThat(history(joined)).containsExactly(100.0, 110.0);
    assertThat(Imports.warnings(joined)).isEmpty();
    assertThat(new Imports(temp).refused(files, "Oak=5000100@2000"))
        .contains("has no count of; expected one of 2010, 2020");
  }

  @ParameterizedTest
  @CsvSource({
    "Oak town, 190, ''",
    "Oak town, 210, Its size changed",
    "Oak town, 60, Its size changed",
    "Pine town, 100, Its name changed"
  })
  void warnsOfANewNameOrASizeBeyondBelief(String name, int each, String warning) {
    Folder tables =
        imported(
            censuses(
                new InventedTable().place("1600000US5000100", "Oak town, Vermont", 100),
                new InventedTable().place("1600000US5000100", name + ", Vermont", each)));
    assertThat(Imports.warnings(tables).replaceFirst(":.*", "")).isEqualTo(warning);
  }

  @Test
  void aPlaceThatOneFileLacksIsWarnedOf() {
    InventedTable both =
        new InventedTable()
            .place("1600000US5000100", "Oak town, Vermont", 100)
            .place("1600000US5000200", "Elm town, Vermont", 10);
    assertThat(
            Imports.warnings(
                imported(
                    censuses(
                        new InventedTable().place("1600000US5000100", "Oak town, Vermont", 100),
                        both),
                    "Both=Oak+Elm")))
        .contains("In 2010 it is Oak town (3,600 people)", "passes for migration");
  }

  @Test
  void aTownOfConnecticutIsJoinedUnaskedWithCodesOrWithout() {
    InventedTable earlier =
        new InventedTable()
            .place("0600000US0900199990", "Oak town, Fairfield County, Connecticut", 100);
    InventedTable later =
        new InventedTable()
            .place(
                "0600000US0919099990",
                "Oak town, Western Connecticut Planning Region, Connecticut",
                110);
    Path views =
        new Imports(temp)
            .files(
                Map.of("2010.csv", csv(earlier.view(false)), "2020.csv", csv(later.view(false))));
    for (Folder tables :
        List.of(
            imported(censuses(earlier, later)),
            imported(censuses(earlier, later), "Oak=0900199990+0919099990"),
            imported(censuses(earlier, later), "0900199990"),
            imported(views))) {
      assertThat(history(tables)).containsExactly(100.0, 110.0);
      assertThat(Imports.warnings(tables)).isEmpty();
    }
    assertThat(new Imports(temp).refused(censuses(earlier, later), "Hartford County"))
        .contains("nine planning regions");
  }

  @Test
  void aCountyOfConnecticutIsExplained() {
    InventedTable county =
        new InventedTable().place("0500000US09003", "Hartford County, Connecticut", 100);
    assertThat(Imports.warnings(imported(censuses(county, county), "Hartford")))
        .contains("nine planning regions");
    assertThat(Cli.refused("start", "Hartford County, Connecticut", "--offline"))
        .contains("nine planning regions", "Capitol");
  }

  /**
   * The estimates of 2019 have the census area, and those of 2020 its two parts for the same years.
   */
  @Test
  void aDividedCountyIsNotCountedTwiceWhereFilesOverlap() {
    UnaryOperator<String> whole =
        file ->
            file.replace("50,001,Vermont,Ash County", "02,261,Alaska,Whole Census Area")
                .replaceAll("(?m)^.*Elm County.*\n", "");
    UnaryOperator<String> parts =
        file ->
            file.replace("50,001,Vermont", "02,063,Alaska")
                .replace("50,003,Vermont", "02,066,Alaska");
    Folder tables =
        new Imports(temp)
            .of(
                Map.of(
                    "cc-est2019-alldata-02.csv",
                    whole.apply(
                        InventedFiles.ages(12, code -> 2000)
                            .replace(",2600", ",3200")
                            .replaceAll(",100(?!\\d)", ",200")),
                    "co-est2019-alldata.csv",
                    whole.apply(InventedFiles.components(2010, 2019, 115_200)),
                    "co-est2020-alldata.csv",
                    parts.apply(InventedFiles.components(2010, 2020, 57_600)),
                    "cc-est2025-alldata-02.csv",
                    parts.apply(InventedFiles.ages(7, code -> 1000)),
                    "co-est2025-alldata.csv",
                    parts.apply(InventedFiles.components(2020, 2025, 57_600))),
                "All three=02261+02063+02066");
    assertThat(tables.sums("population", "population", "year"))
        .containsOnlyKeys("2010", "2015", "2020", "2025")
        .allSatisfy((year, people) -> assertThat(people).isEqualTo(115_200));
    assertThat(tables.sums("vital-events", "births", "period"))
        .hasSize(3)
        .allSatisfy((period, births) -> assertThat(births).isEqualTo(2 * 5 * 600));
  }

  private Path namesakes() {
    InventedTable table = new InventedTable();
    List<String> names =
        List.of(
            "36005 Bronx County, New York",
            "36047 Kings County, New York",
            "36061 New York County, New York",
            "36081 Queens County, New York",
            "36085 Richmond County, New York",
            "34003 Bergen County, New Jersey",
            "51159 Richmond County, Virginia",
            "51760 Richmond city, Virginia",
            "51510 Alexandria city, Virginia");
    names.forEach(name -> table.place("0500000US" + name.substring(0, 5), name.substring(6), 100));
    return censuses(table, table);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Bronx, Kings, New York, Queens, Richmond, NY | 36005 36047 36061 36081 36085 | false",
        "Kings, New York, Queens, NY | 36047 36061 36081 | false",
        "Kings, New York, Queens, New York | 36047 36081 | false",
        "Kings, New York, Bergen, New Jersey | 36047 34003 | false",
        "Bronx, Kings, New York, Bergen, NJ | 36005 36047 34003 | true",
        "Alexandria, Virginia | 51510 | false",
        "City of Richmond, VA | 51760 | false"
      })
  void importAndStartReadAListAlike(String list, String codes, boolean isDoubted) {
    Folder tables = imported(namesakes(), list);
    assertThat(
            Pattern.compile("\\((\\d{5})\\)")
                .matcher(tables.text("NOTES.txt"))
                .results()
                .map(code -> code.group(1)))
        .containsExactly(codes.split(" ", -1));
    assertThat(Imports.warnings(tables).contains("If you mean the county")).isEqualTo(isDoubted);
    PlaceNames names = new PlaceNames(ShippedCounties.get().gazetteer());
    assertThat(names.read(list, Origin.of("start")).orElseThrow().counties())
        .map(County::code)
        .containsExactly(codes.split(" ", -1));
    assertThat(names.problems().notes()).hasSize(isDoubted ? 1 : 0);
  }

  @Test
  void aNameThatFitsACountyAndACityOffersBoth() {
    assertThat(new Imports(temp).refused(namesakes(), "Richmond, Virginia"))
        .contains("Richmond County, Virginia (51159)", "Richmond city, Virginia (51760)");
  }

  /** 3,000 men of 20-49 in a prison, beside so many others of each sex and age. */
  @ParameterizedTest
  @ValueSource(ints = {0, 2, 40})
  void aPrisonKeepsItsAgesAndFormsNoHouseholds(int each) {
    InventedTable table =
        new InventedTable()
            .place(
                "1400000US50001980000",
                "Census Tract 9800, Ash County, Vermont",
                each,
                age -> age >= 4 && age < 10 ? 500 : 0);
    Folder out = Cli.tables(imported(censuses(table, table)).path(), temp);
    assertThat(out.population("year=2050", "sex=male", "age=25-29"))
        .isCloseTo(500 + each, within(5.0 + each / 2.0));
    assertThat(out.population("year=2050", "sex=male", "age=60-64"))
        .isCloseTo(each, within(5.0 + each / 2.0));
    assertThat(out.sum("households", "households", "year=2050"))
        .isCloseTo(12 * each, within(1 + 0.2 * 12 * each))
        .isLessThanOrEqualTo(out.sum("households", "household_population", "year=2050"));
  }

  @Test
  void aPrisonIsHeldByItsTotalAloneAndWarnedOfWithoutOne() {
    List<List<String>> rows =
        new InventedTable()
            .place(
                "1400000US50001980000",
                "Census Tract 9800, Ash County, Vermont",
                40,
                age -> age >= 4 && age < 10 ? 500 : 0)
            .download();
    IntFunction<Folder> firstColumns =
        count ->
            new Imports(temp)
                .of(
                    Map.of(
                        "2020.csv", csv(rows.stream().map(row -> row.subList(0, count)).toList())));
    assertThat(Imports.warnings(firstColumns.apply(40)))
        .contains("no file counts its group quarters");
    assertThat(firstColumns.apply(41).sum("special-populations", "population", "sex=male"))
        .isCloseTo(3000, withinPercentage(5));
  }
}
