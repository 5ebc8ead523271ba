package org.cohortbook.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cohortbook.cli.Main;
import org.junit.jupiter.api.Assumptions;

/** The other spreadsheet programs that check our files. CI must have them; elsewhere tests skip. */
public final class Programs {
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  static final Path PROFILE = Path.of("target/libreoffice-profile").toAbsolutePath();

  /** Without this LibreOffice keeps the stored values, which would prove nothing. */
  private static final String ALWAYS_RECALCULATE =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <oor:items xmlns:oor="http://openoffice.org/2001/registry">
        <item oor:path="/org.openoffice.Office.Calc/Formula/Load">
          <prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
        </item>
      </oor:items>
      """;

  private Programs() {}

  static boolean isInCi() {
    return System.getenv("CI") != null;
  }

  /** Finds a program on the path. Without it the test is skipped or, in CI, fails. */
  static Path require(String program) {
    assertThat(Boolean.getBoolean("tests.quick"))
        .as("a test that starts %s must be marked @Slow", program)
        .isFalse();
    Optional<Path> file =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    boolean found = file.isPresent();
    if (isInCi()) {
      assertThat(found).as(program + " must be installed in CI").isTrue();
    }
    Assumptions.assumeTrue(found, "skipped: " + program + " is not installed");
    return file.orElseThrow();
  }

  /** The command that has LibreOffice load, recalculate and save a workbook into a folder. */
  public static List<String> libreOffice(Path workbook, String format, Path folder) {
    require("soffice");
    try {
      Path settings =
          Files.createDirectories(PROFILE.resolve("user")).resolve("registrymodifications.xcu");
      if (!Files.exists(settings)) {
        Files.writeString(settings, ALWAYS_RECALCULATE);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return List.of(
        "soffice",
        "-env:UserInstallation=" + PROFILE.toUri(),
        "--headless",
        "--convert-to",
        format,
        "--outdir",
        folder.toString(),
        workbook.toString());
  }

  /** The workbook as LibreOffice computes it, with only the first rows of its Trace. */
  public static Path recalculated(Path workbook, Path parent) {
    Path brief =
        Folder.in(parent)
            .write(workbook.getFileName().toString(), Hollowed.ofTrace(workbook).shortened())
            .file(workbook.getFileName().toString());
    return savedByLibreOffice(brief, "xlsx", parent);
  }

  /** The workbook as LibreOffice recalculates and saves it, as xlsx, xls or ods. */
  public static Path savedByLibreOffice(Path workbook, String format, Path parent) {
    Path folder = Folder.in(parent).path().toAbsolutePath();
    Path out = folder.resolve(workbook.getFileName().toString().replaceFirst("\\w+$", format));
    RunningOffice.convert(
        libreOffice(workbook, format, folder).subList(0, 3), workbook.toAbsolutePath(), out);
    return out;
  }

  public static Path savedByGnumeric(Path workbook, String exporter, Path out) {
    require("ssconvert");
    assertThat(
            execute(
                    List.of(
                        "ssconvert",
                        "-T",
                        "Gnumeric_Excel:" + exporter,
                        workbook.toString(),
                        out.toString()))
                .code())
        .isZero();
    return out;
  }

  /** Runs the command line in a process of its own, with one option for Java. */
  public static Cli withOption(String option, Object... arguments) {
    Stream<String> java =
        Stream.of(
            JAVA,
            option,
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return execute(Stream.concat(java, Arrays.stream(arguments).map(String::valueOf)).toList());
  }

  /** Standard output and error both come back as {@code out}. */
  public static Cli execute(List<String> command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Cli(process.waitFor(), output, "");
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
