package org.cohortbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cohortbook.support.Distribution;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.read.TableSources;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Types every command of the manual into a shell, with the launcher of the zip on the path. */
@DisabledOnOs(OS.WINDOWS)
class ManualCommandsIT {
  private static final List<String> STORY =
      List.of("first-forecast", "regions", "assumptions", "report", "update");

  @TempDir Path temp;
  private Path home;

  /** The chapters come first and in order, since each goes on with the files of those before it. */
  @TestFactory
  Stream<DynamicTest> everyCommandWorks() throws IOException {
    home = Distribution.unpack(temp);
    List<Path> pages =
        Stream.concat(
                STORY.stream().map(name -> Path.of("docs", name + ".md")),
                TableSources.list(Path.of("docs")).stream()
                    .filter(file -> file.toString().endsWith(".md")))
            .distinct()
            .toList();
    List<String> commands = new ArrayList<>();
    for (Path page : pages) {
      Files.readAllLines(page).stream()
          .filter(line -> line.startsWith("cohortbook "))
          .forEach(commands::add);
    }
    assertThat(commands).hasSizeGreaterThan(15);
    return commands.stream().map(command -> DynamicTest.dynamicTest(command, () -> type(command)));
  }

  private void type(String command) throws IOException, InterruptedException {
    if (command.matches("cohortbook (start|update) .*")) {
      assertThat(command).as("a test must not download").contains("--offline");
    }
    provideFiles(command);
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", "exec " + command)
            .directory(home.toFile())
            .redirectErrorStream(true);
    shell.environment().put("PATH", home.resolve("bin") + ":" + System.getenv("PATH"));
    shell.environment().put("XDG_CACHE_HOME", temp.toString());
    Process process = shell.start();
    try {
      if (command.endsWith("--watch")) {
        assertThat(process.inputReader(UTF_8).lines().anyMatch(line -> line.contains("Watching")))
            .isTrue();
      } else {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        boolean findsSomething = command.matches("cohortbook (compare|audit) .*");
        assertThat(process.waitFor()).as(output).isEqualTo(findsSomething ? 1 : 0);
      }
    } finally {
      process.destroy();
      process.waitFor();
    }
  }

  /** Makes the files that the manual has its reader download or edit. */
  private void provideFiles(String command) throws IOException {
    for (String name : command.split(" ", -1)) {
      if (name.matches("c[co]-est.*")) {
        Files.copy(Folder.publicData("agency-files").resolve(name), home.resolve(name));
      } else if (name.startsWith("DECENNIAL")) {
        String table = name.replace(".zip", "-Data.csv");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(home.resolve(name)))) {
          zip.putNextEntry(new ZipEntry(table));
          Files.copy(ManualTest.townFiles(temp).file(table), zip);
        }
      } else if (name.equals("edited.xlsx")) {
        Files.copy(
            Workbooks.edit(
                home.resolve("approved.xlsx"),
                temp,
                workbook -> Workbooks.type(workbook, "All!X40", 500)),
            home.resolve(name));
      }
    }
  }
}
