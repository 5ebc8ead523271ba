package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.People;
import org.cohortbook.table.Key;
import org.jspecify.annotations.Nullable;

/**
 * The households of one area under one scenario. The methods take the population as an argument,
 * since the step calls them while it is still being forecast.
 */
public final class AreaHouseholds {

  private static final Quantity MEMBERS =
      Quantity.of("household population by age", Unit.PERSONS, Topics.HOUSEHOLD_WORKINGS);
  private static final String STATEMENT =
      "The population - special populations - other group quarters; at least 0. Outside the years"
          + " given, those stay constant in persons under 65, and as a share of each age from 65.";
  private static final Rule AFTER = MEMBERS.rule(STATEMENT, Rule.OWN);
  private static final Rule BEFORE =
      Quantity.of(
              "household population before migration for homes",
              Unit.PERSONS,
              Topics.HOUSEHOLD_WORKINGS)
          .rule(STATEMENT, Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final Strata strata;
  private final Headship headship;
  private final Homes homes;
  private final Quarters quarters;
  private final HouseholdsFactor calibration;
  private final Optional<HousingLed> led;
  private final Map<Key, Column> members = new HashMap<>();
  private @Nullable Column factor;

  AreaHouseholds(
      Context context,
      Strata strata,
      Quarters quarters,
      Headship headship,
      Homes homes,
      boolean isLed,
      HouseholdsFactor calibration) {
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    this.strata = strata;
    this.headship = headship;
    this.homes = homes;
    this.quarters = quarters;
    this.calibration = calibration;
    led = isLed ? Optional.of(new HousingLed(context, strata.subject())) : Optional.empty();
  }

  Subject subject() {
    return strata.subject();
  }

  boolean isCalibrated() {
    return calibration.isCalibrated();
  }

  boolean isLed() {
    return led.isPresent();
  }

  private Column define(Rule rule, Key stratum, int year, People people) {
    Expr left =
        quarters.in(stratum, year, people).inHouseholds(strata.ordinary(stratum, year, people));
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
   * The households by age of householder: the people of {@code year} at the headship of {@code
   * headshipYear}.
   */
  Expr households(int year, int headshipYear, People people) {
    return Expr.sumOf(
            strata.keys(),
            stratum -> members(stratum, year, people).times(headship.of(stratum, headshipYear)))
        .times(factor(people));
  }

  /**
   * The households of each kind that the headship table names. If {@link #hasOtherKinds}, they do
   * not add up to all households.
   */
  Map<String, Expr> kinds(int year, People people) {
    Map<String, Expr> kinds = new LinkedHashMap<>();
    headship
        .kinds(strata.area())
        .forEach(
            (kind, rates) ->
                kinds.put(
                    kind,
                    Expr.sumOf(
                            strata.keys(),
                            stratum ->
                                members(stratum, year, people).times(rates.of(stratum, year)).sum())
                        .times(factor(people))));
    return kinds;
  }

  boolean hasOtherKinds() {
    return headship.hasOtherKinds(strata.area());
  }

  private Expr total(Function<Key, Expr> persons, int headshipYear) {
    return Expr.sumOf(
        strata.keys(),
        stratum -> persons.apply(stratum).times(headship.of(stratum, headshipYear)).sum());
  }

  /** As {@link #households}, summed. */
  Expr total(int year, int headshipYear, People people) {
    return total(stratum -> members(stratum, year, people), headshipYear).times(factor(people));
  }

  /** The homes that so many households need. */
  Expr needed(Expr households, int year) {
    return homes.needed(households, year);
  }

  /** The homes that are planned for a year from the base year on, if any are. */
  Optional<Column> planned(int year, People people) {
    return homes.isPlanned() && year >= scope.baseYear()
        ? Optional.of(homes.planned(year, () -> neededAtBase(people)))
        : Optional.empty();
  }

  private Expr neededAtBase(People people) {
    int base = scope.baseYear();
    return needed(total(base, base, people), base);
  }

  private Column factor(People people) {
    if (factor == null) {
      factor =
          calibration.define(known -> total(stratum -> members(stratum, known, people), known));
    }
    return factor;
  }

  /** The factor for an area within this one to borrow. Call it once the households are reported. */
  Optional<Column> calibratedFactor() {
    return Optional.ofNullable(factor).filter(known -> isCalibrated());
  }

  Homes homes() {
    return homes;
  }

  /**
   * Begins a year's migration for homes, and adds that for the area's own plan. For that year,
   * {@code people} gives the population before this migration.
   */
  public Arrivals arrivals(int year, People people) {
    return new Arrivals(year, people);
  }

  /**
   * The people who move to the area for homes in one year, for its own plan and for any that it
   * shares.
   */
  public final class Arrivals {
    private final HousingLed method = led.orElseThrow();
    private final int year;
    private final People people;
    private final Map<Key, Column> before = new HashMap<>();
    private final Expr households;
    private final Expr movers;

    /** The migration rate for each unit of mobility, from the plans so far. */
    private Expr scale = Expr.ZERO;

    /** 1 until a plan has fixed the area's homes, and then 0. */
    private Expr unsettled = Expr.ONE;

    private Arrivals(int year, People people) {
      this.year = year;
      this.people = people;
      strata.keys().forEach(stratum -> before.put(stratum, define(BEFORE, stratum, year, people)));
      Column calibrated = factor(people);
      Optional<Expr> planned =
          planned(year, people).map(units -> units.times(Expr.ONE.minus(homes.vacancy(year))));
      Expr present = total(this::present, year).times(calibrated);
      movers = total(stratum -> present(stratum).times(method.mobility()), year).times(calibrated);
      Optional<Column> room = planned.map(holding -> method.room(year, holding));
      households = method.before(year, present);
      room.ifPresent(
          holding ->
              take(
                  method.scale(year, holding.minus(households).times(homes.inForce()), movers),
                  homes.inForce()));
    }

    private Expr present(Key stratum) {
      return requireNonNull(before.get(stratum));
    }

    /** Adds the migration for a plan, unless an earlier plan has already fixed the area's homes. */
    void take(Expr ofPlan, Expr inForce) {
      if (unsettled != Expr.ZERO) {
        scale = scale.plus(ofPlan.times(unsettled));
        unsettled = inForce == Expr.ONE ? Expr.ZERO : unsettled.times(Expr.ONE.minus(inForce));
      }
    }

    /** The homes that the area needs in the base year. */
    Expr neededAtBase() {
      return AreaHouseholds.this.neededAtBase(people);
    }

    /** The homes that it needs after the plans so far. */
    Expr needed() {
      return homes.needed(
          scale == Expr.ZERO ? households : households.plus(scale.times(movers)), year);
    }

    /**
     * The further homes that it would need if each age migrated at a rate equal to its mobility; 0
     * once a plan has fixed its homes.
     */
    Expr response() {
      return unsettled == Expr.ZERO ? unsettled : homes.needed(movers, year).times(unsettled);
    }

    /** The migrants of each group and sex, by age. */
    public BiFunction<String, Sex, Expr> migrants() {
      Column rates = method.rates(year, scale);
      return (group, sex) -> {
        Key stratum = strata.keyOf(group, sex);
        Expr everyone = strata.ordinary(stratum, year, people);
        Expr share = quarters.in(stratum, year, people).share();
        // From 65 on, a share of the migrants goes to group quarters, so more must come than the
        // homes hold.
        Expr fillingHomes = present(stratum).times(rates);
        Expr moved =
            share == Expr.ZERO ? fillingHomes : fillingHomes.over(Expr.ONE.minus(share), Expr.ZERO);
        return stratum.group() != null || scope.groups().size() == 1
            ? moved
            : moved.times(strata.ordinary(group, sex, year, people)).over(everyone, Expr.ZERO);
      };
    }
  }
}
