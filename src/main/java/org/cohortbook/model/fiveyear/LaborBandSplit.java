package org.cohortbook.model.fiveyear;

import org.cohortbook.table.Choice;

/** How a band of labor migration is split among its age groups. */
enum LaborBandSplit {
  /** As in Figure 4. */
  EQUAL,
  /** By the size of initial migration, as in the memorandum's text. */
  MIGRATION;

  static final Choice<LaborBandSplit> SETTING =
      Choice.of(
          "labor_band_split",
          LaborBandSplit.class,
          "How a band of labor migration is split among its age groups.");
}
