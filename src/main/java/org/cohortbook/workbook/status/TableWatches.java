package org.cohortbook.workbook.status;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.parallel.Cores;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.Extent;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.reconcile.Placement;

/**
 * Watches the sheets of the input tables: that none is added, renamed or deleted, that their rows
 * stay, and that no cell changes unless a formula follows it.
 */
final class TableWatches {
  private final Placement placement;
  private final Map<Address, Mark> inputs = new HashMap<>();

  /** {@code settings} has the marks of the settings, some of which may stand in a table. */
  TableWatches(Placement placement, Frozen frozen, Map<Address, Mark> settings) {
    this.placement = placement;
    inputs.putAll(settings);
    if (placement.results().calculation().isTraced()) {
      placement.results().tables().all().stream()
          .filter(table -> table.kind() != TableKind.SETTINGS)
          .forEach(table -> markInputs(table, frozen));
    }
  }

  private void markInputs(Table table, Frozen frozen) {
    Map<List<Object>, Mark> marks = new HashMap<>();
    for (Row row : table.rows()) {
      for (Field field : table.kind().fields()) {
        Datum datum = row.cell(field);
        Address address = datum == null ? null : placement.find(datum);
        String reason = datum == null ? null : frozen.reason(datum);
        if (datum != null && address != null && (reason != null || placement.isRead(datum))) {
          inputs.put(
              address,
              marks.computeIfAbsent(
                  List.of(field, datum.isBlank(), Objects.toString(reason, "")),
                  absent ->
                      reason != null
                          ? Mark.number(reason, field.name())
                          : Mark.input(field, datum.isBlank(), "in the table " + table.kind())));
        }
      }
    }
  }

  /** {@code written} gives a sheet as the run leaves it. */
  List<Watch> watches(List<String> sheets, Function<String, Grid> written) {
    List<TableKind> kinds = new ArrayList<>(placement.results().tables().schema().tables());
    kinds.add(TableKind.SETTINGS);
    return Cores.map(kinds, kind -> watches(kind, sheets, written)).stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<Watch> watches(TableKind kind, List<String> sheets, Function<String, Grid> written) {
    List<Watch> watches = new ArrayList<>();
    List<String> holding =
        sheets.stream().filter(sheet -> TableSources.holds(sheet, kind.toString())).toList();
    if (holding.isEmpty()
        && placement.sheets().stream().noneMatch(sheet -> kind.isCalled(sheet.sheet()))) {
      String absent =
          Stream.of("-", " ", "_")
              .map(joint -> kind.toString().replace("-", joint))
              .distinct()
              .map(TableWatches::exists)
              .collect(Collectors.joining(",", "NOT(OR(", "))"));
      watches.add(new Watch("the table " + kind + " was added", absent));
    }
    for (String sheet : holding) {
      Grid grid = written.apply(sheet);
      watches.add(keepsName(sheet));
      Extent.of(grid, kind).ifPresent(extent -> watch(grid, extent, watches));
    }
    return watches;
  }

  static Watch keepsName(String sheet) {
    return new Watch("the sheet " + sheet + " was renamed or deleted", exists(sheet));
  }

  private static String exists(String sheet) {
    return "ISREF(INDIRECT(\"" + Address.prefix(sheet).replace("\"", "\"\"") + "A1\"))";
  }

  private void watch(Grid grid, Extent extent, List<Watch> watches) {
    String sheet = grid.name();
    Mark labels =
        Mark.text(
            "the rows or headings of the sheet "
                + sheet
                + " were sorted, added, deleted or changed");
    String unread = "a cell that no formula reads has changed on the sheet " + sheet;
    Mark other = Mark.number(unread, "");
    SheetMarks marks = new SheetMarks(grid);
    for (int row = 0; row < grid.height(); row++) {
      for (int column : extent.keys()) {
        marks.keep(row, column, labels, other, true);
      }
    }
    // A sort changes the numbers too, but the labels give the better reason.
    watches.addAll(marks.watches());
    marks = new SheetMarks(grid);
    Mark unreadText = Mark.text(unread);
    for (Map.Entry<Integer, Integer> value : extent.values().entrySet()) {
      int column = value.getKey();
      Mark unreadNumber = Mark.number(unread, value.getValue().toString());
      for (int row = 0; row < grid.height(); row++) {
        Mark input = inputs.isEmpty() ? null : inputs.get(new Address(sheet, row, column));
        Content content = grid.get(row, column);
        if (input != null
            && (content.isNumber()
                || (!content.isStored() && input.kind() == Mark.Kind.OPTIONAL))) {
          marks.mark(row, column, input);
        } else {
          marks.keep(
              row,
              column,
              row <= extent.header() ? labels : unreadText,
              unreadNumber,
              row <= extent.header());
        }
      }
    }
    watches.addAll(counts(grid, extent, labels.reason()));
    watches.addAll(marks.watches());
  }

  /** Counts the headings, the rows and what is below them, so that nothing is added unseen. */
  private static List<Watch> counts(Grid grid, Extent extent, String reason) {
    String prefix = Address.prefix(grid.name());
    List<Watch> watches = new ArrayList<>();
    long headings =
        IntStream.range(0, grid.width(extent.header()))
            .filter(column -> grid.get(extent.header(), column).isStored())
            .count();
    watches.add(
        new Watch(
            reason,
            "COUNTA(%s%s:%s)=%s"
                .formatted(prefix, extent.header() + 1, extent.header() + 1, headings)));
    BitSet columns = new BitSet();
    Stream.concat(extent.keys().stream(), extent.values().keySet().stream()).forEach(columns::set);
    for (int first = columns.nextSetBit(0), end; first >= 0; first = columns.nextSetBit(end)) {
      end = columns.nextClearBit(first);
      String whole = prefix + Origin.letters(first) + ":" + Origin.letters(end - 1);
      FormulaText.Range table =
          FormulaText.Range.of(grid.name(), new Grid.Merge(0, grid.height() - 1, first, end - 1));
      watches.add(
          new Watch(
              reason,
              "AND(COUNTA(%s)=COUNTA(%s),ROWS(%s)=%s)"
                  .formatted(
                      whole, prefix + table.local(), prefix + table.local(), grid.height())));
    }
    return watches;
  }
}
