package org.cohortbook.agency.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableReader;

/** Reads a table of areas whose finest areas are named as {@link PlaceNames} takes them. */
public final class PlaceTable {
  private static final Field STATE = Field.text("state");

  /** The table areas, with a column for the states of the finest. */
  private static final TableKind KIND =
      new TableKind(
          TableKind.AREAS.toString(), TableKind.AREAS.purpose(), "area*", Field.PARENT, STATE);

  private final PlaceNames names;
  private final Map<String, Row> rows = new LinkedHashMap<>();
  private final Map<String, List<String>> children = new LinkedHashMap<>();
  private final Map<String, String> spelt = new HashMap<>();
  private final Set<String> reached = new HashSet<>();

  private PlaceTable(PlaceNames names) {
    this.names = names;
  }

  /** The places that lie in no other. Errors are added to the problems of {@code names}. */
  public static List<Place> read(Grid grid, PlaceNames names) {
    return new PlaceTable(names).read(TableReader.readList(grid, KIND, names.problems()));
  }

  private String spelling(String name) {
    return spelt.computeIfAbsent(Spelling.fold(name), absent -> name);
  }

  private List<Place> read(Table table) {
    Problems problems = names.problems();
    Set<String> parents =
        table.rows().stream()
            .map(row -> row.find(Field.PARENT))
            .filter(Objects::nonNull)
            .map(parent -> Spelling.fold(parent.text()))
            .collect(Collectors.toSet());
    if (table.isEmpty() && !problems.hasErrors()) {
      problems.error(
          table.origin(),
          "the table names no area; expected the columns area and parent, and a row for each"
              + " county");
    }
    for (Row row : table.rows()) {
      String name = row.key().text(Dimension.AREA);
      Datum state = row.find(STATE);
      boolean isWhole =
          state == null || parents.contains(Spelling.fold(name)) || name.matches("\\d+|.*,.*");
      String area = spelling(isWhole ? name : name + ", " + requireNonNull(state).text());
      Row earlier = rows.putIfAbsent(area, row);
      Datum parent = row.find(Field.PARENT);
      if (earlier != null) {
        problems.error(
            row.origin(), area + " is also at " + earlier.origin() + "; expected it once");
      } else {
        children
            .computeIfAbsent(
                parent == null ? "" : spelling(parent.text()), absent -> new ArrayList<>())
            .add(area);
      }
    }
    List<Place> roots =
        places(
            Stream.concat(
                    children.keySet().stream()
                        .filter(parent -> !parent.isEmpty() && !rows.containsKey(parent)),
                    children.getOrDefault("", List.of()).stream())
                .toList());
    rows.forEach(
        (area, row) -> {
          if (!reached.contains(area) && children.containsKey(area)) {
            problems.error(
                row.origin(),
                area + " lies within itself; expected each parent to be a larger area");
          }
        });
    return roots;
  }

  private List<Place> places(List<String> areas) {
    return areas.stream().flatMap(area -> place(area).stream()).toList();
  }

  /** An area keeps the name that the table gives it, unless that is a code. */
  private Optional<Place> place(String area) {
    reached.add(area);
    if (children.containsKey(area)) {
      if (names.isCounty(area)) {
        names
            .problems()
            .error(
                requireNonNull(rows.get(children.get(area).get(0))).origin(),
                "the parent "
                    + area
                    + " is a county; expected a larger area. For the towns of a county, use"
                    + " import");
      }
      return Optional.of(new Place(area, null, places(children.get(area))));
    }
    return names
        .read(area, requireNonNull(rows.get(area)).origin())
        .map(place -> area.matches("\\d+|.*=.*") ? place : place.named(area));
  }
}
