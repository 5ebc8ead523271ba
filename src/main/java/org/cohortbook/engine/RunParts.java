package org.cohortbook.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Datum;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Model;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Shown;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Divides tables into runs: one for all, or one for each area and scenario. */
public final class RunParts {
  /**
   * The input of one result workbook. A regional model that is not {@linkplain #isWhole whole} has
   * one for each area and scenario; any other has one in all.
   *
   * @param scenario empty unless there are several
   */
  public record RunInput(String area, String scenario, Tables tables) {}

  private static final List<TableKind> COUNTS =
      List.of(
          TableKind.VITAL_EVENTS,
          TableKind.EXCESS_DEATHS,
          TableKind.LABOR_MIGRATION,
          TableKind.GIVEN_MIGRATION,
          TableKind.COUNTY_HISTORY,
          TableKind.COUNTY_OVERRIDES,
          TableKind.PAST_TOTALS,
          TableKind.SPECIAL_POPULATIONS,
          TableKind.GROUP_QUARTERS,
          TableKind.HOUSEHOLDS);

  private RunParts() {}

  /**
   * Whether a regional model's tables make one run: its areas lie in one another, or they share a
   * workbook.
   */
  public static boolean isWhole(Tables tables) {
    return Model.of(tables) instanceof RegionalModel
        && (tables.shown().whole() || isNested(tables));
  }

  public static boolean isNested(Tables tables) {
    return tables.get(TableKind.AREAS).rows().stream()
        .anyMatch(row -> row.find(Field.PARENT) != null);
  }

  /** The runs that the tables make. */
  public static List<RunInput> of(Tables tables) {
    return Model.of(tables) instanceof RegionalModel && !isWhole(tables)
        ? apart(tables)
        : List.of(new RunInput("", "", tables));
  }

  /** A regional model's tables as a run for each area and scenario. */
  public static List<RunInput> apart(Tables tables) {
    Problems problems = tables.problems();
    tables.population(problems);
    if (tables.areas().size() > 1) {
      requireAreas(tables, problems);
    }
    List<Scenario> scenarios = Scenario.of(tables, problems);
    List<RunInput> parts = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      Tables checked = tables.noting(problems).showing(Shown.USUAL);
      Tables ofScenario =
          scenarios.size() == 1
              ? checked
              : checked.with(Setting.SCENARIO, Datum.of(scenario.name(), Settings.DEFAULT));
      Map<String, Tables> byArea =
          isNested(tables) ? eachShown(ofScenario) : JointControls.byArea(ofScenario);
      chosenAreas(tables, List.copyOf(byArea.keySet()))
          .forEach(
              area ->
                  parts.add(
                      new RunInput(
                          area,
                          scenarios.size() == 1 ? "" : scenario.name(),
                          requireNonNull(byArea.get(area)))));
    }
    return parts;
  }

  /** Reports counts that name no area. Unlike a rate, a count cannot apply to each of several. */
  static void requireAreas(Tables tables, Problems problems) {
    COUNTS.forEach(kind -> tables.get(kind).require(Dimension.AREA, problems));
    Housing.plans(tables.get(TableKind.HOUSING)).require(Dimension.AREA, problems);
  }

  /**
   * A nested area cannot be run without the others. So each gets all the tables, and the setting
   * area names it.
   */
  private static Map<String, Tables> eachShown(Tables tables) {
    Geography geography =
        Scope.ofRegion(tables, new Settings(tables), tables.problems()).geography();
    Map<String, Tables> byArea = new LinkedHashMap<>();
    geography.all().stream()
        .filter(area -> !geography.isSum(area))
        .forEach(
            area -> byArea.put(area, tables.with(Setting.AREA, Datum.of(area, Settings.DEFAULT))));
    return byArea;
  }

  private static List<String> chosenAreas(Tables tables, List<String> areas) {
    Optional<Datum> only = Settings.given(tables.get(TableKind.SETTINGS), Setting.AREA);
    return only.map(
            name -> List.of(tables.problems().choose(name, areas, "the population has no area")))
        .orElse(areas);
  }

  /** One area's tables, with all their scenarios. */
  public static Tables ofArea(Tables tables, String area) {
    return requireNonNull(JointControls.byArea(tables).get(area));
  }

  static Tables firstArea(Tables tables) {
    tables.population(tables.problems());
    return ofArea(tables, chosenAreas(tables, tables.areas()).get(0));
  }
}
