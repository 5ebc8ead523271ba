package org.cohortbook.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.derived.Counties;
import org.cohortbook.derived.Derivation;
import org.cohortbook.derived.Overview;
import org.cohortbook.derived.Summary;
import org.cohortbook.derived.Workers;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.model.Provenance;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Runs whichever model the tables call for. */
public final class Engine {
  /**
   * The input of one result workbook. A model that runs areas apart has one for each area and
   * scenario; any other has one in all.
   *
   * @param scenario empty unless there are several
   */
  public record RunInput(String area, String scenario, Tables tables) {}

  private static final List<TableKind> COUNTS =
      List.of(
          TableKind.VITAL_EVENTS,
          TableKind.LABOR_MIGRATION,
          TableKind.GIVEN_MIGRATION,
          TableKind.COUNTY_HISTORY,
          TableKind.COUNTY_OVERRIDES,
          TableKind.PAST_TOTALS,
          TableKind.SPECIAL_POPULATIONS,
          TableKind.GROUP_QUARTERS,
          TableKind.HOUSEHOLDS);

  private Engine() {}

  public static List<RunInput> parts(Tables tables) {
    if (!Model.of(tables).runsApart()) {
      return List.of(new RunInput("", "", tables));
    }
    Problems problems = tables.problems();
    tables.population(problems);
    if (tables.areas().size() > 1) {
      COUNTS.forEach(kind -> tables.get(kind).require(Dimension.AREA, problems));
      Housing.plans(tables.get(TableKind.HOUSING)).require(Dimension.AREA, problems);
    }
    List<Scenario> scenarios = Scenario.of(tables, problems);

    List<RunInput> parts = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      Tables checked = tables.noting(problems);
      Map<String, Tables> shared =
          JointControls.byArea(
              scenarios.size() == 1
                  ? checked
                  : checked.with(Setting.SCENARIO, Datum.of(scenario.name(), Settings.DEFAULT)));
      chosenAreas(tables)
          .forEach(
              area ->
                  parts.add(
                      new RunInput(
                          area,
                          scenarios.size() == 1 ? "" : scenario.name(),
                          requireNonNull(shared.get(area)))));
    }
    return parts;
  }

  private static List<String> chosenAreas(Tables tables) {
    List<String> areas = tables.areas();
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
    boolean live = Model.of(tables).fitsLive(tables);
    return run(
        tables,
        live ? Calculation.traced(overrides) : Calculation.untraced(overrides, Summary::includes));
  }

  /** Runs for the numbers alone, which no workbook will show. */
  public static Results runUntraced(Tables tables, Map<Meaning, Double> overrides) {
    return run(tables, Calculation.untraced(overrides, Summary::includes), false);
  }

  public static Results run(Tables tables, Calculation calculation) {
    return run(tables, calculation, true);
  }

  private static Results run(Tables tables, Calculation calculation, boolean hasSheets) {
    Model model = Model.of(tables);
    Context context = Context.of(model.runsApart() ? firstArea(tables) : tables, calculation);
    // Each does nothing where its tables are empty.
    List<Derivation> derivations =
        List.of(new Counties(context), new Workers(context), new Overview(context, hasSheets));

    Projection projection = model.project(context);
    context.problems().throwIfAny();
    List<Totals> totals = Summary.define(context, projection);
    for (Derivation each : derivations) {
      projection = each.derive(projection, totals);
    }
    context.problems().throwIfAny();
    Provenance.of(context.tables()).forEach(line -> context.commentary().add(line.check()));
    return context.finish(projection, totals);
  }

  private static Tables firstArea(Tables tables) {
    tables.population(tables.problems());
    return ofArea(tables, chosenAreas(tables).get(0));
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
