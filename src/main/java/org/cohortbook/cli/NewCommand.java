package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.Inputs;
import org.cohortbook.workbook.NewWorkbook;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Write a workbook with inputs only: blank, or filled from tables.",
    footer = {
      "",
      "Examples:",
      "  cohortbook new county.xlsx --set first_year=2000 --set base_year=2020 --set"
          + " last_year=2050",
      "  cohortbook new county.xlsx --from tables"
    })
final class NewCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "OUT.xlsx", description = "The workbook to write.")
  private Path out;

  @Option(
      names = "--model",
      paramLabel = "KIND",
      description = "five-year (the default), annual, estimates or fertility.")
  private @Nullable String model;

  @Option(
      names = "--from",
      paramLabel = "TABLES",
      description = "A folder of tables to fill it from.")
  private @Nullable Path from;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A setting. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--force", description = "Replace OUT.xlsx if it exists.")
  private boolean force;

  @Override
  public Integer call() {
    if (!out.toString().toLowerCase(Locale.ROOT).endsWith(".xlsx")) {
      throw InvalidInput.at(out, "expected a name that ends in .xlsx");
    }
    if (!force && out.toFile().length() > 0) {
      throw InvalidInput.at(
          out, "the file exists, and may hold your inputs; choose another name, or use --force");
    }
    if (model != null) {
      settings.put("model", model);
    }
    NewWorkbook workbook =
        from == null
            ? NewWorkbook.blank(settings)
            : NewWorkbook.of(Inputs.ofFolder(from, InputOptions.of(settings)));
    try (OutputFiles files = new OutputFiles(force)) {
      files.write(out, workbook.file());
      files.commit();
    }
    Printer printer = new Printer(spec);
    printer.warnings(workbook.notes());
    printer.line("Wrote " + out);
    return Main.DONE;
  }
}
