package org.cohortbook.demography;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortbook.parallel.Memo;
import org.jspecify.annotations.Nullable;

/** A band of ages in completed years, both ends included. */
public record Age(int from, int to) implements Comparable<Age> {
  /** The upper end of an open band such as 85+. */
  public static final int OPEN = 999;

  /** Those born during a period, who have no age at its start. */
  public static final Age BIRTHS = new Age(-1, -1);

  /** A large table repeats the same few on every line. */
  private static final Memo<Age, String> LABELS =
      new Memo<>(
          age ->
              age.isOpen()
                  ? age.from + "+"
                  : age.from == age.to ? Integer.toString(age.from) : age.from + "-" + age.to);

  /** The age groups of a census: five years wide, up to 85 and over. */
  public static final List<Age> GROUPS = bands(5, 85);

  public static Age of(int year) {
    return new Age(year, year);
  }

  public static Age andOver(int from) {
    return new Age(from, OPEN);
  }

  /** Bands of equal width from 0, and then the open band. */
  public static List<Age> bands(int width, int openAge) {
    List<Age> ages = new ArrayList<>();
    for (int from = 0; from < openAge; from += width) {
      ages.add(new Age(from, from + width - 1));
    }
    ages.add(andOver(openAge));
    return List.copyOf(ages);
  }

  public static List<String> labels(List<Age> ages) {
    return ages.stream().map(Age::toString).toList();
  }

  public boolean isOpen() {
    return to == OPEN;
  }

  public int width() {
    return to - from + 1;
  }

  public boolean contains(Age other) {
    return from <= other.from && other.to <= to;
  }

  public boolean overlaps(Age other) {
    return from <= other.to && other.from <= to;
  }

  /** The positions of those of the ages that lie within this band. */
  public int[] positionsAmong(List<Age> ages) {
    return IntStream.range(0, ages.size()).filter(i -> contains(ages.get(i))).toArray();
  }

  /** The part of this age that a band covers. An open age cannot be divided, so it counts whole. */
  public double shareIn(Age band) {
    if (!overlaps(band)) {
      return 0;
    }
    return isOpen() ? 1 : (Math.min(band.to, to) - Math.max(band.from, from) + 1.0) / width();
  }

  @Override
  public int compareTo(Age other) {
    return from != other.from ? Integer.compare(from, other.from) : Integer.compare(to, other.to);
  }

  @Override
  public String toString() {
    if (from < 0) {
      return "births";
    }
    return LABELS.of(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof Age that && from == that.from && to == that.to);
  }

  @Override
  public int hashCode() {
    return from * 1009 + to;
  }
}
