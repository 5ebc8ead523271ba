package org.cohortbook.calc;

/**
 * An equation in words.
 *
 * @param source its place in the publication, or a note that it is this program's own
 */
public record Rule(Quantity quantity, String title, String statement, String source) {
  /** The source of a rule that no publication gives. */
  public static final String OWN = "Cohortbook's own";

  static final Rule TOTAL =
      Quantity.of("total", Unit.PERSONS, "")
          .rule("Total", "The sum over ages, or of the totals of both sexes.", "");

  public boolean isTotal() {
    return equals(TOTAL);
  }
}
