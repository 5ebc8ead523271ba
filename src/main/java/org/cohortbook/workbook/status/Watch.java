package org.cohortbook.workbook.status;

import java.math.BigDecimal;
import java.math.MathContext;
import org.cohortbook.calc.Unit;

/**
 * One thing that must stay true for a workbook to be up to date.
 *
 * @param reason what to say when it does not
 * @param test a formula that is true for as long as it holds
 * @param texts what the formula finds at {@link #TEXTS}; empty if it needs nothing
 */
record Watch(String reason, String test, String texts) {
  /** Stands in a test for the cell that holds its texts. No sheet's name can have brackets. */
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
