package org.cohortbook.workbook.reconcile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.FormulaText.Range;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.read.Book;

/**
 * Tells whether a formula of ours still points where we pointed it in an input table.
 *
 * <p>The address alone cannot tell, since inserting a row changes it. Nor can the row's keys, since
 * sorting changes those. So a hidden sheet holds a second, live reference to each table cell that
 * we read, and the manifest knows each by its number in that list. Whatever Excel does to our
 * reference it does to the second one too, and only a user's edit makes the two differ.
 */
final class TableLinks {
  static final String NAME = "Cohortbook links";

  /** An .xls file allows a function 30 arguments. */
  private static final int IN_A_FORMULA = 25;

  private static final int FIRST_ROW = 3;
  private static final int AMBIGUOUS = -2;
  private static final Pattern ARGUMENT = Pattern.compile("[(,]((?:'[^']*+'|[^',)])*+)");

  private final Map<Range, Integer> numbers = new LinkedHashMap<>();

  /** The links of a workbook; empty if its sheet is missing, or has lost its formulas. */
  static Optional<TableLinks> read(Book book) {
    TableLinks links = new TableLinks();
    Grid grid = book.find(NAME).filter(Book::isReport).orElse(Grid.ofSheet("", ""));
    for (int row = FIRST_ROW; row < grid.height(); row++) {
      Matcher argument = ARGUMENT.matcher(Objects.toString(grid.get(row, 1).formula(), ""));
      for (int number = (row - FIRST_ROW) * IN_A_FORMULA; argument.find(); number++) {
        for (Range range : FormulaText.ranges(argument.group(1), NAME)) {
          // Deleting rows can shrink two ranges to the same cells.
          links.numbers.merge(range, number, (first, second) -> AMBIGUOUS);
        }
      }
    }
    return links.numbers.isEmpty() ? Optional.empty() : Optional.of(links);
  }

  /** Lists the ranges that a formula reads in tables, and returns their fingerprint. */
  String add(List<Range> reads) {
    reads.forEach(range -> numbers.putIfAbsent(range, numbers.size()));
    return Manifest.code(numbers(reads).toString());
  }

  /** Whether these are the ranges for which {@link #add} gave that fingerprint. */
  boolean match(List<Range> reads, String code) {
    List<Integer> found = numbers(reads);
    return found.contains(AMBIGUOUS) || Manifest.code(found.toString()).equals(code);
  }

  private List<Integer> numbers(List<Range> reads) {
    return reads.stream().map(range -> numbers.getOrDefault(range, -1)).toList();
  }

  boolean isEmpty() {
    return numbers.isEmpty();
  }

  /**
   * The hidden sheet of links. It is marked as a report, so that releases which do not know it pass
   * over it.
   */
  Page page() {
    Page page = new Page(NAME, Page.Kind.HIDDEN);
    page.add(0, 0, Style.KEY, NAME);
    page.add(1, 0, Style.KEY, Book.REWRITTEN);
    page.add(
        2,
        0,
        Style.KEY,
        "These references follow the cells of the input tables that our formulas read.");
    List<Range> ranges = List.copyOf(numbers.keySet());
    for (int from = 0; from < ranges.size(); from += IN_A_FORMULA) {
      String formula =
          ranges.subList(from, Math.min(ranges.size(), from + IN_A_FORMULA)).stream()
              .map(range -> Address.prefix(range.first().sheet()) + range.local())
              .collect(Collectors.joining(",", "0*COUNT(", ")"));
      page.add(
          FIRST_ROW + from / IN_A_FORMULA, 1, null, Style.KEY, Content.of(0).withFormula(formula));
    }
    return page;
  }
}
