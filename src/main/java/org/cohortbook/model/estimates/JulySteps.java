package org.cohortbook.model.estimates;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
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
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.model.cohort.Migrants;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** The change from one July to the next, before any raking: births, deaths and migration. */
final class JulySteps {
  private static final Topic BEFORE_RAKING_TOPIC = Topic.step("Before raking");
  private static final Topic OTHER_CHANGE_TOPIC = Topic.step("Other change");
  static final Quantity POPULATION =
      Quantity.of(
          "population",
          Unit.PERSONS,
          new Topic(
              "Estimates",
              "The estimated population by group, sex and single age, in every year."));
  private static final Quantity UNRAKED =
      Quantity.of("population before raking", Unit.PERSONS, BEFORE_RAKING_TOPIC);
  private static final Rule CENSUS =
      Quantity.of("April census", Unit.PERSONS, BEFORE_RAKING_TOPIC)
          .across(Quantity.Across.OWN_TIME)
          .rule("As given.", EstimatesModel.SOURCE);
  private static final Rule INTERNATIONAL =
      Quantity.of("international migrants", Unit.PERSONS, OTHER_CHANGE_TOPIC)
          .rule("As given, by age at the step's start.", EstimatesModel.SOURCE);
  private static final Rule SPECIAL =
      Quantity.of("special changes", Unit.PERSONS, OTHER_CHANGE_TOPIC)
          .rule("As given, by age at the step's start.", Rule.OWN);
  private static final Rule DEATHS =
      Quantity.of("deaths from July to July", Unit.PERSONS, VitalStatistics.EVENTS)
          .rule(
              "Half the deaths of each of the two calendar years.",
              EstimatesModel.SOURCE + ", equation 4");
  private static final Rule NET_DOMESTIC =
      Change.part("net domestic migration", "Domestic in-migrants - out-migrants.");
  private static final Rule NET_INTERNATIONAL =
      Change.part("net international migration", "The international migrants of all ages.");
  private static final Rule NET_SPECIAL =
      Change.part(
          "net special change", "The special changes of all ages. It counts as net migration.");

  private final Scope scope;
  private final Calculation calculation;
  private final Settings settings;
  private final Commentary commentary;
  private final IntPredicate isRaked;
  private final BiFunction<Key, Integer, Expr> finished;
  private final Map<Key, Expr> census = new HashMap<>();
  private final Map<Key, Map<Rule, Expr>> parts = new HashMap<>();
  private final Map<Key, Expr> laterDeaths = new HashMap<>();
  private final Map<Key, Expr> births = new HashMap<>();
  private final VitalStatistics vital;
  private final DomesticMigration domestic;
  private final Migrants international;
  private final Migrants special;

  /**
   * Reads the components of change.
   *
   * @param isRaked the years that are raked or rounded afterwards
   * @param finished a cohort's final estimate for an earlier July
   */
  JulySteps(Context context, IntPredicate isRaked, BiFunction<Key, Integer, Expr> finished) {
    scope = context.scope();
    calculation = context.calculation();
    settings = context.settings();
    commentary = context.commentary();
    this.isRaked = isRaked;
    this.finished = finished;

    Counts counts = new Counts(context.table(TableKind.POPULATION));
    scope
        .cohorts()
        .forEach(
            key ->
                census.put(
                    key,
                    counts.column(key.in(scope.baseYear()), scope.ages(), context.problems())));
    vital = new VitalStatistics(context, finished);
    domestic = new DomesticMigration(context);
    international = persons(context, TableKind.INTERNATIONAL_MIGRATION);
    special = persons(context, TableKind.SPECIAL_CHANGES);
  }

  private Migrants persons(Context context, TableKind kind) {
    Table table = context.counts(kind);
    table.requireTime(
        time -> !time.isYear(),
        "a period from July to July, such as %s-%s"
            .formatted(scope.baseYear(), scope.baseYear() + 1),
        context.problems());
    EstimatesRun.noteOutside(context, table);
    return Migrants.yearly(
        table, scope, cohort -> census.getOrDefault(cohort, Expr.ZERO), context.problems());
  }

  private Expr july(Key key, int year) {
    return finished.apply(key, year);
  }

  private Rule rule(int year, String title, String statement, String equation) {
    return (isRaked.test(year) ? UNRAKED : POPULATION)
        .rule(title, statement, Subject.join(", ", EstimatesModel.SOURCE, equation));
  }

  /** The base population in July. From April, a quarter of each cohort has had its birthday. */
  Map<Key, ByAge> start() {
    int year = scope.baseYear();
    boolean april = settings.get(BaseDate.SETTING) == BaseDate.APRIL;
    Rule rule =
        april
            ? rule(
                year,
                "April to July",
                "Three quarters of the age + a quarter of the age below, or of the year's births, -"
                    + " a quarter of the year's deaths; at least 0. The open age keeps all its"
                    + " own.",
                "")
            : rule(year, "Base population", "As given.", "");
    Map<Key, ByAge> start = new HashMap<>();
    for (Key key : scope.cohorts()) {
      Expr people = requireNonNull(census.get(key));
      if (april) {
        Column counted =
            calculation.define(CENSUS, scope.subject(key).in(year), scope.labels(), people);
        Column births =
            vital
                .births(
                    key.with(Dimension.SEX, null),
                    year,
                    requireNonNull(census.get(key.with(Dimension.SEX, Sex.FEMALE))))
                .get(requireNonNull(key.sex()));
        people =
            counted
                .times(0.75)
                .plus(
                    Expr.stack(births, Cohorts.aged(counted))
                        .minus(vital.deaths(key, year, counted))
                        .times(0.25));
      }
      Column column =
          calculation.define(
              rule,
              scope.subject(key).in(year),
              scope.labels(),
              april ? people.atLeast(Expr.ZERO) : people);
      commentary.checkLeft(column, people, "more die than were there, so it stops at 0");
      start.put(key, ByAge.of(column));
    }
    return start;
  }

  /**
   * Estimates every cohort for this year's July. Ages 1 and over come first, since births that are
   * not yet registered follow from the women.
   */
  Map<Key, ByAge> step(int year) {
    parts.clear();
    Map<Key, Expr> others = new HashMap<>();
    scope.cohorts().forEach(key -> others.put(key, otherChange(key, year)));
    Map<Key, Expr> moved = move(year, key -> july(key, year - 1), false);
    Map<Key, Column> older = new HashMap<>();
    for (Key key : scope.cohorts()) {
      Expr start = july(key, year - 1);
      Expr other = requireNonNull(others.get(key));
      Expr halfway =
          start
              .minus(vital.deaths(key, year - 1, start).times(0.5))
              .plus(moved.getOrDefault(key, Expr.ZERO))
              .plus(other == Expr.ZERO ? other : other.rows(1, other.size()));
      older.put(key, finish(key, year, 1, Cohorts.aged(halfway)));
    }
    Map<Key, Expr> born = new HashMap<>();
    for (Key key : scope.cohorts()) {
      Key people = key.with(Dimension.SEX, null);
      Key women = key.with(Dimension.SEX, Sex.FEMALE);
      Sex sex = requireNonNull(key.sex());
      Expr laterWomen = Expr.stack(Expr.ZERO, requireNonNull(older.get(women)));
      Column earlier = vital.births(people, year - 1, july(women, year - 1)).get(sex);
      born.put(key, earlier.plus(vital.births(people, year, laterWomen).get(sex)).times(0.5));
    }
    Map<Key, Expr> movedYoung =
        domestic.movesNewborns()
            ? move(year, key -> requireNonNull(born.get(key)), true)
            : Map.of();
    Map<Key, ByAge> estimates = new HashMap<>();
    for (Key key : scope.cohorts()) {
      Expr halfway =
          requireNonNull(born.get(key))
              .plus(movedYoung.getOrDefault(key, Expr.ZERO))
              .plus(requireNonNull(others.get(key)).row(0));
      ByAge estimate = ByAge.of(finish(key, year, 0, halfway), requireNonNull(older.get(key)));
      estimates.put(key, estimate);
      laterDeaths.put(
          key,
          vital.hasDeaths(key, year)
              ? vital.deaths(key, year, july(key, year - 1))
              : estimate.ages().times(vital.deathRate(key, year)));
    }
    births.clear();
    births.putAll(born);
    return estimates;
  }

  /** Takes off the deaths of the later calendar year, at the ages from {@code from} on. */
  private Column finish(Key key, int year, int from, Expr halfway) {
    int to = from + halfway.size();
    String who =
        from == 0
            ? "Half the births of each calendar year + their migration"
            : "The cohort - half its deaths of the earlier calendar year + its migration, the last"
                + " two ages together entering the open age";
    boolean known = vital.hasDeaths(key, year);
    Rule rule =
        known
            ? rule(
                year,
                from == 0 ? "Newborns" : "Cohort step",
                who + ", - half the later year's deaths at the age reached; at least 0.",
                "equation 4")
            : rule(
                year,
                (from == 0 ? "Newborns" : "Cohort step") + " from death rates",
                who
                    + ", all over (1 + half the central death rate of the age reached); at least"
                    + " 0.",
                "equation 7");
    Expr estimate =
        known
            ? halfway.minus(vital.deaths(key, year, july(key, year - 1)).rows(from, to).times(0.5))
            : halfway.over(Expr.ONE.plus(vital.deathRate(key, year).rows(from, to).times(0.5)));
    Column column =
        calculation.define(
            rule,
            scope.subject(key).in(year),
            scope.labels().subList(from, to),
            estimate.atLeast(Expr.ZERO));
    commentary.checkLeft(column, estimate, "more die or leave than were there, so it stops at 0");
    return column;
  }

  /** Net domestic migration by area, group and sex. */
  private Map<Key, Expr> move(int year, Function<Key, Expr> people, boolean newborns) {
    Map<Key, Expr> net = new HashMap<>();
    if (domestic.isEmpty()) {
      return net;
    }
    for (Key cohort :
        scope.cohorts().stream().map(key -> key.with(Dimension.AREA, null)).distinct().toList()) {
      Map<String, Expr> origins = new HashMap<>();
      scope
          .areas()
          .forEach(area -> origins.put(area, people.apply(cohort.with(Dimension.AREA, area))));
      Map<String, DomesticMigration.Flow> flows = domestic.flows(cohort, year, origins, newborns);
      for (String area : scope.areas()) {
        DomesticMigration.Flow flow = requireNonNull(flows.get(area));
        Key key = cohort.with(Dimension.AREA, area);
        net.put(key, flow.in().minus(flow.out()));
        count(key, NET_DOMESTIC, flow.in().sum().minus(flow.out().sum()));
      }
    }
    return net;
  }

  /**
   * International migration plus special changes. The first row is the newborns, and the others are
   * the ages at the start.
   */
  private Expr otherChange(Key key, int year) {
    return given(key, year, international, INTERNATIONAL, NET_INTERNATIONAL)
        .plus(given(key, year, special, SPECIAL, NET_SPECIAL));
  }

  private Expr given(Key key, int year, Migrants table, Rule rule, Rule part) {
    String area = key.text(Dimension.AREA);
    String group = key.text(Dimension.GROUP);
    if (!table.has(area, group)) {
      return Expr.ZERO;
    }
    Expr persons =
        table.column(
            key, Time.yearTo(year), BySex.of(sex -> july(key.with(Dimension.SEX, sex), year - 1)));
    Column column =
        calculation.define(
            rule,
            scope.subject(key).during(Time.yearTo(year)),
            Age.labels(Cohorts.entering(scope.ages())),
            persons);
    count(key, part, column.sum());
    return column;
  }

  void count(Key key, Rule part, Expr persons) {
    parts
        .computeIfAbsent(key.with(Dimension.SEX, null), absent -> new LinkedHashMap<>())
        .merge(part, persons, Expr::plus);
  }

  /** One group of one area, with the events of the latest step. */
  GroupState state(BySex<Key> keys, int year, Function<Key, ByAge> settled) {
    Key people = keys.male().with(Dimension.SEX, null);
    BySex<ByAge> population = keys.map(settled);
    String group = people.text(Dimension.GROUP);
    return GroupState.of(
        calculation,
        group,
        population,
        year == scope.baseYear() ? Change.NONE : change(keys, people, year));
  }

  private Change change(BySex<Key> keys, Key people, int year) {
    Expr deaths =
        Expr.sumOf(
            keys.both(),
            key ->
                vital
                    .deaths(key, year - 1, july(key, year - 1))
                    .sum()
                    .plus(requireNonNull(laterDeaths.get(key)).sum()));
    return Change.of(
        Expr.sumOf(keys.both(), key -> requireNonNull(births.get(key))),
        calculation.define(
            DEATHS, scope.subject(people).during(Time.yearTo(year)), deaths.times(0.5)),
        parts.getOrDefault(people, Map.of()));
  }
}
