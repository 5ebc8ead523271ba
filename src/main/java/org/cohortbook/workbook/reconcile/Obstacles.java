package org.cohortbook.workbook.reconcile;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Predicate;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.workbook.layout.Item;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.Tabular;
import org.cohortbook.workbook.read.Book;

/** Refuses to write a cell where something of the user's is in the way, and says what that is. */
final class Obstacles {
  private final Survey survey;
  private final Book book;
  private final Problems problems;

  Obstacles(Survey survey, Problems problems) {
    this.survey = survey;
    this.problems = problems;
    book = survey.book();
  }

  /**
   * Checks a cell that an item moves to, or that is new. It is {@code free} if it holds nothing of
   * the user's.
   */
  void check(Alignment sheet, Item item, boolean free) {
    Address target = sheet.target(item);
    Optional<Item> label =
        free ? Optional.empty() : findReworded(sheet, requireNonNull(item.place()));
    if (label.isPresent()) {
      problems.error(
          book.origin(sheet.target(label.get())),
          "expected the label \""
              + label.get().content().shown()
              + "\", by which a run finds its cells; put it back,"
              + " and write your own wording beside the table");
    } else if (!free) {
      problems.error(
          book.origin(target),
          "the new layout needs this cell; expected it to be empty. Move what it holds, and run"
              + " again");
    } else if (item.term() != null) {
      checkMerges(target);
    }
  }

  /** Finds the title, label or heading of this place that the user has reworded, if any. */
  private Optional<Item> findReworded(Alignment sheet, Place place) {
    return Tabular.labelsOf(place).stream()
        .filter(label -> survey.hasLost(sheet.sheet(), label))
        .flatMap(label -> sheet.page().items().stream().filter(item -> label.equals(item.place())))
        .findFirst();
  }

  private void checkMerges(Address target) {
    for (Grid.Merge merge : book.sheet(target.sheet()).merges()) {
      FormulaText.Range cells = FormulaText.Range.of(target.sheet(), merge);
      if (cells.contains(target)) {
        problems.error(
            book.origin(cells.first()),
            "the new layout needs the merged cells "
                + cells.local()
                + "; unmerge them, and run again");
      }
    }
  }

  /**
   * Refuses to write inside the block of a user's array formula, since Excel would not open the
   * file.
   */
  void checkArray(Address target, Predicate<Address> isOurs) {
    book.features(target.sheet())
        .arrayAt(target)
        .map(block -> block.cells().first())
        .filter(first -> !isOurs.test(first))
        .ifPresent(
            first ->
                problems.error(
                    book.origin(first),
                    "this array formula reaches into cells that the run must write; make it"
                        + " smaller, and run again"));
  }
}
