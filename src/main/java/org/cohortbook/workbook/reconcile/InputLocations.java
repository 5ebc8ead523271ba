package org.cohortbook.workbook.reconcile;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Term;
import org.cohortbook.grid.Grid;
import org.cohortbook.parallel.Cores;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;

/**
 * Decides which sheet holds each input value. A value is typed on a group's sheet if it can be. The
 * rest stay on, or go to, their table's sheet, and formulas point at them.
 */
final class InputLocations {
  private final Survey survey;
  private final Set<Cell> typed = new HashSet<>();
  private final Set<Datum> inTypedCells = new HashSet<>();
  private final Set<Datum> read = ConcurrentHashMap.newKeySet();
  private final Set<String> tableSheets;

  /** {@code isShown} says which cells a sheet shows. The others are spelt out in formulas. */
  InputLocations(Survey survey, List<Cell> cells, Predicate<Cell> isShown) {
    this.survey = survey;
    tableSheets = survey.others().stream().map(Grid::name).collect(Collectors.toSet());
    Map<Cell, Set<Datum>> candidates = new LinkedHashMap<>();
    Cores.forEachOfMany(
        cells.size(),
        i -> {
          if (!cells.get(i).canHoldInput()) {
            collect(cells.get(i).definition(), isShown, read);
          }
        });
    for (Cell cell : cells) {
      if (cell.canHoldInput()) {
        collect(
            cell.definition(),
            isShown,
            candidates.computeIfAbsent(cell, absent -> new HashSet<>()));
      }
    }
    // A cell cannot be typed if one of its values stands on a table's sheet or is read by a
    // formula. It then gets a formula that reads all its values, which may rule out further cells.
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Iterator<Set<Datum>> data = candidates.values().iterator(); data.hasNext(); ) {
        Set<Datum> inCell = data.next();
        if (inCell.stream()
            .anyMatch(
                datum ->
                    read.contains(datum) || isOnTableSheet(datum) || isOnReplacedSheet(datum))) {
          changed |= read.addAll(inCell);
          data.remove();
        }
      }
    }
    typed.addAll(candidates.keySet());
    candidates.values().forEach(inTypedCells::addAll);
  }

  private static void collect(Term term, Predicate<Cell> isShown, Set<Datum> data) {
    if (term instanceof Datum datum) {
      data.add(datum);
    } else if (term instanceof Cell cell && !isShown.test(cell)) {
      collect(cell.definition(), isShown, data);
    } else if (!(term instanceof Term.Fitted)) {
      for (Term operand : term.operands()) {
        collect(operand, isShown, data);
      }
    }
  }

  /** Whether the cell holds an input rather than a formula. */
  boolean isTyped(Cell cell) {
    return cell.column().rule().role() != Rule.Role.COMPUTED && typed.contains(cell);
  }

  boolean isOnTableSheet(Datum datum) {
    return survey.book().holds(datum.origin()) && tableSheets.contains(datum.origin().sheet());
  }

  /** A table that is written anew keeps its own rows. */
  private boolean isOnReplacedSheet(Datum datum) {
    return survey.book().holds(datum.origin()) && survey.isRewritten(datum.origin().sheet());
  }

  /** Whether a formula reads the datum. */
  boolean isRead(Datum datum) {
    return read.contains(datum);
  }

  /**
   * The rows of a table that need a new sheet, without the values that already stand on another.
   */
  List<Row> unplaced(Table table) {
    List<Row> rows = new ArrayList<>();
    for (Row whole : table.rows()) {
      boolean stays =
          whole.data().isEmpty() && survey.book().find(whole.origin().sheet()).isPresent();
      Optional<Row> row = stays ? Optional.empty() : Optional.of(whole);
      for (Field field : table.kind().fields()) {
        Datum datum = whole.find(field);
        if (datum != null && (inTypedCells.contains(datum) || isOnTableSheet(datum))) {
          row = row.flatMap(rest -> rest.with(field, null));
        }
      }
      row.ifPresent(rows::add);
    }
    return rows;
  }
}
