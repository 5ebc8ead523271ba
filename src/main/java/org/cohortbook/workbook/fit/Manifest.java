package org.cohortbook.workbook.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.Style;
import org.jspecify.annotations.Nullable;

/**
 * A hidden sheet with a fingerprint of everything that a run wrote. It tells a formula that the
 * user typed from one that an earlier run wrote under other settings. Cells go by their {@link
 * Place}, so it stays true when rows and columns are inserted.
 */
final class Manifest {
  static final String NAME = "Cohortbook";

  /** The code of a cell that is ours to lay out, but in which we wrote no result. */
  static final String OPEN = "~~~~";

  private static final String NONE = "....";
  private static final String TITLE =
      "Cohortbook keeps fingerprints of the cells it wrote here, to tell them from yours.";
  private static final String DIGITS =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwy!#%&";
  private static final int FIRST_HEADING = 3;

  /** One sheet: the page that it holds, and a code for each cell written. */
  record Entry(String page, Page.Kind kind, Map<Place, String> codes) {}

  private Manifest() {}

  static boolean is(Grid sheet) {
    return sheet.text(0, 0).equals(TITLE);
  }

  /** Four characters that stand for a cell's formula, or else its value. */
  static String code(Content content, String sheet, Function<Address, @Nullable Place> places) {
    String formula = content.formula();
    String text =
        formula == null
            ? content.isNumber() ? FormulaText.canonical(content.number()) : content.text()
            : "="
                + FormulaText.canonical(
                    formula, sheet, cell -> name(cell, sheet, places.apply(cell)));
    CRC32 sum = new CRC32();
    sum.update(text.getBytes(UTF_8));
    char[] code = new char[NONE.length()];
    for (int i = 0; i < code.length; i++) {
      code[i] = DIGITS.charAt((int) (sum.getValue() >> (6 * i)) & 63);
    }
    return new String(code);
  }

  /** A cell of an input table goes by its sheet alone, since sorting the table moves it. */
  private static String name(Address cell, String ownSheet, @Nullable Place place) {
    String sheet = cell.sheet().equals(ownSheet) ? "" : cell.sheet();
    return place == null ? sheet : sheet + "!" + place.row() + "!" + place.column();
  }

  /** The entries by sheet name. */
  static Map<String, Entry> read(Grid grid) {
    Map<String, Entry> entries = new HashMap<>();
    Map<Place, String> codes = new HashMap<>();
    List<String> columns = new ArrayList<>();
    for (int row = 1; row < grid.height(); row++) {
      if (!grid.get(row, 0).isBlank()) {
        codes = new HashMap<>();
        Page.Kind kind = grid.text(row, 2).equals("figure") ? Page.Kind.FIGURE : Page.Kind.TABULAR;
        entries.put(grid.text(row, 0), new Entry(grid.text(row, 1), kind, codes));
        columns = new ArrayList<>(List.of(Place.LABEL));
        for (int column = FIRST_HEADING; column < grid.width(row); column++) {
          columns.add(grid.text(row, column));
        }
        continue;
      }
      String line = grid.text(row, 2);
      for (int i = 0; i < Math.min(columns.size(), line.length() / NONE.length()); i++) {
        String code = line.substring(i * NONE.length(), (i + 1) * NONE.length());
        if (!code.equals(NONE)) {
          codes.put(new Place(grid.text(row, 1), columns.get(i)), code);
        }
      }
    }
    return entries;
  }

  static Page page(Map<String, Entry> entries) {
    Page page = new Page(NAME, Page.Kind.HIDDEN);
    page.add(0, 0, Style.KEY, TITLE);
    int row = 1;
    for (Map.Entry<String, Entry> sheet : entries.entrySet()) {
      Entry entry = sheet.getValue();
      Set<String> columns = new LinkedHashSet<>(List.of(Place.LABEL));
      Set<String> rows = new LinkedHashSet<>();
      entry.codes().keySet().forEach(place -> columns.add(place.column()));
      entry.codes().keySet().forEach(place -> rows.add(place.row()));
      page.add(row, 0, Style.KEY, sheet.getKey());
      page.add(row, 1, Style.KEY, entry.page());
      page.add(row, 2, Style.KEY, entry.kind().name().toLowerCase(Locale.ROOT));
      int column = FIRST_HEADING;
      for (String name : List.copyOf(columns).subList(1, columns.size())) {
        page.add(row, column++, Style.KEY, name);
      }
      for (String name : rows) {
        StringBuilder line = new StringBuilder();
        columns.forEach(
            heading -> line.append(entry.codes().getOrDefault(new Place(name, heading), NONE)));
        page.add(++row, 1, Style.KEY, name);
        page.add(row, 2, Style.KEY, line.toString());
      }
      row++;
    }
    return page;
  }
}
