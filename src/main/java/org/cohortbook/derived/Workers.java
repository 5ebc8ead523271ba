package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.TableKind;

/**
 * Reports the labor force wherever participation is given: in history too, and without a table of
 * jobs.
 */
public final class Workers implements Derivation {
  private static final String SECTION = "Labor force in all";
  private static final Quantity TOTAL =
      Quantity.of("people in the labor force", Unit.PERSONS, Topics.WORKERS).under(SECTION);
  private static final Rule ALL =
      TOTAL.rule("The labor force of all areas, groups and ages.", Rule.OWN);
  private static final Rule SHARE =
      Quantity.of("percent of all people", Unit.TENTHS, Topics.WORKERS)
          .under(SECTION)
          .rule("Labor force in percent", "The labor force / the population x 100.", Rule.OWN);
  private static final Rule BY_AGE =
      Quantity.of("workers by age", Unit.PERSONS, Topics.WORKERS_BY_AGE)
          .rule(
              "Participation x (the population - special populations). The rates are linear between"
                  + " their years.",
              Rule.OWN);

  private final Context context;
  private final Scope scope;
  private final Calculation calculation;
  private final Rates rates;
  private final Map<Key, Schedule> schedules = new HashMap<>();

  public Workers(Context context) {
    this.context = context;
    scope = context.scope();
    calculation = context.calculation();
    rates = Rates.of(context.table(TableKind.PARTICIPATION)).inheriting(scope::enclosing);
  }

  /** The labor force of both sexes under a scenario, by year. */
  static Map<Integer, Column> totals(Context context, Subject scenario) {
    return context.calculation().columns().stream()
        .filter(
            column ->
                column.quantity().equals(TOTAL)
                    && column.subject().during(null).equals(context.calculation().named(scenario)))
        .collect(Collectors.toMap(column -> column.subject().year(), column -> column));
  }

  @Override
  public Projection derive(Projection projection, List<Totals> totals) {
    if (rates.isEmpty()) {
      return projection;
    }
    List<AgeProfile> all = new ArrayList<>();
    for (Totals scenario : totals) {
      List<Trajectory> areas =
          projection.leaves().stream()
              .filter(area -> area.scenario().equals(scenario.scenario()))
              .toList();
      for (int year : scope.timeline().years()) {
        // A model that moves people for jobs has the labor force of its forecast already.
        List<AgeProfile> known =
            projection.laborForce().stream().filter(each -> each.year() == year).toList();
        all.addAll(
            known.isEmpty() && isGiven(areas, year)
                ? areas.stream().flatMap(area -> workers(area, year)).toList()
                : known);
      }
    }
    totals.forEach(scenario -> sum(scenario, all));
    return projection.withLaborForce(all);
  }

  private Schedule schedule(Key cohort) {
    return schedules.computeIfAbsent(
        cohort, absent -> rates.averaged(cohort, scope.ages(), context.problems()));
  }

  private Time period(int year) {
    return year == scope.timeline().first() || year == scope.baseYear()
        ? Time.of(year)
        : scope.timeline().before(year);
  }

  /**
   * Whether every cohort has a rate in that year. If not, the year is left out, since a partial
   * labor force would be mistaken for the whole.
   */
  private boolean isGiven(List<Trajectory> areas, int year) {
    for (AgeProfile each :
        areas.stream().flatMap(area -> area.population(List.of(year)).stream()).toList()) {
      Key cohort = Key.of(each.area(), each.group(), each.sex());
      Schedule schedule = schedule(cohort);
      if (schedule.isEmpty()
          || IntStream.range(0, scope.ages().size())
              .anyMatch(
                  age ->
                      schedule.mentions(age) && schedule.find(age, period(year), year) == null)) {
        if (year > scope.baseYear()) {
          context
              .problems()
              .note(
                  rates.table().origin(),
                  "the labor force is not reported where rates are missing, as they are for "
                      + cohort);
        }
        return false;
      }
    }
    return true;
  }

  private Stream<AgeProfile> workers(Trajectory area, int year) {
    return area.population(List.of(year)).stream()
        .map(
            each -> {
              Key cohort = Key.of(each.area(), each.group(), each.sex());
              Expr special =
                  area.in(year).get(scope.groups().indexOf(each.group())).special().get(each.sex());
              Expr people =
                  special == Expr.ZERO
                      ? each.people().ages()
                      : each.people().ages().minus(special).atLeast(Expr.ZERO);
              Subject subject =
                  scope
                      .subject(cohort)
                      .scenario(scope.subject(area.scenario()).scenario())
                      .in(year);
              Column workers =
                  calculation.define(
                      BY_AGE,
                      subject,
                      scope.labels(),
                      people.times(schedule(cohort).orElse(period(year), year, Expr.of(0))));
              return new AgeProfile(
                  each.scenario(), each.area(), each.group(), each.sex(), year, ByAge.of(workers));
            });
  }

  /** Defines the labor force in all, from that of each group and sex. */
  void sum(Totals scenario, List<AgeProfile> all) {
    all.stream()
        .filter(each -> each.scenario().equals(scenario.scenario()))
        .collect(Collectors.groupingBy(AgeProfile::year, TreeMap::new, Collectors.toList()))
        .forEach(
            (year, profiles) -> {
              Subject subject = scope.subject(scenario.scenario()).in(year);
              BySex<Column> bySex =
                  BySex.of(
                      sex ->
                          calculation.define(
                              ALL,
                              subject.sex(sex),
                              Expr.sumOf(
                                  profiles.stream().filter(each -> each.sex() == sex).toList(),
                                  each -> each.people().ages().sum())));
              Column both = calculation.define(ALL, subject, bySex.male().plus(bySex.female()));
              calculation.define(
                  SHARE,
                  subject,
                  both.times(100).over(requireNonNull(scenario.population().get(year)), Expr.ZERO));
            });
  }
}
