package org.cohortbook.grid;

import java.time.LocalDate;
import org.cohortbook.calc.Unit;
import org.jspecify.annotations.Nullable;

/**
 * What one cell holds.
 *
 * @param number the value of a number; for a date, its serial number
 * @param text the value of a text, the code of an error, or a date as year-month-day
 * @param formula without its equals sign; null for a constant
 */
public record Content(Kind kind, double number, String text, @Nullable String formula) {
  public static final Content BLANK = new Content(Kind.BLANK, 0, "", null);

  /** The type of the value. */
  public enum Kind {
    BLANK,
    NUMBER,
    TEXT,
    DATE,
    BOOLEAN,
    ERROR,
    /** A formula that was saved without its value. */
    UNCOMPUTED,
    /** A formula whose value must wait until the model has run once. */
    PENDING
  }

  public static Content of(double number) {
    return new Content(Kind.NUMBER, number, "", null);
  }

  /** Text without the spaces around it, visible or not; blank if nothing else is there. */
  public static Content of(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return from == to ? BLANK : new Content(Kind.TEXT, 0, text.substring(from, to), null);
  }

  public static Content of(LocalDate date, double serial) {
    return new Content(Kind.DATE, serial, date.toString(), null);
  }

  public static Content of(boolean truth) {
    return new Content(Kind.BOOLEAN, truth ? 1 : 0, truth ? "TRUE" : "FALSE", null);
  }

  public static Content error(String code) {
    return new Content(Kind.ERROR, 0, code, null);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff';
  }

  public Content withFormula(@Nullable String source) {
    return new Content(kind, number, text, source);
  }

  public Content as(Kind other) {
    return new Content(other, number, text, formula);
  }

  public boolean isBlank() {
    return kind == Kind.BLANK;
  }

  /** Neither a value nor a formula. */
  public boolean isEmpty() {
    return isBlank() && formula == null;
  }

  public boolean isNumber() {
    return kind == Kind.NUMBER;
  }

  /** The value as text. */
  public String shown() {
    return kind == Kind.NUMBER || kind == Kind.PENDING ? Unit.plain(number) : text;
  }
}
