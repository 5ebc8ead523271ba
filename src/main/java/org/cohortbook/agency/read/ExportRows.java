package org.cohortbook.agency.read;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;

/**
 * A Census Bureau table with a row for each place: as data.census.gov's zip file has it, or as the
 * API gives it.
 */
final class ExportRows {
  private static final String ID = "GEO_?ID|GEOGRAPHY|UCGID";
  private static final String NAME = "NAME|GEO_DISPLAY_LABEL|GEOGRAPHIC_AREA_NAME";

  /** The API's columns that make up the code of a place. */
  private record Level(String code, List<String> columns) {
    Level(String code, String... columns) {
      this(code, List.of(columns));
    }
  }

  private static final List<Level> LEVELS =
      List.of(
          new Level("150", "STATE", "COUNTY", "TRACT", "BLOCK_GROUP"),
          new Level("140", "STATE", "COUNTY", "TRACT"),
          new Level("060", "STATE", "COUNTY", "COUNTY_SUBDIVISION"),
          new Level("160", "STATE", "PLACE"),
          new Level("050", "STATE", "COUNTY"),
          new Level("040", "STATE"));

  private static final Map<String, Integer> DIGITS =
      Map.of(
          "STATE",
          2,
          "COUNTY",
          3,
          "TRACT",
          6,
          "BLOCK_GROUP",
          1,
          "COUNTY_SUBDIVISION",
          5,
          "PLACE",
          5);

  private ExportRows() {}

  /** The heading has the codes of the columns, or their labels where the codes were deleted. */
  static boolean fits(Heading heading) {
    return heading.matches("GEO_ID")
        || heading.has("GEOGRAPHY", "GEOGRAPHIC_AREA_NAME")
        || (heading.matches(NAME + "|STATE|" + ID)
            && heading.matches("(P0?12|DP1|B01001|S0101)\\w*\\d{3}[A-Z]?"));
  }

  static Map<Locality, ExportFigures> read(Grid grid, Heading heading) {
    int id = heading.column(ID);
    int name = heading.column(NAME);
    int first =
        IntStream.range(heading.row() + 1, grid.height())
            .filter(row -> RateTables.hasFigures(grid, row))
            .findFirst()
            .orElse(grid.height());
    if (name < 0 && id < 0) {
      throw InvalidInput.at(
          grid.origin(),
          "this table does not name its places; ask the API for NAME as well, as in"
              + " get=NAME,group(P12)");
    }
    List<Optional<ExportLabel>> labels = labels(grid, heading, first);
    Map<Locality, ExportFigures> places = new LinkedHashMap<>();
    for (int row = first; row < grid.height(); row++) {
      String code = id < 0 ? code(grid, heading, row) : grid.text(row, id);
      if (RateTables.hasFigures(grid, row) && !(id < 0 ? grid.text(row, name) : code).isEmpty()) {
        ExportFigures figures = new ExportFigures();
        if (places.putIfAbsent(
                Locality.exported(
                    code, grid.text(row, name).isEmpty() ? code : grid.text(row, name)),
                figures)
            != null) {
          throw InvalidInput.at(
              grid.origin(row, Math.max(id, name)),
              "this place is there twice; expected one row for each");
        }
        for (int column = 0; column < labels.size(); column++) {
          if (labels.get(column).isPresent()) {
            figures.take(labels.get(column).get(), grid, row, column);
          }
        }
      }
    }
    return places;
  }

  /**
   * Reads what each column means from a row of labels above the {@code first} place, or else from
   * the codes.
   */
  private static List<Optional<ExportLabel>> labels(Grid grid, Heading heading, int first) {
    return IntStream.range(heading.row(), first)
        .mapToObj(row -> grid.texts(row).stream().map(ExportLabel::of).toList())
        .filter(
            labels ->
                labels.stream().flatMap(Optional::stream).anyMatch(label -> label.age() != null))
        .findFirst()
        .orElseGet(
            () -> heading.names().stream().map(code -> TableCodes.of(code, heading)).toList());
  }

  /**
   * An id such as 0500000US06001, from the API's columns; empty for a kind of place that is not
   * among them.
   */
  private static String code(Grid grid, Heading heading, int row) {
    // The columns that say where a place is come last, from the state on.
    List<String> where =
        heading
            .names()
            .subList(Math.max(0, heading.names().lastIndexOf("STATE")), heading.names().size())
            .stream()
            .filter(column -> !column.matches(NAME + "|.*\\d{3}[A-Z]*|"))
            .toList();
    return LEVELS.stream()
        .filter(
            level ->
                heading.names().containsAll(level.columns()) && level.columns().containsAll(where))
        .findFirst()
        .map(
            level ->
                level.code()
                    + "0000US"
                    + level.columns().stream()
                        .map(
                            column ->
                                padded(
                                    grid.text(row, heading.column(column)),
                                    requireNonNull(DIGITS.get(column))))
                        .collect(Collectors.joining()))
        .orElse("");
  }

  /** A spreadsheet drops the leading zeros. */
  private static String padded(String digits, int length) {
    return "0".repeat(Math.max(0, length - digits.length())) + digits;
  }
}
