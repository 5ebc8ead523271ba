package org.cohortbook.report.word;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.poi.common.usermodel.fonts.FontGroup;
import org.apache.poi.openxml4j.exceptions.InvalidFormatException;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.util.Units;
import org.apache.poi.xddf.usermodel.XDDFColor;
import org.apache.poi.xddf.usermodel.XDDFLineProperties;
import org.apache.poi.xddf.usermodel.XDDFNoFillProperties;
import org.apache.poi.xddf.usermodel.XDDFSolidFillProperties;
import org.apache.poi.xddf.usermodel.chart.AxisCrossBetween;
import org.apache.poi.xddf.usermodel.chart.AxisPosition;
import org.apache.poi.xddf.usermodel.chart.AxisTickLabelPosition;
import org.apache.poi.xddf.usermodel.chart.AxisTickMark;
import org.apache.poi.xddf.usermodel.chart.BarDirection;
import org.apache.poi.xddf.usermodel.chart.BarGrouping;
import org.apache.poi.xddf.usermodel.chart.ChartTypes;
import org.apache.poi.xddf.usermodel.chart.DisplayBlanks;
import org.apache.poi.xddf.usermodel.chart.LegendPosition;
import org.apache.poi.xddf.usermodel.chart.MarkerStyle;
import org.apache.poi.xddf.usermodel.chart.ScatterStyle;
import org.apache.poi.xddf.usermodel.chart.XDDFBarChartData;
import org.apache.poi.xddf.usermodel.chart.XDDFCategoryAxis;
import org.apache.poi.xddf.usermodel.chart.XDDFChartData;
import org.apache.poi.xddf.usermodel.chart.XDDFChartLegend;
import org.apache.poi.xddf.usermodel.chart.XDDFDataSource;
import org.apache.poi.xddf.usermodel.chart.XDDFDataSourcesFactory;
import org.apache.poi.xddf.usermodel.chart.XDDFScatterChartData;
import org.apache.poi.xddf.usermodel.chart.XDDFValueAxis;
import org.apache.poi.xddf.usermodel.text.XDDFFont;
import org.apache.poi.xddf.usermodel.text.XDDFRunProperties;
import org.apache.poi.xddf.usermodel.text.XDDFTextBody;
import org.apache.poi.xwpf.usermodel.XWPFChart;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFRun;
import org.cohortbook.report.Block;
import org.openxmlformats.schemas.drawingml.x2006.chart.CTValAx;
import org.openxmlformats.schemas.drawingml.x2006.main.CTNonVisualDrawingProps;

/** Draws a native Word chart. Its figures are in an embedded sheet, which Edit Data opens. */
final class WordChart {
  private static final int WIDTH = 468 * Units.EMU_PER_POINT;
  private static final int HEIGHT = 215 * Units.EMU_PER_POINT;
  private static final List<String> COLORS =
      List.of("1F3A5F", "C96F14", "3E8E7E", "8E5EA2", "B03A48", "4C8BC9", "7A6A3A", "444444");
  private static final String FAINT = "A9B8C6";
  private static final String GRID = "E3E8ED";

  private WordChart() {}

  /** {@code number} is the figure's own, from 1. */
  static void draw(XWPFDocument document, XWPFRun run, Block.Figure figure, int number) {
    XWPFChart chart;
    try {
      chart = document.createChart(run, WIDTH, HEIGHT);
    } catch (InvalidFormatException | IOException failure) {
      throw new IllegalStateException(failure);
    }
    CTNonVisualDrawingProps frame = run.getCTR().getDrawingArray(0).getInlineArray(0).getDocPr();
    frame.setId(number);
    frame.setName("Figure " + number);
    frame.setDescr(WordDocument.legible(figure.caption()));
    chart.setAutoTitleDeleted(true);
    chart.displayBlanksAs(DisplayBlanks.GAP);
    chart.getCTChartSpace().addNewRoundedCorners().setVal(false);
    chart.getCTChartSpace().addNewSpPr().addNewLn().addNewNoFill();
    if (figure.series().size() > 1) {
      XDDFChartLegend legend = chart.getOrAddLegend();
      legend.setPosition(LegendPosition.BOTTOM);
      legend.setOverlay(false);
      XDDFTextBody text = new XDDFTextBody(legend);
      font(text.addNewParagraph().addDefaultRunProperties(), 9);
      text.getXmlObject().addNewBodyPr();
      legend.setTextBody(text);
    }
    boolean isLines = figure.shape() == Block.Shape.LINES;
    XDDFChartData data =
        chart.createData(
            isLines ? ChartTypes.SCATTER : ChartTypes.BAR,
            isLines ? yearAxis(chart, figure) : categoryAxis(chart, figure),
            valueAxis(chart, isLines));
    data.setVaryColors(false);
    if (data instanceof XDDFBarChartData columns) {
      columns.setBarDirection(BarDirection.COL);
      columns.setBarGrouping(BarGrouping.CLUSTERED);
      columns.setGapWidth(60);
    } else if (data instanceof XDDFScatterChartData lines) {
      lines.setStyle(ScatterStyle.LINE_MARKER);
    }
    addSeries(chart, data, figure);
    chart.plot(data);
  }

  private static XDDFCategoryAxis categoryAxis(XWPFChart chart, Block.Figure figure) {
    XDDFCategoryAxis axis = chart.createCategoryAxis(AxisPosition.BOTTOM);
    axis.setTickLabelPosition(AxisTickLabelPosition.LOW);
    axis.setMajorTickMark(AxisTickMark.NONE);
    font(axis.getOrAddTextProperties(), figure.categories().size() > 12 ? 7 : 9);
    return axis;
  }

  private static XDDFValueAxis yearAxis(XWPFChart chart, Block.Figure figure) {
    XDDFValueAxis axis = numberAxis(chart, AxisPosition.BOTTOM, "0");
    int first = Integer.parseInt(figure.categories().get(0));
    int years = figure.categories().size();
    int step = years > 70 ? 10 : years > 12 ? 5 : 1;
    axis.setMinimum(first - first % step);
    axis.setMaximum(first + years - 1);
    axis.setMajorUnit(step);
    return axis;
  }

  private static XDDFValueAxis numberAxis(XWPFChart chart, AxisPosition side, String format) {
    XDDFValueAxis axis = chart.createValueAxis(side);
    axis.setNumberFormat(format);
    chart.getCTChart().getPlotArea().getValAxList().stream()
        .filter(CTValAx::isSetNumFmt)
        .forEach(each -> each.getNumFmt().setSourceLinked(false));
    axis.setMajorTickMark(AxisTickMark.NONE);
    font(axis.getOrAddTextProperties(), 9);
    return axis;
  }

  private static void font(XDDFRunProperties text, double points) {
    text.setFontSize(points);
    text.setFonts(new XDDFFont[] {new XDDFFont(FontGroup.LATIN, "Calibri", null, null, null)});
  }

  private static XDDFValueAxis valueAxis(XWPFChart chart, boolean isLines) {
    XDDFValueAxis axis = numberAxis(chart, AxisPosition.LEFT, "#,##0");
    axis.setCrossBetween(isLines ? AxisCrossBetween.MIDPOINT_CATEGORY : AxisCrossBetween.BETWEEN);
    axis.getOrAddMajorGridProperties().setLineProperties(line(GRID, 0.75));
    axis.getOrAddShapeProperties()
        .setLineProperties(new XDDFLineProperties(new XDDFNoFillProperties()));
    if (isLines) {
      axis.setMinimum(0);
    }
    return axis;
  }

  private static void addSeries(XWPFChart chart, XDDFChartData data, Block.Figure figure) {
    IntFunction<String> range =
        column ->
            chart.formatRange(new CellRangeAddress(1, figure.categories().size(), column, column));
    XDDFDataSource<?> categories =
        figure.shape() == Block.Shape.LINES
            ? XDDFDataSourcesFactory.fromArray(
                figure.categories().stream().map(Integer::valueOf).toArray(Integer[]::new),
                range.apply(0),
                0)
            : XDDFDataSourcesFactory.fromArray(
                figure.categories().stream().map(WordDocument::legible).toArray(String[]::new),
                range.apply(0),
                0);
    int strong = 0;
    for (int column = 1; column <= figure.series().size(); column++) {
      Block.Series given = figure.series().get(column - 1);
      Double[] values =
          given.values().stream().map(value -> value.isNaN() ? null : value).toArray(Double[]::new);
      XDDFChartData.Series series =
          data.addSeries(
              categories, XDDFDataSourcesFactory.fromArray(values, range.apply(column), column));
      String name = WordDocument.legible(given.name());
      series.setTitle(name, chart.setSheetTitle(name, column));
      String color = given.faint() ? FAINT : COLORS.get(strong++ % COLORS.size());
      if (series instanceof XDDFScatterChartData.Series line) {
        line.setSmooth(false);
        line.setMarkerStyle(MarkerStyle.NONE);
        line.setLineProperties(line(color, given.faint() ? 1.25 : 2.25));
      } else if (series instanceof XDDFBarChartData.Series columns) {
        columns.setInvertIfNegative(false);
        columns.setFillProperties(fill(color));
      }
    }
  }

  private static XDDFSolidFillProperties fill(String color) {
    return new XDDFSolidFillProperties(XDDFColor.from(HexFormat.of().parseHex(color)));
  }

  private static XDDFLineProperties line(String color, double points) {
    XDDFLineProperties line = new XDDFLineProperties(fill(color));
    line.setWidth(points);
    return line;
  }
}
