package org.cohortbook.model.annual;

import org.cohortbook.table.Choice;

/** Where the annual model takes its migration rates from. */
public enum MigrationSource {
  /** The table migration. */
  GIVEN,
  /** The change between two censuses. */
  RESIDUAL;

  public static final Choice<MigrationSource> SETTING =
      Choice.of(
          "migration",
          MigrationSource.class,
          "Take migration rates from their table, or derive them from two censuses.");
}
