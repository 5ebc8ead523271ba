package org.cohortbook.workbook;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.problem.Limits;

/**
 * Joins neighboring cells that are alike into rectangles: first down each column, and then across.
 */
final class Blocks<T> {
  /** A rectangle, with the things in its top left and bottom right cells. */
  record Block<T>(FormulaText.Range cells, T first, T last) {}

  private record Entry<T>(Address cell, T thing, Object down, Object across) {}

  private record Run<T>(Block<T> block, Object across) {}

  private record Open(int index, Object across) {}

  private final List<Entry<T>> entries = new ArrayList<>();

  /**
   * Adds a cell; all must be on one sheet. It joins the cell above if their {@code down} are equal,
   * and those to its left if their {@code across} are.
   */
  void add(Address cell, T thing, Object down, Object across) {
    entries.add(new Entry<>(cell, thing, down, across));
  }

  /** The blocks, in order of their first columns and then of their first rows. */
  List<Block<T>> joined() {
    List<Block<T>> blocks = new ArrayList<>();
    // For each span of rows, the block that reaches furthest to the right.
    Map<Long, Open> rightmost = new HashMap<>();
    for (Run<T> run : runs()) {
      FormulaText.Range cells = run.block().cells();
      long rows = (long) cells.first().row() * Limits.SHEET_ROWS + cells.last().row();
      Open left = rightmost.get(rows);
      if (left != null
          && blocks.get(left.index()).cells().last().column() == cells.first().column() - 1
          && left.across().equals(run.across())) {
        blocks.set(left.index(), join(blocks.get(left.index()), run.block()));
      } else {
        rightmost.put(rows, new Open(blocks.size(), run.across()));
        blocks.add(run.block());
      }
    }
    return blocks;
  }

  private List<Run<T>> runs() {
    entries.sort((one, other) -> Address.BY_COLUMN.compare(one.cell(), other.cell()));
    List<Run<T>> runs = new ArrayList<>();
    for (int first = 0, last = 0; first < entries.size(); first = ++last) {
      while (last + 1 < entries.size() && continues(entries.get(last), entries.get(last + 1))) {
        last++;
      }
      Entry<T> top = entries.get(first);
      Entry<T> bottom = entries.get(last);
      runs.add(
          new Run<>(
              new Block<>(
                  new FormulaText.Range(top.cell(), bottom.cell()), top.thing(), bottom.thing()),
              top.across()));
    }
    return runs;
  }

  private static boolean continues(Entry<?> above, Entry<?> below) {
    return above.cell().column() == below.cell().column()
        && above.cell().row() == below.cell().row() - 1
        && above.down().equals(below.down());
  }

  private static <T> Block<T> join(Block<T> start, Block<T> end) {
    return new Block<>(
        new FormulaText.Range(start.cells().first(), end.cells().last()),
        start.first(),
        end.last());
  }
}
