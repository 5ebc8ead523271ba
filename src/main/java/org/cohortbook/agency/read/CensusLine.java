package org.cohortbook.agency.read;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.table.read.Labels;

/** One line of a Census Bureau file, whose cells go by their column names. */
final class CensusLine {
  private static final int REPEATED = -1;

  /** As a spreadsheet may show a whole number: with separators of thousands, or with decimals. */
  private static final Pattern GROUPED =
      Pattern.compile("-?[1-9]\\d{0,2}([,.'\\x{2019}\\p{Z}])\\d{3}(\\1\\d{3})*");

  private static final Pattern EXPONENT = Pattern.compile("-?\\d(\\.\\d+)?[eE]\\+?\\d\\d?");
  private static final Pattern NO_DECIMALS = Pattern.compile("[.,](0{1,2}|0{4,})$");

  private final Map<String, Integer> columns;

  /** The places of the file so far, by their codes. Each keeps the name of its first line. */
  private final Map<List<Integer>, Locality> places;

  private final Content[] cells;
  private final Grid start;
  private final int row;

  private CensusLine(
      Map<String, Integer> columns,
      Map<List<Integer>, Locality> places,
      Content[] cells,
      Grid start,
      int row) {
    this.places = places;
    this.columns = columns;
    this.cells = cells;
    this.start = start;
    this.row = row;
  }

  /** Visits the lines below the heading, except blank ones, notes, and the heading again. */
  static void forEach(AgencyTable table, Heading heading, Consumer<CensusLine> visitor) {
    Map<String, Integer> columns = new HashMap<>();
    IntStream.range(0, heading.names().size())
        .forEach(
            column -> columns.merge(heading.names().get(column), column, (one, other) -> REPEATED));
    Map<List<Integer>, Locality> places = new HashMap<>();
    int code = heading.column("STATE|MUNICIPIO");
    long named = heading.names().stream().filter(name -> !name.isEmpty()).count();
    table.scan(
        (row, cells) -> {
          CensusLine line = new CensusLine(columns, places, cells, table.start(), row);
          if (row > heading.row() && line.hasFigures(code)) {
            if (table.isText() && cells.length < named) {
              throw InvalidInput.at(
                  line.origin(),
                  "this line has fewer columns than the header; the file may be cut short, so"
                      + " download it again");
            }
            visitor.accept(line);
          }
          return true;
        });
  }

  /**
   * Whether the line holds data, and is no note, heading or line of sums that a user added. {@code
   * code} is the column of the place's code.
   */
  private boolean hasFigures(int code) {
    if (parse(cell(code)).isPresent() && !cell(0).text().equalsIgnoreCase("total")) {
      return true;
    }
    List<Content> filled = Arrays.stream(cells).filter(cell -> !cell.isBlank()).toList();
    return filled.stream().anyMatch(cell -> parse(cell).isPresent())
        && filled.stream().noneMatch(cell -> Labels.isTotal(cell.text()));
  }

  Origin origin() {
    return start.origin(row, -1);
  }

  boolean has(String column) {
    return columns.containsKey(column);
  }

  private Content cell(int column) {
    return column < cells.length ? cells[column] : Content.BLANK;
  }

  private Content cell(String column) {
    Integer position = columns.get(column);
    if (position == null || position == REPEATED) {
      throw InvalidInput.at(
          origin(),
          (position == null
                  ? "there is no " + column + " here"
                  : "the column " + column + " is there twice")
              + "; expected the file as the Census Bureau publishes it");
    }
    return cell(position);
  }

  String text(String column) {
    return cell(column).shown();
  }

  int whole(String column) {
    return parse(cell(column))
        .orElseThrow(
            () ->
                InvalidInput.at(
                    origin(),
                    "%s is \"%s\"; expected a whole number, as the Census Bureau publishes it"
                        .formatted(column, text(column))));
  }

  private static OptionalInt parse(Content cell) {
    OptionalInt plain = digits(cell.shown());
    if (plain.isPresent()) {
      return plain;
    }
    if (EXPONENT.matcher(cell.text()).matches()) {
      return digits(new BigDecimal(cell.text()).stripTrailingZeros().toPlainString());
    }
    String text =
        NO_DECIMALS
            .matcher(
                cell.shown()
                    .replace('\u2212', '-')
                    .replaceFirst("^'", "")
                    .replaceFirst("^\\((.*)\\)$", "-$1"))
            .replaceFirst("");
    return digits(
        !cell.isNumber() && GROUPED.matcher(text).matches()
            ? text.replaceAll("[^-\\d]", "")
            : text);
  }

  private static OptionalInt digits(String text) {
    try {
      return OptionalInt.of(Integer.parseInt(text));
    } catch (NumberFormatException notPlain) {
      return OptionalInt.empty();
    }
  }

  /** Whether the Bureau has no figure here, as for a county that did not yet exist. */
  boolean isCrossedOut(String column) {
    return text(column).equalsIgnoreCase("X");
  }

  /** Puerto Rico's files have no state, and call its municipios by other headings. */
  Locality county() {
    int state = has("MUNICIPIO") ? Locality.PUERTO_RICO : whole("STATE");
    return places.computeIfAbsent(
        List.of(state, whole(has("MUNICIPIO") ? "MUNICIPIO" : "COUNTY")),
        codes ->
            new Locality(
                ChangedCounties.current(
                    String.format(Locale.ROOT, "%02d%03d", state, codes.get(1))),
                name(has("MUNICIPIO") && has("NAME") ? "NAME" : "CTYNAME"),
                state == Locality.PUERTO_RICO ? "Puerto Rico" : name("STNAME")));
  }

  Locality state(String nameColumn) {
    return places.computeIfAbsent(
        List.of(whole("STATE")),
        codes ->
            new Locality(String.format(Locale.ROOT, "%02d", codes.get(0)), name(nameColumn), ""));
  }

  private String name(String column) {
    if (text(column).isEmpty()) {
      throw InvalidInput.at(origin(), column + " is empty; expected the name of the place");
    }
    return text(column);
  }
}
