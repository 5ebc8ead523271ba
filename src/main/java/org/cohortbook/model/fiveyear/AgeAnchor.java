package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * Migration that keeps an area's ages near its own profile, aged as a reference population ages.
 * Without it, a place that lives on arrivals withers, since migration is a rate on those who are
 * there. It adds no one.
 *
 * <p>Its rates come from a plain forecast of its own, which knows only the area's history. So what
 * a planner imposes on the area does not change them, and is never undone. A town follows the
 * ageing of its parent's finished forecast, scenario and all, since it is held to that. It leaves
 * out ages 65 and over, where the reference would count gains in survival a second time.
 */
final class AgeAnchor {
  static final Topic TOPIC =
      new Topic(
          "Age anchor",
          "The migration that keeps the area's ages near its own profile. It adds no one.");

  /** The age groups that it may move: those under 65. */
  private static final int AGES = 13;

  /** The ages that a reference population must have. */
  static final List<Age> NEEDED = Age.bands(FiveYear.STEP, FiveYear.STEP * AGES);

  private static final List<String> LABELS = FiveYear.AGE_LABELS.subList(0, AGES);
  private static final double[] TESTED = {
    0.7, 0, 0, 0.1, 0.5, 0.5, 0.5, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1
  };

  /**
   * Persons added to the denominator of a rate, and the largest rate, so that an almost empty age
   * does no harm.
   */
  private static final Expr FEW = Expr.of(10);

  private static final Expr LARGEST = Expr.of(2);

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
  private static final Rule GOES_ON =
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
      Quantity.of("plain forecast", Unit.PERSONS, TOPIC)
          .rule(
              "The base population, or the last period's plain forecast with its anchor, moved on"
                  + " at past rates. No scenario, plan or later rate enters it.",
              Rule.OWN);
  private static final Rule PROFILE =
      Quantity.of("profile, aged as the reference", Unit.PERSONS, TOPIC)
          .rule(
              "The base population x the reference population then / in the base year. Ages 0-4"
                  + " follow the births that its women would have at past rates.",
              Rule.OWN);
  private static final Rule SCALE =
      Quantity.of("scale of the profile", Unit.RATE, TOPIC)
          .rule("The plain forecast / the profile, each summed with the weights.", Rule.OWN);
  private static final Rule RATE =
      Quantity.of("rate of the anchor", Unit.SHORT_RATE, TOPIC)
          .rule(
              "age_anchor x the weight x (the profile x its scale - the plain forecast) / (the"
                  + " plain forecast + 10); at most 2.",
              Rule.OWN);
  private static final Rule BEFORE =
      Quantity.of("population before the anchor", Unit.PERSONS, TOPIC)
          .rule("Closed population, revised + initial net migration; at least 0.", Rule.OWN);
  private static final Rule EXCESS =
      Quantity.of("excess rate of the anchor", Unit.RATE, TOPIC)
          .rule(
              "The people whom the rates would add to the real forecast / those people, summed with"
                  + " the weights. Taking it off leaves a sum of 0.",
              Rule.OWN);
  private static final Rule MIGRANTS =
      Quantity.of("migration for the age anchor", Unit.PERSONS, TOPIC)
          .rule(
              "The population before the anchor x (the rate - the weight x the excess rate). None"
                  + " in a period that has given migration by age.",
              Rule.OWN);

  private final Context context;
  private final Calculation calculation;
  private final Periods periods;
  private final ReferenceAges reference;
  private final Datum strength;
  private final ByScenario<Table> given;
  private final int base;
  private final Column weights;
  private final Column fertility;
  private final BySex<Column> goesOn;

  /** The plain forecast at the start of the next period. */
  private BySex<Expr> plain;

  /** Empty where age_anchor is blank. {@code parent} is the area that this one is held to. */
  static Optional<AgeAnchor> of(MigrationTrend.Sources sources, Optional<FiveYearArea> parent) {
    Context context = sources.context();
    return context
        .settings()
        .find(Setting.AGE_ANCHOR)
        .map(
            strength ->
                new AgeAnchor(
                    sources,
                    strength,
                    parent
                        .map(ReferenceAges::ofParent)
                        .orElseGet(() -> ReferenceAges.ofTable(context))));
  }

  private AgeAnchor(MigrationTrend.Sources sources, Datum strength, ReferenceAges reference) {
    context = sources.context();
    calculation = context.calculation();
    periods = sources.periods();
    this.strength = strength;
    this.reference = reference;
    base = context.scope().baseYear();
    given =
        context
            .scope()
            .choice()
            .read(
                context.table(TableKind.GIVEN_MIGRATION),
                rows -> rows.where(key -> key.age() != null));
    Time past = LongRunMigration.baseRates(context.scope().timeline());
    History history = sources.history();
    weights =
        calculation.define(
            WEIGHT, Subject.ALL, LABELS, Expr.byRow(AGES, age -> Expr.of(TESTED[age])));
    fertility =
        calculation.define(
            FERTILITY,
            Subject.ALL,
            FiveYear.MOTHER_LABELS,
            mean(Sex.FEMALE, group -> group.birthRate(past).times(history.birthsFactor(group))));
    goesOn =
        BySex.of(
            sex ->
                calculation.define(
                    GOES_ON,
                    Subject.ALL.sex(sex),
                    LABELS,
                    mean(
                            sex,
                            group ->
                                Cohorts.scaledSurvival(
                                    young(group.survival(past).get(sex)),
                                    history.deathsFactor(group)))
                        .times(migration(sex))));
    plain = BySex.of(this::atBase);
  }

  private static Quantity once(String name, Unit unit) {
    return Quantity.of(name, unit, TOPIC).across(Quantity.Across.OWN_TIME);
  }

  private static Expr young(Expr byAge) {
    return byAge.rows(0, AGES);
  }

  private Expr atBase(Sex sex) {
    return Expr.sumOf(periods.groups(), group -> young(periods.ordinary(group, base).get(sex)));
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

  /** What the age pattern of past migration multiplies each age by. */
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
        .plus(young(pattern))
        .minus(pattern.times(atRisk).sum().over(atRisk.sum(), Expr.ZERO))
        .atLeast(Expr.ZERO);
  }

  private Expr births(Expr women) {
    return women.times(fertility).sum().over(1000.0 / FiveYear.STEP);
  }

  /**
   * Takes the plain forecast through a period, and gives the rates that bring it nearer to the
   * profile.
   */
  private BySex<Column> rates(Time period) {
    Subject during = Subject.ALL.during(period);
    Expr women = plain.female();
    Expr born =
        births(
            context
                .settings()
                .get(Method.SETTING)
                .women(FiveYear.mothers(women), FiveYear.mothers(Expr.stack(Expr.ZERO, women))));
    Datum maleShare = context.settings().get(Setting.MALE_BIRTH_SHARE);
    BySex<Column> moved =
        BySex.of(
            sex ->
                calculation.define(
                    PLAIN,
                    during.sex(sex),
                    LABELS,
                    Expr.stack(Cohorts.born(sex, born, maleShare), plain.get(sex).rows(0, AGES - 1))
                        .times(goesOn.get(sex))));
    IntFunction<Expr> children = year -> births(FiveYear.mothers(reference.of(Sex.FEMALE, year)));
    BySex<Column> profile =
        BySex.of(
            sex -> {
              Expr older =
                  reference
                      .of(sex, period.to())
                      .rows(1, AGES)
                      .over(reference.of(sex, base).rows(1, AGES), Expr.ONE);
              return calculation.define(
                  PROFILE,
                  during.sex(sex),
                  LABELS,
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
                    LABELS,
                    weights
                        .times(strength)
                        .times(profile.get(sex).times(scale).minus(moved.get(sex)))
                        .over(moved.get(sex).plus(FEW))
                        .atMost(LARGEST)));
    plain = BySex.of(sex -> moved.get(sex).times(Expr.ONE.plus(rates.get(sex))));
    return rates;
  }

  private Expr weighted(Function<Sex, Expr> people) {
    return Expr.sumOf(Sex.BOTH, sex -> people.apply(sex).times(weights).sum());
  }

  /**
   * Defines each group's migrants, once its initial migration is known. It is called for each
   * period in turn.
   */
  Map<Group, Tally> in(Time period) {
    BySex<Column> rates = rates(period);
    Map<Group, BySex<Column>> people =
        periods.each(
            group ->
                BySex.of(
                    sex ->
                        calculation.define(
                            BEFORE,
                            group.subject(sex, period),
                            LABELS,
                            young(
                                    periods
                                        .closed(group, period)
                                        .get(sex)
                                        .plus(periods.initial(group, period).get(sex)))
                                .atLeast(Expr.ZERO))));
    Expr added =
        Expr.sumOf(
            people.values(),
            ofGroup -> Expr.sumOf(Sex.BOTH, sex -> ofGroup.get(sex).times(rates.get(sex)).sum()));
    Column excess =
        calculation.define(
            EXCESS,
            Subject.ALL.during(period),
            added.over(Expr.sumOf(people.values(), ofGroup -> weighted(ofGroup::get)), Expr.ZERO));
    Expr isGiven = given.isAny(rows -> rows.times().contains(period));
    Expr acts = isGiven == Expr.ZERO ? Expr.ONE : Expr.ONE.minus(isGiven);
    Expr older = Expr.byRow(FiveYear.AGES.size() - AGES, age -> Expr.ZERO);
    return periods.each(
        group ->
            group.define(
                MIGRANTS,
                period,
                sex ->
                    Expr.stack(
                        requireNonNull(people.get(group))
                            .get(sex)
                            .times(rates.get(sex).minus(weights.times(excess)).atLeast(Expr.of(-1)))
                            .times(acts),
                        older)));
  }
}
