package org.cohortbook.workbook.reconcile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Topic;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Results;
import org.cohortbook.table.Schema;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.read.Book;

/**
 * A model's own layout for the sheet of each group, on which inputs stand among the results. A
 * model needs none: without one, its inputs are on table sheets and its results on a sheet for each
 * topic.
 */
public interface SheetLayout {
  /** The origin of inputs that only give a blank workbook its shape. They are not written. */
  Origin STAND_IN = Origin.of("placeholder");

  boolean isFor(Schema model);

  /** The topic of the quantities that it shows. */
  Topic topic();

  /** A page for each group of a run; none for a run of another model. */
  List<Page> pages(Results results);

  /** Where a sheet has each of the layout's places; empty if it is not in this layout. */
  Optional<Map<Place, Address>> find(Grid sheet);

  /** Describes the headings that identify such a sheet, for the message when they are missing. */
  String headings();

  /** Adds the inputs on the groups' sheets. {@code book} has the values of the user's formulas. */
  void read(Survey survey, Book book, TablesBuilder builder);

  /**
   * Whether {@link #read} may take a number that is typed over this computed cell for a reported
   * figure.
   */
  boolean takesReport(Cell cell);

  /** Adds stand-ins for every input of a blank workbook. */
  void standIn(TablesBuilder builder);

  /** The optional tables for which a blank workbook has an empty sheet. */
  List<TableKind> offered();
}
