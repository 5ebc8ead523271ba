package org.cohortbook.workbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.xssf.usermodel.XSSFName;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.Audit;
import org.cohortbook.Cohortbook;
import org.cohortbook.Explanation;
import org.cohortbook.Population;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A region and its scenarios in one workbook. */
class OneWorkbookTest {
  private static final String UP_TO_DATE = "Up to date";

  @TempDir Path temp;

  private Path result(Path input, Object... more) {
    return Cli.results(input, temp, "result-" + UUID.randomUUID(), more);
  }

  private static String status(Path workbook) {
    return Workbooks.content(workbook, "Summary!A3").text();
  }

  private static double total(Path workbook) {
    return Workbooks.number(workbook, Workbooks.named(workbook, "ForecastTotal").toString());
  }

  private Path edit(Path workbook, String cell, Object value) {
    return Workbooks.edit(workbook, temp, book -> Workbooks.type(book, cell, value));
  }

  private Path picking(Path workbook, String scenario) {
    return edit(workbook, Workbooks.named(workbook, "Scenario").toString(), scenario);
  }

  /** LibreOffice's total under the scenario shown is that of a run. Gives the status. */
  private String assertAgreesWithARun(Path workbook, String scenario, int year) {
    Path recalculated = Programs.recalculated(workbook, temp);
    assertThat(total(recalculated))
        .isCloseTo(Cohortbook.of(workbook).run().total(scenario, year), within(1e-4));
    return status(recalculated);
  }

  /**
   * A planner's sheet that shares 9,000 workers among areas by their size in 2025, and feeds them
   * into the next period.
   */
  private Path withSharedJobs(Path workbook, List<String> sheets, String size, String labor) {
    return Workbooks.edit(
        workbook,
        temp,
        book -> {
          Workbooks.type(book, "Jobs!B1", 9000);
          for (int i = 0; i < sheets.size(); i++) {
            String sheet = Address.prefix(sheets.get(i));
            Workbooks.type(book, "Jobs!A" + (i + 2), "=" + sheet + size);
            Workbooks.type(
                book,
                sheet + labor,
                "=Jobs!B1*Jobs!A%s/SUM(Jobs!A2:A%s)".formatted(i + 2, sheets.size() + 1));
          }
        });
  }

  @Slow
  @Test
  void theNewYorkRegionIsOneSmallWorkbookThatFollowsEveryEdit() throws IOException {
    Folder tables =
        Folder.copyOf(Folder.publicData("new-york-region"), temp)
            .write(
                "scenarios",
                "scenario,migration_shift,fertility_factor",
                "low,-3,0.9",
                "middle,,",
                "high,3,1.1")
            .write("controls", "year,population", "2020,23000000");
    Path region = result(tables.path());
    assertThat(Files.size(region)).isLessThanOrEqualTo(4_000_000);
    assertThat(assertAgreesWithARun(picking(region, "high"), "high", 2040)).isEqualTo(UP_TO_DATE);
    Path fed =
        withSharedJobs(
            region,
            List.of("New York City, White", "Long Island, White", "New Jersey, White"),
            "Y56",
            "AF15");
    for (Path edited :
        List.of(
            edit(region, "'Long Island, White'!Z68", 150),
            edit(region, "controls!B2", 23_500_000),
            edit(result(fed), "Jobs!B1", 90_000))) {
      assertThat(assertAgreesWithARun(edited, "middle", 2040))
          .isEqualTo("Run again: the sheet Side by side is out of date");
      assertThat(Math.abs(Cohortbook.of(edited).run().total("middle", 2040) - total(region)))
          .isGreaterThan(500);
    }
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"low", "middle", "high"})
  void theDropDownGivesEachScenarioWithItsOwnAssumptions(String scenario) {
    Folder tables = Invented.planned(temp);
    Path picked = picking(result(tables.path()), scenario);
    Path recalculated = Programs.recalculated(picked, temp);
    assertThat(total(recalculated))
        .isCloseTo(
            Cli.tables(tables.path(), temp).population("scenario=" + scenario, "year=2030"),
            within(1e-5));
    assertThat(status(recalculated)).isEqualTo(UP_TO_DATE);
    Path again = result(recalculated);
    assertThat(Workbooks.content(again, Workbooks.named(again, "Scenario").toString()).text())
        .isEqualTo(scenario);
    Workbooks.assertSameResults(recalculated, again);
  }

  @Slow
  @Test
  void aUsersSheetIsEvaluatedUnderEachScenario() {
    Path fed =
        result(
            withSharedJobs(
                result(Invented.planned(temp).path()),
                List.of("Lake, North", "Hill"),
                "Y56",
                "AF15"));
    for (String scenario : List.of("low", "high")) {
      assertThat(assertAgreesWithARun(picking(fed, scenario), scenario, 2030))
          .isEqualTo(UP_TO_DATE);
    }
    // With a table of jobs, those cells are computed, so the formulas are overrides.
    assertThat(Audit.of(fed).findings())
        .map(Audit.Finding::cell)
        .containsExactly("'Lake, North'!AF15", "Hill!AF15");
    assertThat(Cli.refused("run", fed, "-o", temp.resolve("folder")))
        .contains("would lack its overrides ('Lake, North'!AF15, Hill!AF15)");
  }

  @Slow
  @Test
  void namesStayTextInTheDropDownsAndTheirFormulas() {
    Folder tables =
        Invented.nested(temp)
            .write("scenarios", "scenario,migration_shift", "2030,", "\"=say \"\"hi\"\", *\",4");
    Stream.of("population", "areas", "vital-events")
        .forEach(
            table ->
                tables.edit(
                    table,
                    text ->
                        text.replace("Hill", "O'Hill [1]: a name that is far too long for a tab")));
    Path picked =
        Workbooks.edit(
            result(tables.path()),
            temp,
            book -> Workbooks.cell(book, "Summary!B5").setCellValue("=say \"hi\", *"));
    assertThat(assertAgreesWithARun(picked, "=say \"hi\", *", 2030)).isEqualTo(UP_TO_DATE);
  }

  @Slow
  @ParameterizedTest
  @ValueSource(ints = {300_000, 0})
  void theOtherDropDownShowsAnyAreaEvenAmongValues(int liveCells) {
    Folder tables = Invented.nested(temp);
    Path region = result(tables.path(), "--set", "live_cells=" + liveCells);
    Address cell = Address.parse(Workbooks.beside(region, "Summary", "Area:", 1)).orElseThrow();
    Path picked = Programs.recalculated(edit(region, cell.toString(), "Rest of Lake"), temp);
    assertThat(Workbooks.number(picked, new Address("Summary", cell.row() + 2, 2).toString()))
        .isCloseTo(
            Cli.tables(tables.path(), temp).population("area=Rest of Lake", "year=2030"),
            within(1e-6));
    assertThat(status(picked)).isEqualTo(UP_TO_DATE);
    assertThat(Workbooks.content(result(picked), cell.toString()).text()).isEqualTo("Rest of Lake");
  }

  @Slow
  @Test
  void overridesAreKeptExplainedComparedAndAudited() {
    Path region = result(Invented.nested(temp).path());
    Path typed = result(edit(region, "Hill!V14", 300));
    assertThat(total(typed)).isGreaterThan(total(region) + 200);
    assertThat(Audit.of(typed).findings())
        .map(finding -> finding.kind() + " " + finding.cell())
        .containsExactly("Override Hill!V14");
    assertThat(Cli.exits(1, "compare", region, typed).out())
        .contains("Hill, All male, 20-24, 2020-2025, initial net migration");
    assertThat(
            Cohortbook.of(typed)
                .explain(new Population("", "Region", "All", "male", "20-24", 2025, 0))
                .reads())
        .map(Explanation::cell)
        .containsExactly("'Lake, North'!Y14", "'Lake, South'!Y14", "Hill!Y14");
    assertThat(Cli.refused("run", typed, "-o", temp.resolve("folder")))
        .contains("would lack its overrides (Hill!V14)");
  }

  @Test
  void anAuditFindsTheOneWrongCellAcrossAreas() {
    Path region = result(Invented.nested(temp).path());
    Path tampered =
        Workbooks.edit(
            region, temp, book -> Workbooks.cell(book, "'Lake, North'!U14").setCellValue(5));
    assertThat(Audit.of(tampered).findings())
        .map(Audit.Finding::cell)
        .containsExactly("'Lake, North'!U14");
  }

  @Slow
  @Test
  void aComparisonNamesTheScenarioShown() {
    Path region = result(Invented.planned(temp).path());
    assertThat(Cli.exits(1, "compare", region, result(picking(region, "high"))).out())
        .contains("the scenario shown");
  }

  @Slow
  @Test
  void aboveLiveCellsItHasValuesAndAllInputsAndOneAreaCanBeHadLive() {
    Folder tables = Invented.planned(temp);
    Folder expected = Cli.tables(tables.path(), temp);
    Path values = result(tables.path(), "--set", "live_cells=10000");
    assertThat(Workbooks.lines(values, "Summary").toString())
        .contains("these are values", "--set area=NAME");
    assertThat(Cli.tables(values, temp).text("population")).isEqualTo(expected.text("population"));
    assertThat(status(Programs.recalculated(picking(values, "low"), temp)))
        .isEqualTo("Run again: another scenario is picked");
    Path town = result(values, "--set", "area=Dock");
    assertThat(total(Programs.recalculated(town, temp)))
        .isCloseTo(expected.population("scenario=middle", "area=Dock", "year=2030"), within(1e-6));
    assertThat(total(result(town))).isCloseTo(total(town), within(1e-6));
  }

  @Test
  void aFolderHasAWorkbookForEachAreaThatRunsToTheSameFigures() {
    Folder tables = Invented.nested(temp);
    assertThat(Cohortbook.of(tables.path()).run().writeWorkbook(temp.resolve("all")))
        .map(file -> file.getFileName().toString())
        .containsExactly("Lake.xlsx", "Dock.xlsx", "Rest of Lake.xlsx", "Hill.xlsx", "region.xlsx");
    assertThat(total(result(temp.resolve("all/Rest of Lake.xlsx"))))
        .isCloseTo(
            Cli.tables(tables.path(), temp).population("area=Rest of Lake", "year=2030"),
            within(1e-6));
  }

  @Slow
  @Test
  void theWorkbookOfOneCountyTakesScenariosAndTownsInPlace() {
    Path county =
        Workbooks.edit(
            Path.of("golden/sample-county.xlsx"),
            temp,
            book -> {
              Workbooks.type(book, "Mine!A1", "=Summary!C7");
              Workbooks.type(book, "'past-totals'!C1", "area");
              Workbooks.type(book, "'past-totals'!C2", "Sample County");
              List<List<Object>> rows =
                  new ArrayList<>(List.of(List.of("area", "sex", "age", "year", "population")));
              Sex.BOTH.forEach(
                  sex ->
                      Age.GROUPS.forEach(
                          age ->
                              rows.add(
                                  List.of("Town", sex.toString(), age.toString(), 2020, 100))));
              Map.of(
                      "population",
                      rows,
                      "areas",
                      List.of(
                          List.<Object>of("area", "parent"),
                          List.<Object>of("Town", "Sample County")),
                      "scenarios",
                      List.of(
                          List.<Object>of("scenario", "migration_shift"),
                          List.<Object>of("usual", 0),
                          List.<Object>of("high", 3)))
                  .forEach(
                      (sheet, lines) ->
                          IntStream.range(0, lines.size())
                              .forEach(
                                  row ->
                                      IntStream.range(0, lines.get(row).size())
                                          .forEach(
                                              column ->
                                                  Workbooks.type(
                                                      book,
                                                      new Address(sheet, row, column).toString(),
                                                      lines.get(row).get(column)))));
              Workbooks.type(
                  book,
                  Workbooks.beside(Path.of("golden/sample-county.xlsx"), "About", "area", 1),
                  null);
            });
    Path region = result(result(county));
    assertThat(total(region))
        .isCloseTo(
            Cohortbook.of(Path.of("workbooks/sample-county.xlsx")).run().total(2050), within(1e-6))
        .isEqualTo(Workbooks.number(region, "Mine!A1"));
    assertThat(Workbooks.number(region, "Town!B14")).isEqualTo(100);
  }

  @Slow
  @Test
  void aRenamedSheetKeepsItsAreaAndACopyIsRefused() {
    Path region = result(Invented.nested(temp).path());
    Path renamed =
        Workbooks.edit(
            region,
            temp,
            book -> {
              book.setSheetName(book.getSheetIndex("Hill"), "Upland");
              book.setSheetName(book.getSheetIndex("Dock"), "Port");
            });
    assertThat(Cli.tables(renamed, temp).population("area=Hill", "year=2030"))
        .isCloseTo(Cli.tables(region, temp).population("area=Hill", "year=2030"), within(1e-6));
    assertThat(
            Cli.refused(
                "run",
                Workbooks.edit(
                    region, temp, book -> book.cloneSheet(book.getSheetIndex("Hill"), "Vale")),
                "--csv",
                temp.resolve("out")))
        .contains("sheet Vale", "give it rows on the sheet population");
  }

  @Test
  void theTabsThatAPlannerReadsComeFirstAndAreColoredByKind() {
    XSSFWorkbook book = Workbooks.skim(result(Invented.planned(temp).path()));
    assertThat(IntStream.range(0, 5).mapToObj(book::getSheetName))
        .containsExactly("Summary", "Contents", "Checks", "Side by side", "All areas");
    assertThat(
            Stream.of("Summary", "Hill", "controls", "Control", "Trace")
                .map(sheet -> book.getSheet(sheet).getTabColor().getARGBHex()))
        .doesNotHaveDuplicates();
  }

  @Test
  void aNameOfTheUsersIsKept() {
    Path input =
        Workbooks.edit(
            Workbooks.LONG_ISLAND,
            temp,
            book -> {
              XSSFName name = book.createName();
              name.setNameName("ForecastTotal");
              name.setRefersToFormula("White!$B$10");
            });
    assertThat(Workbooks.named(result(result(input)), "ForecastTotal").toString())
        .isEqualTo("White!B10");
  }
}
