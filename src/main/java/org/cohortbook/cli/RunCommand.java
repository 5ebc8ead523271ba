package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Commentary;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.run.Backtest;
import org.cohortbook.run.Request;
import org.cohortbook.run.Run;
import org.cohortbook.run.Source;
import org.cohortbook.workbook.InputOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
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
          "The workbook to write; a folder where there are several. Default: NAME-results.xlsx.")
  private @Nullable Path out;

  @Option(
      names = "--in-place",
      description = "Replace the input workbook, and leave a backup beside it.")
  private boolean inPlace;

  @Option(
      names = "--force",
      description =
          "Replace outputs that have been edited. Otherwise they are kept as NAME.backup.xlsx.")
  private boolean force;

  @Option(
      names = "--csv",
      paramLabel = "DIR",
      description = "Write the output tables. Without -o or --in-place, write no workbook.")
  private @Nullable Path csv;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A setting, in the place of the input's. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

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
    Request request = new Request(Source.at(input), InputOptions.of(settings), resetOverrides);
    if (watch) {
      Watcher.watch(input, () -> run(request, printer), printer);
    } else {
      run(request, printer);
    }
    return Main.DONE;
  }

  private void run(Request request, Printer printer) {
    boolean workbooks = inPlace || out != null || (csv == null && launch == null);
    Backtest backtest = launch == null ? null : new Backtest(request, launch);
    List<String> written = new ArrayList<>();
    Run run;
    List<String> kept;
    try (OutputFiles files = new OutputFiles(force);
        Progress progress = new Progress(printer)) {
      progress.now("reading and computing");
      run = backtest == null ? Run.of(request) : backtest.run();
      progress.now("writing workbooks");
      if (inPlace) {
        List<Path> paths = run.writeInPlace(files);
        written.add(paths.get(0) + "; the earlier file is " + paths.get(1));
      } else if (workbooks) {
        written.add(
            describe(
                run.writeWorkbooks(out == null ? run.usualOutput() : out, files, progress::now),
                "workbooks"));
      }
      if (csv != null) {
        progress.now("writing tables");
        written.add(describe(run.writeTables(csv, files), "tables"));
        if (backtest != null) {
          backtest.writeTable(csv, files);
        }
      }
      kept = files.commit();
    }
    printer.warnings(run.warnings());
    long checks =
        run.results().stream()
            .flatMap(results -> results.commentary().checks().stream())
            .filter(
                check ->
                    !check.kind().equals(Commentary.WARNING)
                        && !check.kind().equals(Commentary.PASSED))
            .count();
    if (checks > 0) {
      printer.progress(
          "note: "
              + Unit.PERSONS.show((double) checks)
              + (checks == 1
                  ? " limit, assumption or flag is listed "
                  : " limits, assumptions or flags are listed ")
              + (workbooks ? "under Checks" : "in checks.csv"));
    }
    Headline.print(run.summary(), printer);
    if (backtest != null) {
      backtest
          .errors()
          .forEach((year, errors) -> printer.errors("Percent error in " + year, errors));
    }
    written.forEach(line -> printer.line("Wrote " + line));
    kept.forEach(note -> printer.progress("warning: " + note));
  }

  private static String describe(List<Path> files, String noun) {
    return files.size() == 1
        ? files.get(0).toString()
        : files.size() + " " + noun + " to " + files.get(0).getParent();
  }
}
