package org.cohortbook.calc;

/**
 * An equation in words.
 *
 * @param source its place in the publication, or a note that it is this program's own
 */
public record Rule(Quantity quantity, String title, String statement, String source, Role role) {
  /** Whether a planner may type an input into the cells of a rule, instead of a table. */
  public enum Role {
    /** What is typed there is an override. */
    COMPUTED,
    /** Where the value is {@link Expr#given}, the cell holds it as an input. */
    INPUT,
    /** As an input, and the cell is left empty where none is given. */
    OPTIONAL_INPUT
  }

  /** The source of a rule that no publication gives. */
  public static final String OWN = "Cohortbook's own";

  static final Rule TOTAL =
      Quantity.of("total", Unit.PERSONS, Topic.NONE)
          .rule("Total", "The sum over ages, or of the totals of both sexes.", "");

  public Rule as(Role other) {
    return new Rule(quantity, title, statement, source, other);
  }

  public boolean isTotal() {
    return equals(TOTAL);
  }
}
