package org.cohortbook.workbook.status;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Results;
import org.cohortbook.table.TableKind;
import org.cohortbook.workbook.reconcile.Placement;
import org.jspecify.annotations.Nullable;

/**
 * Watches every input of a workbook that has values from the runs of other scenarios. The live
 * sheets follow an edit, but those values do not.
 */
final class SnapshotWatches {
  private final Placement placement;
  private final String reason;
  private final Function<String, Grid> written;
  private final Map<String, Grid> grids = new HashMap<>();
  private final Map<String, SheetMarks> sheets = new LinkedHashMap<>();
  private boolean hasFormulas;

  private SnapshotWatches(Placement placement, String reason, Function<String, Grid> written) {
    this.placement = placement;
    this.reason = reason;
    this.written = written;
  }

  /** {@code written} gives a sheet as the run leaves it. */
  static List<Watch> of(
      Placement placement,
      Commentary.Snapshot snapshot,
      Function<String, Grid> written,
      Predicate<Cell> isOverridden) {
    SnapshotWatches all = new SnapshotWatches(placement, snapshot.reason(), written);
    for (Cell cell : placement.cells()) {
      if (placement.isInput(cell) || isOverridden.test(cell)) {
        all.keep(placement.address(cell), cell.column().quantity().name());
      }
    }
    Results results = placement.results();
    results
        .tables()
        .all()
        .forEach(
            table ->
                table
                    .rows()
                    .forEach(
                        row ->
                            table
                                .kind()
                                .fields()
                                .forEach(field -> all.keep(row.cell(field), field.name()))));
    results.settings().all().forEach((name, value) -> all.keep(value, name));
    if (all.hasFormulas) {
      all.keepUsersNumbers();
    }
    List<Watch> watches = new ArrayList<>();
    all.sheets.values().forEach(marks -> watches.addAll(marks.watches()));
    // The marks above miss a new override. It shows as a gap between the live and stored results.
    String gap = placement.formula(snapshot.gap().term(0), "");
    if (gap.contains("!")) {
      watches.add(new Watch(snapshot.reason(), gap + "<0.01"));
    }
    return watches;
  }

  private Grid grid(String sheet) {
    return grids.computeIfAbsent(sheet, written);
  }

  private void keep(@Nullable Datum datum, String measure) {
    Address cell = datum != null && placement.isRead(datum) ? placement.find(datum) : null;
    if (cell != null) {
      keep(cell, measure);
    }
  }

  /**
   * A formula's value may change with the scenario, so it is not watched. If it is the user's, the
   * numbers on the user's sheets are watched instead.
   */
  private void keep(Address cell, String measure) {
    Content content = grid(cell.sheet()).get(cell.row(), cell.column());
    if (content.formula() != null || placement.survey().book().get(cell).formula() != null) {
      hasFormulas |= !placement.survey().isOurs(cell);
    } else if (content.isNumber() || !content.isStored()) {
      sheets
          .computeIfAbsent(cell.sheet(), sheet -> new SheetMarks(grid(sheet)))
          .mark(cell.row(), cell.column(), Mark.number(reason, measure));
    }
  }

  private void keepUsersNumbers() {
    for (Grid sheet : placement.survey().others()) {
      if (TableKind.find(sheet.name()).isEmpty()) {
        for (int row = 0; row < sheet.heightInMemory(); row++) {
          for (int column = 0; column < sheet.width(row); column++) {
            Content content = sheet.get(row, column);
            if (content.isNumber()) {
              keep(
                  new Address(sheet.name(), row, column),
                  Math.abs(content.number()) < 100 ? "share" : "count");
            }
          }
        }
      }
    }
  }
}
