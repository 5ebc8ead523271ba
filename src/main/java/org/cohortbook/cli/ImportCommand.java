package org.cohortbook.cli;

import java.nio.file.Files;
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
    description =
        "Turn agency downloads into a forecast workbook, or into a folder of tables that runs.",
    footer = {
      "",
      "Example:",
      "  cohortbook import cc-est2024-agesex-12.csv co-est2024-alldata.csv -o sumter.xlsx --area"
          + " Sumter"
    })
final class ImportCommand implements Callable<Integer> {
  private static final int MOST_NOTES = 40;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files as the agencies publish them, or folders of them.")
  private List<Path> files;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "The workbook to write if it ends in .xlsx, and else a folder of tables.")
  private Path out;

  @Option(
      names = "--area",
      paramLabel = "AREA",
      description =
          "A county, state or other place, by name or FIPS code; or several joined, as in \"Long"
              + " Island=Nassau+Suffolk\". May be repeated. Default: every place.")
  private List<String> areas = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "KIND",
      description =
          "five-year or estimates. Default: estimates for a state file with flows, and else"
              + " five-year.")
  private @Nullable String model;

  @Option(
      names = "--round-years",
      description = "Put the model on years that end in 0 and 5, as start does.")
  private boolean roundYears;

  @Option(names = "--force", description = "Replace tables that the folder already has.")
  private boolean force;

  @Override
  public Integer call() {
    AgencyImport imported = AgencyImport.write(files, areas, model, out, force, roundYears);
    Printer printer = new Printer(spec);
    imported.notes().stream()
        .limit(MOST_NOTES)
        .forEach(note -> printer.progress(note.startsWith("warning: ") ? note : "note: " + note));
    if (imported.notes().size() > MOST_NOTES) {
      printer.progress(
          "note: and "
              + (imported.notes().size() - MOST_NOTES)
              + " more; the table provenance has them all");
    }
    if (Files.isDirectory(out)) {
      printer.line("Wrote " + String.join(", ", imported.tables()) + " and NOTES.txt to " + out);
      printer.line("Next: cohortbook run " + out);
    } else {
      printer.line("Wrote " + out);
    }
    return Main.DONE;
  }
}
