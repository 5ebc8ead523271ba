package org.cohortbook.workbook.formula;

import java.util.function.Consumer;

/** What a part of a formula gives: a rectangle of scalars, counted from 0. */
sealed interface Value permits Scalar, Matrix, Reference, Union {
  int rows();

  int columns();

  Scalar get(int row, int column);

  /** The number of rows in use; all further ones are blank. This keeps whole columns cheap. */
  default int usedRows() {
    return rows();
  }

  default int usedColumns() {
    return columns();
  }

  default long size() {
    return (long) rows() * columns();
  }

  default boolean isLine() {
    return rows() == 1 || columns() == 1;
  }

  default boolean hasShapeOf(Value other) {
    return rows() == other.rows() && columns() == other.columns();
  }

  /** An item of a single row or column. */
  default Scalar at(int position) {
    return columns() == 1 ? get(position, 0) : get(0, position);
  }

  /** A rectangle within this one. That of a reference is a reference, and reads nothing yet. */
  default Value part(int top, int left, int height, int width) {
    return Matrix.of(height, width, (row, column) -> get(top + row, left + column));
  }

  /** Visits the used scalars, row by row. */
  default void forEach(Consumer<Scalar> visitor) {
    int height = usedRows();
    int width = usedColumns();
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        visitor.accept(get(row, column));
      }
    }
  }
}
