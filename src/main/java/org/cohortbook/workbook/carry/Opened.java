package org.cohortbook.workbook.carry;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Term;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.RunParts;
import org.cohortbook.grid.Address;
import org.cohortbook.model.Results;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Row;
import org.cohortbook.table.Shown;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.ResultWorkbook;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.reconcile.Edits;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;

/**
 * A workbook that is to be updated, with all its areas and scenarios together.
 *
 * @param placement of the run that it gives as it stands
 * @param overrides the computed cells that are typed over
 */
public record Opened(Placement placement, List<Cell> overrides) {
  /** Refuses a workbook that does not run. */
  public static Opened read(Path file, Catalog catalog) {
    InputWorkbook read = InputWorkbook.read(file, catalog);
    Tables provisional = read.provisionalTables();
    InputWorkbook input =
        RunParts.of(provisional).size() > 1 ? read.showing(Shown.USUAL.asWhole()) : read;
    try {
      ResultWorkbook result =
          input.run(input == read ? provisional : input.provisionalTables(), false);
      return new Opened(result.placement(), result.overridden());
    } catch (InvalidInput refused) {
      // A run refuses to move a cell that the user's formulas read, but an update repoints those
      // formulas. So go on with the values that Excel shows for them.
      StoredModel stored = StoredModel.of(input, input.tables(), new Problems());
      Map<Meaning, Double> typed = stored.evaluated().overrides();
      Placement placement =
          new Placement(Engine.run(stored.tables(), typed), input.survey(), false);
      Edits.unguarded(placement);
      return new Opened(
          placement,
          placement.cells().stream().filter(cell -> typed.containsKey(cell.meaning())).toList());
    }
  }

  public Survey survey() {
    return placement.survey();
  }

  public Book book() {
    return survey().book();
  }

  public Results results() {
    return placement.results();
  }

  public Tables tables() {
    return results().tables();
  }

  /** The cell that a figure was read from. */
  public Optional<Address> cellOf(Term figure) {
    return Optional.ofNullable(placement.findBefore(figure));
  }

  public boolean isFormula(Datum datum) {
    return cellOf(datum).filter(cell -> book().get(cell).formula() != null).isPresent();
  }

  /** One value of a table, with its row. */
  record Input(Datum datum, Row row) {
    String describe() {
      return row.describe(datum);
    }
  }

  Stream<Input> inputs() {
    return inputs(tables());
  }

  static Stream<Input> inputs(Tables tables) {
    return tables.all().stream()
        .flatMap(table -> table.rows().stream())
        .flatMap(row -> row.data().stream().map(datum -> new Input(datum, row)));
  }
}
