package org.cohortbook.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Origin;
import org.cohortbook.derived.Region;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.RunParts;
import org.cohortbook.model.Results;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Meter;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.problem.Stages;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Shown;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.ResultWorkbook;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Catalog;

/**
 * Chooses how to compute a request: from a workbook or from plain tables, and with its areas and
 * scenarios together or in parts.
 */
final class Runs {
  private final Request request;
  private final Catalog catalog;
  private final Meter meter;

  Runs(Request request, Meter meter) {
    this.request = request;
    this.meter = meter;
    catalog = request.options().catalog();
  }

  static Run compute(Request request, Meter meter) {
    meter.start("reading", 0);
    return request.source().isWorkbook()
        ? new Runs(request.with(request.source().loaded()), meter).ofWorkbook()
        : new Runs(request, meter).ofTables(request.tables());
  }

  private Run ofWorkbook() {
    InputWorkbook input = request.source().workbook(request.options());
    Tables tables = Stages.time("read the tables", input::provisionalTables);
    boolean picksOneArea =
        input.survey().isRegion()
            && Settings.given(tables.get(TableKind.SETTINGS), Setting.AREA).isPresent();
    if (picksOneArea) {
      return ofTables(asTables(input));
    }
    if (RunParts.isWhole(tables)) {
      return ofWhole(input, tables);
    }
    List<RunParts.RunInput> parts = RunParts.of(tables);
    Supplier<ResultWorkbook> whole =
        () -> {
          InputWorkbook together = input.showing(request.options().shown().asWhole());
          return layOut(together, together.provisionalTables());
        };
    Book.Format format = input.survey().book().format();
    if (parts.stream().map(RunParts.RunInput::area).distinct().count() > 1) {
      return ofApart(input.tables(), whole, format);
    }
    List<ResultWorkbook> workbooks = new ArrayList<>();
    Runnable done = meter.start("computing", parts.size());
    for (RunParts.RunInput part : parts) {
      InputWorkbook ofScenario =
          parts.size() == 1 ? input : input.with(Setting.SCENARIO, part.scenario());
      workbooks.add(
          layOut(ofScenario, parts.size() == 1 ? tables : ofScenario.provisionalTables()));
      done.run();
    }
    return ofParts(
        tables,
        parts,
        workbooks.stream().map(ResultWorkbook::results).toList(),
        workbooks::get,
        whole,
        format,
        UserEdits.of(input, workbooks.get(0)));
  }

  private ResultWorkbook layOut(InputWorkbook input, Tables provisional) {
    return Stages.time(
        "compute and lay out", () -> input.run(provisional, request.resetOverrides()));
  }

  Run ofTables(Tables tables) {
    if (RunParts.isWhole(tables)) {
      meter.start("computing", 0);
      Results summary = Stages.time("compute", () -> Engine.run(tables, Map.of()));
      Supplier<ResultWorkbook> one = () -> ResultWorkbook.of(summary, catalog);
      return Run.whole(
          request,
          summary,
          new RunWorkbooks(one, () -> folder(tables, one), true, Book.Format.XLSX),
          UserEdits.NONE);
    }
    return ofApart(
        tables,
        () ->
            ResultWorkbook.of(
                Engine.run(tables.showing(tables.shown().asWhole()), Map.of()), catalog),
        Book.Format.XLSX);
  }

  /**
   * Computes several parts without a trace, which is quicker. A part is computed again, with its
   * trace, if its workbook is written.
   */
  private Run ofApart(Tables tables, Supplier<ResultWorkbook> whole, Book.Format format) {
    List<RunParts.RunInput> parts = RunParts.of(tables);
    Runnable done = meter.start("computing", parts.size());
    IntFunction<Results> traced = i -> Engine.run(parts.get(i).tables(), Map.of());
    List<Results> results =
        Stages.time(
            "compute",
            () -> parts.size() == 1 ? List.of(traced.apply(0)) : Engine.runAll(parts, done));
    return ofParts(
        tables,
        parts,
        results,
        i -> ResultWorkbook.of(parts.size() == 1 ? results.get(0) : traced.apply(i), catalog),
        whole,
        format,
        UserEdits.NONE);
  }

  private Run ofParts(
      Tables tables,
      List<RunParts.RunInput> parts,
      List<Results> results,
      IntFunction<ResultWorkbook> each,
      Supplier<ResultWorkbook> whole,
      Book.Format format,
      UserEdits edits) {
    if (parts.size() == 1) {
      return new Run(
          request,
          tables,
          parts,
          results,
          results.get(0),
          RunWorkbooks.only(parts.get(0), () -> each.apply(0), format),
          edits);
    }
    Results region = Region.of(tables, results);
    return new Run(
        request,
        tables,
        parts,
        results,
        region,
        new RunWorkbooks(
            whole,
            () -> new RunWorkbooks.Folder(parts, each, () -> ResultWorkbook.of(region, catalog)),
            false,
            format),
        edits);
  }

  private Run ofWhole(InputWorkbook input, Tables provisional) {
    meter.start("computing", 0);
    ResultWorkbook workbook = layOut(input, provisional);
    boolean isOneRun = !workbook.results().isRegion() && workbook.results().others().isEmpty();
    Book.Format format = input.survey().book().format();
    RunWorkbooks workbooks =
        isOneRun
            ? RunWorkbooks.only(new RunParts.RunInput("", "", provisional), () -> workbook, format)
            : new RunWorkbooks(
                () -> workbook, () -> folder(asTables(input), () -> workbook), true, format);
    return Run.whole(request, workbook.results(), workbooks, UserEdits.of(input, workbook));
  }

  /**
   * A region's workbook as plain tables, for new workbooks of single areas. Refuses it if those
   * would get other figures, because they would lose its overrides or formulas.
   */
  private Tables asTables(InputWorkbook input) {
    Tables tables = input.tables();
    Tables all =
        tables.with(tables.get(TableKind.SETTINGS).where(key -> !key.equals(Setting.AREA.key())));
    StoredModel stored =
        StoredModel.of(input, input.survey().isRegion() ? all : tables, new Problems());
    List<Cell> overrides = request.resetOverrides() ? List.of() : stored.overrides();
    if (!overrides.isEmpty()
        || (!stored.placement().results().others().isEmpty()
            && input.isFedByFormulas(stored.placement(), overrides))) {
      throw InvalidInput.at(
          Origin.of(input.survey().book().fileName()),
          overrides.isEmpty()
              ? "workbooks of single areas or scenarios would lack the formulas that feed this one;"
                  + " write one workbook, with -o NAME.xlsx"
              : "workbooks of single areas or scenarios would lack its overrides ("
                  + Spelling.some(overrides.stream().map(stored.placement()::findBefore).toList())
                  + "); write one workbook of all, or add --reset-overrides");
    }
    return tables.showing(new Shown(true, false, tables.shown().scenario(), null, Map.of(), false));
  }

  /**
   * The folder for a run that was computed as one. The region's workbook is {@code whole} if the
   * areas are nested. Otherwise it holds sums of values, as in the memorandum.
   */
  private RunWorkbooks.Folder folder(Tables tables, Supplier<ResultWorkbook> whole) {
    if (!RunParts.isNested(tables)) {
      return new Runs(request, Meter.NONE)
          .ofTables(tables.showing(Shown.USUAL))
          .workbooks()
          .folder()
          .get();
    }
    List<RunParts.RunInput> parts = RunParts.apart(tables);
    return new RunWorkbooks.Folder(
        parts, i -> ResultWorkbook.of(Engine.run(parts.get(i).tables(), Map.of()), catalog), whole);
  }
}
