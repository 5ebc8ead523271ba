package org.cohortbook.workbook.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortbook.support.Workbooks.GOLDEN;
import static org.cohortbook.support.Workbooks.LONG_ISLAND;
import static org.cohortbook.support.Workbooks.content;
import static org.cohortbook.support.Workbooks.number;
import static org.cohortbook.support.Workbooks.type;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.ss.util.CellUtil;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Content;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Parts;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Validity;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks as other programs write them. Each result is also held to {@link Validity}. */
class ValidFilesTest {
  private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String MINE = "xl/worksheets/mine.xml";
  private static final double TOTAL = number(GOLDEN, "White!CF56");

  @TempDir Path temp;

  /** An invented town of 20,160 people in 2020, as tables. LibreOffice makes it 18,590 in 2030. */
  private static Map<String, List<List<Object>>> town() {
    List<List<Object>> population =
        new ArrayList<>(List.of(List.of("sex", "age", "year", "population")));
    List<List<Object>> survival =
        new ArrayList<>(List.of(List.of("age", "rate"), List.of("births", 0.995)));
    for (int i = 0; i < 18; i++) {
      String age = i == 17 ? "85+" : 5 * i + "-" + (5 * i + 4);
      population.addAll(
          List.of(
              List.of("male", age, 2020, 900 - 40 * i),
              List.of("female", age, 2020, 900 - 40 * i)));
      survival.add(List.of(age, 0.999 - 0.0015 * i * i));
    }
    return new TreeMap<>(
        Map.of(
            "settings",
            List.of(
                List.of("name", "value"),
                List.of("method", "standard"),
                List.of("last_year", 2030)),
            "population",
            population,
            "survival",
            survival,
            "fertility",
            List.of(
                List.of("age", "births_per_1000"),
                List.of("15-19", 20),
                List.of("20-24", 70),
                List.of("25-29", 100),
                List.of("30-34", 90),
                List.of("35-39", 45),
                List.of("40-44", 10))));
  }

  private static <W extends org.apache.poi.ss.usermodel.Workbook> W town(W workbook) {
    town()
        .forEach(
            (name, rows) -> {
              org.apache.poi.ss.usermodel.Sheet sheet = workbook.createSheet(name);
              for (int row = 0; row < rows.size(); row++) {
                for (int column = 0; column < rows.get(row).size(); column++) {
                  org.apache.poi.ss.usermodel.Cell cell =
                      CellUtil.getCell(CellUtil.getRow(row, sheet), column);
                  if (rows.get(row).get(column) instanceof Number number) {
                    cell.setCellValue(number.doubleValue());
                  } else {
                    cell.setCellValue(rows.get(row).get(column).toString());
                  }
                }
              }
            });
    return workbook;
  }

  private Parts townParts() {
    return new Parts(Workbooks.save(town(new XSSFWorkbook()), temp.resolve("town.xlsx")));
  }

  private Path run(Path input, String expectedTotal, Object... more) {
    Path result = temp.resolve("result-" + UUID.randomUUID() + ".xlsx");
    assertThat(
            Cli.ok(Stream.concat(Stream.of("run", input, "-o", result), Stream.of(more)).toArray())
                .out())
        .contains(expectedTotal);
    return result;
  }

  private static String prefixed(String xml) {
    return xml.replaceAll("<(/?)(\\w+[ />])", "<$1x:$2")
        .replace("xmlns=\"" + MAIN, "xmlns:x=\"" + MAIN);
  }

  @Test
  void aRerunIsValidAndAddsNoFormats() {
    Path first = run(LONG_ISLAND, "1,819,269");
    Path second = run(first, "1,819,269");
    assertThat(Validity.faults(second)).isEmpty();
    assertThat(new Parts(second).text("xl/styles.xml"))
        .isEqualTo(new Parts(first).text("xl/styles.xml"));
    assertThat(new Parts(second).names())
        .containsExactlyInAnyOrderElementsOf(new Parts(first).names());
  }

  @Slow
  @Test
  void xmlWithAPrefixIsEditedInPlace() {
    String parts = "xl/(worksheets/sheet\\d+|workbook|styles).xml";
    Path model = townParts().edit(parts, ValidFilesTest::prefixed).saveIn(temp);
    assertThat(Cli.ok("run", model, "--in-place").out()).contains("18,590");
    Path result =
        new Parts(run(LONG_ISLAND, "1,819,269")).edit(parts, ValidFilesTest::prefixed).saveIn(temp);
    Path shorter = run(result, "1,957,344", "--set", "last_year=2010");
    Workbooks.assertSameResults(shorter, Programs.recalculated(shorter, temp));
  }

  @Test
  void keepsExcelsOwnExtensionsOnASheetThatItEdits() {
    String declarations =
        " xmlns:mc=\"http://schemas.openxmlformats.org/markup-compatibility/2006\""
            + " mc:Ignorable=\"x14ac\""
            + " xmlns:x14ac=\"http://schemas.microsoft.com/office/spreadsheetml/2009/9/ac\"";
    String extension =
        "<extLst><ext uri=\"{1}\"><o:mine xmlns:o=\"urn:invented\">a &amp;"
            + " b</o:mine></ext></extLst>";
    Path input =
        new Parts(GOLDEN)
            .edit(
                "xl/worksheets/sheet\\d+.xml",
                xml ->
                    xml.replace("<worksheet", "<worksheet" + declarations)
                        .replaceAll(
                            "<row r=\"\\d+\"",
                            "$0 x14ac:dyDescent=\"0.25\" ht=\"21\" customHeight=\"1\"")
                        .replace("</worksheet>", extension + "</worksheet>"))
            .saveIn(temp);
    assertThat(
            new Parts(run(input, "1,957,344", "--set", "last_year=2010"))
                .text("xl/worksheets/sheet2.xml"))
        .contains(
            extension,
            "mc:Ignorable=\"x14ac\"",
            "<row r=\"10\" x14ac:dyDescent=\"0.25\" ht=\"21\"");
  }

  @Test
  void cellsWithoutAddressesAndAWorkbookWithoutStyles() {
    Parts parts =
        townParts()
            .addRows("<row><c><v>2</v></c><c><f>A1*3</f></c></row><row><c><f>B1+1</f></c></row>");
    parts.edit("xl/worksheets/sheet.*", xml -> xml.replaceAll(" [rs]=\"\\w+\"", ""));
    parts
        .edit(".*rels|.Content_Types..xml", xml -> xml.replaceAll("<[^<]*styles.xml[^>]*>", ""))
        .names()
        .remove("xl/styles.xml");
    assertThat(number(run(parts.saveIn(temp), "18,590"), "Mine!A2")).isEqualTo(7);
  }

  @Test
  void anOldWorkbooksBuiltInNamesStandOnce() throws IOException {
    HSSFWorkbook old = town(new HSSFWorkbook());
    HSSFSheet sheet = old.getSheet("population");
    old.setPrintArea(old.getSheetIndex(sheet), "$A$1:$D$37");
    sheet.setAutoFilter(CellRangeAddress.valueOf("A1:D37"));
    sheet.setRepeatingRows(CellRangeAddress.valueOf("1:1"));
    org.apache.poi.ss.usermodel.Name twin = old.createName();
    twin.setSheetIndex(old.getSheetIndex(sheet));
    twin.setNameName("_xlnm.Print_Area");
    twin.setRefersToFormula("population!$A$1:$D$37");
    old.write(temp.resolve("old.xls").toFile());

    assertThat(BookReader.read(run(temp.resolve("old.xls"), "18,590")).names())
        .filteredOn(name -> name.sheet().equals("population"))
        .map(name -> name.name() + " " + name.formula())
        .containsExactlyInAnyOrder(
            "_xlnm.Print_Area population!$A$1:$D$37",
            "_xlnm._FilterDatabase population!$A$1:$D$37",
            "_xlnm.Print_Titles population!$1:$1");
  }

  @Slow
  @Test
  void anOldWorkbookKeepsItsDateSystemAndArrayFormulas() {
    XSSFWorkbook workbook = town(new XSSFWorkbook());
    workbook.getCTWorkbook().getWorkbookPr().setDate1904(true);
    type(workbook, "Mine!A1", "=YEAR(1)");
    workbook
        .getSheet("Mine")
        .setArrayFormula("population!D2:D3*2", CellRangeAddress.valueOf("B1:B2"));
    Path old =
        Programs.savedByLibreOffice(
            Workbooks.save(workbook, temp.resolve("dates.xlsx")), "xls", temp);
    Path result = run(run(old, "18,590"), "18,590");
    assertThat(number(result, "Mine!A1")).isEqualTo(1904);
    assertThat(content(result, "Mine!B1"))
        .isEqualTo(Content.of(1800).withFormula("{population!D2:D3*2}"));
    assertThat(number(result, "Mine!B2")).isEqualTo(1800);
  }

  @ParameterizedTest
  @CsvSource({
    "application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml, xltx, xlsx",
    "application/vnd.ms-excel.template.macroEnabled.main+xml, xltm, xlsm"
  })
  void aTemplateGivesAWorkbook(String type, String from, String to) {
    Path template =
        townParts()
            .edit(
                ".Content_Types..xml",
                xml -> xml.replaceFirst("application/[\\w.-]*sheet.main\\+xml", type))
            .save(temp.resolve("template." + from));
    Path result = temp.resolve("result." + to);
    Cli.ok("run", template, "-o", result);
    assertThat(new Parts(result).text("[Content_Types].xml")).doesNotContain("template");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dialogsheet | application/vnd.openxmlformats-officedocument.spreadsheetml.dialogsheet+xml | <dialogsheet xmlns="%s"/>
          http://schemas.microsoft.com/office/2006/relationships/xlMacrosheet | application/vnd.ms-excel.macrosheet+xml | <m:macrosheet xmlns:m="urn:invented" xmlns="%s"><sheetData><row r="1"><c r="A1"><f>RETURN()</f></c></row></sheetData></m:macrosheet>
          """)
  void aDialogOrAMacroSheetIsKept(String link, String type, String sheet) {
    String xml = sheet.replace("%s", MAIN);
    Path input = townParts().addSheet("Summary", "others/sheet.xml", link, type, xml).saveIn(temp);
    assertThat(new Parts(run(input, "18,590")).text("xl/others/sheet.xml")).isEqualTo(xml);
    assertThat(Cli.ok("run", input, "--csv", temp.resolve("csv")).err().lines())
        .filteredOn(line -> line.contains("warning"))
        .singleElement()
        .asString()
        .contains("no trend of migration"); // The town has one census.
  }

  @Test
  void aSheetWhoseStoredValuesAreCurrentPassesThroughUntouched() {
    // Other programs store fewer digits.
    String half = String.format(Locale.ROOT, "%.8f", TOTAL / 2);
    Parts input =
        new Parts(GOLDEN)
            .addRows(
                "\n<!-- mine --><row r='1'><c r='A1'><f>White!CF56/2</f><v>"
                    + half
                    + "</v></c></row>");
    assertThat(new Parts(run(input.saveIn(temp), "1,819,269")).text(MINE))
        .isEqualTo(input.text(MINE));
  }

  /** As objects, these cells would take more than the whole heap. */
  @Slow
  @Test
  void aSheetOfMillionsOfNumbersIsNotHeldInMemory() {
    String rows = ("<row>" + "<c><v>12345.678</v></c>".repeat(34) + "</row>").repeat(100_000);
    Parts input = new Parts(LONG_ISLAND).addRows(rows);
    Path result = temp.resolve("large.xlsx");
    Cli run = Programs.withOption("-Xmx96m", "run", input.saveIn(temp), "-o", result);
    assertThat(run.out()).contains("1,819,269");
    assertThat(new Parts(result).text(MINE).equals(input.text(MINE))).isTrue();
  }

  @Test
  void aFormulaReadsTheLaterRowsOfALargeSheet() {
    Path input = Workbooks.edit(GOLDEN, temp, workbook -> type(workbook, "White!A80", "=1"));
    Path large =
        new Parts(input)
            .addRows(("<row>" + "<c><v>2</v></c>".repeat(10) + "</row>").repeat(30_000))
            .edit(
                "xl/worksheets/sheet2.xml", xml -> xml.replace("<f>1</f>", "<f>SUM(Mine!J:J)</f>"))
            .saveIn(temp);
    assertThat(number(run(large, "1,819,269"), "White!A80")).isEqualTo(2 * 30_000);
  }

  /** The option sets the limit that Java has by itself from version 24. */
  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"maxGeneralEntitySizeLimit", "totalEntitySizeLimit"})
  void manyAmpersandsAreNoAttack(String limit) {
    String rows =
        IntStream.rangeClosed(1, 26_000)
            .mapToObj(
                i ->
                    "<row r=\"#\"><c r=\"A#\"><v>#</v></c><c r=\"D#\"><f>A#&amp;\"-\"&amp;B#&amp;\"-\"&amp;C#</f></c></row>"
                        .replace("#", "" + i))
            .collect(Collectors.joining());
    Path result = temp.resolve("joined.xlsx");
    Cli run =
        Programs.withOption(
            "-Djdk.xml." + limit + "=100000",
            "run",
            townParts().addRows(rows).saveIn(temp),
            "-o",
            result);
    assertThat(run.out()).contains("18,590");
    assertThat(content(result, "Mine!D26000").text()).isEqualTo("26000--");
  }

  @ParameterizedTest
  @CsvSource({"64500,0", "65425,2"})
  void nearTheLimitOfCellFormatsItRunsOrSaysWhyNot(int formats, int code) {
    String format = "<xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" borderId=\"0\" xfId=\"0\"/>";
    Path input =
        townParts()
            .edit(
                "xl/styles.xml",
                xml ->
                    xml.replaceFirst(
                        "(?s)<cellXfs.*</cellXfs>",
                        "<cellXfs>" + format.repeat(formats) + "</cellXfs>"))
            .saveIn(temp);
    Path result = temp.resolve("formats.xlsx");
    Cli run = Cli.exits(code, "run", input, "-o", result);
    assertThat(run.out() + run.err()).contains(code == 0 ? "18,590" : "limit of 65,430");
    assertThat(Files.exists(result)).isEqualTo(code == 0);
  }

  @Test
  void theLastCellOfASheetAndTheLongestTextAreKept() {
    String longest = "x".repeat(32_767);
    Path input =
        townParts()
            .addRows(
                "<row r=\"1\"><c r=\"A1\" t=\"inlineStr\"><is><t>"
                    + longest
                    + "</t></is></c></row><row r=\"1048576\"><c"
                    + " r=\"XFD1048576\"><f>A1</f></c></row>")
            .saveIn(temp);
    assertThat(content(run(input, "18,590"), "Mine!XFD1048576").text()).isEqualTo(longest);
  }

  @Test
  void namesThatXmlCannotHoldStayText() {
    String name = "A & <B> _x0041_ \u0007 \"q\" \ud83c\udfe0";
    Path result = run(LONG_ISLAND, "1,819,269", "--set", "area=" + name);
    assertThat(content(result, Workbooks.beside(result, "About", "area", 1)).text())
        .isEqualTo(name);
  }
}
