package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.ByAge;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** The workers of one area that lies in a labor market, and the migrants whom jobs draw to it. */
final class Workforce {
  private static final Rule PARTICIPATION =
      LaborForce.byAge(
          "participation rate",
          Unit.SHORT_RATE,
          "As given, linear between years. Ages without a rate do not work.");
  private static final Rule BEFORE =
      LaborForce.byAge(
          "population before labor migration",
          Unit.PERSONS,
          "Closed population, revised + initial net migration; at least 0.");
  private static final Rule MIGRATION =
      LaborForce.byAge(
          "migration for jobs",
          Unit.PERSONS,
          "labor_response x (demand - supply) x the cohort's population before labor migration /"
              + " labor supply at mobile ages.");
  private static final Rule WORKERS =
      LaborForce.byAge("labor force", Unit.PERSONS, "Participation x population.");

  private static final Rule TOTAL =
      LaborForce.market("total labor force", "The labor force of all groups, sexes and ages.");

  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final Periods periods;
  private final Age mobile;
  private final Map<Key, Schedule> schedules = new HashMap<>();
  private final Map<Subject, Column> participation = new HashMap<>();
  private final Map<Integer, Column> totals = new HashMap<>();
  private final List<AgeProfile> profiles = new ArrayList<>();

  /**
   * The migrants that the markets have drawn so far, by group, sex and period. They are 0 outside
   * the mobile ages.
   */
  private final Map<Key, Expr> drawn = new HashMap<>();

  /** The area's people in one labor market and period, before that market's migration. */
  final class Supply {
    private final Time period;
    private final Map<Group, BySex<Column>> people;
    private final List<Expr> workers = new ArrayList<>();

    private Supply(Time period, @Nullable String market) {
      this.period = period;
      people = periods.each(group -> BySex.of(sex -> before(group, sex, market)));
    }

    private Column before(Group group, Sex sex, @Nullable String market) {
      Expr unlimited =
          periods
              .closedAndAnchored(group, sex, period)
              .plus(periods.initial(group, period).get(sex))
              .plus(drawn.getOrDefault(group.key(sex).at(period), Expr.ZERO));
      Column column =
          calculation.define(
              BEFORE,
              group.subject(sex, Time.of(period.to())).part(market),
              scope.labels(),
              unlimited.atLeast(Expr.ZERO));
      commentary.checkLeft(column, unlimited, "more leave than were there, so it stops at 0");
      workers.add(participation(group, sex, period.to()).times(column));
      return column;
    }

    Expr workers() {
      return Expr.sumOf(workers, Expr::sum);
    }

    /** Those at the ages that move for jobs. */
    Expr mobileWorkers() {
      return Expr.sumOf(workers, each -> each.rows(from(), to()).sum());
    }

    /**
     * Defines each cohort's migrants: the {@code gap} x the cohort / {@code ofMarket}, the mobile
     * workers of the whole market.
     */
    void draw(Expr gap, Expr ofMarket) {
      people.forEach(
          (group, bySex) ->
              Sex.BOTH.forEach(
                  sex -> {
                    Column cohorts = bySex.get(sex);
                    Column moving =
                        calculation.define(
                            MIGRATION,
                            cohorts.subject(),
                            scope.labels().subList(from(), to()),
                            gap.times(cohorts.rows(from(), to())).over(ofMarket, Expr.ZERO));
                    drawn.merge(
                        group.key(sex).at(period),
                        Expr.stack(
                            Expr.stack(Collections.nCopies(from(), Expr.ZERO)),
                            moving,
                            Expr.stack(
                                Collections.nCopies(FiveYear.AGES.size() - to(), Expr.ZERO))),
                        Expr::plus);
                  }));
    }
  }

  Workforce(Context context, Periods periods) {
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();
    this.periods = periods;
    mobile = LaborForce.ages(context);
    Rates rates = Rates.of(context.table(TableKind.PARTICIPATION)).inheriting(scope::enclosing);
    for (Key key : scope.cohorts()) {
      Schedule schedule = rates.averaged(key, FiveYear.AGES, problems);
      schedules.put(key, schedule);
      if (schedule.isEmpty()) {
        problems.error(
            rates.table().origin(),
            "no participation row applies to " + key + "; expected rates for every group and sex");
      }
    }
  }

  private int from() {
    return mobile.from() / FiveYear.STEP;
  }

  private int to() {
    return mobile.to() / FiveYear.STEP + 1;
  }

  /**
   * Defines the population before a market draws migrants. {@code market} names a shared market,
   * and is null for the area's own.
   */
  Supply supply(Time period, @Nullable String market) {
    return new Supply(period, market);
  }

  /** The migrants of one age whom the markets have drawn in a period. */
  Optional<Expr> drawn(Key cohort, Time period, int age) {
    return Optional.ofNullable(drawn.get(cohort.at(period)))
        .filter(any -> age >= from() && age < to())
        .map(migrants -> migrants.row(age));
  }

  private Column participation(Group group, Sex sex, int year) {
    Time period = year == scope.timeline().base() ? Time.of(year) : scope.timeline().before(year);
    return participation.computeIfAbsent(
        group.subject(sex, Time.of(year)),
        subject ->
            calculation.define(
                PARTICIPATION,
                subject,
                scope.labels(),
                requireNonNull(schedules.get(group.key(sex)))
                    .requireMentioned(period, year, problems)));
  }

  /** The labor force of a finished year. */
  Column total(int year) {
    if (!totals.containsKey(year)) {
      List<Expr> parts = new ArrayList<>();
      for (Group group : periods.groups()) {
        for (Sex sex : Sex.BOTH) {
          Column rate = participation(group, sex, year);
          Column workers =
              calculation.define(
                  WORKERS,
                  rate.subject(),
                  scope.labels(),
                  rate.times(periods.ordinary(group, year).get(sex)));
          parts.add(calculation.total(workers));
          profiles.add(
              new AgeProfile(
                  scope.scenario().name(),
                  scope.area(),
                  group.name(),
                  sex,
                  year,
                  ByAge.of(workers)));
        }
      }
      totals.put(year, calculation.define(TOTAL, Subject.ALL.in(year), Expr.sumOf(parts)));
    }
    return requireNonNull(totals.get(year));
  }

  /** Defines the labor force by age and sex, once the population is known. */
  List<AgeProfile> report() {
    scope.timeline().years().stream().filter(year -> year >= scope.baseYear()).forEach(this::total);
    return profiles;
  }
}
