package org.cohortbook.agency.shipped;

import java.util.Properties;
import java.util.function.ToDoubleFunction;

/**
 * What the shipped figures are, and how the nation comes out when all counties are forecast from
 * them.
 *
 * @param growth of all counties together up to the horizon, in percent
 * @param projectedGrowth the same in the national projection
 * @param shift the migration_shift under which the two agree
 */
public record Edition(
    String credit,
    int censusYear,
    int horizon,
    double growth,
    double projectedGrowth,
    double shift) {
  static Edition of(Properties facts) {
    ToDoubleFunction<String> number = name -> Double.parseDouble(facts.getProperty(name));
    return new Edition(
        facts.getProperty("credit"),
        (int) number.applyAsDouble("census_year"),
        (int) number.applyAsDouble("horizon"),
        number.applyAsDouble("growth"),
        number.applyAsDouble("projected_growth"),
        number.applyAsDouble("migration_shift"));
  }
}
