package org.cohortbook.agency.read;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.grid.Grid;
import org.cohortbook.table.read.Labels;

/**
 * A Census Bureau table as data.census.gov shows it, with columns for each place: its CSV and Excel
 * downloads.
 */
final class ExportView {
  private static final String LABEL = "LABEL(_GROUPING)?";

  private ExportView() {}

  static boolean fits(Heading heading) {
    return heading.matches(LABEL)
        && !heading.has("COLUMN_NAME")
        && heading.names().stream().filter(name -> !name.isEmpty()).count() > 1;
  }

  /** Indents do not survive every save, so the labels alone say what a row belongs to. */
  static Map<Locality, ExportFigures> read(Grid grid, Heading heading) {
    int labels = heading.column(LABEL);
    Map<Integer, String> columns = columns(grid, heading.row(), labels);
    Map<Locality, ExportFigures> places = new LinkedHashMap<>();
    String section = "";
    String sex = "";
    for (int row = heading.row() + 1; row < grid.height(); row++) {
      String label = grid.text(row, labels);
      boolean isAge = Labels.ageOrDate(label).isPresent();
      if (label.isEmpty() || label.equals(grid.text(heading.row(), labels))) {
        continue;
      }
      if (!isAge) {
        sex = Labels.sex(label).isPresent() ? label : "";
        section = sex.isEmpty() ? label : section;
      }
      for (Map.Entry<Integer, String> column : columns.entrySet()) {
        String[] placeAndKind = (column.getValue() + "!!").split("!!", 2);
        Optional<ExportLabel> known =
            ExportLabel.of(String.join("!!", placeAndKind[1], section, sex, isAge ? label : ""));
        if (known.isPresent() && !grid.text(row, column.getKey()).isEmpty()) {
          places
              .computeIfAbsent(
                  Locality.exported("", placeAndKind[0]), absent -> new ExportFigures())
              .take(known.get(), grid, row, column.getKey());
        }
      }
    }
    return places;
  }

  /**
   * Each column's heading in one line, such as "Texas!!Male!!Estimate". In Excel's form it has
   * several rows, whose cells span the columns to their right.
   */
  private static Map<Integer, String> columns(Grid grid, int last, int labels) {
    int first = last;
    boolean isStacked =
        grid.texts(last).stream()
            .anyMatch(text -> text.matches("(?i)estimate|count|number|percent|margin of error"));
    while (isStacked
        && first > 0
        && grid.text(first - 1, labels).isEmpty()
        && !String.join("", grid.texts(first - 1)).isEmpty()) {
      first--;
    }
    String[] parts = new String[last - first + 1];
    Arrays.fill(parts, "");
    Map<Integer, String> columns = new LinkedHashMap<>();
    for (int column = 0; column < grid.width(last); column++) {
      for (int row = first; row <= last; row++) {
        parts[row - first] =
            grid.text(row, column).isEmpty() ? parts[row - first] : grid.text(row, column);
      }
      if (column != labels && !grid.text(last, column).isEmpty()) {
        columns.put(column, String.join("!!", parts));
      }
    }
    return columns;
  }
}
