package org.cohortbook.calc;

import org.jspecify.annotations.Nullable;

/** What a cell stands for. It is the same in any run and wherever a layout puts the cell. */
public record Meaning(Subject subject, String quantity, String label) {
  /** For example "White male, 20-24, 1990-1995, final net migration". */
  @Override
  public String toString() {
    return Subject.join(", ", subject.who(), label, subject.when(), quantity);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Meaning that
            && label.equals(that.label)
            && quantity.equals(that.quantity)
            && subject.equals(that.subject));
  }

  @Override
  public int hashCode() {
    return (subject.hashCode() * 31 + quantity.hashCode()) * 1_000_003 + label.hashCode();
  }
}
