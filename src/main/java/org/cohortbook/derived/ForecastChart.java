package org.cohortbook.derived;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.Totals;
import org.jspecify.annotations.Nullable;

/**
 * The chart of the total population, with separate lines for history and the forecast. Its rows
 * stand on a sheet of their own.
 */
final class ForecastChart {
  private static final Rule HISTORY = rule("history", "The total population up to the base year.");
  private static final Rule FORECAST =
      rule("forecast", "The total population from the base year on.");
  private static final Rule FLOOR =
      rule(
          "floor of the band",
          "The lower end of the 80% interval. Before the base year it is the total, so that the"
              + " band starts from the line.");
  private static final Rule HEIGHT =
      rule("height of the band", "Upper - lower; 0 before the base year.");

  private ForecastChart() {}

  private static Rule rule(String name, String statement) {
    return Quantity.of(name, Unit.PERSONS, Topics.CHART_DATA)
        .under("Population chart")
        .rule("Chart: " + name, statement, "");
  }

  static void add(Context context, List<FrontPage.ScenarioFigures> scenarios) {
    int base = context.scope().baseYear();
    NavigableSet<Integer> years = new TreeSet<>(new RoundYears(context).shown());
    int lastOfHistory = Objects.requireNonNullElse(years.floor(base), years.first());
    List<Chart.Line> lines = new ArrayList<>();
    if (years.first() < lastOfHistory) {
      lines.add(
          line(
              context,
              "History",
              Chart.Mark.LINE,
              HISTORY,
              null,
              years.headSet(lastOfHistory, true),
              scenarios.get(0).population().in()));
    }
    for (FrontPage.ScenarioFigures figures : scenarios) {
      Totals totals = figures.totals();
      IntFunction<Expr> total = figures.population().in();
      String scenario = figures.subject().scenario();
      lines.add(
          line(
              context,
              scenario == null
                  ? (Model.of(context.tables()).isForecast() ? "Forecast" : "Estimates")
                  : scenario,
              Chart.Mark.LINE,
              FORECAST,
              scenario,
              years.tailSet(lastOfHistory, true),
              total));
      if (!totals.intervals().isEmpty()) {
        lines.add(
            line(
                context,
                "Lower bound",
                Chart.Mark.BAND_FLOOR,
                FLOOR,
                scenario,
                years,
                year ->
                    year < base ? total.apply(year) : totals.bound(year, Totals.Bounds::lower)));
        lines.add(
            line(
                context,
                "80% interval",
                Chart.Mark.BAND,
                HEIGHT,
                scenario,
                years,
                year ->
                    year < base
                        ? Expr.ZERO
                        : totals
                            .bound(year, Totals.Bounds::upper)
                            .minus(totals.bound(year, Totals.Bounds::lower))));
      }
    }
    context
        .commentary()
        .add(new Chart(Topics.SUMMARY, "Population", Chart.Kind.TIME, Unit.PERSONS, lines));
  }

  private static Chart.Line line(
      Context context,
      String name,
      Chart.Mark mark,
      Rule rule,
      @Nullable String scenario,
      Set<Integer> years,
      IntFunction<Expr> value) {
    return Chart.Line.of(
        name,
        mark,
        years.stream()
            .map(
                year ->
                    context
                        .calculation()
                        .define(rule, Subject.ALL.scenario(scenario).in(year), value.apply(year)))
            .toList());
  }
}
