package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Areas;
import org.cohortbook.model.Context;
import org.cohortbook.model.CountyCurve;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scope;
import org.cohortbook.model.step.ControlYears;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.AgeInterval;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.UsRates;

/**
 * The model of NYMTC Technical Memorandum 8.2: five-year ages and steps, calibrated on reported
 * births and deaths.
 */
public final class FiveYearModel implements RegionalModel {

  public static final Setting MIGRATION_PERSISTENCE =
      Setting.number(
              "migration_persistence",
              0,
              1,
              "Stabilized: the share of the past migration rate that goes on.")
          .byDefault(0.5);
  static final Setting MIGRATION_FADE =
      Setting.number(
              "migration_fade",
              0,
              1,
              "Stabilized: the share of the level that is left after each further period.")
          .byDefault(0.8);
  public static final Setting MIGRATION_DRIFT =
      Setting.number(
              "migration_drift",
              -1,
              1,
              "Stabilized: a five-year rate added for small areas. It is what 2010-2020 happened to"
                  + " bring; 0 turns it off.")
          .byDefault(-0.02);
  static final Setting LABOR_AGE_FROM =
      Setting.age("labor_age_from", "The youngest age that moves for jobs.").byDefault(20);
  static final Setting LABOR_AGE_TO =
      Setting.age("labor_age_to", "The oldest age that moves for jobs.").byDefault(64);
  static final Setting LABOR_RESPONSE =
      Setting.number(
              "labor_response",
              0,
              1,
              "The share of the gap between labor demand and supply that migration closes.")
          .byDefault(1);

  static final Setting PRIOR_EVENTS =
      Setting.number(
          "prior_events",
          0,
          100_000,
          "So many births and deaths are added to the reported and the estimated alike, which draws"
              + " a factor that rests on few towards 1. Blank is 0.");

  /**
   * The cells of one group in one period: those on its sheet, and about as many again among the
   * workings.
   */
  private static final int CELLS_IN_A_PERIOD = 700;

  @Override
  public String name() {
    return "five-year";
  }

  @Override
  public List<TableKind> tables() {
    return List.of(
        TableKind.POPULATION,
        TableKind.SURVIVAL,
        TableKind.LIFE_TABLES,
        TableKind.FERTILITY,
        TableKind.VITAL_EVENTS,
        TableKind.LABOR_MIGRATION,
        TableKind.GIVEN_MIGRATION,
        TableKind.PARTICIPATION,
        TableKind.LABOR_MARKET,
        TableKind.ADJUSTMENTS,
        TableKind.COUNTY_HISTORY,
        TableKind.COUNTY_OVERRIDES,
        TableKind.SCENARIOS,
        TableKind.PAST_TOTALS,
        TableKind.SPECIAL_POPULATIONS,
        TableKind.CONTROLS,
        TableKind.HEADSHIP,
        TableKind.GROUP_QUARTERS,
        TableKind.HOUSEHOLDS,
        TableKind.HOUSING,
        TableKind.AGE_BANDS,
        TableKind.PROVENANCE,
        TableKind.AREAS,
        TableKind.EXCESS_DEATHS,
        TableKind.REFERENCE_POPULATION,
        TableKind.EARLIER_FORECASTS,
        TableKind.UPDATE_STEPS,
        TableKind.AGENCY_RECORD);
  }

  @Override
  public List<TableKind> laterTables() {
    return tables().subList(tables().indexOf(TableKind.PAST_TOTALS), tables().size());
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        Setting.AREA,
        Setting.SCENARIO,
        Method.SETTING.setting(),
        Setting.FIRST_YEAR,
        Setting.BASE_YEAR,
        Setting.LAST_YEAR,
        Setting.CALIBRATION_FROM,
        Setting.CALIBRATION_TO,
        Setting.MALE_BIRTH_SHARE,
        MigrationMethod.SETTING.setting(),
        MIGRATION_PERSISTENCE,
        MIGRATION_FADE,
        MIGRATION_DRIFT,
        LaborBandSplit.SETTING.setting(),
        LABOR_AGE_FROM,
        LABOR_AGE_TO,
        LABOR_RESPONSE,
        CountyCurve.SETTING.setting(),
        Setting.COUNTY_DAMPING,
        ControlYears.SETTING.setting(),
        Setting.HOUSING_RESPONSE,
        Setting.LIVE_CELLS,
        PRIOR_EVENTS,
        Setting.MEET_PAST_TOTALS,
        Setting.GROUP_VITALS,
        Setting.AGE_ANCHOR);
  }

  @Override
  public List<Setting> settingsOfRegions() {
    return List.of(Setting.LIVE_CELLS);
  }

  @Override
  public List<Setting> laterSettings() {
    return List.of(
        PRIOR_EVENTS, Setting.MEET_PAST_TOTALS, Setting.GROUP_VITALS, Setting.AGE_ANCHOR);
  }

  @Override
  public List<Table> suppliedTables(Function<TableKind, Table> given) {
    boolean isAnchored =
        Settings.given(given.apply(TableKind.SETTINGS), Setting.AGE_ANCHOR).isPresent();
    return isAnchored && given.apply(TableKind.REFERENCE_POPULATION).isEmpty()
        ? List.of(UsRates.of(TableKind.REFERENCE_POPULATION))
        : List.of();
  }

  @Override
  public boolean hasGroupsByArea() {
    return true;
  }

  @Override
  public List<String> instructions() {
    return List.of(
        "On the sheet All, type the two censuses into the shaded columns headed CENSUS. That is all"
            + " that a forecast needs.",
        "It gets better with the actual births and deaths of each past period, in the shaded cells"
            + " at the foot of that sheet, and with your population of 20 years ago, on the sheet"
            + " past-totals. For households and homes, give your latest count on the sheet"
            + " households.",
        "Survival and birth rates are those of the United States, on the sheets life-tables and"
            + " fertility. Replace them there, or type your own into the RATE columns of All.",
        "Leave the other unshaded cells empty: Cohortbook computes them. The labor columns, headed"
            + " with a +, may stay empty too.",
        "For several groups, copy the sheet All, and name each copy after its group.",
        "Give the area's name on the sheet About. For other years, make a new workbook: cohortbook"
            + " new NAME.xlsx --set first_year=2000 --set base_year=2020 --set last_year=2060.");
  }

  @Override
  public Timeline timeline(Tables tables, Settings settings, Problems problems) {
    return FiveYearTimeline.of(tables, settings, problems);
  }

  @Override
  public List<Age> ages(Tables tables, Problems problems) {
    return FiveYear.AGES;
  }

  @Override
  public Outline outline(Tables tables, Settings settings, Problems problems) {
    return Nesting.of(tables, settings, problems);
  }

  @Override
  public Tables completed(Context region) {
    return ImpliedRows.added(region);
  }

  @Override
  public double cells(Scope region) {
    return CELLS_IN_A_PERIOD
        * region.areas().stream()
            .filter(area -> !region.geography().isSum(area))
            .map(region::of)
            .mapToInt(area -> area.groups().size() * area.timeline().periods().size())
            .sum();
  }

  @Override
  public Map<String, AreaProjection> project(Areas areas) {
    return FiveYearRun.project(areas);
  }

  @Override
  public NavigableMap<Integer, Totals.Bounds> intervalsOfSum(
      Context sum, NavigableMap<Integer, Column> totals, List<Totals> areas) {
    return Intervals.ofSum(sum, totals, areas);
  }

  @Override
  public List<AgeInterval> intervalsOfAges(
      Context area,
      NavigableMap<Integer, Column> totals,
      BiFunction<Age, Integer, Expr> people,
      List<List<AgeInterval>> areas) {
    return areas.isEmpty()
        ? AgeIntervals.define(AreaInputs.fromLastCount(area), totals, people)
        : AgeIntervals.ofSum(area, people, areas);
  }

  @Override
  public Projection project(Context context) {
    context.settings().text(Setting.AREA, context.scope().area());
    return List.copyOf(project(Areas.of(context)).values()).get(0).projection();
  }

  @Override
  public NavigableMap<Integer, Totals.Bounds> intervals(
      Context context, NavigableMap<Integer, Column> totals) {
    return Intervals.define(context, totals);
  }

  @Override
  public Optional<Account> account(Results results) {
    return Optional.of(FiveYearAccount.of(results));
  }
}
