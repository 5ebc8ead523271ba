package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.AlongCohorts;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Series;
import org.cohortbook.table.Tables;

/**
 * The years in which the sheets show results. If the model's own years do not end in 0 and 5, the
 * sheets show the round years between them instead, up to last_year.
 */
final class RoundYears {
  private static final Rule CARRIED =
      Quantity.of("people carried to the age below", Unit.PERSONS, Topics.INDICATOR_WORKINGS)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "With f of the period gone: (the period's change at this age + that at the next) x f"
                  + " x (1 - f) / 4; at most half of either age. It makes a year between the"
                  + " model's own follow the cohorts.",
              Rule.OWN);

  private final Timeline timeline;
  private final Calculation calculation;
  private final List<String> ages;
  private final int horizon;
  private final boolean areAdded;

  RoundYears(Context context) {
    timeline = context.scope().timeline();
    calculation = context.calculation();
    ages = context.scope().labels();
    horizon = context.scope().horizon();
    areAdded = areAdded(context.tables(), timeline);
  }

  static boolean areAdded(Tables tables, Timeline timeline) {
    return timeline.missesRoundYears() && !tables.shown().modelYears();
  }

  /** The years of a reader's tables and charts. */
  List<Integer> shown() {
    return areAdded ? added() : timeline.years();
  }

  /** The periods between those. */
  List<Time> shownPeriods() {
    return shown().stream().skip(1).map(timeline::before).toList();
  }

  /** Those of the years shown that are not the model's. */
  List<Integer> added() {
    return areAdded ? timeline.roundYears(horizon) : List.of();
  }

  List<Time> addedPeriods() {
    return areAdded ? shownPeriods() : List.of();
  }

  /** The last calendar year that a reader sees. */
  int last() {
    return areAdded ? horizon : timeline.last();
  }

  /** The events in a span, with those of each period spread evenly over its years. */
  Expr events(Time span, Function<Time, Expr> ofPeriod) {
    return Series.spread(timeline, span, ofPeriod);
  }

  /**
   * A span's births, deaths and net migration, by heading. {@code changes} are by the last year of
   * each period.
   */
  Map<String, Expr> components(Time span, Map<Integer, Change> changes) {
    Map<String, Expr> all = new LinkedHashMap<>();
    all.put("Births", events(span, changes, Change::births));
    all.put("Deaths", events(span, changes, Change::deaths));
    all.put("Net migration", events(span, changes, change -> requireNonNull(change.migration())));
    return all;
  }

  Expr events(Time span, Map<Integer, Change> changes, Function<Change, Expr> part) {
    return events(span, period -> part.apply(requireNonNull(changes.get(period.to()))));
  }

  /** People by age in a year that is shown, from those of the model's years. */
  Expr ages(Subject when, IntFunction<Expr> people) {
    return areAdded
        ? AlongCohorts.in(
            timeline,
            when.year(),
            people,
            moved -> calculation.define(CARRIED, when, ages.subList(0, ages.size() - 1), moved))
        : Series.interpolate(timeline, when.year(), people);
  }

  /** The total of some areas in any calendar year, from its columns in the model's years. */
  static Expr total(List<Trajectory> areas, NavigableMap<Integer, Column> totals, int year) {
    return areas.stream().anyMatch(area -> area.isBent(year))
        ? Expr.sumOf(areas, area -> area.totalInAnyYear(year))
        : Series.interpolate(totals, year);
  }

  /**
   * The factor that scales an interpolated group or age to that {@link #total}. Only a run of one
   * area has known totals, so the first area decides.
   */
  static Expr bend(List<Trajectory> areas, int year) {
    return areas.get(0).bend(year);
  }
}
