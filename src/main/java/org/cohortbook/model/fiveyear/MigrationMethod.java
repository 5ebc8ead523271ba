package org.cohortbook.model.fiveyear;

import org.cohortbook.table.Choice;

/** How the trend of migration is drawn from the past. */
public enum MigrationMethod {
  CARRIED,
  STABILIZED,
  LONG_RUN;

  public static final Choice<MigrationMethod> SETTING =
      Choice.of(
          "migration_method",
          MigrationMethod.class,
          "Long-run was the most accurate in tests. Carried repeats the last period, as the"
              + " memorandum does; stabilized damps it.");
}
