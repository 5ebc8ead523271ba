package org.cohortbook.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.Problems;
import org.jspecify.annotations.Nullable;

/** One rate through time: rows by period, by year, or for all time. */
public final class Series {
  private record Dated(Time period, Expr rate) {}

  private final List<Dated> periods = new ArrayList<>();
  private final NavigableMap<Integer, Expr> years = new TreeMap<>();
  private @Nullable Expr always;

  Series() {}

  /**
   * Adds rows of equal precedence. Call it from the most specific rows to the least. Once a call
   * has given a rate by year or for all time, every time is covered, and later calls add nothing.
   */
  void offer(List<Row> rows, Function<Row, Expr> reading, Problems problems) {
    boolean outranked = always != null || !years.isEmpty();
    List<Dated> offered = new ArrayList<>();
    Map<Optional<Time>, Row> seen = new HashMap<>();
    for (Row row : rows) {
      Time time = row.key().time();
      Row rival = seen.putIfAbsent(Optional.ofNullable(time), row);
      if (rival != null && !rival.key().equals(row.key())) {
        problems.error(
            row.origin(),
            "age %s overlaps %s at %s; expected one rate for each age"
                .formatted(row.key().age(), rival.key().age(), rival.origin()));
      }
      if (outranked) {
        continue;
      }
      if (time == null) {
        always = reading.apply(row);
      } else if (time.isYear()) {
        years.put(time.to(), reading.apply(row));
      } else {
        offered.add(new Dated(time, reading.apply(row)));
      }
    }
    offered.sort(Comparator.comparingInt(dated -> dated.period().years()));
    periods.addAll(offered);
  }

  /**
   * The rate of a period: its own row, or else the rate of {@code year}, linear between the years
   * given and constant outside them. Null if no row applies.
   */
  public @Nullable Expr find(Time period, int year) {
    Expr ofPeriod = findByPeriod(period);
    if (ofPeriod != null) {
      return ofPeriod;
    }
    return years.isEmpty() ? always : interpolate(years, year);
  }

  /**
   * The rate of the last of these periods that has one, taken {@code yearsIn} years after its
   * start; null if none has.
   */
  @Nullable Expr findLatest(List<Time> steps, int yearsIn) {
    return steps.stream()
        .map(step -> find(step, step.from() + yearsIn))
        .filter(Objects::nonNull)
        .reduce((earlier, later) -> later)
        .orElse(null);
  }

  /**
   * The rate of the first row for a period that contains this one; null if there is none. Rows by
   * year are not looked at.
   */
  @Nullable Expr findByPeriod(Time period) {
    for (Dated dated : periods) {
      if (dated.period().contains(period)) {
        return dated.period().equals(period) ? dated.rate().given() : dated.rate();
      }
    }
    return null;
  }

  /** The rows by single year. */
  public NavigableMap<Integer, Expr> years() {
    return Collections.unmodifiableNavigableMap(years);
  }

  /** Whether a row is for just this period. */
  boolean hasRow(Time period) {
    return periods.stream().anyMatch(dated -> dated.period().equals(period));
  }

  boolean isEverPositive() {
    return Stream.of(
            periods.stream().map(Dated::rate), years.values().stream(), Stream.ofNullable(always))
        .flatMap(rates -> rates)
        .anyMatch(rate -> rate.value() > 0);
  }

  boolean isConstant() {
    return periods.isEmpty() && years.size() < 2;
  }

  boolean isEmpty() {
    return periods.isEmpty() && years.isEmpty() && always == null;
  }

  /** Linear between the years given, and constant outside them. */
  public static Expr interpolate(NavigableMap<Integer, ? extends Expr> known, int year) {
    return interpolate(known.navigableKeySet(), year, given -> requireNonNull(known.get(given)));
  }

  /** The same, where a year's value is worked out only if it is one of the two nearest. */
  public static Expr interpolate(NavigableSet<Integer> years, int year, IntFunction<Expr> value) {
    int before = Objects.requireNonNullElse(years.floor(year), years.first());
    int after = Objects.requireNonNullElse(years.ceiling(year), years.last());
    Expr start = value.apply(before);
    return before == after
        ? start
        : start.toward(value.apply(after), year - before, after - before);
  }

  /** A figure of any year: linear between the years of the timeline, and constant outside them. */
  public static Expr interpolate(Timeline timeline, int year, IntFunction<Expr> value) {
    int within = timeline.nearest(year);
    int past = Math.floorMod(within - timeline.first(), timeline.step());
    Expr start = value.apply(within - past);
    return past == 0
        ? start
        : start.toward(value.apply(within - past + timeline.step()), past, timeline.step());
  }

  /** The events of any span of years, with those of each period spread evenly over it. */
  public static Expr spread(Timeline timeline, Time span, Function<Time, Expr> ofPeriod) {
    return Expr.sumOf(
        timeline.overlapping(span),
        period -> {
          Expr whole = ofPeriod.apply(period);
          int years = Math.min(span.to(), period.to()) - Math.max(span.from(), period.from());
          return years == period.years() || whole == Expr.ZERO
              ? whole
              : whole.times(years).over(period.years());
        });
  }
}
