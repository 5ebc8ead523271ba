package org.cohortbook.workbook;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;

/**
 * Joins neighboring cells that are alike into rectangles: first down each column, and then across.
 */
final class Blocks<T> {
  /** The things in the cells of a rectangle's two far corners. */
  record Block<T>(FormulaText.Range cells, T first, T last) {}

  private record Entry<T>(Address cell, T thing, Object down, Object across) {}

  private record Run<T>(Block<T> block, Object across) {}

  private final List<Entry<T>> entries = new ArrayList<>();

  /**
   * Adds a cell of the one sheet. It joins the cell above if their {@code down} are equal, and
   * those to its left if their {@code across} are.
   */
  void add(Address cell, T thing, Object down, Object across) {
    entries.add(new Entry<>(cell, thing, down, across));
  }

  /** By their first columns, and then by their first rows. */
  List<Block<T>> joined() {
    List<Block<T>> blocks = new ArrayList<>();
    Map<List<Object>, Integer> open = new HashMap<>();
    for (Run<T> run : runs()) {
      FormulaText.Range cells = run.block().cells();
      IntFunction<List<Object>> endingAt =
          column -> List.of(cells.first().row(), cells.last().row(), column, run.across());
      Integer left = open.remove(endingAt.apply(cells.first().column() - 1));
      if (left == null) {
        blocks.add(run.block());
      } else {
        blocks.set(left, join(blocks.get(left), run.block()));
      }
      open.put(endingAt.apply(cells.first().column()), left == null ? blocks.size() - 1 : left);
    }
    return blocks;
  }

  private List<Run<T>> runs() {
    entries.sort(Comparator.comparing(Entry::cell, Address.BY_COLUMN));
    List<Run<T>> runs = new ArrayList<>();
    Entry<T> above = null;
    for (Entry<T> entry : entries) {
      Address cell = entry.cell();
      Block<T> block = new Block<>(new FormulaText.Range(cell, cell), entry.thing(), entry.thing());
      if (above != null
          && above.cell().column() == cell.column()
          && above.cell().row() == cell.row() - 1
          && above.down().equals(entry.down())) {
        Run<T> start = runs.get(runs.size() - 1);
        runs.set(runs.size() - 1, new Run<>(join(start.block(), block), start.across()));
      } else {
        runs.add(new Run<>(block, entry.across()));
      }
      above = entry;
    }
    return runs;
  }

  private static <T> Block<T> join(Block<T> start, Block<T> end) {
    return new Block<>(
        new FormulaText.Range(start.cells().first(), end.cells().last()),
        start.first(),
        end.last());
  }
}
