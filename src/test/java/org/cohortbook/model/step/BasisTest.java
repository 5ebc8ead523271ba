package org.cohortbook.model.step;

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
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Scenarios beside controls and homes: alike if each meets them, and apart if based on one that
 * does.
 */
class BasisTest {
  private static final Offset<Double> EXACT = within(1e-6);
  private static final String HEADER = "scenario,migration_shift,based_on";

  @TempDir Path temp;

  private Folder run(Folder tables, Object... more) {
    return Cli.tables(tables.path(), temp, more);
  }

  private static String warnings(Folder tables) {
    return String.join("\n", Cohortbook.of(tables.path()).run().warnings());
  }

  private Folder county(String model, String plan) {
    Folder tables = model.equals("annual") ? CountyA.annual(temp) : CountyA.fiveYear(temp);
    return plan.equals("controls")
        ? tables.write("controls", "year,population", "2025,96000")
        : tables
            .add("settings", "housing_response,1")
            .write("households", "year,households,housing_units", "2020,36000,40000")
            .write("housing", "year,housing_units", "2025,43000");
  }

  private static Folder around(Folder tables) {
    return tables.write("scenarios", HEADER, "low,-3,Middle", "middle,,", "high,3,low");
  }

  private static double people(Folder out, String scenario) {
    return out.population("scenario=" + scenario, "year=2025");
  }

  @ParameterizedTest
  @CsvSource({"five-year, controls", "five-year, homes", "annual, controls", "annual, homes"})
  void lowAndHighTakeTheMigrantsOfTheMiddle(String model, String plan) {
    Folder tables =
        county(model, plan).write("scenarios", HEADER, "low,-3,", "middle,,", "high,3,");
    Folder alike = run(tables);
    assertThat(warnings(tables))
        .containsPattern(
            "low, middle, high have much the same population in 202\\d, since each meets the"
                + " (planned )?"
                + plan);

    Folder apart = run(around(tables));
    assertThat(warnings(tables)).doesNotContain("much the same", "not met");
    assertThat(people(apart, "middle")).isCloseTo(people(alike, "middle"), EXACT);
    double brought = apart.sum("migration-parts", "persons", "scenario=middle");
    assertThat(Math.abs(brought)).isGreaterThan(100);
    for (String scenario : List.of("low", "high")) {
      assertThat(apart.sum("migration-parts", "persons", "scenario=" + scenario))
          .isCloseTo(brought, EXACT);
    }
    // 3 in 1,000 of some 92,000 people for five years are about 1,400.
    assertThat(people(apart, "high") - people(apart, "middle")).isCloseTo(1400, within(100.0));
    assertThat(people(apart, "middle") - people(apart, "low")).isCloseTo(1400, within(100.0));
    assertThat(people(run(tables, "--set", "scenario=low"), "low"))
        .isCloseTo(people(apart, "low"), EXACT);
  }

  private Path edited(Path result, String cell, Object value) {
    return Programs.recalculated(
        Workbooks.edit(result, temp, book -> Workbooks.type(book, cell, value)), temp);
  }

  private static String status(Path workbook) {
    return Workbooks.content(workbook, "Summary!A3").text();
  }

  @Slow
  @Test
  void inOneWorkbookLowFollowsTheControlOfTheMiddle() {
    Folder tables = around(county("annual", "controls"));
    Path result = Cli.results(tables.path(), temp, "all");
    assertThat(Workbooks.lines(result, "About"))
        .anyMatch(line -> line.matches("(?i).*format\\D*2\\b.*"));
    Path raised = edited(result, "controls!B2", 99_000);
    assertThat(status(raised)).startsWith("Up to date");
    Workbooks.assertSameResults(Cli.results(raised, temp, "again"), raised);
    assertThat(status(edited(result, "scenarios!G3", "low"))).startsWith("Run again");
  }

  @Slow
  @Test
  void aWorkbookOfOneScenarioSaysWhenItsBasisHasChanged() {
    Path low =
        Cli.results(
            around(county("five-year", "controls")).path(), temp, "low", "--set", "scenario=low");
    assertThat(status(Programs.recalculated(low, temp))).startsWith("Up to date");
    assertThat(status(edited(low, "controls!B2", 99_000))).startsWith("Run again");
    assertThat(status(edited(low, "scenarios!F3", 2))).startsWith("Run again");
  }

  @Test
  void scenariosThatNothingTellsApartAreNamed() {
    Folder tables =
        CountyA.fiveYear(temp).write("scenarios", HEADER, "low,-3,", "middle,,", "high,,");
    assertThat(warnings(tables))
        .contains("the scenarios middle, high have the same population in every year")
        .doesNotContain("low");
  }

  @Test
  void aBasisWithNothingToGiveIsSaid() {
    assertThat(warnings(around(CountyA.fiveYear(temp)))).contains("based_on changes nothing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "low,-3,midle;middle,, | line 2 | did you mean \"middle\"?",
        "low,-3,low | line 2 | low is based on itself",
        "low,-3,high;high,3,low | line 2 | low is based on itself"
      })
  void aBasisThatLeadsNowhereIsRefused(String rows, String place, String cause) {
    Folder tables =
        county("five-year", "controls")
            .write("scenarios", HEADER, Arrays.stream(rows.split(";", -1)));
    assertThat(Cli.run("run", tables.path(), "--csv", temp.resolve("out")).err())
        .contains("scenarios.csv " + place, cause);
  }

  @Test
  void aControlForAScenarioThatMeetsNoneIsRefused() {
    Folder tables =
        around(CountyA.fiveYear(temp))
            .write("controls", "scenario,year,population", "low,2025,90000");
    assertThat(Cli.run("run", tables.path(), "--csv", temp.resolve("out")).err())
        .contains("controls.csv line 2", "based on middle and so meets no controls");
  }

  @Test
  void aSawPointsToControlYears() {
    Folder tables =
        CountyA.fiveYear(temp).write("controls", "year,population", "2030,88000", "2040,88500");
    assertThat(warnings(tables)).contains("the controls of 2030 move", "Set control_years to all");
    assertThat(warnings(tables.add("settings", "control_years,all")))
        .doesNotContain("control_years");
  }
}
