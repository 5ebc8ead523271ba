package org.cohortbook.model.estimates;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.BirthRows;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * Births and deaths by calendar year: as registered or, for years not yet registered, from rates.
 */
final class VitalStatistics {
  private static final Topic VITAL_RATES_TOPIC = Topic.step("Vital rates");
  static final Topic EVENTS = Topic.step("Vital events");
  private static final String TREND =
      "the last known rate x (last / first known rate) ^ (years since / years between them);"
          + " constant if only one year is known, or either rate is 0";
  private static final Quantity DEATHS =
      Quantity.of("deaths in the calendar year", Unit.PERSONS, EVENTS);
  private static final Rule REGISTERED =
      DEATHS.rule(
          "Registered deaths",
          "As given. A band is split in proportion to its population.",
          EstimatesModel.SOURCE);
  private static final Rule FROM_RATES =
      DEATHS.rule(
          "Deaths from rates",
          "The July population x the central death rate.",
          EstimatesModel.SOURCE + ", equation 5");
  private static final Rule DEATH_RATE =
      Quantity.of("central death rate", Unit.RATE, VITAL_RATES_TOPIC)
          .rule(
              "Deaths / the July population where deaths are in; later, " + TREND + ".",
              EstimatesModel.SOURCE);
  private static final Rule BIRTH_RATE =
      Quantity.of("births per woman", Unit.RATE, VITAL_RATES_TOPIC)
          .rule(
              "Births / the July women of the mothers' ages (15-44 if births have no age) where"
                  + " births are in; later, "
                  + TREND
                  + ".",
              EstimatesModel.SOURCE);
  private static final Rule BIRTHS =
      Quantity.of("births in the calendar year", Unit.PERSONS, EVENTS)
          .rule(
              "As given or, where they are not yet in, fertility rates x the July women; x the"
                  + " share of the sex unless given by sex.",
              EstimatesModel.SOURCE);
  private static final Age MOTHERS = new Age(15, 44);

  private final Scope scope;
  private final Calculation calculation;
  private final Settings settings;
  private final Problems problems;
  private final Commentary commentary;
  private final Counts deaths;
  private final Table birthsTable;
  private final Map<Key, List<Row>> births = new HashMap<>();
  private final Rates fertility;
  private final Map<Key, Integer> lastKnown = new HashMap<>();
  private final Map<Key, Column> columns = new HashMap<>();
  private final Map<Key, Column> rates = new HashMap<>();
  private final Map<Key, BySex<Column>> born = new HashMap<>();
  private final BiFunction<Key, Integer, Expr> july;

  /** {@code july} gives the final population of a sex in a year that has been estimated. */
  VitalStatistics(Context context, BiFunction<Key, Integer, Expr> july) {
    scope = context.scope();
    calculation = context.calculation();
    settings = context.settings();
    problems = context.problems();
    commentary = context.commentary();
    this.july = july;
    Table deathsTable = context.counts(TableKind.DEATHS);
    birthsTable = context.counts(TableKind.BIRTHS);
    Stream.of(deathsTable, birthsTable)
        .forEach(table -> table.requireTime(Time::isYear, "a calendar year", problems));
    BirthRows.check(birthsTable, problems);
    Stream.of(deathsTable, birthsTable).forEach(table -> EstimatesRun.noteOutside(context, table));
    deaths = new Counts(deathsTable);
    for (Row row : birthsTable.rows()) {
      Key key = Key.of(row.key().area(), row.key().group(), null).at(row.key().time());
      births.computeIfAbsent(key, absent -> new ArrayList<>()).add(row);
    }
    fertility = Rates.fertility(context.table(TableKind.FERTILITY), 1);
    scope.cohorts().forEach(key -> findLastKnown(key, deaths::has, deathsTable, true));
    scope.cohorts().stream()
        .map(key -> key.with(Dimension.SEX, null))
        .distinct()
        .forEach(key -> findLastKnown(key, births::containsKey, birthsTable, fertility.isEmpty()));
    for (Key key : scope.cohorts()) {
      IntStream.rangeClosed(scope.baseYear(), lastKnown(key))
          .forEach(year -> deaths.requireAll(key.in(year), problems));
    }
  }

  /** Records the last year with registered events, and reports any gap before it. */
  private void findLastKnown(Key key, Predicate<Key> has, Table table, boolean needsBase) {
    int last =
        IntStream.rangeClosed(scope.baseYear(), scope.lastYear())
            .filter(year -> has.test(key.in(year)))
            .max()
            .orElse(scope.baseYear() - 1);
    lastKnown.put(key, last);
    List<Integer> missing =
        IntStream.rangeClosed(scope.baseYear(), Math.max(last, needsBase ? scope.baseYear() : 0))
            .filter(year -> !has.test(key.in(year)))
            .boxed()
            .toList();
    if (!missing.isEmpty()) {
      problems.error(
          table.origin(),
          ("no %s for %s in %s; expected every calendar year from base_year to the last"
                  + " that is in")
              .formatted(table.kind(), key, Spelling.some(missing)));
    }
  }

  private int lastKnown(Key key) {
    return requireNonNull(lastKnown.get(key));
  }

  boolean hasDeaths(Key key, int year) {
    return year <= lastKnown(key);
  }

  /**
   * The deaths of a sex by age. For a year that is not yet registered, they follow from its July
   * population, which must be known.
   *
   * @param people those among whom a band's deaths are split
   */
  Column deaths(Key key, int year, Expr people) {
    if (!columns.containsKey(key.in(year))) {
      boolean known = hasDeaths(key, year);
      Expr byAge =
          known
              ? deaths.spread(key.in(year), scope.ages(), people, List.of(people), problems)
              : july.apply(key, year).times(deathRate(key, year));
      columns.put(
          key.in(year), define(known ? REGISTERED : FROM_RATES, key, year, scope.labels(), byAge));
    }
    return requireNonNull(columns.get(key.in(year)));
  }

  Column deathRate(Key key, int year) {
    return rate(
        DEATH_RATE,
        key,
        year,
        scope.labels(),
        known ->
            requireNonNull(columns.get(key.in(known))).over(july.apply(key, known), Expr.ZERO));
  }

  /** The births of each sex. {@code women} are those of July, by age. */
  BySex<Column> births(Key key, int year, Expr women) {
    return born.computeIfAbsent(key.in(year), absent -> defineBirths(key, year, women));
  }

  private BySex<Column> defineBirths(Key key, int year, Expr women) {
    List<Row> rows = births.getOrDefault(key.in(year), List.of());
    Expr both =
        rows.isEmpty() ? fromRates(key, year, women) : sum(rows, row -> row.key().sex() == null);
    Datum maleShare = settings.get(Setting.MALE_BIRTH_SHARE);
    return BySex.of(
        sex -> {
          Expr ofSex = sum(rows, row -> row.key().sex() == sex);
          Expr all = both == Expr.ZERO ? ofSex : ofSex.plus(Cohorts.born(sex, both, maleShare));
          return define(BIRTHS, key.with(Dimension.SEX, sex), year, Column.SINGLE, all);
        });
  }

  private static Expr sum(List<Row> rows, Predicate<Row> wanted) {
    return Expr.sumOf(rows.stream().filter(wanted).toList(), Row::datum);
  }

  private Expr fromRates(Key key, int year, Expr women) {
    if (!fertility.isEmpty()) {
      Schedule schedule = fertility.schedule(key, scope.ages(), problems);
      int[] ages = IntStream.range(1, scope.ages().size()).filter(schedule::mentions).toArray();
      Expr rate = schedule.requireMentioned(Time.of(year), year, problems);
      return ages.length == 0
          ? Expr.ZERO
          : women.times(rate).rows(ages[0], ages[ages.length - 1] + 1).sum();
    }
    List<Age> bands =
        requireNonNull(births.get(key.in(lastKnown(key)))).stream()
            .map(VitalStatistics::mothers)
            .distinct()
            .sorted()
            .toList();
    Key female = key.with(Dimension.SEX, Sex.FEMALE);
    IntFunction<Expr> observed =
        known -> {
          List<Row> rows = requireNonNull(births.get(key.in(known)));
          Expr counts =
              Expr.byRow(bands.size(), i -> sum(rows, row -> bands.get(i).contains(mothers(row))));
          return counts.over(inBands(july.apply(female, known), bands), Expr.ZERO);
        };
    return rate(BIRTH_RATE, key, year, Age.labels(bands), observed)
        .times(inBands(women, bands))
        .sum();
  }

  private static Age mothers(Row row) {
    return Objects.requireNonNullElse(row.key().age(), MOTHERS);
  }

  /**
   * Sums the women in each band of mothers' ages. A band beyond the open age takes the women of
   * that age.
   */
  private Expr inBands(Expr women, List<Age> bands) {
    int open = scope.ages().size() - 1;
    IntUnaryOperator row = age -> Math.max(1, Math.min(age, open));
    return Expr.byRow(
        bands.size(),
        i ->
            women
                .rows(row.applyAsInt(bands.get(i).from()), row.applyAsInt(bands.get(i).to()) + 1)
                .sum());
  }

  /** A rate as observed, or carried forward at its exponential rate of change. */
  private Column rate(
      Rule rule, Key key, int year, List<String> labels, IntFunction<Expr> observed) {
    if (!rates.containsKey(key.in(year))) {
      int last = lastKnown(key);
      Expr rate;
      if (year <= last) {
        rate = observed.apply(year);
      } else {
        Column first = rate(rule, key, scope.baseYear(), labels, observed);
        Column latest = rate(rule, key, last, labels, observed);
        Expr steps = Expr.of(year - last).over(last - scope.baseYear());
        Expr trended = latest.times(latest.over(first).power(steps));
        rate = last == scope.baseYear() ? latest : first.ifZero(latest, trended);
      }
      Column column = define(rule, key, year, labels, rate);
      rates.put(key.in(year), column);
      if (year > last) {
        double[] latest = requireNonNull(rates.get(key.in(last))).values();
        IntPredicate runsAway = row -> column.values()[row] > 2 * latest[row];
        commentary.checkWhere(column, runsAway, "the rate has more than doubled since " + last);
        if (IntStream.range(0, column.size()).anyMatch(runsAway)) {
          problems.note(
              "Some rates more than double as they are carried forward, as rates from few"
                  + " events do; see Checks. Give those events in wider age bands, or for more"
                  + " years");
        }
      }
    }
    return requireNonNull(rates.get(key.in(year)));
  }

  private Column define(Rule rule, Key key, int year, List<String> labels, Expr expression) {
    return calculation.define(rule, scope.subject(key).in(year), labels, expression);
  }
}
