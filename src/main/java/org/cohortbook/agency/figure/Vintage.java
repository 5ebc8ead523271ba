package org.cohortbook.agency.figure;

import static java.util.Objects.requireNonNull;

import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * What one file says of one place: its counts by date. A date is a quarter, numbered year x 4 + 0
 * to 3.
 *
 * @param counts each of one length: a total alone, or a {@link Headcount}'s cells
 */
public record Vintage(Standing standing, NavigableMap<Integer, double[]> counts) {
  /** How a figure was arrived at. */
  public enum Standing {
    /**
     * Shipped with the program, and joined across the censuses already. It fills the years that no
     * file has.
     */
    SHIPPED,
    /** A sample of the people. */
    SURVEY,
    /** Carried forward from a census, with no knowledge of the next. */
    POSTCENSAL,
    /** Revised to fit the censuses at both ends. */
    INTERCENSAL,
    CENSUS
  }

  public static int april(int year) {
    return 4 * year + 1;
  }

  public static int july(int year) {
    return 4 * year + 2;
  }

  public static int year(int date) {
    return date / 4;
  }

  public static String words(int date) {
    return (date == april(year(date)) ? "April " : "July ") + year(date);
  }

  /** The year of the census that it starts from. */
  public int decade() {
    return year(counts.firstKey()) / 10 * 10;
  }

  public boolean isShipped() {
    return standing == Standing.SHIPPED;
  }

  public int width() {
    return counts.firstEntry().getValue().length;
  }

  public Vintage map(UnaryOperator<double[]> change) {
    NavigableMap<Integer, double[]> changed = new TreeMap<>(counts);
    changed.replaceAll((date, cells) -> change.apply(cells));
    return new Vintage(standing, changed);
  }

  /**
   * What the vintages of different places have in common if they come from the same kind of file.
   */
  public record Span(Standing standing, Set<Integer> dates) {}

  public Span span() {
    return new Span(standing, counts.navigableKeySet());
  }

  /** The sum of this place and another of the same span. The sum has groups if both have. */
  public Vintage plus(Vintage other) {
    if (width() != other.width()) {
      return map(Headcount::ungrouped).plus(other.map(Headcount::ungrouped));
    }
    NavigableMap<Integer, double[]> sums = new TreeMap<>(counts);
    sums.replaceAll((date, cells) -> Headcount.plus(cells, requireNonNull(other.counts.get(date))));
    return new Vintage(standing, sums);
  }
}
