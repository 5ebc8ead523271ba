package org.cohortbook.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortbook.support.Workbooks.GOLDEN;
import static org.cohortbook.support.Workbooks.LONG_ISLAND;
import static org.cohortbook.support.Workbooks.content;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Parts;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A command replaces only an output that nobody has edited. */
class EditedOutputsTest {
  @TempDir Path temp;

  private static void addNote(Path file) {
    XSSFWorkbook workbook = Workbooks.open(file);
    Workbooks.type(workbook, "Mine!A1", "my note");
    Workbooks.save(workbook, file);
  }

  @Test
  void anEditedResultIsKeptUnlessForced() throws IOException {
    Path result = Cli.results(LONG_ISLAND, temp, "result");
    assertThat(Cli.ok("run", LONG_ISLAND, "-o", result, "--set", "method=standard").err())
        .isEmpty();
    assertThat(temp.toFile().list()).containsExactly("result.xlsx");

    for (String backup : List.of("result.backup.xlsx", "result.backup-2.xlsx")) {
      addNote(result);
      byte[] edited = Files.readAllBytes(result);
      assertThat(Cli.ok("run", LONG_ISLAND, "-o", result).err())
          .contains("kept as " + backup, "--force");
      assertThat(temp.resolve(backup)).hasBinaryContent(edited);
      assertThat(content(result, "Mine!A1").isEmpty()).isTrue();
    }

    addNote(result);
    assertThat(Cli.ok("run", LONG_ISLAND, "-o", result, "--force").err()).isEmpty();
    assertThat(temp.toFile().list()).hasSize(3);
  }

  @Test
  void whatIsNoResultIsKept() throws IOException {
    Path byScript =
        new Parts(GOLDEN)
            .edit("xl/worksheets/sheet2.xml", xml -> xml.replace("97629", "97630"))
            .save(temp.resolve("script.xlsx"));
    Path inputs = Files.copy(LONG_ISLAND, temp.resolve("inputs.xlsx"));
    Path inPlace = Files.copy(GOLDEN, Folder.in(temp).file("model.xlsx"));
    Cli.ok("run", inPlace, "--in-place");
    Path text = Files.writeString(temp.resolve("text.xlsx"), "not a workbook");
    for (Path file : List.of(byScript, inputs, inPlace, text)) {
      assertThat(Cli.ok("run", LONG_ISLAND, "-o", file).err()).contains("kept as");
    }
  }

  @Test
  void anEditedReportIsKept() {
    Path report = temp.resolve("report.xlsx");
    Cli.ok("audit", GOLDEN, "--report", report);
    assertThat(Cli.ok("compare", GOLDEN, GOLDEN, "--report", report).err()).doesNotContain("kept");
    addNote(report);
    assertThat(Cli.ok("audit", GOLDEN, "--report", report).err()).contains("report.backup.xlsx");
    addNote(report);
    assertThat(Cli.ok("audit", GOLDEN, "--report", report, "--force").err()).doesNotContain("kept");
  }

  @Test
  void inAFolderOfResultsOnlyTheEditedOneIsKept() {
    Folder tables =
        Folder.copyOf(Folder.LONG_ISLAND, temp)
            .write("scenarios", "scenario,migration_factor", "low,0.5", "high,1");
    Path out = temp.resolve("results");
    Cli.ok("run", tables.path(), "-o", out);
    addNote(out.resolve("Long Island - low.xlsx"));
    tables.edit("scenarios", text -> text.replace("high", "usual"));

    assertThat(Cli.ok("run", tables.path(), "-o", out).err())
        .contains("kept as Long Island - low.backup.xlsx", "also holds Long Island - high.xlsx");
    assertThat(out.toFile().list()).hasSize(5);
  }

  @Test
  void theLibraryKeepsAnEditedResultAndSaysSo() {
    Forecast forecast = Cohortbook.of(LONG_ISLAND).run();
    Path result = forecast.writeWorkbook(temp.resolve("result.xlsx")).get(0);
    addNote(result);
    forecast.writeWorkbook(result);
    assertThat(forecast.warnings()).singleElement().asString().contains("result.backup.xlsx");
    assertThat(content(temp.resolve("result.backup.xlsx"), "Mine!A1").text()).isEqualTo("my note");
  }
}
