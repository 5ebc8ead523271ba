package org.cohortbook.tools;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.util.MathArrays;
import org.cohortbook.agency.HeldQuarters;
import org.cohortbook.agency.place.County;
import org.cohortbook.agency.shipped.CountyFigures;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.demography.Sex;
import org.cohortbook.derived.AgeBands;
import org.cohortbook.model.fiveyear.AgeIntervals;
import org.cohortbook.model.fiveyear.Doubt;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.model.fiveyear.Intervals;
import org.cohortbook.model.fiveyear.LongRunMigration;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Indicator;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.support.Folder;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * How well the forecasts of a {@link HistoryStudy} have the ages, in its six tests that count them.
 */
public final class AgeStudy {
  public static final List<HistoryStudy.Trial> TRIALS = HistoryStudy.TRIALS.subList(0, 6);

  private static final int STUDENTS = 4;

  /** The first year that has a count of group quarters. */
  private static final int LAUNCH = 2010;

  private final HistoryStudy study;

  public AgeStudy(HistoryStudy study) {
    this.study = study;
  }

  private static double[] shares(double[] people) {
    double total = Arrays.stream(people).sum();
    return Arrays.stream(people).map(each -> each / total).toArray();
  }

  /**
   * The percent of people in the wrong age group: half the sum of the errors of the shares, as the
   * mean over counties and tests.
   */
  public double misplaced(HistoryStudy.Forecasts forecasts, List<HistoryStudy.Trial> trials) {
    return trials.stream()
        .flatMapToDouble(
            trial ->
                study
                    .counties()
                    .mapToDouble(
                        i ->
                            50
                                * MathArrays.distance1(
                                    shares(forecasts.ages(trial, i)),
                                    shares(study.observedAges(i, trial.target())))))
        .average()
        .orElseThrow();
  }

  /**
   * The median percent error of the share aged 20-24 where that was above 12% at the launch, as the
   * mean over the tests.
   */
  public double studentError(HistoryStudy.Forecasts forecasts, List<HistoryStudy.Trial> trials) {
    return trials.stream()
        .mapToDouble(
            trial ->
                new Median()
                    .evaluate(
                        study
                            .counties()
                            .filter(
                                i -> shares(study.observedAges(i, trial.launch()))[STUDENTS] > 0.12)
                            .mapToDouble(
                                i ->
                                    PercentErrors.of(
                                        shares(forecasts.ages(trial, i))[STUDENTS],
                                        shares(study.observedAges(i, trial.target()))[STUDENTS]))
                            .toArray()))
        .average()
        .orElseThrow();
  }

  /**
   * From 2010 with the anchor, and these kinds of group quarters held at their ages as start holds
   * them. Their shares of the county's group quarters are those of 2020, which flatters them a
   * little.
   */
  public HistoryStudy.Forecasts holding(HistoryStudy.Forecasts plain, Set<String> kinds) {
    Map<String, County> counties =
        ShippedCounties.get().gazetteer().counties().stream()
            .collect(Collectors.toMap(County::toString, county -> county));
    List<Row> rows = new ArrayList<>();
    study
        .counties()
        .filter(i -> counties.containsKey(study.county(i)))
        .forEach(
            i -> {
              CountyFigures figures =
                  ShippedCounties.get().figures(counties.get(study.county(i)).code()).orElseThrow();
              Map<String, Double> quarters =
                  new HashMap<>(figures.census().orElseThrow().quarters());
              double scale =
                  figures.groupQuarters().get(LAUNCH)
                      / Math.max(1, quarters.values().stream().mapToDouble(people -> people).sum());
              quarters.replaceAll((kind, people) -> kinds.contains(kind) ? people * scale : 0);
              Trajectory course = plain.run(LAUNCH, i).projection().trajectories().get(0);
              IntFunction<double[]> cells =
                  year ->
                      Expr.stack(course.in(year).get(0).population().map(ByAge::ages).both())
                          .values();
              HeldQuarters.ofCounty(cells.apply(LAUNCH), quarters)
                  .forEach(
                      (kind, shares) ->
                          course
                              .timeline()
                              .yearsToBase()
                              .forEach(
                                  year ->
                                      IntStream.range(0, shares.length)
                                          .filter(cell -> shares[cell] > 0)
                                          .forEach(
                                              cell ->
                                                  rows.add(
                                                      new Row(
                                                          TableKind.SPECIAL_POPULATIONS,
                                                          Key.of(
                                                                  study.county(i),
                                                                  null,
                                                                  Sex.BOTH.get(cell / 18))
                                                              .with(Dimension.KIND, kind)
                                                              .aged(FiveYear.AGES.get(cell % 18))
                                                              .in(year),
                                                          Datum.of(
                                                              shares[cell]
                                                                  * cells.apply(year)[cell],
                                                              Settings.DEFAULT))))));
            });
    return study.of(
        year ->
            year != LAUNCH
                ? List.of()
                : study.anchored(
                    year,
                    plain,
                    given ->
                        given.with(
                            Table.of(TableKind.SPECIAL_POPULATIONS, Settings.DEFAULT, rows))));
  }

  private static double error(
      Age band,
      HistoryStudy.Forecasts forecasts,
      double[] observed,
      HistoryStudy.Trial trial,
      int county) {
    ToDoubleFunction<double[]> people =
        ages -> Math.max(1, AgeBands.of(band, Expr.fitted(List.of(), ages)).value());
    return Math.log(
        people.applyAsDouble(observed) / people.applyAsDouble(forecasts.ages(trial, county)));
  }

  /** Fits the interval of some ages as {@link LongRunFit#intervals} fits that of the total. */
  public Intervals intervals(Age band, HistoryStudy.Forecasts anchored) {
    double[] errors =
        TRIALS.stream()
            .flatMapToDouble(
                trial ->
                    study
                        .counties()
                        .mapToDouble(
                            i ->
                                error(
                                        band,
                                        anchored,
                                        study.observedAges(i, trial.target()),
                                        trial,
                                        i)
                                    / Math.pow(
                                        (trial.target() - trial.launch()) / 10.0,
                                        Intervals.HORIZON_POWER)))
            .toArray();
    return CountyStudy.intervals(
        errors,
        TRIALS.stream()
            .flatMap(
                trial ->
                    study
                        .counties()
                        .mapToObj(
                            i ->
                                new double[] {
                                  Intervals.smallnessOf(Expr.of(study.observed(i, trial.launch())))
                                      .value(),
                                  Math.abs(
                                      anchored
                                          .run(trial.launch(), i)
                                          .columns(LongRunMigration.GROWTH.quantity())
                                          .get(0)
                                          .value())
                                }))
            .toArray(double[][]::new));
  }

  /**
   * The percent of these sums of counties whose people of those ages were inside the interval that
   * the runs report.
   */
  public double inside(
      Age band,
      HistoryStudy.Forecasts anchored,
      List<HistoryStudy.Trial> trials,
      List<List<Integer>> sums) {
    String code = "age_" + band.toString().replace("-", "_").replace("+", "_plus");
    return trials.stream()
        .flatMapToDouble(
            trial ->
                sums.stream()
                    .mapToDouble(
                        sum -> {
                          List<Map<String, Double>> figures =
                              sum.stream()
                                  .map(
                                      i ->
                                          anchored
                                              .run(trial.launch(), i)
                                              .projection()
                                              .indicators()
                                              .get()
                                              .stream()
                                              .filter(each -> each.year() == trial.target())
                                              .collect(
                                                  Collectors.toMap(
                                                      Indicator::name, Indicator::value)))
                                  .toList();
                          ToDoubleFunction<String> margin =
                              end ->
                                  Intervals.marginOfSum(
                                          figures.stream()
                                              .map(
                                                  each ->
                                                      Expr.of(
                                                          each.get(code + end) - each.get(code)))
                                              .toList(),
                                          Intervals.CORRELATION)
                                      .value();
                          double error =
                              sum.stream()
                                      .mapToDouble(
                                          i ->
                                              AgeBands.of(
                                                      band,
                                                      Expr.fitted(
                                                          List.of(),
                                                          study.observedAges(i, trial.target())))
                                                  .value())
                                      .sum()
                                  - figures.stream().mapToDouble(each -> each.get(code)).sum();
                          return -margin.applyAsDouble("_lower_80") <= error
                                  && error <= margin.applyAsDouble("_upper_80")
                              ? 100
                              : 0;
                        }))
        .average()
        .orElseThrow();
  }

  public List<List<Integer>> eachCounty() {
    return study.counties().mapToObj(List::of).toList();
  }

  /**
   * The range that 99 in 100 counties of 1,000 people or more kept to, from 1980 to 2010 and from
   * 1990 to 2020.
   */
  public double[] range(Doubt doubt, HistoryStudy.Forecasts plain) {
    double[] figures =
        IntStream.of(1980, 1990)
            .boxed()
            .flatMapToDouble(
                from ->
                    study
                        .counties()
                        .filter(i -> study.observed(i, from) >= Doubt.FEWEST)
                        .mapToObj(
                            i ->
                                doubt.figures(
                                    plain.run(2020, i).projection().trajectories().get(0), from))
                        .flatMapToDouble(each -> each))
            .toArray();
    Percentile quantile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    return new double[] {quantile.evaluate(figures, 0.5), quantile.evaluate(figures, 99.5)};
  }

  private void print(
      String name, HistoryStudy.Forecasts forecasts, List<HistoryStudy.Trial> trials) {
    System.out.printf(
        Locale.ROOT,
        "%s: in the wrong age group %.3f, share of students %.2f, totals %.3f%n",
        name,
        misplaced(forecasts, trials),
        studentError(forecasts, trials),
        trials.stream().mapToDouble(forecasts::mape).average().orElseThrow());
  }

  /** Prints the figures of the manual. */
  public static void main(String[] arguments) {
    HistoryStudy history = new HistoryStudy(Folder.PUBLIC.resolve("county-history"));
    AgeStudy study = new AgeStudy(history);
    HistoryStudy.Forecasts plain = history.of("long-run");
    HistoryStudy.Forecasts anchored = history.anchored(plain);
    study.print("long-run", plain, TRIALS);
    study.print("with the anchor", anchored, TRIALS);
    System.out.println("Scores of totals " + plain.score() + " and " + anchored.score());
    List<HistoryStudy.Trial> last = List.of(new HistoryStudy.Trial(LAUNCH, 2020));
    study.print("2010-2020 with the anchor", anchored, last);
    for (List<String> kinds :
        List.of(
            List.of("college"),
            List.of("prison"),
            List.of("military"),
            List.of("college", "prison", "military"))) {
      study.print("  holding " + kinds, study.holding(plain, Set.copyOf(kinds)), last);
    }
    for (Age band : AgeIntervals.BANDS.keySet()) {
      System.out.printf(
          Locale.ROOT,
          "%s: %s%n  inside %.1f, by test %s, metropolitan areas %.1f%n",
          band,
          study.intervals(band, anchored),
          study.inside(band, anchored, TRIALS, study.eachCounty()),
          TRIALS.stream()
              .map(
                  trial ->
                      Math.round(study.inside(band, anchored, List.of(trial), study.eachCounty())))
              .toList(),
          study.inside(band, anchored, TRIALS, history.metros(2)));
    }
    for (Doubt doubt : Doubt.values()) {
      System.out.println(doubt + " " + Arrays.toString(study.range(doubt, plain)));
    }
  }
}
