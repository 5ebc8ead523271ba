package org.cohortbook.model.fiveyear;

import java.util.HashMap;
import java.util.Map;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.table.Settings;

/**
 * Migration as a damped level plus an age pattern that adds no one. The level is the women's,
 * because prisons, bases and work camps mostly move men, and do so once.
 */
final class StabilizedMigration implements MigrationTrend {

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

  /** A group's age pattern, and its level in the coming period. */
  private record Trend(AgePattern pattern, Expr level) {}

  private final Sources sources;
  private final Calculation calculation;
  private final Settings settings;
  private final Map<Group, Trend> trends = new HashMap<>();

  static MigrationTrend of(Sources sources) {
    return sources.context().scope().timeline().history().isEmpty()
        ? NoTrend.announced(sources)
        : new StabilizedMigration(sources);
  }

  private StabilizedMigration(Sources sources) {
    this.sources = sources;
    calculation = sources.context().calculation();
    settings = sources.context().settings();
  }

  @Override
  public Map<Group, Tally> in(Time period) {
    return sources.periods().each(group -> in(group, period));
  }

  private Tally in(Group group, Time period) {
    Trend trend = trends.computeIfAbsent(group, this::fromHistory);
    Column level = calculation.define(LEVEL, group.subject(period), trend.level());
    trends.put(
        group, new Trend(trend.pattern(), level.times(settings.get(FiveYearModel.MIGRATION_FADE))));
    Expr factor = sources.context().scope().scenario(period).migration();
    return sources
        .initial()
        .define(
            Rules.STABILIZED,
            group,
            period,
            sex ->
                trend
                    .pattern()
                    .migrants(sex, period, level)
                    .times(sources.adjustments().migrationSoFar(group.key(sex), period))
                    .times(factor));
  }

  private Trend fromHistory(Group group) {
    Context context = sources.context();
    Time span = new Time(context.scope().timeline().first(), context.scope().baseYear());
    AgePattern pattern =
        new AgePattern(
            context,
            sources.periods(),
            group,
            PATTERN,
            (moved, atRisk) -> moved.times(PATTERN_KEPT).over(atRisk));
    Column women = sources.defineWithin(WOMEN, group.subject(span), pattern.women(), LARGEST_RATE);
    Expr size = sources.periods().total(span.to());
    Expr drift =
        settings.get(FiveYearModel.MIGRATION_DRIFT).times(SMALL_AREA).over(SMALL_AREA.plus(size));
    return new Trend(
        pattern, settings.get(FiveYearModel.MIGRATION_PERSISTENCE).times(women).plus(drift));
  }
}
