package org.cohortbook.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;
import org.cohortbook.Cohortbook;
import org.cohortbook.CohortbookException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line. */
@Command(
    name = "cohortbook",
    description = "Cohort-component population forecasts in which the Excel workbook is the model.",
    synopsisSubcommandLabel = "COMMAND",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    usageHelpWidth = 100,
    footer = {
      "",
      "Example:",
      "  cohortbook run workbooks/long-island.xlsx",
      "",
      "Exit codes: 0 done or no difference; 1 differences or findings; 2 bad input or usage;",
      "3 a defect in the program."
    })
public final class Main {
  static final int DONE = 0;
  static final int FOUND = 1;
  static final int BAD_INPUT = 2;
  static final int DEFECT = 3;

  private static final int MOST_PROBLEMS = 500;

  @Option(
      names = "--verbose",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show each stage with its time, and a stack trace when something fails.")
  private boolean verbose;

  private Main() {}

  public static void main(String[] arguments) {
    // We and POI log through Log4j. The command line configures it; the library leaves it alone.
    System.getProperties()
        .putIfAbsent("log4j.provider", "org.apache.logging.log4j.simple.internal.SimpleProvider");
    boolean verbose = List.of(arguments).contains("--verbose");
    String options = "org.apache.logging.log4j.simplelog.";
    System.getProperties().putIfAbsent(options + "level", verbose ? "WARN" : "OFF");
    System.getProperties()
        .putIfAbsent(options + "org.cohortbook" + ".level", verbose ? "DEBUG" : "OFF");
    System.getProperties().putIfAbsent(options + "showShortLogname", "false");
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    System.getProperties().putIfAbsent("java.net.useSystemProxies", "true");

    System.exit(execute(writer(System.out, "stdout"), writer(System.err, "stderr"), arguments));
  }

  /**
   * Writes in the encoding that Java names for the stream: in {@code stdout.encoding} from Java 19
   * on, and before that in {@code sun.stdout.encoding}, for a terminal only.
   */
  private static PrintWriter writer(PrintStream stream, String name) {
    String encoding =
        Stream.of(name + ".encoding", "sun." + name + ".encoding", "stdout.encoding")
            .map(System::getProperty)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(UTF_8.name());
    Charset charset;
    try {
      charset = Charset.forName(encoding);
    } catch (IllegalArgumentException unknown) {
      charset = UTF_8;
    }
    // Without a locale Java reports ASCII, which would print accented letters as question marks.
    boolean noLocale = encoding.equals("ANSI_X3.4-1968");
    return new PrintWriter(new OutputStreamWriter(stream, noLocale ? UTF_8 : charset), true);
  }

  /** Runs one command and gives its exit code. */
  public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    // Another core loads the logger and the models while this one reads the annotations.
    ForkJoinTask<?> loading =
        ForkJoinTask.adapt(
                () -> {
                  LogManager.getLogger(Main.class);
                  Cohortbook.ofTables();
                })
            .fork();
    Main main = new Main();
    CommandLine line = new CommandLine(main);
    commands(arguments).forEach((name, command) -> line.addSubcommand(name, command.get()));
    // Wait here, since two threads that initialize the same classes could deadlock.
    loading.join();
    String version = "Cohortbook " + Cohortbook.version();
    line.getCommandSpec().version(version);
    line.getSubcommands().values().forEach(command -> command.getCommandSpec().version(version));
    line.setExpandAtFiles(false).setOut(out).setErr(err);
    line.setExecutionExceptionHandler(
        (failure, command, parsed) -> report(failure, err, main.verbose));
    try {
      return line.execute(arguments);
    } catch (OutOfMemoryError | StackOverflowError failure) {
      return report(failure, err, main.verbose);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The command that is called, or else all. Reading a command's annotations takes time. */
  private static Map<String, Supplier<Object>> commands(String[] arguments) {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("app", AppCommand::new);
    commands.put("start", StartCommand::new);
    commands.put("new", NewCommand::new);
    commands.put("run", RunCommand::new);
    commands.put("update", UpdateCommand::new);
    commands.put("report", ReportCommand::new);
    commands.put("explain", ExplainCommand::new);
    commands.put("compare", CompareCommand::new);
    commands.put("audit", AuditCommand::new);
    commands.put("evaluate", EvaluateCommand::new);
    commands.put("import", ImportCommand::new);
    if (arguments.length > 0 && commands.containsKey(arguments[0])) {
      commands.keySet().retainAll(Set.of(arguments[0]));
    }
    return commands;
  }

  /** The model with the settings that {@code --set} gave. */
  static Cohortbook with(Cohortbook model, Map<String, String> settings) {
    Cohortbook set = model;
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      set = set.with(setting.getKey(), setting.getValue());
    }
    return set;
  }

  static int report(Throwable failure, PrintWriter err, boolean verbose) {
    int code = BAD_INPUT;

    if (failure instanceof CohortbookException invalid) {
      Printer.list(err, "warning: ", invalid.warnings(), 10, "mend the errors to see them");
      List<String> problems = verbose ? invalid.problems() : invalid.summary();
      int count = invalid.problems().size();
      err.println(count == 1 ? "error: " + problems.get(0) : "error: " + count + " problems");
      if (count > 1) {
        Printer.list(
            err, "  ", problems, verbose ? count : MOST_PROBLEMS, "--verbose lists them all");
      }
    } else if (failure instanceof OutOfMemoryError) {
      err.println(
          "error: the input needs more than the memory that Java was given; give it more, as in"
              + " java -Xmx8g -jar cohortbook.jar");
    } else {
      err.println(
          "error: a defect in Cohortbook, not in your input: "
              + failure
              + (verbose ? "" : ". --verbose shows where"));
      code = DEFECT;
    }
    if (verbose) {
      failure.printStackTrace(err);
    }
    return code;
  }
}
