package org.cohortbook.table.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cohortbook.demography.Age;
import org.cohortbook.table.TableKind;

/**
 * Recognizes a table that writes bands of ages by their bounds. One label cannot show that, so it
 * looks at all of them.
 */
final class AgeBounds {
  /** A last lower bound from this age on stands for all later ages. */
  private static final int OLD = 65;

  private AgeBounds() {}

  /**
   * What each age stands for, where that is not what it says: 0-1, 1-2 are the ages 0 and 1, and
   * 20, 25, 30 are 20-24, 25-29 and 30-34.
   *
   * @param hasDefault whether a row with a blank age covers the ages that are not listed
   */
  static NavigableMap<Age, Age> meant(Collection<Age> listed, TableKind kind, boolean hasDefault) {
    List<Age> ages =
        listed.stream().filter(age -> !age.equals(Age.BIRTHS)).distinct().sorted().toList();
    NavigableMap<Age, Age> meant = new TreeMap<>();
    if (shareEnds(ages)) {
      ages.stream()
          .filter(age -> !age.isOpen())
          .forEach(age -> meant.put(age, new Age(age.from(), age.to() - 1)));
    } else if (!hasDefault && areLowerBounds(ages)) {
      for (int i = 0; i < ages.size(); i++) {
        Age age = ages.get(i);
        meant.put(
            age,
            i + 1 < ages.size()
                ? new Age(age.from(), ages.get(i + 1).from() - 1)
                : last(ages, kind));
      }
    }
    meant.entrySet().removeIf(age -> age.getKey().equals(age.getValue()));
    return meant;
  }

  private static boolean shareEnds(List<Age> ages) {
    return ages.size() > 2
        && ages.stream().allMatch(age -> age.width() > 1)
        && IntStream.range(1, ages.size())
            .allMatch(i -> ages.get(i - 1).to() == ages.get(i).from());
  }

  private static boolean areLowerBounds(List<Age> ages) {
    int round = 0;
    for (int i = 1; i < ages.size(); i++) {
      Age age = ages.get(i);
      int gap = age.from() - ages.get(i - 1).from();
      if (ages.get(i - 1).width() > 1
          || (age.width() > 1 && !age.isOpen())
          || (gap < 2 && age.from() != 1)) {
        return false;
      }
      round += gap == 5 || gap == 10 ? 1 : 0;
    }
    return ages.size() > 2 && 2 * round >= ages.size() - 1;
  }

  /**
   * The last band is open in a table that covers a whole life, and else as wide as the one before.
   */
  private static Age last(List<Age> ages, TableKind kind) {
    Age last = ages.get(ages.size() - 1);
    boolean lifelong =
        ages.get(0).from() == 0
            && Set.of(
                    TableKind.POPULATION,
                    TableKind.LIFE_TABLES,
                    TableKind.SURVIVAL,
                    TableKind.DEATHS)
                .contains(kind);
    return last.isOpen() || lifelong || last.from() >= OLD
        ? Age.andOver(last.from())
        : new Age(last.from(), 2 * last.from() - ages.get(ages.size() - 2).from() - 1);
  }

  /** The ages between the youngest and the oldest that none of these covers. */
  static List<Age> gaps(Collection<Age> ages) {
    List<Age> gaps = new ArrayList<>();
    int reached = -1;
    for (Age age : new TreeSet<>(ages)) {
      if (reached >= 0 && age.from() > reached + 1) {
        gaps.add(new Age(reached + 1, age.from() - 1));
      }
      reached = Math.max(reached, age.to());
    }
    return gaps;
  }
}
