package org.cohortbook.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.problem.Problems;
import org.jspecify.annotations.Nullable;

/** The rates of one area, group and sex, by age and through time. */
public final class Schedule {
  private final Table table;
  private final Key key;
  private final List<Age> ages;
  private final List<List<Series>> parts;
  private final boolean constant;

  Schedule(Table table, Key key, List<Age> ages, List<List<Series>> parts) {
    this.table = table;
    this.key = key;
    this.ages = ages;
    this.parts = parts;
    constant = parts.stream().flatMap(List::stream).allMatch(Series::isConstant);
  }

  /** Whether every year has the same rates. */
  public boolean isConstant() {
    return constant;
  }

  public boolean isEmpty() {
    return IntStream.range(0, ages.size()).noneMatch(this::mentions);
  }

  /** Whether any row, at any time, is for the age at this position. */
  public boolean mentions(int position) {
    for (Series series : parts.get(position)) {
      if (!series.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** The rate at one position, as in {@link Series#find(Time, int)}. */
  public @Nullable Expr find(int position, Time period, int year) {
    List<Series> singles = parts.get(position);
    if (singles.size() == 1) {
      return singles.get(0).find(period, year);
    }
    List<Expr> rates = new ArrayList<>();
    for (Series series : singles) {
      Expr rate = series.find(period, year);
      if (rate != null) {
        rates.add(rate);
      }
    }
    return rates.isEmpty() ? null : Expr.sumOf(rates).over(singles.size());
  }

  /** All rates, with {@code absent} where there is none. */
  public Expr orElse(Time period, int year, Expr absent) {
    List<Expr> rates = new ArrayList<>();
    for (int i = 0; i < ages.size(); i++) {
      rates.add(Objects.requireNonNullElse(find(i, period, year), absent.row(i)));
    }
    return rates.stream().allMatch(rate -> rate == absent) ? absent : Expr.stack(rates);
  }

  /** See {@link Series#findLatest}. An age that no row applies to has 1. */
  public Expr latest(List<Time> periods, int yearsIn) {
    return Expr.byRow(
        ages.size(),
        i ->
            Objects.requireNonNullElse(parts.get(i).get(0).findLatest(periods, yearsIn), Expr.ONE));
  }

  /** Whether the table gives rates for several years, of which one is later than this. */
  public boolean changesAfter(int year) {
    return parts.stream()
        .flatMap(List::stream)
        .anyMatch(series -> series.years().size() > 1 && series.years().lastKey() > year);
  }

  /**
   * Returns {@code others}, with the rate of a row for this very period in its place wherever there
   * is one.
   */
  public Expr overlay(Time period, Expr others) {
    return constant
        ? others
        : Expr.byRow(
            ages.size(),
            i ->
                Objects.requireNonNullElse(
                    parts.get(i).get(0).findByPeriod(period), others.row(i)));
  }

  /**
   * The rates of the step that ends in a year, for a model of single years. Up to the base year, a
   * rate that is not given is that of the first step.
   *
   * @param everyAge whether each age needs a rate; otherwise those that the table leaves out are 0
   */
  public Expr yearly(int year, int base, boolean everyAge, Problems problems) {
    Time step = Time.yearTo(Math.max(year, base + 1));
    Expr rates =
        everyAge
            ? require(step, Math.max(year, base), problems)
            : requireMentioned(step, Math.max(year, base), problems);
    return year > base ? rates : orElse(Time.yearTo(year), year, rates);
  }

  /** Returns the rate for each age, and reports each age that has none. */
  public Expr require(Time period, int year, Problems problems) {
    report(period, year, position -> true, problems);
    return orElse(period, year, Expr.ONE.given());
  }

  /**
   * Returns the rate for each age, with 0 for an age that the table never gives a rate above 0.
   * Reports an age that has rates for other times only, and a table with no rate at all.
   */
  public Expr requireMentioned(Time period, int year, Problems problems) {
    boolean typed = parts.stream().flatMap(List::stream).anyMatch(series -> series.hasRow(period));
    boolean empty = IntStream.range(0, ages.size()).noneMatch(this::isEverPositive);
    report(
        period,
        year,
        position -> empty || isEverPositive(position) || (typed && isVacant(position, period)),
        problems);
    // Write a 0 as an input only beside rates that were typed for this period. Elsewhere it would
    // win over a row that is added to the table later.
    return orElse(period, year, typed ? Expr.ZERO.given() : Expr.of(0));
  }

  private boolean isEverPositive(int position) {
    return parts.get(position).stream().anyMatch(Series::isEverPositive);
  }

  private boolean isVacant(int position, Time period) {
    return table
        .vacancies()
        .containsKey(key.with(Dimension.AREA, null).at(period).aged(ages.get(position)));
  }

  private void report(Time period, int year, IntPredicate needed, Problems problems) {
    List<Age> missing =
        IntStream.range(0, ages.size())
            .filter(i -> find(i, period, year) == null && needed.test(i))
            .mapToObj(ages::get)
            .toList();
    table.reportMissing(
        isConstant() && table.vacancies().isEmpty() ? key : key.at(period), missing, problems);
  }
}
