package org.cohortbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.cohortbook.support.Browser;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Distribution;
import org.cohortbook.support.Programs;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.support.ui.Select;

/** Tests of what {@code mvn package} builds. */
class DistributionIT {
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theZipRunsLongIslandFromAReadOnlyFolderWithSpaces(@TempDir Path temp) throws IOException {
    Path home = Distribution.unpack(temp.resolve("Program Files"));
    assertThat(List.of("bin/cohortbook.cmd", "templates/annual.xlsx", "docs/commands.md"))
        .allSatisfy(name -> assertThat(home.resolve(name)).exists());
    List<Path> files = walk(home);
    files.forEach(file -> file.toFile().setWritable(false, false));
    Path link = Files.createSymbolicLink(temp.resolve("linked"), home.resolve("bin/cohortbook"));
    // The second run has the class archive, and the third has nowhere to keep one.
    for (Path cache :
        List.of(
            temp.resolve("my cache"), temp.resolve("my cache"), home.resolve("cohortbook.jar"))) {
      Cli run =
          Programs.execute(
              List.of(
                  "env",
                  "XDG_CACHE_HOME=" + cache,
                  link.toString(),
                  "run",
                  home.resolve("workbooks/long-island.xlsx").toString(),
                  "-o",
                  temp.resolve("my results.xlsx").toString()));
      assertThat(run.code()).as(run.out()).isZero();
      assertThat(run.out())
          .contains("1,819,269")
          .doesNotContainIgnoringCase("warning")
          .doesNotContainIgnoringCase("log4j")
          .doesNotContain("DEBUG");
    }
    assertThat(walk(home)).isEqualTo(files);
    files.forEach(file -> file.toFile().setWritable(true));
  }

  @ParameterizedTest
  @CsvSource({"1.8.0_392,false", "11.0.21,true", "16,false"})
  @DisabledOnOs(OS.WINDOWS)
  void theLauncherNamesAJavaThatIsTooOld(String version, boolean hasReleaseFile, @TempDir Path temp)
      throws IOException {
    Path java = Files.createDirectories(temp.resolve("old java/bin")).resolve("java");
    if (hasReleaseFile) {
      Files.writeString(temp.resolve("old java/release"), "JAVA_VERSION=\"" + version + "\"\n");
    }
    Files.writeString(
        java,
        "#!/bin/sh\n" + (hasReleaseFile ? "" : "echo 'openjdk version \"" + version + "\"' >&2\n"));
    assertThat(java.toFile().setExecutable(true)).isTrue();

    Cli run =
        Programs.execute(
            List.of(
                "env",
                "JAVA_HOME=" + temp.resolve("old java"),
                Distribution.unpack(temp).resolve("bin/cohortbook").toString(),
                "--version"));
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).contains("Java 17 or later", java + " is Java " + version);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theSelfContainedApplicationNeedsNoJava(@TempDir Path temp)
      throws IOException, InterruptedException {
    Path launcher = Path.of("target/app/Cohortbook/bin/Cohortbook").toAbsolutePath();
    Assumptions.assumeTrue(
        Files.exists(launcher) || System.getenv("CI") != null, "skipped: needs mvn -Papp verify");
    List<String> bare = List.of("env", "-i", "PATH=" + temp, "HOME=" + temp, launcher.toString());
    Cli run =
        Programs.execute(
            Stream.concat(
                    bare.stream(),
                    Stream.of(
                        "run",
                        "workbooks/long-island.xlsx",
                        "-o",
                        temp.resolve("out.xlsx").toString()))
                .toList());
    assertThat(run.out()).contains("1,819,269");
    Cli report =
        Programs.execute(
            Stream.concat(
                    bare.stream(),
                    Stream.of(
                        "report",
                        "workbooks/long-island.xlsx",
                        "-o",
                        temp.resolve("out.docx").toString()))
                .toList());
    assertThat(report.code()).as(report.out()).isZero();
    // With no arguments, as after a double-click, it serves the page.
    Process app = new ProcessBuilder(bare).start();
    try (Browser browser = new Browser(temp)) {
      browser.open(URI.create(app.inputReader(UTF_8).readLine()), "start");
      new Select(browser.find("#example")).selectByValue("long-island");
      browser.find("#example-form button").click();
      browser.find(".sheet td button", "1,819,269");
      assertThat(browser.errors()).isEmpty();
    } finally {
      app.destroy();
      app.waitFor();
    }
  }

  @Test
  void libraryUsersDoNotInheritTheServer() throws IOException {
    assertThat(Files.readString(Path.of("pom.xml")).replaceAll("<version>.*</version>|\\s", ""))
        .contains(
            "javalin</artifactId><optional>true",
            "slf4j-nop</artifactId><optional>true",
            "echarts</artifactId><optional>true");
  }

  @Test
  void theLibraryBringsNoLoggingConfiguration() throws IOException {
    try (ZipFile jar = new ZipFile("target/cohortbook-" + Cohortbook.version() + ".jar")) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .allMatch(
              name ->
                  name.startsWith("org/cohortbook")
                      || name.equals("org/")
                      || name.startsWith("META-INF/"))
          .noneMatch(name -> name.contains("log4j"));
    }
  }

  private static List<Path> walk(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.sorted().toList();
    }
  }
}
