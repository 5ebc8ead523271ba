package org.cohortbook.workbook;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.engine.Engine;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Shown;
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
 * @param isValuesOnly whether most computed cells hold plain numbers, as after pasting values
 */
public record StoredModel(
    Survey survey,
    Book book,
    Tables tables,
    Placement placement,
    Map<Meaning, Double> departing,
    List<Address> outdated,
    boolean isValuesOnly) {
  public static StoredModel of(InputWorkbook input, Tables tables, Problems problems) {
    Survey survey = input.survey();
    Placement plain = new Placement(Engine.run(tables, Map.of()), survey, false);
    List<Cell> cells = plain.cells().parallelStream().filter(plain::departs).toList();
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
    if (!differing.isEmpty()) {
      for (Cell cell : placement.cells()) {
        if (differing.contains(placement.findBefore(cell))
            && values.containsKey(cell.meaning())
            && Tolerance.EXACT.agrees(cell.value(), cell.byRule())) {
          differing.remove(placement.findBefore(cell));
          values.remove(cell.meaning());
        }
      }
    }
    return new StoredModel(
        survey,
        book,
        tables,
        placement,
        values,
        List.copyOf(differing),
        isValuesOnly(placement, book));
  }

  /** The results that were cleared among live formulas, which read an empty cell as 0. */
  private static List<Cell> cleared(Placement placement) {
    Survey survey = placement.survey();
    Predicate<Cell> isResult =
        cell -> {
          Address address = placement.findBefore(cell);
          return address != null && survey.wroteResult(address) && !placement.isInput(cell);
        };
    List<Cell> empty =
        placement.cells().parallelStream()
            .filter(
                cell ->
                    placement.contentBefore(cell, survey.book()).isEmpty() && isResult.test(cell))
            .toList();
    boolean live =
        !empty.isEmpty()
            && placement.cells().stream()
                .anyMatch(
                    cell ->
                        isResult.test(cell)
                            && placement.contentBefore(cell, survey.book()).formula() != null
                            && survey.isOurs(requireNonNull(placement.findBefore(cell))));
    return live ? empty : List.of();
  }

  /** The message that tells the user of the outdated formulas. */
  public String outdatedNotice() {
    return ("%s formulas were written for other settings or tables than the workbook has"
            + " now (%s); run it again")
        .formatted(outdated.size(), Spelling.some(outdated));
  }

  /** The model cells that the workbook has a place for, by their addresses in it. */
  public AddressMap<Cell> cellsByAddress() {
    AddressMap<Cell> cells = new AddressMap<>();
    for (Cell cell : placement.cells()) {
      Address address = placement.findBefore(cell);
      if (address != null) {
        cells.put(address, cell);
      }
    }
    return cells;
  }

  private static boolean isValuesOnly(Placement placement, Book book) {
    Predicate<Cell> isFilled =
        cell -> !placement.isInput(cell) && !placement.contentBefore(cell, book).isEmpty();
    long typed =
        placement.cells().parallelStream()
            .filter(
                cell ->
                    placement.contentBefore(cell, book).formula() == null
                        && isFilled.test(cell)
                        && placement.content(cell).formula() != null)
            .count();
    return typed > 100 && 2 * typed > placement.cells().stream().filter(isFilled).count();
  }

  /** Its tables, and the values of its overrides. */
  public Shown.Evaluated evaluated() {
    return new Shown.Evaluated(
        tables, overrides().stream().collect(Collectors.toMap(Cell::meaning, Cell::value)));
  }

  /** The cells that the user typed over. A copy with values only has none. */
  public List<Cell> overrides() {
    if (survey.about().isEmpty() || isValuesOnly || departing.isEmpty()) {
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
