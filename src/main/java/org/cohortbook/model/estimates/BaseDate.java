package org.cohortbook.model.estimates;

import org.cohortbook.table.Choice;

/** The month in which the base population was counted. */
enum BaseDate {
  JULY,
  APRIL;

  static final Choice<BaseDate> SETTING =
      Choice.of(
          "base_date",
          BaseDate.class,
          "The date of the base population. An April census is moved to July once.");
}
