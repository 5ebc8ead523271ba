package org.cohortbook.model.fiveyear;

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
}
