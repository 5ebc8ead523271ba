package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Series;

/**
 * Sets the scenarios of a drop-down side by side. The sheets compute one at a time, so these are
 * values from a run of each, and the status says when they are out of date.
 */
public final class SideBySide {
  private static final String STATEMENT = "A value: the figure that a run of this scenario gave.";

  private static final Rule GAP =
      Quantity.of("gap to the sheet Side by side", Unit.PER_THOUSAND, Topics.CHOICES)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "How far the live sheets are from the values of the scenario that they show, summed"
                  + " over its figures.",
              "");

  /** The formula of a gap has room for this many figures of a table. */
  private static final int MOST_WATCHED = 50;

  /** One figure of one scenario, as that scenario's run computes it. */
  private record Figure(Rule rule, Subject subject, Expr value) {}

  private final Scope scope;

  private final RoundYears round;

  private SideBySide(Context context) {
    scope = context.scope();
    round = new RoundYears(context);
  }

  /** {@code shown} is the run of the picked scenario, which holds the runs of the others. */
  public static void define(Context context, Results shown, DropDown choice) {
    SideBySide tables = new SideBySide(context);
    Calculation calculation = context.calculation();
    List<Figure> live = tables.figures(shown);
    List<Expr> gaps = new ArrayList<>();
    List<Chart.Line> lines = new ArrayList<>();
    for (Results run : shown.eachScenario()) {
      String name = run.totals().get(0).scenario();
      Map<List<Object>, Column> values = new LinkedHashMap<>();
      for (Figure figure : tables.figures(run)) {
        values.put(
            List.of(figure.rule(), figure.subject()),
            calculation.define(
                figure.rule(),
                figure.subject().scenario(name),
                Expr.fitted(List.of(), figure.value().value())));
      }
      lines.add(
          Chart.Line.of(
              name,
              Chart.Mark.LINE,
              values.values().stream()
                  .filter(column -> column.rule().equals(live.get(0).rule()))
                  .toList()));
      if (choice.isLive()) {
        gaps.addAll(gaps(calculation, live, values, name, choice));
      }
      warn(context, shown, run);
    }
    context
        .commentary()
        .add(
            new Chart(
                Topics.SIDE_BY_SIDE,
                "Population under each scenario",
                Chart.Kind.TIME,
                Unit.PERSONS,
                lines));
    context
        .commentary()
        .remark(
            Topics.SIDE_BY_SIDE,
            "These are values from the last run. The other sheets are for the scenario that is"
                + " picked on Summary.");
    boolean hasBasis =
        context.scope().choice().options().stream().anyMatch(each -> each.basis() != null);
    context
        .commentary()
        .snapshot(
            new Commentary.Snapshot(
                hasBasis
                    ? "the sheet Side by side, and the migrants that based_on takes, are out of"
                        + " date"
                    : "the sheet Side by side is out of date",
                Expr.sumOf(gaps)));
  }

  /**
   * Defines how far the live figures are from a scenario's stored values, while that scenario is
   * picked. Each table gets its own gap, so that no formula is too long.
   */
  private static List<Column> gaps(
      Calculation calculation,
      List<Figure> live,
      Map<List<Object>, Column> values,
      String scenario,
      DropDown choice) {
    Map<Rule, List<Expr>> byTable = new LinkedHashMap<>();
    for (Figure figure : live) {
      Column stored = values.get(List.of(figure.rule(), figure.subject()));
      List<Expr> gaps = byTable.computeIfAbsent(figure.rule(), absent -> new ArrayList<>());
      if (stored != null && gaps.size() < MOST_WATCHED) {
        gaps.add(figure.value().minus(stored).abs());
      }
    }
    return byTable.entrySet().stream()
        .map(
            table ->
                calculation.define(
                    GAP,
                    Subject.ALL.part(scenario + ", " + table.getKey().quantity().heading()),
                    choice.flag(scenario).times(Expr.sumOf(table.getValue()))))
        .toList();
  }

  /** Adds the warnings that only the {@code other} scenario has, each led by its name. */
  private static void warn(Context context, Results shown, Results other) {
    Set<String> said =
        shown.commentary().checks().stream().map(Check::message).collect(Collectors.toSet());
    other.commentary().checks().stream()
        .filter(check -> check.kind() == Check.Kind.WARNING && !said.contains(check.message()))
        // Skip the warnings that this run has itself copied from other scenarios.
        .filter(
            check ->
                other.others().keySet().stream()
                    .noneMatch(name -> check.message().startsWith(name + ": ")))
        .toList()
        .forEach(
            check ->
                context
                    .commentary()
                    .check(
                        Check.Kind.WARNING,
                        other.totals().get(0).scenario() + ": " + check.message(),
                        null));
    other.problems().notes().forEach(context.problems()::note);
  }

  private static Rule rule(String heading, Quantity.Across across) {
    return Quantity.of("side by side: " + heading, Unit.PERSONS, Topics.SIDE_BY_SIDE)
        .shownAs(heading)
        .across(across)
        .rule("Figure of a scenario", STATEMENT, "");
  }

  private List<Figure> figures(Results run) {
    Totals totals = run.totals().get(0);
    List<Trajectory> top =
        run.projection().trajectories().stream().filter(Trajectory::isTop).toList();
    List<Figure> figures = new ArrayList<>();
    BiConsumer<String, IntFunction<Expr>> byYear =
        (heading, figure) ->
            round
                .shown()
                .forEach(
                    year ->
                        figures.add(
                            new Figure(
                                rule(heading, Quantity.Across.TIME),
                                Subject.ALL.in(year),
                                figure.apply(year))));
    byYear.accept("Population", year -> RoundYears.total(top, totals.population(), year));
    Set<String> names = top.stream().map(Trajectory::area).collect(Collectors.toSet());
    Map<Integer, List<HouseholdCount>> counts =
        run.projection().households().stream()
            .filter(count -> names.contains(count.area()))
            .collect(Collectors.groupingBy(HouseholdCount::year));
    if (counts.getOrDefault(scope.baseYear(), List.of()).size() == top.size()) {
      BiConsumer<String, Function<HouseholdCount, Column>> sum =
          (heading, part) ->
              byYear.accept(
                  heading,
                  year ->
                      Series.interpolate(
                          scope.timeline(),
                          year,
                          known -> Expr.sumOf(requireNonNull(counts.get(known)), part)));
      sum.accept("Households", HouseholdCount::households);
      sum.accept("Homes needed", HouseholdCount::homes);
    }
    for (Time period : round.shownPeriods()) {
      if (period.to() > scope.baseYear()) {
        round
            .components(period, totals.changes())
            .forEach(
                (heading, persons) ->
                    figures.add(
                        new Figure(
                            rule(heading, Quantity.Across.TIME),
                            Subject.ALL.during(period),
                            persons)));
      }
    }
    Rule byArea = rule("Population of each area", Quantity.Across.SCENARIO);
    for (Totals area : run.areas()) {
      figures.add(
          new Figure(
              byArea,
              Subject.ALL.area(area.area()).in(scope.horizon()),
              Series.interpolate(area.population(), scope.horizon())));
    }
    return figures;
  }
}
