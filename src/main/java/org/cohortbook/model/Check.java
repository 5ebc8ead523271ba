package org.cohortbook.model;

import org.cohortbook.calc.Cell;
import org.jspecify.annotations.Nullable;

/** Something that the user should look at, with the cell that it concerns if there is one. */
public record Check(Kind kind, String message, @Nullable Cell cell) {
  /** Why it is listed. Its words appear in the API, and on Checks in this order. */
  public enum Kind {
    /** A result that a demographer would question. */
    FLAG("Flag"),
    /** Also printed when the run ends. */
    WARNING("Warning"),
    /** A limit in a rule took effect. */
    LIMIT("Limit reached"),
    /** What the run took for granted. */
    ASSUMPTION("Assumption"),

    /** Estimates that are negative, or not whole persons. */
    ORTHODOXY("Orthodoxy"),
    /** An estimate that is far from that of the year before. */
    YEAR_TO_YEAR("Year to year"),
    /** An estimate that is far from the census. */
    SINCE_THE_CENSUS("Since the census"),
    /** A test that found nothing wrong. */
    PASSED("Passed"),
    /** A file behind the inputs. */
    SOURCE("Source");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }
}
