package org.cohortbook.tools;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.util.MathArrays;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.support.Folder;

/**
 * How well the forecasts of a {@link HistoryStudy} have the ages, in its six tests that count them.
 */
public final class AgeStudy {
  public static final List<HistoryStudy.Trial> TRIALS = HistoryStudy.TRIALS.subList(0, 6);

  private static final int STUDENTS = 4;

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
  }
}
