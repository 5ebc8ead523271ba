package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.cohortbook.calc.Subject;
import org.cohortbook.explain.Explainer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Show why a cell has its value, as a tree of the cells that it reads.",
    footer = {
      "",
      "Examples:",
      "  cohortbook explain long-island-results.xlsx 'White!CF56' --depth 3",
      "  cohortbook explain texas.xlsx --area Brazos --group White --sex male --age 20 --year 2030"
    })
final class ExplainCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "WORKBOOK",
      description = "A workbook, or a folder of tables.")
  private Path workbook;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "CELL",
      description = "Such as White!CF56. Or name a cohort with the options below.")
  private @Nullable String cell;

  @Option(names = "--depth", paramLabel = "N", description = "How many levels to show. Default: 2.")
  private int depth = 2;

  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      description = "Needed where there are several.")
  private String scenario = "";

  @Option(names = "--area", paramLabel = "NAME", description = "Needed where there are several.")
  private String area = "";

  @Option(names = "--group", paramLabel = "NAME", description = "Needed where there are several.")
  private String group = "";

  @Option(names = "--sex", paramLabel = "SEX", description = "male or female.")
  private String sex = "";

  @Option(names = "--age", paramLabel = "AGE", description = "Such as 37, 20-24 or 85+.")
  private String age = "";

  @Option(names = "--year", paramLabel = "YEAR", description = "The year of the population.")
  private int year;

  @Override
  public Integer call() {
    if ((cell == null) == age.isEmpty() || depth < 0) {
      throw new CommandLine.ParameterException(
          spec.commandLine(),
          depth < 0
              ? "--depth must be 0 or more"
              : "Give either a CELL, or --sex, --age and --year");
    }
    Explainer explanation = new Explainer(workbook);
    List<String> lines =
        cell != null
            ? explanation.of(cell, depth)
            : explanation.of(new Subject(scenario, area, group, sex, year, year), age, depth);
    Printer printer = new Printer(spec);
    printer.warnings(explanation.notes());
    lines.forEach(printer::line);
    return Main.DONE;
  }
}
