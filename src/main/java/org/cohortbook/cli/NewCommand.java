package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortbook.Cohortbook;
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

    if (model != null) {
      settings.put("model", model);
    }
    Cohortbook inputs = from == null ? Cohortbook.ofTables() : Cohortbook.of(from);
    List<String> warnings = Main.with(inputs, settings).writeInputs(out, force);
    Printer printer = new Printer(spec);
    printer.warnings(warnings);
    printer.line("Wrote " + out);
    return Main.DONE;
  }
}
