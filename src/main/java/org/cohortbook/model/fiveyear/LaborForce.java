package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.ByAge;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** The migration that brings labor supply to demand. The closure is this program's own. */
final class LaborForce {
  private static final Topic TOPIC =
      new Topic(
          "Labor force", "Jobs, the workers that they need, and the migration that brings them.");
  private static final Rule JOBS =
      market("jobs", "As given, linear between years, x any scenario factor after the base year.");
  private static final Rule COMMUTERS =
      market(
          "net in-commuters",
          "As given; or else jobs / jobs per worker - labor force x (1 - unemployment rate) in the"
              + " base year, so that it balances.");
  private static final Rule DEMAND =
      market(
          "labor demand", "(Jobs / jobs per worker - net in-commuters) / (1 - unemployment rate).");
  private static final Rule SUPPLY =
      market(
          "labor supply before migration",
          "Participation x population before labor migration, over all groups, sexes and ages.");
  private static final Rule MOBILE =
      market("labor supply at mobile ages", "The same sum over the ages that move for jobs.");
  private static final Rule TOTAL =
      market("total labor force", "The labor force of all groups, sexes and ages.");
  private static final Rule UNMET =
      Quantity.of("labor demand left unmet", Unit.PERSONS, Topics.WORKERS)
          .under("Jobs")
          .rule(
              "Labor demand - the labor force, after migration for jobs, homes and controls. Below"
                  + " 0, there are more workers than the jobs need.",
              Rule.OWN);
  private static final Rule PARTICIPATION =
      byAge(
          "participation rate",
          Unit.SHORT_RATE,
          "As given, linear between years. Ages without a rate do not work.");
  private static final Rule BEFORE =
      byAge(
          "population before labor migration",
          Unit.PERSONS,
          "Closed population, revised + initial net migration; at least 0.");
  private static final Rule MIGRATION =
      byAge(
          "migration for jobs",
          Unit.PERSONS,
          "labor_response x (demand - supply) x the cohort's population before labor migration /"
              + " labor supply at mobile ages.");
  private static final Rule WORKERS =
      byAge("labor force", Unit.PERSONS, "Participation x population.");

  private final Context context;
  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final Periods periods;
  private final Map<Key, Schedule> schedules = new HashMap<>();
  private final Map<Subject, Column> participation = new HashMap<>();
  private final Map<Integer, Column> totals = new HashMap<>();
  private final Map<Field, Series> market = new HashMap<>();
  private final List<AgeProfile> profiles = new ArrayList<>();
  private final Set<Field> awaited = new HashSet<>();
  private final Map<Integer, Column> demands = new TreeMap<>();
  private @Nullable Column baseCommuters;

  private LaborForce(Context context, Periods periods) {
    this.context = context;
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();
    this.periods = periods;
    Rates rates = Rates.of(context.table(TableKind.PARTICIPATION));
    for (String group : scope.groups()) {
      for (Sex sex : Sex.BOTH) {
        Key key = Key.of(scope.area(), group, sex);
        Schedule schedule = rates.averaged(key, FiveYear.AGES, problems);
        schedules.put(key, schedule);
        if (schedule.isEmpty()) {
          problems.error(
              rates.table().origin(),
              "no participation row applies to "
                  + key
                  + "; expected rates for every group and sex");
        }
      }
    }
    List<Field> optional =
        TableKind.LABOR_MARKET.fields().stream()
            .filter(field -> !field.equals(Field.JOBS))
            .toList();
    Table table =
        context
            .table(TableKind.LABOR_MARKET)
            .leavingOutSeriesAfter(scope.lastYear(), optional, problems);
    for (Field field : table.kind().fields()) {
      market.put(field, Rates.of(table, field).series(Key.of(scope.area(), null, null), problems));
    }
    commentary.remark(
        TOPIC,
        "Migration closes the gap between labor demand and supply. This is Cohortbook's own"
            + " closure, not the memorandum's labor model.");
  }

  static Optional<LaborForce> find(Context context, Periods periods) {
    Table market = context.table(TableKind.LABOR_MARKET);
    Table participation = context.table(TableKind.PARTICIPATION);
    if (participation.isEmpty() && !market.isEmpty()) {
      context
          .problems()
          .error(
              market.origin(), "labor-market is given without participation; expected both tables");
    }
    if (market.isEmpty()) {
      context.scope().scenario().noteIdleJobs("there is no labor-market table", context.problems());
    }
    return market.isEmpty() || participation.isEmpty()
        ? Optional.empty()
        : Optional.of(new LaborForce(context, periods));
  }

  /** The ages that move for jobs. */
  static Age ages(Context context) {
    int from = context.settings().whole(FiveYearModel.LABOR_AGE_FROM);
    int to = context.settings().whole(FiveYearModel.LABOR_AGE_TO);
    if (from % FiveYear.STEP != 0 || (to + 1) % FiveYear.STEP != 0 || from > to || to > 84) {
      throw context
          .problems()
          .fatal(
              context.settings().where(FiveYearModel.LABOR_AGE_FROM),
              ("labor_age_from and labor_age_to are %s and %s; expected whole age groups"
                      + " below 85, such as 20 and 64")
                  .formatted(from, to));
    }
    return new Age(from, to);
  }

  Age mobileAges() {
    return ages(context);
  }

  private static Rule market(String name, String statement) {
    return rule(Quantity.of(name, Unit.PERSONS, TOPIC).under("Labor market"), statement);
  }

  private static Rule byAge(String name, Unit unit, String statement) {
    return rule(Quantity.of(name, unit, TOPIC), statement);
  }

  private static Rule rule(Quantity quantity, String statement) {
    return quantity.rule(statement, Rule.OWN);
  }

  /** Each group's migration for jobs at every age, 0 outside the mobile ones. */
  Map<Group, BySex<Expr>> migration(Time period, Map<Group, Tally> initial) {

    int year = period.to();
    Subject all = Subject.ALL.in(year);
    Column demand = demand(period);
    demands.put(year, demand);
    int from = ages(context).from() / FiveYear.STEP;
    int to = ages(context).to() / FiveYear.STEP + 1;
    List<Expr> workers = new ArrayList<>();
    Map<Group, BySex<Column>> before =
        periods.each(group -> before(group, period, requireNonNull(initial.get(group)), workers));

    Column supply = calculation.define(SUPPLY, all, Expr.sumOf(workers, Expr::sum));
    Column mobile =
        calculation.define(MOBILE, all, Expr.sumOf(workers, each -> each.rows(from, to).sum()));
    commentary.checkWhere(
        mobile, row -> mobile.value() == 0, "no one of these ages works, so no one moves for jobs");
    Expr gap = context.settings().get(FiveYearModel.LABOR_RESPONSE).times(demand.minus(supply));
    Function<Column, Expr> migrants =
        people -> {
          Expr moving = gap.times(people.rows(from, to)).over(mobile, Expr.ZERO);
          return Expr.stack(
              Expr.stack(Collections.nCopies(from, Expr.ZERO)),
              calculation.define(
                  MIGRATION, people.subject(), scope.labels().subList(from, to), moving),
              Expr.stack(Collections.nCopies(FiveYear.AGES.size() - to, Expr.ZERO)));
        };
    return periods.each(group -> requireNonNull(before.get(group)).map(migrants));
  }

  /** Defines a group's population before labor migration, and adds its workers to the list. */
  private BySex<Column> before(Group group, Time period, Tally initial, List<Expr> workers) {
    Tally closed = periods.closed(group, period);
    return BySex.of(
        sex -> {
          Expr people = closed.get(sex).plus(initial.get(sex));
          Column column =
              calculation.define(
                  BEFORE,
                  group.subject(sex, Time.of(period.to())),
                  scope.labels(),
                  people.atLeast(Expr.ZERO));
          commentary.checkLeft(column, people, "more leave than were there, so it stops at 0");
          workers.add(participation(group, sex, period.to()).times(column));
          return column;
        });
  }

  private Column demand(Time period) {
    Subject all = Subject.ALL.in(period.to());
    Column jobs =
        calculation.define(
            JOBS, all, given(Field.JOBS, period, null).times(scope.scenario().jobs()));
    Expr commuting = requireNonNull(market.get(Field.NET_IN_COMMUTERS)).find(period, period.to());
    Column commuters =
        calculation.define(
            COMMUTERS,
            all,
            commuting != null
                ? commuting
                : awaiting(Field.NET_IN_COMMUTERS, period, baseCommuters()));
    return calculation.define(
        DEMAND, all, workers(jobs, period).minus(commuters).over(employed(period)));
  }

  private Column baseCommuters() {
    if (baseCommuters == null) {
      Time base = Time.of(scope.timeline().base());
      Subject all = Subject.ALL.in(base.to());
      Column jobs = calculation.define(JOBS, all, given(Field.JOBS, base, null));
      baseCommuters =
          calculation.define(
              COMMUTERS, all, workers(jobs, base).minus(total(base.to()).times(employed(base))));
    }
    return baseCommuters;
  }

  private Expr workers(Expr jobs, Time time) {
    return jobs.over(given(Field.JOBS_PER_WORKER, time, Expr.ONE));
  }

  private Expr employed(Time time) {
    return Expr.ONE.minus(given(Field.UNEMPLOYMENT_RATE, time, Expr.ZERO));
  }

  private Expr given(Field field, Time time, @Nullable Expr assumed) {
    Expr value = requireNonNull(market.get(field)).find(time, time.to());
    Origin origin = context.table(TableKind.LABOR_MARKET).origin();
    if (value == null && assumed == null) {
      problems.error(
          origin,
          "no %s for %s in %s; expected a row by year"
              .formatted(field.name(), scope.area(), time.to()));
    } else if (value == null) {
      problems.note(
          origin,
          field.name()
              + " is not given, and is taken as "
              + Unit.plain(requireNonNull(assumed).value()));
    }
    return value != null
        ? value
        : awaiting(field, time, Objects.requireNonNullElse(assumed, Expr.ZERO));
  }

  /** The assumed value, until the empty column gets a number for one year or for all. */
  private Expr awaiting(Field field, Time time, Expr assumed) {
    NavigableMap<Integer, Datum> blanks = new TreeMap<>();
    List<Row> rows = context.table(TableKind.LABOR_MARKET).rows();
    for (Row row : rows) {
      Time year = row.key().time();
      Datum blank = row.cell(field);
      if (blank == null
          || !blank.isBlank()
          || (year == null ? rows.size() > 1 : !year.isYear())
          || !Objects.equals(row.key().area(), rows.get(0).key().area())) {
        return assumed;
      }
      blanks.put(year == null ? 0 : year.to(), blank);
    }
    List<Datum> cells = List.copyOf(blanks.values());
    Expr count = Expr.count(cells);
    if (cells.size() == 1) {
      return count.ifZero(assumed, cells.get(0));
    }
    Expr beyondOne = count.minus(Expr.ONE);
    if (awaited.add(field)) {
      calculation.decides(
          "which years have " + field.name(),
          count.ifZero(Expr.ZERO, beyondOne.times(count.minus(Expr.of(cells.size())))));
    }
    return count.ifZero(
        assumed, beyondOne.ifZero(Expr.sumOf(cells), Series.interpolate(blanks, time.to())));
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

  private Column total(int year) {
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
    scope.timeline().years().stream()
        .filter(year -> year >= scope.timeline().base())
        .forEach(this::total);
    demands.forEach(
        (year, demand) ->
            calculation.define(UNMET, demand.subject(), demand.minus(total(year)).denoised()));
    return profiles;
  }
}
