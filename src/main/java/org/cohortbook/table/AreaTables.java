package org.cohortbook.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.cohortbook.calc.Origin;
import org.jspecify.annotations.Nullable;

/** Splits the tables of several areas into those of each. */
public final class AreaTables {
  /** The tables of rates, whose rows for an area also apply to those that lie in it. */
  private static final Set<TableKind> INHERITED =
      Set.of(
          TableKind.SURVIVAL,
          TableKind.LIFE_TABLES,
          TableKind.FERTILITY,
          TableKind.ADJUSTMENTS,
          TableKind.PARTICIPATION,
          TableKind.HEADSHIP,
          TableKind.HOUSING);

  private final Table table;
  private final Map<String, List<Row>> rows = new HashMap<>();
  private final Map<String, Map<Key, Origin>> vacancies = new HashMap<>();
  private final Table common;

  private AreaTables(Table table) {
    this.table = table;
    table
        .vacancies()
        .forEach(
            (key, cell) ->
                vacancies
                    .computeIfAbsent(key.text(Dimension.AREA), absent -> new HashMap<>())
                    .put(key.with(Dimension.AREA, null), cell));
    if (table.areas().isEmpty()
        && table.vacancies().keySet().stream().allMatch(key -> key.area() == null)) {
      common = table;
      return;
    }
    table
        .rows()
        .forEach(
            row ->
                rows.computeIfAbsent(row.key().text(Dimension.AREA), absent -> new ArrayList<>())
                    .add(row));
    common =
        new Table(
            table.kind(),
            table.origin(),
            rows.getOrDefault("", List.of()),
            vacancies.getOrDefault("", Map.of()));
  }

  /** For each area with a population, its own rows and those that apply to all areas. */
  public static Map<String, Tables> of(Tables all) {
    return of(all, all.areas(), area -> null);
  }

  /** The same for the given areas. Each also gets the rates of the areas that it lies in. */
  public static Map<String, Tables> of(
      Tables all, List<String> areas, Function<String, @Nullable String> parentOf) {
    List<AreaTables> split = all.all().stream().map(AreaTables::new).toList();
    Map<String, Tables> byArea = new LinkedHashMap<>();
    areas.forEach(
        area ->
            byArea.put(
                area, all.withOnly(split.stream().map(each -> each.of(area, parentOf)).toList())));
    return byArea;
  }

  private Table of(String area, Function<String, @Nullable String> parentOf) {
    List<Row> named = new ArrayList<>(rows.getOrDefault(area, List.of()));
    for (String above = parentOf.apply(area);
        above != null && INHERITED.contains(table.kind());
        above = parentOf.apply(above)) {
      rows.getOrDefault(above, List.of()).forEach(row -> rates(row).ifPresent(named::add));
    }
    if (named.isEmpty() && !vacancies.containsKey(area)) {
      return common;
    }
    named.addAll(0, common.rows());
    return new Table(
        table.kind(), table.origin(), named, vacancies.getOrDefault(area, common.vacancies()));
  }

  /** Planned homes are a count, and stay with their area. */
  private static Optional<Row> rates(Row row) {
    return row.kind() == TableKind.HOUSING ? row.with(Field.HOUSING_UNITS, null) : Optional.of(row);
  }
}
