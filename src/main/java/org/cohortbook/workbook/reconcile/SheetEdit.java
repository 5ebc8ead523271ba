package org.cohortbook.workbook.reconcile;

import java.util.Comparator;
import java.util.List;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.model.Chart;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.read.DrawnChart;
import org.jspecify.annotations.Nullable;

/**
 * What to write to one sheet.
 *
 * @param reshaped whether an existing sheet gains, loses or moves cells
 * @param cells in order of row and column
 * @param droppedCharts charts of ours that the sheet has and no longer needs
 * @param status the cell that shows the status, if the sheet has one
 */
public record SheetEdit(
    Alignment alignment,
    boolean reshaped,
    List<CellEdit> cells,
    List<ChartEdit> charts,
    List<DrawnChart> droppedCharts,
    @Nullable Address status) {
  /** An edit of cells alone. */
  SheetEdit(Alignment alignment, List<CellEdit> cells) {
    this(alignment, false, cells, List.of(), List.of(), null);
  }

  /** Whether an edited cell gets our style. */
  public enum Styling {
    ALWAYS,
    /** Only if it has no format of its own, or is still marked as an override. */
    IF_PLAIN,
    /** Its own format, marked as an override. */
    OVERRIDE,
    /** Never: the cell gets the new content, and keeps its format. */
    NEVER,
    /** Never: the cell is the user's, and keeps its format and any formula. */
    KEEP
  }

  /** A null content leaves the cell's own; a null style makes it plain. */
  public record CellEdit(
      int row, int column, @Nullable Content content, @Nullable Style style, Styling styling)
      implements Comparable<CellEdit> {
    public CellEdit(
        Address cell, @Nullable Content content, @Nullable Style style, Styling styling) {
      this(cell.row(), cell.column(), content, style, styling);
    }

    /** Removes a cell's content and its format. */
    public static CellEdit clearing(Address cell) {
      return new CellEdit(cell, Content.BLANK, null, Styling.ALWAYS);
    }

    /** By row, and then by column. */
    @Override
    public int compareTo(CellEdit other) {
      return row != other.row ? row - other.row : column - other.column;
    }
  }

  /** A run of cells that a chart reads, with what they hold. */
  public record Span(String reference, List<Content> contents) {}

  /**
   * One series of a chart.
   *
   * @param position among the series of the chart that the sheet has; -1 if that lacks it
   * @param isRenamed whether its name in that chart is out of date
   */
  public record SeriesEdit(
      Chart.Line line, Span categories, Span values, int position, boolean isRenamed) {
    public boolean isBand() {
      return line.mark() == Chart.Mark.BAND || line.mark() == Chart.Mark.BAND_FLOOR;
    }
  }

  /**
   * One of our charts.
   *
   * @param present the chart that the sheet has for it, if any
   * @param leftovers the positions, in that chart, of series that we drew and no longer need
   * @param hasMoved whether it shows other cells or years than before
   * @param isRedrawn whether it replaces the present one, formatting and all
   */
  public record ChartEdit(
      Chart chart,
      String name,
      Address from,
      Address to,
      List<SeriesEdit> series,
      @Nullable DrawnChart present,
      List<Integer> leftovers,
      boolean hasMoved,
      boolean isRedrawn) {}

  /** A page of fixed contents on a new sheet of its own name. */
  public static SheetEdit of(Page page) {
    return of(new Alignment(page, page.name(), Survey.empty(new Catalog(List.of(), List.of()))));
  }

  /** A page of fixed contents on a sheet that is written from nothing. */
  public static SheetEdit of(Alignment sheet) {
    List<CellEdit> cells =
        sheet.page().items().stream()
            .map(
                item ->
                    new CellEdit(
                        item.row(), item.column(), item.content(), item.style(), Styling.ALWAYS))
            .sorted(Comparator.comparingInt(CellEdit::row))
            .toList();
    return new SheetEdit(sheet, cells);
  }

  public String sheet() {
    return alignment.sheet();
  }

  public Page page() {
    return alignment.page();
  }

  /** Whether the sheet is taken out of the workbook. */
  public boolean isRemoved() {
    return alignment.isRemoved();
  }
}
