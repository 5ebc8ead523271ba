package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.TrialRun;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.People;
import org.cohortbook.table.Dimension;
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
  private static final Rule OTHERS =
      workings("group quarters without special populations", Unit.PERSONS)
          .rule(
              "The row as given - the special populations of its kind and ages that no other row"
                  + " has counted.",
              Rule.OWN);
  private static final Rule RATE =
      workings("rate of living in group quarters", Unit.RATE)
          .rule(
              "The row's people / the population that it covers, weighted by the ages at which its"
                  + " kind lives.",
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
    Expr leaving(Expr ordinary) {
      return ordinary.times(Expr.ONE.minus(share)).minus(persons);
    }
  }

  /** The people of some kinds of special population whom a row was taken to count. */
  private record Found(List<String> kinds, Expr persons) {}

  /** The kinds that are given for the same years, with their rows in each. */
  private record Kinds(@Nullable String name, NavigableMap<Integer, List<Row>> years) {}

  private final Scope scope;
  private final Calculation calculation;
  private final Strata strata;
  private final List<Row> rows;
  private final List<Kinds> series = new ArrayList<>();
  private final int lastKnownYear;
  private final TrialRun trial;
  private final Map<Key, Column> populations = new HashMap<>();
  private final Map<Row, Column> rates = new HashMap<>();
  private final Map<Subject, Column> spread = new HashMap<>();

  /**
   * @param lastKnownYear the last whose population is known whatever year is asked for. Where homes
   *     lead, that is the base year
   */
  Quarters(Context context, Strata strata, List<Row> rows, int lastKnownYear, TrialRun trial) {
    this.trial = trial;
    scope = context.scope();
    calculation = context.calculation();
    this.strata = strata;
    this.rows = rows;
    this.lastKnownYear = lastKnownYear;
    Map<String, Set<Integer>> years = new LinkedHashMap<>();
    rows.forEach(row -> years.computeIfAbsent(kind(row), absent -> new TreeSet<>()).add(year(row)));
    List<Set<Integer>> distinct = years.values().stream().distinct().toList();
    for (Set<Integer> sameYears : distinct) {
      List<Row> alike =
          rows.stream().filter(row -> sameYears.equals(years.get(kind(row)))).toList();
      series.add(
          new Kinds(
              distinct.size() == 1 ? null : kind(alike.get(0)),
              alike.stream()
                  .collect(
                      Collectors.groupingBy(Quarters::year, TreeMap::new, Collectors.toList()))));
    }
    sayWhereSpecialAre(context.commentary());
  }

  private static Quantity workings(String name, Unit unit) {
    return Quantity.of(name, unit, Topics.HOUSEHOLD_WORKINGS).across(Quantity.Across.OWN_TIME);
  }

  private static String kind(Row row) {
    return row.key().text(Dimension.KIND);
  }

  private static int year(Row row) {
    return row.key().year();
  }

  private static boolean meets(@Nullable Object one, @Nullable Object other) {
    return one == null || other == null || one.equals(other);
  }

  private static boolean covers(Key row, Key stratum) {
    return meets(row.group(), stratum.group()) && meets(row.sex(), stratum.sex());
  }

  /** Reports rows of one area that count the same people, or are for no age. */
  static void check(Context context, List<Row> rows) {
    Map<Key, List<Row>> alike = new HashMap<>();
    for (Row row : rows) {
      Key key = row.key();
      if (Age.BIRTHS.equals(key.age())) {
        context
            .problems()
            .error(
                row.origin(),
                "births is no age here; expected an age such as 18-64, or a blank for all");
      }
      List<Row> earlier =
          alike.computeIfAbsent(
              Key.ANY.with(Dimension.KIND, key.get(Dimension.KIND)).at(key.time()),
              absent -> new ArrayList<>());
      earlier.stream()
          .filter(other -> covers(key, other.key()) && key.ages().overlaps(other.key().ages()))
          .findFirst()
          .ifPresent(
              other ->
                  context
                      .problems()
                      .error(
                          row.origin(),
                          "this group-quarters row overlaps that at %s; expected each person to be counted once"
                              .formatted(other.origin())));
      earlier.add(row);
    }
  }

  Residents in(Key stratum, int year, People people) {
    Expr persons = Expr.ZERO;
    Expr share = Expr.ZERO;
    int ages = scope.ages().size();
    int young = (int) scope.ages().stream().filter(age -> age.from() < ELDERLY).count();
    for (Kinds kinds : series) {
      NavigableSet<Integer> years = kinds.years().navigableKeySet();
      Expr given = Series.interpolate(years, year, known -> spread(kinds, stratum, known, people));
      int anchor = Math.max(years.first(), Math.min(years.last(), year));

      if (young == ages || anchor == year || (anchor > lastKnownYear && year < anchor)) {
        persons = persons.plus(given);
      } else {
        // The population of that year may not be computed yet. The model's year before it is.
        Expr then =
            anchor > lastKnownYear
                ? strata.ordinary(
                    stratum,
                    anchor - Math.floorMod(anchor - scope.baseYear(), scope.timeline().step()),
                    people)
                : population(stratum, anchor, people);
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
          List<Row> covering =
              requireNonNull(kinds.years().get(year)).stream()
                  .filter(row -> covers(row.key(), stratum))
                  .toList();
          Column population = population(stratum, year, people);
          covering.forEach(row -> rate(row, people));
          return calculation.define(
              BY_AGE,
              subject,
              scope.labels(),
              Expr.byRow(
                  scope.ages().size(),
                  age -> {
                    List<Row> here = covering.stream().filter(row -> weight(row, age) > 0).toList();
                    return here.isEmpty()
                        ? Expr.ZERO
                        : population
                            .row(age)
                            .times(
                                Expr.sumOf(here, row -> rate(row, people).times(weight(row, age))));
                  }));
        });
  }

  /** The part of an age that a row covers. */
  private double coverage(Row row, int position) {
    return scope.ages().get(position).shareIn(row.key().ages());
  }

  private double weight(Row row, int age) {
    // Rounded, so that a formula shows 0.003 and not its binary neighbor.
    return Math.rint(
            1e6 * coverage(row, age) * QuartersKind.of(kind(row)).weight(scope.ages().get(age)))
        / 1e6;
  }

  /** The sum over the strata and ages that a row covers. */
  private Expr sum(Row row, Function<Key, Expr> people, IntToDoubleFunction weight) {
    List<Expr> parts = new ArrayList<>();
    for (Key stratum : strata.keys()) {
      Expr covered = covers(row.key(), stratum) ? people.apply(stratum) : Expr.ZERO;
      IntStream.range(0, covered == Expr.ZERO ? 0 : scope.ages().size())
          .filter(age -> weight.applyAsDouble(age) > 0)
          .forEach(age -> parts.add(covered.row(age).times(weight.applyAsDouble(age))));
    }
    return Expr.sumOf(parts);
  }

  private Column rate(Row row, People people) {
    if (!rates.containsKey(row)) {
      defineRates(year(row), people);
    }
    return requireNonNull(rates.get(row));
  }

  /**
   * Special populations are looked for in the rows that may count them: first in those of their own
   * kind, and then in the narrowest.
   */
  private void defineRates(int year, People people) {
    Set<QuartersKind> named =
        strata.specialKinds().stream().map(QuartersKind::of).collect(Collectors.toSet());
    Comparator<Row> order =
        Comparator.<Row, Boolean>comparing(row -> !named.contains(QuartersKind.of(kind(row))))
            .thenComparingInt(row -> row.key().ages().width())
            .thenComparing(row -> row.key().ages())
            .thenComparing(row -> row.key().toString());
    List<Found> found = new ArrayList<>();
    Function<Key, Expr> anyKind = stratum -> strata.special(stratum, year);
    strata.keys().forEach(stratum -> strata.special(stratum, year));
    for (Row row : rows.stream().filter(each -> year(each) == year).sorted(order).toList()) {
      Subject subject = strata.subject().in(year);
      List<String> label =
          List.of(
              Subject.join(
                  ", ",
                  row.key().ages().toString(),
                  row.key().with(Dimension.AREA, null).aged(null).at(null).toString()));
      List<String> kinds =
          strata.specialKinds().stream()
              .filter(special -> QuartersKind.mayCount(kind(row), special))
              .toList();
      Function<Key, Expr> special = stratum -> strata.special(stratum, year, kinds);
      Expr all =
          Expr.sumOf(
              strata.keys().stream().map(special).filter(each -> each != Expr.ZERO).toList(),
              Expr::sum);
      IntToDoubleFunction touched = age -> Math.ceil(coverage(row, age));
      Expr among = sum(row, special, touched);
      Expr persons = row.datum();
      // A row of another kind has its line too, which shows that nothing is taken off.
      if (sum(row, anyKind, touched) != Expr.ZERO) {
        Expr uncounted =
            found.stream()
                .filter(earlier -> !Collections.disjoint(earlier.kinds(), kinds))
                .map(Found::persons)
                .reduce(all, Expr::minus);
        Expr counted = among == Expr.ZERO ? among : among.atMost(uncounted).atLeast(Expr.ZERO);
        persons =
            calculation.define(OTHERS, subject, label, persons.minus(counted).atLeast(Expr.ZERO));
        found.add(new Found(kinds, row.datum().minus(persons)));
      }
      Expr covered =
          sum(row, stratum -> population(stratum, year, people), age -> weight(row, age));
      rates.put(row, calculation.define(RATE, subject, label, persons.over(covered, Expr.ZERO)));
    }
  }

  /** Says which rows each special population is taken to be counted in, since only names tell. */
  private void sayWhereSpecialAre(Commentary commentary) {
    for (String special : rows.isEmpty() ? List.<String>of() : strata.specialKinds()) {
      List<String> counting =
          rows.stream()
              .map(Quarters::kind)
              .filter(kind -> QuartersKind.mayCount(kind, special))
              .map(kind -> kind.isEmpty() ? "rows with no kind" : kind)
              .distinct()
              .sorted()
              .toList();
      String fate =
          counting.isEmpty()
              ? "is added to the group quarters, since no row of those is of its kind"
              : "is taken to be among the group quarters given ("
                  + Spelling.some(counting)
                  + "), and counts once";
      commentary.check(
          Check.Kind.ASSUMPTION,
          Subject.join(
              ": ",
              strata.subject().who(),
              Subject.join(" ", "The special population", special, fate)),
          null);
    }
  }
}
