package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.write.WorkbookFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that compare and audit share. */
final class ReviewOptions {
  @Option(
      names = "--abs",
      paramLabel = "X",
      description = "Values this close agree. Default: 1e-9.")
  private double absolute = Tolerance.EXACT.absolute();

  @Option(
      names = "--rel",
      paramLabel = "X",
      description = "Values agree within this share of their size. Default: 1e-9.")
  private double relative = Tolerance.EXACT.relative();

  @Option(
      names = "--report",
      paramLabel = "OUT.xlsx",
      description = "Also write a workbook with links to the cells.")
  private @Nullable Path report;

  @Option(names = "--force", description = "Replace the report even if it has been edited.")
  private boolean force;

  @Option(names = "--json", description = "Print JSON instead of text.")
  private boolean json;

  Tolerance tolerance() {
    if (!(absolute >= 0 && relative >= 0)) {
      throw InvalidInput.at("--abs and --rel", "expected numbers of 0 or more");
    }
    return new Tolerance(absolute, relative);
  }

  boolean wantsJson() {
    return json;
  }

  /** Writes the report if one was asked for, though never over one of the {@code inputs}. */
  void writeReport(Function<Path, List<Page>> pages, List<Path> inputs, Printer printer) {
    Path file = report;
    if (file == null) {
      return;
    }
    printer.warnings(WorkbookFile.writeReport(pages.apply(file), file, inputs, force));
    printer.progress("Wrote " + file);
  }
}
