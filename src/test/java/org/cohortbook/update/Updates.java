package org.cohortbook.update;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.Revision;
import org.cohortbook.Update;
import org.cohortbook.grid.Address;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Problems;
import org.cohortbook.run.Source;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Figures;
import org.cohortbook.support.Folder;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.TableKind;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.Models;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.reconcile.Placement;

/** Invented vintages, and what the tests of an update do with them. */
record Updates(Path temp) {
  /** Release 2's import of invented files of the vintage 2024. */
  static final Path RELEASE_2 = Path.of("src/test/resources/formats/1/release-2/imported.xlsx");

  /** The Bureau's files of a year. Each vintage revises the years before it by 3 in each cohort. */
  Path vintage(int year) {
    int revision = 3 * (year - 2024);
    return Folder.in(temp)
        .write(
            "cc-est" + year + "-alldata-50.csv",
            InventedFiles.ages(year - 2018, code -> 1100 + 10 * code + (code > 1 ? revision : 0))
                .getBytes(UTF_8))
        .write(
            "cc-est2020int-alldata-50.csv",
            InventedFiles.ages(12, code -> 990 + 10 * code).getBytes(UTF_8))
        .write(
            "co-est" + year + "-alldata.csv",
            InventedFiles.components(2020, year, (int) total(year)).getBytes(UTF_8))
        .write(
            "co-est2020-alldata.csv", InventedFiles.components(2010, 2020, 58_000).getBytes(UTF_8))
        .path();
  }

  /** A county's total in the last year of a vintage. */
  static double total(int year) {
    return InventedFiles.total(1100 + 10 * (year - 2018) + 3 * (year - 2024));
  }

  Path fresh(String name) {
    return Folder.in(temp).path().resolve(name + ".xlsx");
  }

  /** The workbook of Ash County that today's import makes. */
  Path imported(int year) {
    Path out = fresh("ash");
    Cli.ok("import", vintage(year), "--area", "Ash", "-o", out);
    return out;
  }

  Path run(Path input) {
    return Cli.results(input, Folder.in(temp).path(), "result");
  }

  /** Updates it, and holds the result to what every update promises. */
  Update.Result update(Path workbook, Path... newer) {
    String stamp = Source.at(workbook).stamp().toString();
    Update.Result result = Update.of(workbook).from(List.of(newer)).write(fresh("updated"), false);
    assertThat(Source.at(workbook).stamp()).hasToString(stamp);
    Revision revision = result.revision().orElseThrow();
    Stream.concat(Stream.of(revision), revision.areas().values().stream())
        .forEach(
            each ->
                assertThat(each.steps().stream().mapToDouble(Revision.Step::persons).sum())
                    .isCloseTo(each.after() - each.before(), within(1e-6)));
    return result;
  }

  /** Each row is its cells, from column A on. */
  static void sheet(XSSFWorkbook book, String name, List<?>... rows) {
    Workbooks.emptySheet(book, name);
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows[row].size(); column++) {
        Object value = rows[row].get(column);
        Workbooks.type(
            book, new Address(name, row, column).toString(), "".equals(value) ? null : value);
      }
    }
  }

  /** The cell whose meaning has all these parts, such as "2030" and "population". */
  static String cell(Path workbook, String... parts) {
    InputWorkbook input = InputWorkbook.read(workbook, Models.BUILT_IN);
    Placement placement = StoredModel.of(input, input.tables(), new Problems()).placement();
    return placement
        .address(
            placement.cells().stream()
                .filter(
                    cell ->
                        !Topics.isLater(cell.column().quantity().topic())
                            && List.of(cell.meaning().toString().split(", ", -1))
                                .containsAll(List.of(parts)))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no cell for " + List.of(parts))))
        .toString();
  }

  /** The same settings as a workbook has, as the lines of their table. */
  static Stream<String> settings(Path workbook) {
    return InputWorkbook.read(workbook, Models.BUILT_IN)
        .tables()
        .get(TableKind.SETTINGS)
        .rows()
        .stream()
        .map(row -> row.key().text(Dimension.NAME) + ",\"" + row.datum().text() + "\"");
  }

  void assertSameForecast(Path actual, Path expected) {
    Function<Path, Map<String, Double>> people =
        input ->
            Cli.tables(input, temp)
                .sums(
                    "population", "population", "scenario", "area", "group", "sex", "age", "year");
    Figures.assertSame(people.apply(actual), people.apply(expected));
  }
}
