package org.cohortbook.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Subject;
import org.cohortbook.csv.Listing;
import org.cohortbook.derived.AlikeScenarios;
import org.cohortbook.derived.OutputTables;
import org.cohortbook.derived.Region;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.Plausibility;
import org.cohortbook.grid.Address;
import org.cohortbook.model.Check;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Results;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.parallel.Cores;
import org.cohortbook.portrait.Portraits;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Meter;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.ResultWorkbook;
import org.cohortbook.workbook.layout.SafeNames;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.write.WorkbookFile;
import org.jspecify.annotations.Nullable;

/** The results of a request, ready to be written. */
public final class Run {
  /** Starts the warning that names the overrides. */
  public static final String OVERRIDES = "kept as typed over the rules: ";

  private final Request request;
  private final Source source;
  private final List<Engine.RunInput> parts;
  private final List<Results> results;
  private final Results summary;
  private final Problems notes = new Problems();
  private final RunWorkbooks workbooks;

  /** The runs that have something to say, one for each part. */
  private final List<Results> speaking;

  /** The run of all parts together, once it has been written in their place. */
  private volatile @Nullable Results together;

  private volatile @Nullable Portraits portraits;
  private Tables tables;
  private List<Cell> overrides = List.of();
  private boolean isFedByFormulas;

  Run(
      Request request,
      Tables tables,
      List<Engine.RunInput> parts,
      List<Results> results,
      Results summary,
      RunWorkbooks workbooks) {
    this.request = request;
    this.tables = tables;
    source = request.source();
    this.parts = parts;
    this.results = results;
    this.summary = summary;
    this.workbooks = workbooks;
    speaking = parts.size() == 1 ? List.of(summary) : results;
    doubt(tables, summary.problems());
  }

  /** That of tables whose areas and scenarios make one run. */
  static Run whole(Request request, Results shown, RunWorkbooks workbooks) {
    List<Results> scenarios = shown.eachScenario();
    return new Run(
        request,
        shown.tables(),
        List.of(new Engine.RunInput("", "", shown.tables())),
        scenarios,
        shown.with(
            shown.projection(), scenarios.stream().map(each -> each.totals().get(0)).toList()),
        workbooks);
  }

  private void doubt(Tables tables, Problems problems) {
    Plausibility.of(tables).forEach(doubt -> problems.note(doubt.toString()));
    AlikeScenarios.warn(
        results.stream().flatMap(each -> each.projection().trajectories().stream()).toList(),
        problems);
  }

  public static Run of(Request request, Meter meter) {
    return Runs.of(request, meter);
  }

  RunWorkbooks workbooks() {
    return workbooks;
  }

  /** Notes the overrides of a workbook. */
  Run noting(InputWorkbook input, ResultWorkbook workbook) {
    overrides = workbook.overridden();
    isFedByFormulas = input.isFedByFormulas(workbook.placement(), overrides);
    if (isFedByFormulas) {
      // Until the model had run, those formulas had only stand-ins.
      tables = workbook.results().tables().with(tables.get(TableKind.SETTINGS));
    }
    List<Address> overridden = overrides.stream().map(workbook.placement()::address).toList();
    if (!overridden.isEmpty()) {
      notes.note(OVERRIDES + Spelling.some(overridden) + ". --reset-overrides restores the rules");
    }
    return this;
  }

  public Request request() {
    return request;
  }

  /** Those of all its areas and scenarios. */
  public Tables tables() {
    return tables;
  }

  /** The cells that are typed over. */
  public List<Cell> overrides() {
    return overrides;
  }

  /**
   * Whether its {@link #tables} alone give its figures: it has no overrides, and no input is a
   * formula.
   */
  public boolean followsItsTables() {
    return overrides.isEmpty() && !isFedByFormulas;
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

  /** The only results, or else those of the region. They have the totals of every scenario. */
  public Results summary() {
    return summary;
  }

  /** What was assumed, repaired or found doubtful. */
  public List<String> warnings() {
    Results whole = together;
    List<Results> runs = whole == null ? speaking : List.of(whole);
    Set<String> warnings = new LinkedHashSet<>(notes.notes());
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
  public record Checked(String scenario, String area, String kind, String message) {}

  public List<Checked> checks() {
    List<Checked> all = new ArrayList<>();
    for (int i = 0; i < speaking.size(); i++) {
      Engine.RunInput part = parts.get(i);
      speaking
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
    return Path.of(
        source.name() + "-results" + (workbooks.isUsuallyOne() ? workbooks.extension() : ""));
  }

  /** {@code out} is one workbook if it is named like one, and else a folder. */
  public List<Path> writeWorkbooks(Path out, OutputFiles files, Meter meter) {
    String name = String.valueOf(out.getFileName()).toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.(xls[xmb]?|ods|csv)") && !Files.isDirectory(out)) {
      return writeOne(out, files, meter);
    }
    RunWorkbooks.Folder folder = workbooks.folder().get();
    int count = folder.parts().size();
    if (count == 1) {
      return write(
          List.of(out.resolve(source.name() + "-results" + workbooks.extension())),
          folder.workbooks(),
          files,
          meter);
    }
    List<Path> paths =
        write(
            names(out, folder.parts()),
            i -> i < count ? folder.workbooks().apply(i) : folder.region().get(),
            files,
            meter);
    files.noteLeftovers(out, leftovers(out, Set.copyOf(paths)));
    return paths;
  }

  /** Writes one workbook with all areas and scenarios. */
  public List<Path> writeOne(Path out, OutputFiles files, Meter meter) {
    if (!String.valueOf(out.getFileName())
        .toLowerCase(Locale.ROOT)
        .endsWith(workbooks.extension())) {
      throw InvalidInput.at(
          out,
          "expected a name that ends in "
              + workbooks.extension()
              + (workbooks.format() == Book.Format.XLSM ? ", since the input has macros" : ""));
    }
    return write(List.of(out), i -> one(), files, meter);
  }

  private ResultWorkbook one() {
    ResultWorkbook workbook = workbooks.one().get();
    if (!workbook.results().problems().equals(summary.problems())) {
      doubt(workbook.results().tables(), workbook.results().problems());
      together = workbook.results();
    }
    return workbook;
  }

  private List<Path> write(
      List<Path> paths, IntFunction<ResultWorkbook> each, OutputFiles files, Meter meter) {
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
              paths.get(i), each.apply(i).file(Seal.RESULT), WorkbookFile::isUneditedResult);
          done.run();
        });
    source.checkUnchanged();
    return paths;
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

  private List<Path> names(Path folder, List<Engine.RunInput> apart) {
    SafeNames names = SafeNames.ofFiles();
    String region = names.claim("region");
    // Only the workbooks that are copies of the input have its macros.
    String extension =
        workbooks.isUsuallyOne() || apart.stream().map(Engine.RunInput::area).distinct().count() > 1
            ? ".xlsx"
            : workbooks.extension();
    List<Path> paths = new ArrayList<>();
    apart.forEach(
        part ->
            paths.add(
                folder.resolve(
                    names.claim(Subject.join(" - ", part.area(), part.scenario())) + extension)));
    paths.add(
        folder.resolve(
            region
                + (workbooks.isUsuallyOne() && Engine.isNested(summary.tables())
                    ? workbooks.extension()
                    : ".xlsx")));
    return paths;
  }

  /** Replaces the input workbook. Gives its backup, which replaces no earlier one. */
  public Path writeInPlace(OutputFiles files) {
    Path input = input();
    if (!source.isWorkbook() || !workbooks.format().isWritable()) {
      throw InvalidInput.at(input, "--in-place needs an .xlsx or .xlsm workbook; use -o");
    }
    ResultWorkbook workbook = one();
    if (workbook.placement().survey().book().sheets().isEmpty()) {
      throw InvalidInput.at(
          input, "--in-place would replace the region with one of its areas; use -o");
    }
    Path backup = files.backupOf(input);
    files.write(input, workbook.file(Seal.MODEL), backedUp -> true);
    files.write(backup, out -> Files.copy(input, out));
    source.checkUnchanged();
    return backup;
  }
}
