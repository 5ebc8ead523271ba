package org.cohortbook.table.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schema;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Gives every row of the population an area and a group, and finds names that look like slips. */
final class PopulationNames {
  /** Comparing names takes time, so only those with the fewest rows are looked at. */
  private static final int MOST_STRAYS = 50;

  private final Schema schema;
  private final Problems problems;

  private PopulationNames(Schema schema, Problems problems) {
    this.schema = schema;
    this.problems = problems;
  }

  /** {@code onlyArea} is the name of the area if the table gives none. */
  static Table complete(Table population, String onlyArea, Schema schema, Problems problems) {
    PopulationNames names = new PopulationNames(schema, problems);
    return names.name(names.nameGroups(population), Dimension.AREA, onlyArea);
  }

  /**
   * The areas that have no groups. Empty unless the model allows that, and the table names groups.
   */
  private Set<String> ungrouped(Table population) {
    Set<String> areas = new HashSet<>(population.areas());
    if (!schema.hasGroupsByArea() || areas.size() < 2) {
      return Set.of();
    }
    population.rows().stream()
        .map(Row::key)
        .filter(key -> key.group() != null && !Tables.ALL.equalsIgnoreCase(key.group()))
        .forEach(key -> areas.remove(key.area()));
    return population.groups().isEmpty() ? Set.of() : areas;
  }

  /** Names the groups. An area that has none gets the one group All. */
  private Table nameGroups(Table population) {
    Set<String> ungrouped = ungrouped(population);
    if (ungrouped.isEmpty()) {
      return name(population, Dimension.GROUP, Tables.ALL);
    }
    Predicate<Key> isApart = key -> key.area() != null && ungrouped.contains(key.area());
    Table grouped = name(population.where(isApart.negate()), Dimension.GROUP, Tables.ALL);
    List<String> order = population.areas();
    Map<String, Integer> ranks =
        IntStream.range(0, order.size())
            .boxed()
            .collect(Collectors.toMap(order::get, rank -> rank));
    return population.withRows(
        Stream.concat(
                grouped.rows().stream(),
                population.where(isApart).rows().stream()
                    .map(row -> row.withKey(Dimension.GROUP, Tables.ALL)))
            .sorted(
                Comparator.comparingInt(
                    row -> ranks.getOrDefault(row.key().text(Dimension.AREA), 0)))
            .toList());
  }

  /**
   * Gives every row {@code onlyName} if no row names an area or a group. Among several names, rows
   * called All are checked as totals.
   */
  private Table name(Table population, Dimension dimension, String onlyName) {
    List<String> names = population.names(dimension);
    if (names.isEmpty()) {
      return population.withRows(
          population.rows().stream().map(row -> row.withKey(dimension, onlyName)).toList());
    }
    population.require(dimension, problems);
    if (names.size() == 1) {
      return population;
    }
    if (!haveSameRows(population, dimension)) {
      noteStrays(population, dimension);
    }
    if (names.stream().noneMatch(Tables.ALL::equalsIgnoreCase)) {
      return population;
    }
    List<Row> parts = new ArrayList<>();
    List<Row> totals = new ArrayList<>();
    for (Row row : population.rows()) {
      if (row.key().text(dimension).equalsIgnoreCase(Tables.ALL)) {
        totals.add(row.withKey(dimension, null));
      } else {
        parts.add(row);
      }
    }
    Table named =
        population.withRows(TotalRows.check(TableKind.POPULATION, parts, totals, problems));
    named.require(dimension, problems);
    return named;
  }

  /** Whether every name seems to have the same rows, going by a checksum of their keys. */
  private static boolean haveSameRows(Table population, Dimension dimension) {
    Map<Optional<Object>, long[]> sums = new HashMap<>();
    Object last = null;
    long[] sum = null;
    for (Row row : population.rows()) {
      Object name = row.key().get(dimension);
      if (sum == null || !Objects.equals(name, last)) {
        sum = sums.computeIfAbsent(Optional.ofNullable(name), absent -> new long[1]);
        last = name;
      }
      long hash = row.key().with(dimension, null).hashCode();
      sum[0] += hash * hash + hash + 1;
    }
    return sums.values().stream().mapToLong(each -> each[0]).distinct().count() == 1;
  }

  /**
   * Notes names that look misspelt. A slip makes a new area or group, which has just the rows that
   * the intended one lacks.
   */
  private void noteStrays(Table population, Dimension dimension) {
    Map<String, List<Row>> rows =
        population.rows().stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.key().text(dimension), LinkedHashMap::new, Collectors.toList()));
    long cells =
        population.rows().stream().map(row -> row.key().with(dimension, null)).distinct().count();
    List<String> partial =
        rows.keySet().stream()
            .filter(
                name ->
                    requireNonNull(rows.get(name)).size() < cells
                        && !name.isEmpty()
                        && !Labels.isTotal(name))
            .sorted(Comparator.comparingInt(name -> requireNonNull(rows.get(name)).size()))
            .toList();
    Set<String> others = new LinkedHashSet<>(rows.keySet());
    for (String name : partial.subList(0, Math.min(partial.size(), MOST_STRAYS))) {
      List<Row> ofName = requireNonNull(rows.get(name));
      others.remove(name);
      Set<Key> keys =
          ofName.stream().map(row -> row.key().with(dimension, null)).collect(Collectors.toSet());
      Spelling.findNear(name, others)
          .filter(near -> !Spelling.fold(near).equals(Spelling.fold(name)))
          .filter(
              near ->
                  requireNonNull(rows.get(near)).stream()
                      .noneMatch(row -> keys.contains(row.key().with(dimension, null))))
          .ifPresent(
              near ->
                  problems.note(
                      ofName.get(0).origin(),
                      "\"%s\" has only %s of the rows; did you mean \"%s\"?"
                          .formatted(name, ofName.size(), near)));
    }
  }
}
