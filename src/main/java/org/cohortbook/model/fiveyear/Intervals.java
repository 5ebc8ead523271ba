package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Settings;

/**
 * 80% intervals for an area's total, from the errors of backtests on US counties. The log error is
 * a quantile x a scale, which is wider for small and for fast-changing areas.
 *
 * @param low the 10% quantile of log error / scale
 * @param high the 90% quantile
 */
public record Intervals(double constant, double smallness, double growth, double low, double high) {
  public static final Intervals CARRIED = new Intervals(0.01402, 3.45639, 0.27347, -1.8525, 0.9491);
  public static final Intervals STABILIZED =
      new Intervals(0.01322, 3.08240, 0.14243, -1.5975, 1.5994);
  public static final Intervals WITHOUT_DRIFT =
      new Intervals(0.01636, 3.04975, 0.14297, -1.8724, 1.1479);

  public static final Intervals LONG_RUN =
      new Intervals(0.02003, 2.49407, 0.07493, -1.2626, 1.8468);

  /**
   * The error of long-run migration grows with this power of time, as measured over 5 to 30 years.
   */
  public static final double HORIZON_POWER = 0.8;

  private static final double SMALLEST = 1000;
  private static final double LARGEST = 1_000_000;
  private static final double FASTEST = 0.5;
  private static final Rule SCALE =
      Quantity.of(
              "scale of the ten-year error",
              Unit.SHORT_RATE,
              new Topic("Interval", "How wide the 80% interval is, and why."))
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "a + b / sqrt(base population, within 1,000 and 1,000,000) + c x the log change in a"
                  + " decade of history (at most 0.5). a, b and c were fitted on 1,286 US counties"
                  + " over 2010-2020.",
              Rule.OWN);
  private static final Rule LONG_RUN_SCALE =
      SCALE
          .quantity()
          .rule(
              "Scale of the ten-year error, long-run",
              "a + b / sqrt(base population, within 1,000 and 1,000,000) + c x the size of the log"
                  + " growth in twenty years; a tenth root of 20 / n wider where only n years are"
                  + " known. a, b and c were fitted on 1,241 US counties over 1990-2025.",
              Rule.OWN);
  private static final Rule LOWER = bound("80% interval, lower");
  private static final Rule UPPER = bound("80% interval, upper");

  private static Rule bound(String name) {
    return Quantity.of(name, Unit.PERSONS, Topics.TOTALS)
        .under("Population")
        .rule(
            "The total x exp(a quantile of the backtest's errors x the scale x H). H is decades"
                + " since the base year: to the power 0.8 for long-run migration, and else with"
                + " their square root within the first decade.",
            Rule.OWN);
  }

  /** The term that widens the interval of a small area. */
  public static Expr smallnessOf(Expr base) {
    return Expr.ONE.over(base.atLeast(Expr.of(SMALLEST)).atMost(Expr.of(LARGEST)).sqrt());
  }

  /** The term that widens the interval of an area that changed fast before the base year. */
  public static Expr growthOf(Expr first, Expr base, int years) {
    if (years == 0) {
      return Expr.ZERO;
    }
    return base.atLeast(Expr.ONE)
        .over(first.atLeast(Expr.ONE))
        .ln()
        .abs()
        .over(years / 10.0)
        .atMost(Expr.of(FASTEST));
  }

  /** {@code change} is the term for an area that changed fast. */
  public Expr scale(Expr base, Expr change) {
    return Expr.of(constant).plus(smallnessOf(base).times(smallness)).plus(change.times(growth));
  }

  /** Defines the bounds of the area's totals from the base year on. */
  static NavigableMap<Integer, Totals.Bounds> define(
      Context context, NavigableMap<Integer, Column> totals) {
    Timeline timeline = context.scope().timeline();
    Settings settings = context.settings();
    boolean longRun = FiveYear.isLongRun(context);
    Function<Function<Intervals, Expr>, Expr> fit =
        part ->
            longRun
                ? part.apply(LONG_RUN)
                : settings.get(MigrationMethod.SETTING) == MigrationMethod.CARRIED
                    ? part.apply(CARRIED)
                    : settings
                        .get(FiveYearModel.MIGRATION_DRIFT)
                        .ifZero(part.apply(WITHOUT_DRIFT), part.apply(STABILIZED));

    Column base = requireNonNull(totals.get(timeline.base()));
    Column first = totals.firstEntry().getValue();
    int years = timeline.base() - timeline.first();
    Column scale =
        longRun
            ? longRunScale(context, totals)
            : context
                .calculation()
                .define(
                    SCALE,
                    Subject.ALL,
                    fit.apply(own -> own.scale(base, growthOf(first, base, years))));
    context
        .commentary()
        .checkWhere(
            scale,
            row -> !longRun && growthOf(first, base, years).value() == FASTEST,
            "past change counts as at most 0.5 a decade, so the interval is probably too narrow");
    if (base.value() < SMALLEST) {
      context
          .commentary()
          .check(
              Check.Kind.ASSUMPTION,
              "With under 1,000 people, the 80% interval is probably too narrow",
              scale.cell(0));
    }
    NavigableMap<Integer, Totals.Bounds> bounds = new TreeMap<>();
    for (Column total : totals.tailMap(timeline.base(), true).values()) {
      double decades = (total.subject().year() - timeline.base()) / 10.0;
      Expr spread =
          longRun
              ? scale.times(Expr.of(decades).power(Expr.of(HORIZON_POWER)))
              : scale.times(Math.max(decades, Math.sqrt(decades)));
      UnaryOperator<Expr> at =
          quantile -> decades == 0 ? total : total.times(quantile.times(spread).exp());
      Column lower =
          context
              .calculation()
              .define(LOWER, total.subject(), at.apply(fit.apply(own -> Expr.of(own.low))));
      Column upper =
          context
              .calculation()
              .define(UPPER, total.subject(), at.apply(fit.apply(own -> Expr.of(own.high))));
      bounds.put(total.subject().year(), new Totals.Bounds(lower, upper));
    }
    context
        .commentary()
        .remark(
            Topics.SUMMARY,
            longRun
                ? "The 80% interval held four in five US counties in tests of 5 to 30 years."
                : "The 80% interval rests on one decade of US counties (2010-2020); beyond ten"
                    + " years it is extrapolated.");
    return bounds;
  }

  private static Column longRunScale(Context context, NavigableMap<Integer, Column> totals) {
    PastGrowth past =
        PastGrowth.of(context, year -> requireNonNull(totals.get(year)), year -> Expr.ZERO);
    Expr scale =
        LONG_RUN.scale(
            requireNonNull(totals.get(context.scope().baseYear())), past.inWindow().abs());
    Expr doubt =
        past.years() == PastGrowth.WINDOW
            ? Expr.ONE
            : Expr.of(PastGrowth.WINDOW).over(Math.max(1, past.years())).power(Expr.of(0.1));
    return context.calculation().define(LONG_RUN_SCALE, Subject.ALL, scale.times(doubt));
  }
}
