package org.cohortbook.workbook.carry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Time;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.layout.Item;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Placement;

/**
 * Where each cell of the old workbook is in the new one: the cell that means the same, wherever
 * that stands.
 */
final class CellMoves {
  private final Book book;

  /**
   * The destination of each cell that moves; empty for one that is removed. Cells that are not
   * listed stay.
   */
  private final Map<Address, Optional<Address>> moves = new HashMap<>();

  /** By sheet, in lower case: the cells that a run laid out or a table held, before and after. */
  private final Map<String, List<Address>> before = new HashMap<>();

  private final Map<String, Set<Address>> after = new HashMap<>();
  private final Map<Address, Cell> figures = new HashMap<>();

  /**
   * For a removed cell, the cell in a table of another shape that has the same figure. Only a
   * reference to a single cell can follow it there.
   */
  private final Map<Address, Address> substitutes = new HashMap<>();

  CellMoves(Opened old, Placement placement) {
    book = old.book();
    old.placement()
        .cells()
        .forEach(cell -> old.cellOf(cell).ifPresent(address -> figures.put(address, cell)));
    for (Alignment sheet : placement.sheets()) {
      sheet.vacated().forEach(cell -> move(cell, Optional.empty()));
      for (Item item : sheet.page().items()) {
        after
            .computeIfAbsent(fold(sheet.sheet()), absent -> new HashSet<>())
            .add(sheet.target(item));
        Address from = sheet.before(item);
        if (from != null) {
          move(from, Optional.of(sheet.target(item)));
        } else if (item.place() == null && !sheet.isNew()) {
          moves.putIfAbsent(sheet.target(item), Optional.of(sheet.target(item)));
        }
      }
    }
    findSubstitutes(old, placement);
  }

  private static String fold(String sheet) {
    return sheet.toLowerCase(Locale.ROOT);
  }

  private List<Address> before(String sheet) {
    return before.getOrDefault(fold(sheet), List.of());
  }

  private Set<Address> after(String sheet) {
    return after.getOrDefault(fold(sheet), Set.of());
  }

  void move(Address from, Optional<Address> to) {
    if (moves.put(from, to) == null) {
      before.computeIfAbsent(fold(from.sheet()), absent -> new ArrayList<>()).add(from);
    }
  }

  /**
   * A figure that is gone from its own table may stand in another. For example, the total of 2034
   * is on the sheet Every year, whatever the model's years.
   */
  private void findSubstitutes(Opened old, Placement placement) {
    Map<Meaning, Address> present = new HashMap<>();
    placement.cells().forEach(cell -> present.put(cell.meaning(), placement.address(cell)));
    Map<Cell, Address> byOriginal = new HashMap<>();
    Map<List<Object>, Address> totals = new HashMap<>();
    for (Cell cell : old.placement().cells()) {
      Address now = present.get(cell.meaning());
      if (now != null && time(cell).isPresent()) {
        byOriginal.putIfAbsent(original(cell), now);
        if (cell.column().quantity().topic().equals(Topics.EVERY_YEAR)
            && cell.column().quantity().heading().equals("Total population")) {
          totals.put(totalKey(cell), now);
        }
      }
    }
    figures.forEach(
        (address, cell) -> {
          if (isGone(address)) {
            Optional.ofNullable(present.get(cell.meaning()))
                .or(() -> Optional.ofNullable(byOriginal.get(original(cell))))
                .or(() -> Optional.ofNullable(totals.get(totalKey(cell))))
                .ifPresent(now -> substitutes.put(address, now));
          }
        });
  }

  /** The cell that this one merely repeats, in the same year. */
  private static Cell original(Cell cell) {
    return cell.definition() instanceof Cell read && time(read).equals(time(cell))
        ? original(read)
        : cell;
  }

  /** A key that is equal for two cells that hold the same total population in the same year. */
  private static List<Object> totalKey(Cell cell) {
    Subject subject = cell.column().subject();
    return List.of(
        time(cell),
        FormulaText.canonical(cell.value()),
        subject.sex() == null
            && cell.column().quantity().name().matches("(?i)(.*total )?population"));
  }

  /** A cell's year or period. On the sheet Every year, it is the row's label. */
  static Optional<Time> time(Cell cell) {
    return cell.column().quantity().topic().equals(Topics.EVERY_YEAR)
        ? Optional.of(Time.of(Integer.parseInt(cell.label())))
        : Optional.ofNullable(cell.column().subject().time());
  }

  private boolean isGone(Address cell) {
    return moves.getOrDefault(cell, Optional.of(cell)).isEmpty();
  }

  /**
   * The cell with its sheet's name as the workbook spells it. A reference across several sheets is
   * taken for one to the last of them.
   */
  private Address spelt(Address cell) {
    return book.find(cell.sheet().substring(cell.sheet().lastIndexOf(':') + 1))
        .map(sheet -> new Address(sheet.name(), cell.row(), cell.column()))
        .orElse(cell);
  }

  boolean isTaken(Address cell) {
    return after(cell.sheet()).contains(cell);
  }

  /** The first column that the new layout of a sheet leaves free. */
  int width(String sheet) {
    return after(sheet).stream().mapToInt(Address::column).max().orElse(-1) + 1;
  }

  /** Maps a sheet's old rows to its new ones. Rows that are gone are left out. */
  Map<Integer, Integer> rows(String sheet) {
    Map<Integer, Integer> rows = new HashMap<>();
    before(sheet)
        .forEach(
            cell ->
                placeOf(cell)
                    .filter(to -> to.sheet().equals(sheet))
                    .ifPresent(to -> rows.merge(cell.row(), to.row(), Math::min)));
    return rows;
  }

  /** Whether any cell of the sheet moves or goes. */
  boolean changes(String sheet) {
    return before(sheet).stream().anyMatch(cell -> !stays(cell));
  }

  /**
   * The cell's new address, without regard to substitutes. An empty one that the new layout fills
   * is gone.
   */
  Optional<Address> placeOf(Address cell) {
    return moves.getOrDefault(cell, Optional.of(cell).filter(same -> !isTaken(same)));
  }

  boolean stays(Address cell) {
    return placeOf(cell).equals(Optional.of(cell));
  }

  /** The model's figure that stood in a cell. */
  Optional<Cell> figure(Address cell) {
    return Optional.ofNullable(figures.get(spelt(cell)));
  }

  /** What a cell showed. */
  Content value(Address cell) {
    return figure(cell)
        .map(figure -> Content.of(figure.value()))
        .orElseGet(() -> book.get(spelt(cell)));
  }

  /** The model's figures within a range. */
  Stream<Cell> figures(FormulaText.Range range) {
    return cells(spelt(range)).stream().map(figures::get).filter(Objects::nonNull);
  }

  private FormulaText.Range spelt(FormulaText.Range range) {
    return new FormulaText.Range(spelt(range.first()), spelt(range.last()));
  }

  private List<Address> cells(FormulaText.Range range) {
    return range.first().equals(range.last())
        ? List.of(range.first())
        : before(range.first().sheet()).stream().filter(range::contains).toList();
  }

  /**
   * The new range that means the same; empty unless all its cells move together.
   *
   * @param isSearched whether the range is searched or charted rather than summed. Such a range
   *     that has all the years of a table is stretched over all the new years
   */
  Optional<FormulaText.Range> follow(FormulaText.Range typed, boolean isSearched) {
    FormulaText.Range range = spelt(typed);
    if (range.first().equals(range.last())) {
      return placeOf(range.first())
          .or(() -> Optional.ofNullable(substitutes.get(range.first())))
          .map(cell -> new FormulaText.Range(cell, cell));
    }
    if (!changes(range.first().sheet())) {
      return Optional.of(range);
    }
    List<Address> cells = cells(range);
    return together(range, cells)
        .or(
            () ->
                isSearched
                    ? stretched(range, cells, false).or(() -> stretched(range, cells, true))
                    : Optional.empty());
  }

  /** The range moved as a block, if that gives it just the cells that it had. */
  private Optional<FormulaText.Range> together(FormulaText.Range range, List<Address> cells) {
    Set<Optional<Address>> steps =
        cells.stream()
            .map(
                cell ->
                    placeOf(cell)
                        .map(
                            to ->
                                new Address(
                                    to.sheet(),
                                    to.row() - cell.row(),
                                    to.column() - cell.column())))
            .collect(Collectors.toSet());
    Optional<Address> step =
        steps.isEmpty()
            ? Optional.of(new Address(range.first().sheet(), 0, 0))
            : steps.size() == 1 ? steps.iterator().next() : Optional.empty();
    return step.map(
            by -> new FormulaText.Range(shifted(range.first(), by), shifted(range.last(), by)))
        .filter(CellMoves::isOnSheet)
        .filter(
            moved ->
                after(moved.first().sheet()).stream().filter(moved::contains).count()
                    <= cells.size());
  }

  private static Address shifted(Address cell, Address by) {
    return new Address(by.sheet(), cell.row() + by.row(), cell.column() + by.column());
  }

  private static boolean isOnSheet(FormulaText.Range range) {
    return range.first().row() >= 0
        && range.first().column() >= 0
        && range.last().row() < Limits.SHEET_ROWS
        && range.last().column() < Limits.SHEET_COLUMNS;
  }

  /**
   * Stretches a range over the new years of its table. The years run {@code down} the sheet, or
   * else across it.
   */
  private Optional<FormulaText.Range> stretched(
      FormulaText.Range range, List<Address> cells, boolean down) {
    String sheet = range.first().sheet();
    ToIntFunction<Address> along = down ? Address::row : Address::column;
    ToIntFunction<Address> line = down ? Address::column : Address::row;
    Set<Integer> lines = cells.stream().map(line::applyAsInt).collect(Collectors.toSet());
    List<Address> ofLines =
        before(sheet).stream().filter(cell -> lines.contains(line.applyAsInt(cell))).toList();
    Set<Integer> steps =
        ofLines.stream()
            .flatMap(
                cell ->
                    placeOf(cell).map(to -> line.applyAsInt(to) - line.applyAsInt(cell)).stream())
            .collect(Collectors.toSet());
    Set<Integer> years =
        figures.keySet().stream()
            .filter(
                cell ->
                    cell.sheet().equals(sheet)
                        && (down || lines.contains(cell.row()) || lines.contains(cell.row() - 1)))
            .map(along::applyAsInt)
            .collect(Collectors.toSet());
    if (steps.size() != 1
        || years.isEmpty()
        || Collections.min(years) < along.applyAsInt(range.first())
        || Collections.max(years) > along.applyAsInt(range.last())) {
      return Optional.empty();
    }
    int step = steps.iterator().next();
    int end =
        after(sheet).stream()
            .filter(cell -> lines.contains(line.applyAsInt(cell) - step))
            .mapToInt(along)
            .max()
            .orElse(0);
    int last =
        along.applyAsInt(range.last()) > Collections.max(years)
            ? Math.max(end, along.applyAsInt(range.last()))
            : end;
    Address by = new Address(sheet, down ? 0 : step, down ? step : 0);
    Address corner = shifted(range.last(), by);
    return Optional.of(
            new FormulaText.Range(
                shifted(range.first(), by),
                new Address(sheet, down ? last : corner.row(), down ? corner.column() : last)))
        .filter(CellMoves::isOnSheet);
  }
}
