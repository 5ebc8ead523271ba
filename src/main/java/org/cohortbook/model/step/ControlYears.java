package org.cohortbook.model.step;

import org.cohortbook.table.Choice;

/** The years in which controls hold. */
public enum ControlYears {
  /** Only in the years of their rows. */
  GIVEN,
  /** Also on the straight line between those. */
  ALL;

  public static final Choice<ControlYears> SETTING =
      Choice.of(
          "control_years",
          ControlYears.class,
          "Whether controls hold in the years given, or also on a straight line between them.");
}
