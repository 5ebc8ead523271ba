package org.cohortbook.calc;

/** What a cell stands for. It is the same in any run and wherever a layout puts the cell. */
public record Meaning(Subject subject, String quantity, String label) {
  /** For example "White male, 20-24, 1990-1995, final net migration". */
  @Override
  public String toString() {
    return Subject.join(", ", subject.who(), label, subject.when(), quantity);
  }
}
