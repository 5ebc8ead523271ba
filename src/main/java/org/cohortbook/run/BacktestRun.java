package org.cohortbook.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Model;
import org.cohortbook.model.Results;
import org.cohortbook.problem.Meter;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * Tests a model on the past: forecasts from an earlier census, using no later data, and scores that
 * against the censuses since.
 */
public final class BacktestRun {
  /** One area in one later census year. The linear trend is NaN without an earlier census. */
  private record Outcome(
      String area, int year, double observed, double forecast, double unchanged, double linear) {}

  private static final Set<TableKind> RATES =
      Set.of(TableKind.SURVIVAL, TableKind.FERTILITY, TableKind.LIFE_TABLES, TableKind.MIGRATION);
  private static final Set<TableKind> ASSUMPTIONS =
      Set.of(
          TableKind.SCENARIOS,
          TableKind.LABOR_MARKET,
          TableKind.PARTICIPATION,
          TableKind.LABOR_MIGRATION,
          TableKind.GIVEN_MIGRATION,
          TableKind.COUNTY_HISTORY,
          TableKind.COUNTY_OVERRIDES,
          TableKind.CONTROLS,
          TableKind.HOUSING);
  private static final Origin ORIGIN = Origin.of("--backtest");

  private final Run run;
  private final List<Outcome> outcomes = new ArrayList<>();

  public BacktestRun(Request request, int launch) {
    Tables tables = request.tables();
    Problems problems = tables.problems();
    problems.throwIfAny();
    NavigableSet<Integer> censuses = tables.get(TableKind.POPULATION).years();
    if (!Model.of(tables).isForecast()) {
      String forecasting =
          request.options().catalog().models().stream()
              .filter(Model::isForecast)
              .map(Model::name)
              .collect(Collectors.joining(" and "));
      throw problems.fatal(
          ORIGIN,
          "only the " + forecasting + " models can be backtested; use evaluate for the others");
    }
    if (!censuses.contains(launch) || censuses.last() == launch) {
      throw problems.fatal(
          ORIGIN,
          launch
              + " is not a census with a later one to score against; the population is given for "
              + Spelling.some(censuses));
    }
    run =
        new Runs(request, Meter.NONE).ofTables(knownAt(tables, launch, censuses.last(), problems));
    score(tables, censuses.lower(launch), launch);
    listOutcomes();
  }

  /** Finds the outcomes. {@code before} is the census before the launch, if there is one. */
  private void score(Tables tables, @Nullable Integer before, int launch) {
    Map<Key, Double> counted = new HashMap<>();
    for (Row row : tables.get(TableKind.POPULATION).rows()) {
      Key key = Key.of(row.key().area(), null, null).at(row.key().time());
      counted.merge(key, row.datum().value(), Double::sum);
    }
    Map<Key, Double> forecast = new LinkedHashMap<>();
    for (Results results : run.results()) {
      for (Trajectory area :
          results.isRegion()
              ? results.projection().trajectories()
              : results.projection().leaves()) {
        area.timeline()
            .years()
            .forEach(
                year ->
                    forecast.put(
                        Key.of(area.area(), null, null).in(year), area.total(year).value()));
      }
    }
    for (Key key : forecast.keySet()) {
      int year = key.year();
      if (year > launch && counted.containsKey(key)) {
        double start = counted.getOrDefault(key.in(launch), Double.NaN);
        double slope =
            before == null
                ? Double.NaN
                : (start - counted.getOrDefault(key.in(before), Double.NaN)) / (launch - before);
        double linear = Math.max(0, start + slope * (year - launch));
        String area = key.text(Dimension.AREA);
        outcomes.add(new Outcome(area, year, counted.get(key), forecast.get(key), start, linear));
      }
    }
  }

  /** An adjustment is an assumption unless it is for a period before the launch. */
  private static boolean isAssumed(Table table, Key row, int launch) {
    Time time = row.time();
    return table.kind() == TableKind.ADJUSTMENTS
        ? time == null || time.isYear() || time.to() > launch
        : ASSUMPTIONS.contains(table.kind());
  }

  /**
   * The tables without the planner's assumptions, and without data from after the launch. The last
   * rates before the launch hold from then on.
   */
  private static Tables knownAt(Tables tables, int launch, int last, Problems problems) {
    Tables known = tables;
    for (Table table : tables.all()) {
      Table past =
          table.kind() == TableKind.REFERENCE_POPULATION
              ? table
              : table.where(
                  key ->
                      !isAssumed(table, key, launch)
                          && (key.time() == null || key.time().to() <= launch));
      if (RATES.contains(table.kind()) && past.isEmpty() && !table.isEmpty()) {
        throw problems.fatal(
            table.origin(),
            "no row is for " + launch + " or earlier; a backtest uses nothing later");
      }
      known = known.with(RATES.contains(table.kind()) ? carriedForward(past, launch, last) : past);
    }
    Set<Key> reset = new HashSet<>(Set.of(Setting.SCENARIO.key(), Setting.HOUSING_RESPONSE.key()));
    Table settings = tables.get(TableKind.SETTINGS);
    for (Setting setting :
        List.of(Setting.FIRST_YEAR, Setting.CALIBRATION_FROM, Setting.CALIBRATION_TO)) {
      Settings.given(settings, setting)
          .filter(year -> year.value() >= launch)
          .ifPresent(year -> reset.add(setting.key()));
    }
    Problems notes = new Problems();
    List<TableKind> leftOut =
        tables.all().stream()
            .filter(table -> !table.where(key -> isAssumed(table, key, launch)).isEmpty())
            .map(Table::kind)
            .toList();
    if (!leftOut.isEmpty()) {
      notes.note("A backtest leaves out your assumptions: " + Spelling.some(leftOut));
    }
    if (tables.has(TableKind.REFERENCE_POPULATION)) {
      notes.note(
          "A backtest keeps all of reference-population. Where that has counts from after the"
              + " launch, the ages have hindsight");
    }
    return known
        .noting(notes)
        .with(settings.where(key -> !reset.contains(key)))
        .with(Setting.BASE_YEAR, Datum.of(launch, ORIGIN))
        .with(Setting.LAST_YEAR, Datum.of(last, ORIGIN));
  }

  /**
   * Extends the rates of the period that ends at the launch to the last year. Rates that are given
   * by year need no extending, since the model holds them constant.
   */
  private static Table carriedForward(Table table, int launch, int last) {
    if (table.kind() == TableKind.LIFE_TABLES) {
      return table;
    }
    List<Row> rows = new ArrayList<>(table.rows());
    for (Row row : table.rows()) {
      Time time = row.key().time();
      if (time != null && !time.isYear() && time.to() == launch) {
        rows.add(row.withKey(row.key().at(new Time(launch, last))));
      }
    }
    return table.withRows(rows);
  }

  /** The launched forecast. */
  public Run run() {
    return run;
  }

  /** For each later census, the errors of the forecast and of the two baselines. */
  public Map<Integer, Map<String, PercentErrors>> errors() {
    Map<Integer, Map<String, PercentErrors>> errors = new TreeMap<>();
    for (Outcome outcome : outcomes) {
      Map<String, PercentErrors> inYear =
          errors.computeIfAbsent(outcome.year(), absent -> new LinkedHashMap<>());
      BiConsumer<String, Double> add =
          (method, value) ->
              inYear
                  .computeIfAbsent(method, absent -> new PercentErrors())
                  .add(value, outcome.observed());
      add.accept("forecast", outcome.forecast());
      add.accept("no change", outcome.unchanged());
      if (!Double.isNaN(outcome.linear())) {
        add.accept("linear trend", outcome.linear());
      }
    }
    return errors;
  }

  private void listOutcomes() {
    Listing table =
        run.results()
            .get(0)
            .commentary()
            .listing("backtest", "area,year,observed,forecast,no_change,linear_trend");
    for (Outcome each : outcomes) {
      Object linear = Double.isNaN(each.linear()) ? "" : each.linear();
      table.add(
          each.area(), each.year(), each.observed(), each.forecast(), each.unchanged(), linear);
    }
  }
}
