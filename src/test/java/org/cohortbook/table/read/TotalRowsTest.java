package org.cohortbook.table.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A total in a table of rates or names never becomes data. */
class TotalRowsTest {
  @TempDir Path temp;

  private Folder longIsland(String table, String... lines) {
    return Folder.copyOf(Folder.LONG_ISLAND, temp).write(table, lines);
  }

  private double total(Folder tables) {
    return Cohortbook.of(tables.path()).run().total(2020);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Total", "All ages", "All"})
  void theSumOfBirthRatesIsNotTheRateOfTheAgesLeftOut(String label) {
    Folder with =
        longIsland("fertility", "age,births_per_1000", "20-24,70", "25-29,100", label + ",170");
    assertThat(total(with))
        .isEqualTo(total(longIsland("fertility", "age,births_per_1000", "20-24,70", "25-29,100")));
    assertThat(Cohortbook.of(with.path()).run().warnings())
        .anyMatch(line -> line.startsWith("fertility.csv line 4: this fertility row was not used"));
  }

  @Test
  void aTotalFertilityAloneIsNoScheduleOfRates() {
    assertThat(
            Cli.refused("run", longIsland("fertility", "age,births_per_1000", "Total,335").path()))
        .contains("a total is no input here", "no fertility row for");
  }

  @Test
  void aTotalColumnIsLeftOutToo() {
    double without =
        total(
            longIsland(
                "adjustments", "component,period,20-24,25-29", "migration,1995-2000,0.5,0.5"));
    assertThat(
            total(
                longIsland(
                    "adjustments",
                    "component,period,20-24,25-29,Total",
                    "migration,1995-2000,0.5,0.5,0.1")))
        .isEqualTo(without);
  }

  @Test
  void aRateForBothSexesWithNoOtherRowsAppliesToBoth() {
    assertThat(total(longIsland("adjustments", "component,sex,factor", "migration,Both sexes,0.5")))
        .isEqualTo(total(longIsland("adjustments", "component,factor", "migration,0.5")))
        .isNotEqualTo(total(new Folder(Folder.LONG_ISLAND)));
  }

  @Test
  void aTotalIsNoScenario() {
    Forecast forecast =
        Cohortbook.of(
                longIsland(
                        "scenarios",
                        "scenario,migration_factor",
                        "Average,1",
                        "Both,0.5",
                        "Total,1.5")
                    .path())
            .run();
    assertThat(forecast.scenarios()).containsExactly("Average", "Both");
    assertThat(forecast.warnings())
        .anyMatch(line -> line.startsWith("scenarios.csv line 4: this scenarios row was not used"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Total,,42000", ",Total,42000"})
  void aTotalOverYearsIsNoControl(String line, @TempDir Path folder) {
    Forecast forecast =
        Cohortbook.of(
                Invented.town(folder)
                    .write("controls", "age,year,population", ",2025,20000", ",2030,22000", line)
                    .path())
            .run();
    assertThat(forecast.total(2030)).isCloseTo(22_000, within(1e-6));
    assertThat(forecast.warnings())
        .anyMatch(warning -> warning.contains("a total over several years"));
  }
}
