package org.cohortbook.workbook.write;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Content;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Chart.Mark;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.reconcile.SheetEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.SeriesEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.Span;

/**
 * A native chart as DrawingML. POI's chart classes cannot leave a series out of the legend or draw
 * a band, and load slowly; a test checks this against the schema.
 */
final class ChartXml {
  private static final List<String> COLORS =
      List.of("1F3A5F", "D9822B", "3E8E7E", "9B4F96", "C44E52", "7A8B99", "B59A2B", "4C8BC9");
  private static final String AXES = "<axId val=\"1\"/><axId val=\"2\"/>";
  private static final String NO_FILL = "<a:noFill/>";
  private static final String NO_LINE = "<a:ln><a:noFill/></a:ln>";

  private final Chart chart;
  private final List<SeriesEdit> series;

  private ChartXml(SheetEdit.ChartEdit edit) {
    chart = edit.chart();
    series = edit.series();
  }

  static Element of(SheetEdit.ChartEdit edit) {
    return Element.parse(new ChartXml(edit).document());
  }

  private String document() {
    String hidden =
        IntStream.range(0, series.size())
            .filter(this::isOutOfLegend)
            .mapToObj(i -> tag("legendEntry", val("idx", i) + val("delete", 1)))
            .collect(Collectors.joining());
    String title =
        "<a:bodyPr/><a:p><a:r><a:rPr lang=\"en-US\" sz=\"1200\" b=\"1\"/><a:t>"
            + escape(chart.title())
            + "</a:t></a:r></a:p>";
    return "<chartSpace xmlns=\"http://schemas.openxmlformats.org/drawingml/2006/chart\""
        + " xmlns:a=\"http://schemas.openxmlformats.org/drawingml/2006/main\">"
        + val("roundedCorners", 0)
        + tag(
            "chart",
            tag("title", tag("tx", tag("rich", title)) + val("overlay", 0))
                + val("autoTitleDeleted", 0)
                + tag("plotArea", "<layout/>" + plots() + axes())
                + tag("legend", val("legendPos", "b") + hidden + val("overlay", 0))
                + val("plotVisOnly", 1)
                + val("dispBlanksAs", chart.kind() == Chart.Kind.SCATTER ? "span" : "gap"))
        + tag("spPr", solid("FFFFFF") + line("D9D9D9", 9525, ""))
        + "<txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz=\"900\"/></a:pPr><a:endParaRPr"
        + " lang=\"en-US\"/></a:p></txPr></chartSpace>";
  }

  /** The legend leaves out invisible series, and a waterfall's second series of one color. */
  private boolean isOutOfLegend(int position) {
    Mark mark = series.get(position).line().mark();
    return mark == Mark.BAND_FLOOR
        || mark == Mark.GAP
        || (chart.kind() == Chart.Kind.WATERFALL && mark == series.get(position - 1).line().mark());
  }

  private String plots() {
    String same = val("varyColors", 0);
    String others = series(each -> !each.isBand());
    return switch (chart.kind()) {
      case PYRAMID ->
          tag(
              "barChart",
              val("barDir", "bar")
                  + val("grouping", "clustered")
                  + same
                  + others
                  + val("gapWidth", 15)
                  + val("overlap", 100)
                  + AXES);
      case WATERFALL ->
          tag(
              "barChart",
              val("barDir", "col")
                  + val("grouping", "stacked")
                  + same
                  + others
                  + val("gapWidth", 40)
                  + val("overlap", 100)
                  + AXES);
      case SCATTER -> tag("scatterChart", val("scatterStyle", "lineMarker") + same + others + AXES);
      case TIME ->
          (series.get(0).isBand()
                  ? tag(
                      "areaChart",
                      val("grouping", "stacked") + same + series(SeriesEdit::isBand) + AXES)
                  : "")
              + tag(
                  "lineChart",
                  val("grouping", "standard") + same + others + val("marker", 1) + AXES);
    };
  }

  private String series(Predicate<SeriesEdit> wanted) {
    StringBuilder xml = new StringBuilder();
    int drawn = 0;
    for (int i = 0; i < series.size(); i++) {
      SeriesEdit each = series.get(i);
      if (wanted.test(each)) {
        boolean scatter = chart.kind() == Chart.Kind.SCATTER;
        Mark mark = each.line().mark();
        boolean lined = mark == Mark.LINE || mark == Mark.DASHED || mark == Mark.POINTS;
        xml.append(
            tag(
                "ser",
                val("idx", i)
                    + val("order", i)
                    + tag("tx", tag("v", escape(each.line().name())))
                    + look(mark, COLORS.get(drawn++ % COLORS.size()))
                    + tag(
                        scatter ? "xVal" : "cat", data(each.categories(), !chart.kind().hasNames()))
                    + tag(scatter ? "yVal" : "val", data(each.values(), true))
                    + (lined ? val("smooth", 0) : "")));
      }
    }
    return xml.toString();
  }

  private static String look(Mark mark, String color) {
    String unmarked = tag("marker", val("symbol", "none"));
    return switch (mark) {
      case LINE -> tag("spPr", line(color, 25400, "")) + unmarked;
      case DASHED -> tag("spPr", line(color, 15875, "<a:prstDash val=\"dash\"/>")) + unmarked;
      case POINTS ->
          tag("spPr", NO_LINE)
              + tag(
                  "marker",
                  val("symbol", "circle") + val("size", 4) + tag("spPr", solid(color) + NO_LINE));
      case BAND_FLOOR -> tag("spPr", NO_FILL + NO_LINE);
      case BAND -> tag("spPr", solid("C9D8EA") + NO_LINE);
      case BAR -> bar(color.equals(COLORS.get(0)) ? "7FA6D0" : "F0B27A");
      case GAP -> tag("spPr", NO_FILL + NO_LINE) + val("invertIfNegative", 0);
      case GAIN -> bar("3E8E7E");
      case LOSS -> bar("D9822B");
      case SUM -> bar(COLORS.get(0));
      case OUTLINE -> tag("spPr", NO_FILL + line("262626", 9525, "")) + val("invertIfNegative", 0);
    };
  }

  private static String bar(String color) {
    return tag("spPr", solid(color) + NO_LINE) + val("invertIfNegative", 0);
  }

  private static String data(Span span, boolean numeric) {
    StringBuilder points = new StringBuilder(val("ptCount", span.contents().size()));
    for (int i = 0; i < span.contents().size(); i++) {
      Content content = span.contents().get(i);
      if (numeric ? content.isNumber() : !content.isBlank()) {
        points
            .append("<pt idx=\"")
            .append(i)
            .append("\">")
            .append(tag("v", escape(content.shown())))
            .append("</pt>");
      }
    }
    String kind = numeric ? "num" : "str";
    return tag(
        kind + "Ref", tag("f", escape(span.reference())) + tag(kind + "Cache", points.toString()));
  }

  private String axes() {
    boolean isPyramid = chart.kind() == Chart.Kind.PYRAMID;
    String grid = tag("majorGridlines", tag("spPr", line("E5E5E5", 6350, "")));

    String scale =
        chart.top().isPresent()
            ? val("max", chart.top().getAsDouble()) + val("min", 0)
            : chart.kind() == Chart.Kind.TIME && chart.unit().isPersons() ? val("min", 0) : "";
    String between = val("crossBetween", chart.kind().hasNames() ? "between" : "midCat");
    String values = tag("valAx", axis(2, scale, isPyramid ? "b" : "l", grid, format()) + between);
    if (chart.kind() != Chart.Kind.SCATTER) {
      return tag("catAx", axis(1, "", isPyramid ? "l" : "b", "", "General")) + values;
    }
    DoubleSummaryStatistics years =
        series.stream()
            .flatMap(each -> each.categories().contents().stream())
            .filter(Content::isNumber)
            .mapToDouble(Content::number)
            .summaryStatistics();
    String limits =
        val("max", (int) Math.ceil(years.getMax() / 10) * 10)
            + val("min", (int) years.getMin() / 10 * 10);
    return tag("valAx", axis(1, limits, "b", "", "0") + between) + values;
  }

  /** A pyramid's labels stand side by side, so large ones are in thousands. */
  private String format() {
    if (chart.kind() == Chart.Kind.PYRAMID
        && chart.lines().stream()
            .flatMap(line -> line.cells().stream())
            .anyMatch(cell -> cell.value() >= 20_000)) {
      return "#,##0,\\k;#,##0,\\k;0";
    }
    return chart.unit().isPersons()
        ? chart.unit().format()
        : chart.unit() == Unit.TENTHS ? "0" : "0.0#";
  }

  private static String axis(int id, String limits, String side, String grid, String format) {
    return val("axId", id)
        + tag("scaling", val("orientation", "minMax") + limits)
        + val("delete", 0)
        + val("axPos", side)
        + grid
        + "<numFmt formatCode=\""
        + format
        + "\" sourceLinked=\"0\"/>"
        + val("majorTickMark", "none")
        + val("minorTickMark", "none")
        + val("tickLblPos", "low")
        + tag("spPr", line("BFBFBF", 6350, ""))
        + val("crossAx", 3 - id)
        + val("crosses", "autoZero");
  }

  private static String line(String color, int width, String dash) {
    return "<a:ln w=\"" + width + "\">" + solid(color) + dash + "</a:ln>";
  }

  private static String solid(String color) {
    return "<a:solidFill><a:srgbClr val=\"" + color + "\"/></a:solidFill>";
  }

  private static String tag(String name, String inside) {
    return "<" + name + ">" + inside + "</" + name + ">";
  }

  private static String val(String name, Object value) {
    return "<" + name + " val=\"" + value + "\"/>";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("[\\p{Cntrl}\ufffe\uffff]", " ");
  }
}
