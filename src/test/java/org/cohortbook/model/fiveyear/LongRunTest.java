package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.InputTable;
import org.cohortbook.demography.Age;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongRunTest {
  @TempDir Path temp;

  private Folder county() {
    return Invented.county(temp)
        .write("settings", "name,value", "last_year,2040", "migration_method,long-run")
        .write("past-totals", "year,population", "1995,20000", "2005,24000");
  }

  private static double number(Path workbook, String label, int column) {
    return Workbooks.number(workbook, Workbooks.beside(workbook, "Migration trend", label, column));
  }

  @Slow
  @Test
  void theLevelIsItsWeightedSumAndAloneAddsPeople() {
    Path workbook = Cli.results(county().path(), temp, "long-run");
    Folder out = Cli.tables(workbook, temp);
    double base = out.population("year=2020");
    double recent = number(workbook, "Recent migration rate of women", 1);
    double natural =
        Workbooks.number(
            workbook,
            Address.parse(
                    Workbooks.beside(
                        workbook, "Migration trend", "Natural increase at base rates", 0))
                .map(title -> new Address(title.sheet(), title.row() + 1, 2))
                .orElseThrow()
                .toString());
    // The total of 2000 lies halfway between those given.
    double level =
        (0.15 * recent + 0.45 * Math.max(0, recent)) / 3
            + 0.09 * Math.log(base / 22_000)
            - 0.7 * natural
            - 0.015 * 30_000 / (30_000 + base);
    double migration = out.sum("components", "net_migration", "period=2025-2030");
    assertThat(migration / (out.population("year=2030") - migration))
        .isCloseTo(level, within(1e-12));
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void migrationDoesNotCancelAChangeToFutureBirths() {
    Folder usual = Cli.tables(county().path(), temp);
    Folder more =
        Cli.tables(county().write("adjustments", "component,factor", "fertility,1.5").path(), temp);
    assertThat(more.population("year=2025") - usual.population("year=2025"))
        .isCloseTo(
            0.5 * usual.sum("components", "births", "period=2020-2025"), withinPercentage(10));
  }

  @Test
  void aSmallGroupThatGrewFastGoesOnGaining() {
    Folder out =
        Cli.tables(
            county()
                .edit(
                    "population",
                    text ->
                        text.replaceAll("(South,.*,2010,\\d+)\\d", "$1")
                            .replaceAll("(South,.*,2020,)\\d+", "$145"))
                .remove("vital-events")
                .path(),
            temp);
    DoubleUnaryOperator share =
        year ->
            out.population("year=" + (int) year, "group=South")
                / out.population("year=" + (int) year);
    assertThat(share.applyAsDouble(2040) / share.applyAsDouble(2030)).isGreaterThan(1.15);
  }

  @Test
  void cohortsAreFollowedBetweenCensusesAndACampusStays() {
    // A large cohort is 30-34 in 2010, and a campus doubles ages 20-24 in both years.
    Folder tables =
        Invented.town(temp)
            .write("settings", "name,value", "last_year,2030", "migration_method,long-run")
            .write(
                "population",
                "sex,age,year,population",
                Stream.of(2010, 2020)
                    .flatMap(
                        year ->
                            Invented.cohorts(
                                Age.GROUPS,
                                (sex, age) ->
                                    sex
                                        + ","
                                        + age
                                        + ","
                                        + year
                                        + ","
                                        + (age.from() == 20
                                            ? 1999
                                            : age.from() == year - 1980 ? 1499 : 999))));
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.population("year=2015", "sex=male", "age=35-39")).isCloseTo(1499, within(1e-9));
    assertThat(out.population("year=2015", "sex=male", "age=20-24")).isCloseTo(1999, within(1e-9));
    assertThat(out.population("year=2030", "sex=male", "age=20-24"))
        .isCloseTo(1999, withinPercentage(15));
  }

  @Test
  void runsOnOneCensusWithOrWithoutPastTotals() {
    Folder tables = Invented.town(temp);
    assertThat(
            Cli.tables(tables.path(), temp, "--set", "migration_method=long-run")
                .sum("components", "net_migration", "period=2020-2025"))
        .isZero();
    Forecast forecast =
        Cohortbook.of(tables.write("past-totals", "year,population", "2000,12000").path())
            .with("migration_method", "long-run")
            .run();
    assertThat(forecast.components().get(0).netMigration()).isPositive();
    assertThat(forecast.warnings()).anyMatch(warning -> warning.contains("no age pattern"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"carried", "stabilized", "long-run"})
  void aShiftAddsItsMigrantsInEveryPeriod(String method) {
    Folder out =
        Cli.tables(
            county().write("scenarios", "scenario,migration_shift", "none,", "more,2").path(),
            temp,
            "--set",
            "migration_method=" + method);
    for (int year : List.of(2025, 2040)) {
      ToDoubleFunction<String> rate =
          scenario -> {
            double net =
                out.sum(
                    "components",
                    "net_migration",
                    "scenario=" + scenario,
                    "period=" + (year - 5) + "-" + year);
            return net / (out.population("scenario=" + scenario, "year=" + year) - net);
          };
      assertThat(rate.applyAsDouble("more") - rate.applyAsDouble("none"))
          .isCloseTo(0.01, withinPercentage(5));
    }
  }

  @Test
  void aFactorMovesTheLevelAndLeavesTheAgePattern() {
    Folder out =
        Cli.tables(
            county().write("scenarios", "scenario,migration_factor", "full,1", "none,0").path(),
            temp);
    assertThat(out.sum("components", "net_migration", "scenario=none", "period=2020-2025"))
        .isCloseTo(0, within(1e-6));
    // The level is the same share of every age's closed population, so the gap is that share of the
    // people who would be there without it.
    ToDoubleFunction<String> gap =
        age ->
            out.population("scenario=full", "year=2025", "age=" + age)
                - out.population("scenario=none", "year=2025", "age=" + age);
    assertThat(
            gap.applyAsDouble("20-24") / out.population("scenario=full", "year=2020", "age=15-19"))
        .isCloseTo(
            gap.applyAsDouble("50-54") / out.population("scenario=full", "year=2020", "age=45-49"),
            within(1e-9));
  }

  @Test
  void aFactorOnANetLossGetsAWarning() {
    assertThat(
            Cohortbook.of(Folder.LONG_ISLAND)
                .with(InputTable.of("scenarios", "scenario", "migration_factor").row("low", 0.5))
                .run()
                .warnings())
        .anyMatch(warning -> warning.contains("a lower factor gives more people"));
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"carried", "long-run"})
  void aPrisonNeitherAgesNorOpensAgain(String method) {
    Folder without = county();
    Folder with =
        county()
            .edit(
                "population",
                text ->
                    Pattern.compile("(North,male,(?:25-29|30-34),2020,)(\\d+)")
                        .matcher(text)
                        .replaceAll(row -> row.group(1) + (Integer.parseInt(row.group(2)) + 800)))
            .write(
                "special-populations",
                "group,sex,age,2015,2020",
                "North,male,25-29,0,800",
                "North,male,30-34,0,800");
    Path workbook = Cli.results(with.path(), temp, "prison", "--set", "migration_method=" + method);
    Folder prison = Cli.tables(workbook, temp);
    Folder usual = Cli.tables(without.path(), temp, "--set", "migration_method=" + method);
    assertThat(
            prison.population("year=2040", "age=25-29")
                - usual.population("year=2040", "age=25-29"))
        .isCloseTo(800, within(5.0));
    assertThat(prison.population("year=2040") - usual.population("year=2040"))
        .isCloseTo(1600, within(60.0));
    assertThat(prison.sum("migration-parts", "persons", "period=2015-2020"))
        .isCloseTo(1600, within(1e-9));
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void studentsOf18To24AreSplitOverTwoAgeGroups() {
    Folder out =
        Cli.tables(
            county()
                .write(
                    "special-populations",
                    "group,sex,age,year,population",
                    "North,male,18-24,2020,0",
                    "North,male,18-24,2025,700")
                .path(),
            temp);
    Folder usual = Cli.tables(county().path(), temp);
    double younger = 0.4 * usual.population("year=2020", "group=North", "sex=male", "age=15-19");
    assertThat(
            out.population("year=2025", "age=15-19") - usual.population("year=2025", "age=15-19"))
        .isCloseTo(
            700
                * younger
                / (younger + usual.population("year=2020", "group=North", "sex=male", "age=20-24")),
            within(1e-6));
  }

  @Test
  void warnsWhereNoOneMigrates() {
    assertThat(
            Cohortbook.of(Invented.town(temp).path()).with("first_year", "2020").run().warnings())
        .anyMatch(warning -> warning.contains("no trend of migration"));
  }
}
