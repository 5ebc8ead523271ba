package org.cohortbook.model.fertility;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Topics;

/** The summary's chart of each group's total fertility: its history, and a line for each method. */
final class FertilityCharts {
  private final Map<History, List<Chart.Line>> charts = new LinkedHashMap<>();

  void addPath(History history, FertilityMethod method, Collection<Column> totals) {
    lines(history).add(Chart.Line.of(method.toString(), Chart.Mark.LINE, totals));
  }

  /** Adds the ends of the 80% interval, if the projection has one. */
  void addInterval(History history, List<FertilityRun.Projected> future) {
    if (!future.get(0).bounds().isEmpty()) {
      lines(history).add(bound("80%, lower", future, 0));
      lines(history).add(bound("80%, upper", future, 1));
    }
  }

  private List<Chart.Line> lines(History history) {
    return charts.computeIfAbsent(history, absent -> new ArrayList<>());
  }

  private static Chart.Line bound(String name, List<FertilityRun.Projected> years, int end) {
    return Chart.Line.of(
        name, Chart.Mark.DASHED, years.stream().map(year -> year.bounds().get(end)).toList());
  }

  /** Adds the observed rates, and hands the charts over. Several charts share one scale. */
  void addTo(Commentary commentary) {
    charts.forEach(
        (history, lines) ->
            lines.add(Chart.Line.of("observed", Chart.Mark.POINTS, history.totals().values())));
    OptionalDouble top =
        charts.size() > 1 ? OptionalDouble.of(topOfScale()) : OptionalDouble.empty();
    charts.forEach(
        (history, lines) ->
            commentary.add(
                new Chart(
                    Topics.SUMMARY,
                    "Total fertility rate: " + history.group(),
                    Chart.Kind.SCATTER,
                    Unit.SHORT_RATE,
                    lines,
                    top)));
  }

  /**
   * A tenth above the highest rate, rounded up to a half. The room is for edits, which the scale
   * does not follow.
   */
  private double topOfScale() {
    double highest =
        charts.values().stream()
            .flatMap(List::stream)
            .flatMap(line -> line.cells().stream())
            .mapToDouble(Cell::value)
            .max()
            .orElse(0);
    return Math.ceil(2.2 * highest + 0.01) / 2;
  }
}
