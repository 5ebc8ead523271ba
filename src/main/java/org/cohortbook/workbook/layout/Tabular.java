package org.cohortbook.workbook.layout;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.DropDown;

/**
 * Sheets of tables one below the other. A table's header row holds its title and its column
 * headings, and those name every cell under them.
 */
public final class Tabular {
  /** The sentence that a summary opens with. Its words change, so it is known by its formula. */
  static final Place ANSWER = Place.ofLine("answer");

  /** The column name of the cell to the right of a line of text. */
  private static final String BESIDE = "beside";

  private static final int LABEL_COLUMNS = 30;

  private Tabular() {}

  static String row(String title, String label) {
    return title + " | " + label;
  }

  /** Whether the place is that of a title, a heading or a row's label. */
  public static boolean isLabel(Place place) {
    return place.column().equals(Place.LABEL) || !place.row().contains(" | ");
  }

  /** The places of the table's title, the row's label and the column's heading that name a cell. */
  public static List<Place> labelsOf(Place place) {
    String title = place.row().replaceFirst("(?s) \\| .*", "");
    return List.of(
        Place.ofLabel(title), Place.ofLabel(place.row()), new Place(title, place.column()));
  }

  /** Adds a line of text above the tables, which is known by its own words. */
  static void line(Page page, int row, Style style, String text) {
    if (!text.isEmpty()) {
      page.add(row, 0, Place.ofLine(Content.of(text).text()), style, Content.of(text));
    }
  }

  /** The place of a drop-down's cell. */
  public static Place place(DropDown.Kind kind) {
    return besideLine(kind.label() + ":");
  }

  private static Place besideLine(String text) {
    return new Place(Place.LINE + text, BESIDE);
  }

  /**
   * Adds a line with a drop-down. It is formatted as text, so that a name such as 2030 stays one.
   */
  static void dropDown(Page page, int row, DropDown choice) {
    line(page, row, Style.SECTION, choice.kind().label() + ":");
    page.show(row, 1, place(choice.kind()), new Style(Style.Role.SETTING, "@"), choice.cell());
    page.add(
        new Page.Validation(
            new Grid.Merge(row, row, 1, 1), null, List.of(), DefinedName.listOf(choice.kind())));
  }

  static void header(Page page, int row, String title, Map<String, Integer> headings, Style style) {
    page.add(row, 0, Place.ofLabel(title), Style.HEADING_LEFT, Content.of(title));
    page.widen(0, title.length() + 3);
    headings.forEach(
        (heading, column) -> {
          Content content =
              heading.matches("[12]\\d{3}")
                  ? Content.of(Integer.parseInt(heading))
                  : Content.of(heading);
          page.add(row, column, new Place(title, heading), style, content);
          page.widen(column, Math.max(12, heading.length() + 2));
        });
  }

  static void label(Page page, int row, String title, String label, Style style) {
    page.add(row, 0, Place.ofLabel(row(title, label)), style, Content.of(label));
    page.widen(0, label.length() + 2);
  }

  /** Where the rows with these names now are, and the cells under their tables' headings. */
  public static Map<Place, Address> find(Grid grid, Set<String> names) {
    Map<Place, Address> places = new HashMap<>();
    int labels = labelColumn(grid, names);
    String title = "";
    Map<String, Integer> columns = Map.of();
    for (int row = 0; row < grid.height(); row++) {
      String text = grid.text(row, labels);
      String formula = grid.get(row, labels).formula();
      if (title.isEmpty()
          && formula != null
          && formula.contains("FIXED(")
          && names.contains(ANSWER.row())) {
        places.putIfAbsent(ANSWER, new Address(grid.name(), row, labels));
      }
      String name = row(title, text);
      if (!names.contains(name) || places.containsKey(Place.ofLabel(name))) {
        name = text;
        if (names.contains(Place.LINE + text)) {
          places.putIfAbsent(Place.ofLine(text), new Address(grid.name(), row, labels));
          places.putIfAbsent(besideLine(text), new Address(grid.name(), row, labels + 1));
        }
        if (!names.contains(name) || places.containsKey(Place.ofLabel(name))) {
          continue;
        }
        title = text;
        columns = new HashMap<>(Map.of(Place.LABEL, labels));
        for (int column = labels + 1; column < grid.width(row); column++) {
          columns.putIfAbsent(grid.text(row, column), column);
        }
      }
      for (Map.Entry<String, Integer> column : columns.entrySet()) {
        places.put(
            new Place(name, column.getKey()), new Address(grid.name(), row, column.getValue()));
      }
    }
    return places;
  }

  private static int labelColumn(Grid grid, Set<String> names) {
    return IntStream.range(0, LABEL_COLUMNS)
        .filter(
            column ->
                IntStream.range(0, grid.height())
                    .anyMatch(row -> names.contains(grid.text(row, column))))
        .findFirst()
        .orElse(0);
  }
}
