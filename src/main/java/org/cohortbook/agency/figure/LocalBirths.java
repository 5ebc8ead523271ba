package org.cohortbook.agency.figure;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;

/**
 * Births by county and mother's age. They give a county its own ages of childbearing.
 *
 * @param counties by code, and then by five-year age
 */
public record LocalBirths(Map<String, Map<Age, Events>> counties, NavigableSet<Integer> years) {
  public static final LocalBirths NONE = new LocalBirths(Map.of(), Collections.emptyNavigableSet());

  public static final String HOW_TO_EXPORT =
      "In WONDER, group the results by county and mother's age alone, choose no other limits than"
          + " places and years, and tick Show Zero Values and Show Suppressed Values";

  /** Fewer births than this say little about a rate. */
  private static final int FEWEST = 20;

  /** A count is not used if the file may have withheld more than this share of it. */
  private static final double MOST_UNSEEN = 0.05;

  /**
   * The births of one age.
   *
   * @param unseen the most births that the file may have withheld
   * @param women the years that its women lived; NaN where the file does not say
   */
  public record Events(double births, double unseen, double women) {
    public Events plus(Events other) {
      return new Events(births + other.births, unseen + other.unseen, women + other.women);
    }
  }

  public boolean isEmpty() {
    return counties.isEmpty();
  }

  public boolean has(Locality place) {
    return counties.containsKey(place.code());
  }

  public int middleYear() {
    return (years.first() + years.last()) / 2;
  }

  /**
   * Births a year for 1,000 women of these places together, at the ages whose count is large and
   * complete enough.
   *
   * @param people their cells in the middle year, for a file that does not count the women
   */
  public Map<Age, Double> rates(List<Locality> places, double[] people) {
    Map<Age, Double> rates = new TreeMap<>();
    for (Age age : Age.GROUPS) {
      Events all =
          places.stream()
              .map(
                  place ->
                      requireNonNull(counties.get(place.code()))
                          .getOrDefault(age, new Events(0, Double.POSITIVE_INFINITY, 0)))
              .reduce(Events::plus)
              .orElseThrow();
      double women =
          Double.isNaN(all.women())
              ? years.size()
                  * Headcount.ungrouped(people)[
                      Headcount.position(0, Sex.FEMALE, Age.GROUPS.indexOf(age))]
              : all.women();
      if (all.births() >= FEWEST && all.unseen() <= MOST_UNSEEN * all.births() && women > 0) {
        rates.put(age, 1000 * all.births() / women);
      }
    }
    return rates;
  }
}
