package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.cohortbook.AgencyImport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Turn Census, NCHS and BLS downloads into a folder of tables that runs.",
    footer = {
      "",
      "Example:",
      "  cohortbook import co-est00int-alldata-09.csv co-est2009-alldata.csv -o tables --area"
          + " Fairfield"
    })
final class ImportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files as the agencies publish them, or folders of them.")
  private List<Path> files;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "TABLES",
      description = "The folder to write.")
  private Path out;

  @Option(
      names = "--area",
      paramLabel = "AREA",
      description =
          "A county or state, by name or FIPS code; or several joined, as in \"Long"
              + " Island=Nassau+Suffolk\". May be repeated. Default: every county.")
  private List<String> areas = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "KIND",
      description =
          "five-year or estimates. Default: estimates for a state file with flows, and else"
              + " five-year.")
  private @Nullable String model;

  @Option(names = "--force", description = "Replace tables that the folder already has.")
  private boolean force;

  @Override
  public Integer call() {
    AgencyImport imported = AgencyImport.write(files, areas, model, out, force);
    Printer printer = new Printer(spec);
    imported.notes().forEach(note -> printer.progress("note: " + note));
    printer.line("Wrote " + String.join(", ", imported.tables()) + " and NOTES.txt to " + out);
    printer.line("Next: cohortbook run " + out);
    return Main.DONE;
  }
}
