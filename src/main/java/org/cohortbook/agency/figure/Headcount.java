package org.cohortbook.agency.figure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Rounding;
import org.cohortbook.demography.Sex;

/** The people of one place on one date, as cells by group, sex and five-year age. */
public final class Headcount {
  public static final List<String> GROUPS = List.of("White", "Black", "Asian", "Other", "Hispanic");

  /** The cells of one group. */
  public static final int CELLS = 2 * Age.GROUPS.size();

  private final double[] cells;
  private final BitSet agesSeen = new BitSet();

  public Headcount(boolean grouped) {
    cells = new double[(grouped ? GROUPS.size() : 1) * CELLS];
  }

  /** {@code age} is a position among the five-year ages. */
  public static int position(int group, Sex sex, int age) {
    return group * CELLS + Sex.BOTH.indexOf(sex) * Age.GROUPS.size() + age;
  }

  /** The cells of all groups together. */
  public static double[] ungrouped(double[] cells) {
    double[] sums = new double[Math.min(CELLS, cells.length)];
    IntStream.range(0, cells.length).forEach(i -> sums[i % CELLS] += cells[i]);
    return sums;
  }

  public static double[] plus(double[] cells, double[] others) {
    return plus(cells, 1, others);
  }

  /** {@code cells + times * others}, cell by cell. */
  public static double[] plus(double[] cells, double times, double[] others) {
    return IntStream.range(0, cells.length)
        .mapToDouble(i -> cells[i] + times * others[i])
        .toArray();
  }

  /**
   * Ages the cells {@code last} by a year; {@code before} are those of a year earlier. Each age
   * changes as it did in the last year, except for the fifth of its people who have come from the
   * age below: they change as that age did.
   */
  public static double[] movedOn(double[] before, double[] last) {
    double[] change = plus(last, -1, before);
    return IntStream.range(0, last.length)
        .mapToDouble(
            i ->
                Math.max(
                    0,
                    last[i]
                        + 0.8 * change[i]
                        + 0.2 * change[i % Age.GROUPS.size() == 0 ? i : i - 1]))
        .toArray();
  }

  /**
   * Splits cells into groups. Each cohort takes the shares that it has in {@code grouped}, a count
   * from {@code years} later.
   */
  public static double[] splitAs(double[] cells, double[] grouped, int years) {
    int ages = Age.GROUPS.size();
    double[] split = new double[grouped.length];
    double[] overall = byGroup(grouped).stream().mapToDouble(people -> people).toArray();
    for (int cell = 0; cell < CELLS; cell++) {
      int cohort =
          cell
              - cell % ages
              + Math.max(0, Math.min(ages - 1, cell % ages + Math.round(years / 5f)));
      double[] shares =
          IntStream.range(0, overall.length)
              .mapToDouble(group -> grouped[group * CELLS + cohort])
              .toArray();
      double[] parts = Rounding.toTotal(total(shares) > 0 ? shares : overall, cells[cell]);
      for (int group = 0; group < parts.length; group++) {
        split[group * CELLS + cell] = parts[group];
      }
    }
    return split;
  }

  public static double total(double[] cells) {
    return Arrays.stream(cells).sum();
  }

  /** The total of each group. */
  public static List<Double> byGroup(double[] cells) {
    return IntStream.iterate(0, from -> from < cells.length, from -> from + CELLS)
        .mapToObj(from -> Arrays.stream(cells, from, Math.min(cells.length, from + CELLS)).sum())
        .toList();
  }

  public double[] cells() {
    return cells;
  }

  public void add(int group, Sex sex, Age age, double count) {
    cells[
            position(
                group,
                sex,
                Math.min(age.from() / Age.GROUPS.get(0).width(), Age.GROUPS.size() - 1))] +=
        count;
  }

  /** Records that an age's line has been read, and says whether that is for the first time. */
  public boolean see(Age age) {
    boolean first = !agesSeen.get(age.from());
    agesSeen.set(age.from(), Math.min(age.to(), Math.max(age.from(), 85)) + 1);
    return first;
  }

  public boolean isComplete() {
    return agesSeen.nextClearBit(0) > 85;
  }

  /** The sum of the differences by sex and age. */
  public double distance(Headcount other) {
    double[] bySexAndAge = ungrouped(cells);
    double[] others = ungrouped(other.cells);
    return IntStream.range(0, CELLS).mapToDouble(i -> Math.abs(bySexAndAge[i] - others[i])).sum();
  }
}
