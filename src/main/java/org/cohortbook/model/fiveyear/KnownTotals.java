package org.cohortbook.model.fiveyear;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.model.step.AreaStep;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;

/**
 * The totals of past-totals that an area meets in their own years, under meet_past_totals. A total
 * after the base year replaces the forecast up to its year, and the forecast goes on from it.
 */
final class KnownTotals {
  private static final Rule RATE =
      Quantity.of("rate of migration to the latest total", Unit.SHORT_RATE, AgePattern.TOPIC)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "(The latest total - the forecast's straight line in that year) / the people at the"
                  + " period's end, without special populations. So the forecast goes on from that"
                  + " total at its usual pace.",
              Rule.OWN);

  /**
   * A change of more than this share in one year gets a warning, in all but the smallest places.
   */
  private static final double SHOCK = 0.15;

  private static final double FEWEST_FOR_A_SHOCK = 5000;

  private final Context context;
  private final Timeline timeline;
  private final NavigableMap<Integer, Datum> totals = new TreeMap<>();

  /** {@code context} has the area's own last count for its base year. */
  KnownTotals(Context context) {
    this.context = context;
    timeline = context.scope().timeline();
    context
        .table(TableKind.PAST_TOTALS)
        .where(key -> isMet(context, key.year()))
        .rows()
        .forEach(row -> totals.put(row.key().year(), row.datum()));
    warnOfShock();
    if (totals.higherKey(timeline.base()) != null) {
      context.table(TableKind.CONTROLS).rows().stream()
          .filter(
              row ->
                  row.key().year() > timeline.base()
                      && row.key().year() < timeline.base() + timeline.step())
          .findFirst()
          .ifPresent(
              row ->
                  context
                      .problems()
                      .note(
                          row.origin(),
                          "this control moves %s, but the figure of its own year follows the total of %s in past-totals"
                              .formatted(timeline.base() + timeline.step(), totals.lastKey())));
    }
  }

  /** The trend cannot tell a flood, an oil boom or a new prison from change that lasts. */
  private void warnOfShock() {
    IntToDoubleFunction total = year -> totals.containsKey(year) ? totals.get(year).value() : 0;
    IntToDoubleFunction change =
        year -> total.applyAsDouble(year) / total.applyAsDouble(year - 1) - 1;
    totals.headMap(timeline.base(), true).keySet().stream()
        .filter(
            year ->
                total.applyAsDouble(year - 1) > FEWEST_FOR_A_SHOCK
                    && Math.abs(change.applyAsDouble(year)) > SHOCK)
        .max(Comparator.comparingDouble(year -> Math.abs(change.applyAsDouble(year))))
        .ifPresent(
            year ->
                context
                    .commentary()
                    .check(
                        Check.Kind.WARNING,
                        "the population %s by %s%% from %s to %s, and the forecast takes that for a part of its trend. If it was a single event, set first_year after it, and delete the earlier rows of past-totals"
                            .formatted(
                                change.applyAsDouble(year) < 0 ? "fell" : "rose",
                                Math.round(100 * Math.abs(change.applyAsDouble(year))),
                                year - 1,
                                year),
                        null));
  }

  /**
   * Whether a total of this year holds. An area that is held to a parent follows the parent's
   * totals instead.
   */
  static boolean isMet(Context context, int year) {
    Scope scope = context.scope();
    return scope.holder(scope.area()) == null
        && year >= scope.timeline().first()
        && year <= lastYearMet(context);
  }

  /**
   * The last year whose total is met; 0 for none. With meet_past_totals blank, a run that shows
   * round years between its own still meets the totals of history, since a straight line would
   * contradict them.
   */
  static int lastYearMet(Context context) {
    Timeline timeline = context.scope().timeline();
    if (context.settings().is(Setting.MEET_PAST_TOTALS, true)) {
      return timeline.base() + FiveYear.STEP;
    }
    boolean showsRoundYears = timeline.missesRoundYears() && !context.tables().shown().modelYears();
    return showsRoundYears && context.settings().find(Setting.MEET_PAST_TOTALS).isEmpty()
        ? timeline.base()
        : 0;
  }

  /** The totals of the years between the model's own. */
  NavigableMap<Integer, Expr> betweenYears() {
    NavigableMap<Integer, Expr> between = new TreeMap<>(totals);
    between.keySet().removeIf(timeline::isOnGrid);
    return between;
  }

  /**
   * The totals of an area that is held to a parent, in the years in which the parent's are known.
   */
  static NavigableMap<Integer, Expr> within(Trajectory parent, Trajectory area) {
    NavigableMap<Integer, Expr> totals = new TreeMap<>();
    parent
        .known()
        .tailMap(area.timeline().first())
        .keySet()
        .forEach(year -> totals.put(year, area.totalInAnyYear(year).times(parent.bend(year))));
    return totals;
  }

  /**
   * The share by which the people at the end of a period must change to agree with the latest
   * total; empty if that is not in the period.
   */
  Optional<Column> rate(AreaStep step, Expr atStart) {
    Time period = step.period();
    Map.Entry<Integer, Datum> latest = totals.lastEntry();
    if (latest == null || period.from() != timeline.base() || latest.getKey() <= period.from()) {
      return Optional.empty();
    }
    Expr ordinary = Expr.sumOf(step.groups(), group -> ByAge.sum(group.people()));
    Expr special =
        SpecialPopulations.sum(
            step.groups().stream()
                .flatMap(group -> group.special().both().stream())
                .map(Expr::sum));
    Expr line =
        atStart.toward(ordinary.plus(special), latest.getKey() - period.from(), period.years());
    Expr rate = latest.getValue().minus(line).over(ordinary, Expr.ZERO).atLeast(Expr.of(-1));
    return Optional.of(context.calculation().define(RATE, Subject.ALL.during(period), rate));
  }
}
