package org.cohortbook.workbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cohortbook.support.Workbooks.GOLDEN;
import static org.cohortbook.support.Workbooks.content;
import static org.cohortbook.support.Workbooks.number;
import static org.cohortbook.support.Workbooks.type;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Content;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UserFormulasTest {
  @TempDir Path temp;

  private Path edited(Consumer<XSSFWorkbook> change) {
    return Workbooks.edit(GOLDEN, temp, change);
  }

  private Path rerun(Path workbook, Object... more) {
    return Cli.results(workbook, temp, "run-" + UUID.randomUUID(), more);
  }

  @Test
  void aLaborSheetMayReadTheModelBeforeItHasEverRun() {
    Path input =
        Workbooks.edit(
            Workbooks.LONG_ISLAND,
            temp,
            workbook -> {
              type(workbook, "Labor!B1", "=(75000/White!AI14-1)*White!AI14");
              type(workbook, "Labor!B2", "=0.01*White!AR15");
              type(workbook, "White!AK14", "=Labor!B1");
              type(workbook, "White!AT15", "=Labor!B2");
              Workbooks.cell(workbook, "White!AT15").setCellValue(123_456);
            });
    Path result = rerun(input);
    assertThat(content(result, "White!AK14").formula()).isEqualTo("Labor!B1");
    assertThat(number(result, "White!AK14"))
        .isCloseTo(75_000 - number(result, "White!AI14"), within(1e-6));
    assertThat(number(result, "White!AT15"))
        .isCloseTo(0.01 * number(result, "White!AR15"), within(1e-9));
    Workbooks.assertSameResults(result, Programs.recalculated(result, temp));
    Cli.ok("audit", result);
  }

  @Test
  void aFormulaOfTheUsersMayReadAnAnnualProjection() {
    Folder tables = Folder.copyOf(Folder.PUBLISHED.resolve("texas-2018"), temp);
    Path first = rerun(tables.path(), "--set", "last_year=2013");
    String total = Workbooks.beside(first, "Summary", "Total population", 4);
    Path result =
        rerun(Workbooks.edit(first, temp, workbook -> type(workbook, "Mine!A1", "=" + total)));
    assertThat(number(result, "Mine!A1")).isCloseTo(number(first, total), withinPercentage(1e-9));
  }

  @Test
  void namesTheCellsOfACircularReference() {
    Path input =
        edited(
            workbook -> {
              type(workbook, "Labor!B1", "=IFERROR(0.01*White!AM14,0)");
              type(workbook, "White!AK14", "=Labor!B1");
            });
    assertThat(Cli.refused("run", input, "--csv", temp.resolve("out")))
        .contains("circular reference", "White!AK14", "Labor!B1", "White!AM14", "White!AL14");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[1]Labor!B1",
        "WEIBULL(1,2,3,TRUE)",
        "SUM(Jobs[net])",
        "SUMPRODUCT(ROUND(AI14:AI22*0.01,0))",
        "SLOPE(LN(AI14:AI22),AM15:AM23)",
        "LOOKUP(2,1/(AI14:AI22>0),AI14:AI22)"
      })
  void usesTheStoredValueOfAFormulaThatItCannotEvaluate(String formula) {
    Path input =
        edited(
            workbook -> {
              type(workbook, "White!AK14", 500);
              Workbooks.cell(workbook, "White!AK14").getCTCell().addNewF().setStringValue(formula);
            });
    Path result = temp.resolve("stored.xlsx");
    assertThat(Cli.ok("run", input, "-o", result).err())
        .contains("cannot evaluate White!AK14", "stored value");
    assertThat(content(result, "White!AK14")).isEqualTo(Content.of(500).withFormula(formula));
    assertThat(number(result, "White!AL14")).isEqualTo(number(result, "White!AJ14") + 500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=SUMPRODUCT((AI14:AI15>0)*AI14:AI15)/100",
        "=(INDEX(AI14:AI22,MATCH(AI14,AI14:AI22,0))+AI15)/100"
      })
  void evaluatesRangeFormulasThatNeedNoArrayStep(String formula) {
    Path result = rerun(edited(workbook -> type(workbook, "White!AK14", formula)));
    assertThat(number(result, "White!AK14"))
        .isCloseTo(
            (number(GOLDEN, "White!AI14") + number(GOLDEN, "White!AI15")) / 100, within(1e-9));
  }

  @Test
  void saysWhenItReplacesAFormulaThatReadADeletedCell() {
    Path input = edited(workbook -> type(workbook, "White!AM14", "=#REF!*1.1"));
    assertThat(Cli.ok("run", input, "-o", temp.resolve("mended.xlsx")).err())
        .contains("White!AM14", "=#REF!*1.1", "type it again");
  }

  @Test
  void reportsManyBrokenOverridesAsOneMishap() {
    Path input =
        edited(
            workbook ->
                IntStream.rangeClosed(12, 26)
                    .forEach(
                        row ->
                            List.of("AM", "AV")
                                .forEach(
                                    column ->
                                        type(workbook, "White!" + column + row, "=A10*\"x\""))));
    assertThat(Cli.exits(2, "run", input, "-o", temp.resolve("no.xlsx")).err())
        .contains("30 computed cells", "moved rows")
        .hasLineCount(1);
  }

  @Test
  void formulasThatReadFittedCellsFollowTheNewFit() {
    Path input =
        Workbooks.edit(
            Path.of("golden/sample-estimates.xlsx"),
            temp,
            workbook -> {
              type(workbook, "births!D2", "=Estimates!C6*2");
              type(workbook, "controls!B2", 440_000);
              type(workbook, "Mine!A1", "=Estimates!E6");
            });
    Path result = rerun(input);
    assertThat(number(result, "Mine!A1")).isEqualTo(number(result, "Estimates!E6"));
  }
}
