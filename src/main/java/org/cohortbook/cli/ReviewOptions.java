package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that compare and audit share. */
final class ReviewOptions {
  @Option(
      names = "--abs",
      paramLabel = "X",
      description = "Values this close agree. Default: 1e-9.")
  double absolute = 1e-9;

  @Option(
      names = "--rel",
      paramLabel = "X",
      description = "Values agree within this share of their size. Default: 1e-9.")
  double relative = 1e-9;

  @Option(
      names = "--report",
      paramLabel = "OUT.xlsx",
      description = "Also write a workbook with links to the cells.")
  private @Nullable Path report;

  @Option(names = "--force", description = "Replace the report even if it has been edited.")
  private boolean force;

  @Option(names = "--json", description = "Print JSON instead of text.")
  private boolean json;

  boolean wantsJson() {
    return json;
  }

  /** Writes the report if one was asked for. */
  void writeReport(BiFunction<Path, Boolean, List<String>> writer, Printer printer) {
    if (report != null) {
      printer.warnings(writer.apply(report, force));
      printer.progress("Wrote " + report);
    }
  }
}
