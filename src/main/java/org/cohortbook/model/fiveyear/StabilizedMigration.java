package org.cohortbook.model.fiveyear;

import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.table.Settings;

/**
 * Migration as a damped level plus an age pattern that adds no one. The level is the women's,
 * because prisons, bases and work camps mostly move men, and do so once.
 */
final class StabilizedMigration {

  private static final double LARGEST_RATE = 0.2;
  private static final double PATTERN_KEPT = 0.8;

  /** The size of area that gets half of the drift. */
  private static final Expr SMALL_AREA = Expr.of(30_000);

  private static final Rule PATTERN =
      AgePattern.QUANTITY.rule(
          "Age pattern",
          "0.8 x past net migration / (past closed population + 50). The 50 shrinks tiny"
              + " cohorts.",
          Rule.OWN);
  private static final Rule WOMEN =
      AgePattern.once("past migration rate of women", Unit.SHORT_RATE)
          .rule(
              "Women's past rate",
              "Women's past net migration / (their past closed population + 50), within 0.2 either"
                  + " way.",
              Rule.OWN);
  private static final Rule LEVEL =
      AgePattern.LEVEL.rule(
          "Migration level",
          "First period: migration_persistence x women's past rate + migration_drift x 30,000 /"
              + " (30,000 + the area's base population). Then the last level x migration_fade.",
          Rule.OWN);

  private final Context context;
  private final Scope scope;

  private final Group group;
  private final AgePattern pattern;
  private Expr nextLevel;

  StabilizedMigration(Context context, Periods periods, Group group) {
    this.context = context;
    scope = context.scope();

    this.group = group;

    Time span = new Time(scope.timeline().first(), scope.timeline().base());
    pattern =
        new AgePattern(
            context,
            periods,
            group,
            PATTERN,
            (moved, atRisk) -> moved.times(PATTERN_KEPT).over(atRisk));
    Expr rate = pattern.women();
    Column women =
        context
            .calculation()
            .define(
                WOMEN,
                group.subject(span),
                rate.atMost(Expr.of(LARGEST_RATE)).atLeast(Expr.of(-LARGEST_RATE)));
    context
        .commentary()
        .checkLeft(women, Expr.of(LARGEST_RATE).minus(rate.abs()), "it stops at 0.2 either way");
    Expr size = Expr.sumOf(periods.groups(), each -> periods.population(each, span.to()).total());
    Settings settings = context.settings();
    Expr drift =
        settings.get(FiveYearModel.MIGRATION_DRIFT).times(SMALL_AREA).over(SMALL_AREA.plus(size));
    nextLevel = settings.get(FiveYearModel.MIGRATION_PERSISTENCE).times(women).plus(drift);
  }

  /** Initial migration. Call for each forecast period in turn. */
  BySex<Expr> in(Time period) {

    Column level = context.calculation().define(LEVEL, group.subject(period), nextLevel);
    nextLevel = level.times(context.settings().get(FiveYearModel.MIGRATION_FADE));
    return BySex.of(
        sex ->
            group
                .adjustedSoFar(pattern.migrants(sex, period, level), sex, period)
                .times(scope.scenario().migration()));
  }
}
