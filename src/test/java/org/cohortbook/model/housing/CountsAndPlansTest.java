package org.cohortbook.model.housing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.data.Offset;
import org.cohortbook.Cohortbook;
import org.cohortbook.support.Cli;
import org.cohortbook.support.CountyA;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts of households beside planned homes and scenarios. */
class CountsAndPlansTest {
  private static final Offset<Double> EXACT = within(1e-6);
  private static final Offset<Double> ROUNDED = within(0.5);

  @TempDir Path temp;

  private Folder run(Folder tables, Object... more) {
    return Cli.tables(tables.path(), temp, more);
  }

  private static String warnings(Folder tables) {
    return String.join("\n", Cohortbook.of(tables.path()).run().warnings());
  }

  private Folder led(String... counts) {
    return CountyA.fiveYear(temp)
        .add("settings", "housing_response,1")
        .write("households", "year,households,housing_units", Arrays.stream(counts));
  }

  @Test
  void aCountThatIsSaidToBeUnusedChangesNothing() {
    Folder tables =
        led("2020,36000,40000", "2023,37000,43000")
            .write("housing", "year,housing_units", "2040,46000");
    Folder without =
        run(led("2020,36000,40000").write("housing", "year,housing_units", "2040,46000"));
    assertThat(warnings(tables))
        .contains("households.csv line 3: this households row was not used");
    assertThat(run(tables).text("households")).isEqualTo(without.text("households"));
    assertThat(without.yearly(2040)).isCloseTo(104_556, ROUNDED);
  }

  @Test
  void aPlanStartsFromTheLatestCount() {
    Folder tables =
        led("2020,36000,40000").write("housing", "year,housing_units", "2010,36000", "2030,42000");
    // Halfway from 40,000 to 42,000, of which a tenth are vacant.
    assertThat(run(tables).sum("households", "households", "year=2025"))
        .isCloseTo(41_000 * 0.9, EXACT);
    assertThat(warnings(tables)).contains("the plan starts from the count of 2020");

    tables.write("housing", "year,housing_units", "2015,30000");
    assertThat(run(tables).text("population"))
        .isEqualTo(run(CountyA.fiveYear(temp)).text("population"));
    tables.write("housing", "year,housing_units", "2020,45000");
    assertThat(warnings(tables)).contains("though the table households counts 40000 in 2020");
  }

  @Test
  void vacancyIsOnTheLineUpToTheCount() {
    Folder out = run(led("2020,36000,40000").write("housing", "year,vacancy_rate", "2010,0.2"));
    // Halfway from 20% to 10%.
    assertThat(
            out.sum("households", "households", "year=2015")
                / out.sum("households", "housing_units", "year=2015"))
        .isCloseTo(0.85, EXACT);
  }

  @Test
  void homesUnderAParentAreSaidToMovePeopleOnlyWithinIt() {
    Folder tables =
        CountyA.annual(temp)
            .add("settings", "housing_response,1")
            .write("areas", "area,parent", "A,State")
            .write("housing", "area,year,housing_units", "A,2025,60000");
    assertThat(warnings(tables)).contains("only move people among the areas of State");
  }

  @Test
  void vacancyIsOnTheLineFromTheCount() {
    Folder out =
        run(
            led("2020,36000,40000")
                .write("housing", "year,housing_units,vacancy_rate", "2040,40000,0.04"));
    // From 10% to 4% in twenty years is 8.5% after five.
    assertThat(out.sum("households", "households", "year=2025")).isCloseTo(40_000 * 0.915, EXACT);
    assertThat(out.sum("households", "households", "year=2040")).isCloseTo(40_000 * 0.96, EXACT);
  }

  @Test
  void anOlderRateDoesNotComeBackAfterTheCount() {
    Folder out =
        run(
            led("2020,36000,40000")
                .write("housing", "year,housing_units,vacancy_rate", "2010,,0.2", "2040,40000,"));
    assertThat(out.sum("households", "households", "year=2025")).isCloseTo(36_000, EXACT);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void countsAfterTheBaseYearLeaveOneHistory(boolean annual) {
    Folder tables =
        (annual ? CountyA.annual(temp) : CountyA.fiveYear(temp))
            .write("households", "year,households,housing_units", "2024,37000,41000")
            .write("group-quarters", "kind,year,population", "nursing,2023,900");
    double alone = run(tables).sum("households", "households", "year=2020");
    Folder out = run(tables.write("scenarios", "scenario,migration_shift", "low,-10", "high,10"));
    for (String scenario : List.of("scenario=low", "scenario=high")) {
      assertThat(out.sum("households", "households", scenario, "year=2020"))
          .isCloseTo(alone, EXACT);
    }
    assertThat(out.sum("households", "households", "scenario=high", "year=2025"))
        .isGreaterThan(out.sum("households", "households", "scenario=low", "year=2025") + 2000);
  }

  @Slow
  @Test
  void theStatusKnowsThatSuchACalibrationIsAValue() {
    Path workbook =
        Cli.results(
            CountyA.fiveYear(temp)
                .write("households", "year,households", "2024,37000")
                .write("scenarios", "scenario,migration_shift", "low,-10")
                .path(),
            temp,
            "low");
    Path edited =
        Workbooks.edit(workbook, temp, book -> Workbooks.type(book, "households!B2", 38_000));
    assertThat(Workbooks.content(Programs.recalculated(edited, temp), "Summary!A3").text())
        .startsWith("Run again");
  }

  @Test
  void householdsStopAtThePeopleInThem() {
    Folder tables =
        Invented.town(temp)
            .write("headship", "age,2020,2030", "15+,0.5,1")
            .write("households", "year,households", "2020,15000");
    Folder out = run(tables);
    assertThat(out.sum("households", "households", "year=2030")).isCloseTo(out.yearly(2030), EXACT);
    assertThat(warnings(tables)).contains("more households than there are people in households");
  }

  @Test
  void aBacktestLeavesThePlanOut() {
    Folder tables =
        CountyA.since2000(temp)
            .add("settings", "housing_response,1")
            .write("households", "year,households,housing_units", "2010,33300,37000")
            .write("housing", "year,housing_units", "2010,37000", "2020,40000", "2040,45000");
    assertThat(run(tables, "--backtest", 2010).sum("backtest", "forecast"))
        .isCloseTo(87_409, ROUNDED);
    assertThat(Cohortbook.of(tables.path()).backtest(2010).forecast().warnings())
        .anyMatch(warning -> warning.contains("leaves out") && warning.contains("housing"))
        .noneMatch(warning -> warning.contains("housing_response"));
  }

  @Test
  void aRegionSaysWhichAreasHaveNoHouseholdsOrWorkers() {
    Folder tables =
        Invented.county(temp)
            .remove("vital-events")
            .edit("population", text -> text.replace("group", "area"))
            .write("households", "area,year,households", "North,2020,9000")
            .write("participation", "area,age,rate", "South,20-64,0.8");
    assertThat(warnings(tables))
        .contains("No households are reported for South", "No labor force is reported for North");
  }
}
