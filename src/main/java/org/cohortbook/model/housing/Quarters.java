package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.TrialRun;
import org.cohortbook.projection.People;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.jspecify.annotations.Nullable;

/**
 * One area's people in group quarters, other than its special populations. Outside the years given,
 * they stay constant in persons under 65, and a constant share of their ages from 65.
 */
final class Quarters {
  private static final int ELDERLY = 65;
  static final Rule POPULATION =
      workings("population when group quarters were counted", Unit.PERSONS)
          .rule(
              "The population - the special populations; linear between the model's years.",
              Rule.OWN);
  private static final Rule BY_AGE =
      workings("people in group quarters", Unit.PERSONS)
          .rule(
              "The sum over the rows of each one's rate x the weighted population of that age.",
              Rule.OWN);

  /**
   * Who is in group quarters, by age.
   *
   * @param persons a fixed number
   * @param share a further share of the people without special populations
   */
  record Residents(Expr persons, Expr share) {
    Expr inHouseholds(Expr ordinary) {
      return ordinary.times(Expr.ONE.minus(share)).minus(persons);
    }
  }

  /** The kinds that are given for the same years, with their rows in each. */
  private record Kinds(@Nullable String name, NavigableMap<Integer, List<QuartersRow>> years) {}

  private final Scope scope;
  private final Calculation calculation;
  private final Strata strata;
  private final List<Kinds> series = new ArrayList<>();
  private final int lastKnownYear;
  private final TrialRun trial;
  private final Map<Key, Column> populations = new HashMap<>();
  private final QuartersRates rates;
  private final Map<Subject, Column> spread = new HashMap<>();

  /**
   * @param lastKnownYear the last year whose population may be read while an earlier year is
   *     computed. Where migration follows homes, that is the base year
   */
  Quarters(Context context, Strata strata, List<Row> given, int lastKnownYear, TrialRun trial) {
    this.trial = trial;
    scope = context.scope();
    calculation = context.calculation();
    this.strata = strata;
    List<QuartersRow> rows = given.stream().map(row -> new QuartersRow(row, scope.ages())).toList();
    rates = new QuartersRates(context, strata, rows);
    this.lastKnownYear = lastKnownYear;
    Map<String, Set<Integer>> years = new LinkedHashMap<>();
    rows.forEach(
        row -> years.computeIfAbsent(row.kind(), absent -> new TreeSet<>()).add(row.year()));
    List<Set<Integer>> distinct = years.values().stream().distinct().toList();
    for (Set<Integer> sameYears : distinct) {
      List<QuartersRow> alike =
          rows.stream().filter(row -> sameYears.equals(years.get(row.kind()))).toList();
      series.add(
          new Kinds(
              distinct.size() == 1 ? null : alike.get(0).kind(),
              alike.stream()
                  .collect(
                      Collectors.groupingBy(
                          QuartersRow::year, TreeMap::new, Collectors.toList()))));
    }
  }

  static Quantity workings(String name, Unit unit) {
    return Quantity.of(name, unit, Topics.HOUSEHOLD_WORKINGS).across(Quantity.Across.OWN_TIME);
  }

  Residents in(Key stratum, int year, People people) {
    Expr persons = Expr.ZERO;
    Expr share = Expr.ZERO;
    int ages = scope.ages().size();
    int young = (int) scope.ages().stream().filter(age -> age.from() < ELDERLY).count();
    for (Kinds kinds : series) {
      NavigableSet<Integer> years = kinds.years().navigableKeySet();
      Expr given = Series.interpolate(years, year, known -> spread(kinds, stratum, known, people));
      int nearest = Math.max(years.first(), Math.min(years.last(), year));

      if (young == ages || nearest == year || (nearest > lastKnownYear && year < nearest)) {
        persons = persons.plus(given);
      } else {
        // The population of that year may not be computed yet, so take the model's year at or
        // before it.
        Expr then =
            nearest > lastKnownYear
                ? strata.ordinary(stratum, scope.timeline().startOf(nearest), people)
                : population(stratum, nearest, people);
        persons = persons.plus(Expr.byRow(ages, age -> age < young ? given.row(age) : Expr.ZERO));
        share =
            share.plus(
                Expr.byRow(
                    ages,
                    age ->
                        age < young ? Expr.ZERO : given.row(age).over(then.row(age), Expr.ZERO)));
      }
    }
    return new Residents(persons, share);
  }

  private Column population(Key stratum, int year, People people) {
    return populations.computeIfAbsent(
        stratum.in(year),
        absent -> {
          Subject subject = strata.subject(stratum, year);
          Expr ordinary =
              scope.hasScenarios() && isForecastBehindHistory(year)
                  ? trial.of(POPULATION.quantity(), subject, scope.labels())
                  : strata
                      .ordinary(stratum, Math.min(year, lastKnownYear), people)
                      .atLeast(Expr.ZERO);
          return calculation.define(POPULATION, subject, scope.labels(), ordinary);
        });
  }

  /** Whether history takes its group quarters from this year of the forecast. */
  private boolean isForecastBehindHistory(int year) {
    int base = scope.baseYear();
    return Math.min(year, lastKnownYear) > base
        && series.stream().anyMatch(kinds -> Objects.equals(kinds.years().ceilingKey(base), year));
  }

  private Column spread(Kinds kinds, Key stratum, int year, People people) {
    Subject ofStratum = strata.subject(stratum, year);
    return spread.computeIfAbsent(
        ofStratum.part(kinds.name()),
        subject -> {
          List<QuartersRow> covering =
              requireNonNull(kinds.years().get(year)).stream()
                  .filter(row -> row.covers(stratum))
                  .toList();
          Column population = population(stratum, year, people);
          List<Column> ofRows =
              covering.stream()
                  .map(row -> rates.of(row, each -> population(each, year, people)))
                  .toList();
          return calculation.define(
              BY_AGE,
              subject,
              scope.labels(),
              Expr.byRow(
                  scope.ages().size(),
                  age -> residents(population.row(age), age, covering, ofRows)));
        });
  }

  /** The people of one age who live in group quarters. {@code rates} has the rate of each row. */
  private static Expr residents(Expr people, int age, List<QuartersRow> rows, List<Column> rates) {
    List<Expr> shares = new ArrayList<>(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      double weight = rows.get(i).weight(age);
      if (weight > 0) {
        shares.add(rates.get(i).times(weight));
      }
    }
    return shares.isEmpty() ? Expr.ZERO : people.times(Expr.sumOf(shares));
  }
}
