package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NestedAreasTest {
  private static final Offset<Double> EXACT = within(1e-6);

  @TempDir Path temp;

  private Folder run(Folder tables, Object... more) {
    return Cli.tables(tables.path(), temp, more);
  }

  private static double parent(Folder out, String... conditions) {
    return out.sum("control-population", "population", conditions);
  }

  /** A county with 1,000 people of each sex and age in 2020, and towns with so many. */
  private Folder county(int... towns) {
    List<String> rows =
        new ArrayList<>(
            Invented.cohorts(Age.GROUPS, (sex, age) -> "County," + sex + "," + age + ",2020,1000")
                .toList());
    IntStream.range(0, towns.length)
        .forEach(
            i ->
                rows.addAll(
                    Invented.cohorts(
                            Age.GROUPS,
                            (sex, age) -> "Town " + i + "," + sex + "," + age + ",2020," + towns[i])
                        .toList()));
    return Invented.town(temp)
        .write("population", "area,sex,age,year,population", rows.stream())
        .write(
            "areas",
            "area,parent",
            IntStream.range(0, towns.length).mapToObj(i -> "Town " + i + ",County"));
  }

  @Test
  void aParentWithAPopulationIsForecastAsIfItWereAlone() {
    Folder out = run(Invented.nested(temp));
    Folder alone = run(Invented.county(temp), "--set", "migration_method=long-run");
    assertThat(parent(out, "area=Lake", "year=2030", "group=South", "age=25-29"))
        .isCloseTo(alone.population("year=2030", "group=South", "age=25-29"), EXACT);
    assertThat(parent(out, "area=Region", "year=2030"))
        .isCloseTo(alone.population("year=2030") + out.population("area=Hill", "year=2030"), EXACT);
  }

  @Test
  void anOlderTownFollowsItsCountysHistoryAndBorrowsItsFactors() {
    Folder out = run(Invented.nested(temp));
    for (int year = 2010; year <= 2030; year += 5) {
      assertThat(
              out.population("area=Dock", "year=" + year, "sex=male", "age=20-24")
                  + out.population("area=Rest of Lake", "year=" + year, "sex=male", "age=20-24"))
          .isCloseTo(parent(out, "area=Lake", "year=" + year, "sex=male", "age=20-24"), EXACT);
    }
    assertThat(
            out.sum(
                "migration-parts",
                "persons",
                "area=Dock",
                "period=2010-2015",
                "part=control adjustment"))
        .isNotZero();
    // The county's deaths are shared in proportion to the estimates, so its groups' factors hardly
    // differ.
    assertThat(out.sum("factors", "deaths_factor", "area=Dock"))
        .isCloseTo(out.sum("factors", "deaths_factor", "area=Lake", "group=North"), within(0.01))
        .isNotCloseTo(1, within(0.05));
  }

  @Test
  void childrenThatFallShortLeaveARest() {
    Folder out = run(county(300, 200));
    assertThat(out.population("area=Rest of County", "year=2020"))
        .isEqualTo(36 * (1000 - 300 - 200));
    // With the same rates and no trend, each keeps its share.
    assertThat(out.population("area=Town 0", "year=2030"))
        .isCloseTo(0.3 * parent(out, "year=2030"), EXACT);
  }

  @ParameterizedTest
  @ValueSource(ints = {390, 410})
  void aSmallMismatchIsScaledAwayWithANote(int second) {
    Folder tables = county(600, second);
    assertThat(Cli.ok("run", tables.path(), "--csv", temp.resolve("out")).err())
        .contains("of its 36,000 people in 2020. They are scaled to it");
    assertThat(new Folder(temp.resolve("out")).sums("population", "population", "area", "year"))
        .doesNotContainKey("Rest of County,2020")
        .hasEntrySatisfying(
            "Town 0,2020",
            people -> assertThat(people).isCloseTo(36_000 * 600.0 / (600 + second), EXACT));
  }

  @Test
  void theRestHasTheHouseholdsAndGroupQuartersThatTheOthersLeave() {
    Folder out =
        run(
            county(300, 200)
                .write(
                    "households",
                    "area,year,households,housing_units",
                    "County,2020,16000,18000",
                    "Town 0,2020,5000,5200",
                    "Town 1,2020,3000,3800")
                .write(
                    "group-quarters",
                    "area,year,population",
                    "County,2020,900",
                    "Town 0,2020,500",
                    "Town 1,2020,0"));
    assertThat(out.sum("households", "households", "area=Rest of County", "year=2020"))
        .isCloseTo(16_000 - 5000 - 3000, EXACT);
    assertThat(out.sum("households", "housing_units", "year=2020")).isCloseTo(18_000, EXACT);
    assertThat(out.sum("households", "household_population", "year=2020"))
        .isCloseTo(36_000 - 900, EXACT);
  }

  @Test
  void refusesAreasThatCannotLieInTheirParent() {
    assertThat(Cli.refused("run", county(700, 600).path(), "--csv", temp.resolve("out")))
        .contains(
            "population.csv line 2",
            "the areas of County have 46,800 people in 2020, where it has 36,000");
    assertThat(
            Cli.refused(
                "run",
                county(300).edit("population", text -> text.replace("2020,300", "2018,300")).path(),
                "--csv",
                temp.resolve("out")))
        .contains("Town 0 has a count for 2018; expected 2020, the base year of County");
    assertThat(
            Cli.refused(
                "run",
                county(300).edit("population", text -> text.replace("2020,300", "2010,300")).path(),
                "--csv",
                temp.resolve("out")))
        .contains("the figures of County start in 2020", "end in 2010");
  }

  @Test
  void aTownsPrisonIsItsCountysToo() {
    Folder out =
        run(
            county(600, 400)
                .write(
                    "special-populations",
                    "area,sex,age,year,population",
                    "Town 0,male,25-29,2020,500"));
    // Only the other 500 men of 25-29 grow older, and 99% of them live.
    assertThat(parent(out, "year=2025", "sex=male", "age=30-34")).isCloseTo(500 * 0.99, EXACT);
    assertThat(out.population("area=Town 0", "year=2025", "sex=male", "age=25-29"))
        .isCloseTo(600 * 0.99 + 500, EXACT);
  }

  @Test
  void ratesOfAParentApplyToTheAreasWithinIt() {
    Folder tables =
        Invented.nested(temp)
            .write("adjustments", "area,component,period,factor", "Region,fertility,2020-2030,0.5");
    assertThat(run(tables).sum("components", "births", "area=Hill", "period=2020-2025"))
        .isCloseTo(
            0.5
                * run(Invented.nested(temp))
                    .sum("components", "births", "area=Hill", "period=2020-2025"),
            EXACT);
  }

  @Test
  void aControlMayBeForAnyLevel() {
    Folder out =
        run(
            Invented.nested(temp)
                .write(
                    "controls",
                    "area,year,population",
                    "Region,2030,47000",
                    "Hill,2030,12000",
                    "Dock,2030,11500"));
    assertThat(parent(out, "area=Lake", "year=2030")).isCloseTo(47_000 - 12_000, EXACT);
    assertThat(out.population("area=Rest of Lake", "year=2030"))
        .isCloseTo(47_000 - 12_000 - 11_500, EXACT);
  }

  @Test
  void refusesAControlForAGroupThatSomeAreaCannotTell() {
    assertThat(
            Cli.refused(
                "run",
                Invented.nested(temp)
                    .write("controls", "area,group,year,population", "Region,South,2030,9000")
                    .path(),
                "--csv",
                temp.resolve("out")))
        .contains("controls.csv line 2", "has no cells");
  }

  @Test
  void theJobsOfASumDrawMigrantsToItsAreas() {
    Folder out =
        run(
            Invented.nested(temp)
                .write("participation", "age,rate", "15-24,0.5", "25-64,0.8")
                .write(
                    "labor-market",
                    "area,year,jobs,net_in_commuters",
                    "Region,2020,20000,0",
                    "Region,2030,24000,0"));
    assertThat(out.sum("control-labor-force", "labor_force", "area=Region", "year=2030"))
        .isCloseTo(24_000, EXACT);
    assertThat(out.sum("components", "labor_migration", "area=Hill", "period=2025-2030"))
        .isGreaterThan(100);
  }

  @Test
  void theHomesOfASumAreFilledByItsAreasWithoutAPlan() {
    Folder out =
        run(
            Invented.nested(temp)
                .add("settings", "housing_response,1")
                .write(
                    "households",
                    "area,year,households,housing_units",
                    "Lake,2020,13000,14000",
                    "Hill,2020,4900,5400")
                .write(
                    "housing", "area,year,housing_units", "Region,2030,21000", "Hill,2030,5500"));
    assertThat(out.sum("households", "housing_units", "area=Hill", "year=2030"))
        .isCloseTo(5500, EXACT);
    assertThat(out.sum("control-households", "housing_units", "area=Lake", "year=2030"))
        .isCloseTo(21_000 - 5500, EXACT);
  }

  @Test
  void everyLevelHasEveryResult() {
    Folder out = run(Invented.planned(temp));
    Function<String, Stream<String>> areas =
        table ->
            out.rows(table, "scenario=low", "year=2030").stream()
                .map(row -> row.get("area"))
                .distinct();
    for (String table : List.of("indicators", "intervals", "yearly")) {
      assertThat(areas.apply(table))
          .as(table)
          .containsExactly("Region", "Lake", "Dock", "Rest of Lake", "Hill");
    }
    for (String table : List.of("population", "households", "labor-force")) {
      assertThat(areas.apply(table)).as(table).containsExactly("Dock", "Rest of Lake", "Hill");
      assertThat(areas.apply("control-" + table)).as(table).containsExactly("Region", "Lake");
    }
    ToDoubleFunction<String> margin =
        area ->
            out.sum("intervals", "upper_80", "scenario=low", "area=" + area, "year=2030")
                - out.sum("intervals", "population", "scenario=low", "area=" + area, "year=2030");
    double lake = margin.applyAsDouble("Lake");
    double hill = margin.applyAsDouble("Hill");
    assertThat(margin.applyAsDouble("Region"))
        .isCloseTo(
            Math.sqrt(lake * lake + hill * hill + 2 * Intervals.CORRELATION * lake * hill), EXACT);
  }

  @Test
  void saysWhichRowsHaveNoOneToActOn() {
    Folder tables =
        Invented.nested(temp)
            .add("vital-events", "Region,2015-2020,9,9")
            .write("labor-migration", "area,period,persons", "Rest of Region,2020-2025,50");
    assertThat(Cli.ok("run", tables.path(), "--csv", temp.resolve("out")).err())
        .contains(
            "vital-events row was not used, since that area has no population of its own",
            "labor-migration row was not used, since the other areas of that parent leave no rest");
  }

  @Test
  void theTractsOfKingCountyAddUpAndKeepTheirShares() {
    Folder out = Cli.tables(Folder.publicData("king-county"), temp);
    Map<String, Double> totals = out.sums("yearly", "population", "year", "area");
    Map<String, Double> observed =
        new Folder(Folder.publicData("observed"))
            .sums("king-county-tracts-2015", "population", "area");
    double all = observed.values().stream().mapToDouble(each -> each).sum();
    assertThat(observed).hasSize(397);
    assertThat(observed.keySet().stream().mapToDouble(tract -> totals.get("2040," + tract)).sum())
        .isCloseTo(totals.get("2040,King County"), within(1e-3));
    assertThat(
            observed.keySet().stream()
                .mapToDouble(
                    tract ->
                        Math.abs(
                            PercentErrors.of(
                                totals.get("2015," + tract) / totals.get("2015,King County"),
                                observed.get(tract) / all)))
                .average()
                .orElseThrow())
        .isLessThanOrEqualTo(3.7);
  }
}
