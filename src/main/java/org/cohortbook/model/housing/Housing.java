package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Model;
import org.cohortbook.model.Scope;
import org.cohortbook.model.TrialRun;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The tables on households and homes of one run. The step that fills planned homes and the report
 * on households share this, and so their columns.
 */
public final class Housing {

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
  private final SpecialPopulations special;
  private final TrialRun trial;
  private final boolean byGroup;
  private final Map<List<String>, AreaHouseholds> areas = new HashMap<>();

  public Housing(Context context, SpecialPopulations special) {
    this.special = special;
    trial =
        new TrialRun(
            context,
            Set.of(AreaHouseholds.FACTOR.quantity(), Quarters.POPULATION.quantity()),
            Model.of(context.tables())::project);
    this.context = context;
    scope = context.scope();
    problems = context.problems();
    Table housing = context.table(TableKind.HOUSING);
    quarters = byArea(context.table(TableKind.GROUP_QUARTERS), "group quarters");
    counts =
        byArea(
            context
                .table(TableKind.HOUSEHOLDS)
                .leavingOut(
                    key -> key.year() > scope.lastYear(),
                    "the forecast ends in " + scope.lastYear(),
                    problems),
            "households");
    plans = byArea(plans(housing), "homes. Its children take only its vacancy_rate");
    plans.replaceAll(this::fromLatestCount);
    plans.values().removeIf(List::isEmpty);
    vacancy = Rates.of(housing, Field.VACANCY_RATE).inheriting(scope.geography()::parent);
    headship = new Headship(context);
    byGroup =
        scope.groups().size() > 1
            && Stream.of(TableKind.HEADSHIP, TableKind.GROUP_QUARTERS)
                .anyMatch(kind -> !context.table(kind).groups().isEmpty());
    quarters.values().forEach(rows -> QuartersRow.check(context, rows));
    counts.values().forEach(rows -> rows.forEach(this::checkCount));
    Optional<Datum> response = context.settings().find(Setting.HOUSING_RESPONSE);
    if (plans(housing).isEmpty() && response.isPresent() && response.get().value() > 0) {
      problems.note(
          response.get().origin(),
          "housing_response changes nothing"
              + (scope.areas().size() == 1 ? " in " + scope.area() : "")
              + ", since the table housing gives no housing_units");
    }
    if (response.isPresent() && response.get().value() > 0) {
      noteParents(response.get());
    }
  }

  private void noteParents(Datum response) {
    List<String> parents =
        plans.keySet().stream()
            .map(scope.geography()::parent)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    if (!parents.isEmpty()) {
      problems.note(
          response.origin(),
          "planned homes only move people among the areas of %s, since those are held to their parent. So the plans may not be met"
              .formatted(Spelling.some(parents)));
    }
  }

  /**
   * The rows of the housing table that plan homes. Like any count, they cannot apply to several
   * areas.
   */
  public static Table plans(Table housing) {
    return housing.withRows(
        housing.rows().stream().filter(row -> row.find(Field.HOUSING_UNITS) != null).toList());
  }

  /** An area's planned homes, without those that its latest count of homes has overtaken. */
  private List<Row> fromLatestCount(String area, List<Row> planned) {
    Optional<Row> latest =
        counts.getOrDefault(area, List.of()).stream()
            .filter(
                row ->
                    row.find(Field.HOUSING_UNITS) != null && row.key().year() <= scope.baseYear())
            .max(Comparator.comparingInt(row -> row.key().year()));
    if (latest.isEmpty()) {
      return planned;
    }
    int year = latest.get().key().year();
    Datum counted = requireNonNull(latest.get().find(Field.HOUSING_UNITS));
    for (Row row : planned) {
      Datum units = requireNonNull(row.find(Field.HOUSING_UNITS));
      if (row.key().year() < year) {
        problems.note(
            units.origin(),
            "these housing_units were not used, since the plan starts from the count of " + year);
      } else if (row.key().year() == year && units.value() != counted.value()) {
        problems.note(
            units.origin(),
            "the plan starts from these %s homes, though the table households counts %s in %s"
                .formatted(units.text(), counted.text(), year));
      }
    }
    return planned.stream().filter(row -> row.key().year() >= year).toList();
  }

  /** The households of the finest areas; none if the run has none of the tables. */
  public List<HouseholdCount> report(List<Trajectory> areas) {
    if (TABLES.stream().noneMatch(context.tables()::has)) {
      return List.of();
    }
    HouseholdReport report = new HouseholdReport(context);
    List<HouseholdCount> all =
        areas.stream()
            .filter(Trajectory::isLeaf)
            .flatMap(area -> report.of(area, of(area.scenario(), area.area())).stream())
            .toList();
    trial.restOn(all.stream().map(HouseholdCount::households).toList());
    return all;
  }

  /** The households of one of the finest areas. */
  private AreaHouseholds of(String scenario, String area) {
    return areas.computeIfAbsent(
        List.of(scenario, area),
        absent -> {
          Strata strata = new Strata(context, special, scenario, area, byGroup);
          Table counted =
              context.table(TableKind.HOUSEHOLDS).withRows(counts.getOrDefault(area, List.of()));
          boolean led = isLed(area, counted);
          Homes homes =
              new Homes(
                  context,
                  strata.subject(),
                  (led && isCountedLater(counted)
                          ? counted.leavingOut(
                              key -> key.year() > scope.baseYear(),
                              "housing_response is above 0, so the homes set the households after"
                                  + " base_year",
                              problems)
                          : counted)
                      .rows(),
                  plans.getOrDefault(area, List.of()),
                  vacancy.series(Key.of(area, null, null), problems));
          Quarters groupQuarters =
              new Quarters(
                  context,
                  strata,
                  quarters.getOrDefault(area, List.of()),
                  led ? scope.baseYear() : scope.lastYear(),
                  trial);
          return new AreaHouseholds(context, strata, groupQuarters, headship, homes, led, trial);
        });
  }

  private boolean isCountedLater(Table counted) {
    return counted.rows().stream()
        .anyMatch(row -> row.key().year() > scope.baseYear() && row.find(Field.HOUSEHOLDS) != null);
  }

  /**
   * At a response of 0, planned homes move no one, but their formulas are there. They cannot be
   * beside a count after the base year: that needs the forecast, which would need the count.
   */
  private boolean isLed(String area, Table counted) {
    return plans.containsKey(area)
        && (!isCountedLater(counted)
            || context
                .calculation()
                .decides(
                    "whether migration follows homes",
                    context.settings().get(Setting.HOUSING_RESPONSE)));
  }

  /** The area's households, if its migration follows planned homes. */
  public Optional<AreaHouseholds> leading(String scenario, String area) {
    return plans.containsKey(area)
        ? Optional.of(of(scenario, area)).filter(AreaHouseholds::isLed)
        : Optional.empty();
  }

  private Map<String, List<Row>> byArea(Table given, String what) {
    given.requireTime(Time::isYear, "a single year", problems);
    Geography geography = scope.geography();
    Table table =
        given
            .where(key -> requireNonNull(key.time()).isYear())
            .filled(Dimension.AREA, geography.leaves(), problems)
            .leavingOut(
                key -> key.area() != null && !geography.isLeaf(key.area()),
                "a parent has its children's " + what,
                problems);
    return table.where(key -> key.area() != null).rows().stream()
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
