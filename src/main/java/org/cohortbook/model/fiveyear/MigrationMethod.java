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

  /** The method for an area. One that lacks the past that it needs gives no trend, and says so. */
  MigrationTrend trend(MigrationTrend.Sources sources) {
    return switch (this) {
      case CARRIED -> new CarriedMigration(sources);
      case STABILIZED -> StabilizedMigration.of(sources);
      case LONG_RUN -> LongRunMigration.of(sources);
    };
  }

  /**
   * Whether the population between censuses follows cohorts. The memorandum's straight line smooths
   * a large cohort away, and the difference then shows up as migration.
   */
  boolean followsCohorts() {
    return this == LONG_RUN;
  }
}
