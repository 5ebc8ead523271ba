package org.cohortbook.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Subject;
import org.cohortbook.derived.AlikeScenarios;
import org.cohortbook.derived.Region;
import org.cohortbook.engine.Plausibility;
import org.cohortbook.engine.RunParts;
import org.cohortbook.model.Check;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scenario;
import org.cohortbook.portrait.Portraits;
import org.cohortbook.problem.Meter;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.ResultWorkbook;
import org.jspecify.annotations.Nullable;

/**
 * The results of a request, with its warnings and checks. It looks the same to its callers whether
 * the areas and scenarios were computed together or in parts. {@link RunFiles} writes it.
 */
public final class Run {
  /** Starts the warning that names the overrides. */
  public static final String OVERRIDES = "kept as typed over the rules: ";

  private final Request request;
  private final Tables tables;
  private final List<RunParts.RunInput> parts;
  private final List<Results> results;
  private final Results summary;
  private final UserEdits edits;
  private final RunWorkbooks workbooks;

  /** For each part, the results that hold its checks and notes. */
  private final List<Results> ofParts;

  /**
   * Set if the parts were run again for one workbook of all. The warnings then come from that run.
   */
  private volatile @Nullable Results together;

  private volatile @Nullable Portraits portraits;

  Run(
      Request request,
      Tables tables,
      List<RunParts.RunInput> parts,
      List<Results> results,
      Results summary,
      RunWorkbooks workbooks,
      UserEdits edits) {
    this.request = request;
    // The tables that were read before the model ran have only stand-ins for the user's formulas.
    this.tables =
        edits.evaluated().map(values -> values.with(tables.get(TableKind.SETTINGS))).orElse(tables);
    this.edits = edits;
    this.parts = parts;
    this.results = results;
    this.summary = summary;
    this.workbooks = workbooks;
    ofParts = parts.size() == 1 ? List.of(summary) : results;
    warnOfImplausible(tables, summary.problems());
  }

  /** A run whose areas and scenarios were computed together. */
  static Run whole(Request request, Results shown, RunWorkbooks workbooks, UserEdits edits) {
    List<Results> scenarios = shown.eachScenario();
    return new Run(
        request,
        shown.tables(),
        List.of(new RunParts.RunInput("", "", shown.tables())),
        scenarios,
        shown.with(
            shown.projection(), scenarios.stream().map(each -> each.totals().get(0)).toList()),
        workbooks,
        edits);
  }

  private void warnOfImplausible(Tables tables, Problems problems) {
    Plausibility.of(tables)
        .forEach(warnOfImplausible -> problems.note(warnOfImplausible.toString()));
    AlikeScenarios.warn(
        results.stream().flatMap(each -> each.projection().trajectories().stream()).toList(),
        problems);
  }

  public static Run of(Request request, Meter meter) {
    return Runs.compute(request, meter);
  }

  RunWorkbooks workbooks() {
    return workbooks;
  }

  public Request request() {
    return request;
  }

  /** The input tables of all areas and scenarios. */
  public Tables tables() {
    return tables;
  }

  /** Whether the model has a table of scenarios. */
  public boolean takesScenarios() {
    return tables.schema().tables().contains(TableKind.SCENARIOS);
  }

  /** The factors of one of the scenarios that were run. */
  public Scenario scenario(String name) {
    return Scenario.of(
            tables.with(Setting.SCENARIO, Datum.of(name, Settings.DEFAULT)), new Problems())
        .get(0);
  }

  /** The cells that are typed over. */
  public List<Cell> overrides() {
    return edits.overrides();
  }

  /**
   * Whether its {@link #tables} alone give its figures: it has no overrides, and no input is a
   * formula.
   */
  public boolean followsItsTables() {
    return edits.overrides().isEmpty() && edits.evaluated().isEmpty();
  }

  public Portraits portraits() {
    Portraits all = portraits;
    if (all == null) {
      all =
          new Portraits(
              results,
              summary
                  .commentary()
                  .dropDown(DropDown.Kind.SCENARIO)
                  .map(choice -> choice.cell().text()));
      portraits = all;
    }
    return all;
  }

  /** The results of each scenario, and of each area that was run apart. */
  public List<Results> results() {
    return results;
  }

  /**
   * The results of the only part, or the sum of several. They have the totals of every scenario.
   */
  public Results summary() {
    return summary;
  }

  /** What was assumed, repaired or found doubtful. */
  public List<String> warnings() {
    Results whole = together;
    List<Results> runs = whole == null ? ofParts : List.of(whole);
    Set<String> warnings = new LinkedHashSet<>(edits.warnings());
    warnings.addAll((whole == null ? summary : whole).problems().notes());
    Set<String> common =
        Region.common(runs).stream().map(Check::message).collect(Collectors.toSet());
    for (int i = 0; i < runs.size(); i++) {
      warnings.addAll(runs.get(i).problems().notes());
      for (Check check : runs.get(i).commentary().checks()) {
        if (check.kind() == Check.Kind.WARNING) {
          warnings.add(
              Subject.join(
                  ": ",
                  common.contains(check.message()) ? "" : parts.get(i).area(),
                  check.message()));
        }
      }
    }
    return List.copyOf(warnings);
  }

  /** Something that a run checked, with the scenario and the area if each has a run of its own. */
  public record Checked(String scenario, String area, Check.Kind kind, String message) {}

  public List<Checked> checks() {
    List<Checked> all = new ArrayList<>();
    for (int i = 0; i < ofParts.size(); i++) {
      RunParts.RunInput part = parts.get(i);
      ofParts
          .get(i)
          .commentary()
          .checks()
          .forEach(
              check ->
                  all.add(
                      new Checked(part.scenario(), part.area(), check.kind(), check.message())));
    }
    return all;
  }

  /** The workbook, or the folder of workbooks, that is written where no other is named. */
  public Path usualOutput() {
    return Path.of(
        request.source().name()
            + "-results"
            + (workbooks.isUsuallyOne() ? workbooks.extension() : ""));
  }

  /**
   * Lays out one workbook of all areas and scenarios. If that takes a new run, its warnings replace
   * those of the parts.
   */
  ResultWorkbook oneWorkbook() {
    ResultWorkbook workbook = workbooks.one().get();
    if (!workbook.results().problems().equals(summary.problems())) {
      warnOfImplausible(workbook.results().tables(), workbook.results().problems());
      together = workbook.results();
    }
    return workbook;
  }

  /** The input's file or folder; for tables in memory, their name. */
  public Path input() {
    return request.source().path().orElse(Path.of(request.source().name()));
  }
}
