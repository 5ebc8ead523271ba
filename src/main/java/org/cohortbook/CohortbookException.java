package org.cohortbook;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.Digest;
import org.cohortbook.problem.InvalidInput;

/** The input cannot be used, or the output cannot be written. */
public final class CohortbookException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * One thing that is wrong, with its place.
   *
   * @param source the file, the table or the option
   * @param sheet empty outside a workbook
   * @param row the row or the line, from 1; 0 if the problem is not in one
   * @param column from 1; 0 if the problem is not in one
   */
  public record Problem(String source, String sheet, int row, int column, String message)
      implements Serializable {}

  private final List<String> problems;
  private final List<String> summary;
  private final List<Problem> details;
  private final List<String> warnings;

  private CohortbookException(InvalidInput cause) {
    super(String.join("\n", cause.problems()), cause);
    problems = cause.problems();
    summary = Digest.of(cause.errors());
    warnings = cause.notes();
    details =
        cause.errors().stream()
            .map(
                each -> {
                  Origin at = each.place();
                  return new Problem(
                      at.source(), at.sheet(), at.row() + 1, at.column() + 1, each.message());
                })
            .toList();
  }

  static <T> T translating(Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidInput failure) {
      throw new CohortbookException(failure);
    }
  }

  /** Every problem found, each with its place, what is wrong and what was expected. */
  public List<String> problems() {
    return problems;
  }

  /**
   * The same problems for a person to read: many with one cause are one line, with their places.
   */
  public List<String> summary() {
    return summary;
  }

  /** The same problems, each with its place in parts. */
  public List<Problem> details() {
    return details;
  }

  /** What was noted before the failure, which often names its cause. */
  public List<String> warnings() {
    return warnings;
  }
}
