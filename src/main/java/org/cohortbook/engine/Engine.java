package org.cohortbook.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Calculation;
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
import org.cohortbook.model.Model;
import org.cohortbook.model.Provenance;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Runs whichever model the tables call for. */
public final class Engine {

  private Engine() {}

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
    return RunParts.isWhole(tables)
        && (RunParts.isNested(tables)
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
    Tables tables = RunParts.isWhole(given) ? given.showing(given.shown().asWhole()) : given;
    boolean isRegion = isRegion(tables);
    Context context =
        isRegion
            ? Context.ofRegion(tables, calculation)
            : Context.of(
                Model.of(tables) instanceof RegionalModel ? RunParts.firstArea(tables) : tables,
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

  /** Runs the parts untraced on all cores, and reports the problems of all in one list. */
  public static List<Results> runAll(List<RunParts.RunInput> parts) {
    return runAll(parts, () -> {});
  }

  /** The same, calling {@code done} after each. */
  public static List<Results> runAll(List<RunParts.RunInput> parts, Runnable done) {
    return Problems.ofAll(
        parts,
        part -> {
          Results results = runUntraced(part.tables(), Map.of());
          done.run();
          return results;
        });
  }
}
