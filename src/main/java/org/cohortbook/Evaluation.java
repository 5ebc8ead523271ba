package org.cohortbook;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cohortbook.evaluate.Scorer;
import org.jspecify.annotations.Nullable;

/**
 * A projection scored against what was observed, summed to the observed file's keys and ages.
 *
 * @param scores one for each scenario or method of the projection
 */
public record Evaluation(List<Score> scores, List<String> warnings) {
  /**
   * The errors of one scenario or method.
   *
   * @param by for each key asked for, the errors of each of its values
   * @param unmatched observations that the projection has nothing, or only a part, for
   */
  public record Score(
      String name, Errors overall, Map<String, Map<String, Errors>> by, int unmatched) {}

  /**
   * Scores one CSV file against another.
   *
   * @param measure the column to score; null takes the first that the observed file has
   * @param by keys, such as {@code age}, for each of whose values the errors are given too
   * @throws CohortbookException if a file cannot be read, or no row matches
   */
  public static Evaluation of(
      Path projected, Path observed, @Nullable String measure, List<String> by) {
    return CohortbookException.translating(
        () -> {
          Scorer scorer = new Scorer(projected, observed, measure);
          List<Score> scores =
              scorer.scores(by).stream()
                  .map(
                      each ->
                          new Score(
                              each.name(),
                              Errors.of(each.overall()),
                              Errors.of(each.by()),
                              each.unmatched()))
                  .toList();
          return new Evaluation(scores, scorer.notes());
        });
  }
}
