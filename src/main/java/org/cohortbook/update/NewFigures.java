package org.cohortbook.update;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.agency.Imported;
import org.cohortbook.agency.Refresh;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.AgencyRecord.Fact;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.read.BookReader;
import org.cohortbook.workbook.read.FileKind;

/**
 * The figures that an update brings, under the workbook's names for its areas.
 *
 * @param facts what the import recorded of each area, such as its places and years
 * @param areTyped whether they come from the planner's own tables rather than an agency's files
 * @param lastYear the last year that an agency's files have people for; 0 without such files
 */
record NewFigures(
    Map<TableKind, List<Row>> tables,
    AgencyRecord facts,
    boolean areTyped,
    int lastYear,
    List<String> warnings) {
  /** The tables that can be given as newer figures. */
  private static final List<TableKind> TYPED =
      List.of(
          TableKind.POPULATION,
          TableKind.VITAL_EVENTS,
          TableKind.PAST_TOTALS,
          TableKind.HOUSEHOLDS,
          TableKind.GROUP_QUARTERS,
          TableKind.SPECIAL_POPULATIONS,
          TableKind.COUNTY_HISTORY,
          TableKind.EXCESS_DEATHS,
          TableKind.BIRTHS);

  private static final Origin ORIGIN = Origin.of("update");

  static NewFigures of(UpdateRequest request, Tables old, AgencyRecord record) {
    List<Path> files =
        request.files().stream()
            .flatMap(
                path ->
                    Files.isDirectory(path) ? TableSources.list(path).stream() : Stream.of(path))
            .toList();
    Map<Path, TableKind> typed = new LinkedHashMap<>();
    files.forEach(file -> kindOf(file).ifPresent(kind -> typed.put(file, kind)));
    if (!typed.isEmpty()) {
      return ofTables(files, typed, old);
    }
    if (!old.schema().tables().contains(TableKind.REFERENCE_POPULATION)) {
      throw InvalidInput.at(
          ORIGIN,
          "the agencies' figures are for the five-year model; give this workbook its newer census"
              + " as a table population");
    }
    Refresh refresh = new Refresh(ShippedCounties.get(), areas(request, old, record));
    boolean isRound = record.find("", Fact.ROUND_YEARS).isPresent() || record.isEmpty();
    Refresh.Found found =
        request.files().isEmpty()
            ? refresh.newest(request.download())
            : refresh.from(request.files(), record.find("", Fact.SHIPPED).isPresent(), isRound);
    Imported imported =
        found
            .tables()
            .orElseThrow(
                () ->
                    InvalidInput.at(
                        ORIGIN,
                        "%s no figures for %s. Say which place an area is, as in --area \"%s=Sumter County, Florida\"%s"
                            .formatted(
                                files.isEmpty() ? "the county estimates have" : "the files have",
                                Spelling.some(old.areas()),
                                old.areas().get(0),
                                files.isEmpty() ? ", or give a newer census as a file" : "")));
    Map<TableKind, List<Row>> tables = new HashMap<>();
    imported.sources().tables().forEach(table -> tables.put(table.kind(), table.rows()));
    AgencyRecord facts =
        AgencyRecord.of(
            Table.of(
                TableKind.AGENCY_RECORD,
                ORIGIN,
                tables.getOrDefault(TableKind.AGENCY_RECORD, List.of())));
    tables.keySet().removeAll(Set.of(TableKind.SETTINGS, TableKind.AREAS, TableKind.AGENCY_RECORD));
    return new NewFigures(tables, facts, false, found.lastYear(), found.warnings());
  }

  /**
   * Finds the places that make up each area: from {@code --area}, or else the agency record, or
   * else its counties or its name.
   */
  private static List<Refresh.Area> areas(UpdateRequest request, Tables old, AgencyRecord record) {
    Map<String, String> given = new HashMap<>();
    for (String choice : request.areas()) {
      int equals = choice.indexOf('=');
      if (equals < 0 && old.areas().size() > 1) {
        throw InvalidInput.at(
            "--area", "\"" + choice + "\" does not say which area it is for; expected AREA=PLACE");
      }
      given.put(
          equals < 0
              ? old.areas().get(0)
              : new Problems()
                  .choose(
                      Datum.of(choice.substring(0, equals), Origin.of("--area")),
                      old.areas(),
                      "the workbook has no area"),
          choice.substring(equals + 1).strip());
    }
    Map<String, String> populatedParents = populatedParents(old);
    return old.areas().stream()
        .map(
            area -> {
              List<String> counties =
                  record.has(TableKind.COUNTY_HISTORY, area)
                      ? old.get(TableKind.COUNTY_HISTORY)
                          .where(key -> area.equals(key.area()))
                          .names(Dimension.COUNTY)
                      : List.of(area);
              return new Refresh.Area(
                  area,
                  Optional.ofNullable(given.get(area))
                      .or(() -> record.find(area, Fact.PLACES))
                      .map(codes -> List.of(codes.split("\\+", -1)))
                      .orElse(counties),
                  populatedParents.getOrDefault(area, ""));
            })
        .toList();
  }

  /**
   * Maps each area to its nearest ancestor that has a population. An area without one is left out.
   */
  static Map<String, String> populatedParents(Tables tables) {
    Map<String, String> parents = tables.parents();
    Map<String, String> populated =
        tables.areas().stream()
            .collect(Collectors.toMap(Spelling::fold, area -> area, (one, same) -> one));
    Map<String, String> populatedParents = new HashMap<>();
    populated.forEach(
        (folded, area) ->
            Stream.iterate(parents.get(folded), Objects::nonNull, parents::get)
                .limit(parents.size())
                .map(populated::get)
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(parent -> populatedParents.put(area, parent)));
    return populatedParents;
  }

  /** A file is one of our tables if it is named so, or has the headings of the table population. */
  private static Optional<TableKind> kindOf(Path file) {
    Optional<TableKind> named =
        TableKind.find(String.valueOf(file.getFileName()).replaceFirst("\\..*", ""))
            .filter(TYPED::contains);
    if (named.isPresent() || !Files.isRegularFile(file) || FileKind.of(file) != FileKind.TEXT) {
      return named;
    }
    try {
      return Optional.of(TableKind.POPULATION)
          .filter(kind -> TableReader.fits(CsvReader.sample(file, 20), kind));
    } catch (InvalidInput noTable) {
      return Optional.empty();
    }
  }

  private static NewFigures ofTables(List<Path> files, Map<Path, TableKind> typed, Tables old) {
    Problems problems = new Problems();
    files.stream()
        .filter(
            file -> !typed.containsKey(file) && !file.toString().matches("(?i).*\\.(txt|md|pdf)"))
        .forEach(
            file ->
                problems.error(
                    Origin.of(file.toString()),
                    "this is not one of the tables that an update takes (%s). Give either those, or an agency's files"
                        .formatted(Spelling.some(TYPED))));
    Map<TableKind, List<Row>> tables = new HashMap<>();
    typed.forEach(
        (file, kind) -> {
          if (!old.schema().tables().contains(kind)) {
            problems.error(
                Origin.of(file.toString()),
                "the " + old.schema().name() + " model has no table " + kind);
          }
          TableReader.read(BookReader.readTable(file), kind, problems)
              .withoutRepeats(problems)
              .rows()
              .forEach(
                  row ->
                      tables
                          .computeIfAbsent(kind, absent -> new ArrayList<>())
                          .add(respelt(row, old, problems)));
        });
    problems.throwIfAny();
    return new NewFigures(tables, new AgencyRecord(), true, 0, problems.notes());
  }

  /** The row with the workbook's spelling of its area and its group. */
  private static Row respelt(Row row, Tables old, Problems problems) {
    Key key = row.key();
    if (key.area() == null && old.areas().size() > 1) {
      throw problems.fatal(row.origin(), "the area is blank; expected one in every row");
    }
    String area =
        key.area() == null
            ? old.areas().get(0)
            : problems.choose(
                Datum.of(key.area(), row.origin()), old.areas(), "the workbook has no area");
    String group =
        key.group() == null || key.group().equalsIgnoreCase(Tables.ALL)
            ? null
            : problems.choose(
                Datum.of(key.group(), row.origin()), old.groups(), "the workbook has no group");
    return row.withKey(
        key.with(Dimension.AREA, area)
            .with(
                Dimension.GROUP,
                group == null && row.kind() == TableKind.POPULATION ? Tables.ALL : group));
  }

  /** Sums rows of the table population by area and year. */
  static Map<Key, Double> totals(List<Row> population) {
    Map<Key, Double> totals = new HashMap<>();
    population.forEach(
        row ->
            totals.merge(
                Key.of(row.key().area(), null, null).at(row.key().time()),
                row.datum().value(),
                Double::sum));
    return totals;
  }

  List<Row> rows(TableKind kind) {
    return tables.getOrDefault(kind, List.of());
  }

  /** The years that each area has a population for. */
  Map<String, NavigableSet<Integer>> years() {
    Map<String, NavigableSet<Integer>> years = new LinkedHashMap<>();
    rows(TableKind.POPULATION)
        .forEach(
            row ->
                years
                    .computeIfAbsent(row.key().text(Dimension.AREA), absent -> new TreeSet<>())
                    .add(row.key().year()));
    return years;
  }

  NewFigures with(TableKind kind, List<Row> rows) {
    Map<TableKind, List<Row>> changed = new HashMap<>(tables);
    changed.put(kind, rows);
    return new NewFigures(changed, facts, areTyped, lastYear, warnings);
  }

  NewFigures without(Predicate<Row> unwanted) {
    Map<TableKind, List<Row>> left = new HashMap<>(tables);
    left.replaceAll((kind, rows) -> rows.stream().filter(unwanted.negate()).toList());
    return new NewFigures(left, facts, areTyped, lastYear, warnings);
  }
}
