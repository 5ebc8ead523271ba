package org.cohortbook.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortbook.support.Workbooks.GOLDEN;
import static org.cohortbook.support.Workbooks.content;
import static org.cohortbook.support.Workbooks.number;
import static org.cohortbook.support.Workbooks.type;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.ZipFile;
import org.apache.poi.xssf.usermodel.XSSFCellStyle;
import org.apache.poi.xssf.usermodel.XSSFDrawing;
import org.apache.poi.xssf.usermodel.XSSFGraphicFrame;
import org.apache.poi.xssf.usermodel.XSSFName;
import org.apache.poi.xssf.usermodel.XSSFSheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.apache.poi.xssf.usermodel.XSSFWorkbookType;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Memorandum;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WriteBackTest {
  private static final double TOTAL = number(GOLDEN, "White!CF56");

  @TempDir Path temp;

  private Path edited(Consumer<XSSFWorkbook> change) {
    return Workbooks.edit(GOLDEN, temp, change);
  }

  private Path rerun(Path workbook, Object... more) {
    return Cli.results(workbook, temp, "run-" + UUID.randomUUID(), more);
  }

  @Slow
  @Test
  void keepsWhatIsThePlannersAndAgreesWithLibreOffice() {
    byte[] picture = new byte[3 << 20];
    Path input =
        edited(
            workbook -> {
              type(workbook, "Mine!A1", "=White!CF56/2");
              type(workbook, "White!A80", "checked in May");
              type(workbook, "White!AM14", 70_000);
              type(workbook, "White!AS12", "=AL12*2");
              XSSFDrawing drawing = workbook.getSheet("Mine").createDrawingPatriarch();
              drawing
                  .createChart(drawing.createAnchor(0, 0, 0, 0, 2, 2, 8, 12))
                  .getCTChartSpace()
                  .set(
                      workbook
                          .getSheet("Summary")
                          .getDrawingPatriarch()
                          .getCharts()
                          .get(0)
                          .getCTChartSpace());
              drawing.createPicture(
                  drawing.createAnchor(0, 0, 0, 0, 9, 2, 10, 3),
                  workbook.addPicture(picture, XSSFWorkbook.PICTURE_TYPE_DIB));
              XSSFDrawing notes = workbook.getSheet("White").createDrawingPatriarch();
              notes
                  .createCellComment(notes.createAnchor(0, 0, 0, 0, 38, 13, 41, 16))
                  .setString("from the survey");
              XSSFName name = workbook.createName();
              name.setNameName("Final");
              name.setRefersToFormula("White!$CF$56");
              XSSFCellStyle slanted = workbook.createCellStyle();
              slanted.setRotation((short) 45);
              Workbooks.cell(workbook, "White!AV20").setCellStyle(slanted);
            });
    Path result = rerun(rerun(input));
    XSSFWorkbook kept = Workbooks.open(result);
    assertThat(kept.getSheet("Mine").getDrawingPatriarch().getCharts()).hasSize(1);
    assertThat(kept.getSheet("Summary").getDrawingPatriarch().getCharts()).hasSize(2);
    assertThat(kept.getAllPictures().get(0).getData()).isEqualTo(picture);
    assertThat(Workbooks.cell(kept, "White!AM14").getCellComment().getString().getString())
        .isEqualTo("from the survey");
    assertThat(kept.getName("Final").getRefersToFormula()).isEqualTo("White!$CF$56");
    assertThat(Workbooks.cell(kept, "White!AV20").getCellStyle().getRotation())
        .isEqualTo((short) 45);
    assertThat(content(result, "White!A80").text()).isEqualTo("checked in May");
    assertThat(content(result, "White!AM14")).isEqualTo(Content.of(70_000));
    assertThat(content(result, "White!AS12").formula()).isEqualTo("AL12*2");
    assertThat(number(result, "Mine!A1") * 2)
        .isEqualTo(number(result, "White!CF56"))
        .isNotEqualTo(TOTAL);
    assertThat(Workbooks.cell(kept, "White!AM14").getCellStyle().getFillForegroundColorColor())
        .isNotNull();
    assertThat(Workbooks.lines(result, "Checks"))
        .filteredOn(line -> line.startsWith("Override"))
        .hasSize(2)
        .first()
        .asString()
        .contains("White!AM14", "70,000", "62,555");
    assertThat(Workbooks.lines(result, "Trace"))
        .filteredOn(line -> line.contains("| Override"))
        .hasSize(2);
    Workbooks.assertSameResults(result, Programs.recalculated(result, temp));

    Path reset = rerun(result, "--reset-overrides");
    assertThat(number(reset, "White!CF56")).isEqualTo(TOTAL);
    assertThat(
            Workbooks.cell(Workbooks.open(reset), "White!AM14")
                .getCellStyle()
                .getFillForegroundColorColor())
        .isNull();
  }

  @Test
  void keepsMacros() throws IOException {
    XSSFWorkbook workbook = Workbooks.open(Workbooks.LONG_ISLAND);
    workbook.setWorkbookType(XSSFWorkbookType.XLSM);
    workbook.setVBAProject(new ByteArrayInputStream("stands in for macros".getBytes(UTF_8)));
    Path input = Workbooks.save(workbook, temp.resolve("model.xlsm"));
    assertThat(Cli.refused("run", input, "-o", temp.resolve("plain.xlsx")))
        .contains(".xlsm", "macros");
    Cli.ok("run", input, "--in-place");
    try (ZipFile zip = new ZipFile(input.toFile())) {
      assertThat(zip.getInputStream(zip.getEntry("xl/vbaProject.bin")))
          .hasContent("stands in for macros");
    }
    assertThat(BookReader.read(input).format()).isEqualTo(Book.Format.XLSM);
  }

  @Test
  void inPlaceLeavesEveryBackupAndRefusesAnOpenFile() throws IOException {
    Path model = Files.copy(Workbooks.LONG_ISLAND, temp.resolve("model.xlsx"));
    assertThat(Cli.refused("run", model, "-o", model)).contains("--in-place");
    Path lock = Files.createFile(temp.resolve("~$model.xlsx"));
    assertThat(Cli.refused("run", model, "--in-place")).contains("open in Excel");
    assertThat(model).hasSameBinaryContentAs(Workbooks.LONG_ISLAND);
    Files.delete(lock);
    Cli.ok("run", model, "--in-place");
    Cli.ok("run", model, "--in-place");
    assertThat(temp.toFile().list())
        .containsExactlyInAnyOrder("model.xlsx", "model.backup.xlsx", "model.backup-2.xlsx");
    assertThat(temp.resolve("model.backup.xlsx")).hasSameBinaryContentAs(Workbooks.LONG_ISLAND);
    assertThat(number(model, "White!CF56")).isEqualTo(TOTAL);
  }

  @Test
  void insertedRowsAndColumnsDoNoHarm() {
    Path input =
        edited(
            workbook -> {
              XSSFSheet sheet = workbook.getSheet("White");
              sheet.shiftRows(30, sheet.getLastRowNum(), 2);
              sheet.shiftRows(0, sheet.getLastRowNum(), 3);
              type(workbook, "White!A1", "Male deaths were revised");
              type(workbook, "White!CH15", "a note beside the table");
              workbook.getSheet("About").shiftRows(2, 40, 1);
            });
    assertThat(Cli.ok("run", input, "-o", temp.resolve("shifted.xlsx")).err()).isEmpty();
    assertThat(number(temp.resolve("shifted.xlsx"), "White!CF61")).isEqualTo(TOTAL);
    Cli.ok("compare", GOLDEN, temp.resolve("shifted.xlsx"));
  }

  @Test
  void aChangedSettingRewritesOurFormulasAndIsNoOverride() {
    Path input =
        edited(
            workbook -> type(workbook, Workbooks.beside(GOLDEN, "About", "method", 1), "standard"));
    assertThat(Cli.exits(1, "audit", input).out()).contains("Outdated formula");
    Cli.ok("compare", rerun(Folder.LONG_ISLAND, "--set", "method=standard"), rerun(input));
  }

  @Slow
  @Test
  void aShorterHorizonLosesNoInput() {
    Path shorter = rerun(GOLDEN, "--set", "last_year=2005");
    assertThat(content(shorter, "White!CF56").isEmpty()).isTrue();
    Workbooks.assertSameResults(shorter, Programs.recalculated(shorter, temp));
    Path longer = rerun(shorter, "--set", "last_year=2020");
    assertThat(number(longer, "White!CF56")).isEqualTo(TOTAL);
    Workbooks.assertSameResults(longer, Programs.recalculated(longer, temp));
  }

  @Test
  void refusesANewLayoutThatWouldMisleadAFormulaOfTheUsers() {
    Path input = edited(workbook -> type(workbook, "Mine!A1", "=White!CF56"));
    assertThat(
            Cli.refused("run", input, "-o", temp.resolve("none.xlsx"), "--set", "first_year=1980"))
        .contains("Mine!A1", "White!CF56");
  }

  @Slow
  @Test
  void addingALaborMarketMovesTheTypedMigrationToATable() {
    Path input =
        edited(
            workbook ->
                Map.of(
                        "participation!A1",
                        "age",
                        "participation!B1",
                        "rate",
                        "participation!A2",
                        "20-64",
                        "participation!B2",
                        0.8,
                        "'labor-market'!A1",
                        "year",
                        "'labor-market'!B1",
                        "jobs",
                        "'labor-market'!A2",
                        1990,
                        "'labor-market'!B2",
                        1_200_000)
                    .forEach((cell, value) -> type(workbook, cell, value)));
    Path result = rerun(input);
    assertThat(content(result, "White!AK14").formula())
        .contains("'Labor force'!", "'labor-migration'!");
    Workbooks.assertSameResults(result, Programs.recalculated(result, temp));
    assertThat(Examples.differences(result, rerun(result))).isEmpty();
  }

  @Slow
  @Test
  void aWorkbookOfTablesAloneGetsLinkedGroupSheets() {
    XSSFWorkbook workbook = new XSSFWorkbook();
    for (Path file : TableSources.list(Folder.LONG_ISLAND)) {
      Grid grid = CsvReader.read(file);
      for (int row = 0; row < grid.height(); row++) {
        for (int column = 0; column < grid.width(row); column++) {
          String text = grid.text(row, column);
          type(
              workbook,
              new Address(file.getFileName().toString().replace(".csv", ""), row + 1, column)
                  .toString(),
              text.matches("-?[\\d.]+") ? (Object) Double.valueOf(text) : text);
        }
      }
    }
    Path result =
        rerun(
            Workbooks.save(workbook, temp.resolve("tables.xlsx")), "--set", "male_birth_share=0.5");
    assertThat(content(result, "White!B10").formula()).contains("population!");
    Workbooks.assertSameResults(result, Programs.recalculated(result, temp));
    assertThat(Examples.differences(result, rerun(result))).isEmpty();
    assertThat(number(rerun(result, "--set", "male_birth_share=0.51"), "White!CF56"))
        .isEqualTo(TOTAL);
  }

  @Test
  void aWorkbookFromElsewhereRunsAndSaysWhatWasAssumed() {
    Path result = temp.resolve("result.xlsx");
    assertThat(Cli.ok("run", Memorandum.figure4(temp, false), "-o", result).err())
        .contains(
            "no About sheet",
            "first_year 1970, base_year 1990, last_year 2020, calibration_from 1980, calibration_to"
                + " 1995");
    assertThat(number(result, "White!CF56")).isCloseTo(1_819_238, within(31.0));
    assertThat(content(result, "White!AQ56").formula()).isEqualTo("AQ29+AQ54");
    assertThat(Examples.differences(result, rerun(result))).isEmpty();
  }

  @Test
  void listsEveryBadCellAndWritesNothing() {
    Path input =
        edited(
            workbook -> {
              type(workbook, "White!B10", -5);
              type(workbook, "White!B11", "n/a");
              type(workbook, "White!C12", 1.5);
              type(workbook, "White!C13", null);
              type(workbook, "White!D76", null);
              type(workbook, "White!P10", "=1/0");
              type(workbook, "White!R76", null);
              type(workbook, "White!AE67", null);
            });
    assertThat(Cli.refused("run", input, "-o", temp.resolve("none.xlsx")))
        .contains(
            "White!B10: population is -5; expected a number of 0 or more",
            "White!B11: population is the text \"n/a\"",
            "White!C12: rate is 1.5; expected a number from 0 to 1",
            "White!C13: the cell is empty",
            "White!P10: population is the error #DIV/0!",
            "White!R76: no births",
            "White!AE67: the cell is empty");
    assertThat(temp.toFile().list()).hasSize(1);
  }

  @Test
  void refusesALaterFormat() {
    Path input =
        edited(
            workbook ->
                type(
                    workbook,
                    Workbooks.beside(GOLDEN, "About", "format version", 1),
                    AboutPage.FORMAT + 1));
    assertThat(Cli.refused("run", input, "--csv", temp)).contains("later Cohortbook");
  }

  @Slow
  @Test
  void keepsAnOverrideOfAFittedCellThroughEveryRun() {
    Path typed =
        Workbooks.edit(
            Path.of("golden/sample-estimates.xlsx"),
            temp,
            workbook -> type(workbook, "Estimates!E10", 9000));
    assertThat(number(rerun(rerun(typed)), "Estimates!E10")).isEqualTo(9000);
  }

  @Test
  void chartsThatAnotherProgramRenamedAreNotDrawnTwice() {
    Path input =
        edited(
            workbook ->
                workbook
                    .getSheet("Summary")
                    .getDrawingPatriarch()
                    .getShapes()
                    .forEach(
                        shape ->
                            ((XSSFGraphicFrame) shape)
                                .setName("Chart " + shape.getShapeName().hashCode())));
    assertThat(Workbooks.open(rerun(input)).getSheet("Summary").getDrawingPatriarch().getCharts())
        .hasSize(2);
  }

  @Test
  void aRowWhoseBirthsStayInTheTableAndWhoseDeathsAreTypedRunsAgain() {
    Folder tables =
        Folder.copyOf(Folder.LONG_ISLAND, temp)
            .edit("vital-events", text -> text + "Long Island,,1985-1990,140910,\n");
    Path first = Cli.results(tables.path(), temp, "first");
    assertThat(Cli.tables(first, temp).text("population"))
        .isEqualTo(Cli.tables(tables.path(), temp).text("population"));
    Cli.ok("audit", Cli.results(first, temp, "second"));
  }
}
