package org.cohortbook.workbook.status;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Rule;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.DropDown;
import org.cohortbook.parallel.Cores;
import org.cohortbook.table.Choice;
import org.cohortbook.table.Field;
import org.cohortbook.table.Setting;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.layout.Item;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.SheetEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.CellEdit;

/**
 * All that must stay true of a result for it to be up to date, with the most telling reasons first.
 */
final class Watches {
  /**
   * The watches of one sheet: that its inputs and frozen cells hold, and that its results are still
   * numbers.
   */
  private record OfCells(List<Watch> inputs, List<Watch> results) {}

  private final Placement placement;
  private final List<SheetEdit> edits;
  private final Map<Address, Content> values;
  private final Frozen frozen;
  private final Predicate<Cell> isOverridden;
  private final List<Watch> watches = new ArrayList<>();
  private final Map<Address, Mark> settings = new HashMap<>();

  private Watches(
      Placement placement,
      List<SheetEdit> edits,
      Map<Address, Content> values,
      Predicate<Cell> isOverridden) {
    this.placement = placement;
    this.edits = edits;
    this.values = values;
    this.isOverridden = isOverridden;
    frozen = new Frozen(placement, isOverridden);
  }

  /** {@code values} are the new values of the user's cells. */
  static List<Watch> of(
      Placement placement,
      List<SheetEdit> edits,
      Map<Address, Content> values,
      Predicate<Cell> isOverridden) {
    return new Watches(placement, edits, values, isOverridden).all();
  }

  private List<Watch> all() {
    placement.sheets().stream().filter(sheet -> AboutPage.is(sheet.page())).forEach(this::settings);
    placement.results().commentary().dropDowns().forEach(this::dropDown);
    List<String> tables =
        Stream.concat(
                placement.survey().others().stream().map(Grid::name),
                placement.sheets().stream()
                    .filter(sheet -> sheet.page().kind() == Page.Kind.INPUT)
                    .map(Alignment::sheet))
            .toList();
    watches.addAll(new TableWatches(placement, frozen, settings).watches(tables, this::written));
    List<OfCells> cells =
        Cores.map(
            placement.sheets().stream()
                .filter(sheet -> sheet.page().kind() != Page.Kind.INPUT)
                .toList(),
            this::cells);
    cells.forEach(sheet -> watches.addAll(sheet.inputs()));
    watches.addAll(frozen.conditions());
    cells.forEach(sheet -> watches.addAll(sheet.results()));
    placement
        .results()
        .commentary()
        .snapshot()
        .filter(any -> placement.results().calculation().isTraced())
        .ifPresent(
            snapshot ->
                watches.addAll(
                    SnapshotWatches.of(placement, snapshot, this::written, isOverridden)));
    return watches;
  }

  /** A drop-down that no formula follows must keep its choice. */
  private void dropDown(DropDown choice) {
    Address cell = placement.find(choice.cell());
    if (cell != null && !choice.isLive()) {
      String reason = "another " + Choice.word(choice.kind()) + " is picked";
      SheetMarks marks = new SheetMarks(written(cell.sheet()));
      marks.keep(cell.row(), cell.column(), Mark.text(reason), Mark.number(reason, ""), true);
      watches.addAll(marks.watches());
    }
  }

  /** The sheet as the run leaves it. */
  private Grid written(String sheet) {
    Optional<SheetEdit> edit =
        edits.stream().filter(each -> each.sheet().equals(sheet)).findFirst();
    Grid before =
        placement
            .survey()
            .book()
            .find(sheet)
            .filter(grid -> edit.isEmpty() || !edit.get().alignment().isNew())
            .orElse(Grid.ofSheet("", sheet));
    Grid grid = before.copy();
    values.forEach(
        (cell, value) -> {
          if (cell.sheet().equals(sheet)) {
            grid.set(cell.row(), cell.column(), value);
          }
        });
    // From the last cell back, so that each row gets its full width at once.
    List<CellEdit> cells = edit.map(SheetEdit::cells).orElse(List.of());
    for (int i = cells.size() - 1; i >= 0; i--) {
      CellEdit cell = cells.get(i);
      if (cell.content() != null) {
        grid.set(cell.row(), cell.column(), cell.content());
      }
    }
    return grid;
  }

  private void settings(Alignment about) {
    Grid grid = written(about.sheet());
    SheetMarks marks = new SheetMarks(grid);
    for (Setting setting : AboutPage.settings(placement.results())) {
      Address cell =
          about.page().items().stream()
              .filter(item -> AboutPage.place(setting).equals(item.place()))
              .map(about::target)
              .findFirst()
              .orElseThrow();
      Datum datum = placement.results().settings().shown(setting).orElse(null);
      if (datum != null
          && placement.isRead(datum)
          && frozen.reason(datum) == null
          && setting.range().isPresent()) {
        Mark live = Mark.input(setting.range().get(), datum.isBlank(), "among the settings");
        settings.put(requireNonNull(placement.find(datum)), live);
        marks.mark(cell.row(), cell.column(), live);
        if (setting.isWhole()) {
          watches.add(
              new Watch(
                  "the setting " + setting + " is no whole number",
                  "INT(" + cell + ")=" + cell + "+0"));
        }
      } else {
        String reason = "the setting " + setting + " has changed";
        marks.keep(cell.row(), cell.column(), Mark.text(reason), Mark.number(reason, ""), false);
      }
    }
    watches.addAll(marks.watches());
  }

  private OfCells cells(Alignment sheet) {
    Grid grid = Grid.ofSheet("", sheet.sheet());
    SheetMarks inputs = new SheetMarks(grid);
    SheetMarks results = new SheetMarks(grid);
    Mark result =
        new Mark(
            Mark.Kind.LIVE,
            "a computed cell on the sheet " + sheet.sheet() + " is empty or no number",
            "",
            null);
    for (Item item : sheet.page().items()) {
      if (item.term() instanceof Cell cell) {
        Address at = placement.address(cell);
        String reason = frozen.reason(cell);
        boolean optional = cell.column().rule().role() == Rule.Role.OPTIONAL_INPUT;
        if (reason != null) {
          grid.set(at.row(), at.column(), placement.content(cell));
          inputs.mark(at.row(), at.column(), Mark.number(reason, cell.column().quantity().name()));
        } else if (placement.isInput(cell)) {
          Field range = range(sheet.page(), item);
          inputs.mark(
              at.row(),
              at.column(),
              Mark.input(
                  new Field(
                      cell.column().quantity().name(),
                      range.type(),
                      range.min(),
                      range.max(),
                      false),
                  optional,
                  "on the sheet " + sheet.sheet()));
        } else {
          results.mark(at.row(), at.column(), result);
        }
      }
    }
    List<Watch> ofInputs = new ArrayList<>();
    if (sheet.page().kind() == Page.Kind.FIGURE) {
      ofInputs.add(TableWatches.keepsName(sheet.sheet()));
    }
    ofInputs.addAll(inputs.watches());
    return new OfCells(ofInputs, results.watches());
  }

  private static Field range(Page page, Item input) {
    return page.validations().stream()
        .filter(
            each ->
                each.cells().firstColumn() == input.column()
                    && each.cells().firstRow() <= input.row()
                    && input.row() <= each.cells().lastRow())
        .map(Page.Validation::range)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow();
  }
}
