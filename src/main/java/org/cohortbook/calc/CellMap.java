package org.cohortbook.calc;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A value for some cells of a calculation, held in columns as the cells are. It is several times as
 * fast as a hash map. Threads may fill different cells at once.
 */
public final class CellMap<V> {
  private final Map<Column, @Nullable Object[]> columns = new ConcurrentHashMap<>();

  @SuppressWarnings("unchecked") // Only put stores anything.
  public @Nullable V get(Cell cell) {
    @Nullable Object[] rows = columns.get(cell.column());
    return rows == null ? null : (V) rows[cell.row()];
  }

  public boolean has(Cell cell) {
    return get(cell) != null;
  }

  public void put(Cell cell, V value) {
    @Nullable Object[] rows = columns.get(cell.column());
    if (rows == null) {
      rows = columns.computeIfAbsent(cell.column(), column -> new Object[column.size()]);
    }
    rows[cell.row()] = value;
  }
}
