package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.Tabular;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongIslandTest {
  private static final Folder EXPECTED = new Folder(Folder.PUBLISHED.resolve("expected"));

  /** The figure's inputs were printed rounded. */
  private static final Map<String, Double> TOLERANCES =
      Map.of("cohort", 6.0, "total", 31.0, "factor", 0.000002, "input", 0.51);

  @TempDir static Path temp;
  private static Path results;

  @BeforeAll
  static void run() {
    results = Cli.results(Folder.LONG_ISLAND, temp, "results");
  }

  @Test
  void reproducesEveryCellOfFigure4WithAFormulaInEachComputedOne() {
    Book book = BookReader.read(results);
    int computed = 0;
    for (Map<String, String> row : EXPECTED.rows("figure-4")) {
      Content cell = book.get(Address.parse("White!" + row.get("cell")).orElseThrow());
      assertThat(cell.number())
          .as(row.get("cell"))
          .isCloseTo(Double.parseDouble(row.get("value")), within(TOLERANCES.get(row.get("kind"))));
      assertThat(cell.formula() == null)
          .as(row.get("cell") + " is typed")
          .isEqualTo(row.get("kind").equals("input"));
      computed += cell.formula() == null ? 0 : 1;
    }
    assertThat(computed).isEqualTo(2708);
  }

  @Test
  void endsByPrintingTheTotalsTheFactorsAndTheFile() {
    assertThat(Cli.ok("run", Workbooks.LONG_ISLAND, "-o", temp.resolve("printed.xlsx")).out())
        .containsSubsequence("1,819,269", "0.899178", "1.034165", "printed.xlsx");
  }

  @Test
  void formulasReadLikeTheMemorandums() {
    assertThat(
            Stream.of("AO11", "AP11", "AQ11", "AR11", "AS11", "AV11", "AO27")
                .map(cell -> Workbooks.content(results, "White!" + cell).formula()))
        .containsExactly(
            "AM10*AN10",
            "AM10-AO11",
            "MIN(AP11*$AH$58,AM10)",
            "AM10-AQ11",
            "IF(AI11=0,0,AL11*AR11/AI11)",
            "AR11+AU11",
            "AM26*AN26+AM27*AN27");
  }

  @Test
  void reproducesTheMigrationRatesOfTable9() {
    Book book = BookReader.read(results);
    Map<Place, Address> byAge = places(book, "Migration rates");
    Map<Place, Address> overall = places(book, "Migration summary");
    for (Map<String, String> row : EXPECTED.rows("table-9-migration-rates")) {
      Address cell =
          row.get("sex").equals("all")
              ? overall.get(new Place("Net migration rate, all ages | White", row.get("period")))
              : byAge.get(
                  new Place(
                      "Net migration rate: White "
                          + row.get("sex")
                          + " | "
                          + row.get("age").replace("all", "Total"),
                      row.get("period")));
      assertThat(book.get(cell).number())
          .as(row.toString())
          .isCloseTo(Double.parseDouble(row.get("rate")), within(0.0001));
    }
  }

  private static Map<Place, Address> places(Book book, String sheet) {
    Grid grid = book.find(sheet).orElseThrow();
    Set<String> names = new HashSet<>();
    String title = "";
    for (int row = 0; row < grid.height(); row++) {
      title = grid.text(row, 0).startsWith("Net migration rate") ? grid.text(row, 0) : title;
      names.addAll(List.of(title, title + " | " + grid.text(row, 0)));
    }
    names.remove("");
    return Tabular.find(grid, names);
  }

  @Slow
  @Test
  void anInputChangedInASpreadsheetMovesTheForecastAsAFreshRunDoes() {
    Path changed =
        Workbooks.edit(
            results,
            temp,
            workbook -> {
              Workbooks.type(workbook, "White!AN67", 120);
              Workbooks.type(workbook, "White!P14", 90_000);
              Workbooks.type(workbook, "White!AT10", -100_000);
              Workbooks.type(
                  workbook, Workbooks.beside(results, "About", "male_birth_share", 1), 0.52);
            });
    Path fresh = Cli.results(changed, temp, "fresh");
    assertThat(Workbooks.number(fresh, "White!AV10")).isZero();
    Workbooks.assertSameResults(fresh, Programs.recalculated(changed, temp));
  }

  @Test
  void tracesEachCellToItsRuleOrItsLine() {
    List<String> trace = Workbooks.lines(results, "Trace");
    assertThat(trace)
        .anySatisfy(
            line ->
                assertThat(line)
                    .contains(
                        "White!AL10:AL27",
                        "White male, 0-4 to 85+, 1990-1995, final net migration | Final net"
                            + " migration | =MAX(AJ10+AK10,-AI10) | AJ10, AK10, AI10"))
        .anySatisfy(
            line -> assertThat(line).contains("White!B10:B27", "Input | population.csv line 2 to"));
    List<FormulaText.Range> listed =
        trace.stream()
            .filter(line -> line.startsWith("HYPERLINK"))
            .flatMap(line -> FormulaText.ranges(line.split("\"", -1)[3], "").stream())
            .toList();
    assertThat(EXPECTED.rows("figure-4"))
        .map(row -> Address.parse("White!" + row.get("cell")).orElseThrow())
        .allMatch(cell -> listed.stream().filter(block -> block.contains(cell)).count() == 1);
    assertThat(Workbooks.lines(results, "Rules"))
        .filteredOn(line -> line.startsWith("Final net migration"))
        .singleElement()
        .asString()
        .contains("Memorandum 1.3");
  }

  @Test
  void explainsACellAsATree() {
    assertThat(Cli.ok("explain", results, "White!CF56", "--depth", 1).out())
        .containsSubsequence(
            "White!CF56 = 1,819,269", "=CF29+CF54", "+- White!CF29", "`- White!CF54")
        .doesNotContain("White!CF10");
    assertThat(Cli.refused("explain", results, "Whte!CF56")).contains("did you mean \"White\"");
  }

  @Test
  void theStandardMethodTakesTheMeanOfTheWomen() {
    Path standard = Cli.results(Folder.LONG_ISLAND, temp, "standard", "--set", "method=standard");
    // Women of 10-14: 133,051 in 1970, and 122,452 x 0.999142 survivors of 5-9 in 1975.
    assertThat(Workbooks.number(standard, "White!D65"))
        .isCloseTo((133_051 + 122_452 * 0.999142) / 2 * 0.8 / 1000 * 5, within(1e-9));
  }

  @Test
  void withNoHistoryTheFactorsAre1AndOnlyLaborMigrates() {
    Folder out = Cli.tables(Folder.LONG_ISLAND, temp, "--set", "first_year=1990");
    assertThat(out.sum("factors", "births_factor") + out.sum("factors", "deaths_factor"))
        .isEqualTo(2);
    assertThat(out.sum("components", "net_migration", "period=1990-1995"))
        .isCloseTo(-3373, within(1e-9));
  }

  @Test
  void aBandCanFollowTheInitialMigration() {
    Path split =
        Cli.results(Folder.LONG_ISLAND, temp, "split", "--set", "labor_band_split=migration");
    double younger = Workbooks.number(split, "White!AJ15");
    double older = Workbooks.number(split, "White!AJ16");
    assertThat(Workbooks.number(split, "White!AK15"))
        .isCloseTo(-456 * younger / (younger + older), within(1e-9));
    assertThat(Examples.differences(split, Cli.results(split, temp, "split-again"))).isEmpty();
  }

  @Test
  void aFilledTemplateRuns() {
    Path blank = temp.resolve("blank.xlsx");
    Cli.ok(
        "new",
        blank,
        "--set",
        "first_year=1970",
        "--set",
        "base_year=1990",
        "--set",
        "last_year=2020");
    assertThat(Cli.refused("run", blank, "--csv", temp.resolve("none")))
        .contains("All!B10: the cell is empty");
    Path filled =
        Workbooks.edit(
            blank,
            temp,
            workbook -> {
              assertThat(workbook.getSheet("All").getDataValidations()).isNotEmpty();
              EXPECTED
                  .rows("figure-4", "kind=input")
                  .forEach(
                      row ->
                          Workbooks.type(
                              workbook,
                              "All!" + row.get("cell"),
                              Double.parseDouble(row.get("value"))));
            });
    assertThat(
            Workbooks.number(
                Cli.results(filled, temp, "filled", "--set", "migration_method=carried"),
                "All!CF56"))
        .isCloseTo(1_819_238, within(31.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1990-2020", "1970-2020"})
  void theCalibrationDoesNotCancelAStandingAdjustment(String period) {
    Folder tables =
        Folder.copyOf(Folder.LONG_ISLAND, temp)
            .write("adjustments", "component,period,factor", "fertility," + period + ",1.2");
    // The births of 1990-1995 are reported, so the next period has the same mothers as without it.
    double plain =
        Cli.tables(Folder.LONG_ISLAND, temp).sum("components", "births", "period=1995-2000");
    assertThat(Cli.tables(tables.path(), temp).sum("components", "births", "period=1995-2000"))
        .isCloseTo(1.2 * plain, within(1e-6))
        .isCloseTo(148_360, within(0.5));
  }

  @Test
  void aStandingAdjustmentLeavesHistoryAlone() {
    Folder tables = Folder.copyOf(Folder.LONG_ISLAND, temp).remove("vital-events");
    Folder plain = Cli.tables(tables.path(), temp);
    Folder lower =
        Cli.tables(tables.write("adjustments", "component,factor", "mortality,0.8").path(), temp);
    assertThat(lower.rows("components", "period=1985-1990"))
        .isEqualTo(plain.rows("components", "period=1985-1990"));
    assertThat(lower.sum("components", "deaths", "period=1990-1995"))
        .isCloseTo(0.8 * plain.sum("components", "deaths", "period=1990-1995"), within(1e-6));
    assertThat(lower.population("year=2020")).isCloseTo(1_876_807, within(0.5));
  }
}
