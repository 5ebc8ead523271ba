package org.cohortbook.grid;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.jspecify.annotations.Nullable;

/**
 * What one cell holds.
 *
 * @param number the value of a number; for a date, its serial number
 * @param text the value of a text, the code of an error, or a date as year-month-day
 * @param formula without its equals sign; null for a constant
 * @param untrimmed a cell's text as formulas see it, where it is empty or has spaces around it
 */
public record Content(
    Kind kind, double number, String text, @Nullable String formula, @Nullable String untrimmed) {
  public static final Content BLANK = new Content(Kind.BLANK, 0, "", null, null);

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
    return new Content(Kind.NUMBER, number, "", null, null);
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
    return from == to ? BLANK : new Content(Kind.TEXT, 0, text.substring(from, to), null, null);
  }

  /** As {@link #of(String)}, but it also keeps the exact text, since a formula sees the spaces. */
  public static Content ofCell(String text) {
    Content trimmed = of(text);
    return trimmed.isBlank() || trimmed.text.length() < text.length()
        ? new Content(trimmed.kind, 0, trimmed.text, null, text)
        : trimmed;
  }

  public static Content of(LocalDate date, double serial) {
    return new Content(Kind.DATE, serial, date.toString(), null, null);
  }

  public static Content of(Datum datum) {
    return datum.isBlank() ? BLANK : datum.isText() ? of(datum.text()) : of(datum.value());
  }

  public static Content of(boolean truth) {
    return new Content(Kind.BOOLEAN, truth ? 1 : 0, truth ? "TRUE" : "FALSE", null, null);
  }

  public static Content error(String code) {
    return new Content(Kind.ERROR, 0, code, null, null);
  }

  /** A row of cells: each number as it is, null as a blank, and anything else as its text. */
  public static Content[] row(List<?> values) {
    Content[] row = new Content[values.size()];
    for (int i = 0; i < row.length; i++) {
      Object value = values.get(i);
      row[i] =
          value instanceof Number number
              ? of(number.doubleValue())
              : of(Objects.toString(value, ""));
    }
    return row;
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff';
  }

  public Content withFormula(@Nullable String source) {
    return new Content(kind, number, text, source, untrimmed);
  }

  public Content as(Kind other) {
    return new Content(other, number, text, formula, untrimmed);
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

  /** Whether a file has anything to store for the cell, if only spaces. */
  public boolean isStored() {
    return !isEmpty() || untrimmed != null;
  }

  /** The text with any spaces around it. */
  public String exactText() {
    return untrimmed == null ? text : untrimmed;
  }

  /** The value as an input: a number, or else its text. */
  public Datum datum(Origin origin) {
    return isNumber() ? Datum.of(number, origin) : Datum.of(shown(), origin);
  }

  /** The value as text. */
  public String shown() {
    return kind == Kind.NUMBER || kind == Kind.PENDING ? Unit.plain(number) : text;
  }
}
