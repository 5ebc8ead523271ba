package org.cohortbook.model.fiveyear;

import java.util.Map;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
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
      InitialMigration initial) {
    /**
     * Defines a figure that is kept within {@code largest} either way, and lists it if that limit
     * takes effect.
     */
    Column defineWithin(Rule rule, Subject subject, Expr value, double largest) {
      Column column =
          context
              .calculation()
              .define(rule, subject, value.atMost(Expr.of(largest)).atLeast(Expr.of(-largest)));
      context
          .commentary()
          .checkLeft(
              column,
              Expr.of(largest).minus(value.abs()),
              "it stops at " + Unit.plain(largest) + " either way");
      return column;
    }
  }
}
