package org.cohortbook.agency.shipped;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;

/**
 * The figures of one county that ship with the program. Each map has the years that are known, for
 * July or the twelve months before it.
 *
 * @param ages males and then females, in five-year groups
 */
public record CountyFigures(
    NavigableMap<Integer, Double> totals,
    NavigableMap<Integer, Double> births,
    NavigableMap<Integer, Double> deaths,
    NavigableMap<Integer, Double> groupQuarters,
    NavigableMap<Integer, double[]> ages,
    Optional<Census> census) {
  /**
   * Its households, homes and group quarters in a census.
   *
   * @param quarters the people of each kind, by the name that the table group-quarters gives it
   */
  public record Census(int year, double households, double homes, Map<String, Double> quarters) {}
}
