package org.cohortbook.agency;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.table.Tables;

/** The people of one place on one date, by group, sex and five-year age. */
final class Headcount {
  static final List<String> GROUPS = List.of("White", "Black", "Asian", "Other", "Hispanic");

  private final double[][][] people;
  private final BitSet agesSeen = new BitSet();

  Headcount(boolean grouped) {
    people = new double[grouped ? GROUPS.size() : 1][2][Age.GROUPS.size()];
  }

  boolean isGrouped() {
    return people.length > 1;
  }

  void add(int group, Sex sex, Age age, double count) {
    people[group][Sex.BOTH.indexOf(sex)][
            Math.min(age.from() / Age.GROUPS.get(0).width(), Age.GROUPS.size() - 1)] +=
        count;
  }

  /** Records that an age's line has been read, and says whether that is for the first time. */
  boolean see(Age age) {
    boolean first = !agesSeen.get(age.from());
    agesSeen.set(age.from(), Math.min(age.to(), Math.max(age.from(), 85)) + 1);
    return first;
  }

  boolean isComplete() {
    return agesSeen.nextClearBit(0) > 85;
  }

  /** One of {@link #GROUPS}, or any other name for everyone. */
  double get(String group, Sex sex, int age) {
    int position = GROUPS.indexOf(group);
    return Arrays.stream(people, Math.max(0, position), position < 0 ? people.length : position + 1)
        .mapToDouble(own -> own[Sex.BOTH.indexOf(sex)][age])
        .sum();
  }

  double total() {
    return distance(new Headcount(false));
  }

  /** The sum of the differences by sex and age. */
  double distance(Headcount other) {
    return Sex.BOTH.stream()
        .mapToDouble(
            sex ->
                IntStream.range(0, Age.GROUPS.size())
                    .mapToDouble(
                        age ->
                            Math.abs(get(Tables.ALL, sex, age) - other.get(Tables.ALL, sex, age)))
                    .sum())
        .sum();
  }
}
