package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Rule;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Change;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The tables on households and homes of one run. A model and the report on it share this, and so
 * their columns.
 */
public final class Housing {
  /** The part of net migration that planned homes account for. */
  public static final Rule MIGRATION =
      Change.part(
          "migration for homes",
          "The population after migration for homes - that before it. It counts as net migration.");

  private static final List<TableKind> TABLES =
      List.of(
          TableKind.HEADSHIP, TableKind.GROUP_QUARTERS, TableKind.HOUSEHOLDS, TableKind.HOUSING);

  private final Context context;
  private final Scope scope;
  private final Problems problems;
  private final Map<String, List<Row>> quarters;
  private final Map<String, List<Row>> counts;
  private final Map<String, List<Row>> plans;
  private final Rates vacancy;
  private final Headship headship;
  private final boolean byGroup;
  private final Map<List<String>, AreaHouseholds> areas = new HashMap<>();

  private Housing(Context context) {
    this.context = context;
    scope = context.scope();
    problems = context.problems();
    Table housing = context.table(TableKind.HOUSING);
    quarters = byArea(context.table(TableKind.GROUP_QUARTERS));
    counts = byArea(context.table(TableKind.HOUSEHOLDS));
    plans = byArea(plans(housing));
    vacancy = Rates.of(housing, Field.VACANCY_RATE).inheriting(scope.geography()::parent);
    headship = new Headship(context);
    byGroup =
        scope.groups().size() > 1
            && Stream.of(TableKind.HEADSHIP, TableKind.GROUP_QUARTERS)
                .anyMatch(kind -> !context.table(kind).groups().isEmpty());
    quarters.values().forEach(rows -> Quarters.check(context, rows));
    counts.values().forEach(rows -> rows.forEach(this::checkCount));
    Optional<Datum> response = context.settings().find(Setting.HOUSING_RESPONSE);
    if (plans(housing).isEmpty() && response.isPresent() && response.get().value() > 0) {
      problems.note(
          response.get().origin(),
          "housing_response changes nothing"
              + (scope.areas().size() == 1 ? " in " + scope.area() : "")
              + ", since the table housing gives no housing_units");
    }
  }

  public static Housing of(Context context) {
    return context.shared(Housing.class, Housing::new);
  }

  /**
   * The rows of the housing table that plan homes. Like any count, they cannot apply to several
   * areas.
   */
  public static Table plans(Table housing) {
    return housing.withRows(
        housing.rows().stream().filter(row -> row.find(Field.HOUSING_UNITS) != null).toList());
  }

  /** Whether the run has none of the tables, and so reports no households. */
  public boolean isEmpty() {
    return TABLES.stream().noneMatch(context.tables()::has);
  }

  /** The households of one of the finest areas. */
  public AreaHouseholds of(String scenario, String area) {
    return areas.computeIfAbsent(
        List.of(scenario, area),
        absent -> {
          Strata strata = new Strata(context, scenario, area, byGroup);
          Homes homes =
              new Homes(
                  context,
                  strata.subject(),
                  counts.getOrDefault(area, List.of()),
                  plans.getOrDefault(area, List.of()),
                  vacancy.series(Key.of(area, null, null), problems));
          return new AreaHouseholds(
              context, strata, quarters.getOrDefault(area, List.of()), headship, homes);
        });
  }

  /**
   * Whether migration follows planned homes in the area. At a response of 0 it moves no one, but
   * its formulas are there.
   */
  public boolean leads(String scenario, String area) {
    return plans.containsKey(area) && of(scenario, area).isLed();
  }

  private Map<String, List<Row>> byArea(Table given) {
    given.requireTime(Time::isYear, "a single year", problems);
    Geography geography = scope.geography();
    Table table =
        given
            .where(key -> requireNonNull(key.time()).isYear())
            .filled(Dimension.AREA, geography.leaves(), problems);
    table
        .where(key -> key.area() != null && !geography.isLeaf(key.area()))
        .noteUnused("a parent has the households of its children", problems);
    return table.where(key -> key.area() != null && geography.isLeaf(key.area())).rows().stream()
        .collect(
            Collectors.groupingBy(
                row -> row.key().text(Dimension.AREA), LinkedHashMap::new, Collectors.toList()));
  }

  private void checkCount(Row row) {
    Datum households = row.find(Field.HOUSEHOLDS);
    Datum units = row.find(Field.HOUSING_UNITS);
    if (households != null
        && units != null
        && context
            .calculation()
            .decides(
                "whether the households exceed the homes", units.minus(households).isNegative())) {
      problems.error(
          units.origin(),
          "there are %s housing_units for %s households; expected at least one for each"
              .formatted(units.text(), households.text()));
    }
  }
}
