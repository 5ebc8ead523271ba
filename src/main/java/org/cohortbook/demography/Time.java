package org.cohortbook.demography;

import org.jspecify.annotations.Nullable;

/** A year, or the period between two years. */
public record Time(int from, int to) implements Comparable<Time> {
  public static Time of(int year) {
    return new Time(year, year);
  }

  /** The step of one year that ends in this year. */
  public static Time yearTo(int year) {
    return new Time(year - 1, year);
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
}
