package org.cohortbook.agency;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;

/** One line of a Census Bureau CSV file, whose cells go by their column names. */
final class CensusLine {
  private final Map<String, Integer> columns;
  private final Content[] cells;
  private final Origin origin;

  private CensusLine(Map<String, Integer> columns, Content[] cells, Origin origin) {
    this.columns = columns;
    this.cells = cells;
    this.origin = origin;
  }

  /** The column names, in capitals; none if the file has no header with a STATE column. */
  static List<String> header(Path file) {
    Grid start = CsvReader.sample(file, 20);
    return IntStream.range(0, start.height())
        .mapToObj(
            row -> start.texts(row).stream().map(text -> text.toUpperCase(Locale.ROOT)).toList())
        .filter(names -> names.contains("STATE"))
        .findFirst()
        .orElse(List.of());
  }

  static void forEach(Path file, Consumer<CensusLine> visitor) {
    Map<String, Integer> columns = new HashMap<>();
    List<String> header = header(file);
    IntStream.range(0, header.size()).forEach(i -> columns.put(header.get(i), i));
    int state = header.indexOf("STATE");
    long named = header.stream().filter(name -> !name.isEmpty()).count();
    boolean[] started = {false};
    CsvReader.scan(
        file,
        (line, cells) -> {
          if (started[0] && Arrays.stream(cells).anyMatch(cell -> !cell.isBlank())) {
            if (cells.length < named) {
              throw InvalidInput.at(
                  new Origin(String.valueOf(file.getFileName()), "", line, -1),
                  "this line has fewer columns than the header; the file may be cut short, so"
                      + " download it again");
            }
            visitor.accept(
                new CensusLine(
                    columns, cells, new Origin(String.valueOf(file.getFileName()), "", line, -1)));
          }
          started[0] |= state < cells.length && cells[state].text().equalsIgnoreCase("STATE");
          return true;
        });
  }

  Origin origin() {
    return origin;
  }

  boolean has(String column) {
    return columns.containsKey(column);
  }

  String text(String column) {
    Integer position = columns.get(column);
    if (position == null || position >= cells.length) {
      throw InvalidInput.at(
          origin,
          "there is no " + column + " here; expected the file as the Census Bureau publishes it");
    }
    return cells[position].text();
  }

  int whole(String column) {
    try {
      return Integer.parseInt(text(column));
    } catch (NumberFormatException notWhole) {
      throw InvalidInput.at(
              origin,
              "%s is \"%s\"; expected a whole number, as the Census Bureau publishes it"
                  .formatted(column, text(column)))
          .causedBy(notWhole);
    }
  }

  /** Whether the Bureau has no figure here, as for a county that did not yet exist. */
  boolean isBlank(String column) {
    return text(column).equals("X");
  }
}
