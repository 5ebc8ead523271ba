package org.cohortbook.agency.figure;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/**
 * What a census or a survey says of a place on one date, beside its people by age and sex.
 *
 * @param source the name of the file
 * @param squaredMargins of each of a {@link Headcount}'s cells; 0 for a census
 */
@SuppressWarnings("ArrayRecordComponent") // Profiles are never compared.
public record Profile(String source, Map<Topic, Double> counts, double[] squaredMargins) {
  /** The figures that a forecast can use. */
  public enum Topic {
    PEOPLE,
    HOUSEHOLDS,
    HOMES,
    GROUP_QUARTERS,
    MEN_IN_INSTITUTIONS,
    WOMEN_IN_INSTITUTIONS,
    MEN_IN_OTHER_QUARTERS,
    WOMEN_IN_OTHER_QUARTERS
  }

  public Optional<Double> count(Topic topic) {
    return Optional.ofNullable(counts.get(topic));
  }

  /** The sum of two places. It has only the counts that both have. */
  public Profile plus(Profile other) {
    Map<Topic, Double> sums = new EnumMap<>(Topic.class);
    counts.forEach(
        (topic, count) -> other.count(topic).ifPresent(more -> sums.put(topic, count + more)));
    return new Profile(source, sums, Headcount.plus(squaredMargins, other.squaredMargins));
  }

  /** This one, with any further counts that another table has of the same place and date. */
  public Profile filledFrom(Profile other) {
    Map<Topic, Double> all = new EnumMap<>(Topic.class);
    all.putAll(other.counts);
    all.putAll(counts);
    return new Profile(source, all, squaredMargins);
  }

  /** The sum of the margins of error of all sexes and ages. */
  public double margins() {
    return Arrays.stream(squaredMargins).map(Math::sqrt).sum();
  }
}
