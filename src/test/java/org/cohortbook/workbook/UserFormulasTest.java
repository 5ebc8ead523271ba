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
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.xssf.usermodel.XSSFName;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.formula.FormulaBook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UserFormulasTest {
  @TempDir Path temp;

  private Path edited(Consumer<XSSFWorkbook> change) {
    return Workbooks.edit(GOLDEN, temp, change);
  }

  private Path rerun(Path workbook, Object... more) {
    return Cli.results(workbook, temp, "run-" + UUID.randomUUID(), more);
  }

  @Slow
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

  @Slow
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

  @Slow
  @ParameterizedTest
  @ValueSource(
      strings = {
        "[1]Labor!B1",
        "WEIBULL(1,2,3,TRUE)",
        "SUM(Jobs[net])",
        "SUMPRODUCT(IF(AI14:AI22>0,1,0))",
        "VLOOKUP(70000,AI14:AI27,1)",
        "RAND()"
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
        "=(INDEX(AI14:AI22,MATCH(AI14,AI14:AI22,0))+AI15)/100",
        "=SUMPRODUCT(ABS(AI14:AI15*0.01))",
        "=(AI14+LOOKUP(2,1/(AI14:AI15>0),AI14:AI15))/100"
      })
  void evaluatesFormulasOverTheModelsRanges(String formula) {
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

  private static void store(XSSFWorkbook workbook, String cell, String formula, Object value) {
    type(workbook, cell, value);
    Workbooks.cell(workbook, cell).getCTCell().addNewF().setStringValue(formula);
  }

  /**
   * The data are rows of two cells. The results are LibreOffice's, or follow from Excel's manual.
   */
  @Slow
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2000,100;2005,110;2010,;2015,130 | INTERCEPT(Data!B1:B4,Data!A1:A4)+2020*SLOPE(Data!B1:B4,Data!A1:A4) | 140
          0.01,10;0.03,20;0.05,40 | SUMIF(Data!A1:A3,">2%",Data!B1:B3) | 60
          Doña Ana,60;Luna,5 | SUMIF(Data!A1:A2,"DOÑA*",Data!B1:B2) | 60
          Other races,10;Other*,60 | _xlfn.XLOOKUP("Other*",Data!A1:A2,Data!B1:B2) | 60
          10,;20,;30,;40,;50,;60, | SUM(OFFSET(Data!A6,0,0,-3,1)) | 150
          """)
  void anInputGetsExcelsValue(String data, String formula, double expected) {
    Path input =
        edited(
            workbook -> {
              String[] cells = data.split("[,;]", -1);
              for (int i = 0; i < cells.length; i++) {
                Object value =
                    cells[i].matches("[\\d.]+") ? (Object) Double.valueOf(cells[i]) : cells[i];
                type(
                    workbook,
                    new Address("Data", i / 2, i % 2).toString(),
                    cells[i].isEmpty() ? null : value);
              }
              store(workbook, "White!AK14", formula, null);
            });
    Path result = temp.resolve("result.xlsx");
    assertThat(Cli.ok("run", input, "-o", result).err()).isEmpty();
    assertThat(number(result, "White!AL14") - number(result, "White!AJ14"))
        .isCloseTo(expected, within(1e-9));
  }

  @Slow
  @Test
  void aWorkbookThatLibreOfficeComputedRaisesNoDoubtAboutWhatWeEvaluate() {
    List<String> formulas = FormulaBook.ordinary().stream().map(FormulaBook.Case::twin).toList();
    Path saved =
        Programs.recalculated(edited(workbook -> FormulaBook.fill(workbook, formulas)), temp);
    assertThat(Cli.ok("run", saved, "-o", temp.resolve("result.xlsx")).err().lines())
        .isNotEmpty()
        .filteredOn(line -> !line.contains("cannot evaluate F!A"))
        // The recalculated copy has lost most of its Trace.
        .filteredOn(line -> !line.contains("sheet Trace"))
        // LibreOffice 7.4 cannot wrap a name's relative column round Excel's last one.
        .allMatch(line -> line.contains("Third!E2 is stored as 0, but its formula gives 6"));
  }

  @Test
  void warnsOfPrecisionAsDisplayed() {
    Path input = edited(workbook -> workbook.getCTWorkbook().getCalcPr().setFullPrecision(false));
    assertThat(Cli.ok("run", input, "--csv", temp.resolve("out")).err())
        .contains("precision as displayed");
    assertThat(Cli.ok("audit", input).err()).contains("precision as displayed");
  }

  @Test
  void cannotTellAFormulaThatItCannotEvaluateOnceItsSourcesChange() {
    Path input =
        edited(
            workbook -> {
              store(workbook, "Labor!B1", "WEIBULL(1,2,3,TRUE)*Late", 500);
              XSSFName late = workbook.createName();
              late.setNameName("Late");
              late.setRefersToFormula("White!$AM$10");
              store(workbook, "White!BC14", "Labor!B1", 500);
            });
    Path result = temp.resolve("result.xlsx");
    assertThat(Cli.ok("run", input, "-o", result).err())
        .contains("cannot evaluate Labor!B1")
        .doesNotContain("cannot tell");
    assertThat(Cli.ok("run", input, "-o", result, "--set", "male_birth_share=0.52").err())
        .contains("cannot tell the value of Labor!B1", "White!AM10 has changed");
    // The outdated value is not handed on, to be taken for a current one.
    assertThat(content(result, "Labor!B1").kind()).isEqualTo(Content.Kind.UNCOMPUTED);
    assertThat(Cli.ok("run", result, "--csv", temp.resolve("out")).err())
        .contains("cannot tell the value of White!BC14");
  }

  @Test
  void iferrorDoesNotHideAFormulaWithoutAValue() {
    Path input =
        edited(
            workbook -> {
              store(workbook, "Labor!B1", "WEIBULL(1,2,3,TRUE)", null);
              store(workbook, "White!AK14", "IFERROR(Labor!B1,0)", null);
            });
    assertThat(Cli.refused("run", input, "--csv", temp.resolve("out")))
        .contains("cannot tell", "Labor!B1", "WEIBULL", "White!AK14");
  }

  @Test
  void givesBothValuesWhereOursDiffersThoughNothingChanged() {
    Path input =
        edited(
            workbook -> {
              type(workbook, "Mine!A1", 20);
              store(workbook, "Mine!A2", "A1*3", 61);
              store(workbook, "Mine!A3", "A2+1", 62);
              store(workbook, "Mine!A4", "White!CF56", number(GOLDEN, "White!CF56"));
            });
    Path result = temp.resolve("result.xlsx");
    assertThat(Cli.ok("run", input, "-o", result, "--set", "method=standard").err())
        .contains("Mine!A2 is stored as 61, but its formula gives 60")
        .hasLineCount(1);
    assertThat(Workbooks.lines(result, "Checks")).anyMatch(line -> line.contains("stored as 61"));
    assertThat(number(result, "Mine!A3")).isEqualTo(61);
  }

  @Test
  void aSharedFormulaKeepsTheColumnsOfAnExcelTable() {
    assertThat(FormulaText.shifted("Jobs[Q1]+Jobs[[#This Row],[FY20]]+[1]Other!A1+B2", 2, 0))
        .isEqualTo("Jobs[Q1]+Jobs[[#This Row],[FY20]]+[1]Other!A3+B4");
    assertThat(FormulaText.ranges("Jobs[Q1]+[1]White!A1+B2", "Mine"))
        .map(FormulaText.Range::local)
        .containsExactly("B2");
  }

  @Test
  void theZerosThatAScriptStoresForAllFormulasAreNoValues() {
    Path input =
        Workbooks.edit(
            Workbooks.LONG_ISLAND,
            temp,
            workbook -> {
              store(workbook, "White!AK14", "WEIBULL(1,2,3,TRUE)", 0);
              store(workbook, "Mine!A1", "2+2", 0);
            });
    assertThat(Cli.refused("run", input, "--csv", temp.resolve("out")))
        .contains("White!AK14", "no stored value")
        .doesNotContain("Mine!A1");
  }

  @Test
  void aSubtotalOverRowsThatAFilterMayHideKeepsItsStoredValue() {
    Path input =
        edited(
            workbook -> {
              IntStream.rangeClosed(1, 3).forEach(row -> type(workbook, "Mine!A" + row, row));
              workbook.getSheet("Mine").getRow(1).setZeroHeight(true);
              workbook.getSheet("Mine").setAutoFilter(CellRangeAddress.valueOf("A1:A3"));
              store(workbook, "Mine!A5", "SUBTOTAL(9,A1:A3)", 4);
            });
    assertThat(Cli.ok("run", input, "--csv", temp.resolve("out")).err())
        .contains("cannot evaluate Mine!A5", "stored value 4");
  }
}
