package org.cohortbook;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.jspecify.annotations.Nullable;

/**
 * An input table held in memory. It is read exactly as a CSV file or a sheet of the same name and
 * columns is, and checked when the model runs. Instances are immutable.
 *
 * <pre>{@code
 * InputTable jobs = InputTable.of("labor-market", "year", "jobs").row(2020, 61_000).row(2040, 70_000);
 * }</pre>
 */
public final class InputTable {
  private final String name;
  private final Content[] header;
  private final List<Content[]> rows;

  private InputTable(String name, Content[] header, List<Content[]> rows) {
    this.name = name;
    this.header = header;
    this.rows = rows;
  }

  /** A table with no rows yet, such as {@code population}, with the headings of its columns. */
  public static InputTable of(String name, String... columns) {
    return new InputTable(name, Content.row(Arrays.asList(columns)), List.of());
  }

  /**
   * With one more row. This copies the table, so give many rows to {@link #rows} together.
   *
   * @param cells a {@link Number}, null for a blank, or anything else as its text
   * @throws IllegalArgumentException if there is not one cell for each column
   */
  public InputTable row(@Nullable Object... cells) {
    return rows(List.of(Arrays.asList(cells)));
  }

  /** With more rows, each as {@link #row} takes it. */
  public InputTable rows(List<? extends List<?>> more) {
    List<Content[]> all = new ArrayList<>(rows);
    for (List<?> row : more) {
      if (row.size() != header.length) {
        throw new IllegalArgumentException(
            "row %s of the table %s has %s cells; expected %s"
                .formatted(all.size() + 1, name, row.size(), header.length));
      }
      all.add(Content.row(row));
    }
    return new InputTable(name, header, all);
  }

  String name() {
    return name;
  }

  /** In messages, the header is line 1 of {@code source}. */
  Grid grid(String source) {
    Grid grid = Grid.ofText(source, ',');
    grid.setRow(0, header);
    rows.forEach(row -> grid.setRow(grid.height(), row));
    return grid;
  }
}
