package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.AreaTables;
import org.cohortbook.table.Row;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * The contexts of a region's run: one for each area, and two for what concerns them all.
 *
 * @param whole holds the whole input, and receives the checks and problems of the region
 * @param shared receives the columns that tie areas together
 * @param each the context of each area, parents before their children
 */
public record Areas(Context whole, Context shared, Map<String, Context> each) {
  /**
   * Gives each area its own tables and calculation. Where a workbook shows only one area of a
   * region, the others are computed as values, without formulas.
   */
  public static Areas of(Context whole) {
    Scope scope = whole.scope();
    if (!scope.isRegion()) {
      return new Areas(whole, whole, Map.of(scope.area(), whole));
    }
    Calculation all = whole.calculation();
    Calculation unseen =
        scope.onlyShown().isPresent() && all.isTraced() ? all.untraced(quantity -> false) : all;
    Tables tables = ((RegionalModel) Model.of(whole.tables())).completed(whole);
    Map<String, Context> each = new LinkedHashMap<>();
    AreaTables.of(tables, scope.areas(), scope::enclosing)
        .forEach(
            (area, rows) -> {
              boolean isOnlyShown = scope.onlyShown().filter(area::equals).isPresent();
              each.put(
                  area,
                  new Context(
                      rows,
                      new Settings(rows),
                      scope.of(area),
                      isOnlyShown ? all.branch() : unseen.about(area),
                      new Problems(),
                      isOnlyShown ? whole.commentary() : new Commentary()));
            });
    return new Areas(
        whole,
        new Context(
            whole.tables(),
            whole.settings(),
            scope,
            unseen.branch(),
            whole.problems(),
            whole.commentary()),
        each);
  }

  /**
   * Whether a workbook shows only one area, and that area depends on others. Its formulas then hold
   * their figures as values.
   */
  public static boolean dependsOnUnseen(Tables tables, Scope scope) {
    return scope
        .onlyShown()
        .filter(
            area ->
                scope.holder(area) != null
                    || Stream.of(
                            TableKind.CONTROLS,
                            TableKind.HOUSING,
                            TableKind.LABOR_MARKET,
                            TableKind.SPECIAL_POPULATIONS)
                        .flatMap(kind -> tables.get(kind).rows().stream())
                        .anyMatch(row -> reaches(row, area, scope.geography())))
        .isPresent();
  }

  /**
   * Whether a row for other areas can move this area's people: a control for all areas, or any row
   * for an area that contains it or lies in it.
   */
  private static boolean reaches(Row row, String area, Geography geography) {
    String other = row.key().area();
    return other == null
        ? row.kind() == TableKind.CONTROLS
        : !other.equals(area)
            && (!geography.nearest(area, other::equals).isEmpty()
                || !geography.nearest(other, area::equals).isEmpty());
  }

  public Context of(String area) {
    return requireNonNull(each.get(area));
  }

  /** Stops the run if anything is wrong, with the problems of all areas in one list. */
  public void throwIfAny() {
    if (whole.scope().isRegion()) {
      each.values().forEach(area -> whole.problems().addAll(area.problems()));
    }
    whole.problems().throwIfAny();
  }

  /**
   * Does the work for each of these areas on all cores, and reports the problems of all in one
   * list.
   */
  public <T> Map<String, T> map(List<String> areas, Function<String, T> work) {
    Map<String, T> outcomes = new LinkedHashMap<>();
    try {
      List<T> done = Problems.ofAll(areas, work);
      areas.forEach(area -> outcomes.put(area, done.get(outcomes.size())));
    } catch (InvalidInput failure) {
      whole.problems().addAll(failure);
      throwIfAny();
    }
    return outcomes;
  }

  /** Moves the columns that the areas have defined so far into the region's calculation. */
  public void gatherColumns() {
    if (whole.scope().isRegion()) {
      each.values().forEach(area -> whole.calculation().takeFrom(area.calculation()));
      whole.calculation().takeFrom(shared.calculation());
    }
  }
}
