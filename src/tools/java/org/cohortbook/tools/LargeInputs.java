package org.cohortbook.tools;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.grid.Content;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.support.Folder;

/** Makes inputs of many areas, by copying those of the public data under new names. */
final class LargeInputs {
  private static final String PARENT = "The nation";

  private LargeInputs() {}

  /** The tables of {@code name} for so many areas. */
  static Folder copies(String name, int count, Path parent) {
    Path source = Folder.PUBLIC.resolve(name);
    List<String> areas = List.copyOf(totals(source.resolve("population.csv.gz")).keySet());
    Map<String, Integer> positions = new HashMap<>();
    areas.forEach(area -> positions.put(area, positions.size()));
    Folder large = Folder.copyOf(source, parent);
    for (String table :
        List.of("population.csv.gz", "past-totals.csv.gz", "vital-events.csv", "areas.csv")) {
      if (!Files.exists(source.resolve(table))) {
        continue;
      }
      large.remove(table);
      try (OutputFiles files = new OutputFiles(true)) {
        files.writeCsv(
            large.path(),
            table.replaceFirst("\\..*", ""),
            csv -> {
              for (int copy = 0; copy * areas.size() < count; copy++) {
                int number = copy;
                CsvReader.scan(
                    source.resolve(table),
                    (line, cells) -> {
                      List<String> row =
                          Arrays.stream(cells)
                              .map(Content::text)
                              .collect(Collectors.toCollection(ArrayList::new));
                      Integer position = positions.get(row.get(0));
                      if (position != null) {
                        row.set(0, row.get(0) + " " + number);
                      }
                      if (position == null
                          ? number == 0
                          : number * areas.size() + position < count) {
                        csv.row(row);
                      }
                      return true;
                    });
              }
            });
        files.commit();
      }
    }
    return large;
  }

  /**
   * Adds invented households for each area, and a control for all of them together ten years on.
   */
  static Folder withHouseholdsAndControls(Folder tables, int base) {
    Map<String, Map<String, Double>> totals = totals(tables.file("population"));
    Function<String, Double> people = area -> totals.get(area).get(Integer.toString(base));
    double all = totals.keySet().stream().mapToDouble(people::apply).sum();
    return tables
        .write(
            "households",
            "area,year,households,housing_units",
            totals.keySet().stream()
                .map(
                    area ->
                        "\"%s\",%s,%s,%s"
                            .formatted(
                                area,
                                base,
                                Math.round(0.38 * people.apply(area)),
                                Math.round(0.43 * people.apply(area)))))
        .write("controls", "year,population", (base + 10) + "," + Math.round(1.08 * all));
  }

  /**
   * Puts all areas under one parent, which has the control. One that {@code isCounted} has their
   * sum as its own population.
   */
  static Folder underOneParent(Folder tables, boolean isCounted) {
    tables.write(
        "areas",
        "area,parent",
        totals(tables.file("population")).keySet().stream()
            .map(area -> '"' + area + "\"," + PARENT));
    tables.edit(
        "controls",
        text -> text.replaceFirst("^", "area,").replaceFirst("\n", "\n" + PARENT + ","));
    return isCounted
        ? tables.add(
            "population",
            tables.sums("population", "population", "sex", "age", "year").entrySet().stream()
                .map(sum -> PARENT + "," + sum.getKey() + "," + Math.round(sum.getValue()))
                .toArray(String[]::new))
        : tables;
  }

  /**
   * By area and year, from a table whose first column is the area and whose last two are the year
   * and the population.
   */
  private static Map<String, Map<String, Double>> totals(Path population) {
    Map<String, Map<String, Double>> totals = new LinkedHashMap<>();
    CsvReader.scan(
        population,
        (line, cells) -> {
          if (line > 0) {
            totals
                .computeIfAbsent(cells[0].text(), absent -> new HashMap<>())
                .merge(
                    cells[cells.length - 2].text(),
                    Double.parseDouble(cells[cells.length - 1].text()),
                    Double::sum);
          }
          return true;
        });
    return totals;
  }
}
