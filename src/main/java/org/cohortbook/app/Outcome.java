package org.cohortbook.app;

import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cohortbook.Cohortbook;
import org.cohortbook.Explanation;
import org.cohortbook.Forecast;
import org.cohortbook.Sheets;
import org.jspecify.annotations.Nullable;

/** A finished run, which the page goes on asking about. */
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

  private static final int ROWS_AT_A_TIME = 120;

  private final Forecast forecast;
  private final Cohortbook source;
  private final boolean several;
  private final String name;
  private final List<String> areas;
  private List<String> open = List.of();
  private @Nullable Sheets sheets;

  /**
   * Holds a forecast for the page.
   *
   * @param source its result workbook or, where each area and scenario has one, its input
   * @param name what its files are called
   */
  Outcome(Forecast forecast, Cohortbook source, boolean several, String name) {
    this.forecast = forecast;
    this.source = source;
    this.several = several;
    this.name = name;
    areas = forecast.yearly().stream().map(Forecast.Yearly::area).distinct().toList();
  }

  List<String> areas() {
    return areas;
  }

  /** An empty area is all of them. */
  View view(String scenario, String area) {
    check(scenario, area);
    return View.of(forecast, scenario, areas.size() == 1 ? areas.get(0) : area, areas.size());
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

  private synchronized Sheets sheets(String scenario, String area) {
    check(scenario, area);
    List<String> wanted =
        several ? List.of(scenario, area.isEmpty() ? areas.get(0) : area) : List.of(scenario);
    if (sheets == null || !wanted.equals(open)) {
      sheets =
          several
              ? source.with("scenario", scenario).with("area", wanted.get(1)).sheets()
              : source.sheets(scenario);
      open = wanted;
    }
    return sheets;
  }

  boolean hasWorkbookForEachArea() {
    return several && areas.size() > 1;
  }

  /** Of the first sheet, if there is none of that name. */
  Rows rows(String scenario, String area, String sheet, int from) {
    Sheets all = sheets(scenario, area);
    String shown = all.names().contains(sheet) ? sheet : all.names().get(0);
    List<List<Sheets.Entry>> rows = all.rows(shown);
    return new Rows(
        all.names(),
        shown,
        rows.stream().skip(Math.max(0, from)).limit(ROWS_AT_A_TIME).toList(),
        rows.size());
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
