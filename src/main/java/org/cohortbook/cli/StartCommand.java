package org.cohortbook.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortbook.CensusBureau;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.Output;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Write the forecast of a US county, metropolitan area or state, or of a region of several.",
    footer = {
      "",
      "Examples:",
      "  cohortbook start \"Sumter County, Florida\" --offline",
      "  cohortbook start \"Austin metro\" --offline --scenarios",
      "  cohortbook start \"Long Island=Nassau+Suffolk, New York\" -o long-island.xlsx"
    })
final class StartCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "PLACE",
      description =
          "A county, a metropolitan area, a state or the United States; or several joined with +.")
  private @Nullable String place;

  @Option(
      names = "--areas",
      paramLabel = "FILE",
      description = "Take the places from a table with the columns area and parent.")
  private @Nullable Path areas;

  @Option(
      names = "--offline",
      description =
          "Use only the figures that ship with the program. Default: download the newest, with race"
              + " groups.")
  private boolean offline;

  @Option(
      names = "--scenarios",
      description = "Run the scenarios national, low and high beside the baseline.")
  private boolean scenarios;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT.xlsx",
      description = "The workbook to write. Default: PLACE-results.xlsx.")
  private @Nullable Path out;

  @Option(names = "--csv", paramLabel = "DIR", description = "Write the output tables too.")
  private @Nullable Path csv;

  @Mixin private RunOptions options;

  @Mixin private SourceOptions source;

  @Override
  public Integer call() {
    Printer printer = new Printer(spec);
    if ((place == null) == (areas == null)) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "Give either a PLACE or --areas FILE");
    }
    CensusBureau bureau =
        (offline ? CensusBureau.OFFLINE : source.bureau()).onProgress(printer::progress);
    Cohortbook chosen =
        areas == null ? bureau.model(requireNonNull(place)) : bureau.modelOfAreas(areas);
    Cohortbook model = scenarios ? chosen.with("scenario", "") : chosen;
    Forecast forecast;
    Output.Written written;
    try (ProgressDisplay progress = new ProgressDisplay(printer)) {
      forecast = options.set(model).run(progress);
      Output output =
          options
              .output(csv)
              .oneWorkbook(
                  out != null
                      ? out
                      : Path.of(
                          forecast.usualOutput().toString().replaceFirst("(\\.xlsx)?$", ".xlsx")))
              .onCount(progress);

      written = forecast.write(output);
    }
    Headline.print(forecast, Map.of(), written, printer);
    return Main.DONE;
  }
}
