package org.cohortbook.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortbook.support.Workbooks.GOLDEN;
import static org.cohortbook.support.Workbooks.type;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.poi.xssf.usermodel.XSSFCell;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Memorandum;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditTest {
  @TempDir Path temp;

  private static List<String> findings(Path workbook, Object... more) {
    JsonObject json =
        Cli.exits(
                1,
                Stream.concat(Stream.of("audit", workbook, "--json"), Arrays.stream(more))
                    .toArray())
            .json();
    return json.getAsJsonArray("findings").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(each -> each.get("cell").getAsString() + " " + each.get("kind").getAsString())
        .toList();
  }

  @Test
  void namesTheThirteenMistranscribedCellsAndNoOthers() {
    List<String> wrong =
        new Folder(Folder.PUBLISHED.resolve("expected"))
            .rows("figure-4").stream()
                .filter(row -> !row.get("transcribed_as").isEmpty())
                .map(row -> "White!" + row.get("cell"))
                .toList();
    assertThat(findings(Memorandum.figure4(temp, true), "--abs", 5))
        .map(finding -> finding.split(" ", 2)[0])
        .hasSize(13)
        .containsExactlyInAnyOrderElementsOf(wrong);
  }

  @Test
  void theCorrectedFigurePassesWithItsBlankCellsNoted() {
    assertThat(Cli.ok("audit", Memorandum.figure4(temp, false), "--abs", 5).err())
        .contains("35 computed cells have no value", "White!BG");
  }

  @Test
  void aToleranceInPersonsDoesNotHideAWrongFactor() {
    Path workbook =
        Workbooks.edit(Memorandum.figure4(temp, false), temp, own -> type(own, "White!K77", 0.88));
    assertThat(findings(workbook, "--abs", 5)).containsExactly("White!K77 Wrong value");
  }

  @Test
  void reportsAnOverrideOnceWithoutWhatFollowsFromIt() {
    Path input =
        Workbooks.edit(
            GOLDEN,
            temp,
            workbook -> {
              type(workbook, "White!AM14", 70_000);
              type(workbook, "White!AO12", "=AM11*AN12");
            });
    Path report = temp.resolve("report.xlsx");
    assertThat(findings(Cli.results(input, temp, "run"), "--report", report))
        .containsExactlyInAnyOrder("White!AM14 Override", "White!AO12 Altered formula");
    assertThat(Workbooks.lines(report, "Findings"))
        .anySatisfy(line -> assertThat(line).contains("HYPERLINK(\"run.xlsx#White!AM14\""));
  }

  @Test
  void findsStaleValuesAndTheInputThatWasChangedAfterThem() {
    Path workbook =
        Workbooks.edit(
            GOLDEN,
            temp,
            own -> {
              Workbooks.cell(own, "White!BE20").setCellValue(1);
              type(own, "White!AD14", 90_000);
              type(own, "Mine!A1", "=2+2");
              Workbooks.cell(own, "Mine!A1").setCellValue(5);
            });
    assertThat(findings(workbook))
        .containsExactlyInAnyOrder(
            "White!AD14 Changed input", "White!BE20 Stale value", "Mine!A1 Stale value");
  }

  @Slow
  @Test
  void reportsAnErrorAtItsSourceOnly() {
    Path workbook =
        Programs.recalculated(
            Workbooks.edit(GOLDEN, temp, own -> type(own, "White!AV12", "=1/0")), temp);
    assertThat(findings(workbook)).containsExactly("White!AV12 Error value");
  }

  @Test
  void reportsRatesInTheWrongUnitAndTotalsThatDoNotAddUp() {
    Path input = Workbooks.edit(GOLDEN, temp, own -> type(own, "White!AN67", 0.0992));
    assertThat(findings(Cli.results(input, temp, "unit")))
        .containsExactly("White!AN67 Implausible input");
    assertThat(findings(Workbooks.edit(GOLDEN, temp, own -> type(own, "White!BX12", 99.7))))
        .contains("White!BX12 Bad input");
    assertThat(
            findings(
                Workbooks.edit(
                    Memorandum.figure4(temp, false),
                    temp,
                    own -> type(own, "White!N56", 2_000_000)),
                "--abs",
                5))
        .containsExactly("White!N56 Total does not add up");
  }

  @Test
  void checksFormulasThatHaveNoStoredValue() {
    Path workbook =
        Workbooks.edit(
            Workbooks.GOLDEN,
            temp,
            own -> {
              type(own, "White!AM14", "=AI14+AL14+5000");
              type(own, "White!AV20", "=1/0");
              own.forEach(
                  sheet ->
                      sheet.forEach(
                          row ->
                              row.forEach(
                                  cell -> {
                                    var xml = ((XSSFCell) cell).getCTCell();
                                    if (xml.isSetF() && xml.isSetV()) {
                                      xml.unsetV();
                                    }
                                  })));
            });
    assertThat(findings(workbook))
        .containsExactly("White!AM14 Altered formula", "White!AV20 Error value");
  }

  @Test
  void namesAClearedCellAmongLiveFormulas() {
    Path workbook =
        Workbooks.edit(Workbooks.GOLDEN, temp, own -> Workbooks.cell(own, "White!AM14").setBlank());
    assertThat(findings(workbook)).containsExactly("White!AM14 Cleared cell");
  }
}
