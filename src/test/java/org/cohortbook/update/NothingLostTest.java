package org.cohortbook.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortbook.update.Updates.sheet;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.poi.xssf.usermodel.XSSFChart;
import org.apache.poi.xssf.usermodel.XSSFDrawing;
import org.cohortbook.Update;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever the user has typed is in the updated workbook, or on its list. */
@Slow
class NothingLostTest {
  @TempDir Path temp;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("updates", 4));
  }

  /**
   * Types into cells of any kind on any sheet but the settings, and into empty ones around them.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void everyTypedCellIsCarriedOrListed(long seed) {
    Updates updates = new Updates(temp);
    Random random = new Random(seed);
    Path clean = seed % 4 == 3 ? Updates.RELEASE_2 : updates.imported(2024);
    Book before = BookReader.read(clean);
    List<Grid> sheets =
        before.sheets().stream()
            .filter(sheet -> !sheet.name().matches("Cohortbook.*|About|Trace|agency-record|Mine"))
            .toList();
    Map<Address, Object> typed = new LinkedHashMap<>();
    while (typed.size() < 40) {
      Grid sheet =
          random.nextInt(3) == 0
              ? before.find("White").orElseThrow()
              : sheets.get(random.nextInt(sheets.size()));
      int row = random.nextInt(sheet.height());
      int width = IntStream.range(0, sheet.height()).map(sheet::width).max().orElseThrow();
      Address figure = new Address(sheet.name(), row, random.nextInt(width));
      Content content = before.get(figure);
      String mark = "note " + typed.size() + ".";
      boolean isKey =
          !content.isNumber()
              || (content.number() == Math.rint(content.number())
                  && content.number() >= 1990
                  && content.number() <= 2100);
      // Release 2 kept no record of the agency's figures, and the list says so instead.
      boolean isUnrecorded = clean.equals(Updates.RELEASE_2) && content.formula() == null;
      if (random.nextBoolean()) {
        typed.putIfAbsent(
            new Address(sheet.name(), row, width + 1 + random.nextInt(3)),
            random.nextBoolean() ? mark : "=\"" + mark + "\"");
      } else if (!isKey
          && !isUnrecorded
          && !Book.isReport(sheet)
          && content.number() != 0
          && content.number() != 1) {
        typed.putIfAbsent(figure, content.number() * (1 - (1 + typed.size()) * 1.234567e-7));
      }
    }
    Path edited =
        Workbooks.edit(
            clean,
            temp,
            book -> typed.forEach((cell, value) -> Workbooks.type(book, cell.toString(), value)));

    Update.Result result = updates.update(edited, updates.vintage(2025 + (int) (seed % 5)));
    assertThat(result.warnings().toString().contains("no record of the agency's figures"))
        .isEqualTo(clean.equals(Updates.RELEASE_2));
    Set<String> texts = new HashSet<>();
    NavigableSet<Double> numbers = new TreeSet<>();
    BookReader.read(result.workbook().orElseThrow())
        .forEach(
            (cell, content) -> {
              if (!cell.sheet().matches("Cohortbook.*|Trace|Checks")) {
                texts.add(content.formula() == null ? content.shown() : "=" + content.formula());
                if (content.isNumber() && content.formula() == null) {
                  numbers.add(content.number());
                }
              }
            });
    assertThat(typed)
        .allSatisfy(
            (cell, value) ->
                assertThat(
                        value instanceof Double number
                            ? !numbers
                                .subSet(
                                    number - Math.abs(number) * 1e-13,
                                    number + Math.abs(number) * 1e-13)
                                .isEmpty()
                            : texts.contains(value))
                    .as("%s in %s", value, cell)
                    .isTrue());
  }

  @Test
  void aFormulaFollowsItsFigureOrBreaksInSight() {
    Updates updates = new Updates(temp);
    Path clean = updates.imported(2024);
    String stays = Updates.cell(clean, "White male", "20-24", "2039", "population");
    String goes =
        Updates.cell(clean, "White male", "20-24", "2024-2029", "labor-induced migration");
    Path edited =
        Workbooks.edit(
            clean,
            temp,
            book -> sheet(book, "Mine", List.of("=" + stays + "*2"), List.of("=" + goes + "+1")));
    Update.Result result = updates.update(edited, updates.vintage(2029));
    Path updated = result.workbook().orElseThrow();
    assertThat(Workbooks.number(updated, "Mine!A1"))
        .isCloseTo(
            2
                * Cli.tables(updated, temp)
                    .population("group=White", "sex=male", "age=20-24", "year=2039"),
            within(1e-6));
    assertThat(Workbooks.content(updated, "Mine!A2").formula()).contains("#REF!");
    assertThat(result.notCarried())
        .singleElement()
        .satisfies(item -> assertThat(item.place() + item.value()).contains("Mine!A2", goes));
  }

  @Test
  void aChartOfTheUsersIsListedWhateverItsName() {
    Updates updates = new Updates(temp);
    Path old =
        Workbooks.edit(
            updates.imported(2024),
            temp,
            book -> {
              XSSFDrawing drawing = book.getSheet("Checks").createDrawingPatriarch();
              XSSFChart chart = drawing.createChart(drawing.createAnchor(0, 0, 0, 0, 6, 2, 12, 12));
              chart
                  .getCTChartSpace()
                  .set(
                      book.getSheet("Summary")
                          .getDrawingPatriarch()
                          .getCharts()
                          .get(0)
                          .getCTChartSpace());
              chart.getGraphicFrame().setName("Cohortbook trend");
            });
    assertThat(updates.update(old, updates.vintage(2025)).notCarried())
        .map(Update.Item::value)
        .contains("Cohortbook trend");
  }
}
