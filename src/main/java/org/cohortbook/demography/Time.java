package org.cohortbook.demography;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A year, or the period between two years. */
public record Time(int from, int to) implements Comparable<Time> {
  private static final int FIRST_SHARED = 1900;

  /** By length and first year. A large run has millions of columns and rows, which share these. */
  private static final Time[][] SHARED = new Time[6][300];

  static {
    for (int years = 0; years < SHARED.length; years++) {
      int length = years;
      Arrays.setAll(SHARED[years], i -> new Time(FIRST_SHARED + i, FIRST_SHARED + i + length));
    }
  }

  /** The same as {@code new Time}, without a new object for a usual year or step. */
  static Time of(int from, int to) {
    int length = to - from;
    int position = from - FIRST_SHARED;
    boolean shared =
        length >= 0 && length < SHARED.length && position >= 0 && position < SHARED[length].length;
    return shared ? SHARED[length][position] : new Time(from, to);
  }

  public static Time of(int year) {
    return of(year, year);
  }

  /** The step of one year that ends in this year. */
  public static Time yearTo(int year) {
    return of(year - 1, year);
  }

  /** The period itself; a single year stands for the twelve months that end in it. */
  public Time asPeriod() {
    return isYear() ? yearTo(to) : this;
  }

  public int years() {
    return to - from;
  }

  public boolean isYear() {
    return from == to;
  }

  public boolean contains(Time other) {
    return from <= other.from && other.to <= to;
  }

  @Override
  public int compareTo(Time other) {
    return from != other.from ? Integer.compare(from, other.from) : Integer.compare(to, other.to);
  }

  @Override
  public String toString() {
    return isYear() ? Integer.toString(from) : from + "-" + to;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof Time that && from == that.from && to == that.to);
  }

  @Override
  public int hashCode() {
    return from * 1009 + to;
  }

  /** The part of this period's years that lie within a span. */
  public double shareIn(Time span) {
    return Math.max(0, Math.min(to, span.to) - Math.max(from, span.from)) / (double) years();
  }
}
