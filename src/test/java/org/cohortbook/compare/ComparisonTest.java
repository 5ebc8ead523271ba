package org.cohortbook.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortbook.support.Workbooks.GOLDEN;
import static org.cohortbook.support.Workbooks.number;
import static org.cohortbook.support.Workbooks.type;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.Comparison;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Memorandum;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonTest {
  @TempDir Path temp;

  private Path changed(Map<String, Object> cells) {
    return Cli.results(
        Workbooks.edit(
            GOLDEN, temp, workbook -> cells.forEach((cell, value) -> type(workbook, cell, value))),
        temp,
        "changed-" + UUID.randomUUID());
  }

  private static double effectOf(Path workbook) {
    return number(workbook, "White!CF56") - number(GOLDEN, "White!CF56");
  }

  @Test
  void oneChangedBirthRateIsOneCauseWithTheWholeEffect() {
    Path actual = changed(Map.of("White!AN67", 120));
    Path report = temp.resolve("report.xlsx");
    JsonObject json = Cli.exits(1, "compare", GOLDEN, actual, "--json", "--report", report).json();
    assertThat(json.getAsJsonArray("causes"))
        .singleElement()
        .asString()
        .contains("White!AN67", "99.2", "120");
    assertThat(json.get("downstream").getAsInt()).isGreaterThan(100);
    JsonObject effect = json.getAsJsonArray("effects").get(0).getAsJsonObject();
    assertThat(effect.getAsJsonObject("by_cause").asMap().values())
        .singleElement()
        .satisfies(
            share -> assertThat(share.getAsDouble()).isCloseTo(effectOf(actual), within(1e-6)));
    assertThat(effect.get("interaction").getAsDouble()).isZero();
    assertThat(Workbooks.lines(report, "Causes"))
        .last()
        .asString()
        .contains("#White!AN67", "99.2 | 120");
    assertThat(Cli.exits(1, "compare", GOLDEN, actual).out().lines()).hasSizeLessThan(10);
  }

  @Test
  void twoCausesLeaveTheirInteraction() {
    double rate = effectOf(changed(Map.of("White!AN67", 120)));
    double women = effectOf(changed(Map.of("White!AM39", 90_000)));
    Path both = changed(Map.of("White!AN67", 120, "White!AM39", 90_000));
    Comparison.Pair comparison = Comparison.of(GOLDEN, both).pairs().get(0);
    assertThat(comparison.causes())
        .map(Comparison.Difference::kind)
        .containsExactly(Comparison.Kind.INPUT, Comparison.Kind.OVERRIDE);
    assertThat(comparison.effects().get(0).shares().values()).containsExactly(rate, women);
    assertThat(comparison.effects().get(0).interaction())
        .isCloseTo(effectOf(both) - rate - women, within(1e-6))
        .isGreaterThan(1000);
  }

  @Test
  void comparesWhatARecalculationWouldShow() {
    Path unsaved = Workbooks.edit(GOLDEN, temp, workbook -> type(workbook, "White!AN67", 120));
    assertThat(Cli.ok("compare", changed(Map.of("White!AN67", 120)), unsaved).err())
        .contains("stale");
  }

  @Test
  void aLongerHorizonIsOneCause() {
    Comparison.Pair comparison =
        Comparison.of(
                Cli.results(Folder.LONG_ISLAND, temp, "short", "--set", "last_year=2010"), GOLDEN)
            .pairs()
            .get(0);
    assertThat(comparison.causes()).map(Comparison.Difference::what).containsExactly("last_year");
    assertThat(comparison.effects().get(0).actual())
        .isEqualTo(comparison.effects().get(0).expected());
    assertThat(comparison.ofKind(Comparison.Kind.DOWNSTREAM))
        .noneMatch(cell -> cell.expected().isPresent() && cell.actual().isPresent());
  }

  @Test
  void aCellOfTheUsersSheetIsTheCauseOfTheInputsThatFollowIt() {
    Path before = changed(Map.of("Labor!A1", 100, "White!AK14", "=Labor!A1*2"));
    Path after = changed(Map.of("Labor!A1", 900, "White!AK14", "=Labor!A1*2"));
    Comparison.Pair comparison = Comparison.of(before, after).pairs().get(0);
    assertThat(comparison.causes())
        .map(cause -> cause.cell() + ": " + cause.change())
        .containsExactly("Labor!A1: 100 -> 900");
    assertThat(comparison.effects().get(0).interaction()).isZero();
  }

  @Test
  void appliesTolerancesAndIgnoresTheVersion() {
    Cli.ok("compare", GOLDEN, changed(Map.of("White!AK14", -160)), "--abs", 10);
    Cli.ok(
        "compare",
        GOLDEN,
        Workbooks.edit(
            GOLDEN,
            temp,
            workbook ->
                type(
                    workbook,
                    Workbooks.beside(GOLDEN, "About", "program version", 1),
                    "Cohortbook 0.1")));
    Cli.ok("compare", Memorandum.figure4(temp, false), GOLDEN, "--abs", 31);
  }

  @Test
  void matchesOtherWorkbooksByAddressAndFoldersByName() {
    List<Path> folders = List.of(Folder.in(temp).path(), Folder.in(temp).path());
    List<Map<String, Object>> cells =
        List.of(
            Map.of("S!A1", 1, "S!A2", "=A1+1", "S!A3", "gone", "Old!A1", 1),
            Map.of("S!A1", 2, "S!A2", "=A1*2"));
    for (int i = 0; i < 2; i++) {
      XSSFWorkbook workbook = new XSSFWorkbook();
      cells.get(i).forEach((cell, value) -> type(workbook, cell, value));
      Workbooks.save(workbook, folders.get(i).resolve("plain.xlsx"));
      Workbooks.save(workbook, folders.get(i).resolve("only-" + i + ".xlsx"));
      new Folder(folders.get(i)).write("~$plain.xlsx", "lock");
    }
    assertThat(Cli.exits(1, "compare", folders.get(0), folders.get(1)).out())
        .contains(
            "Missing workbook: only-0.xlsx",
            "Added workbook: only-1.xlsx",
            "S!A1: 1 -> 2",
            "S!A2: =A1+1 -> =A1*2",
            "S!A3: missing",
            "sheet Old: missing");
  }

  @Test
  void aClearedCellCountsAsZero() {
    Path cleared =
        Workbooks.edit(GOLDEN, temp, own -> Workbooks.cell(own, "White!AM14").setBlank());
    Comparison.Pair comparison = Comparison.of(GOLDEN, cleared).pairs().get(0);
    assertThat(comparison.causes())
        .map(Comparison.Difference::kind)
        .containsExactly(Comparison.Kind.OVERRIDE);
    // LibreOffice recalculates this workbook to 2,296,249.
    assertThat(comparison.effects().get(0).actual()).isCloseTo(2_296_249, within(0.5));
  }

  @Test
  void outdatedFormulasAreNotCalledAnInteraction() {
    Path switched = Workbooks.edit(GOLDEN, temp, own -> type(own, "About!B19", "stabilized"));
    Comparison.Pair comparison = Comparison.of(GOLDEN, switched).pairs().get(0);
    assertThat(comparison.notes()).anyMatch(note -> note.contains("run it again"));
    assertThat(comparison.effects().get(0).shares()).containsKey("formulas that are out of date");
    assertThat(comparison.effects().get(0).interaction()).isZero();
  }
}
