package org.cohortbook.workbook.layout;

import org.jspecify.annotations.Nullable;

/** A cell known by the labels of its row and column, which inserting rows does not change. */
public record Place(String row, String column) {
  /** The column of a row's label. */
  public static final String LABEL = "";

  /** Starts the row name of a line of text, to keep it apart from the rows of tables. */
  static final String LINE = "#";

  /** The cell that holds a row's label. */
  public static Place ofLabel(String row) {
    return new Place(row, LABEL);
  }

  /** A line of text outside the tables, such as a sheet's title. It is known by its own words. */
  public static Place ofLine(String text) {
    return ofLabel(LINE + text);
  }

  /** Whether this is a line of text outside the tables, or the cell beside one. */
  public boolean isLine() {
    return row.startsWith(LINE);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Place that && row.equals(that.row) && column.equals(that.column));
  }

  /**
   * Labels differ in their last digits, so the usual factor of 31 would make most of them collide.
   */
  @Override
  public int hashCode() {
    return row.hashCode() * 1_000_003 + column.hashCode();
  }
}
