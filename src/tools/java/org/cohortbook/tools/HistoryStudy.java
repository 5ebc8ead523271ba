package org.cohortbook.tools;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.demography.Sex;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.RunParts;
import org.cohortbook.model.Results;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.model.fiveyear.Intervals;
import org.cohortbook.model.fiveyear.LongRunMigration;
import org.cohortbook.model.fiveyear.MigrationMethod;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Totals;
import org.cohortbook.support.Folder;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.Inputs;

/**
 * Seven tests of a migration method on four decades of US counties. Each launch knows nothing
 * later.
 */
public final class HistoryStudy {
  /** A forecast from one census to a later count. */
  public record Trial(int launch, int target) {
    @Override
    public String toString() {
      return launch + "-" + target;
    }
  }

  public static final List<Trial> TRIALS =
      List.of(
          new Trial(1990, 2000),
          new Trial(1990, 2010),
          new Trial(1990, 2020),
          new Trial(2000, 2010),
          new Trial(2000, 2020),
          new Trial(2010, 2020),
          new Trial(2020, 2025));

  private static final int LAST_CENSUS = 2020;

  private final Tables tables;
  private final List<String> counties;
  private final Map<Integer, double[][]> counted = new HashMap<>();
  private final double[] latest;
  private final Path folder;

  public HistoryStudy(Path folder) {
    this.folder = folder;
    tables = Inputs.ofFolder(folder, InputOptions.of(Map.of()));
    counties = tables.areas();
    Map<String, Integer> positions = new HashMap<>();
    counties.forEach(county -> positions.put(county, positions.size()));
    for (Row row : tables.get(TableKind.POPULATION).rows()) {
      counted
              .computeIfAbsent(
                  row.key().time().to(), year -> new double[counties.size()][FiveYear.AGES.size()])[
              positions.get(row.key().area())][row.key().age().from() / FiveYear.STEP] +=
          row.datum().value();
    }
    Map<String, Double> later =
        new Folder(folder.resolveSibling("observed"))
            .sums("us-counties-2025", "population", "area");
    latest = counties.stream().mapToDouble(later::get).toArray();
  }

  double observed(int county, int year) {
    return year > LAST_CENSUS ? latest[county] : Arrays.stream(counted.get(year)[county]).sum();
  }

  /** The positions of the counties of each metropolitan area that has so many of them or more. */
  public List<List<Integer>> metros(int fewest) {
    Map<String, String> metroOf = new HashMap<>();
    new Folder(folder.resolve("../../published/all-counties"))
        .rows("counties", "metro_kind=metropolitan")
        .forEach(row -> metroOf.put(row.get("county") + ", " + row.get("state"), row.get("metro")));
    return counties()
        .boxed()
        .filter(i -> metroOf.containsKey(counties.get(i)))
        .collect(Collectors.groupingBy(i -> metroOf.get(counties.get(i))))
        .values()
        .stream()
        .filter(metro -> metro.size() >= fewest)
        .toList();
  }

  IntStream counties() {
    return IntStream.range(0, counties.size());
  }

  /** Each county's run from that year, with the figures behind long-run migration kept. */
  List<Results> launch(
      int year, String method, Map<Meaning, Double> overrides, UnaryOperator<Table> known) {
    return launch(year, method, overrides, known, given -> given);
  }

  /** The same, with more tables or settings than were known. */
  List<Results> launch(
      int year,
      String method,
      Map<Meaning, Double> overrides,
      UnaryOperator<Table> known,
      UnaryOperator<Tables> more) {
    Tables past = tables;
    for (Table table : tables.all()) {
      past =
          past.with(known.apply(table.where(key -> key.time() == null || key.time().to() <= year)));
    }
    int last =
        TRIALS.stream()
            .filter(trial -> trial.launch() == year)
            .mapToInt(Trial::target)
            .max()
            .orElseThrow();
    past =
        past.with(Setting.BASE_YEAR, Datum.of(year, Settings.DEFAULT))
            .with(Setting.LAST_YEAR, Datum.of(last, Settings.DEFAULT))
            .with(MigrationMethod.SETTING.setting(), Datum.of(method, Settings.DEFAULT));
    Set<Quantity> kept =
        Stream.of(
                LongRunMigration.RECENT,
                LongRunMigration.GROWTH,
                LongRunMigration.SMALLNESS,
                LongRunMigration.NATURAL,
                LongRunMigration.LEVEL)
            .map(Rule::quantity)
            .collect(Collectors.toSet());
    return RunParts.of(more.apply(past)).parallelStream()
        .map(part -> Engine.run(part.tables(), Calculation.untraced(overrides, kept::contains)))
        .toList();
  }

  /** The method's forecasts, from all that was known at each launch. */
  public Forecasts of(String method) {
    return of(year -> launch(year, method, Map.of(), table -> table));
  }

  /**
   * Long-run migration with the age anchor. The nation is the sum of the counties' plain forecasts,
   * so nothing comes from after the launch.
   */
  public Forecasts anchored(Forecasts plain) {
    return of(year -> anchored(year, plain, given -> given));
  }

  List<Results> anchored(int launch, Forecasts plain, UnaryOperator<Tables> more) {
    List<Row> rows = new ArrayList<>();
    for (int year : plain.run(launch, 0).totals().get(0).population().tailMap(launch).keySet()) {
      for (Sex sex : Sex.BOTH) {
        double[] people =
            Expr.sumOf(
                    counties()
                        .mapToObj(
                            i ->
                                plain
                                    .run(launch, i)
                                    .projection()
                                    .trajectories()
                                    .get(0)
                                    .in(year)
                                    .get(0)
                                    .population()
                                    .get(sex)
                                    .ages())
                        .toList())
                .values();
        IntStream.range(0, people.length)
            .forEach(
                age ->
                    rows.add(
                        new Row(
                            TableKind.REFERENCE_POPULATION,
                            Key.of(null, null, sex).aged(FiveYear.AGES.get(age)).in(year),
                            Datum.of(people[age], Settings.DEFAULT))));
      }
    }
    return launch(
        launch,
        "long-run",
        Map.of(),
        table -> table,
        given ->
            more.apply(
                given
                    .with(Table.of(TableKind.REFERENCE_POPULATION, Settings.DEFAULT, rows))
                    .with(Setting.AGE_ANCHOR, Datum.of(1, Settings.DEFAULT))));
  }

  /** A county's people by age in a year that was counted. */
  double[] observedAges(int county, int year) {
    return counted.get(year)[county];
  }

  String county(int position) {
    return counties.get(position);
  }

  /** Long-run migration from the last two censuses alone. */
  public Forecasts fromTwoCensuses() {
    return of(
        year ->
            launch(
                year,
                "long-run",
                Map.of(),
                table ->
                    table.where(
                        key ->
                            table.kind() == TableKind.POPULATION
                                ? Set.of(year - 10, year).contains(key.time().to())
                                : table.kind() != TableKind.PAST_TOTALS
                                    && !key.equals(Setting.FIRST_YEAR.key()))));
  }

  Forecasts of(IntFunction<List<Results>> launch) {
    return new Forecasts(
        TRIALS.stream()
            .map(Trial::launch)
            .distinct()
            .collect(Collectors.toMap(year -> year, launch::apply)));
  }

  /** The mean absolute percent error of half the last decade's linear trend. */
  public double baseline(Trial trial) {
    return mape(
        trial,
        i ->
            observed(i, trial.launch())
                + (observed(i, trial.launch()) - observed(i, trial.launch() - 10))
                    * (trial.target() - trial.launch())
                    / 20);
  }

  double mape(Trial trial, IntToDoubleFunction forecast) {
    return errors(trial, counties(), forecast).mape();
  }

  private PercentErrors errors(Trial trial, IntStream which, IntToDoubleFunction forecast) {
    PercentErrors errors = new PercentErrors();
    which.forEach(i -> errors.add(forecast.applyAsDouble(i), observed(i, trial.target())));
    return errors;
  }

  /** One method's forecasts, by launch and county. */
  public final class Forecasts {
    private final Map<Integer, List<Results>> runs;

    private Forecasts(Map<Integer, List<Results>> runs) {
      this.runs = runs;
    }

    Results run(int launch, int county) {
      return runs.get(launch).get(county);
    }

    double total(Trial trial, int county) {
      return run(trial.launch(), county).totals().get(0).population().get(trial.target()).value();
    }

    /** The people of both sexes by age. */
    double[] ages(Trial trial, int county) {
      BySex<ByAge> people =
          run(trial.launch(), county)
              .projection()
              .trajectories()
              .get(0)
              .in(trial.target())
              .get(0)
              .population();
      return people.male().ages().plus(people.female().ages()).values();
    }

    public double mape(Trial trial) {
      return HistoryStudy.this.mape(trial, i -> total(trial, i));
    }

    /** The percent of these sums of counties that are inside their 80% intervals. */
    public double inside(List<Trial> trials, List<List<Integer>> sums, double correlation) {
      return trials.stream()
          .flatMapToDouble(
              trial ->
                  sums.stream()
                      .mapToDouble(
                          sum -> {
                            ToDoubleFunction<Function<Totals.Bounds, Column>> margin =
                                end ->
                                    Intervals.marginOfSum(
                                            sum.stream()
                                                .map(
                                                    i ->
                                                        end.apply(
                                                                run(trial.launch(), i)
                                                                    .totals()
                                                                    .get(0)
                                                                    .intervals()
                                                                    .get(trial.target()))
                                                            .minus(Expr.of(total(trial, i))))
                                                .toList(),
                                            correlation)
                                        .value();
                            double error =
                                sum.stream()
                                    .mapToDouble(i -> observed(i, trial.target()) - total(trial, i))
                                    .sum();
                            return -margin.applyAsDouble(Totals.Bounds::lower) <= error
                                    && error <= margin.applyAsDouble(Totals.Bounds::upper)
                                ? 100
                                : 0;
                          }))
          .average()
          .orElseThrow();
    }

    public double score() {
      return TRIALS.stream()
          .mapToDouble(trial -> mape(trial) / baseline(trial))
          .average()
          .orElseThrow();
    }

    /** The percent error of the sum of all counties. */
    public double sumError(Trial trial) {
      return PercentErrors.of(
          counties().mapToDouble(i -> total(trial, i)).sum(),
          counties().mapToDouble(i -> observed(i, trial.target())).sum());
    }

    /** The median signed percent error of the counties that had grown by a quarter in a decade. */
    public double boomError(Trial trial) {
      return new Median()
          .evaluate(
              counties()
                  .filter(
                      i -> observed(i, trial.launch()) >= 1.25 * observed(i, trial.launch() - 10))
                  .mapToDouble(i -> PercentErrors.of(total(trial, i), observed(i, trial.target())))
                  .toArray());
    }

    /**
     * The median absolute percent error by county and age, averaged over the tests that have ages.
     */
    public double ageError() {
      return TRIALS.stream()
          .filter(trial -> trial.target() <= LAST_CENSUS)
          .mapToDouble(this::ageError)
          .average()
          .orElseThrow();
    }

    private double ageError(Trial trial) {
      PercentErrors errors = new PercentErrors();
      counties()
          .forEach(
              i -> {
                double[] ages = ages(trial, i);
                IntStream.range(0, ages.length)
                    .forEach(age -> errors.add(ages[age], counted.get(trial.target())[i][age]));
              });
      return errors.medianApe();
    }

    /**
     * The percent inside their 80% intervals, among counties of at least {@code from} people and
     * under {@code to}.
     */
    public double inside(List<Trial> trials, double from, double to) {
      return trials.stream()
          .flatMapToDouble(
              trial ->
                  counties()
                      .filter(
                          i ->
                              observed(i, trial.launch()) >= from
                                  && observed(i, trial.launch()) < to)
                      .mapToDouble(
                          i -> {
                            Totals.Bounds bounds =
                                run(trial.launch(), i)
                                    .totals()
                                    .get(0)
                                    .intervals()
                                    .get(trial.target());
                            return bounds.lower().value() <= observed(i, trial.target())
                                    && observed(i, trial.target()) <= bounds.upper().value()
                                ? 100
                                : 0;
                          }))
          .average()
          .orElseThrow();
    }
  }
}
