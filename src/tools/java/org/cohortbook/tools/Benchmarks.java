package org.cohortbook.tools;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.commons.io.FileUtils;
import org.cohortbook.support.Folder;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Measures every figure in docs/performance.md. It needs Linux, Git, Maven, LibreOffice, Chromium
 * and the public data.
 */
public final class Benchmarks {
  private static final String RELEASE_2 = "59a98c5";

  private Benchmarks() {}

  /** The arguments are any of release, spreadsheet, large and engine. */
  public static void main(String[] arguments) throws IOException, RunnerException {
    Predicate<String> wanted = List.of(arguments)::contains;
    Path scratch = Folder.in(Path.of("target")).path().toAbsolutePath();
    try {
      Launcher ours = Launcher.unpack(Path.of("target/cohortbook.zip"), scratch);
      if (wanted.test("release")) {
        new EverydayWork(ours, Launcher.ofCommit(RELEASE_2, scratch), scratch).measure();
      }
      if (wanted.test("spreadsheet")) {
        SpreadsheetTimes.measure(ours, scratch);
      }
      if (wanted.test("large")) {
        new LargeRuns(ours, scratch).measure();
      }
      if (wanted.test("engine")) {
        engine();
      }
    } finally {
      FileUtils.deleteDirectory(scratch.toFile());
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
    print(
        "annual engine: %.0f ms, and a bare loop %.0f ms",
        scores.get("engine"), scores.get("bareLoop"));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.US, format, values));
  }

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }
}
