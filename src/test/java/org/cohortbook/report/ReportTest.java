package org.cohortbook.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.poi.openxml4j.exceptions.InvalidFormatException;
import org.apache.poi.xssf.usermodel.XSSFSheet;
import org.apache.poi.xwpf.usermodel.XWPFChart;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.poi.xwpf.usermodel.XWPFTable;
import org.apache.poi.xwpf.usermodel.XWPFTableCell;
import org.cohortbook.Revision;
import org.cohortbook.Update;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads reports back, and holds their figures to the output tables. */
class ReportTest {
  @TempDir Path temp;

  private XWPFDocument report(Path workbook, String... more) throws IOException {
    Path out = Folder.in(temp).file("report.docx");
    Cli.ok(Stream.concat(Stream.of("report", workbook, "-o", out), Stream.of(more)).toArray());
    try (InputStream in = Files.newInputStream(out)) {
      return new XWPFDocument(in);
    }
  }

  private static String text(XWPFDocument report) {
    return report.getParagraphs().stream()
        .map(XWPFParagraph::getText)
        .collect(Collectors.joining("\n"));
  }

  private static List<String> styled(XWPFDocument report, String style) {
    return report.getParagraphs().stream()
        .filter(each -> style.equals(each.getStyle()))
        .map(XWPFParagraph::getText)
        .toList();
  }

  /**
   * The rows of the table under a caption, by their first cells. The headings are those of the key
   * "".
   */
  private static Map<String, List<String>> table(XWPFDocument report, String caption) {
    List<String> captions =
        styled(report, "Caption").stream().filter(text -> text.startsWith("Table")).toList();
    XWPFTable table =
        report
            .getTables()
            .get(
                IntStream.range(0, captions.size())
                    .filter(i -> captions.get(i).contains(caption))
                    .findFirst()
                    .orElseThrow());
    Map<String, List<String>> rows = new LinkedHashMap<>();
    table
        .getRows()
        .forEach(
            row ->
                rows.put(
                    rows.isEmpty() ? "" : row.getCell(0).getText().strip(),
                    row.getTableCells().stream().skip(1).map(XWPFTableCell::getText).toList()));
    return rows;
  }

  private static String shown(double persons) {
    return Unit.PERSONS.show(persons);
  }

  private static void assertRow(
      Map<String, List<String>> table, String row, ToDoubleFunction<String> inYear) {
    assertThat(table.get(row))
        .as(row)
        .isEqualTo(
            table.get("").stream()
                .map(year -> shown(inYear.applyAsDouble("year=" + year)))
                .toList());
  }

  @Slow
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Sumter County, Florida|grows by",
        "McDowell County, West Virginia|falls by",
        "Loving County, Texas|in 2025 to"
      })
  void aCountysFiguresAreThoseOfItsTables(String place, String course) throws IOException {
    Path workbook = temp.resolve("county.xlsx");
    Folder out = Folder.in(temp);
    Cli.ok("start", place, "--offline", "-o", workbook, "--csv", out.path());
    XWPFDocument report = report(workbook);
    assertThat(styled(report, "Title")).containsExactly(place);
    assertThat(styled(report, "Heading1"))
        .containsExactly(
            "Growth and its components",
            "Ages",
            "Households and homes",
            "Workers",
            "Method",
            "Appendix: people by age");
    assertThat(styled(report, "Answer").get(0))
        .contains(
            course,
            shown(out.yearly(2025)),
            shown(out.yearly(2055)),
            shown(out.sum("intervals", "lower_80", "year=2055"))
                + " to "
                + shown(out.sum("intervals", "upper_80", "year=2055")));
    table(report, "components")
        .forEach(
            (period, cells) -> {
              if (!period.isEmpty()) {
                assertThat(
                        cells.stream()
                            .limit(3)
                            .map(cell -> cell.replace("+", "").replace('−', '-')))
                    .isEqualTo(
                        Stream.of("births", "deaths", "net_migration")
                            .map(part -> shown(out.sum("components", part, "period=" + period)))
                            .toList());
              }
            });
    assertRow(
        table(report, "main age groups"),
        "5 to 17",
        year -> out.sum("indicators", "value", "indicator=age_5_17", year));
    assertRow(
        table(report, "Households and homes"),
        "Homes needed",
        year -> out.sum("households", "housing_units", year));
    assertRow(
        table(report, "labor force"),
        "Labor force",
        year -> out.sum("labor-force", "labor_force", year));
    for (Age age : Age.GROUPS) {
      assertRow(
          table(report, "Females"),
          age.toString(),
          year -> out.sum("round-years", "population", "sex=female", "age=" + age, year));
    }
    assertRow(table(report, "Both sexes"), "Total", out::population);
    assertThat(text(report))
        .contains(DigestUtils.sha256Hex(Files.readAllBytes(workbook)), "vintage 2025", "5% to 7%")
        .doesNotContain("NaN", "null", "Infinity", "base_year");
  }

  @Slow
  @Test
  void aRegionHasItsScenariosAreasAndAssumptions() throws IOException {
    Folder tables = Invented.planned(temp);
    Folder out = Cli.tables(tables.path(), temp);
    Path workbook = Cli.results(tables.path(), temp, "region");
    XWPFDocument report = report(workbook, "--scenario", "high");
    for (String scenario : List.of("low", "middle", "high")) {
      assertRow(
          table(report, "each scenario"),
          scenario,
          year -> out.population("scenario=" + scenario, year));
    }
    Map<String, List<String>> areas = table(report, "All areas");
    assertThat(areas).containsKeys("Region", "Lake", "Dock", "Rest of Lake", "Hill");
    areas.remove("");
    areas.forEach(
        (area, cells) ->
            assertThat(cells.get(1))
                .isEqualTo(
                    shown(
                        out.sum(
                            "yearly",
                            "population",
                            "scenario=high",
                            "area=" + area,
                            "year=2030"))));
    assertThat(text(report))
        .contains(
            "“low” has 3 fewer net migrants a year for each 1,000 residents and birth rates 10%"
                + " lower",
            "46,500 in 2030 (Region; in the scenario “middle”)",
            "migration closes 50% of the gap",
            "20,000 in 2020 and 21,500 in 2030");
    assertThat(
            Cli.refused("report", workbook, "--scenario", "hihg", "-o", temp.resolve("none.docx")))
        .contains("did you mean");
  }

  @Test
  void itsChartsCanBeEditedAndItsTextStaysText() throws IOException, InvalidFormatException {
    String name = "=1+1 <b>&amp; %s";
    Folder tables =
        Invented.county(temp)
            .add("settings", "area,\"" + name + "\"")
            .write("scenarios", "scenario,migration_shift", "=A1,", "{PAGE},2");
    XWPFDocument report = report(Cli.results(tables.path(), temp, "named"));
    assertThat(styled(report, "Title")).containsExactly(name);
    assertThat(
            report
                .getFooterList()
                .get(0)
                .getParagraphs()
                .get(0)
                .getCTP()
                .getFldSimpleArray(0)
                .getInstr())
        .isEqualTo("PAGE");
    assertThat(report.getParagraphs())
        .allMatch(each -> report.getStyles().styleExist(each.getStyle()));
    XWPFChart scenarios =
        report.getCharts().stream()
            .filter(chart -> chart.getCTChart().xmlText().contains("{PAGE}"))
            .findFirst()
            .orElseThrow();
    XSSFSheet data = scenarios.getWorkbook().getSheetAt(0);
    assertThat(data.getRow(0).getCell(1).getStringCellValue()).isEqualTo("=A1");
    assertThat(data.getRow(data.getLastRowNum()).getCell(2).getNumericCellValue())
        .isCloseTo(
            Cli.tables(tables.path(), temp).population("scenario={PAGE}", "year=2030"),
            within(1e-6));
  }

  @Slow
  @Test
  void theMethodSaysOnlyWhatIsSo() throws IOException {
    Path started = temp.resolve("county.xlsx");
    Cli.ok("start", "Sumter County, Florida", "--offline", "-o", started);
    assertThat(text(report(started)))
        .contains(
            "Birth rates are the nation's",
            "Ages under 65 are drawn",
            "No computed figure has been typed over");
    String cell = "All!AL14";
    Path changed =
        Workbooks.edit(
            started,
            temp,
            book -> {
              Workbooks.type(book, Workbooks.beside(started, "About", "age_anchor", 1), 0);
              Workbooks.type(book, "fertility!C3", 99);
              Workbooks.type(book, cell, 777);
            });
    assertThat(text(report(changed)))
        .doesNotContain("Birth rates are the nation's", "are drawn towards", "No computed figure")
        .contains("was set to 777", "was replaced by 99", "Mortality is the nation's");
  }

  @Test
  void anAssumptionThatIsAFormulaIsToldByItsValue() throws IOException {
    Path result =
        Cli.results(
            Invented.county(temp).write("controls", "year,population", "2030,34000").path(),
            temp,
            "county");
    assertThat(
            text(
                report(
                    Workbooks.edit(
                        result, temp, book -> Workbooks.type(book, "controls!B2", "=35000+123")))))
        .contains("a total to meet: 35,123 in 2030");
  }

  @Test
  void afterAnUpdateItSaysWhatChanged() throws IOException {
    Folder tables = Invented.county(temp);
    Path newer =
        Folder.in(temp)
            .write(
                "population",
                "sex,age,year,population",
                Invented.cohorts(Age.GROUPS, (sex, age) -> sex + "," + age + ",2025,1000"))
            .file("population");
    Update.Result result =
        Update.of(Cli.results(tables.path(), temp, "old"))
            .from(List.of(newer))
            .write(temp.resolve("new.xlsx"), false);
    Revision revision = result.revision().orElseThrow();
    assertThat(
            table(report(result.workbook().orElseThrow()), "previous forecast").values().stream()
                .skip(1)
                .map(cells -> cells.get(0).replace("+", "").replace('−', '-')))
        .isEqualTo(
            Stream.of(
                    Stream.of(revision.before()),
                    revision.steps().stream().map(Revision.Step::persons),
                    Stream.of(revision.after()))
                .flatMap(each -> each)
                .map(ReportTest::shown)
                .toList());
  }

  @Test
  void theAnnualModelHasNoIntervalAndOtherModelsNoReport() throws IOException {
    Folder tables = Invented.counties(temp);
    XWPFDocument report = report(Cli.results(tables.path(), temp, "annual"));
    assertThat(styled(report, "Answer").get(0))
        .contains(shown(Cli.tables(tables.path(), temp).population("year=2013")))
        .doesNotContain("interval");
    assertThat(text(report))
        .contains("each single age", "have not been measured")
        .doesNotContain("1,241");
    for (Folder other : List.of(Invented.fertility(temp), Invented.estimates(temp))) {
      assertThat(
              Cli.refused(
                  "report",
                  Cli.results(other.path(), Folder.in(temp).path(), "other"),
                  "-o",
                  temp.resolve("none.docx")))
          .contains("makes no forecast of a population");
    }
    assertThat(temp.resolve("none.docx")).doesNotExist();
  }
}
