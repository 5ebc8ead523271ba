package org.cohortbook.workbook.reconcile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.workbook.read.Book;

/**
 * Guards the user's work when cells move or go. It refuses a layout under which something of theirs
 * would read another quantity, and notes whatever else they would miss.
 */
final class LayoutChange {
  private final Placement placement;
  private final Survey survey;
  private final Book book;
  private final Problems problems;
  private final Set<Address> written;
  private final ChartEdits charts;

  /** {@code written} are the cells whose content the run replaces. */
  LayoutChange(Placement placement, Set<Address> written, ChartEdits charts) {
    this.placement = placement;
    this.written = written;
    this.charts = charts;
    survey = placement.survey();
    book = survey.book();
    problems = placement.results().problems();
  }

  void check() {
    UsersWork work = new UsersWork(survey);
    for (UsersWork.Reader reader : work.readers(charts::usersReferences)) {
      if (reader.cell() == null || !written.contains(reader.cell())) {
        refuseIfMisled(reader);
      }
    }
    // The notes below describe changes that were made, so a refused run must not give them.
    problems.throwIfAny();
    noteComputedReferences();
    Set<Address> kept =
        placement.cells().stream().map(placement::findBefore).collect(Collectors.toSet());
    for (Alignment sheet : placement.sheets()) {
      if (!sheet.isRetired()) {
        sheet.vacated().stream().filter(cell -> !kept.contains(cell)).forEach(this::noteIfTyped);
        noteComments(sheet);
      } else if (!sheet.isRemoved()) {
        problems.note(
            book.sheet(sheet.sheet()).origin(),
            "the model no longer needs this sheet. Its results were cleared, and it was kept"
                + " because it holds "
                + Spelling.some(work.on(sheet.sheet()))
                + "; delete it when you like");
      }
    }
  }

  private void refuseIfMisled(UsersWork.Reader reader) {
    reader.ranges().stream()
        .flatMap(range -> placement.findVacated(range).stream())
        .findFirst()
        .ifPresent(
            cell ->
                problems.error(
                    reader.place(),
                    ("%s reads %s, which the new years, groups or tables would move or"
                            + " remove; take the reference out, run, and put it back")
                        .formatted(reader.what(), cell)));
  }

  /**
   * The text of INDIRECT and OFFSET does not show which cells they read, so they get only a
   * warning.
   */
  private void noteComputedReferences() {
    List<String> changed =
        placement.sheets().stream()
            .filter(sheet -> !sheet.vacated().isEmpty())
            .map(sheet -> sheet.sheet().toUpperCase(Locale.ROOT))
            .toList();
    List<Address> doubtful = new ArrayList<>();
    for (Address cell : survey.userFormulas()) {
      String formula = (cell.sheet() + "!" + book.get(cell).formula()).toUpperCase(Locale.ROOT);
      if ((formula.contains("INDIRECT(") || formula.contains("OFFSET("))
          && changed.stream().anyMatch(formula::contains)) {
        doubtful.add(cell);
      }
    }
    if (!doubtful.isEmpty()) {
      problems.note(
          book.origin(),
          "the new years, groups or tables move cells that INDIRECT or OFFSET may lead to; check"
              + " that "
              + Spelling.some(doubtful)
              + " still read what you mean");
    }
  }

  private void noteIfTyped(Address cell) {
    Content typed = book.get(cell);
    boolean isInput = placement.holdsInput(cell);
    if (survey.wroteResult(cell) && !survey.isOurs(cell) && !typed.isEmpty() && !isInput) {
      problems.note(
          book.origin(cell),
          "the override "
              + (typed.formula() == null ? typed.shown() : "=" + typed.formula())
              + " was dropped, since the model no longer has this cell");
    }
  }

  private void noteComments(Alignment sheet) {
    List<Address> stranded =
        book.features(sheet.sheet()).comments().stream().filter(sheet.vacated()::contains).toList();
    if (!stranded.isEmpty()) {
      problems.note(
          book.origin(),
          "the comments on "
              + Spelling.some(stranded)
              + " stay in their cells, although the figures that stood there have moved or gone");
    }
  }
}
