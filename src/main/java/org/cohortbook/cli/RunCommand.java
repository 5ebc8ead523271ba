package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortbook.Backtest;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.Output;
import org.cohortbook.Progress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Compute a model, and write it with a live formula and a trace for every cell.",
    footer = {
      "",
      "Examples:",
      "  cohortbook run workbooks/long-island.xlsx",
      "  cohortbook run tables --csv results --set last_year=2040"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "INPUT", description = "A workbook, or a folder of tables.")
  private Path input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description =
          "The workbook to write, or a folder for one workbook for each area and scenario. Default:"
              + " NAME-results.")
  private @Nullable Path out;

  @Option(
      names = "--in-place",
      description = "Replace the input workbook, and leave a backup beside it.")
  private boolean inPlace;

  @Option(
      names = "--csv",
      paramLabel = "DIR",
      description = "Write the output tables. Without -o or --in-place, write no workbook.")
  private @Nullable Path csv;

  @Mixin private RunOptions options;

  @Option(
      names = "--reset-overrides",
      description = "Restore the rules in computed cells that were typed over.")
  private boolean resetOverrides;

  @Option(
      names = "--watch",
      description = "Run again each time the input is saved, until stopped with Ctrl+C.")
  private boolean watch;

  @Option(
      names = "--backtest",
      paramLabel = "YEAR",
      description =
          "Launch from this earlier census, using nothing later, and print the errors against the"
              + " later ones. Writes files only with -o or --csv.")
  private @Nullable Integer launch;

  @Override
  public Integer call() {
    if (inPlace && (out != null || watch || launch != null)) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "--in-place does not go with -o, --watch or --backtest");
    }
    Printer printer = new Printer(spec);
    Cohortbook given = options.set(Cohortbook.of(input));
    Cohortbook model = resetOverrides ? given.withoutOverrides() : given;
    if (watch) {
      Watcher.watch(input, () -> run(model, printer), printer);
    } else {
      run(model, printer);
    }
    return Main.DONE;
  }

  private void run(Cohortbook model, Printer printer) {
    Backtest backtest;
    Output.Written written;
    try (ProgressDisplay progress = new ProgressDisplay(printer)) {
      progress.accept(new Progress("reading and computing", 0, 0));
      backtest =
          launch == null ? new Backtest(model.run(progress), Map.of()) : model.backtest(launch);
      written = backtest.forecast().write(output(backtest.forecast()).onCount(progress));
    }

    Headline.print(backtest.forecast(), backtest.errors(), written, printer);
  }

  private Output output(Forecast forecast) {
    Output output = options.output(csv);
    if (inPlace || out != null) {
      return out == null ? output.inPlace() : output.workbook(out);
    }
    return csv == null && launch == null ? output.workbook(forecast.usualOutput()) : output;
  }
}
