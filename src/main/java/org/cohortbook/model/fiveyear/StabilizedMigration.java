package org.cohortbook.model.fiveyear;

import java.util.List;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.table.Settings;

/**
 * Migration as a damped level plus an age pattern that adds no one. The level is the women's,
 * because prisons, bases and work camps mostly move men, and do so once.
 */
final class StabilizedMigration {
  private static final String TOPIC = "Migration trend";

  /** Persons added to each denominator, which pulls the rates of tiny cohorts toward 0. */
  private static final Expr SHRINKAGE = Expr.of(50);

  private static final double LARGEST_RATE = 0.2;
  private static final double PATTERN_KEPT = 0.8;

  /** The size of area that gets half of the drift. */
  private static final Expr SMALL_AREA = Expr.of(30_000);

  private static final Rule MOVED =
      byAge("past net migration", Unit.PERSONS)
          .rule(
              "Past net migration",
              "Net migration in the age row, summed over all historical periods.",
              Rule.OWN);
  private static final Rule AT_RISK =
      byAge("past closed population", Unit.PERSONS)
          .rule(
              "Past closed population",
              "Closed population, revised, in the age row, summed over all historical periods.",
              Rule.OWN);
  private static final Rule PATTERN =
      byAge("age pattern of migration", Unit.SHORT_RATE)
          .rule(
              "Age pattern",
              "0.8 x past net migration / (past closed population + 50). The 50 shrinks tiny"
                  + " cohorts.",
              Rule.OWN);
  private static final Rule WOMEN =
      byAge("past migration rate of women", Unit.SHORT_RATE)
          .rule(
              "Women's past rate",
              "Women's past net migration / (their past closed population + 50), within 0.2 either"
                  + " way.",
              Rule.OWN);
  private static final Rule LEVEL =
      Quantity.of("migration level", Unit.SHORT_RATE, TOPIC)
          .rule(
              "Migration level",
              "First period: migration_persistence x women's past rate + migration_drift x 30,000 /"
                  + " (30,000 + the area's base population). Then the last level x migration_fade.",
              Rule.OWN);
  private static final Rule MEAN =
      Quantity.of("mean of the age pattern", Unit.SHORT_RATE, TOPIC)
          .rule(
              "Mean of the age pattern",
              "The pattern weighted by the closed population. Taking it off leaves a pattern that"
                  + " adds no one.",
              Rule.OWN);

  private final Context context;
  private final Periods periods;
  private final Group group;
  private final BySex<Column> pattern;
  private Expr nextLevel;

  StabilizedMigration(Context context, Periods periods, Group group) {
    this.context = context;
    this.periods = periods;
    this.group = group;

    List<Time> history = context.timeline().history();
    Time span = new Time(context.timeline().first(), context.timeline().base());
    BySex<Column> moved =
        group.defineBySex(
            MOVED,
            span,
            sex -> Expr.sumOf(history, period -> periods.migration(group, period).net().get(sex)));
    BySex<Column> atRisk =
        group.defineBySex(
            AT_RISK,
            span,
            sex -> Expr.sumOf(history, period -> periods.closed(group, period).get(sex)));
    pattern =
        group.defineBySex(
            PATTERN,
            span,
            sex -> moved.get(sex).times(PATTERN_KEPT).over(atRisk.get(sex).plus(SHRINKAGE)));
    Expr rate = moved.female().sum().over(atRisk.female().sum().plus(SHRINKAGE));
    Column women =
        context.define(
            WOMEN,
            group.subject(span),
            rate.atMost(Expr.of(LARGEST_RATE)).atLeast(Expr.of(-LARGEST_RATE)));
    context.checkLeft(women, Expr.of(LARGEST_RATE).minus(rate.abs()), "it stops at 0.2 either way");
    Expr size = Expr.sumOf(periods.groups(), each -> periods.population(each, span.to()).total());
    Settings settings = context.settings();
    Expr drift =
        settings.get(FiveYearModel.MIGRATION_DRIFT).times(SMALL_AREA).over(SMALL_AREA.plus(size));
    nextLevel = settings.get(FiveYearModel.MIGRATION_PERSISTENCE).times(women).plus(drift);
  }

  private static Quantity byAge(String name, Unit unit) {
    return Quantity.of(name, unit, TOPIC).across(Quantity.Across.OWN_TIME);
  }

  /** Initial migration. Call for each forecast period in turn. */
  BySex<Expr> in(Time period) {

    Column level = context.define(LEVEL, group.subject(period), nextLevel);
    nextLevel = level.times(context.settings().get(FiveYearModel.MIGRATION_FADE));
    Tally closed = periods.closed(group, period);
    return BySex.of(
        sex -> {
          Expr weighted = closed.get(sex).times(pattern.get(sex)).sum();
          Expr all = closed.bySex().get(sex);
          Column mean =
              context.define(MEAN, group.subject(sex, period), weighted.over(all, Expr.ZERO));
          Expr migration = closed.get(sex).times(level.plus(pattern.get(sex)).minus(mean));
          // Earlier adjustments stay in force, as they do when migration is carried.
          for (Time past : context.timeline().periods(context.timeline().base(), period.to())) {
            migration = migration.times(group.adjustment("migration", sex, FiveYear.AGES, past));
          }
          return migration.times(context.scenario().migration());
        });
  }
}
