package org.cohortbook.tools;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.model.Results;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.model.fiveyear.Intervals;
import org.cohortbook.model.fiveyear.LongRunMigration;
import org.cohortbook.model.fiveyear.LongRunWeights;

/**
 * Fits the weights and the intervals of long-run migration. The search holds each county's natural
 * increase as it is under the shipped weights; what it finds is then scored by real runs.
 */
public final class LongRunFit {
  private static final LongRunWeights[] WEIGHTS = LongRunWeights.values();

  /** One county from one launch. */
  private record Course(
      double base,
      double recent,
      double growth,
      double smallness,
      List<Double> natural,
      List<Double> closed) {
    double total(double[] weights, int periods) {
      double total = base;
      for (int i = 0; i < periods; i++) {
        double passing =
            weights[position(LongRunWeights.RECENT)] * recent
                + weights[position(LongRunWeights.GAIN)] * Math.max(0, recent);
        total *=
            closed.get(i)
                * (1
                    + passing * Math.pow(LongRunMigration.FADE, i)
                    + weights[position(LongRunWeights.GROWTH)] * growth
                    + weights[position(LongRunWeights.NATURAL)] * natural.get(i)
                    + weights[position(LongRunWeights.SMALLNESS)] * smallness);
      }
      return total;
    }
  }

  private final HistoryStudy study;
  private final HistoryStudy.Forecasts shipped;
  private final Map<Integer, List<Course>> courses = new HashMap<>();

  public LongRunFit(HistoryStudy study, HistoryStudy.Forecasts shipped) {
    this.study = study;
    this.shipped = shipped;
    HistoryStudy.TRIALS.forEach(
        trial ->
            courses.computeIfAbsent(
                trial.launch(),
                year ->
                    study.counties().mapToObj(i -> course(shipped.run(year, i), year)).toList()));
  }

  private static Course course(Results run, int launch) {
    Function<Rule, List<Double>> values =
        rule -> run.columns(rule.quantity()).stream().map(Column::value).toList();
    List<Double> totals =
        run.totals().get(0).population().tailMap(launch).values().stream()
            .map(Column::value)
            .toList();
    List<Double> levels = values.apply(LongRunMigration.LEVEL);
    return new Course(
        totals.get(0),
        values.apply(LongRunMigration.RECENT).get(0),
        values.apply(LongRunMigration.GROWTH).get(0),
        values.apply(LongRunMigration.SMALLNESS).get(0),
        values.apply(LongRunMigration.NATURAL),
        IntStream.range(0, levels.size())
            .mapToObj(i -> totals.get(i + 1) / totals.get(i) / (1 + levels.get(i)))
            .toList());
  }

  /** The weights with the best score on these tests. */
  public double[] best(List<HistoryStudy.Trial> trials) {
    double[] baselines = trials.stream().mapToDouble(study::baseline).toArray();
    List<double[]> observed =
        trials.stream()
            .map(
                trial ->
                    study.counties().mapToDouble(i -> study.observed(i, trial.target())).toArray())
            .toList();
    ObjectiveFunction score =
        new ObjectiveFunction(
            weights ->
                IntStream.range(0, trials.size())
                    .mapToDouble(
                        t ->
                            study
                                    .counties()
                                    .mapToDouble(
                                        i ->
                                            Math.abs(
                                                courses
                                                            .get(trials.get(t).launch())
                                                            .get(i)
                                                            .total(
                                                                weights,
                                                                (trials.get(t).target()
                                                                        - trials.get(t).launch())
                                                                    / FiveYear.STEP)
                                                        / observed.get(t)[i]
                                                    - 1))
                                    .sum()
                                / baselines[t])
                    .sum());
    return new SimplexOptimizer(1e-7, 1e-9)
        .optimize(
            new MaxEval(5000),
            score,
            GoalType.MINIMIZE,
            new InitialGuess(new double[WEIGHTS.length]),
            new NelderMeadSimplex(new double[] {0.2, 0.2, 0.1, -0.5, -0.02}))
        .getPoint();
  }

  /** Each launch under the weights that the other launches choose. */
  public HistoryStudy.Forecasts leavingEachLaunchOut() {
    return study.of(
        year -> {
          double[] weights =
              best(HistoryStudy.TRIALS.stream().filter(trial -> trial.launch() != year).toList());
          return study.launch(
              year,
              "long-run",
              Arrays.stream(WEIGHTS)
                  .collect(
                      Collectors.toMap(
                          weight -> new Meaning(Subject.ALL, weight.label(), ""),
                          weight -> weights[position(weight)])),
              table -> table);
        });
  }

  /**
   * Fits the size of the log errors, brought to ten years, and takes quantiles of error over scale.
   */
  public Intervals intervals() {
    double[] errors =
        HistoryStudy.TRIALS.stream()
            .flatMapToDouble(
                trial ->
                    study
                        .counties()
                        .mapToDouble(
                            i ->
                                Math.log(
                                        study.observed(i, trial.target()) / shipped.total(trial, i))
                                    / Math.pow(
                                        (trial.target() - trial.launch()) / 10.0,
                                        Intervals.HORIZON_POWER)))
            .toArray();
    return CountyStudy.intervals(
        errors,
        HistoryStudy.TRIALS.stream()
            .flatMap(trial -> courses.get(trial.launch()).stream())
            .map(
                each ->
                    new double[] {
                      Intervals.smallnessOf(Expr.of(each.base())).value(), Math.abs(each.growth())
                    })
            .toArray(double[][]::new));
  }

  private static int position(LongRunWeights weight) {
    return List.of(LongRunWeights.values()).indexOf(weight);
  }
}
