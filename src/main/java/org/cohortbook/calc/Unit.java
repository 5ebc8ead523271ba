package org.cohortbook.calc;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** The kind of a number, which decides how it is shown. */
public enum Unit {
  PERSONS("#,##0", 0),
  /** Persons drawn to the left of an axis: negative, but shown without the sign. */
  MIRRORED("#,##0;#,##0", 0),
  RATE("0.000000", 6),
  SHORT_RATE("0.0000", 4),
  PER_THOUSAND("0.00", 2),
  PERCENT("0.00", 2),
  TENTHS("0.0", 1),
  PLAIN("General", 6);

  private final String format;
  private final int decimals;

  Unit(String format, int decimals) {
    this.format = format;
    this.decimals = decimals;
  }

  /** A number at full precision, with no exponent and no needless zeros. */
  public static String plain(double value) {
    if (value == (long) value) {
      return Long.toString((long) value);
    }
    String text = NumberOutput.toString(value, /* useFastWriter= */ true);
    return text.indexOf('E') < 0 ? text : new BigDecimal(text).stripTrailingZeros().toPlainString();
  }

  /** The spreadsheet number format. */
  public String format() {
    return format;
  }

  public boolean isPersons() {
    return decimals == 0;
  }

  /** The number rounded for reading. */
  public String show(double value) {
    if (this == PLAIN && Double.isFinite(value)) {
      return plain(new BigDecimal(value).round(new MathContext(10)).doubleValue());
    }
    String text = String.format(Locale.US, "%,." + decimals + "f", value);
    return text.equals("-0") ? "0" : text;
  }
}
