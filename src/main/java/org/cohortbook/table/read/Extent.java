package org.cohortbook.table.read;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.TableKind;

/**
 * Where a table stands on its sheet. It reaches from its header to the sheet's last row.
 *
 * @param keys the columns that say what a row is about
 * @param values the other columns that are read, each with the position of its field; -1 where a
 *     column of measures gives that
 */
public record Extent(int header, Set<Integer> keys, Map<Integer, Integer> values) {
  /** Empty if the sheet has no header of such a table. */
  public static Optional<Extent> of(Grid grid, TableKind kind) {
    return Header.find(OtherHeadings.translate(grid, kind, new Problems()), kind, new Problems())
        .map(Extent::of);
  }

  private static Extent of(Header header) {
    Set<Integer> keys = new TreeSet<>();
    header.keys().forEach(key -> keys.add(key.column()));
    if (header.measure() >= 0) {
      keys.add(header.measure());
    }
    Map<Integer, Integer> values = new TreeMap<>();
    header.values().forEach(value -> values.put(value.column(), value.field()));
    return new Extent(header.row(), keys, values);
  }

  public boolean hasColumn(int column) {
    return keys.contains(column) || values.containsKey(column);
  }
}
