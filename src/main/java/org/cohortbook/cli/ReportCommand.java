package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.commons.io.FilenameUtils;
import org.cohortbook.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Write a workbook's forecast and its method as a Word document.",
    footer = {"", "Example:", "  cohortbook report sumter.xlsx -o sumter.docx"})
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "WORKBOOK", description = "The forecast. It is run, and not changed.")
  private Path workbook;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT.docx",
      description = "The document to write. Default: NAME.docx.")
  private @Nullable Path out;

  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      description = "The scenario to report. Default: the one that the workbook shows.")
  private String scenario = "";

  @Option(
      names = "--force",
      description = "Replace a document that is in the way, without a backup.")
  private boolean force;

  @Override
  public Integer call() {
    Printer printer = new Printer(spec);
    Path document =
        out != null ? out : Path.of(FilenameUtils.getBaseName(workbook.toString()) + ".docx");
    printer.warnings(Report.of(workbook).withScenario(scenario).write(document, force));
    printer.line("Wrote " + document);
    return Main.DONE;
  }
}
