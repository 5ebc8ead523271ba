package org.cohortbook.model.fiveyear;

import java.util.Map;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;

/** Stands in for a method that has no past to draw on. Only the planner's own migrants move. */
final class NoTrend implements MigrationTrend {
  private final Periods periods;
  private final InitialMigration initial;

  NoTrend(Sources sources) {
    periods = sources.periods();
    initial = sources.initial();
  }

  /** The stand-in, with a warning. */
  static NoTrend announced(Sources sources) {
    Context context = sources.context();
    context
        .commentary()
        .check(
            Check.Kind.WARNING,
            "the forecast has no trend of migration, since there is no census before base_year %s to measure migration from. Give one, or past-totals with migration_method = long-run"
                .formatted(context.scope().baseYear()),
            null);
    return new NoTrend(sources);
  }

  @Override
  public Map<Group, Tally> in(Time period) {
    return periods.each(group -> initial.define(Rules.NO_HISTORY, group, period, sex -> Expr.ZERO));
  }
}
