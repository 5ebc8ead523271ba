package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.demography.Sex;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegionTest {
  private static final org.assertj.core.data.Offset<Double> CLOSE = within(1e-6);

  @TempDir Path temp;

  /** 100 people in each cohort of group A and 300 in each of B, with no one dying but at 85+. */
  private Folder twoGroups(int... years) {
    return Folder.in(temp)
        .write("settings", "name,value", "last_year,2010")
        .write("population", "group,sex,age,year,population", people(List.of("A", "B"), years))
        .write("survival", "age,rate", ",1", "85+,0.5")
        .write("fertility", "age,births_per_1000", "20-24,100");
  }

  private static Stream<String> people(List<String> groups, int... years) {
    return groups.stream()
        .flatMap(
            group ->
                Sex.BOTH.stream()
                    .flatMap(
                        sex ->
                            FiveYear.AGES.stream()
                                .flatMap(
                                    age ->
                                        Arrays.stream(years)
                                            .mapToObj(
                                                year ->
                                                    String.join(
                                                        ",",
                                                        group,
                                                        sex.toString(),
                                                        age.toString(),
                                                        "" + year,
                                                        group.equals("B") ? "300" : "100")))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // Estimated births are 100 x 100 / 1000 x 5 = 50 for A, and 150 for B.
        ",400,800                       | 100 | 300",
        ",400,800;A,70,                 |  70 | 330",
        ",400,800;A,70,200;B,290,600    |  80 | 320"
      })
  void sharesAnAreasEventsByTheGroupsEstimates(String rows, double a, double b) {
    Folder tables =
        twoGroups(1995, 2000)
            .write(
                "vital-events",
                "period,group,births,deaths",
                Arrays.stream(rows.split(";", -1)).map(row -> "1995-2000," + row));
    Folder out = Cli.tables(Cli.results(tables.path(), temp, "shared"), temp);
    assertThat(out.sum("components", "births", "group=A", "period=1995-2000")).isCloseTo(a, CLOSE);
    assertThat(out.sum("components", "births", "group=B", "period=1995-2000")).isCloseTo(b, CLOSE);
    assertThat(out.sum("factors", "deaths_factor", "group=A")).isCloseTo(200.0 / 100, CLOSE);
  }

  @Test
  void refusesGroupsThatExceedTheirArea() {
    Folder tables =
        twoGroups(1995, 2000)
            .write(
                "vital-events",
                "period,group,births,deaths",
                "1995-2000,,400,800",
                "1995-2000,A,401,");
    assertThat(Cli.refused("run", tables.path(), "--csv", temp))
        .contains("vital-events.csv line 2", "add up to 401");
  }

  @Test
  void reproducesTable1FromTheLifeTables() {
    List<Map<String, String>> table =
        new Folder(Folder.PUBLISHED.resolve("expected")).rows("table-1-survival");
    List<String> groups = List.of("White", "Black", "Asian/Other", "Hispanic");
    Map<String, Double> rates = new HashMap<>();
    // Rates are read two years into a period, so two grids reach every year of the table.
    for (int base : List.of(1990, 1993)) {
      Folder tables =
          twoGroups(base)
              .copy(Folder.NYMTC.resolve("life-tables.csv"))
              .remove("survival")
              .write("population", "group,sex,age,year,population", people(groups, base));
      Cli.tables(tables.path(), temp, "--set", "last_year=" + (base + 60))
          .rows("survival")
          .forEach(
              row ->
                  rates.put(
                      row.get("group")
                          + row.get("sex")
                          + row.get("age")
                          + (Integer.parseInt(row.get("period").substring(0, 4)) + 2),
                      Double.parseDouble(row.get("rate"))));
    }
    assertThat(table)
        .hasSize(1976)
        .allSatisfy(
            row -> {
              boolean fourPlaces =
                  row.get("group").equals("Hispanic") && row.get("sex").equals("male");
              assertThat(
                      rates.get(
                          row.get("group") + row.get("sex") + row.get("age") + row.get("year")))
                  .as(row.toString())
                  .isCloseTo(
                      Double.parseDouble(row.get("rate")), within(fourPlaces ? 0.00011 : 0.00003));
            });
  }

  @Slow
  @Test
  void buildsALifeTableFromDeathProbabilitiesAndLetsSurvivalRowsWin() {
    Folder tables =
        twoGroups(2000)
            .write(
                "life-tables",
                "age,death_probability",
                IntStream.rangeClosed(0, 100).mapToObj(age -> age + ",0.02"))
            .write("survival", "age,rate", "30-34,0.7");
    Path workbook = Cli.results(tables.path(), temp, "built", "--set", "method=standard");
    Map<String, Double> rates =
        Cli.tables(workbook, temp).sums("survival", "rate", "group", "sex", "period", "age");
    // With one q at every age, each person-year is 0.98 of the one before.
    assertThat(rates.get("A,male,2000-2005,10-14")).isCloseTo(Math.pow(0.98, 5), within(1e-12));
    assertThat(rates.get("A,male,2000-2005,85+")).isCloseTo(Math.pow(0.98, 5), within(1e-12));
    assertThat(rates.get("A,male,2000-2005,births"))
        .isCloseTo((0.982 + 0.99 * (0.98 + 0.9604 + 0.941192 + 0.92236816)) / 5, within(1e-12));
    assertThat(rates.get("A,male,2000-2005,30-34")).isEqualTo(0.7);
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void appliesAdjustmentsAndGivenMigration() {
    Folder tables =
        twoGroups(2000)
            .write(
                "adjustments",
                "group,period,component,factor",
                "A,2000-2005,fertility,0.5",
                "A,2000-2005,mortality,1.5",
                "A,2005-2010,migration,0.5")
            .write("given-migration", "group,sex,age,period,persons", "A,male,30-39,2000-2005,40");
    Folder out = Cli.tables(Cli.results(tables.path(), temp, "adjusted"), temp);
    assertThat(out.rows("components", "group=A", "period=2000-2005").get(0))
        .containsEntry("births", "25")
        .containsEntry("deaths", "150")
        .containsEntry("net_migration", "40");
    // 30-34 carries 20 x 100 / 100, and 35-39 carries 20 x 120 / 100; both are halved.
    assertThat(out.sum("components", "net_migration", "group=A", "period=2005-2010"))
        .isCloseTo(22, CLOSE);
  }

  @ParameterizedTest
  @CsvSource({"1, 4000", "0.5, 3800"})
  void laborMigrationClosesTheGap(double response, double laborForce) {
    // Supply is 0.5 x 9 ages x 2 sexes x 400 = 3,600. Demand is (4,400 / 1.1 - 200) / 0.95 = 4,000.
    Folder tables =
        twoGroups(2000)
            .write("participation", "age,rate", "20-64,0.5")
            .write(
                "labor-market",
                "year,jobs,jobs_per_worker,net_in_commuters,unemployment_rate",
                "2005,4400,1.1,200,0.05");
    Folder out = Cli.tables(tables.path(), temp, "--set", "labor_response=" + response);
    assertThat(out.sum("labor-force", "labor_force", "year=2005")).isCloseTo(laborForce, CLOSE);
    assertThat(out.sum("components", "labor_migration", "group=A", "period=2000-2005"))
        .isCloseTo((laborForce - 3600) / 0.5 / 4, CLOSE);
  }

  @Slow
  @Test
  void aJobsFigureChangedInTheWorkbookMovesEveryGroup() {
    Path golden = Path.of("golden/sample-groups.xlsx");
    Path changed =
        Workbooks.edit(
            golden,
            temp,
            workbook ->
                Workbooks.type(
                    workbook, Workbooks.beside(golden, "labor-market", "630000", 0), 700_000));
    Path fresh = Cli.results(changed, temp, "fresh");
    assertThat(Workbooks.number(fresh, "Hispanic!CF56"))
        .isGreaterThan(Workbooks.number(golden, "Hispanic!CF56") + 100);
    Workbooks.assertSameResults(fresh, Programs.recalculated(changed, temp));
  }

  @Test
  void countiesFollowTheirCurvesAndOverrides() {
    Folder tables =
        twoGroups(2000)
            .write(
                "county-history",
                "county,1990,1995,2000",
                "East,1000,2000,3000",
                "West,9000,9000,9000",
                "Hill,2400,2400,2400")
            .write("county-overrides", "county,year,population", "Hill,2010,2000");
    Folder out = Cli.tables(tables.path(), temp, "--set", "county_curve=linear");
    // In 2010 the lines stand at 5,000 and 9,000, and share what Hill leaves.
    assertThat(out.sum("counties", "population", "county=East", "year=2010"))
        .isCloseTo((out.population("year=2010") - 2000) * 5 / 14, CLOSE);
    assertThat(
            Cli.refused(
                "run",
                tables.edit("county-overrides", text -> text.replace("Hill", "Hil")).path(),
                "--csv",
                temp))
        .contains("did you mean \"Hill\"");
  }

  @Test
  void eachScenarioIsAFullRunAndScalesMigrationOnce() {
    Folder tables =
        Folder.copyOf(Folder.LONG_ISLAND, temp)
            .remove("labor-migration")
            .write(
                "scenarios",
                "scenario,migration_factor,fertility_factor",
                "same,,",
                "half,0.5,",
                "baby boom,,2");
    Path folder = temp.resolve("workbooks");
    Folder out = Cli.tables(tables.path(), temp, "-o", folder);
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "region.xlsx",
            "Long Island - same.xlsx",
            "Long Island - half.xlsx",
            "Long Island - baby boom.xlsx");
    Map<String, Double> migration = out.sums("components", "net_migration", "scenario", "period");
    assertThat(migration.get("half,1990-1995"))
        .isCloseTo(migration.get("same,1990-1995") / 2, CLOSE);
    assertThat(migration.get("half,2015-2020") / migration.get("same,2015-2020"))
        .isBetween(0.5, 0.7);
    assertThat(out.sum("components", "births", "scenario=baby boom", "period=1995-2000"))
        .isCloseTo(2 * out.sum("components", "births", "scenario=same", "period=1995-2000"), CLOSE);
    assertThat(Cli.tables(folder.resolve("Long Island - half.xlsx"), temp).population("year=2020"))
        .isCloseTo(out.population("scenario=half", "year=2020"), CLOSE);
    assertThat(Workbooks.lines(folder.resolve("region.xlsx"), "Summary"))
        .filteredOn(line -> line.startsWith("Total population"))
        .hasSize(3);
  }

  @Slow
  @Test
  void theNewYorkRegionAddsUpAndMeetsItsLaborDemand() {
    Folder jobs = new Folder(Folder.publicData("observed"));
    Folder tables =
        Folder.copyOf(Folder.publicData("new-york-region"), temp)
            .write("participation", "age,rate", "15-19,0.3", "20-64,0.78", "65-74,0.2")
            .write(
                "labor-market",
                "area,year,jobs,jobs_per_worker,net_in_commuters,unemployment_rate",
                jobs.rows("new-york-jobs").stream()
                    .map(
                        row ->
                            row.get("area")
                                + ","
                                + row.get("year")
                                + ","
                                + row.get("jobs")
                                + ",1.2,1000,0.05"));
    Folder out = Cli.tables(tables.path(), temp, "-o", temp.resolve("region"));
    for (String events : List.of("births", "deaths")) {
      Map<String, Double> modelled = out.sums("components", events, "area", "period");
      tables
          .sums("vital-events", events, "area", "period")
          .forEach((key, reported) -> assertThat(modelled.get(key)).isCloseTo(reported, CLOSE));
    }
    Map<String, Double> areas = out.sums("population", "population", "area", "year");
    assertThat(out.sums("counties", "population", "area", "year"))
        .hasSize(35)
        .allSatisfy((key, counties) -> assertThat(counties).isCloseTo(areas.get(key), CLOSE));
    Path region = temp.resolve("region/region.xlsx");
    assertThat(Workbooks.number(region, Workbooks.beside(region, "Totals", "Total population", 9)))
        .isCloseTo(out.population("year=2040"), CLOSE);
    Map<String, Double> given = jobs.sums("new-york-jobs", "jobs", "area", "year");
    out.sums("labor-force", "labor_force", "area", "year")
        .forEach(
            (key, workers) -> {
              // Up to the base year there is a labor force, but no demand to meet.
              if (!key.matches(".*,20(00|05|10)")) {
                assertThat(workers)
                    .as(key)
                    .isCloseTo(
                        (given.getOrDefault(key, given.get(key.replaceFirst("\\d+$", "2021"))) / 1.2
                                - 1000)
                            / 0.95,
                        CLOSE);
              }
            });
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"carried", "stabilized"})
  void allUsCountiesRunToFiniteNumbers(String method) {
    Folder out =
        Cli.tables(Folder.publicData("us-counties"), temp, "--set", "migration_method=" + method);
    assertThat(out.text("population") + out.text("components") + out.text("intervals"))
        .doesNotContain("NaN", "Infinity");
    assertThat(out.text("population")).doesNotContain(",-");
    assertThat(out.sums("intervals", "population", "area")).hasSize(1286);
  }

  @Test
  void theCalibrationDoesNotCancelAStandingFertilityAdjustment() {
    Folder plain = Cli.tables(Cli.results(twoGroups(2000).path(), temp, "plain"), temp);
    Folder halved =
        Cli.tables(
            Cli.results(
                twoGroups(2000).write("adjustments", "component,factor", "fertility,0.5").path(),
                temp,
                "halved"),
            temp);
    assertThat(halved.sum("components", "births", "group=A", "period=2000-2005"))
        .isCloseTo(plain.sum("components", "births", "group=A", "period=2000-2005") / 2, CLOSE);
  }

  @Test
  void refusesScenariosThatDifferOnlyInCase() {
    Folder tables =
        twoGroups(2000).write("scenarios", "scenario,migration_factor", "low,1", "Low,0.5");
    assertThat(Cli.exits(2, "run", tables.path(), "-o", temp.resolve("out")).err())
        .contains("scenarios.csv", "repeats");
  }
}
