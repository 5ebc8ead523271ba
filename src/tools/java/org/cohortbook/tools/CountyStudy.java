package org.cohortbook.tools;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.RunParts;
import org.cohortbook.model.fiveyear.FiveYearModel;
import org.cohortbook.model.fiveyear.Intervals;
import org.cohortbook.model.fiveyear.MigrationMethod;
import org.cohortbook.support.Folder;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.Inputs;

/**
 * Chooses the stabilized method's parameters and its intervals, leaving one state out at a time.
 */
public final class CountyStudy {
  /** The two parameters that are chosen. */
  public record Choice(double persistence, double drift) {}

  private final List<RunParts.RunInput> parts;
  private final List<String> states;
  private final double[] first;
  private final double[] base;
  private final double[] observed;
  private final Map<Choice, double[]> forecasts = new HashMap<>();

  public CountyStudy(Path counties) {
    parts = RunParts.of(Inputs.ofFolder(counties, InputOptions.of(Map.of())));
    states = parts.stream().map(part -> part.area().replaceFirst(".*, ", "")).toList();
    first = census(2000);
    base = census(2010);
    Map<String, Double> later =
        new Folder(counties.resolveSibling("observed"))
            .sums("us-counties-2020", "population", "area");
    observed = parts.stream().mapToDouble(part -> later.get(part.area())).toArray();
  }

  private double[] census(int year) {
    return parts.stream()
        .mapToDouble(
            part ->
                part
                    .tables()
                    .get(TableKind.POPULATION)
                    .where(key -> key.time().to() == year)
                    .rows()
                    .stream()
                    .mapToDouble(row -> row.datum().value())
                    .sum())
        .toArray();
  }

  public static List<Choice> grid(boolean withDrift) {
    return IntStream.rangeClosed(3, 7)
        .boxed()
        .flatMap(
            tenths ->
                IntStream.rangeClosed(0, withDrift ? 6 : 0)
                    .mapToObj(steps -> new Choice(tenths / 10.0, -5 * steps / 1000.0)))
        .toList();
  }

  /** No change at 0, and the linear trend at 1. */
  double[] trend(double share) {
    return IntStream.range(0, base.length)
        .mapToDouble(i -> base[i] + share * (base[i] - first[i]))
        .toArray();
  }

  public double[] carried() {
    return run(tables -> tables);
  }

  double[] stabilized(Choice choice) {
    return forecasts.computeIfAbsent(
        choice,
        absent ->
            run(
                tables ->
                    tables
                        .with(
                            MigrationMethod.SETTING.setting(),
                            Datum.of("stabilized", Settings.DEFAULT))
                        .with(
                            FiveYearModel.MIGRATION_PERSISTENCE,
                            Datum.of(choice.persistence(), Settings.DEFAULT))
                        .with(
                            FiveYearModel.MIGRATION_DRIFT,
                            Datum.of(choice.drift(), Settings.DEFAULT))));
  }

  private double[] run(UnaryOperator<Tables> settings) {
    return parts.parallelStream()
        .mapToDouble(
            part ->
                Engine.runUntraced(settings.apply(part.tables()), Map.of())
                    .totals()
                    .get(0)
                    .population()
                    .lastEntry()
                    .getValue()
                    .value())
        .toArray();
  }

  private int[] in(Predicate<String> state) {
    return IntStream.range(0, states.size()).filter(i -> state.test(states.get(i))).toArray();
  }

  /** The choice with the least MAPE in those states. */
  public Choice best(List<Choice> grid, Predicate<String> state) {
    return Collections.min(
        grid, Comparator.comparingDouble(choice -> errors(stabilized(choice), in(state)).mape()));
  }

  /** Each county's forecast, under the choice that the other states make. */
  public double[] outOfSample(List<Choice> grid) {
    Map<String, Choice> choices =
        states.stream()
            .distinct()
            .collect(
                Collectors.toMap(
                    state -> state, state -> best(grid, other -> !other.equals(state))));
    return IntStream.range(0, states.size())
        .mapToDouble(i -> stabilized(choices.get(states.get(i)))[i])
        .toArray();
  }

  public PercentErrors errors(double[] forecast) {
    return errors(forecast, in(state -> true));
  }

  PercentErrors errors(double[] forecast, int[] counties) {
    PercentErrors errors = new PercentErrors();
    Arrays.stream(counties).forEach(i -> errors.add(forecast[i], observed[i]));
    return errors;
  }

  /** The intervals that the errors in those states give. */
  public Intervals intervals(double[] forecast, Predicate<String> state) {
    int[] counties = in(state);
    return intervals(
        Arrays.stream(counties).mapToDouble(i -> Math.log(observed[i] / forecast[i])).toArray(),
        Arrays.stream(counties)
            .mapToObj(
                i ->
                    new double[] {
                      Intervals.smallnessOf(Expr.of(base[i])).value(),
                      Intervals.growthOf(Expr.of(first[i]), Expr.of(base[i]), 10).value()
                    })
            .toArray(double[][]::new));
  }

  /**
   * Fits the size of log errors to smallness and growth by least squares, and takes quantiles of
   * error over scale.
   */
  static Intervals intervals(double[] errors, double[][] predictors) {
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.newSampleData(Arrays.stream(errors).map(Math::abs).toArray(), predictors);
    double[] terms = regression.estimateRegressionParameters();
    double[] scaled =
        IntStream.range(0, errors.length)
            .mapToDouble(
                i ->
                    errors[i]
                        / (terms[0] + terms[1] * predictors[i][0] + terms[2] * predictors[i][1]))
            .toArray();
    Percentile quantile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    return new Intervals(
        terms[0], terms[1], terms[2], quantile.evaluate(scaled, 10), quantile.evaluate(scaled, 90));
  }

  private double scaled(Intervals fit, double[] forecast, int i) {
    return Math.log(observed[i] / forecast[i])
        / fit.scale(Expr.of(base[i]), Intervals.growthOf(Expr.of(first[i]), Expr.of(base[i]), 10))
            .value();
  }

  /** By size, the percent of counties inside an interval that was fitted without their state. */
  public Map<String, Double> coverage(double[] forecast) {
    Map<String, Intervals> fits =
        states.stream()
            .distinct()
            .collect(
                Collectors.toMap(
                    state -> state, state -> intervals(forecast, other -> !other.equals(state))));
    Map<String, Double> coverage = new LinkedHashMap<>();
    for (int[] size : new int[][] {{0, 99_999}, {0, 10}, {10, 30}, {30, 100}, {100, 99_999}}) {
      coverage.put(
          size[0] + "-" + size[1] + " thousand",
          IntStream.range(0, base.length)
              .filter(i -> base[i] >= 1000.0 * size[0] && base[i] < 1000.0 * size[1])
              .mapToDouble(
                  i -> {
                    Intervals fit = fits.get(states.get(i));
                    return scaled(fit, forecast, i) >= fit.low()
                            && scaled(fit, forecast, i) <= fit.high()
                        ? 100
                        : 0;
                  })
              .average()
              .orElseThrow());
    }
    return coverage;
  }
}
