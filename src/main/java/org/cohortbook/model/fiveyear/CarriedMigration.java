package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.table.TableKind;

/**
 * The memorandum's method: each period repeats the final migration of the one before. Labor
 * migrants, adjustments and a scenario's factor and shift therefore carry forward without being
 * applied again.
 */
final class CarriedMigration implements MigrationTrend {
  /**
   * With any of these tables, a forecast from one census is taken to want only the planner's
   * migrants, and gets no warning that it lacks a trend.
   */
  private static final List<TableKind> PLANNED =
      List.of(
          TableKind.GIVEN_MIGRATION,
          TableKind.LABOR_MIGRATION,
          TableKind.LABOR_MARKET,
          TableKind.CONTROLS);

  private final Sources sources;
  private final Timeline timeline;
  private final Periods periods;

  CarriedMigration(Sources sources) {
    this.sources = sources;
    timeline = sources.context().scope().timeline();
    periods = sources.periods();
  }

  @Override
  public Map<Group, Tally> in(Time period) {
    if (period.from() > timeline.first()) {
      return periods.each(group -> carried(group, period));
    }
    boolean planned = PLANNED.stream().anyMatch(sources.context().tables()::has);
    return (planned ? new NoTrend(sources) : NoTrend.announced(sources)).in(period);
  }

  private Tally carried(Group group, Time period) {
    Time before = timeline.before(period.from());
    Tally then = periods.closed(group, before);
    Tally now = periods.closed(group, period);
    Function<Sex, Expr> migrants =
        sex ->
            periods
                .migration(group, before)
                .get(sex)
                .times(now.get(sex))
                .over(then.get(sex), Expr.ZERO)
                .times(sources.adjustments().migration(group.key(sex), period));
    Expr factor = sources.context().scope().scenario(period).migration();
    Tally initial =
        sources.context().scope().isPlanned(before)
            ? sources.initial().defineWithoutShift(Rules.CARRIED, group, period, migrants)
            : sources
                .initial()
                .define(Rules.CARRIED, group, period, sex -> migrants.apply(sex).times(factor));
    for (Sex sex : Sex.BOTH) {
      double[] earlier = then.get(sex).values();
      sources
          .context()
          .commentary()
          .checkWhere(
              initial.get(sex),
              row -> earlier[row] == 0,
              "the earlier closed population was 0, so nothing is carried forward");
    }
    return initial;
  }
}
