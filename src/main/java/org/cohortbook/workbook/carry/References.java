package org.cohortbook.workbook.carry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Spelling;
import org.cohortbook.workbook.read.Book;

/**
 * Points the user's formulas at the cells that mean what theirs did.
 *
 * <p>A reference whose figure is gone becomes #REF!. The model cannot run on that, so where it
 * depends on the formula, the old value takes the reference's place. Both are listed.
 */
final class References {
  private static final Pattern SEARCHES = Pattern.compile(".*(LOOKUP|MATCH|IFS?)\\(");
  private static final Set<String> COMPUTED = Set.of("INDIRECT(", "OFFSET(");
  private static final String GONE = "#REF!";

  /** More old values than this would make a formula too long. */
  private static final int MOST_VALUES = 300;

  private final CellMoves moves;
  private final Book book;
  private final CarryList list;
  private final BiPredicate<Integer, Integer> isCircular;

  /** {@code isCircular} is {@link Relayout.Lineage#nowDependsOn}. */
  References(Book book, CellMoves moves, CarryList list, BiPredicate<Integer, Integer> isCircular) {
    this.book = book;
    this.moves = moves;
    this.list = list;
    this.isCircular = isCircular;
  }

  /**
   * Something that has a formula.
   *
   * @param sheet the sheet that it stood on
   * @param destination the sheet that it goes to
   * @param feeds the first year of the model that it affects; empty if the model does not depend on
   *     it
   */
  record Reader(
      String place,
      String what,
      String sheet,
      String destination,
      Optional<Integer> feeds,
      boolean isChart) {
    /** A rule or a table of a sheet. It stays there, and the model does not depend on it. */
    static Reader ofSheet(String sheet, String what) {
      return new Reader(sheet, what, sheet, sheet, Optional.empty(), false);
    }
  }

  /** {@code stored} is the formula's own old value. */
  String follow(String formula, Reader reader, Content stored) {
    Set<String> words = FormulaText.words(formula);
    if (!Collections.disjoint(words, COMPUTED)
        && book.sheets().stream()
            .map(Grid::name)
            .anyMatch(
                sheet ->
                    moves.changes(sheet)
                        && (sheet.equals(reader.sheet()) || mentions(formula, sheet)))) {
      report(reader, formula, "INDIRECT and OFFSET cannot be followed to the new cells");
      return reader.feeds().isPresent() ? literal(stored) : GONE;
    }
    boolean isSearched =
        reader.isChart()
            || words.stream()
                .anyMatch(
                    word ->
                        SEARCHES.matcher(word).matches() && !word.matches("(_XLFN\\.)?IFS?\\("));
    List<String> gone = new ArrayList<>();
    String followed =
        FormulaText.replacing(
            formula,
            reader.sheet(),
            (range, text) -> {
              Optional<FormulaText.Range> to =
                  moves.follow(range, isSearched).filter(any -> !closesLoop(range, reader));
              if (to.isEmpty()) {
                gone.add(
                    range.first().equals(range.last())
                        ? moves
                            .figure(range.first())
                            .map(cell -> text + " (" + cell.meaning() + ")")
                            .orElse(text)
                        : text);
                return reader.feeds().isPresent()
                    ? values(range)
                    : reader.isChart() ? Address.prefix(range.first().sheet()) + GONE : GONE;
              }
              String sheet = to.get().first().sheet();
              boolean keepsPrefix =
                  Spelling.fold(range.first().sheet())
                          .replaceFirst(".*:", "")
                          .equals(Spelling.fold(sheet))
                      && (text.contains("!") || reader.destination().equals(reader.sheet()));
              return (keepsPrefix
                      ? text.substring(0, text.lastIndexOf('!') + 1)
                      : Address.prefix(sheet))
                  + FormulaText.pointed(text, to.get());
            });
    if (!gone.isEmpty()) {
      report(
          reader,
          formula,
          "it read " + Spelling.some(gone) + ", which is gone or no longer stands together");
    }
    return followed;
  }

  private static boolean mentions(String formula, String sheet) {
    return Pattern.compile("(?iu)(?<![\\p{L}\\w])" + Pattern.quote(sheet) + "['\"]?[!\"]")
        .matcher(formula)
        .find();
  }

  /**
   * Whether the new years would make the reference circular. For example, a figure of 2029 can feed
   * the migrants of 2029-2034, but not those of 2025-2030.
   */
  private boolean closesLoop(FormulaText.Range range, Reader reader) {
    return reader.feeds().isPresent()
        && moves
            .figures(range)
            .anyMatch(
                cell ->
                    !cell.canHoldInput()
                        && CellMoves.time(cell)
                            .filter(time -> isCircular.test(time.to(), reader.feeds().get()))
                            .isPresent());
  }

  private void report(Reader reader, String formula, String why) {
    list.add(
        CarryList.Fate.NOT_CARRIED,
        reader.place(),
        reader.what(),
        "=" + formula,
        why
            + (reader.feeds().isPresent()
                ? ". The model depends on this formula, so it has the old value there, which"
                    + " follows nothing"
                : ". It has #REF! there; point it at the cells that you now want"));
  }

  private String values(FormulaText.Range range) {
    Address first = range.first();
    if (first.equals(range.last())) {
      return "(" + literal(moves.value(first)) + ")";
    }
    Grid sheet = book.find(first.sheet()).orElse(Grid.ofSheet("", ""));
    int lastRow = Math.max(first.row(), Math.min(range.last().row(), sheet.height() - 1));
    int lastColumn =
        Math.max(
            first.column(),
            Math.min(
                range.last().column(),
                IntStream.rangeClosed(first.row(), lastRow).map(sheet::width).max().orElse(0) - 1));
    if ((lastRow - first.row() + 1L) * (lastColumn - first.column() + 1L) > MOST_VALUES) {
      return GONE;
    }
    return IntStream.rangeClosed(first.row(), lastRow)
        .mapToObj(
            row ->
                IntStream.rangeClosed(first.column(), lastColumn)
                    .mapToObj(
                        column -> literal(moves.value(new Address(first.sheet(), row, column))))
                    .collect(Collectors.joining(",")))
        .collect(Collectors.joining(";", "{", "}"));
  }

  private static String literal(Content value) {
    return value.isNumber()
        ? Unit.plain(value.number())
        : value.isBlank() ? "0" : '"' + value.shown().replace("\"", "\"\"") + '"';
  }
}
