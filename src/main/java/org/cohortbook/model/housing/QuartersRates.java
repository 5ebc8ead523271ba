package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;

/**
 * Turns each row of group quarters into a rate, after taking off the special populations that it
 * counts.
 */
final class QuartersRates {
  private static final Rule OTHERS =
      Quarters.workings("group quarters without special populations", Unit.PERSONS)
          .rule(
              "The row as given - the special populations of its kind and ages that no other row"
                  + " has counted.",
              Rule.OWN);
  private static final Rule RATE =
      Quarters.workings("rate of living in group quarters", Unit.RATE)
          .rule(
              "The row's people / the population that it covers, weighted by the ages at which its"
                  + " kind lives.",
              Rule.OWN);

  /** The people of some kinds of special population whom a row was taken to count. */
  private record Found(List<String> kinds, Expr persons) {}

  private final Calculation calculation;
  private final Strata strata;
  private final int ages;
  private final List<QuartersRow> rows;
  private final Map<QuartersRow, Column> rates = new HashMap<>();

  QuartersRates(Context context, Strata strata, List<QuartersRow> rows) {
    calculation = context.calculation();
    this.strata = strata;
    ages = context.scope().ages().size();
    this.rows = rows;
    sayWhereSpecialAre(context.commentary());
  }

  /** The sum over the strata and ages that a row covers. */
  private Expr sum(QuartersRow row, Function<Key, Expr> people, IntToDoubleFunction weight) {
    List<Expr> parts = new ArrayList<>();
    for (Key stratum : strata.keys()) {
      Expr covered = row.covers(stratum) ? people.apply(stratum) : Expr.ZERO;
      for (int age = 0; age < ages && covered != Expr.ZERO; age++) {
        double share = weight.applyAsDouble(age);
        if (share > 0) {
          parts.add(covered.row(age).times(share));
        }
      }
    }
    return Expr.sumOf(parts);
  }

  /** {@code population} gives each stratum without its special populations, in the row's year. */
  Column of(QuartersRow row, Function<Key, Expr> population) {
    if (!rates.containsKey(row)) {
      define(row.year(), population);
    }
    return requireNonNull(rates.get(row));
  }

  /**
   * Defines the rates of one year's rows. Special populations are taken off the rows that may count
   * them: first off rows of their own kind, and then off those with the narrowest ages.
   */
  private void define(int year, Function<Key, Expr> population) {
    Set<QuartersKind> named =
        strata.specialKinds().stream().map(QuartersKind::of).collect(Collectors.toSet());
    Comparator<QuartersRow> order =
        Comparator.<QuartersRow, Boolean>comparing(
                row -> !named.contains(QuartersKind.of(row.kind())))
            .thenComparingInt(row -> row.key().ages().width())
            .thenComparing(row -> row.key().ages())
            .thenComparing(row -> row.key().toString());
    List<Found> found = new ArrayList<>();
    // Special populations of an unknown kind are taken off separately, since any row may count
    // them.
    Collection<List<String>> sorts =
        strata.specialKinds().stream()
            .collect(
                Collectors.groupingBy(
                    kind -> QuartersKind.of(kind) == QuartersKind.OTHER,
                    TreeMap::new,
                    Collectors.toList()))
            .values();
    strata.keys().forEach(stratum -> strata.special(stratum, year));
    for (QuartersRow row :
        rows.stream().filter(each -> each.year() == year).sorted(order).toList()) {
      Subject subject = strata.subject().in(year);
      String label =
          Subject.join(
              ", ",
              row.key().ages().toString(),
              row.key().with(Dimension.AREA, null).aged(null).at(null).toString());
      Expr persons = row.persons();
      int left = sorts.size();
      for (List<String> sort : sorts) {
        persons =
            withoutSpecial(
                row,
                persons,
                sort,
                found,
                --left == 0 ? label : label + ", less those of a known kind");
      }
      Expr covered = sum(row, population, row::weight);
      rates.put(
          row, calculation.define(RATE, subject, List.of(label), persons.over(covered, Expr.ZERO)));
    }
  }

  /**
   * A row's {@code persons}, less the special populations of these kinds that no earlier row has
   * counted.
   */
  private Expr withoutSpecial(
      QuartersRow row, Expr persons, List<String> sort, List<Found> found, String label) {
    int year = row.year();
    IntToDoubleFunction touched = age -> Math.ceil(row.coverage(age));
    // If the row's ages have any special population, it gets a line even where the kinds differ.
    // That line shows that nothing is taken off.
    if (sum(row, stratum -> strata.special(stratum, year), touched) == Expr.ZERO) {
      return persons;
    }
    List<String> kinds =
        sort.stream().filter(special -> QuartersKind.mayCount(row.kind(), special)).toList();
    Function<Key, Expr> special = stratum -> strata.counted(stratum, year, kinds);
    Expr all = SpecialPopulations.sum(strata.keys().stream().map(special).map(Expr::sum));
    Expr among = sum(row, special, touched);
    Expr uncounted =
        found.stream()
            .filter(earlier -> !Collections.disjoint(earlier.kinds(), kinds))
            .map(Found::persons)
            .reduce(all, Expr::minus);
    Expr counted = among == Expr.ZERO ? among : among.atMost(uncounted).atLeast(Expr.ZERO);
    Column others =
        calculation.define(
            OTHERS,
            strata.subject().in(year),
            List.of(label),
            persons.minus(counted).atLeast(Expr.ZERO));
    found.add(new Found(kinds, persons.minus(others)));
    return others;
  }

  /**
   * Says which rows each special population is taken to be counted in, since that is inferred from
   * their names alone.
   */
  private void sayWhereSpecialAre(Commentary commentary) {
    if (rows.isEmpty()) {
      return;
    }
    for (String special : strata.specialKinds()) {
      List<String> counting =
          rows.stream()
              .map(QuartersRow::kind)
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
      boolean guessed = rows.stream().anyMatch(row -> QuartersKind.isGuess(row.kind(), special));
      commentary.checkAbout(
          strata.subject(),
          guessed ? Check.Kind.WARNING : Check.Kind.ASSUMPTION,
          Subject.join(
              " ",
              "The special population",
              special,
              fate
                  + (guessed
                      ? ". If it is of another kind, name that: prison, college, military or"
                          + " nursing home"
                      : "")),
          null);
    }
  }
}
