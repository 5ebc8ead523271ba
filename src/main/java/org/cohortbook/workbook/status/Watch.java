package org.cohortbook.workbook.status;

import java.math.BigDecimal;
import java.math.MathContext;
import org.cohortbook.calc.Unit;

/**
 * One thing that must stay true for a workbook to be up to date.
 *
 * @param reason what to say when it does not
 * @param test a formula that is true for as long as it holds
 * @param texts the list of texts that the formula searches, in the cell for {@link #TEXTS}; empty
 *     if it has none
 */
record Watch(String reason, String test, String texts) {
  /**
   * A placeholder in a test for the address of the cell that holds its texts. It cannot clash with
   * a sheet's name, which has no brackets.
   */
  static final String TEXTS = "[texts]";

  Watch(String reason, String test) {
    this(reason, test, "");
  }

  /** The test that a formula still gives this value. */
  static String gives(String formula, double value, double tolerance) {
    return "ABS("
        + formula
        + (value < 0 ? "+" : "-")
        + Unit.plain(Math.abs(value))
        + ")<"
        + Unit.plain(new BigDecimal(tolerance).round(new MathContext(2)).doubleValue());
  }
}
