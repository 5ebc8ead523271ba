package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.TrialRun;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.People;
import org.cohortbook.table.Key;
import org.cohortbook.table.Series;
import org.jspecify.annotations.Nullable;

/**
 * The households of one area under one scenario. Each method takes the people as far as its caller
 * knows them.
 */
public final class AreaHouseholds {

  private static final Quantity MEMBERS =
      Quantity.of("household population by age", Unit.PERSONS, Topics.HOUSEHOLD_WORKINGS);
  private static final String LEAVING =
      "The population - special populations - other group quarters; at least 0. Outside the years"
          + " given, those stay constant in persons under 65, and as a share of each age from 65.";
  private static final Rule AFTER = MEMBERS.rule(LEAVING, Rule.OWN);
  private static final Rule BEFORE =
      Quantity.of(
              "household population before migration for homes",
              Unit.PERSONS,
              Topics.HOUSEHOLD_WORKINGS)
          .rule(LEAVING, Rule.OWN);
  static final Rule FACTOR =
      Quantity.of("households factor", Unit.RATE, Topics.HOUSEHOLDS)
          .under("Calibration")
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "The latest count of households / headship x household population in that year; 1"
                  + " without a count. A count after the base year is compared with the forecast"
                  + " under no scenario.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final Strata strata;
  private final Headship headship;
  private final Homes homes;
  private final Quarters quarters;
  private final TrialRun trial;
  private final Optional<HousingLed> led;
  private final NavigableMap<Integer, Datum> counts;
  private final Map<Key, Column> members = new HashMap<>();
  private @Nullable Column factor;

  AreaHouseholds(
      Context context,
      Strata strata,
      Quarters quarters,
      Headship headship,
      Homes homes,
      boolean isLed,
      TrialRun trial) {
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    this.strata = strata;
    this.headship = headship;
    this.homes = homes;
    this.quarters = quarters;
    this.trial = trial;
    counts = homes.households();
    led = isLed ? Optional.of(new HousingLed(context, strata.subject())) : Optional.empty();
  }

  Subject subject() {
    return strata.subject();
  }

  boolean isCalibrated() {
    return !counts.isEmpty();
  }

  boolean isLed() {
    return led.isPresent();
  }

  private Column define(Rule rule, Key stratum, int year, People people) {
    Expr left = quarters.in(stratum, year, people).leaving(strata.ordinary(stratum, year, people));
    Column column =
        calculation.define(
            rule, strata.subject(stratum, year), scope.labels(), left.atLeast(Expr.ZERO));
    if (rule.equals(AFTER)) {
      commentary.checkLeft(
          column,
          left.plus(Expr.of(0.5)),
          "more are in group quarters than are of that age, so it stops at 0");
    }
    return column;
  }

  private Column members(Key stratum, int year, People people) {
    return members.computeIfAbsent(
        stratum.in(year), absent -> define(AFTER, stratum, year, people));
  }

  /** The household population. */
  Expr members(int year, People people) {
    return Expr.sumOf(strata.keys(), stratum -> members(stratum, year, people).sum());
  }

  /**
   * The households by age of their householder, for one year's people at the headship of another or
   * the same.
   */
  Expr households(int year, int ratesOf, People people) {
    return estimate(year, ratesOf, people).times(factor(people));
  }

  private Expr estimate(int year, int ratesOf, People people) {
    return Expr.sumOf(
        strata.keys(),
        stratum -> members(stratum, year, people).times(headship.of(stratum, ratesOf)));
  }

  private Expr total(Function<Key, Expr> persons, int ratesOf) {
    return Expr.sumOf(
        strata.keys(),
        stratum -> persons.apply(stratum).times(headship.of(stratum, ratesOf)).sum());
  }

  /** As {@link #households}, summed. */
  Expr total(int year, int ratesOf, People people) {
    return total(stratum -> members(stratum, year, people), ratesOf).times(factor(people));
  }

  /** The homes that so many households need. */
  Expr needed(Expr households, int year) {
    return homes.needed(households, year);
  }

  /** The homes that are planned for a year from the base year on, if any are. */
  Optional<Column> planned(int year, People people) {
    int base = scope.baseYear();
    return homes.isPlanned() && year >= base
        ? Optional.of(homes.planned(year, () -> needed(total(base, base, people), base)))
        : Optional.empty();
  }

  private Column factor(People people) {
    if (factor == null) {
      factor =
          counts.isEmpty()
              ? uncalibrated()
              : calibrated(counts.lastKey(), counts.lastEntry().getValue(), people);
    }
    return factor;
  }

  private Column uncalibrated() {
    Column one = calculation.define(FACTOR, subject(), Expr.ONE);

    commentary.check(
        Check.Kind.WARNING,
        Subject.join(
            ": ",
            subject().who(),
            "the households factor is 1, since the table households has no count to calibrate on."
                + " The census table DP1 has one"),
        one.cell(0));
    return one;
  }

  private Column calibrated(int year, Datum count, People people) {
    Timeline timeline = scope.timeline();
    Expr estimate =
        Series.interpolate(
            timeline, year, known -> total(stratum -> members(stratum, known, people), known));
    Subject counted = subject().in(year);
    Expr ratio =
        year > timeline.base() && scope.hasScenarios()
            ? trial.of(FACTOR.quantity(), counted, Column.SINGLE)
            : count.over(estimate, Expr.ONE);
    Column column = calculation.define(FACTOR, counted, ratio);
    if (counts.size() > 1) {
      commentary.check(
          Check.Kind.ASSUMPTION,
          Subject.join(
              ": ",
              subject().who(),
              "Only the latest count, of %s, calibrates households, so those of %s may differ from their count"
                  .formatted(year, Spelling.some(counts.headMap(year).keySet()))),
          column.cell(0));
    }
    if (year < timeline.first()) {
      commentary.check(
          Check.Kind.WARNING,
          Subject.join(
              ": ",
              subject().who(),
              "the households of %s are taken for those of %s, the first year that the model computes; give a later count"
                  .formatted(year, timeline.first())),
          column.cell(0));
    }
    if (column.value() < 0.6 || column.value() > 1.6 || estimate.value() == 0) {
      commentary.check(
          Check.Kind.WARNING,
          Subject.join(
              ": ",
              subject().who(),
              "%s households are counted in %s, where headship gives %s; check that both are for the same area"
                  .formatted(
                      Unit.PERSONS.show(count.value()), year, Unit.PERSONS.show(estimate.value()))),
          column.cell(0));
    }
    return column;
  }

  /**
   * The migrants for homes of each group and sex, by age.
   *
   * @param people in {@code year}, those before that migration
   */
  public BiFunction<String, Sex, Expr> migration(int year, People people) {
    HousingLed method = led.orElseThrow();
    Map<Key, Column> before = new HashMap<>();
    strata.keys().forEach(stratum -> before.put(stratum, define(BEFORE, stratum, year, people)));
    Function<Key, Expr> present = stratum -> requireNonNull(before.get(stratum));
    // Those who move are in proportion to the people in households.
    Function<Key, Expr> moving = stratum -> present.apply(stratum).times(method.mobility());
    Column scale = factor(people);
    Expr room = planned(year, people).orElseThrow().times(Expr.ONE.minus(homes.vacancy(year)));
    Column rates =
        method.rates(
            year, room, total(present, year).times(scale), total(moving, year).times(scale));
    return (group, sex) -> {
      Key stratum = strata.keyOf(group, sex);
      Expr everyone = strata.ordinary(stratum, year, people);
      Expr share = quarters.in(stratum, year, people).share();
      // From 65 on, a share of any migrants goes to group quarters. Adds those to the ones who fill
      // the homes.
      Expr fillingHomes = present.apply(stratum).times(rates);
      Expr moved =
          share == Expr.ZERO ? fillingHomes : fillingHomes.over(Expr.ONE.minus(share), Expr.ZERO);
      return stratum.group() != null || scope.groups().size() == 1
          ? moved
          : moved.times(strata.ordinary(group, sex, year, people)).over(everyone, Expr.ZERO);
    };
  }
}
