package org.cohortbook.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import org.cohortbook.calc.Subject;
import org.cohortbook.csv.Listing;
import org.cohortbook.derived.OutputTables;
import org.cohortbook.engine.RunParts;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Meter;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.ResultWorkbook;
import org.cohortbook.workbook.layout.SafeNames;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.write.WorkbookFile;

/**
 * Writes a run's workbooks and output tables: it names the files, and refuses to replace the input.
 * Nothing is in place until the caller commits the {@link OutputFiles}.
 */
public final class RunFiles {
  private final Run run;
  private final Source source;
  private final RunWorkbooks workbooks;
  private final OutputFiles files;
  private final Meter meter;

  public RunFiles(Run run, OutputFiles files, Meter meter) {
    this.run = run;
    this.files = files;
    this.meter = meter;
    source = run.request().source();
    workbooks = run.workbooks();
  }

  /** The output tables, each with the rows of all areas and scenarios. */
  private List<Listing> listings() {
    List<Listing> tables = new ArrayList<>(OutputTables.of(run.results()));
    Listing checks = new Listing("checks", "scenario,area,kind,message");
    run.checks()
        .forEach(
            each ->
                checks.add(each.scenario(), each.area(), each.kind().toString(), each.message()));
    tables.add(checks);
    return tables;
  }

  public List<Path> writeTables(Path folder) {
    if (!source.isWorkbook() && isInput(folder)) {
      throw InvalidInput.at(
          folder,
          "this folder holds the input tables, which the output would replace; choose another");
    }
    List<Listing> listings = listings();
    Runnable done =
        meter.start("writing tables", listings.stream().mapToInt(Listing::entries).sum());
    // The longest start first, so that the cores finish together.
    List<Listing> longestFirst =
        listings.stream().sorted(Comparator.comparingInt(Listing::entries).reversed()).toList();
    List<Path> written =
        Cores.map(
            longestFirst,
            listing -> files.writeCsv(folder, listing.name(), csv -> listing.write(csv, done)));
    return listings.stream().map(listing -> written.get(longestFirst.indexOf(listing))).toList();
  }

  /** Writes one workbook if {@code out} is named like one, and else a folder of them. */
  public List<Path> writeWorkbooks(Path out) {
    String name = String.valueOf(out.getFileName()).toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.(xls[xmb]?|ods|csv)") && !Files.isDirectory(out)) {
      return writeOne(out);
    }
    RunWorkbooks.Folder folder = workbooks.folder().get();
    int count = folder.parts().size();
    if (count == 1) {
      return write(
          List.of(out.resolve(source.name() + "-results" + workbooks.extension())),
          folder.workbooks());
    }
    List<Path> paths =
        write(
            names(out, folder.parts()),
            i -> i < count ? folder.workbooks().apply(i) : folder.region().get());
    files.noteLeftovers(out, leftovers(out, Set.copyOf(paths)));
    return paths;
  }

  /** Writes one workbook with all areas and scenarios. */
  public List<Path> writeOne(Path out) {
    if (!String.valueOf(out.getFileName())
        .toLowerCase(Locale.ROOT)
        .endsWith(workbooks.extension())) {
      throw InvalidInput.at(
          out,
          "expected a name that ends in "
              + workbooks.extension()
              + (workbooks.format() == Book.Format.XLSM ? ", since the input has macros" : ""));
    }
    return write(List.of(out), i -> run.oneWorkbook());
  }

  private List<Path> write(List<Path> paths, IntFunction<ResultWorkbook> each) {
    source.checkUnchanged();
    if (paths.stream().anyMatch(this::isInput)) {
      throw InvalidInput.at(
          run.input(),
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

  private boolean isInput(Path file) {
    return source.path().filter(input -> OutputFiles.isSame(file, input)).isPresent();
  }

  /** The result workbooks of an earlier run that this one has not replaced. */
  private static List<String> leftovers(Path folder, Set<Path> written) {
    return TableSources.list(folder).stream()
        .filter(file -> !written.contains(file) && WorkbookFile.isUneditedResult(file))
        .map(file -> String.valueOf(file.getFileName()))
        .toList();
  }

  /** The file of each part, and last that of the region. */
  private List<Path> names(Path folder, List<RunParts.RunInput> apart) {
    SafeNames names = SafeNames.ofFiles();
    String region = names.claim("region");
    // Only a copy of the input keeps its macros, and so its extension.
    String extension =
        workbooks.isUsuallyOne()
                || apart.stream().map(RunParts.RunInput::area).distinct().count() > 1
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
                + (workbooks.isUsuallyOne() && RunParts.isNested(run.summary().tables())
                    ? workbooks.extension()
                    : ".xlsx")));
    return paths;
  }

  /** Replaces the input workbook, and returns the path of its backup. Earlier backups stay. */
  public Path writeInPlace() {
    Path input = run.input();
    if (!source.isWorkbook() || !workbooks.format().isWritable()) {
      throw InvalidInput.at(input, "--in-place needs an .xlsx or .xlsm workbook; use -o");
    }
    ResultWorkbook workbook = run.oneWorkbook();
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
