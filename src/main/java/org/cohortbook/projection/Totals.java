package org.cohortbook.projection;

import java.util.Collections;
import java.util.NavigableMap;
import org.cohortbook.calc.Column;

/**
 * The population of all of a run's areas under one scenario.
 *
 * @param intervals by year from the base year on; none if the model's errors are not known
 */
public record Totals(
    String scenario,
    NavigableMap<Integer, Column> population,
    NavigableMap<Integer, Bounds> intervals) {
  /** The ends of an 80% interval. */
  public record Bounds(Column lower, Column upper) {}

  /** An area's total in one year with its interval, as it is reported. */
  public record Interval(
      String scenario, String area, int year, double lower, double total, double upper) {}

  public Totals {
    population = Collections.unmodifiableNavigableMap(population);
    intervals = Collections.unmodifiableNavigableMap(intervals);
  }
}
