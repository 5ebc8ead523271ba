package org.cohortbook.workbook;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.engine.Engine;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.formula.Recalculation;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;

/**
 * A model as its workbook stands: each cell has the value that Excel shows after a recalculation,
 * whether or not the cell follows its rule.
 *
 * @param book with the current values of the user's formulas
 * @param departing the values of the cells that hold something other than their rule
 * @param outdated the formulas that a run wrote for other tables or settings
 */
public record StoredModel(
    Survey survey,
    Book book,
    Tables tables,
    Placement placement,
    Map<Meaning, Double> departing,
    List<Address> outdated) {
  public static StoredModel of(InputWorkbook input, Tables tables, Problems problems) {
    Survey survey = input.survey();
    Placement plain = new Placement(Engine.run(tables, Map.of()), survey, false);
    List<Cell> cells = plain.cells().stream().filter(plain::departs).toList();
    List<Address> outdated =
        cells.stream()
            .map(plain::findBefore)
            .filter(cell -> survey.isOurs(cell) && survey.book().get(cell).formula() != null)
            .toList();
    Book book = input.recalculated().with(Recalculation.of(survey.book(), outdated, problems));
    Map<Meaning, Double> values = InputWorkbook.values(plain, cells, book, new Problems());
    cleared(plain).forEach(cell -> values.put(cell.meaning(), 0.0));
    Placement placement =
        values.isEmpty() ? plain : new Placement(Engine.run(tables, values), survey, false);
    Set<Address> differing = new LinkedHashSet<>(outdated);
    differing.removeIf(cell -> Book.UNREAD_FORMULA.equals(book.get(cell).formula()));
    // A formula that an earlier run or release worded differently may still give what its rule
    // does.
    for (Cell cell : differing.isEmpty() ? List.<Cell>of() : placement.cells()) {
      if (differing.contains(placement.findBefore(cell))
          && values.containsKey(cell.meaning())
          && Tolerance.EXACT.agrees(cell.value(), cell.byRule())) {
        differing.remove(placement.findBefore(cell));
        values.remove(cell.meaning());
      }
    }
    return new StoredModel(survey, book, tables, placement, values, List.copyOf(differing));
  }

  /** The results that were cleared among live formulas, which read an empty cell as 0. */
  private static List<Cell> cleared(Placement placement) {
    Survey survey = placement.survey();
    List<Cell> empty = new ArrayList<>();
    boolean live = false;
    for (Cell cell : placement.cells()) {
      Address address = placement.findBefore(cell);
      if (address != null && survey.wroteResult(address) && !placement.isInput(cell)) {
        Content content = survey.book().get(address);
        live |= content.formula() != null && survey.isOurs(address);
        if (content.isEmpty()) {
          empty.add(cell);
        }
      }
    }
    return live ? empty : List.of();
  }

  /** What to say of the outdated formulas. */
  public String outdatedNotice() {
    return ("%s formulas were written for other settings or tables than the workbook has"
            + " now (%s); run it again")
        .formatted(outdated.size(), Spelling.some(outdated));
  }

  /** The model cells that the workbook has a place for, by their addresses in it. */
  public Map<Address, Cell> cellsByAddress() {
    Map<Address, Cell> cells = new HashMap<>();
    for (Cell cell : placement.cells()) {
      Address address = placement.findBefore(cell);
      if (address != null) {
        cells.put(address, cell);
      }
    }
    return cells;
  }

  /** Whether most computed cells hold plain numbers, as after pasting values. */
  public boolean isValuesOnly() {
    List<Cell> filled =
        placement.cells().stream()
            .filter(
                cell -> !placement.isInput(cell) && !placement.contentBefore(cell, book).isEmpty())
            .toList();
    long typed =
        filled.stream()
            .filter(
                cell ->
                    placement.contentBefore(cell, book).formula() == null
                        && placement.content(cell).formula() != null)
            .count();
    return typed > 100 && 2 * typed > filled.size();
  }

  /** The cells that the user typed over. A copy with values only has none. */
  public List<Cell> overrides() {
    if (survey.about().isEmpty() || isValuesOnly()) {
      return List.of();
    }
    return placement.cells().stream()
        .filter(
            cell ->
                departing.containsKey(cell.meaning())
                    && !survey.isOurs(requireNonNull(placement.findBefore(cell))))
        .toList();
  }
}
