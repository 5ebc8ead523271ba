package org.cohortbook.model.annual;

import org.cohortbook.table.Choice;

/** What takes the place of a county's unreasonable rates. */
enum SmallAreaMethod {
  AUTO,
  COUNTY_TYPES,
  BROADER_AGES,
  ONE_RATE,
  STATE_PATTERN,
  OFF;

  static final Choice<SmallAreaMethod> SETTING =
      Choice.of(
          "small_areas",
          SmallAreaMethod.class,
          "How a county's unreasonable rates are replaced. Auto takes county-types where it has a"
              + " type; else broader-ages for derived rates, and off for given ones.");
}
