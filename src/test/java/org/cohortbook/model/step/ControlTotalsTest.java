package org.cohortbook.model.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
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

class ControlTotalsTest {
  private static final org.assertj.core.data.Offset<Double> CLOSE = within(1e-6);

  @TempDir Path temp;

  private static void assertBalanced(Folder out, int from, int to) {
    String period = "period=" + from + "-" + to;
    assertThat(
            out.population("year=" + from)
                + out.sum("components", "births", period)
                - out.sum("components", "deaths", period)
                + out.sum("components", "net_migration", period))
        .isCloseTo(out.population("year=" + to), within(1e-4));
  }

  @Slow
  @Test
  void migrationTakesUpTheDifferenceAndLaterPeriodsGoOnFromIt() {
    Folder usual = Cli.tables(Invented.county(temp).path(), temp);
    Path workbook =
        Cli.results(
            Invented.county(temp).write("controls", "year,population", "2025,40000").path(),
            temp,
            "controlled");
    Folder out = Cli.tables(workbook, temp);
    assertThat(out.population("year=2025")).isCloseTo(40_000, CLOSE);
    assertThat(out.sum("migration-parts", "persons", "period=2020-2025"))
        .isCloseTo(40_000 - usual.population("year=2025"), CLOSE);
    assertThat(out.population("year=2030"))
        .isCloseTo(usual.population("year=2030") * 40_000 / usual.population("year=2025"), CLOSE);
    assertBalanced(out, 2020, 2025);
    Path edited =
        Programs.recalculated(
            Workbooks.edit(workbook, temp, book -> Workbooks.type(book, "controls!B2", 30_000)),
            temp);
    assertThat(Workbooks.content(edited, "Summary!A3").text()).isEqualTo("Up to date");
    assertThat(Workbooks.number(edited, "North!Y56") + Workbooks.number(edited, "South!Y56"))
        .isCloseTo(30_000, CLOSE);
  }

  @Test
  void nestedAndCrossingControlsAllHoldBesideASpecialPopulation() {
    Folder tables =
        Invented.county(temp)
            .write(
                "special-populations", "group,sex,age,year,population", "North,male,20-24,2020,300")
            .write(
                "controls",
                "group,age,year,population",
                ",,2025,36000",
                "South,,2025,11000",
                "South,65+,2025,2000",
                ",0-19,2030,9000",
                ",20+,2030,28000",
                "South,,2030,12000");
    Folder out = Cli.tables(Cli.results(tables.path(), temp, "both"), temp);
    assertThat(out.population("year=2025")).isCloseTo(36_000, CLOSE);
    assertThat(out.population("year=2025", "group=South")).isCloseTo(11_000, CLOSE);
    assertThat(out.population("year=2030")).isCloseTo(37_000, CLOSE);
    assertThat(out.population("year=2030", "group=South")).isCloseTo(12_000, CLOSE);
    assertBalanced(out, 2025, 2030);
  }

  @ParameterizedTest
  @ValueSource(ints = {2031, 2032, 2034})
  void theForecastGoesThroughTheLastControlAtItsUsualPace(int year) {
    Folder out =
        Cli.tables(
            CountyA.fiveYear(temp).write("controls", "year,population", year + ",120000").path(),
            temp);
    assertThat(out.yearly(year)).isCloseTo(120_000, CLOSE);
    // Before it, the years lie on the line from 90,642 in 2020.
    assertThat(out.yearly(2025))
        .isCloseTo(90_642 + (120_000 - 90_642) * 5.0 / (year - 2020), CLOSE);
    double usual =
        out.yearly(2030)
            - out.yearly(2025)
            - out.sum("migration-parts", "persons", "period=2025-2030");
    assertThat(out.yearly(2035) - out.yearly(2030)).isCloseTo(usual, CLOSE).isLessThan(3000);
    assertThat(out.rows("migration-parts", "period=2035-2040")).isEmpty();
  }

  @Slow
  @Test
  void thatPaceIsLiveAndAddsUpOverTheKeys() {
    Path workbook =
        Cli.results(
            Invented.county(temp)
                .write(
                    "controls",
                    "sex,year,population",
                    ",2027,36000",
                    "male,2027,17000",
                    "female,2027,19000")
                .path(),
            temp,
            "pace");
    Path edited = Workbooks.edit(workbook, temp, book -> Workbooks.type(book, "North!Q14", 0.9));
    assertThat(Cli.tables(edited, temp).yearly(2027)).isCloseTo(36_000, CLOSE);
    Workbooks.assertSameResults(
        Cli.results(edited, temp, "rerun"), Programs.recalculated(edited, temp));
  }

  @Test
  void aRowThatTheForecastNeverReachesChangesNothing() {
    Folder tables = CountyA.fiveYear(temp).write("controls", "year,population", "2030,100000");
    Folder without = Cli.tables(tables.path(), temp);
    assertThat(without.yearly(2025)).isCloseTo(93_338, within(0.5));
    assertThat(Cli.tables(tables.add("controls", "2063,101000").path(), temp).text("population"))
        .isEqualTo(without.text("population"));
  }

  @Test
  void theLineBetweenControlsReachesTheFirstLaterOneAndNoFurther() {
    Folder tables =
        CountyA.fiveYear(temp)
            .add("settings", "control_years,all")
            .write("controls", "year,population", "2030,100000", "2050,104000", "2063,50000");
    assertThat(Cli.tables(tables.path(), temp).yearly(2040)).isCloseTo(102_000, CLOSE);
    assertThat(Cohortbook.of(tables.path()).run().warnings())
        .anyMatch(warning -> warning.contains("line 4: this controls row was not used"));
  }

  @Test
  void childrenAddUpWhereTheOthersLackAGroup() {
    String people =
        Invented.annual(temp, "A", "Bb")
            .text("population")
            .lines()
            .skip(1)
            .flatMap(
                line ->
                    Stream.of(
                        "X," + line,
                        "Y," + (line.startsWith("A") ? line : line.replaceFirst("\\d+$", "0"))))
            .collect(Collectors.joining("\n"));
    Folder out =
        Cli.tables(
            Invented.counties(temp)
                .write("population", "group,area,sex,age,year,population", people)
                .write("controls", "area,year,population", "A,2012,11000")
                .path(),
            temp);
    assertThat(out.population("area=A", "year=2012")).isCloseTo(11_000, CLOSE);
    Map<String, Double> parent =
        out.sums("control-population", "population", "group", "sex", "age", "year");
    out.sums("population", "population", "group", "sex", "age", "year")
        .forEach((cell, persons) -> assertThat(persons).isCloseTo(parent.get(cell), CLOSE));
    assertThat(out.text("checks")).contains("cannot make up for the others");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRowForAScenarioTakesThePlaceOfOneForAll(boolean annual) {
    Folder tables =
        (annual ? CountyA.annual(temp) : CountyA.fiveYear(temp))
            .write("scenarios", "scenario,fertility_factor", "low,0.9", "high,1.1")
            .write("controls", "scenario,year,population", ",2025,95000", "High,2025,97000");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.population("scenario=low", "year=2025")).isCloseTo(95_000, CLOSE);
    assertThat(out.population("scenario=high", "year=2025")).isCloseTo(97_000, CLOSE);
    // Release 2 would apply every row to every scenario.
    Path workbook = Cli.results(tables.path(), temp, "high", "--set", "scenario=high");
    assertThat(Workbooks.number(workbook, Workbooks.beside(workbook, "About", "format version", 1)))
        .isEqualTo(2);
    assertThat(Cli.tables(workbook, temp).yearly(2025)).isCloseTo(97_000, CLOSE);
    assertThat(Cli.refused("run", tables.add("controls", "hihg,2024,96000").path()))
        .contains("controls.csv line 4", "no scenario \"hihg\"");
  }

  @Test
  void aMisspeltScenarioIsNoLabel() {
    Folder tables =
        CountyA.fiveYear(temp)
            .write("scenarios", "scenario,migration_shift", "low,-3", "high,3")
            .write("controls", "scenario,year,population", "hgih,2025,95000");
    assertThat(Cli.run("run", tables.path(), "--csv", temp.resolve("out")).err())
        .contains("no scenario \"hgih\"; did you mean \"high\"?");
  }

  @Test
  void aColumnThatNamesNoScenarioIsALabel() {
    Forecast forecast =
        Cohortbook.of(
                CountyA.fiveYear(temp)
                    .write("controls", "scenario,year,population", "Medium series,2025,95000")
                    .path())
            .run();
    assertThat(forecast.total(2025)).isCloseTo(95_000, CLOSE);
    assertThat(forecast.warnings())
        .anyMatch(warning -> warning.contains("the column scenario was not read"));
  }

  private static void typeControls(XSSFWorkbook book) {
    Workbooks.emptySheet(book, "controls");
    Workbooks.type(book, "controls!A1", "Year");
    Workbooks.type(book, "controls!B1", "Total");
    Workbooks.type(book, "controls!A2", 2010);
    Workbooks.type(book, "controls!B2", 2_000_000);
  }

  @Test
  void aSheetThatPlainlyMeansTheTableIsRefusedInOneListWithOtherFaults() {
    Path input =
        Workbooks.edit(
            Workbooks.LONG_ISLAND,
            temp,
            book -> {
              typeControls(book);
              Workbooks.type(book, "White!C14", null);
              Workbooks.type(book, "controls!B1", "Amount");
            });
    assertThat(Cli.refused("run", input, "--csv", temp.resolve("out")))
        .contains("2 problems", "no column \"population\"", "rename the sheet", "White!C14");
  }

  @Test
  void inAWorkbookOfTheFirstReleaseSuchASheetStaysTheUsersInEveryRun() {
    Path input =
        Workbooks.edit(
            Workbooks.LONG_ISLAND,
            temp,
            book -> {
              typeControls(book);
              // That release had no such setting, and wrote no results into a new workbook.
              Workbooks.type(
                  book, Workbooks.beside(Workbooks.LONG_ISLAND, "About", "control_years", 1), null);
              Workbooks.type(
                  book, Workbooks.beside(Workbooks.LONG_ISLAND, "About", "control_years", 0), null);
            });
    Forecast again = Cohortbook.of(Cli.results(input, temp, "first")).run();
    assertThat(again.total(2020)).isCloseTo(1_819_269, within(0.5));
    assertThat(again.warnings()).anyMatch(warning -> warning.contains("not read as a table"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2026,2031,2036", "2024,2029,2034", "2023,2028,2036", "2026,2029,2035"})
  void controlsOffTheGridAreMetWhereTheirLineBends(String given) {
    List<String> years = List.of(given.split(",", -1));
    List<Integer> totals = List.of(21_000, 23_000, 23_200);
    Folder out =
        Cli.tables(
            Invented.town(temp)
                .write(
                    "controls",
                    "year,population",
                    IntStream.range(0, 3).mapToObj(i -> years.get(i) + "," + totals.get(i)))
                .path(),
            temp,
            "--set",
            "last_year=2040");
    for (int i = 0; i < 3; i++) {
      assertThat(out.sum("yearly", "population", "year=" + years.get(i)))
          .isCloseTo(totals.get(i), within(1e-6));
    }
  }

  @Test
  void aLastControlJustAfterAYearOfTheModelIsMetWithAWarning() {
    Forecast forecast =
        Cohortbook.of(
                Invented.town(temp)
                    .write("controls", "year,population", "2025,21000", "2026,21100")
                    .path())
            .run();
    assertThat(forecast.total(2030)).isCloseTo(21_000 + 5 * 100, within(1e-6));
    assertThat(forecast.warnings())
        .anyMatch(warning -> warning.contains("carrying its change since 2025 on to 2030"));
  }

  @Test
  void aControlThatCannotBeMetIsNamed() {
    assertThat(
            Cohortbook.of(
                    Invented.town(temp)
                        .write(
                            "controls", "year,population", "2025,21000", "2026,23000", "2030,23100")
                        .path())
                .run()
                .warnings())
        .anyMatch(warning -> warning.contains("the controls of 2026 are met only roughly"));
  }

  @Test
  void controlsThatContradictAreRefused() {
    assertThat(
            Cli.refused(
                "run",
                Invented.county(temp)
                    .write("controls", "group,year,population", ",2025,9000", "South,2025,11000")
                    .path()))
        .contains("controls.csv line 2", "come to 11,000");
    assertThat(
            Cli.refused(
                "run",
                Invented.county(temp)
                    .write("controls", "age,year,population", "0-17,2025,9000")
                    .path()))
        .contains("age 0-17 does not fit");
  }

  @Test
  void areasThatRunApartShareAJointControl() {
    Folder tables =
        Invented.county(temp)
            .remove("vital-events")
            .edit("population", text -> text.replace("group", "area"))
            .write("scenarios", "scenario,fertility_factor", "low,0.8", "high,1.2")
            .write(
                "controls",
                "area,year,population",
                ",2025,36000",
                ",2030,38000",
                "South,2030,12000");
    Path folder = temp.resolve("region");
    Cli.ok("run", tables.path(), "-o", folder);
    Folder out = Cli.tables(tables.path(), temp);
    for (String scenario : List.of("scenario=low", "scenario=high")) {
      assertThat(out.population(scenario, "year=2025")).isCloseTo(36_000, CLOSE);
      assertThat(out.population(scenario, "year=2030", "area=North")).isCloseTo(26_000, CLOSE);
    }
    assertThat(Cli.tables(folder.resolve("North - high.xlsx"), temp).population("year=2025"))
        .isCloseTo(out.population("scenario=high", "year=2025", "area=North"), CLOSE);
  }

  @Slow
  @Test
  void inTheAnnualModelAllAreasMeetAJointControlLive() {
    Path workbook =
        Cli.results(
            Invented.annual(temp, "A", "Bb")
                .write("controls", "year,population", "2012,17000")
                .path(),
            temp,
            "annual");
    Folder out = Cli.tables(workbook, temp);
    assertThat(out.population("year=2012")).isCloseTo(17_000, CLOSE);
    assertBalanced(out, 2011, 2012);
    assertThat(out.text("checks")).contains("Set control_years to all");
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
    Folder spread = Cli.tables(workbook, temp, "--set", "control_years=all");
    assertThat(spread.population("year=2011"))
        .isCloseTo((spread.population("year=2010") + 17_000) / 2, CLOSE);
  }

  @Slow
  @ParameterizedTest
  @ValueSource(
      strings = {
        "State,2012,16000 A,2012,6000",
        "A,2012,6000 Bb,2012,10000",
        ",2012,16000 Bb,2012,10000"
      })
  void childrenMeetTheirControlsAndStillAddUpToTheirParent(String rows) {
    Path workbook =
        Cli.results(
            Invented.counties(temp)
                .write("controls", "area,year,population", Arrays.stream(rows.split(" ")))
                .path(),
            temp,
            "family");
    Folder out = Cli.tables(workbook, temp);
    assertThat(out.population("year=2012", "area=A")).isCloseTo(6000, CLOSE);
    assertThat(out.population("year=2012", "area=Bb")).isCloseTo(10_000, CLOSE);
    Map<String, Double> parent = out.sums("control-population", "population", "sex", "age", "year");
    out.sums("population", "population", "sex", "age", "year")
        .forEach((cell, persons) -> assertThat(persons).isCloseTo(parent.get(cell), CLOSE));
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void anAnnualShiftMovesPeopleEvenWithNoRates() {
    Folder out =
        Cli.tables(
            Invented.annual(temp, "X")
                .remove("migration")
                .write("scenarios", "scenario,migration_shift", "more,10")
                .path(),
            temp);
    double net = out.sum("components", "net_migration", "period=2010-2011");
    assertThat(net / (out.population("year=2011") - net)).isCloseTo(0.01, within(1e-9));
  }

  @Test
  void aSheetOfTheUsersThatHasTheNameOfALaterTableStaysTheirs() {
    Path input =
        Workbooks.edit(
            Workbooks.LONG_ISLAND,
            temp,
            workbook -> {
              Workbooks.emptySheet(workbook, "Controls");
              Workbooks.type(workbook, "Controls!A1", "Checked by the state office");
            });
    Forecast forecast = Cohortbook.of(input).run();
    assertThat(forecast.total(2020))
        .isEqualTo(Cohortbook.of(Workbooks.LONG_ISLAND).run().total(2020));
    assertThat(forecast.warnings())
        .anyMatch(
            warning -> warning.contains("Controls") && warning.contains("not read as a table"));
  }
}
