package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Quantity;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.TrialRun;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * The tables on households and homes of one run. The stage that fills planned homes and the report
 * on households both use this, so that they share columns.
 */
public final class Housing {

  /** What a calibration on a count after the base year takes from a {@link TrialRun}. */
  public static final Set<Quantity> CALIBRATED =
      Set.of(HouseholdsFactor.RULE.quantity(), Quarters.POPULATION.quantity());

  private static final List<TableKind> TABLES =
      List.of(
          TableKind.HEADSHIP, TableKind.GROUP_QUARTERS, TableKind.HOUSEHOLDS, TableKind.HOUSING);

  private final Context context;
  private final Scope scope;
  private final Problems problems;
  private final Map<String, List<Row>> quarters;
  private final Map<String, List<Row>> counts;
  private final Map<String, ByScenario<HousingPlans>> plans = new HashMap<>();
  private final Surroundings surroundings;
  private final Set<String> planned = new HashSet<>();
  private final Headship headship;
  private final Function<String, SpecialPopulations> special;
  private final TrialRun trial;
  private final boolean byGroup;
  private final Map<List<String>, AreaHouseholds> areas = new HashMap<>();

  /**
   * What an area of a region takes from those around it.
   *
   * @param reported whether it has households even if it has none of the tables
   * @param underPlan whether homes are planned for a sum that it is a part of
   * @param parent the households of the area that it is held to, once they are reported
   */
  public record Surroundings(
      boolean reported, boolean underPlan, Supplier<Optional<AreaHouseholds>> parent) {
    public static final Surroundings NONE = new Surroundings(false, false, Optional::empty);
  }

  /**
   * {@code special} gives the special populations under a scenario, and {@code trial} computes
   * {@link #CALIBRATED}.
   */
  public Housing(
      Context context,
      Function<String, SpecialPopulations> special,
      TrialRun trial,
      Surroundings surroundings) {
    this.special = special;
    this.trial = trial;
    this.surroundings = surroundings;
    this.context = context;
    scope = context.scope();
    problems = context.problems();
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
    for (Scenario scenario : scope.scenarios()) {
      plans.put(
          scenario.name(),
          scope.choice(scenario.name()).read(context.table(TableKind.HOUSING), this::read));
    }
    Table housing = context.table(TableKind.HOUSING);
    for (String scenario :
        Stream.concat(Stream.of(""), housing.names(Dimension.SCENARIO).stream()).toList()) {
      planned.addAll(read(housing.under(scenario)).areas());
    }
    headship = new Headship(context);
    byGroup =
        scope.groups().size() > 1
            && Stream.of(TableKind.HEADSHIP, TableKind.GROUP_QUARTERS)
                .anyMatch(kind -> !context.table(kind).groups().isEmpty());
    quarters.values().forEach(rows -> QuartersRow.check(context, rows));
    counts.values().forEach(rows -> rows.forEach(this::checkCount));
    context
        .settings()
        .find(Setting.HOUSING_RESPONSE)
        .filter(response -> response.value() > 0)
        .ifPresent(this::noteIdleResponse);
  }

  private HousingPlans read(Table rows) {
    return new HousingPlans(
        context,
        rows,
        byArea(plans(rows), "homes. Its children take only its vacancy_rate"),
        counts);
  }

  private void noteIdleResponse(Datum response) {
    Table housing = context.table(TableKind.HOUSING);
    if (!housing.isEmpty() && plans(housing).isEmpty() && !surroundings.reported()) {
      problems.note(
          response.origin(),
          "housing_response changes nothing"
              + (scope.areas().size() == 1 ? " in " + scope.area() : "")
              + ", since the table housing gives no housing_units");
    }
    List<String> parents =
        plans.values().stream()
            .flatMap(each -> each.current().areas().stream())
            .map(scope::holder)
            .filter(Objects::nonNull)
            .distinct()
            .sorted()
            .toList();
    if (!parents.isEmpty()) {
      problems.note(
          response.origin(),
          "planned homes only move people among the areas of %s, since those are held to their parent. So the plans may not be met"
              .formatted(Spelling.some(parents)));
    }
  }

  /** Whether any table is about households or homes. */
  public static boolean isGiven(Tables tables) {
    return TABLES.stream().anyMatch(tables::has);
  }

  /**
   * The rows of the housing table that plan homes. Like any count, they cannot apply to several
   * areas.
   */
  public static Table plans(Table housing) {
    return housing.withRows(
        housing.rows().stream().filter(row -> row.find(Field.HOUSING_UNITS) != null).toList());
  }

  /** The households of the finest areas; none if the run has none of the tables. */
  public List<HouseholdCount> report(List<Trajectory> areas) {
    if (!isGiven(context.tables()) && !surroundings.reported()) {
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

  /**
   * The households of one of the finest areas. Synchronized, since the areas within it call this
   * from any core.
   */
  public synchronized AreaHouseholds of(String scenario, String area) {
    return areas.computeIfAbsent(
        List.of(scenario, area),
        absent -> {
          Strata strata = new Strata(context, special.apply(scenario), scenario, area, byGroup);
          Table counted = counted(area);
          boolean led = isLed(area, counted);
          Optional<AreaHouseholds> parent = surroundings.parent().get();
          Homes homes =
              new Homes(
                  context,
                  strata.subject(),
                  area,
                  (led && isCountedLater(counted)
                          ? counted.leavingOut(
                              key -> key.year() > scope.baseYear(),
                              "housing_response is above 0, so the homes set the households after"
                                  + " base_year",
                              problems)
                          : counted)
                      .rows(),
                  requireNonNull(plans.get(scenario)),
                  parent.map(AreaHouseholds::homes));
          Quarters groupQuarters =
              new Quarters(
                  context,
                  strata,
                  quarters.getOrDefault(area, List.of()),
                  led ? scope.baseYear() : scope.lastYear(),
                  trial);
          return new AreaHouseholds(
              context,
              strata,
              groupQuarters,
              headship,
              homes,
              led,
              new HouseholdsFactor(
                  context,
                  strata.subject(),
                  homes.households(),
                  trial,
                  parent.flatMap(AreaHouseholds::calibratedFactor)));
        });
  }

  private Table counted(String area) {
    return context.table(TableKind.HOUSEHOLDS).withRows(counts.getOrDefault(area, List.of()));
  }

  /** Whether any scenario plans homes for the area. History must not depend on which does. */
  private boolean isPlanned(String area) {
    return surroundings.underPlan() || planned.contains(area);
  }

  private boolean isCountedLater(Table counted) {
    return counted.rows().stream()
        .anyMatch(row -> row.key().year() > scope.baseYear() && row.find(Field.HOUSEHOLDS) != null);
  }

  /**
   * Whether the area gets the formulas of migration for homes. An area with planned homes does even
   * at a housing_response of 0, so that the setting stays live. At 0, one with a count after the
   * base year does not: calibrating on that count needs the forecast, and those formulas would need
   * the calibration.
   */
  private boolean isLed(String area, Table counted) {
    return isPlanned(area)
        && (!isCountedLater(counted)
            || context
                .calculation()
                .decides(
                    "whether migration follows homes",
                    context.settings().get(Setting.HOUSING_RESPONSE)));
  }

  /** The area's households, if its migration follows planned homes. */
  public Optional<AreaHouseholds> ifLed(String scenario, String area) {
    return isPlanned(area)
        ? Optional.of(of(scenario, area)).filter(AreaHouseholds::isLed)
        : Optional.empty();
  }

  private Map<String, List<Row>> byArea(Table given, String what) {
    given.requireYears(problems);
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
