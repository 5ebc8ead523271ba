package org.cohortbook.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.table.Tables;

/** The figures of a {@link Mix}'s output tables, for comparing one run with another. */
public final class Figures {
  /** The tables that have figures, and their columns that do. */
  private static final Map<String, Integer> FIGURES =
      Map.of(
          "population",
          1,
          "control-population",
          1,
          "components",
          4,
          "migration-parts",
          1,
          "households",
          3,
          "control-households",
          3,
          "control-labor-force",
          1,
          "labor-force",
          1,
          "factors",
          2,
          "intervals",
          3);

  private Figures() {}

  public static Map<String, Double> of(Folder out) {
    return of(out, Mix.NAMES);
  }

  /** Every figure by its table, its keys and its column, with the areas under their usual names. */
  public static Map<String, Double> of(Folder out, List<String> names) {
    Map<String, Double> figures = new HashMap<>();
    FIGURES.forEach(
        (table, columns) -> {
          List<String> lines =
              Files.exists(out.file(table)) ? out.text(table).lines().toList() : List.of("");
          List<String> header = List.of(lines.get(0).split(",", -1));
          int keys = header.size() - columns;
          for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split(",", -1);
            String area = cells[1].replace(Tables.REST, "");
            cells[1] = cells[1].replace(area, Mix.NAMES.get(names.indexOf(area)));
            String key =
                table.replace("control-", "")
                    + ","
                    + String.join(",", Arrays.copyOf(cells, keys))
                    + ",";
            for (int column = keys; column < cells.length; column++) {
              figures.put(key + header.get(column), Double.parseDouble(cells[column]));
            }
          }
        });
    // A stage that only another scenario of the workbook has moves no one.
    figures
        .entrySet()
        .removeIf(
            figure ->
                figure.getKey().startsWith("migration-parts")
                    && Math.abs(figure.getValue()) < 1e-6);
    return figures;
  }

  public static void assertSame(Map<String, Double> actual, Map<String, Double> expected) {
    assertThat(actual.keySet().equals(expected.keySet()))
        .as("the same rows: %s against %s", actual.size(), expected.size())
        .isTrue();
    assertThat(
            expected.keySet().stream()
                .filter(key -> Math.abs(actual.get(key) - expected.get(key)) > 1e-5)
                .sorted()
                .limit(3))
        .map(key -> key + " is " + actual.get(key) + ", not " + expected.get(key))
        .isEmpty();
  }
}
