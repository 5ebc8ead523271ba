package org.cohortbook.workbook.reconcile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.layout.Tabular;

/**
 * A hidden sheet with a fingerprint of everything that a run wrote. It tells a formula that the
 * user typed from one that an earlier run wrote under other settings. Cells go by their {@link
 * Place}, so it stays true when rows and columns are inserted.
 */
final class Manifest {
  static final String NAME = "Cohortbook";

  /** The code of an input cell: a run laid it out, but wrote no result in it. */
  static final String INPUT = "~~~~";

  private static final String NONE = "....";
  private static final String TITLE =
      "Cohortbook keeps fingerprints of the cells it wrote here, to tell them from yours.";
  private static final String DIGITS =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwy!#%&";
  private static final int FIRST_HEADING = 3;

  /**
   * One sheet.
   *
   * @param page the name of the page that it holds
   * @param codes a code for each cell written
   * @param links for each formula that reads input tables, its code from {@link TableLinks}
   */
  record Entry(String page, Page.Kind kind, Map<Place, String> codes, Map<Place, String> links) {
    /** Where a sheet of tables has this entry's rows now. */
    Map<Place, Address> findOn(Grid sheet) {
      return Tabular.find(
          sheet, codes.keySet().stream().map(Place::row).collect(Collectors.toSet()));
    }
  }

  /**
   * What a cell holds, in a form that inserted rows and columns do not change.
   *
   * @param code stands for its formula, or else its value
   * @param tableReads the ranges that it reads outside our pages, as in input tables. The code
   *     covers only the names of their sheets
   */
  record Fingerprint(String code, List<FormulaText.Range> tableReads) {}

  /** Marks a sheet of the user's whose name a later release gave to a table. */
  static final Entry OLDER =
      new Entry("Older than the table of its name", Page.Kind.REPORT, Map.of(), Map.of());

  /** The entry of a name that a run defined. */
  static final Entry NAME_DEFINED =
      new Entry("A defined name", Page.Kind.REPORT, Map.of(), Map.of());

  private Manifest() {}

  /**
   * The key of a defined name's entry. It cannot clash with a sheet's name, which has no brackets.
   */
  static String keyOfName(String name) {
    return "[" + name.toLowerCase(Locale.ROOT) + "]";
  }

  static boolean is(Grid sheet) {
    return sheet.text(0, 0).equals(TITLE);
  }

  /** {@code earlierNames} are those under which renamed sheets were fingerprinted. */
  static Fingerprint fingerprint(
      Content content, String sheet, AddressMap<Place> places, Map<String, String> earlierNames) {
    String formula = content.formula();
    if (formula == null) {
      return new Fingerprint(
          code(content.isNumber() ? FormulaText.canonical(content.number()) : content.text()),
          List.of());
    }
    List<FormulaText.Range> tableReads = new ArrayList<>(0);
    String text =
        FormulaText.canonical(
            formula,
            sheet,
            (cell, out) -> {
              if (!cell.sheet().equals(sheet)) {
                out.append(earlierNames.getOrDefault(cell.sheet(), cell.sheet()));
              }
              Place place = places.get(cell);
              if (place != null) {
                out.append('!').append(place.row()).append('!').append(place.column());
              }
            },
            range -> {
              if (!places.has(range.first())) {
                tableReads.add(range);
              }
            });
    return new Fingerprint(code("=".concat(text)), List.copyOf(tableReads));
  }

  /** Four characters that stand for a text. */
  static String code(String text) {
    CRC32 sum = new CRC32();
    sum.update(text.getBytes(UTF_8));
    char[] code = new char[NONE.length()];
    for (int i = 0; i < code.length; i++) {
      code[i] = DIGITS.charAt((int) (sum.getValue() >> (6 * i)) & 63);
    }
    return new String(code);
  }

  /** The entry of a report, which has one code for all its texts, in whatever order they stand. */
  static Entry ofReport(String title, Stream<Content> cells) {
    int sum =
        cells.filter(cell -> cell.formula() == null).mapToInt(cell -> cell.text().hashCode()).sum();
    return new Entry(
        title,
        Page.Kind.REPORT,
        Map.of(Place.ofLabel("texts"), code(Integer.toString(sum))),
        Map.of());
  }

  /** The entries by sheet name. */
  static Map<String, Entry> read(Grid grid) {
    Map<String, Entry> entries = new HashMap<>();
    Map<Place, String> codes = new HashMap<>();
    Map<Place, String> links = new HashMap<>();
    List<String> columns = new ArrayList<>();
    for (int row = 1; row < grid.height(); row++) {
      if (!grid.get(row, 0).isBlank()) {
        codes = new HashMap<>();
        links = new HashMap<>();
        Page.Kind kind =
            switch (grid.text(row, 2)) {
              case "figure" -> Page.Kind.FIGURE;
              case "report" -> Page.Kind.REPORT;
              default -> Page.Kind.TABULAR;
            };
        entries.put(grid.text(row, 0), new Entry(grid.text(row, 1), kind, codes, links));
        columns = new ArrayList<>(List.of(Place.LABEL));
        for (int column = FIRST_HEADING; column < grid.width(row); column++) {
          columns.add(grid.text(row, column));
        }
        continue;
      }
      readLine(grid.text(row, 2), grid.text(row, 1), columns, codes);
      readLine(grid.text(row, 3), grid.text(row, 1), columns, links);
    }
    return entries;
  }

  private static void readLine(
      String line, String row, List<String> columns, Map<Place, String> codes) {
    for (int i = 0; i < Math.min(columns.size(), line.length() / NONE.length()); i++) {
      String code = line.substring(i * NONE.length(), (i + 1) * NONE.length());
      if (!code.equals(NONE)) {
        codes.put(new Place(row, columns.get(i)), code);
      }
    }
  }

  /** Joins each row's codes into one text, in the order of the columns. */
  private static Map<String, StringBuilder> lines(
      Map<Place, String> codes, Map<String, Integer> columns) {
    String none = NONE.repeat(columns.size());
    Map<String, StringBuilder> lines = new LinkedHashMap<>();
    codes.forEach(
        (place, code) -> {
          int at = NONE.length() * requireNonNull(columns.get(place.column()));
          lines
              .computeIfAbsent(place.row(), absent -> new StringBuilder(none))
              .replace(at, at + NONE.length(), code);
        });
    return lines;
  }

  static Page page(Map<String, Entry> entries) {
    Page page = new Page(NAME, Page.Kind.HIDDEN);
    page.add(0, 0, Style.KEY, TITLE);
    int row = 1;
    for (Map.Entry<String, Entry> sheet : entries.entrySet()) {
      Entry entry = sheet.getValue();
      Map<String, Integer> columns = new LinkedHashMap<>(Map.of(Place.LABEL, 0));
      entry.codes().keySet().forEach(place -> columns.putIfAbsent(place.column(), columns.size()));
      page.add(row, 0, Style.KEY, sheet.getKey());
      page.add(row, 1, Style.KEY, entry.page());
      page.add(row, 2, Style.KEY, entry.kind().name().toLowerCase(Locale.ROOT));
      int column = FIRST_HEADING;
      for (String name : List.copyOf(columns.keySet()).subList(1, columns.size())) {
        page.add(row, column++, Style.KEY, name);
      }
      Map<String, StringBuilder> links = lines(entry.links(), columns);
      for (Map.Entry<String, StringBuilder> line : lines(entry.codes(), columns).entrySet()) {
        page.add(++row, 1, Style.KEY, line.getKey());
        page.add(row, 2, Style.KEY, line.getValue().toString());
        if (links.containsKey(line.getKey())) {
          page.add(row, 3, Style.KEY, links.get(line.getKey()).toString());
        }
      }
      row++;
    }
    return page;
  }
}
