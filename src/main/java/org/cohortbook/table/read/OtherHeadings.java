package org.cohortbook.table.read;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.TableKind;

/**
 * Translates the headings that an agency gives a table, such as Geography and Projection, where the
 * table lacks ours.
 */
final class OtherHeadings {
  /** For each key, from the likeliest heading to the least. */
  private static final Map<Dimension, List<String>> KEYS =
      Map.of(
          Dimension.AREA,
              words(
                  "areaname geography geographyname geographicarea geographicareaname geoname geo"
                      + " town townname municipality city place jurisdiction location countyname"
                      + " county region name"),
          Dimension.GROUP, words("race raceethnicity ethnicity"),
          Dimension.AGE, words("agegrp agegroups agecohort agerange agecategory ageclass cohort"),
          Dimension.TIME, words("yr projectionyear projectedyear forecastyear"));

  private static final Map<String, List<String>> VALUES =
      Map.of(
          "population",
              words(
                  "projection projections projected projectedpopulation populationprojection"
                      + " forecast total totalpopulation populationtotal totalpop totpop pop"
                      + " persons people count estimate value"),
          "households", words("totalhouseholds occupiedunits occupiedhousingunits"),
          "housing_units", words("homes dwellings units totalhousingunits"));

  /** A year with words around it, as in Pop2030 or July 1, 2030. */
  private static final Pattern YEAR =
      Pattern.compile(
          "(?:y|yr|year|pop|population|proj|projection|projected|total|census|estimate|july1?|april1?)*((?:19|20|21)\\d\\d)(?:pop|population|proj|projection|projected|total|census|estimate)*");

  /** These are never translated, since planners keep lists of their own under the same names. */
  private static final Set<TableKind> STRICT =
      Set.of(
          TableKind.SETTINGS,
          TableKind.AREAS,
          TableKind.SCENARIOS,
          TableKind.PROVENANCE,
          TableKind.AGENCY_RECORD);

  private final Grid grid;
  private final TableKind kind;
  private final int row;

  /** Our heading for each column that has another. */
  private final Map<Integer, String> ours = new TreeMap<>();

  private OtherHeadings(Grid grid, TableKind kind, int row) {
    this.grid = grid;
    this.kind = kind;
    this.row = row;
  }

  private static List<String> words(String list) {
    return List.of(list.split(" ", -1));
  }

  /** The same cells, with our headings in the place of any others that plainly mean them. */
  static Grid translate(Grid grid, TableKind kind, Problems problems) {
    if (STRICT.contains(kind)) {
      return grid;
    }
    Optional<Header> complete = Header.firstComplete(grid, kind);
    if (complete.isPresent()) {
      // A column that tells no rows apart may be the user's own remark.
      OtherHeadings headings = new OtherHeadings(grid, kind, complete.get().row());
      headings.translateKeys(column -> headings.tellsRowsApart(complete.get(), column));
      return headings.translated(problems);
    }
    return IntStream.range(0, Math.min(grid.height(), Header.ROWS_SEARCHED))
        .mapToObj(row -> new OtherHeadings(grid, kind, row).translateAll())
        .filter(
            headings ->
                !headings.ours.isEmpty()
                    && headings.header().keys().size() + headings.header().values().size() > 1)
        .min(Comparator.comparingInt(headings -> headings.header().lacking(kind).size()))
        .map(headings -> headings.translated(problems))
        .orElse(grid);
  }

  private OtherHeadings translateAll() {
    translateKeys(column -> true);
    if (header().values().isEmpty()) {
      for (Field field : kind.fields()) {
        List<Integer> columns =
            columnsCalled(VALUES.getOrDefault(field.name(), List.of())).toList();
        if (columns.size() == 1) {
          ours.put(columns.get(0), field.name());
        }
      }
    }
    if (!header().has(Dimension.TIME) && kind.keys().contains(Dimension.TIME)) {
      Map<Integer, String> years = new TreeMap<>();
      IntStream.range(0, grid.width(row))
          .forEach(
              column ->
                  YEAR.matcher(name(column))
                      .results()
                      .filter(year -> year.group().equals(name(column)))
                      .forEach(year -> years.put(column, year.group(1))));
      if (!years.isEmpty()) {
        ours.values().remove(kind.field().name());
        ours.putAll(years);
      }
    }
    return this;
  }

  private void translateKeys(IntPredicate isWanted) {
    Header header = header();
    for (Dimension key : kind.keys()) {
      if (!header.has(key)) {
        columnsCalled(KEYS.getOrDefault(key, List.of()))
            .filter(column -> !header.reads(column) && isWanted.test(column))
            .findFirst()
            .ifPresent(column -> ours.put(column, key == Dimension.TIME ? "year" : key.toString()));
      }
    }
  }

  private String name(int column) {
    return Spelling.squeeze(grid.label(row, column).shown());
  }

  private Stream<Integer> columnsCalled(List<String> names) {
    return IntStream.range(0, grid.width(row))
        .filter(column -> names.contains(name(column)))
        .boxed()
        .sorted(Comparator.comparingInt(column -> names.indexOf(name(column))));
  }

  /** Whether two rows have the same keys, and differ in this column. */
  private boolean tellsRowsApart(Header header, int column) {
    Map<List<String>, String> seen = new HashMap<>();
    return IntStream.range(row + 1, grid.height())
        .filter(line -> !grid.text(line, column).isEmpty())
        .anyMatch(
            line ->
                !seen.computeIfAbsent(
                        header.keys().stream()
                            .map(key -> grid.label(line, key.column()).shown())
                            .toList(),
                        absent -> grid.text(line, column))
                    .equals(grid.text(line, column)));
  }

  /** Reads the row as a header, with the translations so far. */
  private Header header() {
    Grid alone = Grid.ofText("", ',');
    alone.setRow(
        0,
        IntStream.range(0, grid.width(row))
            .mapToObj(
                column ->
                    ours.containsKey(column)
                        ? Content.of(ours.get(column))
                        : grid.label(row, column))
            .toArray(Content[]::new));
    return Header.at(alone, 0, kind);
  }

  private Grid translated(Problems problems) {
    if (ours.isEmpty()) {
      return grid;
    }
    Grid copy = grid.copy();
    ours.forEach((column, heading) -> copy.set(row, column, Content.of(heading)));
    problems.note(
        grid.origin(),
        "these headings are read as ours: "
            + Spelling.some(
                ours.entrySet().stream()
                    .map(
                        each ->
                            "\"%s\" as %s"
                                .formatted(grid.text(row, each.getKey()), each.getValue()))
                    .toList()));
    return copy;
  }
}
