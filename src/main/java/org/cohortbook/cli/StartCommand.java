package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortbook.Backtest;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.Output;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Download the Census Bureau's latest estimates for a place, and write its forecast.",
    footer = {
      "",
      "Examples:",
      "  cohortbook start \"Sumter County, Florida\"",
      "  cohortbook start \"Long Island=Nassau+Suffolk, New York\" -o long-island.xlsx"
    })
final class StartCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "PLACE",
      description =
          "A county with its state, several joined with +, or a state for all its counties.")
  private String place;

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
    Cohortbook model = source.bureau().onProgress(printer::progress).model(place);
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
    Headline.print(new Backtest(forecast, Map.of()), written, printer);
    return Main.DONE;
  }
}
