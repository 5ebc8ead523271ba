package org.cohortbook.model.fiveyear;

import org.cohortbook.calc.Expr;
import org.cohortbook.table.Choice;

/** Whose rules give births and survival. */
enum Method {
  /** The memorandum's. */
  PUBLISHED,
  /** The textbook's. */
  STANDARD;

  static final Choice<Method> SETTING =
      Choice.of(
          "method",
          Method.class,
          "The memorandum's rules, or the textbook's for births and life tables.");

  /** The women behind a period's births, from those of each age at its start and at its end. */
  Expr women(Expr atStart, Expr atEnd) {
    return this == STANDARD ? atStart.plus(atEnd).over(2) : atStart;
  }
}
