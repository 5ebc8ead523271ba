package org.cohortbook.workbook.fit;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Chart;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.read.Book;
import org.jspecify.annotations.Nullable;

/**
 * What to write to one sheet.
 *
 * @param reshaped whether an existing sheet gains, loses or moves cells
 * @param cells in order of row and column
 */
public record SheetEdit(
    Alignment alignment, boolean reshaped, List<CellEdit> cells, List<ChartEdit> charts) {
  /** When a cell gets our style. */
  public enum Styling {
    ALWAYS,
    /** Only if it has no format of its own, or is still marked as an override. */
    IF_PLAIN,
    /** Its own format, marked as an override. */
    OVERRIDE
  }

  /** A null content leaves the cell's own; a null style makes it plain. */
  public record CellEdit(
      int row, int column, @Nullable Content content, @Nullable Style style, Styling styling) {}

  /** A run of cells that a chart reads, with what they hold. */
  public record Span(String reference, List<Content> contents) {}

  public record SeriesEdit(Chart.Line line, Span categories, Span values) {}

  public record ChartEdit(Chart chart, Address from, Address to, List<SeriesEdit> series) {}

  /** A page of fixed contents on a new sheet of its own name. */
  public static SheetEdit of(Page page) {
    List<CellEdit> cells =
        page.items().stream()
            .map(
                item ->
                    new CellEdit(
                        item.row(), item.column(), item.content(), item.style(), Styling.ALWAYS))
            .sorted(Comparator.comparingInt(CellEdit::row))
            .toList();
    return new SheetEdit(
        new Alignment(page, page.name(), new Survey(Book.empty())), false, cells, List.of());
  }

  public String sheet() {
    return alignment.sheet();
  }

  public Page page() {
    return alignment.page();
  }

  /** Whether the sheet holds nothing but a page that is no longer wanted. */
  public boolean isObsolete(Book book) {
    if (!page().items().isEmpty() || alignment.isNew()) {
      return false;
    }
    Grid grid = book.find(sheet()).orElseThrow();
    return IntStream.range(0, grid.height())
        .allMatch(
            row ->
                IntStream.range(0, grid.width(row))
                    .allMatch(
                        column ->
                            grid.get(row, column).isEmpty()
                                || alignment
                                    .vacated()
                                    .contains(new Address(sheet(), row, column))));
  }
}
