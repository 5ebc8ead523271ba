package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cohortbook.Cohortbook;
import org.cohortbook.Explanation;
import org.cohortbook.Population;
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
  private static final int MOST_BRANCHES = 40;

  private final Set<String> explained = new HashSet<>();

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
    Cohortbook model = Cohortbook.of(workbook);
    Explanation explanation =
        cell != null
            ? model.explain(cell)
            : model.explain(new Population(scenario, area, group, sex, age, year, 0));
    Printer printer = new Printer(spec);
    printer.warnings(explanation.warnings());
    print(explanation, "", "", depth, printer);
    return Main.DONE;
  }

  /**
   * Prints a figure and what it reads, {@code levels} deep. A figure that comes up again is not
   * expanded again.
   */
  private void print(Explanation figure, String lead, String indent, int levels, Printer printer) {
    String head =
        Printer.spaced(
            (figure.cell().isEmpty() ? "" : figure.cell() + " = ") + figure.shown(),
            figure.meaning(),
            figure.note().isEmpty() ? "" : "(" + figure.note() + ")");
    List<Explanation> reads = levels > 0 ? figure.reads() : List.of();
    boolean again = !reads.isEmpty() && !explained.add(head);
    printer.line(lead + head + (again ? "  (see above)" : ""));
    if (again || (levels == 0 && !lead.isEmpty())) {
      return;
    }
    details(figure)
        .filter(line -> !line.isEmpty())
        .forEach(line -> printer.line(indent + (reads.isEmpty() ? "  " : "| ") + line));
    for (int i = 0; i < Math.min(reads.size(), MOST_BRANCHES); i++) {
      boolean last = i == reads.size() - 1;
      print(
          reads.get(i),
          indent + (last ? "`- " : "+- "),
          indent + (last ? "   " : "|  "),
          levels - 1,
          printer);
    }
    if (reads.size() > MOST_BRANCHES) {
      printer.line(indent + "`- and " + (reads.size() - MOST_BRANCHES) + " more");
    }
  }

  private static Stream<String> details(Explanation figure) {
    String formula = figure.formula().isEmpty() ? "" : "=" + figure.formula();
    if (figure.rule().isEmpty()) {
      return Stream.of(figure.remark(), formula);
    }
    Explanation.Rule rule = figure.rule().get();
    String source = rule.source().isEmpty() ? "" : " [" + rule.source() + "]";
    return Stream.of(rule.title() + ": " + rule.statement() + source, formula, figure.remark());
  }
}
