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

/** Computes a request, in whichever way its input calls for. */
final class Runs {
  private Runs() {}

  static Run of(Request unread, Meter meter) {
    meter.start("reading", 0);
    if (!unread.source().isWorkbook()) {
      return ofTables(unread, unread.tables(), meter);
    }
    Request request = unread.with(unread.source().loaded());
    InputWorkbook input = request.source().workbook(request.options());
    Tables tables = Stages.time("read the tables", input::provisionalTables);
    boolean isNarrowed =
        input.survey().isRegion()
            && Settings.given(tables.get(TableKind.SETTINGS), Setting.AREA).isPresent();
    if (isNarrowed) {
      return ofTables(request, asTables(request, input), meter);
    }
    if (Engine.isWhole(tables)) {
      return ofWhole(request, input, tables, meter);
    }
    List<Engine.RunInput> parts = Engine.parts(tables);
    Supplier<ResultWorkbook> whole =
        () -> {
          InputWorkbook together = input.showing(request.options().shown().asWhole());
          return layOut(request, together, together.provisionalTables());
        };
    Book.Format format = input.survey().book().format();
    if (parts.stream().map(Engine.RunInput::area).distinct().count() > 1) {
      return ofApart(request, input.tables(), whole, format, meter);
    }
    List<ResultWorkbook> workbooks = new ArrayList<>();
    Runnable done = meter.start("computing", parts.size());
    for (Engine.RunInput part : parts) {
      InputWorkbook ofScenario =
          parts.size() == 1 ? input : input.with(Setting.SCENARIO, part.scenario());
      workbooks.add(
          layOut(request, ofScenario, parts.size() == 1 ? tables : ofScenario.provisionalTables()));
      done.run();
    }
    return ofParts(
            request,
            tables,
            parts,
            workbooks.stream().map(ResultWorkbook::results).toList(),
            workbooks::get,
            whole,
            format)
        .noting(input, workbooks.get(0));
  }

  private static ResultWorkbook layOut(Request request, InputWorkbook input, Tables provisional) {
    return Stages.time(
        "compute and lay out", () -> input.run(provisional, request.resetOverrides()));
  }

  static Run ofTables(Request request, Tables tables, Meter meter) {
    Catalog catalog = request.options().catalog();
    if (Engine.isWhole(tables)) {
      meter.start("computing", 0);
      Results summary = Stages.time("compute", () -> Engine.run(tables, Map.of()));
      Supplier<ResultWorkbook> one = () -> ResultWorkbook.of(summary, catalog);
      return Run.whole(
          request,
          summary,
          new RunWorkbooks(one, () -> folder(request, tables, one), true, Book.Format.XLSX));
    }
    return ofApart(
        request,
        tables,
        () ->
            ResultWorkbook.of(
                Engine.run(tables.showing(tables.shown().asWhole()), Map.of()), catalog),
        Book.Format.XLSX,
        meter);
  }

  /**
   * Several runs are computed for their numbers, and each again with its trace if it is written.
   */
  private static Run ofApart(
      Request request,
      Tables tables,
      Supplier<ResultWorkbook> whole,
      Book.Format format,
      Meter meter) {
    Catalog catalog = request.options().catalog();
    List<Engine.RunInput> parts = Engine.parts(tables);
    Runnable done = meter.start("computing", parts.size());
    IntFunction<Results> traced = i -> Engine.run(parts.get(i).tables(), Map.of());
    List<Results> results =
        Stages.time(
            "compute",
            () -> parts.size() == 1 ? List.of(traced.apply(0)) : Engine.runAll(parts, done));
    return ofParts(
        request,
        tables,
        parts,
        results,
        i -> ResultWorkbook.of(parts.size() == 1 ? results.get(0) : traced.apply(i), catalog),
        whole,
        format);
  }

  private static Run ofParts(
      Request request,
      Tables tables,
      List<Engine.RunInput> parts,
      List<Results> results,
      IntFunction<ResultWorkbook> each,
      Supplier<ResultWorkbook> whole,
      Book.Format format) {
    if (parts.size() == 1) {
      return new Run(
          request,
          tables,
          parts,
          results,
          results.get(0),
          RunWorkbooks.only(parts.get(0), () -> each.apply(0), format));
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
            () ->
                new RunWorkbooks.Folder(
                    parts, each, () -> ResultWorkbook.of(region, request.options().catalog())),
            false,
            format));
  }

  private static Run ofWhole(
      Request request, InputWorkbook input, Tables provisional, Meter meter) {
    meter.start("computing", 0);
    ResultWorkbook workbook = layOut(request, input, provisional);
    boolean isOneRun = !workbook.results().isRegion() && workbook.results().others().isEmpty();
    Book.Format format = input.survey().book().format();
    RunWorkbooks workbooks =
        isOneRun
            ? RunWorkbooks.only(new Engine.RunInput("", "", provisional), () -> workbook, format)
            : new RunWorkbooks(
                () -> workbook,
                () -> folder(request, asTables(request, input), () -> workbook),
                true,
                format);
    return Run.whole(request, workbook.results(), workbooks).noting(input, workbook);
  }

  /**
   * A region's workbook as plain tables, for new workbooks of single areas. It is refused if those
   * would have other figures.
   */
  private static Tables asTables(Request request, InputWorkbook input) {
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

  /** Areas that lie in no other keep the region of values that the memorandum had. */
  private static RunWorkbooks.Folder folder(
      Request request, Tables tables, Supplier<ResultWorkbook> whole) {
    if (!Engine.isNested(tables)) {
      return ofTables(request, tables.showing(Shown.USUAL), Meter.NONE).workbooks().folder().get();
    }
    List<Engine.RunInput> parts = Engine.apart(tables);
    return new RunWorkbooks.Folder(
        parts,
        i ->
            ResultWorkbook.of(
                Engine.run(parts.get(i).tables(), Map.of()), request.options().catalog()),
        whole);
  }
}
