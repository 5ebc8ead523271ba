package org.cohortbook.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.cohortbook.support.Distribution;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Measures every figure in docs/performance.md. It needs Linux, Git, Maven, LibreOffice and the
 * public data.
 */
public final class Benchmarks {
  private static final String RELEASE_1 = "298f69b";
  private static final String BOTH_TIERS = "-XX:TieredStopAtLevel=4";
  private static final String FIRST_TIER = "-XX:TieredStopAtLevel=1";

  /** An unpacked distribution, and the folder for its results. */
  private record Program(Path home, Path out) {
    /** In the arguments, a name that starts with $HOME, $OUT or $DATA is in that folder. */
    List<String> command(String options, String arguments) {
      return Stream.concat(
              Stream.of(
                  "env",
                  "XDG_CACHE_HOME=" + out,
                  "JAVA_OPTS=" + options,
                  home.resolve("bin/cohortbook").toString()),
              Arrays.stream(arguments.split(" ", -1))
                  .map(
                      word ->
                          word.replace("$HOME", home.toString())
                              .replace("$OUT", out.toString())
                              .replace("$DATA", Folder.PUBLIC.toString())))
          .toList();
    }
  }

  private final Path scratch = Folder.in(Path.of("target")).path().toAbsolutePath();
  private final Program ours;

  private Benchmarks() throws IOException {
    ours = unpack(Path.of("target/cohortbook.zip"));
  }

  /** The arguments are any of release, engine and large. */
  public static void main(String[] arguments) throws IOException, RunnerException {
    Predicate<String> wanted = List.of(arguments)::contains;
    Benchmarks benchmarks = new Benchmarks();
    try {
      if (wanted.test("release")) {
        benchmarks.besideRelease1();
      }
      if (wanted.test("engine")) {
        engine();
      }
      if (wanted.test("large")) {
        benchmarks.large();
      }
    } finally {
      FileUtils.deleteDirectory(benchmarks.scratch.toFile());
    }
  }

  private Program unpack(Path zip) throws IOException {
    Program program =
        new Program(Distribution.unpack(zip, Folder.in(scratch).path()), Folder.in(scratch).path());
    // This also has the launcher store its archive of classes.
    Timed.of(program.command("", "run $HOME/workbooks/texas-2018.xlsx -o $OUT/texas.xlsx"));
    return program;
  }

  private Program release1() throws IOException {
    Path source = Folder.in(scratch).path();
    Path archive = scratch.resolve("release.tar");
    Timed.of(List.of("git", "archive", "-o", archive.toString(), RELEASE_1));
    Timed.of(List.of("tar", "-xf", archive.toString(), "-C", source.toString()));
    Timed.of(List.of("mvn", "-q", "-f", source.toString(), "package", "-Dmaven.test.skip"));
    return unpack(source.resolve("target/cohortbook.zip"));
  }

  private void besideRelease1() throws IOException {
    Program first = release1();
    String longIsland = "run $HOME/workbooks/long-island.xlsx -o $OUT/long-island.xlsx";
    List<Double> times =
        medians(
            9,
            List.of(
                ours.command("", longIsland),
                first.command("", longIsland),
                Programs.libreOffice(
                    ours.out().resolve("long-island.xlsx"), "xlsx", scratch.resolve("saved"))));
    print("Long Island against release 1, s", times.get(0), times.get(1));
    print("Long Island against LibreOffice, s", times.get(0), times.get(2));
    print(
        "a second run in --watch against release 1, s",
        median(Stream.generate(this::secondRun).limit(5).toList()),
        times.get(1));
    for (String work :
        List.of(
            "run $OUT/texas.xlsx -o $OUT/again.xlsx",
            "compare $OUT/texas.xlsx $OUT/again.xlsx",
            "audit $OUT/texas.xlsx",
            "run $DATA/texas-counties -o $OUT/counties.xlsx",
            "run $DATA/county-history --csv $OUT/tables")) {
      String heap = work.contains("texas-counties") ? "-Xmx1g" : "";
      times =
          medians(
              3,
              List.of(
                  ours.command(heap, work),
                  first.command(heap, work),
                  ours.command(heap + " " + BOTH_TIERS, work)));
      print(work + " against release 1, s", times.get(0), times.get(1));
      print("  against both compiler tiers, s", times.get(0), times.get(2));
    }
  }

  /** The commands take turns. */
  private static List<Double> medians(int rounds, List<List<String>> commands) {
    List<List<Double>> times =
        Stream.generate(
                () -> commands.stream().map(command -> Timed.of(command).seconds()).toList())
            .limit(rounds)
            .toList();
    return IntStream.range(0, commands.size())
        .mapToObj(i -> median(times.stream().map(round -> round.get(i)).toList()))
        .toList();
  }

  private static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  /** The time that a watch reports for its run after the first save. */
  private double secondRun() {
    Path input = ours.home().resolve("workbooks/long-island.xlsx");
    try {
      Process watch =
          new ProcessBuilder(ours.command("", "run " + input + " -o $OUT/watched.xlsx --watch"))
              .redirectErrorStream(true)
              .start();
      try {
        Iterator<String> runs =
            watch
                .inputReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("That took"))
                .iterator();
        assertThat(runs.next()).contains("Watching");
        FileUtils.touch(input.toFile());
        return Double.parseDouble(runs.next().split(" ", -1)[2]);
      } finally {
        watch.destroy();
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static void engine() throws RunnerException {
    Map<String, Double> scores = new HashMap<>();
    new Runner(
            new OptionsBuilder()
                .include("AnnualBenchmark")
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build())
        .run()
        .forEach(
            result ->
                scores.put(
                    result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore()));
    print("annual engine against a bare loop, ms", scores.get("engine"), scores.get("bareLoop"));
  }

  private void large() throws IOException {
    measure("five-year, 3,144 counties", LargeInputs.copies("county-history", 3144, scratch), true);
    measure("annual, 3,144 counties", LargeInputs.copies("texas-counties", 3144, scratch), true);
    for (int times : List.of(1, 10)) {
      measure(
          "five-year with households and controls, x " + times,
          LargeInputs.withHouseholdsAndControls(
              LargeInputs.copies("county-history", 1241 * times, scratch), 2020),
          false);
      measure(
          "annual with households and controls, x " + times,
          LargeInputs.withHouseholdsAndControls(
              LargeInputs.copies("texas-counties", 254 * times, scratch), 2010),
          false);
    }
  }

  private void measure(String what, Folder input, boolean byTier) throws IOException {
    for (String tiers : byTier ? List.of("", FIRST_TIER) : List.of("")) {
      Timed run =
          Timed.of(ours.command("-Xmx12g " + tiers, "run " + input.path() + " --csv $OUT/large"));
      File tables = ours.out().resolve("large").toFile();
      System.out.printf(
          Locale.US,
          "%s %s: %.1f s, %.0f MB of memory, %d MB of tables%n",
          what,
          tiers,
          run.seconds(),
          run.megabytes(),
          FileUtils.sizeOfDirectory(tables) >> 20);
      FileUtils.deleteDirectory(tables);
    }
    FileUtils.deleteDirectory(input.path().toFile());
  }

  private static void print(String what, double ours, double beside) {
    System.out.printf(Locale.US, "%s: %.2f / %.2f = %.2f%n", what, ours, beside, ours / beside);
  }
}
