package org.cohortbook.workbook.layout;

/** A cell known by the labels of its row and column, which inserting rows does not change. */
public record Place(String row, String column) {
  /** The column of a row's label. */
  public static final String LABEL = "";
}
