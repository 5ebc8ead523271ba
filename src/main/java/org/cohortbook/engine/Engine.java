package org.cohortbook.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.derived.Counties;
import org.cohortbook.derived.Derivation;
import org.cohortbook.derived.Overview;
import org.cohortbook.derived.RoundYearTables;
import org.cohortbook.derived.SideBySide;
import org.cohortbook.derived.Summary;
import org.cohortbook.derived.TrackRecord;
import org.cohortbook.derived.WhyItMoved;
import org.cohortbook.derived.Workers;
import org.cohortbook.model.Context;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Model;
import org.cohortbook.model.Provenance;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Shown;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Runs whichever model the tables call for. */
public final class Engine {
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

  private Engine() {}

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
  public static List<RunInput> parts(Tables tables) {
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

  /**
   * Runs the first part of the tables for a workbook: traced, unless it is too large for formulas.
   */
  public static Results run(Tables tables, Map<Meaning, Double> overrides) {
    return run(tables, overrides, Map.of());
  }

  /** The same, where the runs of some other scenarios of a drop-down are known. */
  public static Results run(
      Tables tables, Map<Meaning, Double> overrides, Map<String, Results> known) {
    return run(
        tables,
        fitsLive(tables)
            ? Calculation.traced(overrides)
            : Calculation.untraced(overrides, Summary::includes),
        true,
        known);
  }

  /** Whether a workbook of the tables has formulas. */
  private static boolean fitsLive(Tables tables) {
    if (!isRegion(tables)) {
      return Model.of(tables).fitsLive(tables);
    }
    Settings settings = new Settings(tables);
    return tables.shown().live()
        || settings.find(Setting.AREA).isPresent()
        || ((RegionalModel) Model.of(tables))
                .cells(Scope.ofRegion(tables, settings, tables.problems()))
            <= settings.get(Setting.LIVE_CELLS).value();
  }

  /**
   * Whether several areas of a regional model are computed together. They are not if the setting
   * area picks one that has neither a parent nor a shared control.
   */
  private static boolean isRegion(Tables tables) {
    return isWhole(tables)
        && (isNested(tables)
            || (tables.areas().size() > 1
                && (Settings.given(tables.get(TableKind.SETTINGS), Setting.AREA).isEmpty()
                    || JointControls.areGiven(tables))));
  }

  /** Runs for the numbers alone, which no workbook will show. */
  public static Results runUntraced(Tables tables, Map<Meaning, Double> overrides) {
    return run(tables, Calculation.untraced(overrides, Summary::includes), false, Map.of());
  }

  public static Results run(Tables tables, Calculation calculation) {
    return run(tables, calculation, true, Map.of());
  }

  private static Results run(
      Tables given, Calculation calculation, boolean hasSheets, Map<String, Results> known) {
    Tables tables = isWhole(given) ? given.showing(given.shown().asWhole()) : given;
    boolean isRegion = isRegion(tables);
    Context context =
        isRegion
            ? Context.ofRegion(tables, calculation)
            : Context.of(
                Model.of(tables) instanceof RegionalModel ? firstArea(tables) : tables,
                calculation);
    Results results = isRegion ? RegionRun.of(context, hasSheets) : runAlone(context, hasSheets);
    if (hasSheets) {
      RoundYearTables.define(context);
      WhyItMoved.define(context, results);
      TrackRecord.define(context, results);
    }
    Provenance.of(context.tables()).forEach(line -> context.commentary().add(line.check()));
    Optional<DropDown> choice = context.scope().choice().dropDown().filter(any -> hasSheets);
    if (choice.isEmpty()) {
      return results;
    }
    Map<String, Results> others = new HashMap<>();
    for (String name : choice.get().flags().keySet()) {
      if (!name.equals(context.scope().scenario().name())) {
        others.put(
            name,
            known.containsKey(name)
                ? known.get(name)
                : run(
                    tables.showing(tables.shown().under(name)),
                    calculation.untraced(quantity -> false),
                    false,
                    Map.of()));
      }
    }
    Results all = results.withOthers(others);
    SideBySide.define(context, all, choice.get());
    return all;
  }

  private static Results runAlone(Context context, boolean hasSheets) {
    // Each does nothing where its tables are empty.
    List<Derivation> derivations =
        List.of(new Counties(context), new Workers(context), new Overview(context, hasSheets));
    Projection projection = Model.of(context.tables()).project(context);
    context.problems().throwIfAny();
    List<Totals> totals = Summary.define(context, projection);
    for (Derivation each : derivations) {
      projection = each.derive(projection, totals);
    }
    context.problems().throwIfAny();
    return context.finish(projection, totals);
  }

  private static Tables firstArea(Tables tables) {
    tables.population(tables.problems());
    return ofArea(tables, chosenAreas(tables, tables.areas()).get(0));
  }

  /** Runs the parts untraced on all cores, and reports the problems of all in one list. */
  public static List<Results> runAll(List<RunInput> parts) {
    return runAll(parts, () -> {});
  }

  /** The same, calling {@code done} after each. */
  public static List<Results> runAll(List<RunInput> parts, Runnable done) {
    return Problems.ofAll(
        parts,
        part -> {
          Results results = runUntraced(part.tables(), Map.of());
          done.run();
          return results;
        });
  }
}
