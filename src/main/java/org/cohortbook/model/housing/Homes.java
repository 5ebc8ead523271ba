package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.jspecify.annotations.Nullable;

/** One area's counted and planned homes, and its vacancy rate. */
final class Homes {
  private static final Rule VACANCY =
      Quantity.of("vacancy rate", Unit.SHORT_RATE, Topics.HOUSEHOLDS)
          .under("Homes")
          .rule(
              "1 - households / housing units in the latest count. From there, or from the base"
                  + " year, it is linear through the later years of the table housing.",
              Rule.OWN);
  private static final Rule PLANNED =
      Quantity.of("homes planned", Unit.PERSONS, Topics.HOUSEHOLDS)
          .under("Homes")
          .rule(
              "Linear from the latest count, or else from the homes of the base year, through the"
                  + " years of the table housing; constant after the last.",
              Rule.OWN);

  private static final Rule UNMET =
      Quantity.of("homes planned less needed", Unit.PERSONS, Topics.HOUSEHOLDS)
          .under("Homes")
          .rule(
              "Homes planned - homes needed, after all migration and controls. Below 0, too few are"
                  + " planned.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final Subject subject;
  private final NavigableMap<Integer, Datum> households;
  private final NavigableMap<Integer, Datum> units;
  private final String area;
  private final ByScenario<HousingPlans> plans;
  private final Optional<Homes> parent;
  private final Map<Integer, Column> vacancies = new HashMap<>();
  private final Map<Integer, Column> planned = new HashMap<>();

  /** Without a count or a rate of its own, it takes the vacancy of the {@code parent}. */
  Homes(
      Context context,
      Subject subject,
      String area,
      List<Row> counts,
      ByScenario<HousingPlans> plans,
      Optional<Homes> parent) {
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    this.subject = subject;

    households = byYear(counts, Field.HOUSEHOLDS);
    units = byYear(counts, Field.HOUSING_UNITS);
    this.area = area;
    this.plans = plans;
    this.parent = parent;
    if (!units.isEmpty() && !households.containsKey(units.lastKey())) {
      context
          .problems()
          .note(
              units.lastEntry().getValue().origin(),
              "the housing_units of %s give no vacancy rate, since that row has no households"
                  .formatted(units.lastKey()));
    }
  }

  private static NavigableMap<Integer, Datum> byYear(List<Row> rows, Field field) {
    NavigableMap<Integer, Datum> years = new TreeMap<>();
    rows.forEach(row -> years.compute(row.key().year(), (year, none) -> row.find(field)));
    return years;
  }

  /** The counted households, by year. */
  NavigableMap<Integer, Datum> households() {
    return households;
  }

  boolean isPlanned() {
    return plans.all().stream().anyMatch(this::hasHomes);
  }

  private boolean hasHomes(HousingPlans plan) {
    return plan.areas().contains(area);
  }

  /** 1 under a scenario that plans homes here, and else 0. */
  Expr inForce() {
    return plans.isAny(this::hasHomes);
  }

  Column vacancy(int year) {
    return vacancies.computeIfAbsent(
        year,
        absent -> {
          Column column = calculation.define(VACANCY, subject.in(year), chosenVacancy(year));
          if (year == scope.baseYear() && vacancyRate(plans.common(), year) == null) {
            commentary.checkAbout(
                subject,
                Check.Kind.ASSUMPTION,
                "No home is taken to be vacant. Give housing_units in the table households, or"
                    + " vacancy_rate in the table housing",
                column.cell(0));
          }
          return column;
        });
  }

  /** Null where neither a count nor a plan gives one. */
  private @Nullable Expr vacancyRate(HousingPlans plan, int year) {
    Series given = plan.vacancy(area);
    Optional<Integer> latest =
        units.descendingKeySet().stream().filter(households::containsKey).findFirst();
    if (latest.isEmpty()) {
      return parent
          .filter(homes -> homes.hasVacancy() && !plan.givesVacancy(area))
          .map(homes -> homes.chosenVacancy(year))
          .orElseGet(() -> given.find(Time.of(year), year));
    }
    int counted = latest.get();
    NavigableMap<Integer, Expr> rates = new TreeMap<>(given.years());
    // The counted rate holds up to the base year, unless the plan gives rates for those years.
    boolean inHistory =
        !rates.subMap(counted, true, Math.max(counted, scope.baseYear()), true).isEmpty();
    int start = inHistory ? counted : Math.max(counted, scope.baseYear());
    Expr ofCount =
        Expr.ONE.minus(
            requireNonNull(households.get(counted))
                .over(requireNonNull(units.get(counted)), Expr.ONE));
    rates.putIfAbsent(counted, ofCount);
    rates.putIfAbsent(start, ofCount);
    return year >= counted && year < start ? ofCount : Series.interpolate(rates, year);
  }

  /** Whether a count of homes, here or further up, gives the rate. */
  private boolean hasVacancy() {
    return units.keySet().stream().anyMatch(households::containsKey)
        || parent.filter(Homes::hasVacancy).isPresent();
  }

  /** Synchronized, since the areas within this one call it from any core. */
  private synchronized Expr chosenVacancy(int year) {
    return plans.pick(
        year > scope.baseYear(),
        plan -> Objects.requireNonNullElse(vacancyRate(plan, year), Expr.ZERO));
  }

  /** The homes that so many households need. */
  Expr needed(Expr count, int year) {
    return count.over(Expr.ONE.minus(vacancy(year)), Expr.ZERO);
  }

  /** {@code atBase} gives the homes that the base year's households need. */
  Column planned(int year, Supplier<Expr> atBase) {
    if (!planned.containsKey(year)) {
      Column column =
          calculation.define(
              PLANNED,
              subject.in(year),
              plans.pick(
                  plan ->
                      hasHomes(plan)
                          ? onLine(byYear(plan.of(area), Field.HOUSING_UNITS), year, atBase)
                          : Expr.ZERO));
      planned.put(year, column);
      NavigableMap<Integer, Datum> given = byYear(plans.current().of(area), Field.HOUSING_UNITS);
      if (year == scope.baseYear()) {
        warnOfTooFew(given, atBase.get().value(), column);
      }
      if (year == scope.lastYear() && !given.isEmpty() && given.lastKey() < year) {
        commentary.checkAbout(
            subject,
            Check.Kind.ASSUMPTION,
            "The planned homes end in %s, so none are built after that".formatted(given.lastKey()),
            column.cell(0));
      }
    }
    return requireNonNull(planned.get(year));
  }

  private Expr onLine(NavigableMap<Integer, Datum> given, int year, Supplier<Expr> atBase) {
    NavigableMap<Integer, Expr> known = new TreeMap<>(given);
    Map.Entry<Integer, Datum> counted = units.lowerEntry(given.firstKey());
    if (given.firstKey() > scope.baseYear()) {
      // A count from before the model's first year stands for that year, so the line cannot start
      // from it.
      if (counted != null && counted.getKey() >= scope.timeline().first()) {
        known.put(counted.getKey(), counted.getValue());
      } else {
        known.put(scope.baseYear(), atBase.get());
      }
    }
    return Series.interpolate(known, year);
  }

  /** Defines how far the homes that are planned for a year exceed those needed. */
  void defineUnmet(Column units, Expr needed) {
    calculation.define(UNMET, units.subject(), units.minus(needed).times(inForce()).denoised());
  }

  private void warnOfTooFew(NavigableMap<Integer, Datum> given, double needed, Column atBase) {
    given.tailMap(scope.baseYear(), false).entrySet().stream()
        .filter(plan -> plan.getValue().value() < needed / 2)
        .findFirst()
        .ifPresent(
            plan ->
                commentary.checkAbout(
                    subject,
                    Check.Kind.WARNING,
                    "%s homes are planned for %s, where %s are needed in %s. housing_units is all homes, not only the new ones"
                        .formatted(
                            Unit.PERSONS.show(plan.getValue().value()),
                            plan.getKey(),
                            Unit.PERSONS.show(needed),
                            scope.baseYear()),
                    atBase.cell(0)));
  }
}
