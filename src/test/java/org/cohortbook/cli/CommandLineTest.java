package org.cohortbook.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.Cohortbook;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"new", "run", "explain", "compare", "audit", "evaluate", "import"})
  void helpShowsAnExample(String command) {
    assertThat(Cli.ok("--help").out()).contains("  " + command + " ");
    assertThat(Cli.ok(command, "--help").out()).contains("Example", "cohortbook " + command + " ");
    assertThat(Cli.refused(command)).contains("Missing required");
  }

  @Test
  void badUsageExitsWith2AndNoStackTrace() {
    assertThat(Cli.refused()).contains("Usage");
    assertThat(Cli.refused("comapre")).contains("Did you mean");
    assertThat(Cli.refused("run", temp.resolve("absent.xlsx")))
        .contains("no such file")
        .doesNotContain("\tat ");
    assertThat(Cli.refused("run", temp.resolve("absent.xlsx"), "--verbose")).contains("\tat ");
    assertThat(Cli.ok("--version").out()).contains(Cohortbook.version());
  }

  /** The output is read as UTF-8, in which the one Latin-1 byte of the accent is no character. */
  @Slow
  @ParameterizedTest
  @CsvSource({"UTF-8,Do\u00f1a", "ISO-8859-1,Do\ufffda", "US-ASCII,Do?a", "unheard-of,Do\u00f1a"})
  void printsInTheEncodingThatJavaNames(String encoding, String expected) {
    Folder tables =
        Folder.copyOf(Folder.LONG_ISLAND, temp).edit("settings", text -> text + "Do\u00f1a,1\n");
    assertThat(Programs.withOption("-Dstdout.encoding=" + encoding, "run", tables.path()).out())
        .contains(expected);
  }

  @Test
  void neverWritesOverInputs() throws IOException {
    Folder tables = Folder.copyOf(Folder.LONG_ISLAND, temp);
    assertThat(
            Cli.refused(
                "run", tables.path(), "--csv", tables.path(), "-o", temp.resolve("none.xlsx")))
        .contains("holds the input tables");
    assertThat(temp.toFile().list()).hasSize(1);
    assertThat(Cli.refused("new", Files.copy(Workbooks.LONG_ISLAND, temp.resolve("mine.xlsx"))))
        .contains("--force");
  }

  @Test
  void watchRunsAgainOnEverySaveAndOutlivesBadInput() throws InterruptedException {
    Folder tables = Folder.copyOf(Folder.LONG_ISLAND, temp);
    StringWriter printed = new StringWriter();
    PrintWriter both = new PrintWriter(printed, true);
    Thread watch =
        new Thread(
            () ->
                Main.execute(
                    both,
                    both,
                    "run",
                    tables.path().toString(),
                    "--csv",
                    temp.resolve("out").toString(),
                    "--watch"));
    watch.start();
    try {
      await(printed, "1,819,269");
      tables.edit("settings", text -> text.replace("2020", "soon"));
      await(printed, "last_year is \"soon\"");
      new Folder(temp.resolve("out")).edit("population", text -> text + "my note\n");
      tables.edit("settings", text -> text.replace("soon", "2010"));
      await(printed, "forecast to 2010");
      await(printed, "kept as population.backup.csv");
    } finally {
      watch.interrupt();
      watch.join();
    }
  }

  private static void await(StringWriter printed, String text) throws InterruptedException {
    for (int i = 0; i < 1200 && !printed.toString().contains(text); i++) {
      Thread.sleep(50);
    }
    assertThat(printed.toString()).contains(text);
  }

  @Slow
  @Test
  void oneCoreGivesTheSameBytesAsAll() {
    Folder tables =
        Folder.copyOf(Folder.PUBLISHED.resolve("texas-2018"), temp)
            .write("areas", "area,parent", IntStream.range(0, 6).mapToObj(i -> "C" + i + ",Texas"))
            .write(
                "migration",
                "area,rate,age",
                IntStream.range(-1, 6)
                    .mapToObj(i -> (i < 0 ? "" : "C" + i) + ",0.0" + (i + 2) + ","));
    tables.edit(
        "population",
        text ->
            "area,group,sex,age,year,population\n"
                + IntStream.range(0, 6)
                    .mapToObj(i -> text.substring(text.indexOf('\n') + 1).replace("Texas", "C" + i))
                    .collect(Collectors.joining()));
    Folder single = Folder.in(temp);
    assertThat(
            Programs.withOption(
                    "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0",
                    "run",
                    tables.path(),
                    "--csv",
                    single.path(),
                    "--set",
                    "last_year=2015")
                .code())
        .isZero();
    assertThat(Cli.tables(tables.path(), temp, "--set", "last_year=2015").file("population"))
        .hasSameBinaryContentAs(single.file("population"));
  }

  @Slow
  @Test
  void verboseShowsTheStagesWithTheirTimes() {
    Path result = temp.resolve("result.xlsx");
    assertThat(
            Programs.withOption("-Xmx1g", "run", Workbooks.LONG_ISLAND, "-o", result, "--verbose")
                .out())
        .containsPattern(
            "(?s)DEBUG read \\S+long-island.xlsx: \\d+ ms.*DEBUG compute.*DEBUG write and check"
                + " .*DEBUG move");
  }
}
