package org.cohortbook.model.annual;

import org.cohortbook.table.Choice;

/** Whether counties of one type share the rates that are derived from births. */
enum FertilityPooling {
  NONE,
  TYPE;

  static final Choice<FertilityPooling> SETTING =
      Choice.of(
          "fertility_pooling",
          FertilityPooling.class,
          "Whether rates derived from births are pooled by county type.");
}
