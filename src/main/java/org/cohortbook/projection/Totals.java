package org.cohortbook.projection;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;

/**
 * The population of all of a run's areas under one scenario.
 *
 * @param area the first of those areas
 * @param intervals by year from the base year on; none if the model's errors are not known
 * @param changes of all groups together, by the year in which the period ends
 */
public record Totals(
    String scenario,
    String area,
    NavigableMap<Integer, Column> population,
    NavigableMap<Integer, Bounds> intervals,
    Map<Integer, Change> changes) {
  /** The ends of an 80% interval. */
  public record Bounds(Column lower, Column upper) {}

  /** An area's total in one year with its interval, as it is reported. */
  public record Interval(
      String scenario, String area, int year, double lower, double total, double upper) {}

  public Totals {
    population = Collections.unmodifiableNavigableMap(population);
    intervals = Collections.unmodifiableNavigableMap(intervals);
    changes = Map.copyOf(changes);
  }

  /** One end of the interval in any year from the base year on: linear between the model's own. */
  public Expr bound(int year, Function<Bounds, Column> end) {
    int before = requireNonNull(intervals.floorKey(year));
    int after = requireNonNull(intervals.ceilingKey(year));
    return end.apply(requireNonNull(intervals.get(before)))
        .toward(end.apply(requireNonNull(intervals.get(after))), year - before, after - before);
  }
}
