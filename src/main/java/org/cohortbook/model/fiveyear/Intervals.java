package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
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

  static final Topic TOPIC = new Topic("Interval", "How wide the 80% interval is, and why.");

  private static final double SMALLEST = 1000;
  private static final double LARGEST = 1_000_000;
  private static final double FASTEST = 0.5;
  private static final Rule SCALE =
      Quantity.of("scale of the ten-year error", Unit.SHORT_RATE, TOPIC)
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
  private static final Rule BELOW =
      Quantity.of("margin below an area", Unit.PERSONS, TOPIC)
          .rule("The lower end of the area's interval - its total.", Rule.OWN);
  private static final Rule ABOVE =
      Quantity.of("margin above an area", Unit.PERSONS, TOPIC)
          .rule("The upper end of the area's interval - its total.", Rule.OWN);
  private static final Rule LOWER = bound("80% interval, lower");
  private static final Rule UPPER = bound("80% interval, upper");

  /** The correlation between the errors of two areas of one region. */
  public static final double CORRELATION = 0.2;

  private static final Rule SUM_LOWER = boundOfSum(LOWER);
  private static final Rule SUM_UPPER = boundOfSum(UPPER);

  private static Rule boundOfSum(Rule ofArea) {
    return ofArea
        .quantity()
        .rule(
            ofArea.title() + ", of a sum",
            "The total, less or plus sqrt(r x (the sum of its areas' margins) ^ 2 + (1 - r) x the"
                + " sum of their squares). The correlation r is "
                + Unit.plain(CORRELATION)
                + ", as fitted on the counties of US metropolitan areas.",
            Rule.OWN);
  }

  /** The margin of a sum, from those of its areas. */
  public static Expr marginOfSum(List<? extends Expr> margins, double correlation) {
    Expr together = Expr.sumOf(margins).power(Expr.of(2));
    Expr apart = Expr.sumOf(margins, each -> each.times(each));
    return together
        .times(correlation)
        .plus(apart.times(Expr.ONE.minus(Expr.of(correlation))))
        .sqrt();
  }

  /**
   * Defines the bounds of a sum from the base year on. The errors of its areas are only partly
   * correlated, so its margin is less than the sum of theirs.
   */
  static NavigableMap<Integer, Totals.Bounds> ofSum(
      Context sum, NavigableMap<Integer, Column> totals, List<Totals> areas) {
    NavigableMap<Integer, Totals.Bounds> bounds = new TreeMap<>();
    totals
        .tailMap(sum.scope().baseYear(), true)
        .forEach(
            (year, total) -> {
              BiFunction<Rule, Function<Totals.Bounds, Column>, Expr> margin =
                  (rule, end) -> {
                    List<Column> margins =
                        areas.stream()
                            .map(
                                area ->
                                    sum.calculation()
                                        .define(
                                            rule,
                                            Subject.ALL.part(area.area()).in(year),
                                            end.apply(requireNonNull(area.intervals().get(year)))
                                                .minus(
                                                    requireNonNull(area.population().get(year)))))
                            .toList();
                    return marginOfSum(margins, CORRELATION);
                  };
              bounds.put(
                  year,
                  new Totals.Bounds(
                      sum.calculation()
                          .define(
                              SUM_LOWER,
                              total.subject(),
                              total.minus(margin.apply(BELOW, Totals.Bounds::lower))),
                      sum.calculation()
                          .define(
                              SUM_UPPER,
                              total.subject(),
                              total.plus(margin.apply(ABOVE, Totals.Bounds::upper)))));
            });
    return bounds;
  }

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

  /**
   * The errors of one method in one area.
   *
   * @param scale the scale of the error after ten years
   * @param after gives the scale after a number of decades
   * @param basis what the summary says of the interval
   */
  private record MethodErrors(
      Column scale, DoubleFunction<Expr> after, Expr low, Expr high, String basis) {}

  /** Defines the bounds of the area's totals from the base year on. */
  static NavigableMap<Integer, Totals.Bounds> define(
      Context context, NavigableMap<Integer, Column> totals) {
    int base = context.scope().baseYear();
    MethodErrors errors =
        switch (context.settings().get(MigrationMethod.SETTING)) {
          case CARRIED -> ofOneDecade(context, totals, part -> part.apply(CARRIED));
          case STABILIZED ->
              ofOneDecade(
                  context,
                  totals,
                  part ->
                      context
                          .settings()
                          .get(FiveYearModel.MIGRATION_DRIFT)
                          .ifZero(part.apply(WITHOUT_DRIFT), part.apply(STABILIZED)));
          case LONG_RUN -> ofLongRun(context, totals);
        };
    if (requireNonNull(totals.get(base)).value() < SMALLEST) {
      context
          .commentary()
          .check(
              Check.Kind.ASSUMPTION,
              "With under 1,000 people, the 80% interval is probably too narrow",
              errors.scale().cell(0));
    }
    NavigableMap<Integer, Totals.Bounds> bounds = new TreeMap<>();
    totals
        .tailMap(base, true)
        .forEach(
            (year, total) -> {
              Expr spread = errors.after().apply((year - base) / 10.0);
              BiFunction<Rule, Expr, Column> end =
                  (rule, quantile) ->
                      context
                          .calculation()
                          .define(
                              rule,
                              total.subject(),
                              year == base ? total : total.times(quantile.times(spread).exp()));
              bounds.put(
                  year,
                  new Totals.Bounds(
                      end.apply(LOWER, errors.low()), end.apply(UPPER, errors.high())));
            });
    context.commentary().remark(Topics.SUMMARY, errors.basis());
    return bounds;
  }

  /**
   * The errors of a method that was tested on one decade. {@code fit} evaluates a figure with the
   * constants of that method.
   */
  private static MethodErrors ofOneDecade(
      Context context,
      NavigableMap<Integer, Column> totals,
      Function<Function<Intervals, Expr>, Expr> fit) {
    Timeline timeline = context.scope().timeline();
    Column base = requireNonNull(totals.get(timeline.base()));
    Expr change =
        growthOf(totals.firstEntry().getValue(), base, timeline.base() - timeline.first());
    Column scale =
        context
            .calculation()
            .define(SCALE, Subject.ALL, fit.apply(constants -> constants.scale(base, change)));
    context
        .commentary()
        .checkWhere(
            scale,
            row -> change.value() == FASTEST,
            "past change counts as at most 0.5 a decade, so the interval is probably too narrow");
    return new MethodErrors(
        scale,
        decades -> scale.times(Math.max(decades, Math.sqrt(decades))),
        fit.apply(constants -> Expr.of(constants.low)),
        fit.apply(constants -> Expr.of(constants.high)),
        "The 80% interval rests on one decade of US counties (2010-2020); beyond ten years it is"
            + " extrapolated.");
  }

  /** The scale of the ten-year error under long-run migration, with these constants. */
  Expr longRunScale(Context context, NavigableMap<Integer, Column> totals) {
    PastGrowth past =
        PastGrowth.of(context, year -> requireNonNull(totals.get(year)), year -> Expr.ZERO);
    Expr widening =
        past.years() == PastGrowth.WINDOW
            ? Expr.ONE
            : Expr.of(PastGrowth.WINDOW).over(Math.max(1, past.years())).power(Expr.of(0.1));
    return scale(requireNonNull(totals.get(context.scope().baseYear())), past.inWindow().abs())
        .times(widening);
  }

  /** The long-run scale after a number of decades. */
  static Expr longRunSpread(Column scale, double decades) {
    return scale.times(Expr.of(decades).power(Expr.of(HORIZON_POWER)));
  }

  private static MethodErrors ofLongRun(Context context, NavigableMap<Integer, Column> totals) {
    Column scale =
        context
            .calculation()
            .define(LONG_RUN_SCALE, Subject.ALL, LONG_RUN.longRunScale(context, totals));
    return new MethodErrors(
        scale,
        decades -> longRunSpread(scale, decades),
        Expr.of(LONG_RUN.low),
        Expr.of(LONG_RUN.high),
        "The 80% interval held four in five US counties in tests of 5 to 30 years.");
  }
}
