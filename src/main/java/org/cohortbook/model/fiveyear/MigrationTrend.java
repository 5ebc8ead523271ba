package org.cohortbook.model.fiveyear;

import java.util.Map;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;

/** A way to carry an area's past migration into its forecast. */
interface MigrationTrend {
  /** Defines each group's initial migration. It is called for each forecast period in turn. */
  Map<Group, Tally> in(Time period);

  /**
   * What a method draws on.
   *
   * @param initial defines a method's estimate as a column, with the planner's migrants in it
   */
  record Sources(
      Context context,
      Periods periods,
      History history,
      SetAside special,
      Adjustments adjustments,
      InitialMigration initial) {}
}
