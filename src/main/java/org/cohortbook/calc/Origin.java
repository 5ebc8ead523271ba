package org.cohortbook.calc;

import java.util.stream.IntStream;

/**
 * Where an input was read.
 *
 * @param source a file name, or words such as "default"
 * @param sheet the sheet of a workbook, or empty
 * @param row the line or row, from 0; -1 if there is none
 * @param column the column, from 0; -1 if there is none
 */
public record Origin(String source, String sheet, int row, int column) {
  private static final String[] FIRST_LETTERS =
      IntStream.range(0, 256).mapToObj(Origin::spell).toArray(String[]::new);

  /** A whole file, or a source that is no file. */
  public static Origin of(String source) {
    return new Origin(source, "", -1, -1);
  }

  /** A column's name in a spreadsheet: 0 is A, 26 is AA. */
  public static String letters(int column) {
    return column < FIRST_LETTERS.length ? FIRST_LETTERS[column] : spell(column);
  }

  private static String spell(int column) {
    return (column < 26 ? "" : spell(column / 26 - 1)) + (char) ('A' + column % 26);
  }

  public boolean isCell() {
    return !sheet.isEmpty() && row >= 0 && column >= 0;
  }

  @Override
  public String toString() {
    if (isCell()) {
      return source + " " + sheet + "!" + letters(column) + (row + 1);
    }
    String place = sheet.isEmpty() ? source : source + " sheet " + sheet;
    return row < 0 ? place : place + (sheet.isEmpty() ? " line " : " row ") + (row + 1);
  }
}
