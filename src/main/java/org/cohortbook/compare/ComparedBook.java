package org.cohortbook.compare;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.cohortbook.calc.Cell;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.layout.Instructions;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;
import org.jspecify.annotations.Nullable;

/**
 * One of the two workbooks of a comparison, with the values that a recalculation gives.
 *
 * @param model null unless it has a model that runs
 * @param cells the model's cells by their addresses
 */
record ComparedBook(
    Survey survey,
    Book book,
    @Nullable StoredModel model,
    AddressMap<Cell> cells,
    List<String> notes) {
  static ComparedBook open(Path file, Catalog catalog) {
    InputWorkbook input = InputWorkbook.read(file, catalog);
    Problems ofFile = new Problems();
    ofFile.addAll(input.evaluation());
    StoredModel model = null;
    try {
      model = input.hasModel() ? StoredModel.of(input, input.tables(), ofFile) : null;
    } catch (InvalidInput failure) {
      ofFile.note(
          "its model does not run, so cells are matched by address. " + failure.getMessage());
    }
    Book book = model != null ? model.book() : input.fullyRecalculated(ofFile);
    long stale = model == null ? 0 : countStale(model.placement(), book);
    if (stale > 0) {
      ofFile.note(stale + " stored values are stale; what a recalculation gives was compared");
    }
    if (model != null && !model.outdated().isEmpty()) {
      ofFile.note(model.outdatedNotice());
    }
    return new ComparedBook(
        input.survey(),
        book,
        model,
        model == null ? new AddressMap<>() : model.cellsByAddress(),
        ofFile.notes().stream().map(note -> file + ": " + note).toList());
  }

  private static long countStale(Placement placement, Book book) {
    return placement.cells().stream()
        .filter(
            cell -> {
              Content stored = placement.contentBefore(cell, book);
              return stored.isNumber() && !Tolerance.EXACT.agrees(stored.number(), cell.value());
            })
        .count();
  }

  /** A formula in a form that does not depend on where the model's cells stand. */
  String formula(Address cell) {
    return FormulaText.canonical(
        Objects.toString(book.get(cell).formula(), ""),
        cell.sheet(),
        read ->
            cells.has(read)
                ? requireNonNull(cells.get(read)).meaning().toString()
                : read.toString().toLowerCase(Locale.ROOT));
  }

  /**
   * The sheets to compare by address, under their names in lower case. Those that every run writes
   * afresh are left out.
   */
  Map<String, Grid> sheets(boolean usersOnly) {
    Map<String, Grid> sheets = new LinkedHashMap<>();
    for (Grid sheet : book.sheets()) {
      if (!survey.isRewritten(sheet.name()) && (!usersOnly || isUsers(sheet))) {
        sheets.put(sheet.name().toLowerCase(Locale.ROOT), sheet);
      }
    }
    return sheets;
  }

  private boolean isUsers(Grid sheet) {
    boolean isTable =
        model != null
            && (TableKind.SETTINGS.isCalled(sheet.name())
                || TableSources.kindOf(sheet.name(), model.tables().schema().tables()).isPresent());
    return !isTable
        && !Instructions.is(sheet)
        && survey.others().stream().anyMatch(other -> other.name().equals(sheet.name()));
  }
}
