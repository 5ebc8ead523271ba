package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Areas;
import org.cohortbook.model.Context;
import org.cohortbook.model.CountyCurve;
import org.cohortbook.model.Scope;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Says which of an area's rows and settings can have no effect on its run, and why. */
final class IgnoredInputs {
  private static final Set<TableKind> ONLY_FOR_POPULATIONS =
      Set.of(
          TableKind.VITAL_EVENTS,
          TableKind.EXCESS_DEATHS,
          TableKind.LABOR_MIGRATION,
          TableKind.GIVEN_MIGRATION,
          TableKind.PAST_TOTALS,
          TableKind.SPECIAL_POPULATIONS,
          TableKind.GROUP_QUARTERS,
          TableKind.HOUSEHOLDS);

  private final Context context;
  private final Timeline timeline;
  private final Problems problems;

  IgnoredInputs(Context context) {
    this.context = context;
    timeline = context.scope().timeline();
    problems = context.problems();
  }

  void report(AreaInputs inputs) {
    rowsOutsideTheirYears();
    adjustments(inputs);
    MigrationMethod method = context.settings().get(MigrationMethod.SETTING);
    if (method != MigrationMethod.LONG_RUN
        && context.tables().has(TableKind.PAST_TOTALS)
        && KnownTotals.lastYearMet(context) == 0) {
      problems.note("past-totals is used only with migration_method = long-run");
    }
    if (method != MigrationMethod.STABILIZED) {
      settings(
          "migration_method is not stabilized",
          FiveYearModel.MIGRATION_PERSISTENCE,
          FiveYearModel.MIGRATION_FADE,
          FiveYearModel.MIGRATION_DRIFT);
    }

    if (!context.tables().has(TableKind.COUNTY_HISTORY)) {
      settings(
          "there is no county-history table",
          CountyCurve.SETTING.setting(),
          Setting.COUNTY_DAMPING);
    }
  }

  /** Notes the rows and settings that have no effect on any area of the run. */
  static void reportOfAll(Areas areas) {
    Context whole = areas.whole();
    Scope scope = whole.scope();
    if (!whole.tables().has(TableKind.LABOR_MARKET)) {
      String why = "there is no labor-market table";
      scope.choice().options().forEach(scenario -> scenario.noteIdleJobs(why, whole.problems()));
      whole.settings().noteIdle(FiveYearModel.LABOR_RESPONSE, why, whole.problems());
    }
    if (scope.geography().isNested()
        && whole.tables().has(TableKind.HOUSING)
        && Housing.plans(whole.table(TableKind.HOUSING)).isEmpty()) {
      whole
          .settings()
          .noteIdle(
              Setting.HOUSING_RESPONSE,
              "the table housing gives no housing_units",
              whole.problems());
    }
    if (whole.settings().find(Setting.AGE_ANCHOR).isEmpty()
        && whole.tables().has(TableKind.REFERENCE_POPULATION)) {
      whole
          .problems()
          .note(
              whole.table(TableKind.REFERENCE_POPULATION).origin(),
              "reference-population is used only with age_anchor");
    }
    if (scope.isRegion()) {
      for (Table table : whole.tables().all()) {
        if (ONLY_FOR_POPULATIONS.contains(table.kind())) {
          table
              .where(key -> scope.geography().isSum(key.text(Dimension.AREA)))
              .noteUnused(
                  "that area has no population of its own. Give them for the areas within it",
                  whole.problems());
        }
        table
            .where(
                key ->
                    key.area() != null
                        && key.area().startsWith(Tables.REST)
                        && !areas.each().containsKey(key.area()))
            .noteUnused("the other areas of that parent leave no rest", whole.problems());
      }
    }
  }

  private void rowsOutsideTheirYears() {
    String end = "the forecast ends in " + timeline.last();
    for (TableKind kind : List.of(TableKind.GIVEN_MIGRATION, TableKind.LABOR_MIGRATION)) {
      Table table = context.table(kind);
      table
          .where(
              key ->
                  key.time() != null
                      && !timeline.isForecast(key.time())
                      && key.year() > timeline.base())
          .rows()
          .stream()
          .limit(1)
          .forEach(
              row ->
                  problems.note(
                      row.origin(),
                      "only the migrants of the years after "
                          + timeline.base()
                          + " count, since history comes from the censuses"));
      if (table.times().stream().anyMatch(period -> period.to() <= timeline.base())) {
        problems.note(
            table.origin(),
            "rows of "
                + kind
                + " before the base year were not used, since history comes from the censuses");
      }
      rows(kind, time -> time.from() >= timeline.last(), end);
    }
    for (TableKind kind :
        List.of(TableKind.GIVEN_MIGRATION, TableKind.LABOR_MIGRATION, TableKind.ADJUSTMENTS)) {
      context
          .table(kind)
          .where(
              key ->
                  key.get(Dimension.SCENARIO) != null
                      && key.time() != null
                      && !key.time().isYear()
                      && key.year() <= context.scope().launch())
          .noteUnused("history is the same in every scenario", problems);
    }
    String run = "the model runs from %s to %s".formatted(timeline.first(), timeline.last());
    rows(TableKind.VITAL_EVENTS, this::isOutside, run);
    rows(TableKind.ADJUSTMENTS, this::isOutside, run);
    rows(
        TableKind.EXCESS_DEATHS,
        time -> !timeline.calibration().contains(time),
        "the deaths factor is not calibrated on that period");
    rows(
        TableKind.POPULATION,
        time -> time.to() < timeline.first() || time.to() > timeline.base(),
        "history runs from first_year %s to base_year %s"
            .formatted(timeline.first(), timeline.base()));
    rows(
        TableKind.COUNTY_OVERRIDES,
        time -> time.to() < timeline.base() || time.to() > timeline.last(),
        "counties are forecast from %s to %s".formatted(timeline.base(), timeline.last()));
  }

  private boolean isOutside(Time time) {
    return !time.isYear() && (time.to() <= timeline.first() || time.from() >= timeline.last());
  }

  private void adjustments(AreaInputs inputs) {
    Table dated =
        context
            .table(TableKind.ADJUSTMENTS)
            .where(key -> key.time() != null && !key.time().isYear() && !isOutside(key.time()));
    dated
        .where(key -> Adjustments.Component.MIGRATION.isOf(key) && key.year() <= timeline.base())
        .noteUnused("the migration of history comes from the censuses", problems);
    Predicate<Time> isReported =
        period ->
            inputs.periods().groups().stream()
                .allMatch(group -> inputs.equations().hasReportedDeaths(group, period));
    dated
        .where(
            key ->
                Adjustments.Component.MORTALITY.isOf(key)
                    && timeline.periods().stream()
                        .filter(requireNonNull(key.time())::contains)
                        .allMatch(isReported))
        .noteUnused("the deaths of that period are reported", problems);
  }

  private void rows(TableKind kind, Predicate<Time> unused, String why) {
    Table table = context.table(kind);
    if (table.times().stream().anyMatch(unused)) {
      table.where(key -> key.time() != null && unused.test(key.time())).noteUnused(why, problems);
    }
  }

  private void settings(String why, Setting... idle) {
    Arrays.stream(idle).forEach(setting -> context.settings().noteIdle(setting, why, problems));
  }
}
