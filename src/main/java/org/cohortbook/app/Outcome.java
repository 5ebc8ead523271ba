package org.cohortbook.app;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.cohortbook.Cohortbook;
import org.cohortbook.CohortbookException;
import org.cohortbook.Explanation;
import org.cohortbook.Forecast;
import org.cohortbook.Report;
import org.cohortbook.Sheets;
import org.cohortbook.WhatIf;
import org.jspecify.annotations.Nullable;

/** Holds a finished forecast, and answers the page's later questions about it. */
final class Outcome {
  /** One level of an explanation, with the next in brief. */
  record Why(
      String cell,
      String meaning,
      String shown,
      String note,
      Explanation.@Nullable Rule rule,
      String formula,
      String remark,
      List<Read> reads) {}

  record Read(String cell, String meaning, String shown, String note) {}

  /** Some of a sheet's rows, and how many it has. */
  record Rows(List<String> sheets, String sheet, List<List<Sheets.Entry>> rows, int total) {}

  /**
   * A what-if has either a view, or problems by the name of their field. One that belongs to no
   * field has the empty name.
   */
  record Tried(@Nullable View view, Map<String, String> problems, List<String> warnings) {}

  private static final int ROWS_AT_A_TIME = 120;

  private final Forecast forecast;
  private final Cohortbook source;
  private final boolean isSplit;
  private final String name;
  private final Supplier<Path> workbook;
  private final List<String> areas;
  private final List<String> finest;
  private List<String> sheetsKey = List.of();
  private @Nullable Sheets sheets;

  /**
   * Holds a forecast for the page.
   *
   * @param source its result workbook or, if it is split, its input
   * @param isSplit whether each area and scenario has a workbook of its own
   * @param name what its files are called
   * @param workbook gives the workbook with all areas and scenarios
   */
  Outcome(
      Forecast forecast, Cohortbook source, boolean isSplit, String name, Supplier<Path> workbook) {
    this.forecast = forecast;
    this.source = source;
    this.isSplit = isSplit;
    this.name = name;
    this.workbook = workbook;
    areas = forecast.areas();
    finest = forecast.yearly().stream().map(Forecast.Yearly::area).distinct().toList();
  }

  /** The areas without children. */
  List<String> finestAreas() {
    return finest;
  }

  /** The view of one area, or of all together if {@code area} is empty. */
  View view(String scenario, String area) {
    check(scenario, area);
    return View.of(forecast, scenario, areas.size() == 1 ? areas.get(0) : area, areas.size());
  }

  /** Each scenario's totals for an area. */
  Map<String, List<View.Year>> scenarios(String area) {
    check(forecast.usualScenario(), area);
    Map<String, List<View.Year>> all = new LinkedHashMap<>();
    forecast
        .scenarios()
        .forEach(scenario -> all.put(scenario, View.years(forecast.profile(scenario, area))));
    return all;
  }

  Region region(String scenario) {
    check(scenario, "");
    return Region.of(areas.isEmpty() ? List.of() : forecast.changeByArea(scenario));
  }

  /** {@code shown} is the area to view. */
  Tried tryOut(Entries entries, String shown) {
    check(forecast.usualScenario(), shown);
    Map<String, String> problems = new LinkedHashMap<>();
    WhatIf change = entries.change(problems);
    try {
      WhatIf.Preview preview = forecast.preview(change, shown);
      if (problems.isEmpty()) {
        return new Tried(
            View.ofPreview(preview.profile(), Objects.toString(entries.name(), ""), shown),
            problems,
            preview.warnings());
      }
    } catch (CohortbookException invalid) {
      for (int i = 0; i < invalid.details().size(); i++) {
        CohortbookException.Problem problem = invalid.details().get(i);
        String field = Entries.fieldOf(problem.source());
        problems.putIfAbsent(
            field, field.isEmpty() ? invalid.problems().get(i) : problem.message());
      }
    }
    return new Tried(null, problems, List.of());
  }

  /** The model with the entries as a further scenario. */
  Cohortbook modelWith(Entries entries) {
    Map<String, String> problems = new HashMap<>();
    WhatIf change = entries.change(problems);
    if (!problems.isEmpty()) {
      throw new BadRequestResponse(
          "These entries cannot be read: " + String.join(", ", problems.keySet()) + ".");
    }
    return forecast.modelWith(change);
  }

  /** Writes the Word report. */
  Path report(String scenario, Workspace workspace) throws IOException {
    check(scenario, "");
    Path file = workspace.newFolder().resolve(name + ".docx");
    Report.of(workbook.get()).withScenario(scenario).write(file, false);
    return file;
  }

  private void check(String scenario, String area) {
    if (!(forecast.scenarios().isEmpty() || forecast.scenarios().contains(scenario))
        || !(area.isEmpty() || areas.contains(area))) {
      throw new NotFoundResponse("The forecast has no such area or scenario.");
    }
  }

  /** The output tables are large, so they are written only when they are asked for. */
  Path tables(Workspace workspace) throws IOException {
    return workspace.zip(name + "-csv", forecast.writeCsv(workspace.newFolder()));
  }

  /** Reading the sheets is slow, so the last ones are kept. */
  private synchronized Sheets sheets(String scenario, String area) {
    check(scenario, area);
    List<String> wanted =
        isSplit ? List.of(scenario, area.isEmpty() ? finest.get(0) : area) : List.of(scenario);
    if (sheets == null || !wanted.equals(sheetsKey)) {
      sheets =
          isSplit
              ? source.with("scenario", scenario).with("area", wanted.get(1)).sheets()
              : source.sheets(scenario);
      sheetsKey = wanted;
    }
    return sheets;
  }

  boolean hasWorkbookForEachArea() {
    return isSplit && areas.size() > 1;
  }

  /** A page of a sheet's rows. An unknown name gives the first sheet. */
  Rows rows(String scenario, String area, String sheet, int from) {
    Sheets all = sheets(scenario, area);
    String shown = all.names().contains(sheet) ? sheet : all.names().get(0);
    List<List<Sheets.Entry>> rows = all.rows(shown);
    return new Rows(
        all.names(), shown, rows.stream().skip(from).limit(ROWS_AT_A_TIME).toList(), rows.size());
  }

  /**
   * {@code path} leads from the cell down through what each figure reads, since not every step has
   * a cell.
   */
  Why why(String scenario, String area, String cell, List<Integer> path) {
    Explanation figure = sheets(scenario, area).explain(cell);
    for (int step : path) {
      figure =
          figure.reads().stream()
              .skip(step)
              .findFirst()
              .orElseThrow(() -> new NotFoundResponse("The figure reads no such cell."));
    }
    return new Why(
        figure.cell(),
        figure.meaning(),
        figure.shown(),
        figure.note(),
        figure.rule().orElse(null),
        figure.formula(),
        figure.remark(),
        figure.reads().stream()
            .map(read -> new Read(read.cell(), read.meaning(), read.shown(), read.note()))
            .toList());
  }
}
