package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Rounding;

/**
 * Repairs the estimates of July 2020, which leave out the students whom the pandemic had sent home.
 * The census counted them where they study, and their return in 2021 would look like a trend.
 */
final class EmptyCampuses {
  static final int YEAR = 2020;

  private static final Age STUDENTS = new Age(15, 24);

  /** A smaller rebound, as a share of those ages or in persons, may be chance. */
  private static final double LEAST_SHARE = 0.03;

  private static final double FEWEST = 200;

  private EmptyCampuses() {}

  /**
   * Puts the absent students back into the count of July 2020, and returns them by cell. Empty if
   * that count has no dip.
   */
  static Optional<double[]> refill(NavigableMap<Integer, double[]> counts) {
    Optional<double[]> absent = absent(counts);
    absent.ifPresent(students -> counts.merge(Vintage.july(YEAR), students, Headcount::plus));
    return absent;
  }

  /**
   * The people whom July 2020 lacks, cell by cell: the gain at 15-24 in the next year, less the
   * usual gain of the years after. Empty if there was no such dip.
   */
  private static Optional<double[]> absent(NavigableMap<Integer, double[]> counts) {
    double[] empty = counts.get(Vintage.july(YEAR));
    double[] full = counts.get(Vintage.july(YEAR + 1));
    if (empty == null || full == null || empty.length < Headcount.CELLS) {
      return Optional.empty();
    }
    Map.Entry<Integer, double[]> later = requireNonNull(counts.floorEntry(Vintage.july(YEAR + 4)));
    int years = Vintage.year(later.getKey()) - YEAR - 1;
    double usual =
        years == 0 ? 0 : Math.max(0, (students(later.getValue()) - students(full)) / years);
    double rebound = Math.rint(students(full) - students(empty) - usual);
    if (rebound <= Math.max(FEWEST, LEAST_SHARE * students(full))) {
      return Optional.empty();
    }
    return Optional.of(
        Rounding.toTotal(
            IntStream.range(0, full.length)
                .mapToDouble(i -> isStudent(i) ? Math.max(0, full[i] - empty[i]) : 0)
                .toArray(),
            rebound));
  }

  private static boolean isStudent(int cell) {
    return STUDENTS.contains(Age.GROUPS.get(cell % Age.GROUPS.size()));
  }

  private static double students(double[] cells) {
    return IntStream.range(0, cells.length)
        .filter(EmptyCampuses::isStudent)
        .mapToDouble(i -> cells[i])
        .sum();
  }

  static String note(double absent) {
    return "Its people aged 15-24 rose by %s more than usual from July 2020 to 2021, as they did where campuses had been empty. So many were added to 2020, so that their return is not taken for a trend."
        .formatted(Unit.PERSONS.show(absent));
  }
}
