package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.table.Setting;

/**
 * The rates at which the {@link AgeAnchor} moves each age towards the area's profile.
 *
 * <p>They come from a plain forecast, which knows only the area's history. So what a planner
 * imposes on the area does not change them, and the anchor never undoes it. A town's profile ages
 * as its parent's finished forecast does, scenario included, since the town is held to that.
 */
final class AnchorRates {

  private static final double[] WEIGHTS = {
    0.7, 0, 0, 0.1, 0.5, 0.5, 0.5, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1
  };

  /** Persons added to the denominator of a rate, so that an almost empty age gets no wild one. */
  private static final Expr FEW = Expr.of(10);

  private static final Expr LARGEST_RATE = Expr.of(2);

  private static final Rule WEIGHT =
      once("weight of the anchor", Unit.SHORT_RATE)
          .rule(
              "The part of its way to the profile that an age goes in each period. Chosen on 1,241"
                  + " US counties, in six tests from 1990 to 2020.",
              Rule.OWN);
  private static final Rule MOVED =
      once("past net migration of all groups", Unit.PERSONS)
          .rule("Net migration, summed over the groups and the periods of history.", Rule.OWN);
  private static final Rule AT_RISK =
      once("past closed population of all groups", Unit.PERSONS)
          .rule("Closed population, revised, summed in the same way.", Rule.OWN);
  private static final Rule PATTERN =
      once("age pattern of all groups", Unit.SHORT_RATE)
          .rule("The one over the other, damped as in long-run migration.", Rule.OWN);
  private static final Rule REACHES_AGE =
      once("share that reaches each age, at past rates", Unit.SHORT_RATE)
          .rule(
              "Survival into the age, at the rates and factor of the last period of history, x (1 +"
                  + " the age pattern of past migration - its mean), for all groups together.",
              Rule.OWN);
  private static final Rule FERTILITY =
      once("birth rate, at past rates", Unit.PER_THOUSAND)
          .rule(
              "The birth rate of the last period of history x the births factor; the mean over the"
                  + " groups, by their women.",
              Rule.OWN);
  private static final Rule PLAIN =
      Quantity.of("plain forecast", Unit.PERSONS, AgeAnchor.TOPIC)
          .rule(
              "The base population, or the last period's plain forecast with its anchor, moved on"
                  + " at past rates. No scenario, plan or later rate enters it.",
              Rule.OWN);
  private static final Rule PROFILE =
      Quantity.of("profile, aged as the reference", Unit.PERSONS, AgeAnchor.TOPIC)
          .rule(
              "The base population x the reference population then / in the base year. Ages 0-4"
                  + " follow the births that its women would have at past rates.",
              Rule.OWN);
  private static final Rule SCALE =
      Quantity.of("scale of the profile", Unit.RATE, AgeAnchor.TOPIC)
          .rule("The plain forecast / the profile, each summed with the weights.", Rule.OWN);
  private static final Rule RATE =
      Quantity.of("rate of the anchor", Unit.SHORT_RATE, AgeAnchor.TOPIC)
          .rule(
              "age_anchor x the weight x (the profile x its scale - the plain forecast) / (the"
                  + " plain forecast + 10); at most 2.",
              Rule.OWN);

  private final Context context;
  private final Calculation calculation;
  private final Periods periods;
  private final ReferenceAges reference;
  private final Datum strength;
  private final int base;
  private final Column weights;
  private final Column fertility;
  private final BySex<Column> reachesAge;

  /** The plain forecast at the start of the next period. */
  private BySex<Expr> plain;

  AnchorRates(MigrationTrend.Sources sources, Datum strength, ReferenceAges reference) {
    context = sources.context();
    calculation = context.calculation();
    periods = sources.periods();
    this.strength = strength;
    this.reference = reference;
    base = context.scope().baseYear();

    Time past = LongRunMigration.baseRates(context.scope().timeline());
    History history = sources.history();
    weights =
        calculation.define(
            WEIGHT,
            Subject.ALL,
            AgeAnchor.LABELS,
            Expr.byRow(FiveYear.UNDER_65, age -> Expr.of(WEIGHTS[age])));
    fertility =
        calculation.define(
            FERTILITY,
            Subject.ALL,
            FiveYear.MOTHER_LABELS,
            mean(Sex.FEMALE, group -> group.birthRate(past).times(history.birthsFactor(group))));
    reachesAge =
        BySex.of(
            sex ->
                calculation.define(
                    REACHES_AGE,
                    Subject.ALL.sex(sex),
                    AgeAnchor.LABELS,
                    mean(
                            sex,
                            group ->
                                Cohorts.scaledSurvival(
                                    AgeAnchor.young(group.survival(past).get(sex)),
                                    history.deathsFactor(group)))
                        .times(migration(sex))));
    plain = BySex.of(this::atBase);
  }

  private static Quantity once(String name, Unit unit) {
    return Quantity.of(name, unit, AgeAnchor.TOPIC).across(Quantity.Across.OWN_TIME);
  }

  private Expr atBase(Sex sex) {
    return Expr.sumOf(
        periods.groups(), group -> AgeAnchor.young(periods.ordinary(group, base).get(sex)));
  }

  /** The mean of a rate over the groups, by their people of one sex. */
  private Expr mean(Sex sex, Function<Group, Expr> rate) {
    List<Group> groups = periods.groups();
    Function<Group, Expr> people = group -> periods.ordinary(group, base).bySex().get(sex);
    return groups.size() == 1
        ? rate.apply(groups.get(0))
        : Expr.sumOf(groups, group -> rate.apply(group).times(people.apply(group)))
            .over(Expr.sumOf(groups, people), Expr.ZERO);
  }

  /** The factor by which the age pattern of past migration changes each age. */
  private Expr migration(Sex sex) {
    List<Time> history = context.scope().timeline().history();
    if (history.isEmpty()) {
      return Expr.ONE;
    }
    BiFunction<Rule, BiFunction<Group, Time, Tally>, Column> sum =
        (rule, people) ->
            calculation.define(
                rule,
                Subject.ALL.sex(sex),
                FiveYear.AGE_LABELS,
                Expr.sumOf(
                    periods.groups(),
                    group -> Expr.sumOf(history, period -> people.apply(group, period).get(sex))));
    Column atRisk = sum.apply(AT_RISK, periods::closed);
    Column pattern =
        calculation.define(
            PATTERN,
            Subject.ALL.sex(sex),
            FiveYear.AGE_LABELS,
            LongRunMigration.pattern(
                sum.apply(MOVED, periods::migration), atRisk.plus(AgePattern.SHRINKAGE)));
    return Expr.ONE
        .plus(AgeAnchor.young(pattern))
        .minus(pattern.times(atRisk).sum().over(atRisk.sum(), Expr.ZERO))
        .atLeast(Expr.ZERO);
  }

  /**
   * Takes the plain forecast through a period, and gives the rates that bring it nearer to the
   * profile.
   */
  BySex<Column> in(Time period) {
    Subject during = Subject.ALL.during(period);
    Expr women = plain.female();
    Expr born =
        FiveYear.births(
            context
                .settings()
                .get(Method.SETTING)
                .women(FiveYear.mothers(women), FiveYear.mothers(Expr.stack(Expr.ZERO, women))),
            fertility);
    Datum maleShare = context.settings().get(Setting.MALE_BIRTH_SHARE);
    BySex<Column> moved =
        BySex.of(
            sex ->
                calculation.define(
                    PLAIN,
                    during.sex(sex),
                    AgeAnchor.LABELS,
                    Expr.stack(
                            Cohorts.born(sex, born, maleShare),
                            plain.get(sex).rows(0, FiveYear.UNDER_65 - 1))
                        .times(reachesAge.get(sex))));
    IntFunction<Expr> children =
        year -> FiveYear.births(FiveYear.mothers(reference.of(Sex.FEMALE, year)), fertility);
    BySex<Column> profile =
        BySex.of(
            sex -> {
              Expr older =
                  reference
                      .of(sex, period.to())
                      .rows(1, FiveYear.UNDER_65)
                      .over(reference.of(sex, base).rows(1, FiveYear.UNDER_65), Expr.ONE);
              return calculation.define(
                  PROFILE,
                  during.sex(sex),
                  AgeAnchor.LABELS,
                  atBase(sex)
                      .times(
                          Expr.stack(
                              children.apply(period.to()).over(children.apply(base), Expr.ONE),
                              older)));
            });
    Column scale =
        calculation.define(
            SCALE, during, weighted(moved::get).over(weighted(profile::get), Expr.ZERO));
    BySex<Column> rates =
        BySex.of(
            sex ->
                calculation.define(
                    RATE,
                    during.sex(sex),
                    AgeAnchor.LABELS,
                    weights
                        .times(strength)
                        .times(profile.get(sex).times(scale).minus(moved.get(sex)))
                        .over(moved.get(sex).plus(FEW))
                        .atMost(LARGEST_RATE)));
    plain = BySex.of(sex -> moved.get(sex).times(Expr.ONE.plus(rates.get(sex))));
    return rates;
  }

  /** The people of both sexes, summed with the weights. */
  Expr weighted(Function<Sex, Expr> people) {
    return Expr.sumOf(Sex.BOTH, sex -> people.apply(sex).times(weights).sum());
  }

  Column weights() {
    return weights;
  }
}
