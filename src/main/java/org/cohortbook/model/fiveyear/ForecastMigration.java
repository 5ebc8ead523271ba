package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.BasePopulation;
import org.cohortbook.model.cohort.Migrants;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** Initial, labor-induced and final migration in the forecast periods. */
final class ForecastMigration {
  private final Context context;
  private final Scope scope;
  private final Commentary commentary;
  private final Periods periods;
  private final Migrants given;
  private final Migrants labor;
  private final @Nullable LaborForce laborForce;
  private final Map<Group, StabilizedMigration> stabilized = new HashMap<>();
  private @Nullable LongRunMigration longRun;

  /** Does not call {@code periods}, which is still being built. */
  ForecastMigration(Context context, Periods periods, BasePopulation base) {
    this.context = context;
    scope = context.scope();
    commentary = context.commentary();
    this.periods = periods;
    given = read(context, TableKind.GIVEN_MIGRATION, base);
    labor = read(context, TableKind.LABOR_MIGRATION, base);
    laborForce = LaborForce.find(context, periods).orElse(null);
    Table totals = context.table(TableKind.PAST_TOTALS);
    totals.requireTime(Time::isYear, "a single year", context.problems());
    if (!FiveYear.isLongRun(context) && !totals.isEmpty()) {
      context.problems().note("past-totals is used only with migration_method = long-run");
    }
  }

  private static Migrants read(Context context, TableKind kind, BasePopulation base) {
    Table table = context.countsToShare(kind);
    if (!table.times().stream().allMatch(context.scope().timeline()::isForecast)) {
      context
          .problems()
          .note(
              table.origin(),
              "rows of "
                  + kind
                  + " before the base year were not used, since history comes from the censuses");
    }
    boolean forJobs =
        kind == TableKind.LABOR_MIGRATION && !table.where(key -> key.age() == null).isEmpty();
    return new Migrants(
        table,
        FiveYear.AGES,
        forJobs ? LaborForce.ages(context) : Age.andOver(0),
        context.scope().groups(),
        base,
        context.problems());
  }

  Map<Group, Periods.Migration> in(Time period) {

    Map<Group, Tally> initial = initial(period);
    Map<Group, BySex<Expr>> forJobs =
        laborForce == null ? Map.of() : laborForce.migration(period, initial);
    return periods.each(
        group -> net(group, period, requireNonNull(initial.get(group)), forJobs.get(group)));
  }

  private Periods.Migration net(
      Group group, Time period, Tally initial, @Nullable BySex<Expr> jobs) {
    Tally closed = periods.closed(group, period);
    Tally induced =
        group.define(Rules.LABOR, period, sex -> induced(group, sex, period, initial, jobs));
    BySex<Expr> unlimited = BySex.of(sex -> initial.get(sex).plus(induced.get(sex)));
    Tally net =
        group.define(
            Rules.FINAL, period, sex -> unlimited.get(sex).atLeast(closed.get(sex).negated()));
    for (Sex sex : Sex.BOTH) {
      commentary.checkLeft(
          net.get(sex),
          closed.get(sex).plus(unlimited.get(sex)),
          "out-migration stops at the closed population");
    }
    return new Periods.Migration(net, induced.total());
  }

  List<AgeProfile> laborForce() {
    return laborForce == null ? List.of() : laborForce.report();
  }

  private Expr induced(
      Group group, Sex sex, Time period, Tally initial, @Nullable BySex<Expr> jobs) {
    boolean equal = context.settings().get(LaborBandSplit.SETTING) == LaborBandSplit.EQUAL;
    Map<Integer, Migrants.Share> typed =
        labor.split(group.key(sex), period, row -> equal ? null : initial.byAge().map(Expr::abs));
    List<Expr> rows = new ArrayList<>();
    for (int age = 0; age < FiveYear.AGES.size(); age++) {
      Migrants.Share share = typed.getOrDefault(age, new Migrants.Share(Expr.ZERO, true));
      Expr market = jobs == null ? Expr.ZERO : jobs.get(sex).row(age);
      boolean moves =
          laborForce != null && LaborForce.ages(context).contains(FiveYear.AGES.get(age));
      rows.add(
          moves
              ? market.plus(share.persons())
              : share.fixed() ? share.persons().given() : share.persons());
    }
    return Expr.stack(rows);
  }

  /** The estimate, with given migration in its place at the ages that have any. */
  private Expr withGiven(Group group, Sex sex, Time period, Expr estimate, Expr shift) {
    BySex<Column> closed = periods.closed(group, period).byAge();
    Map<Integer, Migrants.Share> shares =
        given.split(group.key(sex), period, row -> row.age() == null ? closed : null);
    if (shares.isEmpty()) {
      return estimate;
    }
    Expr factor = scope.scenario().migration();
    return Expr.byRow(
        FiveYear.AGES.size(),
        age ->
            shares.containsKey(age)
                ? shares.get(age).persons().times(factor).plus(shift.row(age))
                : estimate.row(age));
  }

  private Map<Group, Tally> initial(Time period) {
    Timeline timeline = scope.timeline();
    LongRunMigration method = longRun();
    if (method != null) {
      Map<Group, BySex<Expr>> estimates = method.in(period);
      return periods.each(
          group -> initial(Rules.LONG_RUN, group, period, requireNonNull(estimates.get(group))));
    }
    if (context.settings().get(MigrationMethod.SETTING) == MigrationMethod.STABILIZED
        && !timeline.history().isEmpty()) {
      return periods.each(
          group ->
              initial(
                  Rules.STABILIZED,
                  group,
                  period,
                  stabilized
                      .computeIfAbsent(
                          group, absent -> new StabilizedMigration(context, periods, group))
                      .in(period)));
    }
    if (period.from() == timeline.first()) {
      if (Stream.of(
              TableKind.GIVEN_MIGRATION,
              TableKind.LABOR_MIGRATION,
              TableKind.LABOR_MARKET,
              TableKind.CONTROLS)
          .noneMatch(context.tables()::has)) {
        commentary.check(
            Check.Kind.WARNING,
            "the forecast has no trend of migration, since there is no census before base_year %s to measure migration from. Give one, or past-totals with migration_method = long-run"
                .formatted(timeline.base()),
            null);
      }
      return periods.each(
          group -> initial(Rules.NO_HISTORY, group, period, BySex.of(sex -> Expr.ZERO)));
    }
    return periods.each(
        group -> {
          Tally initial =
              initial(Rules.CARRIED, group, period, BySex.of(sex -> carried(group, sex, period)));
          for (Sex sex : Sex.BOTH) {
            double[] earlier =
                periods.closed(group, timeline.before(period.from())).get(sex).values();
            commentary.checkWhere(
                initial.get(sex),
                row -> earlier[row] == 0,
                "the earlier closed population was 0, so nothing is carried forward");
          }
          return initial;
        });
  }

  /** Null under another method, and where nothing at all is known of the past. */
  private @Nullable LongRunMigration longRun() {
    if (longRun == null && FiveYear.isLongRun(context)) {
      IntFunction<Expr> total =
          year -> Expr.sumOf(periods.groups(), group -> periods.population(group, year).total());
      PastGrowth.check(context, total.apply(scope.baseYear()));
      PastGrowth growth = PastGrowth.of(context, total, periods::special);
      longRun = growth.years() == 0 ? null : new LongRunMigration(context, periods, growth);
    }
    return longRun;
  }

  /**
   * Defines the estimate with the scenario's shift, which migration that is carried from a forecast
   * period has already.
   */
  private Tally initial(Rule rule, Group group, Time period, BySex<Expr> estimate) {
    boolean shifted = rule.equals(Rules.CARRIED) && period.from() > scope.baseYear();
    return group.define(
        rule,
        period,
        sex -> {
          Expr shift =
              scope.scenario().shifted(periods.closed(group, period).get(sex), FiveYear.STEP);
          return withGiven(
              group,
              sex,
              period,
              shifted ? estimate.get(sex) : estimate.get(sex).plus(shift),
              shift);
        });
  }

  /**
   * Carries the last period's migration forward. A scenario's factor applies in the first forecast
   * period only, since later ones carry its effect.
   */
  private Expr carried(Group group, Sex sex, Time period) {
    Time before = scope.timeline().before(period.from());
    Column then = periods.closed(group, before).get(sex);
    Column now = periods.closed(group, period).get(sex);
    Expr migration =
        periods.migration(group, before).net().get(sex).times(now).over(then, Expr.ZERO);
    return migration
        .times(group.adjustment("migration", sex, FiveYear.AGES, period))
        .times(scope.timeline().isForecast(before) ? Expr.ONE : scope.scenario().migration());
  }
}
