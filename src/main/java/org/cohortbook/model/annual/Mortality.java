package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.model.cohort.LifeTable;
import org.cohortbook.model.cohort.TableExpectancy;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Precedence;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.Series;
import org.cohortbook.table.TableKind;

/** Survival rates: the base rates, moving as the national life tables do. */
final class Mortality {
  private static final String SOURCE = AnnualModel.SOURCE + ", Projections of Mortality";
  private static final Rule NATIONAL =
      Quantity.of(
              "national survival rate",
              Unit.RATE,
              new Topic(
                  "National rates",
                  "The national survival rates, whose trend the local ones follow."))
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "1 - q(x) from the life table, and T(x+1) / T(x) for the open age; linear between the"
                  + " years of the tables.",
              SOURCE);
  private static final Quantity SURVIVAL = Quantity.of("survival rate", Unit.RATE, Topics.SURVIVAL);
  private static final Rule GIVEN =
      SURVIVAL.rule(
          "Survival as given", "The rate of the age reached, for the year reached.", SOURCE);
  private static final Rule TRENDED =
      SURVIVAL.rule(
          "Survival with the national trend",
          "The base rate x the national rate of the year / that of the base year; at most 1. With"
              + " no base rate, the national rate. A row by period takes its place.",
          SOURCE);
  private static final Rule SCALED =
      Quantity.of("survival rate in the scenario", Unit.RATE, Topics.SURVIVAL)
          .rule(
              "1 - (1 - the survival rate) x the scenario's mortality factor; at least 0.",
              Rule.OWN);

  private final Context context;
  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final Rates given;
  private final Precedence lifeTables;
  private final Map<Key, IntFunction<Column>> rates = new HashMap<>();
  private final Map<Key, NavigableMap<Integer, Column>> national = new HashMap<>();
  private final Map<Key, TableExpectancy> expectancies = new HashMap<>();
  private final Map<Subject, Column> scaled = new HashMap<>();

  Mortality(Context context) {
    this.context = context;
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();
    given = Rates.of(context.table(TableKind.SURVIVAL)).inheriting(scope.geography()::parent);
    given
        .table()
        .where(key -> Age.BIRTHS.equals(key.age()))
        .noteUnused("newborns take the rate of age 0", problems);
    lifeTables = LifeTable.index(context.table(TableKind.LIFE_TABLES), scope.geography()::parent);
    if (given.isEmpty() && !lifeTables.isEmpty()) {
      commentary.check(
          Check.Kind.ASSUMPTION,
          "No survival is given, so the life tables apply as they are. The annual model does not"
              + " fit them to reported deaths",
          null);
    }
  }

  /**
   * The rates by year reached, also before the base year. Areas without rows of their own share
   * their columns.
   */
  IntFunction<Column> of(String area, String group, Sex sex) {
    String owner =
        scope.geography().nearest(area, each -> given.names(each) || lifeTables.names(each));
    String named = owner.isEmpty() ? given.owner(area) : owner;
    return rates.computeIfAbsent(
        Key.of(named, group, sex), key -> build(key, scope.subject(named, group, sex)));
  }

  /** Life expectancy at birth in the life tables, if the area's rates follow any. */
  Optional<Expr> tableExpectancy(String area, String group, Sex sex, int year) {
    return Optional.ofNullable(
            expectancies.get(
                Key.of(scope.geography().nearest(area, lifeTables::names), group, sex)))
        .flatMap(fromTable -> fromTable.atBirth(year));
  }

  Column scaled(Column rate, Subject scenario, Expr factor) {
    return factor == Expr.ONE
        ? rate
        : scaled.computeIfAbsent(
            rate.subject().scenario(scenario.scenario()),
            subject -> {
              Column column =
                  calculation.define(
                      SCALED, subject, scope.labels(), Cohorts.scaledSurvival(rate, factor));
              commentary.checkLeft(
                  column, Cohorts.withDeaths(rate, factor), "everyone dies, so it stops at 0");
              return column;
            });
  }

  private IntFunction<Column> build(Key key, Subject subject) {
    Schedule schedule = given.schedule(key, scope.ages(), problems);
    boolean givenForLaterYears = schedule.changesAfter(scope.baseYear());
    if (givenForLaterYears && !lifeTables.isEmpty()) {
      problems.note(
          context.table(TableKind.LIFE_TABLES).origin(),
          "the national trend is not applied where survival is given for years after the base"
              + " year");
    }
    NavigableMap<Integer, Column> trend = givenForLaterYears ? new TreeMap<>() : national(key);
    if (trend.size() > 1 || (trend.size() == 1 && schedule.isEmpty())) {
      return new YearlyRates(
          false, (year, shown) -> trended(subject.during(shown), schedule, trend, year));
    }
    return new YearlyRates(
        schedule.isConstant(),
        (year, shown) ->
            calculation.define(
                GIVEN,
                subject.during(shown),
                scope.labels(),
                schedule.yearly(year, scope.baseYear(), true, problems)));
  }

  private Column trended(
      Subject subject, Schedule schedule, NavigableMap<Integer, Column> trend, int year) {
    Expr now = Series.interpolate(trend, year);
    if (schedule.isEmpty()) {
      return calculation.define(TRENDED, subject, scope.labels(), now);
    }
    if (year <= scope.baseYear() && !schedule.isConstant()) {
      return calculation.define(
          TRENDED,
          subject,
          scope.labels(),
          schedule.yearly(year, scope.baseYear(), true, problems));
    }
    Expr moved =
        schedule
            .require(Time.of(scope.baseYear()), scope.baseYear(), problems)
            .times(now.over(requireNonNull(trend.get(scope.baseYear())), Expr.ONE));
    Column column =
        calculation.define(
            TRENDED,
            subject,
            scope.labels(),
            schedule.overlay(Time.yearTo(year), moved.atMost(Expr.ONE)));
    commentary.checkLeft(
        column,
        Expr.ONE.minus(schedule.overlay(Time.yearTo(year), moved)),
        "the national trend would take it above 1");
    return column;
  }

  /** The national rates in the years of the life tables and, if there are any, in the base year. */
  private NavigableMap<Integer, Column> national(Key key) {
    String owner = scope.geography().nearest(key.text(Dimension.AREA), lifeTables::names);
    return national.computeIfAbsent(Key.of(owner, key.group(), key.sex()), this::defineNational);
  }

  private NavigableMap<Integer, Column> defineNational(Key key) {
    Subject subject =
        scope.subject(
            key.text(Dimension.AREA), key.text(Dimension.GROUP), requireNonNull(key.sex()));
    NavigableMap<Integer, Column> years = new TreeMap<>();
    NavigableMap<Integer, LifeTable> tables = LifeTable.byYear(lifeTables, key, subject, context);
    tables.forEach(
        (year, table) -> {
          Expr rates = Expr.stack(scope.ages().stream().map(age -> rate(table, age)).toList());
          years.put(year, calculation.define(NATIONAL, table.subject(), scope.labels(), rates));
        });
    expectancies.put(key, new TableExpectancy(context, tables));
    int base = scope.baseYear();
    if (!years.isEmpty() && !years.containsKey(base)) {
      years.put(
          base,
          calculation.define(
              NATIONAL, subject.in(base), scope.labels(), Series.interpolate(years, base)));
    } else if (years.isEmpty() && !lifeTables.isEmpty()) {
      problems.note(
          context.table(TableKind.LIFE_TABLES).origin(),
          "no life table applies to " + key + ", so its survival does not change");
    }
    return years;
  }

  /** Ages from the table's last on are treated as one open age. */
  private static Expr rate(LifeTable table, Age age) {
    int from = Math.min(age.from(), table.lastAge() - 1);
    return age.isOpen() || age.from() >= table.lastAge()
        ? table.remaining(from + 1).over(table.remaining(from), Expr.ZERO)
        : Expr.ONE.minus(table.deathProbability(age.from()));
  }
}
