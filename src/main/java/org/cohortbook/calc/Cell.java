package org.cohortbook.calc;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One row of a column. */
public record Cell(Column column, int row) implements Term {
  public double value() {
    return column.at(row);
  }

  public String label() {
    return column.labels().get(row);
  }

  /** What the cell's rule makes it of. */
  public Term definition() {
    return column.definition(row);
  }

  /** What the rule gives from the cells that it reads; not the value if that is overridden. */
  public double byRule() {
    return definition()
        .evaluate(term -> term instanceof Cell cell ? cell.value() : ((Datum) term).value());
  }

  /** Whether its rule lets it hold an input, and its value is just what was given. */
  public boolean canHoldInput() {
    return column.rule().role() != Rule.Role.COMPUTED && definition() instanceof Term.Given;
  }

  public Meaning meaning() {
    return new Meaning(column.subject(), column.quantity().name(), label());
  }

  @Override
  public double evaluate(ToDoubleFunction<Term> reading) {
    return reading.applyAsDouble(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Cell that && column == that.column && row == that.row);
  }

  @Override
  public int hashCode() {
    return column.hashCode() + row;
  }
}
