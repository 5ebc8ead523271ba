package org.cohortbook.table;

import org.cohortbook.calc.Unit;

/**
 * A value column of a table, with what it may hold.
 *
 * @param optional whether the column may be absent and its cells blank
 */
public record Field(String name, Type type, double min, double max, boolean optional) {
  private static final double HUGE = 1e12;

  /** Decides how "1,234" and "2.5%" are read. */
  public enum Type {
    COUNT,
    RATIO,
    TEXT
  }

  static Field count(String name) {
    return new Field(name, Type.COUNT, 0, HUGE, false);
  }

  static Field net(String name) {
    return new Field(name, Type.COUNT, -HUGE, HUGE, false);
  }

  static Field ratio(String name, double min, double max) {
    return new Field(name, Type.RATIO, min, max, false);
  }

  static Field text(String name) {
    return new Field(name, Type.TEXT, 0, 0, true);
  }

  Field orBlank() {
    return new Field(name, type, min, max, true);
  }

  public boolean allows(double value) {
    return value >= min && value <= max;
  }

  /** An allowed value that lets checking go on after a bad one. */
  public double standIn() {
    return Math.max(min, Math.min(1, max));
  }

  /** What a cell should hold, in words. */
  public String expected() {
    if (type == Type.COUNT) {
      return min == 0 ? "a number of 0 or more" : "a number";
    }
    return "a number from " + Unit.plain(min) + " to " + Unit.plain(max);
  }
}
