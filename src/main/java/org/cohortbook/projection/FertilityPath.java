package org.cohortbook.projection;

import java.util.Collections;
import java.util.NavigableMap;
import org.cohortbook.calc.Column;

/** A group's total fertility rate by year: as observed, and then as one method projects it. */
public record FertilityPath(String method, String group, NavigableMap<Integer, Column> years) {
  public FertilityPath {
    years = Collections.unmodifiableNavigableMap(years);
  }
}
