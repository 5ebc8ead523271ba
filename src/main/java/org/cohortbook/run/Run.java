package org.cohortbook.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.cohortbook.calc.Subject;
import org.cohortbook.csv.Listing;
import org.cohortbook.derived.AlikeScenarios;
import org.cohortbook.derived.OutputTables;
import org.cohortbook.derived.Region;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.Plausibility;
import org.cohortbook.grid.Address;
import org.cohortbook.model.Check;
import org.cohortbook.model.Results;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Meter;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.problem.Stages;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.ResultWorkbook;
import org.cohortbook.workbook.layout.SafeNames;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.write.WorkbookFile;

/** The results of a request, ready to be written. */
public final class Run {
  private final Source source;
  private final Catalog catalog;
  private final List<Engine.RunInput> parts;
  private final List<Results> results;
  private final IntFunction<ResultWorkbook> workbooks;
  private final Book.Format format;
  private final Problems notes = new Problems();
  private final Results summary;
  private final Tables tables;

  private Run(
      Request request,
      Tables tables,
      List<Engine.RunInput> parts,
      List<Results> results,
      IntFunction<ResultWorkbook> workbooks,
      Book.Format format) {
    source = request.source();
    catalog = request.options().catalog();

    this.parts = parts;
    this.tables = tables;
    this.results = results;
    this.workbooks = workbooks;
    this.format = format;
    summary = parts.size() == 1 ? results.get(0) : Region.of(tables, results);
    Plausibility.of(tables).forEach(doubt -> summary.problems().note(doubt.toString()));
    AlikeScenarios.warn(
        results.stream().flatMap(each -> each.projection().trajectories().stream()).toList(),
        summary.problems());
  }

  public static Run of(Request unread, Meter meter) {
    meter.start("reading", 0);
    if (!unread.source().isWorkbook()) {
      return ofTables(unread, unread.tables(), meter);
    }
    Request request = unread.with(unread.source().loaded());
    InputWorkbook input = request.source().workbook(request.options());
    Tables tables = Stages.time("read the tables", input::provisionalTables);
    List<Engine.RunInput> parts = Engine.parts(tables);
    if (parts.stream().map(Engine.RunInput::area).distinct().count() > 1) {
      return ofTables(request, input.tables(), meter);
    }
    List<ResultWorkbook> workbooks = new ArrayList<>();
    Runnable done = meter.start("computing", parts.size());
    for (Engine.RunInput part : parts) {
      InputWorkbook ofScenario =
          parts.size() == 1 ? input : input.with(Setting.SCENARIO, part.scenario());
      ResultWorkbook workbook =
          Stages.time(
              "compute and lay out",
              () ->
                  ofScenario.run(
                      parts.size() == 1 ? tables : ofScenario.provisionalTables(),
                      request.resetOverrides()));
      workbooks.add(workbook);
      done.run();
    }
    Run run =
        new Run(
            request,
            tables,
            parts,
            workbooks.stream().map(ResultWorkbook::results).toList(),
            workbooks::get,
            input.survey().book().format());
    List<Address> overridden =
        workbooks.get(0).overridden().stream().map(workbooks.get(0).placement()::address).toList();
    if (!overridden.isEmpty()) {
      run.notes.note(
          "kept as typed over the rules: "
              + Spelling.some(overridden)
              + ". --reset-overrides restores the rules");
    }
    return run;
  }

  /**
   * Several runs are computed for their numbers, and each again with its trace if it is written.
   */
  static Run ofTables(Request request, Tables tables, Meter meter) {
    List<Engine.RunInput> parts = Engine.parts(tables);
    Runnable done = meter.start("computing", parts.size());
    IntFunction<Results> traced = i -> Engine.run(parts.get(i).tables(), Map.of());
    List<Results> results =
        Stages.time(
            "compute",
            () -> parts.size() == 1 ? List.of(traced.apply(0)) : Engine.runAll(parts, done));
    IntFunction<ResultWorkbook> workbooks =
        i ->
            ResultWorkbook.of(
                parts.size() == 1 ? results.get(0) : traced.apply(i), request.options().catalog());
    return new Run(request, tables, parts, results, workbooks, Book.Format.XLSX);
  }

  /** The results of each area and scenario that has a workbook of its own. */
  public List<Results> results() {
    return results;
  }

  /** The only results, or else those of the region. */
  public Results summary() {
    return summary;
  }

  /** What was assumed, repaired or found doubtful. */
  public List<String> warnings() {
    Set<String> warnings = new LinkedHashSet<>(notes.notes());
    warnings.addAll(summary.problems().notes());
    Set<String> common =
        Region.common(results).stream().map(Check::message).collect(Collectors.toSet());
    for (int i = 0; i < results.size(); i++) {
      warnings.addAll(results.get(i).problems().notes());
      for (Check check : results.get(i).commentary().checks()) {
        if (check.kind() == Check.Kind.WARNING) {
          warnings.add(
              Subject.join(
                  ": ",
                  parts.size() > 1 && !common.contains(check.message()) ? parts.get(i).area() : "",
                  check.message()));
        }
      }
    }
    return List.copyOf(warnings);
  }

  /** Something that a run checked, with the scenario and the area if each has a run of its own. */
  public record Checked(String scenario, String area, String kind, String message) {}

  public List<Checked> checks() {
    List<Checked> all = new ArrayList<>();
    for (int i = 0; i < results.size(); i++) {
      Engine.RunInput part = parts.get(i);
      results
          .get(i)
          .commentary()
          .checks()
          .forEach(
              check ->
                  all.add(
                      new Checked(
                          part.scenario(), part.area(), check.kind().toString(), check.message())));
    }
    return all;
  }

  /** The output tables, each with the rows of all areas and scenarios. */
  private List<Listing> listings() {
    List<Listing> tables = new ArrayList<>(OutputTables.of(results));
    Listing checks = new Listing("checks", "scenario,area,kind,message");
    checks().forEach(each -> checks.add(each.scenario(), each.area(), each.kind(), each.message()));
    tables.add(checks);
    return tables;
  }

  public List<Path> writeTables(Path folder, OutputFiles files, Meter meter) {
    if (!source.isWorkbook() && isInput(folder)) {
      throw InvalidInput.at(
          folder,
          "this folder holds the input tables, which the output would replace; choose another");
    }
    List<Listing> listings = listings();
    Runnable done =
        meter.start("writing tables", listings.stream().mapToInt(Listing::entries).sum());
    return Cores.map(
        listings,
        listing -> files.writeCsv(folder, listing.name(), csv -> listing.write(csv, done)));
  }

  /** The workbook, or the folder of workbooks, that is written where no other is named. */
  public Path usualOutput() {
    return Path.of(source.name() + "-results" + (parts.size() > 1 ? "" : extension()));
  }

  private String extension() {
    return format == Book.Format.XLSM ? ".xlsm" : ".xlsx";
  }

  /** {@code out} is a workbook if it is named like one, and else a folder. */
  public List<Path> writeWorkbooks(Path out, OutputFiles files, Meter meter) {
    String name = String.valueOf(out.getFileName()).toLowerCase(Locale.ROOT);
    boolean isFile = name.matches(".*\\.(xls[xmb]?|ods|csv)") && !Files.isDirectory(out);
    if (isFile && parts.size() > 1) {
      throw InvalidInput.at(
          out,
          "the result is "
              + (parts.size() + 1)
              + " workbooks, one for each area and scenario and one for the region; expected a"
              + " folder. Or pick one with --set area=NAME and --set scenario=NAME");
    }
    if (isFile && !name.endsWith(extension())) {
      throw InvalidInput.at(
          out,
          "expected a name that ends in "
              + extension()
              + (format == Book.Format.XLSM ? ", since the input has macros" : ""));
    }
    List<Path> paths =
        parts.size() == 1 ? List.of(isFile ? out : out.resolve(usualOutput())) : names(out);
    source.checkUnchanged();
    if (paths.stream().anyMatch(this::isInput)) {
      throw InvalidInput.at(
          input(),
          "the output would replace the input; write elsewhere, or use --in-place, which keeps a"
              + " backup");
    }
    Runnable done = meter.start("writing workbooks", paths.size());
    Cores.forEach(
        paths.size(),
        i -> {
          files.write(
              paths.get(i),
              (i < parts.size() ? workbooks.apply(i) : ResultWorkbook.of(summary, catalog))
                  .file(Seal.RESULT),
              WorkbookFile::isUneditedResult);
          done.run();
        });
    source.checkUnchanged();
    if (parts.size() > 1) {
      files.noteLeftovers(out, leftovers(out, Set.copyOf(paths)));
    }
    return paths;
  }

  /** Writes the only workbook or else the region's, which then holds the inputs of all. */
  public List<Path> writeOne(Path out, OutputFiles files) {
    WorkbookFile.checkName(out);
    if (parts.size() == 1) {
      return writeWorkbooks(out, files, Meter.NONE);
    }
    if (isInput(out)) {
      throw InvalidInput.at(out, "the output would replace the input; write elsewhere");
    }
    files.write(
        out, ResultWorkbook.of(summary, catalog).file(Seal.RESULT), WorkbookFile::isUneditedResult);
    return List.of(out);
  }

  /** The input's file or folder; for tables in memory, their name. */
  public Path input() {
    return source.path().orElse(Path.of(source.name()));
  }

  private boolean isInput(Path file) {
    return source.path().filter(input -> OutputFiles.isSame(file, input)).isPresent();
  }

  private static List<String> leftovers(Path folder, Set<Path> written) {
    return TableSources.list(folder).stream()
        .filter(file -> !written.contains(file) && WorkbookFile.isUneditedResult(file))
        .map(file -> String.valueOf(file.getFileName()))
        .toList();
  }

  private List<Path> names(Path folder) {
    SafeNames names = SafeNames.ofFiles();
    String region = names.claim("region");
    List<Path> paths = new ArrayList<>();
    parts.forEach(
        part ->
            paths.add(
                folder.resolve(
                    names.claim(Subject.join(" - ", part.area(), part.scenario())) + extension())));
    paths.add(folder.resolve(region + ".xlsx"));
    return paths;
  }

  /** Replaces the input workbook. Gives its backup, which replaces no earlier one. */
  public Path writeInPlace(OutputFiles files) {
    Path input = input();
    if (!source.isWorkbook() || !format.isWritable() || parts.size() > 1) {
      throw InvalidInput.at(
          input,
          "--in-place needs an .xlsx or .xlsm workbook with one result; use -o"
              + (parts.size() > 1
                  ? ", or pick one with --set area=NAME and --set scenario=NAME"
                  : ""));
    }
    Path backup = files.backupOf(input);
    files.write(input, workbooks.apply(0).file(Seal.MODEL), backedUp -> true);
    files.write(backup, out -> Files.copy(input, out));
    source.checkUnchanged();
    return backup;
  }
}
