package org.cohortbook.agency;

import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.twod.Vector2D;
import org.cohortbook.agency.figure.Components;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Vintage;

/**
 * Estimates the pandemic's deaths: those of the three years to June 2022 that lie above a line
 * drawn from the years before to the years after.
 */
final class PandemicDeaths {
  private static final int START = Vintage.july(2019);
  private static final int END = Vintage.july(2022);

  /**
   * The usual level of deaths comes from this many quarters before the pandemic, and as many after
   * it.
   */
  private static final int AROUND = 12;

  private PandemicDeaths() {}

  /**
   * The excess deaths of the quarters {@code from} (inclusive) to {@code to} (exclusive). They are
   * 0 if no usual year is known, and negative if fewer died than usual.
   */
  static double between(Components components, Locality place, int from, int to) {
    if (Math.max(from, START) >= Math.min(to, END)) {
      return 0;
    }
    NavigableMap<Integer, Double> deaths = components.byQuarter(place, Components.Kind.DEATHS);
    List<Vector2D> levels =
        Stream.of(deaths.subMap(START - AROUND, START), deaths.subMap(END, END + AROUND))
            .filter(usual -> usual.size() >= 4)
            .map(usual -> new Vector2D(mean(usual.keySet()), mean(usual.values())))
            .toList();
    if (levels.isEmpty()) {
      return 0;
    }
    Vector2D first = levels.get(0);
    Vector2D rise = levels.get(levels.size() - 1).subtract(first);
    double slope = levels.size() == 1 ? 0 : rise.getY() / rise.getX();
    return deaths.subMap(Math.max(from, START), Math.min(to, END)).entrySet().stream()
        .mapToDouble(
            quarter ->
                quarter.getValue() - first.getY() - slope * (quarter.getKey() - first.getX()))
        .sum();
  }

  private static double mean(Collection<? extends Number> figures) {
    return figures.stream().mapToDouble(Number::doubleValue).average().orElseThrow();
  }
}
