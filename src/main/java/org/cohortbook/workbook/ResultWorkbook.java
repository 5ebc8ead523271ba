package org.cohortbook.workbook;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.model.Results;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.workbook.layout.StatusCell;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.reconcile.Edits;
import org.cohortbook.workbook.reconcile.Naming;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;
import org.cohortbook.workbook.status.Status;
import org.cohortbook.workbook.write.WorkbookFile;

/** A run, fitted to the workbook that will show it. */
public final class ResultWorkbook {
  /** The topics whose counts of people are only sums of other cells. */
  private static final Set<Topic> TOTALS =
      Set.of(Topics.SUMMARY, Topics.TOTALS, Topics.AGES, Topics.EVERY_YEAR);

  private final Placement placement;
  private final Set<Meaning> overrides;
  private final Map<Address, Content> values;
  private final Edits edits;
  private final Naming naming;

  /** {@code values} are new values for cells of the user's. */
  ResultWorkbook(Placement placement, Set<Meaning> overrides, Map<Address, Content> values) {
    this.placement = placement;
    this.overrides = overrides;
    this.values = values;
    edits = new Edits(placement, overrides, false);
    naming = Naming.of(placement);
    noteUnusedSheets();
    noteBrokenFormulas();
    noteTypedTotals();
    if (StatusCell.isNameTaken(placement.survey().book())) {
      results()
          .problems()
          .note(
              "The name Status is one of yours, so it does not lead to the cell that says whether"
                  + " the workbook is up to date");
    }
  }

  /** The results in a new workbook. */
  public static ResultWorkbook of(Results results, Catalog catalog) {
    return new ResultWorkbook(
        new Placement(results, Survey.empty(catalog), false), Set.of(), Map.of());
  }

  /**
   * Notes a sheet of rates of which nothing is used, because the rates typed on the groups' sheets
   * win over it.
   */
  private void noteUnusedSheets() {
    if (placement.survey().groupSheets().isEmpty()) {
      return;
    }
    for (TableKind kind : List.of(TableKind.SURVIVAL, TableKind.LIFE_TABLES, TableKind.FERTILITY)) {
      List<Row> rows =
          results().tables().get(kind).rows().stream()
              .filter(row -> kind.isCalled(row.origin().sheet()))
              .toList();
      if (!rows.isEmpty()
          && rows.stream().flatMap(row -> row.data().stream()).noneMatch(placement::isRead)) {
        results()
            .problems()
            .note(
                "Nothing on the sheet "
                    + rows.get(0).origin().sheet()
                    + " is used, since other rates win over it. Clear the typed rates on a group's"
                    + " sheet to use it");
      }
    }
  }

  /**
   * A total that is typed over changes none of its parts, so the workbook and the tables would
   * disagree.
   */
  private void noteTypedTotals() {
    for (Cell cell : overridden()) {
      Quantity quantity = cell.column().quantity();
      if (quantity.unit().isPersons()
          && (cell.column().rule().isTotal() || TOTALS.contains(quantity.topic()))) {
        results()
            .problems()
            .note(
                placement.survey().book().origin(placement.address(cell)),
                ("%s is typed over a total (%s), which changes none of its parts: they still come"
                     + " to %s, here and in the output tables. Clear the cell. To impose a total,"
                     + " give it in the table controls")
                    .formatted(
                        Unit.PERSONS.show(cell.value()),
                        cell.meaning(),
                        Unit.PERSONS.show(cell.byRule())));
      }
    }
  }

  private void noteBrokenFormulas() {
    Book book = placement.survey().book();
    List<Address> broken = placement.survey().broken();
    if (!broken.isEmpty()) {
      results()
          .problems()
          .note(
              book.origin(broken.get(0)),
              ("=%s read a deleted cell, so the rule was put back in %s. If an override was"
                      + " there, type it again")
                  .formatted(book.get(broken.get(0)).formula(), Spelling.some(broken)));
    }
  }

  public Results results() {
    return placement.results();
  }

  public Placement placement() {
    return placement;
  }

  public boolean isOverridden(Cell cell) {
    return edits.isOverridden(cell);
  }

  public List<Cell> overridden() {
    return overrides.isEmpty()
        ? List.of()
        : placement.cells().stream().filter(this::isOverridden).toList();
  }

  /** The workbook as a file. A result that replaces its input is sealed as a model. */
  public WorkbookFile file(Seal seal) {
    Book book = placement.survey().book();
    return new WorkbookFile(
        book,
        Status.add(
            placement, edits.with(new Reports(this).pages(), naming), values, this::isOverridden),
        values,
        naming,
        seal);
  }
}
