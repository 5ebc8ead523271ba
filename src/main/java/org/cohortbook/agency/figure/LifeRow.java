package org.cohortbook.agency.figure;

import java.util.List;
import java.util.OptionalDouble;

/**
 * One age of a life table.
 *
 * @param columns the survivors, person-years and person-years remaining; none where only the
 *     probability is known
 */
public record LifeRow(double probability, List<Double> columns) {
  /** The years lived in the age for each person who reaches it. */
  public OptionalDouble yearsEach() {
    return columns.isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(columns.get(1) / columns.get(0));
  }
}
