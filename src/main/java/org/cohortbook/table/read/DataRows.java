package org.cohortbook.table.read;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;

/**
 * Finds the rows below a header that hold data, among blank rows, comments, repeats of the header
 * and footnotes.
 */
final class DataRows {
  private static final Pattern FOOTNOTE =
      Pattern.compile(
          "(?is)(?:(?:data )?sources?|notes?|footnotes?|n\\.?b\\.?|suggested citation|release"
              + " date)\\s*[:.].*|[*\u2020\u2021#].*|[(\\[]\\w[)\\]] .*|\\d/? \\p{L}+ \\p{L}+"
              + " \\p{L}.*");

  private final Grid grid;
  private final Header header;
  private final int[] columns;
  private final boolean isList;

  private DataRows(Grid grid, Header header, boolean isList) {
    this.grid = grid;
    this.header = header;
    this.isList = isList;
    columns = header.columns();
  }

  /**
   * {@code isList} says that a name with no values is data, so that it is never taken for a
   * footnote.
   */
  static int[] find(Grid grid, Header header, boolean isList) {
    return new DataRows(grid, header, isList).find();
  }

  private int[] find() {
    int end = grid.height();
    while (end > header.row() + 1 && (filled(end - 1) == 0 || isFootnote(end - 1))) {
      end--;
    }
    return IntStream.range(header.row() + 1, end)
        .filter(row -> (!grid.get(row, columns[0]).isBlank() || filled(row) > 0) && !isAside(row))
        .toArray();
  }

  private int filled(int row) {
    int count = 0;
    for (int column : columns) {
      count += grid.get(row, column).isBlank() ? 0 : 1;
    }
    return count;
  }

  /** The header again, as printed pages repeat it, or a comment line. */
  private boolean isAside(int row) {
    int first = columns[0];
    return (grid.text(row, first).equals(grid.text(header.row(), first))
            && Arrays.stream(columns)
                .allMatch(column -> grid.text(row, column).equals(grid.text(header.row(), column))))
        || (grid.text(row, 0).startsWith("# ") && filled(row) == 1);
  }

  /** Whether a row at the foot is prose. A row that was merely cut short is not. */
  private boolean isFootnote(int row) {
    String first = grid.texts(row).stream().filter(text -> !text.isEmpty()).findFirst().orElse("");
    boolean complete =
        filled(row) == columns.length
            && header.values().stream()
                .allMatch(value -> looksNumeric(grid.get(row, value.column())));
    if (FOOTNOTE.matcher(first).matches()) {
      return !complete;
    }
    boolean valueless =
        header.values().stream().allMatch(value -> grid.get(row, value.column()).isBlank());
    boolean prose = first.contains(" ") && (filled(row) == 1 || first.split(" ", -1).length > 3);
    return valueless
        && prose
        && !isList
        && IntStream.range(header.row(), row)
            .noneMatch(above -> grid.text(above, columns[0]).startsWith(first));
  }

  private static boolean looksNumeric(Content content) {
    return content.isNumber() || content.text().matches("[-+(]?[\\d.,]+[%)]?");
  }
}
