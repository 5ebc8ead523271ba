package org.cohortbook.model;

import org.cohortbook.table.Choice;

/** How a county's history is carried forward. */
public enum CountyCurve {
  /** The county's share of the area follows a fading trend. */
  DAMPED_SHARE,
  LINEAR,
  QUADRATIC,
  CUBIC,
  /** The polynomial with the highest adjusted R-squared. */
  BEST_FIT;

  public static final Choice<CountyCurve> SETTING =
      Choice.of("county_curve", CountyCurve.class, "How a county's history is carried forward.");

  /** The degree of the polynomial; for the best fit, the lowest that is tried. */
  public int degree() {
    return this == CUBIC ? 3 : this == QUADRATIC ? 2 : 1;
  }
}
