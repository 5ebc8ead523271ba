package org.cohortbook.workbook.reconcile;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;

/**
 * Maps the rows of a page to those of its sheet, or likewise the columns. A line that was not found
 * on the sheet keeps its distance from the line before it.
 */
final class Lines {
  static final Lines UNMOVED = new Lines(new int[0]);

  /** For each line up to the last known one, how far it has moved. */
  private final int[] shifts;

  private Lines(int[] shifts) {
    this.shifts = shifts;
  }

  int map(int line) {
    return shifts.length == 0
        ? line
        : line + shifts[Math.max(0, Math.min(line, shifts.length - 1))];
  }

  /** Gathers where the sheet has the lines that the page needs. */
  static final class Fit {
    private final BitSet needed = new BitSet();
    private final BitSet known = new BitSet();
    private int[] actual = new int[64];

    /** Whether the cells of one line were found on different lines of the sheet. */
    private boolean isSplit;

    private int firstLabel = Integer.MAX_VALUE;

    /**
     * Notes a new heading or label. It does not force a new layout, but a new layout starts no
     * later than its line.
     */
    void label(int line) {
      firstLabel = Math.min(firstLabel, line);
    }

    void need(int line) {
      needed.set(line);
    }

    void found(int line, int onSheet) {
      need(line);
      if (line >= actual.length) {
        actual = Arrays.copyOf(actual, 2 * line);
      }
      isSplit |= known.get(line) && actual[line] != onSheet;
      actual[line] = onSheet;
      known.set(line);
    }

    /**
     * Keeps the lines where they were found, if the new ones fit among them. Otherwise lays all of
     * them out afresh, from the corner.
     *
     * @param lost whether the sheet has lines that the page no longer needs
     * @param corner gives the sheet's first line that is laid out
     */
    Lines lines(boolean lost, IntSupplier corner) {
      int[] shifts = new int[known.length()];
      for (int line = 0; line < shifts.length; line++) {
        shifts[line] = known.get(line) ? actual[line] - line : line == 0 ? 0 : shifts[line - 1];
      }
      Lines found = new Lines(shifts);
      List<Integer> mapped = needed.stream().map(found::map).boxed().toList();
      boolean distinct = !isSplit && Set.copyOf(mapped).size() == mapped.size();
      boolean ordered = known.equals(needed) || mapped.equals(mapped.stream().sorted().toList());
      if (known.isEmpty() || (distinct && ordered && !lost)) {
        return found;
      }
      int first = Math.min(firstLabel, needed.nextSetBit(0));
      int[] afresh = new int[first + 1];
      afresh[first] = corner.getAsInt() - first;
      return new Lines(afresh);
    }
  }
}
