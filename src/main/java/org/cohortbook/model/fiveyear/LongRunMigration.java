package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;

/**
 * Migration as a level for the whole area, a difference for each group, and an age pattern. Only
 * the level adds people.
 *
 * <p>The level follows the area's long-run growth and lets a recent boom fade. It partly offsets
 * natural increase, since places that lose people to deaths tend to refill.
 */
public final class LongRunMigration implements MigrationTrend {
  /** What is left of the recent rate after each period. */
  public static final double FADE = 1 / 3.0;

  /** What a group keeps, in each period, of its difference from the area. */
  private static final double DIFFERENCE_KEPT = 0.8;

  private static final double LOST_BY_THE_SMALLEST = 0.6;

  private static final double LARGEST_RATE = 0.3;
  private static final double LARGEST_GROWTH = 1.2;
  private static final Expr SMALL_AREA = Expr.of(30_000);
  private static final String PAST = "From the past";

  private static final Rule PATTERN =
      AgePattern.QUANTITY.rule(
          "Age pattern, long-run",
          "Past net migration / (past closed population + 50), less a fifth of that but at most"
              + " 0.02. So chance is damped, and a campus keeps its students.",
          Rule.OWN);
  public static final Rule RECENT =
      past(
          "recent migration rate of women",
          "Women's net migration in the last period / (their closed population + 50), within 0.3"
              + " either way. Prisons, bases and work camps mostly move men, and do so once.");
  public static final Rule GROWTH =
      past(
          "growth in twenty years",
          "ln(the base population / that of 20 years before), without special populations; within"
              + " 1.2 either way. Where only n years are known, their growth x sqrt(20 / n).");
  public static final Rule SMALLNESS =
      past("smallness", "30,000 / (30,000 + the base population).");
  public static final Rule NATURAL =
      Quantity.of("natural increase at base rates", Unit.SHORT_RATE, AgePattern.TOPIC)
          .rule(
              "(Births - deaths) / population, for the people at the period's start, at the rates"
                  + " and factors of the last period of history. Later changes to births and deaths"
                  + " are therefore not cancelled by migration.",
              Rule.OWN);
  public static final Rule LEVEL =
      AgePattern.LEVEL.rule(
          "Long-run level",
          "The sum of each weight x its figure; the recent rate and gain fade by two thirds in each"
              + " period. With n years of growth known, natural increase counts sqrt(n / 20). Then"
              + " x any migration_factor.",
          Rule.OWN);
  private static final Rule LOST =
      past(
          "share of growth that is lost within a parent",
          "0.6 x smallness. This share of the level and of natural increase is taken off the level,"
              + " since a tract's trend lasts less than a county's.");
  private static final Rule OWN_RATE =
      past(
          "group's recent rate less the area's",
          "The recent migration rate of the group's women - that of all women, within 0.3 either"
              + " way.");
  private static final Rule DIFFERENCE =
      Quantity.of("group's difference in migration", Unit.SHORT_RATE, AgePattern.TOPIC)
          .rule(
              "Its recent rate less the area's x 0.8 for each period so far, less the mean of that"
                  + " over the groups' closed populations.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Sources sources;
  private final Periods periods;
  private final PastGrowth growth;
  private final Map<Group, AgePattern> patterns;
  private final Map<Group, Column> differences;

  /** The part of the level that comes from recent migration, and fades. */
  private final Expr passing;

  /** The part that comes from long-run growth and from size, and stays. */
  private final Expr lasting;

  private final Column naturalWeight;

  /** The share of its own growth that a small area loses within a parent. */
  private final Expr lost;

  static MigrationTrend of(Sources sources) {
    Context context = sources.context();
    Periods periods = sources.periods();
    PastGrowth.check(context, periods.total(context.scope().baseYear()));
    PastGrowth growth =
        PastGrowth.of(
            context, periods::total, year -> sources.special().total(periods.groups(), year));
    return growth.years() == 0 ? NoTrend.announced(sources) : new LongRunMigration(sources, growth);
  }

  private LongRunMigration(Sources sources, PastGrowth growth) {
    this.sources = sources;
    Context context = sources.context();
    scope = context.scope();
    calculation = context.calculation();
    Commentary commentary = context.commentary();
    periods = sources.periods();
    this.growth = growth;
    boolean hasHistory = !scope.timeline().history().isEmpty();
    Expr rate = hasHistory ? recentRateOfWomen(periods.groups()) : Expr.ZERO;
    Column recent = sources.defineWithin(RECENT, Subject.ALL, rate, LARGEST_RATE);
    Column grown = sources.defineWithin(GROWTH, Subject.ALL, growth.inWindow(), LARGEST_GROWTH);
    Expr size = periods.total(scope.baseYear());
    Column small =
        calculation.define(SMALLNESS, Subject.ALL, SMALL_AREA.over(SMALL_AREA.plus(size)));
    differences =
        hasHistory && periods.groups().size() > 1
            ? periods.each(
                group ->
                    sources.defineWithin(
                        OWN_RATE,
                        Subject.ALL.group(group.name()),
                        recentRateOfWomen(List.of(group)).minus(rate),
                        LARGEST_RATE))
            : Map.of();
    passing =
        LongRunWeights.RECENT
            .define(calculation)
            .times(recent)
            .plus(LongRunWeights.GAIN.define(calculation).times(recent.atLeast(Expr.ZERO)));
    lasting =
        LongRunWeights.GROWTH
            .define(calculation)
            .times(grown)
            .plus(LongRunWeights.SMALLNESS.define(calculation).times(small));
    naturalWeight = LongRunWeights.NATURAL.define(calculation);
    lost =
        scope.holder(scope.area()) == null
            ? Expr.ZERO
            : calculation.define(LOST, Subject.ALL, small.times(LOST_BY_THE_SMALLEST));
    patterns =
        hasHistory
            ? periods.each(
                group ->
                    new AgePattern(context, periods, group, PATTERN, LongRunMigration::pattern))
            : Map.of();
    if (growth.years() < PastGrowth.WINDOW) {
      commentary.check(
          Check.Kind.ASSUMPTION,
          "Long-run migration knows only %s years of past growth. Give the total of %s in past-totals for a better forecast"
              .formatted(growth.years(), scope.baseYear() - PastGrowth.WINDOW),
          grown.cell(0));
    }
    if (!hasHistory) {
      commentary.check(
          Check.Kind.WARNING,
          "with one census, migration has no age pattern, so students and retirees age in place;"
              + " give an earlier census too",
          null);
    }
  }

  private static Rule past(String name, String statement) {
    return AgePattern.once(name, Unit.SHORT_RATE).under(PAST).rule(statement, Rule.OWN);
  }

  static Expr pattern(Expr moved, Expr atRisk) {
    Expr rate = moved.over(atRisk);
    return rate.minus(rate.over(5).atMost(Expr.of(0.02)).atLeast(Expr.of(-0.02)));
  }

  private Expr recentRateOfWomen(List<Group> groups) {
    Time last = scope.timeline().before(scope.baseYear());
    return Expr.sumOf(groups, group -> periods.migration(group, last).bySex().female())
        .over(
            Expr.sumOf(groups, group -> periods.closed(group, last).bySex().female())
                .plus(AgePattern.SHRINKAGE));
  }

  @Override
  public Map<Group, Tally> in(Time period) {
    int steps = (period.from() - scope.baseYear()) / FiveYear.STEP;
    Subject subject = Subject.ALL.during(period);
    Column natural = calculation.define(NATURAL, subject, naturalIncrease(period.from()));
    Expr faded = passing.over(Math.rint(Math.pow(1 / FADE, steps)));
    Expr trend = faded.plus(lasting).plus(naturalWeight.times(natural).times(growth.trust()));
    Column level =
        calculation.define(
            LEVEL,
            subject,
            (lost == Expr.ZERO ? trend : trend.minus(lost.times(trend.plus(natural))))
                .times(scope.scenario(period).migration()));
    Function<Group, Expr> size = group -> periods.closed(group, period).total();
    Expr mean =
        Expr.sumOf(
                differences.keySet(),
                group -> requireNonNull(differences.get(group)).times(size.apply(group)))
            .over(Expr.sumOf(periods.groups(), size), Expr.ZERO);
    return periods.each(
        group -> {
          Expr rate =
              differences.isEmpty() ? level : level.plus(difference(group, period, mean, steps));
          AgePattern pattern = patterns.get(group);
          Function<Sex, Expr> migrants =
              sex ->
                  pattern == null
                      ? periods.closed(group, period).get(sex).times(rate)
                      : pattern.migrants(sex, period, rate);
          return sources
              .initial()
              .define(
                  Rules.LONG_RUN,
                  group,
                  period,
                  sex ->
                      migrants
                          .apply(sex)
                          .times(sources.adjustments().migrationSoFar(group.key(sex), period)));
        });
  }

  private Column difference(Group group, Time period, Expr mean, int steps) {
    Expr kept = Expr.of(DIFFERENCE_KEPT).power(Expr.of(steps + 1));
    return calculation.define(
        DIFFERENCE,
        group.subject(period),
        requireNonNull(differences.get(group)).minus(mean).times(kept));
  }

  /** The period whose rates stand for the past: the last of history, or else the first. */
  static Time baseRates(Timeline timeline) {
    return timeline.history().isEmpty()
        ? timeline.after(timeline.base())
        : timeline.before(timeline.base());
  }

  private Expr naturalIncrease(int year) {
    Time rates = baseRates(scope.timeline());
    Expr gain =
        Expr.sumOf(
            periods.groups(),
            group -> {
              Tally people = periods.ordinary(group, year);
              Expr births =
                  FiveYear.births(FiveYear.mothers(people.get(Sex.FEMALE)), group.birthRate(rates));
              Expr survivors =
                  Expr.sumOf(Sex.BOTH, sex -> group.survivors(people, sex, rates).sum());
              return births
                  .times(sources.history().birthsFactor(group))
                  .minus(
                      people.total().minus(survivors).times(sources.history().deathsFactor(group)));
            });
    return gain.over(
        Expr.sumOf(periods.groups(), group -> periods.ordinary(group, year).total()), Expr.ZERO);
  }
}
