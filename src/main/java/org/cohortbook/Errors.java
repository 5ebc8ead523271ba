package org.cohortbook;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cohortbook.demography.PercentErrors;

/**
 * How far projected figures are from observed ones, in percent. With no figures, the three measures
 * are NaN.
 *
 * @param count the figures that were scored
 * @param zeros those left out because they were observed as zero
 * @param medianApe the median absolute percent error
 * @param mape the mean absolute percent error
 * @param malpe the mean algebraic percent error, which is positive where projections run high
 */
public record Errors(long count, int zeros, double medianApe, double mape, double malpe) {
  static Errors of(PercentErrors errors) {
    return new Errors(
        errors.count(), errors.zeros(), errors.medianApe(), errors.mape(), errors.malpe());
  }

  /** Converts a table of errors, keeping the order of its keys. */
  static <K> Map<K, Map<String, Errors>> of(Map<K, Map<String, PercentErrors>> table) {
    Map<K, Map<String, Errors>> all = new LinkedHashMap<>();
    table.forEach(
        (key, row) -> {
          Map<String, Errors> byName = new LinkedHashMap<>();
          row.forEach((name, errors) -> byName.put(name, of(errors)));
          all.put(key, Collections.unmodifiableMap(byName));
        });
    return Collections.unmodifiableMap(all);
  }
}
