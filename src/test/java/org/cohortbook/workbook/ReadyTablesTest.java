package org.cohortbook.workbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadyTablesTest {
  @TempDir Path temp;

  /** Types values under the headings of a ready table, in its first rows. */
  @SafeVarargs
  private Path filled(Path workbook, String sheet, Map<String, Object>... rows) {
    List<String> headings = List.of(Workbooks.lines(workbook, sheet).get(1).split(" \\| ", -1));
    return Workbooks.edit(
        workbook,
        temp,
        book ->
            IntStream.range(0, rows.length)
                .forEach(
                    row ->
                        rows[row].forEach(
                            (heading, value) ->
                                Workbooks.type(
                                    book,
                                    new Address(sheet, 2 + row, headings.indexOf(heading))
                                        .toString(),
                                    value))));
  }

  @Slow
  @Test
  void fillingOneInIsEnough() {
    Path county = temp.resolve("county.xlsx");
    assertThat(Cli.ok("start", "Dare County, North Carolina", "--offline", "-o", county).err())
        .doesNotContain("warning");
    for (String table : List.of("controls", "housing", "labor-market", "special-populations")) {
      assertThat(Workbooks.lines(county, table))
          .hasSize(2)
          .first()
          .asString()
          .startsWith("Fill in a row");
      assertThat(Workbooks.skim(county).getSheet(table).getDataValidations()).hasSizeGreaterThan(1);
    }
    Folder usual = Cli.tables(county, temp);
    Path controlled = filled(county, "controls", Map.of("year", 2040, "population", 45_000));
    assertThat(Workbooks.content(Programs.recalculated(controlled, temp), "Summary!A3").text())
        .doesNotContain("Up to date");
    assertThat(Cli.tables(controlled, temp).yearly(2040)).isCloseTo(45_000, within(1e-4));
    assertThat(
            Cli.tables(
                    filled(county, "housing", Map.of("year", 2040, "housing_units", 39_000)), temp)
                .sum("households", "housing_units", "year=2040"))
        .isCloseTo(39_000, within(1e-4));
    assertThat(
            Cli.tables(
                    filled(
                        county,
                        "labor-market",
                        Map.of("year", 2025, "jobs", 20_000),
                        Map.of("year", 2040, "jobs", 25_000)),
                    temp)
                .sum("labor-force", "labor_force", "year=2040"))
        .isCloseTo(usual.sum("labor-force", "labor_force", "year=2025") + 5000, within(1e-4));
    assertThat(
            Cli.tables(
                    filled(
                        county,
                        "special-populations",
                        Map.of("sex", "male", "age", "20-49", "year", 2025, "population", 0),
                        Map.of("sex", "male", "age", "20-49", "year", 2030, "population", 800)),
                    temp)
                .yearly(2030))
        .isCloseTo(usual.yearly(2030) + 800, within(1e-4));
  }

  @Test
  void oneThatIsDeletedStaysAway() {
    Path result = Cli.results(Invented.county(temp).path(), temp, "result");
    Path without =
        Workbooks.edit(result, temp, book -> book.removeSheetAt(book.getSheetIndex("housing")));
    assertThat(BookReader.read(Cli.results(without, temp, "again")).find("housing")).isEmpty();
  }
}
