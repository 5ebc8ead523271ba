package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.cohort.BasePopulation;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.model.cohort.ControlFactors;
import org.cohortbook.model.cohort.ControlSchedule;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.model.housing.AreaHouseholds;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.People;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Series;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The periods of one area, each computed when first needed. They cannot simply be taken in order:
 * an early period without reported events needs the factors, which come from later ones.
 */
final class Periods {
  private static final Rule BEFORE_CONTROL =
      Quantity.of("population before control totals", Unit.PERSONS, ControlFactors.TOPIC)
          .rule(
              "Closed population, revised + final net migration + any migrants for homes.",
              Rule.OWN);
  private static final Rule ADJUSTMENT =
      Quantity.of("migration for control totals", Unit.PERSONS, ControlFactors.TOPIC)
          .rule(
              "The population before control totals x (the factor for its control - 1).", Rule.OWN);

  private static final Rule FOR_HOMES =
      Quantity.of("migrants for homes", Unit.PERSONS, Topics.HOUSEHOLD_WORKINGS)
          .rule("The people in households x the rate of migration for homes.", Rule.OWN);

  private final Context context;
  private final Scope scope;
  private final Problems problems;
  private final List<Group> groups;
  private final Calibration calibration;
  private final ForecastMigration forecast;
  private final Map<Integer, Map<Group, Tally>> populations = new HashMap<>();
  private final SetAside setAside;
  private final Housing housing;
  private final ControlSchedule controls;
  private final Map<Subject, Tally> ordinary = new HashMap<>();
  private final Map<Subject, Expr> adjustments = new HashMap<>();
  private final Map<Subject, Expr> housed = new HashMap<>();
  private final Map<Time, Map<Group, NaturalChange>> changes = new HashMap<>();
  private final Map<Time, Map<Group, Migration>> migrations = new HashMap<>();
  private final Set<Time> underWay = new HashSet<>();

  /** Net migration, and the part of it that is labor-induced. History has no such part. */
  record Migration(Tally net, Expr labor) {}

  Periods(Context context) {
    this.context = context;
    scope = context.scope();
    problems = context.problems();
    Group.Sources sources = Group.Sources.of(context);
    List<GroupRates> rates = GroupRates.of(context);
    groups =
        IntStream.range(0, rates.size())
            .mapToObj(i -> new Group(context, scope.groups().get(i), sources, rates.get(i)))
            .toList();
    BasePopulation base =
        cohort ->
            requireNonNull(
                    groups
                        .get(Math.max(0, scope.groups().indexOf(cohort.group())))
                        .censuses()
                        .get(scope.baseYear()))
                .get(requireNonNull(cohort.sex()));
    SpecialPopulations special = new SpecialPopulations(context, base);
    housing = new Housing(context, special);
    setAside = new SetAside(context, special);
    Table totals =
        context.table(TableKind.CONTROLS).filled(Dimension.AREA, scope.areas(), problems);
    Control.check(context, totals);
    controls = new ControlSchedule(totals, scope.timeline(), context.settings(), problems);
    calibration = new Calibration(context, this::change);
    forecast = new ForecastMigration(context, this, base);
  }

  List<Group> groups() {
    return groups;
  }

  Housing housing() {
    return housing;
  }

  Calibration calibration() {
    return calibration;
  }

  /** Computes every period, and gives the labor force if there is one. */
  List<AgeProfile> computeAll() {
    scope.timeline().years().forEach(this::population);
    scope.timeline().periods().forEach(period -> migration(groups.get(0), period));
    groups.forEach(calibration::poolDecades);
    return forecast.laborForce();
  }

  Tally population(Group group, int year) {
    return requireNonNull(population(year).get(group));
  }

  private Map<Group, Tally> population(int year) {
    return once(
        populations,
        year,
        () ->
            year <= scope.baseYear()
                ? each(group -> Tally.of(context.calculation(), past(group, year)))
                : open(year));
  }

  /** The population without its special populations. */
  Tally ordinary(Group group, int year) {
    Tally people = population(group, year);
    return ordinary.computeIfAbsent(
        group.subject(Time.of(year)), absent -> setAside.without(group, year, people));
  }

  BySex<Expr> special(Group group, int year) {
    return BySex.of(sex -> setAside.of(group, sex, year));
  }

  /** The special populations of all groups in any year. */
  Expr special(int year) {
    return Expr.sumOf(
        groups.stream()
            .flatMap(group -> Sex.BOTH.stream().map(sex -> setAside.of(group, sex, year)))
            .filter(people -> people != Expr.ZERO)
            .toList(),
        Expr::sum);
  }

  /**
   * What a group gained in a period besides its own migration: from special populations, homes and
   * controls.
   */
  Map<Rule, Expr> otherMigration(Group group, Time period) {
    Map<Rule, Expr> parts = new LinkedHashMap<>();
    if (!ordinary(group, period.to()).equals(population(group, period.to()))) {
      IntFunction<Expr> special =
          year -> population(group, year).total().minus(ordinary(group, year).total());
      parts.put(
          SpecialPopulations.CHANGE,
          special.apply(period.to()).minus(special.apply(period.from())));
    }
    Optional.ofNullable(housed.get(group.subject(period)))
        .ifPresent(migrants -> parts.put(Housing.MIGRATION, migrants));
    Optional.ofNullable(adjustments.get(group.subject(period)))
        .ifPresent(adjustment -> parts.put(ControlFactors.ADJUSTMENT, adjustment));
    return parts;
  }

  private BySex<Column> past(Group group, int year) {
    NavigableSet<Integer> censuses = group.censuses().navigableKeySet();
    if (censuses.contains(year)) {
      return requireNonNull(group.censuses().get(year));
    }
    boolean byCohort = Midpoints.followCohorts(context, censuses, year);
    return group.defineBySex(
        byCohort ? Rules.ALONG_COHORTS : Rules.BETWEEN_CENSUSES,
        Time.of(year),
        sex -> {
          IntFunction<Expr> counted = census -> counted(group, census).get(sex);
          Expr between =
              byCohort
                  ? Midpoints.alongCohorts(
                      context,
                      group.subject(sex, Time.of(year)),
                      counted.apply(year - FiveYear.STEP),
                      counted.apply(year + FiveYear.STEP))
                  : Series.interpolate(censuses, year, counted);
          return between.plus(setAside.of(group, sex, year));
        });
  }

  /**
   * A census without its special populations. Another group may have no census in that year, so
   * this does not wait for the others.
   */
  private BySex<Expr> counted(Group group, int year) {
    return BySex.of(
        sex -> {
          Column people = requireNonNull(group.censuses().get(year)).get(sex);
          Expr special = setAside.of(group, sex, year);
          return special == Expr.ZERO ? people : people.minus(special).atLeast(Expr.ZERO);
        });
  }

  private Map<Group, Tally> open(int year) {
    Time period = scope.timeline().before(year);
    Map<Group, Tally> closed = each(group -> closed(group, period));
    Map<Group, Tally> net = each(group -> migration(group, period).net());
    Map<Group, BySex<Expr>> settled =
        housed(
            period,
            each(
                group ->
                    BySex.of(
                        sex ->
                            requireNonNull(closed.get(group))
                                .get(sex)
                                .plus(requireNonNull(net.get(group)).get(sex)))));
    Function<Group, Function<Sex, Expr>> moved = group -> requireNonNull(settled.get(group))::get;
    Map<Key, Expr> base = new LinkedHashMap<>();
    groups.forEach(
        group ->
            Sex.BOTH.forEach(
                sex -> base.put(group.key(sex), population(group, scope.baseYear()).get(sex))));
    List<Key> keys = List.copyOf(base.keySet());
    List<Control> own =
        controls.in(
            year,
            control -> control.sum(keys, FiveYear.AGES, key -> requireNonNull(base.get(key))));
    if (own.isEmpty()) {
      return each(
          group ->
              group.define(
                  Rules.OPEN,
                  Time.of(year),
                  sex -> moved.apply(group).apply(sex).plus(setAside.of(group, sex, year))));
    }
    Map<Group, Tally> before =
        each(group -> group.define(BEFORE_CONTROL, Time.of(year), moved.apply(group)));
    List<Expr> factors =
        new ControlFactors(
                context,
                Subject.ALL.in(year),
                groups.stream()
                    .flatMap(
                        group ->
                            Sex.BOTH.stream()
                                .map(
                                    sex ->
                                        new ControlFactors.Cohort(
                                            group.key(sex),
                                            requireNonNull(before.get(group)).get(sex),
                                            setAside.of(group, sex, year))))
                    .toList())
            .of(own);
    return each(
        group -> {
          Tally people = requireNonNull(before.get(group));
          Tally change =
              group.define(
                  ADJUSTMENT,
                  period,
                  sex ->
                      people
                          .get(sex)
                          .times(factors.get(keys.indexOf(group.key(sex))).minus(Expr.ONE)));
          adjustments.put(group.subject(period), change.total());
          return group.define(
              Rules.OPEN,
              Time.of(year),
              sex -> people.get(sex).plus(change.get(sex)).plus(setAside.of(group, sex, year)));
        });
  }

  /** The people at the period's end, with any migrants for planned homes. */
  private Map<Group, BySex<Expr>> housed(Time period, Map<Group, BySex<Expr>> before) {
    Optional<AreaHouseholds> led = housing.leading(scope.scenario().name(), scope.area());
    if (led.isEmpty()) {
      return before;
    }
    People people =
        (name, sex, year) -> {
          Group group = groups.get(scope.groups().indexOf(name));
          return year < period.to()
              ? population(group, year).get(sex)
              : requireNonNull(before.get(group)).get(sex).plus(setAside.of(group, sex, year));
        };
    BiFunction<String, Sex, Expr> migrants = led.get().migration(period.to(), people);
    return each(
        group -> {
          Tally own = group.define(FOR_HOMES, period, sex -> migrants.apply(group.name(), sex));
          housed.put(group.subject(period), own.total());
          return BySex.of(sex -> requireNonNull(before.get(group)).get(sex).plus(own.get(sex)));
        });
  }

  /** The closed population, revised. */
  Tally closed(Group group, Time period) {
    return change(group, period).closed();
  }

  NaturalChange change(Group group, Time period) {
    return requireNonNull(once(changes, period, () -> naturalChange(period)).get(group));
  }

  private Map<Group, NaturalChange> naturalChange(Time period) {
    if (!underWay.add(period)) {
      throw problems.fatal(
          context.settings().where(Setting.CALIBRATION_TO),
          "the factors depend on themselves: they draw on forecast periods, which follow from a"
              + " historical period without reported births or deaths; expected those events,"
              + " or an earlier calibration_to");
    }
    return NaturalChange.of(
        context, period, each(group -> ordinary(group, period.from())), calibration);
  }

  Migration migration(Group group, Time period) {
    boolean ahead = scope.timeline().isForecast(period);
    Supplier<Map<Group, Migration>> work =
        () -> ahead ? forecast.in(period) : each(own -> residual(own, period));
    return requireNonNull(once(migrations, period, work).get(group));
  }

  private Migration residual(Group group, Time period) {
    Tally closed = change(group, period).closed();
    Tally end = ordinary(group, period.to());
    return new Migration(
        group.define(Rules.RESIDUAL, period, sex -> end.get(sex).minus(closed.get(sex))),
        Expr.ZERO);
  }

  <T> Map<Group, T> each(Function<Group, T> work) {
    Map<Group, T> outcomes = new LinkedHashMap<>();
    groups.forEach(group -> outcomes.put(group, work.apply(group)));
    return outcomes;
  }

  /** As computeIfAbsent, except that the work may itself add to the map. */
  private static <K, V> V once(Map<K, V> known, K key, Supplier<V> work) {
    V value = known.get(key);
    if (value == null) {
      value = work.get();
      known.put(key, value);
    }
    return value;
  }
}
