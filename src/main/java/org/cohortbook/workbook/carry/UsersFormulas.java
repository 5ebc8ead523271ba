package org.cohortbook.workbook.carry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.SheetFeatures;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Edits;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.UsersWork;
import org.cohortbook.workbook.write.Patches;

/** Repoints everything of the user's that has a formula: cells, names, rules and charts. */
final class UsersFormulas {
  private final Opened old;
  private final Book book;
  private final References references;
  private final Feeders feeders;

  UsersFormulas(Opened old, References references, Feeders feeders) {
    this.old = old;
    book = old.book();
    this.references = references;
    this.feeders = feeders;
  }

  /**
   * What a cell holds, once it stands on that sheet. An array formula that moves becomes an
   * ordinary one.
   */
  Content at(Address cell, String sheet) {
    Content content = followed(cell, sheet);
    String formula = content.formula();
    return formula == null
            || !formula.startsWith("{")
            || !formula.endsWith("}")
            || book.features(cell.sheet()).arrayAt(cell).isEmpty()
        ? content
        : content.withFormula(
            formula.equals(Book.PART_OF_ARRAY) ? null : formula.substring(1, formula.length() - 1));
  }

  /** The new content of a cell that stays; empty if its formula does not change. */
  Optional<Content> changed(Address cell) {
    return Optional.of(followed(cell, cell.sheet()))
        .filter(content -> !Objects.equals(content.formula(), book.get(cell).formula()));
  }

  /**
   * A formula that has changed loses its stored value, so that it cannot pass for the new one's.
   */
  private Content followed(Address cell, String sheet) {
    Content content = book.get(cell);
    String formula = content.formula();
    if (formula == null || formula.equals(Book.UNREAD_FORMULA)) {
      return content.withFormula(null);
    }
    String followed =
        references.follow(
            formula,
            new References.Reader(
                cell.toString(),
                "your formula",
                cell.sheet(),
                sheet,
                feeders.firstYear(cell),
                false),
            content);
    return followed.equals(formula)
        ? content
        : Content.BLANK.as(Content.Kind.UNCOMPUTED).withFormula(followed);
  }

  /**
   * Repoints the user's names, rules and charts, and adds the {@code cells} and {@code comments} as
   * they are given.
   */
  Patches patches(
      Map<Address, Content> cells,
      Edits edits,
      Placement placement,
      Map<Address, Optional<Address>> comments) {
    List<Book.Name> names = new ArrayList<>();
    for (Book.Name name : new UsersWork(old.survey()).names()) {
      String followed =
          references.follow(
              name.formula(),
              new References.Reader(
                  "the name " + name.name(),
                  "your name",
                  name.sheet(),
                  name.sheet(),
                  feeders.firstYear(name),
                  false),
              Content.BLANK);
      if (!followed.equals(name.formula())) {
        names.add(new Book.Name(name.name(), name.sheet(), followed));
      }
    }
    Map<String, Map<String, String>> rules = new HashMap<>();
    Map<String, Map<String, String>> charts = new HashMap<>();
    Set<String> removed =
        placement.sheets().stream()
            .filter(Alignment::isRemoved)
            .map(Alignment::sheet)
            .collect(Collectors.toSet());
    for (Grid grid : book.sheets()) {
      String sheet = grid.name();
      SheetFeatures features = book.features(sheet);
      if (!placement.survey().isRewritten(sheet) && !removed.contains(sheet)) {
        features
            .tables()
            .forEach(
                table ->
                    refuseIfMoved(grid, "the Excel table " + table.name(), table.cells().local()));
        for (SheetFeatures.Dependent rule : features.dependents()) {
          if (rule.what().equals(SheetFeatures.PIVOT_TABLE)) {
            refuseIfMoved(grid, rule.what(), rule.formula());
          } else {
            follow(rule.formula(), References.Reader.ofSheet(sheet, rule.what()), sheet, rules);
          }
        }
        features
            .charts()
            .forEach(
                chart ->
                    edits
                        .usersReferences(chart)
                        .forEach(
                            formula ->
                                follow(
                                    formula,
                                    new References.Reader(
                                        chart.corner().toString(),
                                        "a series of the chart \"" + chart.name() + "\"",
                                        sheet,
                                        sheet,
                                        Optional.empty(),
                                        true),
                                    chart.part(),
                                    charts)));
      }
    }
    return new Patches(cells, names, rules, charts, comments, List.of());
  }

  private void follow(
      String formula,
      References.Reader reader,
      String owner,
      Map<String, Map<String, String>> changes) {
    String followed = references.follow(formula, reader, Content.BLANK);
    if (!followed.equals(formula)) {
      changes.computeIfAbsent(owner, absent -> new HashMap<>()).put(formula, followed);
    }
  }

  /**
   * Excel tables and pivot tables keep a copy of their cells' headings, so they cannot be
   * repointed.
   */
  private void refuseIfMoved(Grid sheet, String what, String formula) {
    if (!references
        .follow(formula, References.Reader.ofSheet(sheet.name(), what), Content.BLANK)
        .equals(formula)) {
      throw InvalidInput.at(
          sheet.origin(),
          what
              + " reads "
              + formula
              + ", which the new years would move; remove it, update, and make it again");
    }
  }
}
