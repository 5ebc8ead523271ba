package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cohortbook.calc.Unit;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each workbook was written by a release, and has a sheet of a planner's. In those of release 2,
 * that sheet reads the last figure of every other, so a run is refused if a table moves.
 */
class ReleasedFormatsTest {
  private static final Path FORMATS = Path.of("src/test/resources/formats");

  @TempDir Path temp;

  @Slow
  @ParameterizedTest
  @CsvSource({
    "1/annual.xlsx, Projection!C10=70000",
    "1/estimates.xlsx, Estimates!C10=3500",
    "1/fertility.xlsx, Summary!H51=1.8",
    "1/release-2/annual.xlsx, \"Survival rates\"!B7=0.99",
    "1/release-2/estimates.xlsx, Estimates!C10=210",
    "1/release-2/fertility.xlsx, ''",
    "1/release-2/imported.xlsx, ''",
    "1/release-2/assumptions.xlsx, All!V14=120;All!X40=400"
  })
  void runsWholeWithTheSameResults(String name, String overrides) {
    Path stored = FORMATS.resolve(name);
    Path rerun = Cli.results(stored, temp, "rerun");
    assertThat(Comparison.of(stored, rerun).pairs().get(0).differences()).isEmpty();
    assertThat(Audit.of(rerun).findings())
        .allMatch(finding -> finding.kind().equals("Override"))
        .map(finding -> finding.cell() + "=" + Unit.plain(Workbooks.number(rerun, finding.cell())))
        .containsExactly(
            overrides.isEmpty() ? new String[0] : overrides.replace('"', '\'').split(";", -1));
    assertThat(Workbooks.content(rerun, "Mine!A1").text()).isEqualTo("An invented note");
    // A comparison recalculates both sides. These are the numbers as the release stored them.
    Workbooks.assertSameResults(stored, rerun);
  }

  /** Its override of a population left the components unbalanced. That is all that changes. */
  @Slow
  @Test
  void anOverrideOfTheFirstReleaseBecomesMigration() {
    Path stored = FORMATS.resolve("1/five-year.xlsx");
    Path rerun = Cli.results(stored, temp, "rerun");
    assertThat(Comparison.of(stored, rerun).pairs().get(0).differences())
        .map(Comparison.Difference::cell)
        .containsExactly("Summary!G33");
    double byRule = Workbooks.number(stored, "White!AI14") + Workbooks.number(stored, "White!AL14");
    assertThat(Workbooks.number(rerun, "Summary!G33"))
        .isCloseTo(Workbooks.number(stored, "Summary!G33") + 70_000 - byRule, within(1e-6));
    assertThat(Audit.of(rerun).findings())
        .map(finding -> finding.cell() + " " + finding.kind())
        .containsExactly("White!AM14 Override");
    assertThat(Workbooks.number(rerun, "White!AM14")).isEqualTo(70_000);
    assertThat(Workbooks.content(rerun, "Mine!A1").text()).isEqualTo("An invented note");
  }

  /**
   * Release 2 applied its standing adjustment of 0.5 twice in the second period. With the stored
   * figures typed back at that age, all is as it was stored.
   */
  @Slow
  @Test
  void aStandingAdjustmentOfTheSecondReleaseAppliesOnce() {
    Path stored = FORMATS.resolve("1/release-2/five-year.xlsx");
    Path rerun = Cli.results(stored, temp, "rerun");
    List<String> adjusted = List.of("North!AE14", "North!AE39", "South!AE14", "South!AE39");
    adjusted.forEach(
        cell ->
            assertThat(Workbooks.number(rerun, cell))
                .isCloseTo(2 * Workbooks.number(stored, cell), within(1e-9)));
    Path asBefore =
        Workbooks.edit(
            rerun,
            temp,
            book ->
                adjusted.forEach(
                    cell -> Workbooks.type(book, cell, Workbooks.number(stored, cell))));
    Workbooks.assertSameResults(stored, Cli.results(asBefore, temp, "again"));
    assertThat(Workbooks.number(rerun, "North!V14")).isEqualTo(25);
  }

  @Slow
  @Test
  void aPlannersOwnSheetCalledAreasIsLeftAlone() {
    Path stored = FORMATS.resolve("1/release-2/imported.xlsx");
    Path listed =
        Workbooks.edit(
            stored,
            temp,
            book ->
                Map.of(
                        "A1",
                        "Area",
                        "B1",
                        "Type",
                        "A2",
                        "Downtown",
                        "B2",
                        "urban",
                        "A3",
                        "Downtown",
                        "B3",
                        "mixed")
                    .forEach((cell, text) -> Workbooks.type(book, "Areas!" + cell, text)));
    Path rerun = Cli.results(listed, temp, "rerun");
    Workbooks.assertSameResults(stored, rerun);
    assertThat(Workbooks.content(Programs.recalculated(rerun, temp), "Summary!A3").text())
        .isEqualTo("Up to date");
  }

  @Slow
  @Test
  void aRegionWithItsInputsBecomesOneLiveWorkbook() {
    Path stored = FORMATS.resolve("1/release-2/region.xlsx");
    Path live = Cli.results(stored, temp, "live");
    assertThat(Cli.tables(live, temp).sums("yearly", "population", "scenario", "area", "year"))
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-6, Double.class)
        .isEqualTo(
            Cli.tables(stored, temp).sums("yearly", "population", "scenario", "area", "year"));
    assertThat(Audit.of(live).findings()).isEmpty();
  }

  @Slow
  @Test
  void aRegionWithItsInputsRunsToTheTotalsThatItShows() {
    Path stored = FORMATS.resolve("1/release-2/region.xlsx");
    Path folder = temp.resolve("rerun");
    Cli.ok("run", stored, "-o", folder);
    Path rerun = folder.resolve("region.xlsx");
    // Its years are not round, so they now stand among the workings.
    for (int column = 1; column <= 10; column++) {
      assertThat(
              Workbooks.number(
                  rerun, Workbooks.beside(rerun, "Model years", "Total population", column)))
          .isCloseTo(
              Workbooks.number(
                  stored, Workbooks.beside(stored, "Totals", "Total population", column)),
              within(1e-6));
    }
  }
}
