package org.cohortbook.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A value for some cells of a workbook, held in rows as the cells are. It is several times as fast
 * as a hash map. Threads may fill different sheets at once.
 */
public final class AddressMap<V> {
  private final Map<String, List<List<@Nullable V>>> sheets = new ConcurrentHashMap<>();

  public @Nullable V get(Address cell) {
    List<List<@Nullable V>> rows = sheets.get(cell.sheet());
    if (rows == null || cell.row() < 0 || cell.row() >= rows.size()) {
      return null;
    }
    List<@Nullable V> row = rows.get(cell.row());
    return cell.column() >= 0 && cell.column() < row.size() ? row.get(cell.column()) : null;
  }

  public boolean has(Address cell) {
    return get(cell) != null;
  }

  public void put(Address cell, V value) {
    List<List<@Nullable V>> rows =
        sheets.computeIfAbsent(cell.sheet(), absent -> new ArrayList<>());
    while (rows.size() <= cell.row()) {
      rows.add(new ArrayList<>());
    }
    List<@Nullable V> row = rows.get(cell.row());
    while (row.size() <= cell.column()) {
      row.add(null);
    }
    row.set(cell.column(), value);
  }

  /** Visits the values of one sheet, row by row. */
  public void forEach(String sheet, BiConsumer<Address, V> visitor) {
    List<List<@Nullable V>> rows = sheets.getOrDefault(sheet, List.of());
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < rows.get(row).size(); column++) {
        V value = rows.get(row).get(column);
        if (value != null) {
          visitor.accept(new Address(sheet, row, column), value);
        }
      }
    }
  }
}
