package org.cohortbook.demography;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** Rounds to whole persons so that totals still hold. */
public final class Rounding {
  /** A value this close to a whole number is that number. */
  private static final double NOISE = 1e-7;

  private final double[] result;
  private final double[] fraction;
  private final boolean[] up;
  private final int[] rowOf;
  private final int[] columnOf;
  private final int[][] rows;
  private final int[][] columns;

  private Rounding(double[] values, int[] rowOf, int[] columnOf, int rowCount, int columnCount) {
    this.rowOf = rowOf;
    this.columnOf = columnOf;
    result = Arrays.stream(values).map(value -> Math.floor(value + NOISE)).toArray();
    fraction = IntStream.range(0, values.length).mapToDouble(i -> values[i] - result[i]).toArray();
    up = new boolean[values.length];
    rows = members(rowOf, rowCount);
    columns = members(columnOf, columnCount);
  }

  /** Scales values of 0 or more to a whole total, and rounds the largest remainders up. */
  public static double[] toTotal(double[] values, double total) {
    double sum = Arrays.stream(values).sum();
    double[] scaled =
        Arrays.stream(values)
            .map(value -> sum == 0 ? total / values.length : value * (total / sum))
            .toArray();
    return table(
        scaled,
        new int[values.length],
        new int[values.length],
        new double[] {total},
        new double[] {total});
  }

  /**
   * Rounds each value up or down. Every value lies in one row and one column. The column totals,
   * which must be the columns' sums, always hold. The row totals hold too if they are the rows'
   * sums, and otherwise as nearly as rounding each value up or down allows.
   */
  public static double[] table(
      double[] values, int[] rowOf, int[] columnOf, double[] rowTotals, double[] columnTotals) {
    Rounding rounding =
        new Rounding(values, rowOf, columnOf, rowTotals.length, columnTotals.length);
    rounding.fillColumns(columnTotals);
    rounding.evenRows(rowTotals);
    return rounding.result;
  }

  private static int[][] members(int[] classOf, int count) {
    int[] sizes = new int[count];
    Arrays.stream(classOf).forEach(each -> sizes[each]++);
    int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int i = classOf.length - 1; i >= 0; i--) {
      members[classOf[i]][--sizes[classOf[i]]] = i;
    }
    return members;
  }

  /** Favors rows that earlier columns have shorted, which leaves little to even out. */
  private void fillColumns(double[] totals) {
    double[] owed = new double[rows.length];
    for (int column = 0; column < columns.length; column++) {
      long spare =
          Math.round(
              totals[column] - Arrays.stream(columns[column]).mapToDouble(i -> result[i]).sum());
      Arrays.stream(columns[column])
          .boxed()
          .sorted(
              Comparator.comparingDouble(
                  i -> fraction[i] > NOISE ? -fraction[i] - owed[rowOf[i]] : Double.MAX_VALUE))
          .limit(Math.max(0, spare))
          .forEach(this::flip);
      Arrays.stream(columns[column]).forEach(i -> owed[rowOf[i]] += fraction[i] - (up[i] ? 1 : 0));
    }
  }

  private void evenRows(double[] totals) {
    long[] surplus = new long[rows.length];
    Arrays.setAll(
        surplus,
        row ->
            Math.round(Arrays.stream(rows[row]).mapToDouble(i -> result[i]).sum() - totals[row]));
    for (int row = 0; row < rows.length; row++) {
      while (surplus[row] > 0 && passOn(row, surplus)) {
        surplus[row]--;
      }
    }
  }

  /**
   * Moves one person, within columns and by way of other rows, to the nearest row that is short.
   */
  private boolean passOn(int start, long[] surplus) {
    int[] given = new int[rows.length];
    int[] taken = new int[rows.length];
    BitSet seenRows = new BitSet();
    BitSet seenColumns = new BitSet();
    seenRows.set(start);
    Deque<Integer> queue = new ArrayDeque<>(List.of(start));
    while (!queue.isEmpty()) {
      for (int from : rows[queue.poll()]) {
        if (!up[from] || seenColumns.get(columnOf[from])) {
          continue;
        }
        seenColumns.set(columnOf[from]);
        for (int to : columns[columnOf[from]]) {
          int row = rowOf[to];
          if (up[to] || fraction[to] <= NOISE || seenRows.get(row)) {
            continue;
          }
          seenRows.set(row);
          given[row] = from;
          taken[row] = to;
          if (surplus[row] < 0) {
            surplus[row]++;
            for (int back = row; back != start; back = rowOf[given[back]]) {
              flip(given[back]);
              flip(taken[back]);
            }
            return true;
          }
          queue.add(row);
        }
      }
    }
    return false;
  }

  private void flip(int i) {
    result[i] += up[i] ? -1 : 1;
    up[i] = !up[i];
  }
}
