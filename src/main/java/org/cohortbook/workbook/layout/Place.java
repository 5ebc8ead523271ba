package org.cohortbook.workbook.layout;

import org.jspecify.annotations.Nullable;

/** A cell known by the labels of its row and column, which inserting rows does not change. */
public record Place(String row, String column) {
  /** The column of a row's label. */
  public static final String LABEL = "";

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
