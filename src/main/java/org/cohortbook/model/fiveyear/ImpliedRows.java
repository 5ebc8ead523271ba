package org.cohortbook.model.fiveyear;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scope;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * The rows that some areas of a region are not given, but which follow from those of the areas
 * above or below.
 */
final class ImpliedRows {
  private static final Origin REST = Origin.of("the parent's count less those of its other areas");

  private ImpliedRows() {}

  /** The region's tables with those rows. */
  static Tables added(Context region) {
    Tables tables = withSpecialOfChildren(region.tables(), region.scope());
    for (TableKind kind : List.of(TableKind.HOUSEHOLDS, TableKind.GROUP_QUARTERS)) {
      Table table = tables.get(kind);
      List<Row> rows = new ArrayList<>(table.rows());
      for (String parent : table.areas()) {
        rows.addAll(ofRest(parent, table, region));
      }
      tables = rows.size() == table.rows().size() ? tables : tables.with(table.withRows(rows));
    }
    return tables;
  }

  /**
   * The rows for a parent's rest: the parent's count less those of its other areas. A year gets
   * rows only if all of those areas are counted in it, under the parent's keys.
   */
  private static List<Row> ofRest(String parent, Table table, Context region) {
    String rest = Geography.restOf(parent);
    List<String> family = region.scope().geography().family(parent);
    if (!family.contains(rest)
        || table.areas().contains(rest)
        || region.tables().areas().contains(rest)) {
      return List.of();
    }
    Set<String> others =
        family.stream().filter(area -> !area.equals(rest)).collect(Collectors.toSet());
    List<Row> rows = new ArrayList<>();
    for (int year : table.years()) {
      Table counted =
          table.where(key -> Time.of(year).equals(key.time()) && others.contains(key.area()));
      Table whole =
          table.where(key -> Time.of(year).equals(key.time()) && parent.equals(key.area()));
      Set<Key> keys = whole.rows().stream().map(Row::key).collect(Collectors.toSet());
      if (counted.areas().size() == others.size()
          && whole.groups().isEmpty()
          && counted.rows().stream()
              .allMatch(row -> keys.contains(row.key().with(Dimension.AREA, parent)))) {
        for (Row row : whole.rows()) {
          List<Row> parts =
              counted.where(key -> key.with(Dimension.AREA, parent).equals(row.key())).rows();
          Row left =
              new Row(
                  table.kind(),
                  row.key().with(Dimension.AREA, rest),
                  table.kind().fields().stream()
                      .map(field -> left(row, parts, field, region.calculation()))
                      .toArray(Datum[]::new));
          if (isUsable(left)) {
            rows.add(left);
          }
        }
      }
    }
    return rows;
  }

  private static @Nullable Datum left(
      Row whole, List<Row> parts, Field field, Calculation calculation) {
    Datum all = whole.find(field);
    List<Datum> given =
        parts.stream().map(part -> part.find(field)).filter(Objects::nonNull).toList();
    return all == null || given.size() < parts.size()
        ? null
        : Datum.of(
            calculation
                .fixed(
                    "a count that the rest of a parent follows from", all.minus(Expr.sumOf(given)))[
                0],
            REST);
  }

  /**
   * Whether the remainder makes sense: all its counts are positive, and it has no fewer homes than
   * households. Otherwise the rest gets no row.
   */
  private static boolean isUsable(Row left) {
    List<Datum> counts = left.data();
    return !counts.isEmpty()
        && counts.stream()
            .allMatch(count -> count.value() > 0 && count.value() >= counts.get(0).value());
  }

  /**
   * The tables, in which a parent with no special populations of its own has those of the areas
   * within it.
   */
  private static Tables withSpecialOfChildren(Tables tables, Scope region) {
    Table special = tables.get(TableKind.SPECIAL_POPULATIONS);
    List<Row> rows = new ArrayList<>(special.rows());
    Map<String, Integer> numbers = new HashMap<>();
    special.areas().forEach(area -> numbers.put(area, numbers.size() + 1));
    for (Row row : special.rows()) {
      Key key = row.key();
      String area = key.text(Dimension.AREA);
      // The number keeps the series of different areas apart.
      String kind =
          Subject.join(
              " ", key.text(Dimension.KIND), Integer.toString(numbers.getOrDefault(area, 0)));
      for (String parent = region.holder(area);
          parent != null && !numbers.containsKey(parent);
          parent = region.holder(parent)) {
        boolean hasGroup = key.group() != null && region.groups(parent).contains(key.group());
        rows.add(
            row.withKey(
                key.with(Dimension.AREA, parent)
                    .with(Dimension.GROUP, hasGroup ? key.group() : null)
                    .with(
                        Dimension.KIND,
                        hasGroup || key.group() == null
                            ? kind
                            : kind + "." + (tables.groups().indexOf(key.group()) + 1))));
      }
    }
    return rows.size() == special.rows().size() ? tables : tables.with(special.withRows(rows));
  }
}
