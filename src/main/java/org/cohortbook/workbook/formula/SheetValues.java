package org.cohortbook.workbook.formula;

import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.read.SheetFeatures;

/** The cells of one sheet as formulas see them. Reading a cell evaluates it. */
interface SheetValues {
  Grid grid();

  SheetFeatures features();

  Scalar read(int row, int column);

  /** The number of columns in use. All further ones are blank. */
  int width();
}
