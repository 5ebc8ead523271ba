package org.cohortbook.grid;

import org.cohortbook.problem.InvalidInput;

/** Two numbers agree if they are within the absolute or the relative tolerance. */
public record Tolerance(double absolute, double relative) {
  /** Allows only for the last digits, in which spreadsheet programs differ. */
  public static final Tolerance EXACT = new Tolerance(1e-9, 1e-9);

  public Tolerance {
    if (!(absolute >= 0 && relative >= 0)) {
      throw InvalidInput.at("--abs and --rel", "expected numbers of 0 or more");
    }
  }

  public boolean agrees(double a, double b) {
    return Math.abs(a - b) <= Math.max(absolute, relative * Math.max(Math.abs(a), Math.abs(b)));
  }

  /** Compares numbers within the tolerance, and anything else as text. */
  public boolean agrees(Content a, Content b) {
    if (a.isNumber() && b.isNumber()) {
      return agrees(a.number(), b.number());
    }
    return a.kind() == b.kind() && a.text().equals(b.text());
  }
}
