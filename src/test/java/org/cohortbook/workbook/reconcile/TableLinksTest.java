package org.cohortbook.workbook.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortbook.support.Workbooks.content;
import static org.cohortbook.support.Workbooks.type;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.poi.xssf.usermodel.XSSFSheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A formula that the user pointed at another cell is an override; one left behind by a sort is not.
 */
class TableLinksTest {
  private static final String RATE = "'Migration rates'!B25";
  private static final Path TEXAS = Path.of("workbooks/texas-2018.xlsx");
  private static final Path FORMAT_1 = Path.of("src/test/resources/formats/1/annual.xlsx");

  @TempDir static Path shared;
  private static Path texas;

  @TempDir Path temp;

  @BeforeAll
  static void runTexas() {
    texas = Cli.results(TEXAS, shared, "texas", "--set", "last_year=2011");
  }

  private Cli run(Path input) {
    return Cli.ok("run", input, "-o", temp.resolve("result.xlsx"), "--force");
  }

  private Path edited(Path input, Consumer<XSSFWorkbook> change) {
    return Workbooks.edit(input, temp, change);
  }

  private static void point(XSSFWorkbook workbook, String cell, String target) {
    type(
        workbook,
        cell,
        "="
            + Workbooks.cell(workbook, cell)
                .getCellFormula()
                .replaceFirst("migration![$\\w]+", target));
  }

  /** Exchanges two rows of a table and changes no formula, as a sort does. */
  private static void swap(XSSFWorkbook workbook, int first, int second) {
    for (int column = 0;
        column < workbook.getSheet("migration").getRow(first).getLastCellNum();
        column++) {
      List<String> cells =
          List.of(
              new Address("migration", first, column).toString(),
              new Address("migration", second, column).toString());
      List<Object> values =
          cells.stream()
              .map(cell -> Workbooks.cell(workbook, cell))
              .map(
                  cell ->
                      cell.getCTCell().isSetV() && !cell.getCTCell().getT().toString().equals("s")
                          ? (Object) cell.getNumericCellValue()
                          : cell.toString())
              .toList();
      type(workbook, cells.get(0), values.get(1));
      type(workbook, cells.get(1), values.get(0));
    }
  }

  @Slow
  @Test
  void formulasPointedBesideATableAreOverridesInEveryLaterRun() throws IOException {
    Path input =
        edited(
            Cli.results(TEXAS, temp, "to-2020", "--set", "last_year=2020"),
            workbook -> {
              type(workbook, "migration!G2", 0.05);
              IntStream.rangeClosed(25, 34)
                  .forEach(row -> point(workbook, "'Migration rates'!B" + row, "migration!G2"));
            });
    // The total is LibreOffice's for the edited workbook.
    assertThat(run(input).out()).contains("29,866,454");
    Path first = Files.move(temp.resolve("result.xlsx"), temp.resolve("first.xlsx"));
    assertThat(Workbooks.lines(first, "Checks"))
        .filteredOn(line -> line.startsWith("Override"))
        .hasSize(10);
    assertThat(Cli.ok("run", first, "--csv", temp.resolve("again")).out()).contains("29,866,454");
  }

  @Slow
  @Test
  void aFormulaPointedAtAnotherRowOfItsTableIsAnOverride() {
    Cli run = run(edited(texas, workbook -> point(workbook, RATE, "migration!D50")));
    assertThat(run.err()).contains("kept as typed over the rules: " + RATE + ".");
    assertThat(content(temp.resolve("result.xlsx"), RATE).formula()).contains("migration!D50");
  }

  @Slow
  @Test
  void insertingRowsAndThenSortingMakesNoOverride() {
    Path input =
        edited(
            texas,
            workbook -> {
              XSSFSheet table = workbook.getSheet("migration");
              table.shiftRows(3, table.getLastRowNum(), 1);
              swap(workbook, 1, 30);
            });
    Cli run = run(input);
    assertThat(run.out()).isEqualTo(run(texas).out());
    assertThat(run.err()).doesNotContain("typed over", "put back");
  }

  @Slow
  @Test
  void inAWorkbookWithoutLinksACellBesideTheTableIsAnOverride() {
    Path input =
        edited(
            FORMAT_1,
            workbook -> {
              type(workbook, "migration!G2", 0.05);
              point(workbook, RATE, "migration!G2");
            });
    assertThat(run(input).err()).containsPattern("typed over the rules: .*" + RATE);
  }

  @Slow
  @Test
  void inAWorkbookWithoutLinksASortIsTakenForOneAndSaidSo() {
    Cli sorted = run(edited(FORMAT_1, workbook -> swap(workbook, 1, 30)));
    assertThat(sorted.err()).contains("the rules were put back");
    assertThat(sorted.out()).isEqualTo(run(FORMAT_1).out());
  }
}
