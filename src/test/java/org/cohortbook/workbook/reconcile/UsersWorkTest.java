package org.cohortbook.workbook.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortbook.support.Workbooks.GOLDEN;
import static org.cohortbook.support.Workbooks.content;
import static org.cohortbook.support.Workbooks.type;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.poi.ss.SpreadsheetVersion;
import org.apache.poi.ss.util.AreaReference;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.xssf.usermodel.XSSFChart;
import org.apache.poi.xssf.usermodel.XSSFDrawing;
import org.apache.poi.xssf.usermodel.XSSFTable;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.Audit;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.Models;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.cohortbook.workbook.read.DrawnChart;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openxmlformats.schemas.drawingml.x2006.chart.CTLineChart;
import org.openxmlformats.schemas.drawingml.x2006.chart.CTLineSer;

/** What the user has added to our sheets outlives a change of the model, or stops it. */
class UsersWorkTest {
  private static final String TREND = "Migration trend";

  @TempDir static Path shared;
  private static Path stabilized;

  @TempDir Path temp;

  @BeforeAll
  static void runStabilized() {
    stabilized = Cli.results(GOLDEN, shared, "stabilized", "--set", "migration_method=stabilized");
  }

  private Cli run(int code, Path input, Consumer<XSSFWorkbook> change, String setting) {
    return Cli.exits(
        code, "run", Workbooks.edit(input, temp, change), "-o", result(), "--set", setting);
  }

  private Path result() {
    return temp.resolve("result.xlsx");
  }

  private static void comment(XSSFWorkbook workbook, String sheet, int row, int column) {
    XSSFDrawing notes = workbook.getSheet(sheet).createDrawingPatriarch();
    notes
        .createCellComment(notes.createAnchor(0, 0, 0, 0, column, row, column + 2, row + 2))
        .setString("ask about this");
  }

  private static XSSFChart populationChart(XSSFWorkbook workbook) {
    return workbook.getSheet("Summary").getDrawingPatriarch().getCharts().get(0);
  }

  private static void addSeries(XSSFChart chart, String values) {
    CTLineChart lines = chart.getCTChart().getPlotArea().getLineChartArray(0);
    CTLineSer series = lines.addNewSer();
    series.addNewIdx().setVal(9);
    series.addNewOrder().setVal(9);
    series.addNewVal().addNewNumRef().setF(values);
  }

  /** A copy of our population chart on another sheet, under the same name as ours. */
  private static XSSFChart copyChart(XSSFWorkbook workbook, String sheet) {
    type(workbook, sheet + "!A90", "see the chart");
    XSSFDrawing drawing = workbook.getSheet(sheet).createDrawingPatriarch();
    XSSFChart chart = drawing.createChart(drawing.createAnchor(0, 0, 0, 0, 2, 90, 8, 99));
    chart.getCTChartSpace().set(populationChart(workbook).getCTChartSpace());
    chart.getGraphicFrame().setName("Cohortbook chart 1");
    return chart;
  }

  @Test
  void aSheetThatIsNoLongerNeededGoesIfItHoldsNothingOfTheUsers() {
    assertThat(run(0, stabilized, workbook -> {}, "migration_method=carried").err()).isEmpty();
    assertThat(BookReader.read(result()).find(TREND)).isEmpty();
  }

  static Stream<Named<Consumer<XSSFWorkbook>>> work() {
    return Stream.of(
        Named.of("a comment on B5", workbook -> comment(workbook, TREND, 4, 1)),
        Named.of(
            "what you typed in Z9", workbook -> type(workbook, "'Migration trend'!Z9", "note")),
        Named.of("what you typed in B6", workbook -> type(workbook, "'Migration trend'!B6", 0.01)),
        Named.of(
            "a picture or a shape",
            workbook -> {
              XSSFDrawing drawing = workbook.getSheet(TREND).createDrawingPatriarch();
              drawing.createTextbox(drawing.createAnchor(0, 0, 0, 0, 9, 2, 12, 5)).setText("draft");
            }));
  }

  @Test
  void aNewTableCanGoAboveTheOthersOfItsSheet() {
    Folder tables =
        Invented.county(temp).add("settings", "migration_method,long-run", "age_anchor,0.5");
    Path withPrison =
        Workbooks.edit(
            Cli.results(tables.path(), temp, "before"),
            temp,
            book -> {
              List<Object> cells =
                  List.of("sex", "age", "year", "population", "male", "20-39", 2020, 200);
              for (int i = 0; i < cells.size(); i++) {
                Workbooks.type(
                    book,
                    new Address("special-populations", i / 4, i % 4).toString(),
                    cells.get(i));
              }
            });
    Path after = Cli.results(withPrison, temp, "after");
    assertThat(Workbooks.content(after, "'By area'!A4").text())
        .isEqualTo("Change in special populations");
    assertThat(Audit.of(after).findings()).isEmpty();
  }

  @Test
  void aSheetThatTheUserRefersToStays() {
    Consumer<XSSFWorkbook> reference =
        workbook -> type(workbook, "Mine!A1", "='Migration trend'!Z9");
    assertThat(run(0, stabilized, reference, "migration_method=carried").err())
        .contains("cells that you refer to");
    assertThat(BookReader.read(result()).find(TREND)).isPresent();
  }

  @Slow
  @ParameterizedTest(name = "{0}")
  @MethodSource("work")
  void aSheetThatHoldsTheUsersWorkStaysWithoutOurNumbers(
      Consumer<XSSFWorkbook> work, TestInfo test) {
    assertThat(run(0, stabilized, work, "migration_method=carried").err())
        .contains(TREND, "no longer needs", test.getDisplayName());
    Book book = BookReader.read(result());
    assertThat(book.find(TREND).orElseThrow().text(0, 0))
        .isEqualTo(TREND + " (no longer part of the model)");
    assertThat(book.formulas()).noneMatch(cell -> cell.sheet().equals(TREND));
    assertThat(new UsersWork(new Survey(book, Models.BUILT_IN)).on(TREND))
        .contains(test.getDisplayName());
    assertThat(Workbooks.number(result(), "White!CF56"))
        .isEqualTo(Workbooks.number(GOLDEN, "White!CF56"));
  }

  @Test
  void aChartOfTheUsersThatReadsMovingCellsStopsTheRun() {
    assertThat(run(2, GOLDEN, workbook -> copyChart(workbook, "Mine"), "first_year=1980").err())
        .contains("sheet Mine", "the chart", "reads 'Chart data'!");
    assertThat(
            run(
                    2,
                    GOLDEN,
                    workbook -> addSeries(populationChart(workbook), "White!$CF$10:$CF$20"),
                    "first_year=1980")
                .err())
        .contains("sheet Summary", "the chart", "reads White!CF10");
    assertThat(result()).doesNotExist();
  }

  @Test
  void aConditionalFormatThatReadsMovingCellsStopsTheRun() {
    Consumer<XSSFWorkbook> format =
        workbook -> {
          var formats = workbook.createSheet("Mine").getSheetConditionalFormatting();
          formats.addConditionalFormatting(
              new CellRangeAddress[] {CellRangeAddress.valueOf("A1")},
              formats.createConditionalFormattingRule("A1>White!$CF$56"));
        };
    assertThat(run(2, GOLDEN, format, "first_year=1980").err())
        .contains("a conditional format reads White!CF56");
  }

  @Test
  void aCopyOfOurChartOnAGroupsSheetStays() {
    run(0, GOLDEN, workbook -> copyChart(workbook, "White"), "method=standard");
    assertThat(BookReader.read(result()).features("White").charts()).hasSize(1);
  }

  @Test
  void ourChartFollowsNewYearsAndKeepsTheUsersSeriesAndFormat() {
    run(
        0,
        GOLDEN,
        workbook -> {
          type(workbook, "Mine!A1", 2_000_000);
          addSeries(populationChart(workbook), "Mine!$A$1:$I$1");
          populationChart(workbook).getCTChartSpace().getRoundedCorners().setVal(true);
          populationChart(workbook).setTitleText("People of Long Island");
        },
        "last_year=2010");
    List<DrawnChart> charts = BookReader.read(result()).features("Summary").charts();
    assertThat(charts.get(0).series())
        .map(DrawnChart.Series::values)
        .containsExactly(
            "'Chart data'!$B$7:$J$7",
            "'Chart data'!$B$8:$J$8",
            "'Chart data'!$B$5:$J$5",
            "'Chart data'!$B$6:$J$6",
            "Mine!$A$1:$I$1");
    assertThat(charts.get(1).series())
        .map(DrawnChart.Series::name)
        .contains("2010 male")
        .doesNotContain("2020 male");
    assertThat(Workbooks.open(result()).getSheet("Summary").getDrawingPatriarch().getCharts())
        .map(chart -> chart.getTitleText().getString())
        .containsExactly("People of Long Island", "Age and sex, 2010 against 1990");
    assertThat(
            populationChart(Workbooks.open(result()))
                .getCTChartSpace()
                .getRoundedCorners()
                .getVal())
        .isTrue();
  }

  @Slow
  @Test
  void ourChartsFollowNewYearsAfterLibreOfficeHasSavedThem() {
    Path saved = Programs.savedByLibreOffice(stabilized, "xlsx", temp);
    assertThat(Cli.ok("run", saved, "-o", result(), "--set", "last_year=2010").err().lines())
        .singleElement()
        .asString()
        .endsWith("labor-migration rows were not used, since the forecast ends in 2010");
    assertThat(BookReader.read(result()).features("Summary").charts())
        .hasSize(2)
        .first()
        .satisfies(
            chart ->
                assertThat(chart.series()).allMatch(series -> series.values().contains(":$J$")));
  }

  @Test
  void whatANewLayoutDropsOrStrandsIsNamed() {
    Consumer<XSSFWorkbook> work =
        workbook -> {
          comment(workbook, "White", 55, 83);
          type(workbook, "White!CF14", "=B10*0.5");
        };
    assertThat(run(0, GOLDEN, work, "last_year=2010").err())
        .contains("comments on White!CF56", "White!CF14: the override =B10*0.5 was dropped");
  }

  @Test
  void whatTheUserPutOnAReportIsNotLostInSilence() {
    Consumer<XSSFWorkbook> work =
        workbook -> {
          comment(workbook, "Checks", 3, 0);
          type(workbook, "Trace!H900", "checked");
        };
    assertThat(run(0, GOLDEN, work, "method=published").err())
        .contains(
            "sheet Checks",
            "a comment on A4",
            "sheet Trace",
            "what you typed in H900",
            "The input still has that");
    assertThat(content(result(), "Trace!H900").isEmpty()).isTrue();
  }

  @Test
  void anArrayFormulaThatReachesIntoTheModelIsNotCutInTwo() {
    Path input =
        Workbooks.edit(
            GOLDEN,
            temp,
            workbook ->
                workbook
                    .getSheet("White")
                    .setArrayFormula("1000", CellRangeAddress.valueOf("CF8:CF10")));
    assertThat(Cli.refused("run", input, "-o", result(), "--reset-overrides"))
        .contains("White!CF8", "array formula");
  }

  @Test
  void textTypedIntoAShortReportIsNotLostInSilence() {
    assertThat(
            run(
                    0,
                    stabilized,
                    workbook -> type(workbook, "Checks!A6", "seen in May"),
                    "method=published")
                .err())
        .contains("sheet Checks", "the text that you typed on it")
        .hasLineCount(1);
  }

  private static void addTable(XSSFWorkbook workbook, String sheet, String cells) {
    XSSFTable table =
        workbook
            .getSheet(sheet)
            .createTable(new AreaReference(cells, SpreadsheetVersion.EXCEL2007));
    table.setName("Mine");
    table.setDisplayName("Mine");
  }

  @Test
  void anExcelTableIsNotLeftWithoutItsCellsOrItsSheet() {
    assertThat(
            run(2, GOLDEN, workbook -> addTable(workbook, "Totals", "A10:L14"), "last_year=2010")
                .err())
        .contains("the Excel table Mine reads Totals!K10");
    Consumer<XSSFWorkbook> onReport =
        workbook -> {
          addTable(workbook, "Rules", "A3:C9");
          type(workbook, "Own!A1", "=COUNTA(Mine[Rule])");
        };
    assertThat(run(2, GOLDEN, onReport, "method=published").err())
        .contains("sheet Rules", "Excel table Mine");
  }

  @Test
  void newCellsAreNotHiddenUnderMergedOnes() {
    Path shorter = Cli.results(GOLDEN, temp, "shorter", "--set", "last_year=2010");
    assertThat(
            run(
                    2,
                    shorter,
                    workbook ->
                        workbook
                            .getSheet("Totals")
                            .addMergedRegion(CellRangeAddress.valueOf("K5:L7")),
                    "last_year=2020")
                .err())
        .contains("merged cells K5:L7");
  }

  @Test
  void aComputedReferenceToMovingCellsIsNamed() {
    assertThat(
            run(
                    0,
                    GOLDEN,
                    workbook -> type(workbook, "Mine!A1", "=INDIRECT(\"Summary!L25\")"),
                    "last_year=2010")
                .err())
        .contains("INDIRECT", "Mine!A1");
  }

  @ParameterizedTest
  @CsvSource({
    "Totals!A5,Total population",
    "Totals!L4,2020",
    "Totals!A4,Population",
    "Summary!A7,Population"
  })
  void aRewordedLabelIsNamed(String cell, String label) {
    assertThat(
            run(2, GOLDEN, workbook -> type(workbook, cell, "My words"), "method=published").err())
        .contains(cell + ": expected the label \"" + label + "\"")
        .hasLineCount(1);
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {TREND, "Summary", "About", "White"})
  void aRenamedSheetIsStillOurs(String sheet) {
    Consumer<XSSFWorkbook> rename =
        workbook -> {
          type(workbook, "'Migration rates'!C8", 0.01);
          workbook.setSheetName(workbook.getSheetIndex(sheet), "Renamed");
        };
    assertThat(
            run(0, stabilized, rename, "method=published")
                .err()
                .lines()
                .filter(line -> !line.contains("new or renamed")))
        .singleElement()
        .asString()
        .contains(
            sheet.equals("White")
                ? "the override 0.01 was dropped"
                : "typed over the rules: 'Migration rates'!C8.");
    assertThat(BookReader.read(result()).sheets())
        .hasSameSizeAs(BookReader.read(stabilized).sheets());
  }
}
