package org.cohortbook.workbook.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cohortbook.calc.Cell;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Chart;
import org.cohortbook.workbook.fit.SheetEdit.ChartEdit;
import org.cohortbook.workbook.fit.SheetEdit.SeriesEdit;
import org.cohortbook.workbook.fit.SheetEdit.Span;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Style;

/** Turns the cells that a chart shows into the ranges that it reads. */
final class ChartEdits {
  private final Placement placement;
  private final Map<Address, Content> shown;

  ChartEdits(Placement placement, Map<Address, Content> shown) {
    this.placement = placement;
    this.shown = shown;
  }

  List<ChartEdit> of(Alignment sheet) {
    List<ChartEdit> edits = new ArrayList<>();
    for (Page.Frame frame : sheet.page().frames()) {
      Chart chart = frame.chart();
      Grid.Merge cells = frame.cells();
      edits.add(
          new ChartEdit(
              chart,
              sheet.target(cells.firstRow(), cells.firstColumn()),
              sheet.target(cells.lastRow() + 1, cells.lastColumn() + 1),
              chart.lines().stream().map(line -> series(chart, line)).toList()));
    }
    return edits;
  }

  private SeriesEdit series(Chart chart, Chart.Line line) {
    Address first = placement.address(line.cells().get(0));
    List<Cell> axis = chart.kind() == Chart.Kind.TIME ? chart.lines().get(0).cells() : line.cells();
    Address from = placement.address(axis.get(0));
    Address to = placement.address(axis.get(axis.size() - 1));
    Alignment sheet =
        placement.sheets().stream()
            .filter(each -> each.sheet().equals(from.sheet()))
            .findFirst()
            .orElseThrow();
    if (chart.kind() == Chart.Kind.PYRAMID) {
      int labels = sheet.target(0, 0).column();
      return new SeriesEdit(
          line,
          span(from.sheet(), from.row(), to.row(), labels, labels),
          span(from.sheet(), from.row(), to.row(), from.column(), from.column()));
    }
    int header =
        sheet.page().items().stream()
            .filter(item -> item.style().equals(Style.HEADING_LEFT))
            .mapToInt(item -> sheet.target(item).row())
            .filter(row -> row < from.row())
            .max()
            .orElseThrow();
    return new SeriesEdit(
        line,
        span(from.sheet(), header, header, from.column(), to.column()),
        span(first.sheet(), first.row(), first.row(), from.column(), to.column()));
  }

  private Span span(String sheet, int top, int bottom, int left, int right) {
    List<Content> contents = new ArrayList<>();
    for (int row = top; row <= bottom; row++) {
      for (int column = left; column <= right; column++) {
        contents.add(shown.getOrDefault(new Address(sheet, row, column), Content.BLANK));
      }
    }
    return new Span(
        Address.prefix(sheet)
            + new Address(sheet, top, left).absolute()
            + ":"
            + new Address(sheet, bottom, right).absolute(),
        contents);
  }
}
