package org.cohortbook.model.annual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.Cohortbook;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.engine.Engine;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.Inputs;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnnualModelTest {
  private static final org.assertj.core.data.Offset<Double> CLOSE = within(1e-9);

  @TempDir Path temp;

  /** Each area has 100, 200, 300 and 400 of each sex at ages 0, 1, 2 and 3+. */
  private Folder tiny(String... areas) {
    return Folder.in(temp)
        .write("settings", "name,value", "model,annual", "last_year,2012", "male_birth_share,0.5")
        .write(
            "population",
            "area,sex,age,year,population",
            Arrays.stream(areas)
                .flatMap(
                    area ->
                        Sex.BOTH.stream()
                            .flatMap(
                                sex ->
                                    Stream.of(
                                            "0,2010,100", "1,2010,200", "2,2010,300", "3+,2010,400")
                                        .map(rest -> area + "," + sex + "," + rest))))
        .write("survival", "age,rate", "0,0.8", "1-2,0.9", "3+,0.5")
        .write("fertility", "age,births_per_woman", "2,0.2")
        .write("migration", "age,rate", ",0.05");
  }

  /** Thirty ages of a thousand people of each sex, who do not die before the open age. */
  private Folder plain(String... areas) {
    return tiny(areas)
        .write(
            "population",
            "area,sex,age,year,population",
            Arrays.stream(areas)
                .flatMap(
                    area ->
                        Sex.BOTH.stream()
                            .flatMap(
                                sex ->
                                    Age.bands(1, 30).stream()
                                        .map(age -> area + "," + sex + "," + age + ",2010,1000"))))
        .write("survival", "age,rate", ",1", "30+,0.5")
        .write("fertility", "age,births_per_woman", "20-29,0.2")
        .write("migration", "age,rate", ",0");
  }

  private static double women(Folder out, String age, String... more) {
    return out.population(
        Stream.concat(Stream.of("sex=female", "year=2011", "age=" + age), Arrays.stream(more))
            .toArray(String[]::new));
  }

  @Test
  void takesOneStep() {
    Folder out = Cli.tables(tiny("X").path(), temp);
    double two = 200 * 0.9 * 1.05;
    double births = 0.2 * (300 + two) / 2;
    assertThat(women(out, "2")).isCloseTo(two, CLOSE);
    assertThat(women(out, "3+")).isCloseTo(700 * 0.5 * 1.05, CLOSE);
    assertThat(women(out, "0")).isCloseTo(births / 2 * 0.8 * 1.05, CLOSE);
    double deaths = births * 0.2 + 2 * (300 * 0.1 + 700 * 0.5);
    assertThat(out.sum("components", "deaths", "period=2010-2011")).isCloseTo(deaths, CLOSE);
    assertThat(out.sum("components", "net_migration", "period=2010-2011"))
        .isCloseTo((2000 + births - deaths) * 0.05, CLOSE);
  }

  @Test
  void survivalFollowsTheNationAndFertilityItsTarget() {
    Folder tables =
        tiny("X")
            .remove("migration")
            .write("fertility-targets", "year,tfr", "2014,0.1")
            .write(
                "life-tables",
                "age,year,death_probability",
                Stream.of("2010,0.2", "2012,0")
                    .flatMap(
                        rest ->
                            IntStream.range(0, 6)
                                .mapToObj(
                                    age ->
                                        age
                                            + ","
                                            + (age == 1 ? rest : rest.substring(0, 5) + "0.5"))));
    Folder out = Cli.tables(tables.path(), temp);
    // The national rate at age 1 goes from 0.8 to 0.9, and 0.9 x 0.9 / 0.8 is over 1.
    assertThat(women(out, "1")).isCloseTo(100, CLOSE);
    assertThat(out.sum("components", "births", "period=2010-2011"))
        .isCloseTo(0.175 * (300 + 180) / 2, CLOSE);
  }

  @Slow
  @Test
  void scalesChildrenToTheirParentAlsoWhereTheySumToZero() {
    Folder tables =
        tiny("X", "Y")
            .write("areas", "area,parent", "X,State", "Y,State")
            .write("migration", "area,age,rate", ",,0", "X,1,0.5", "X,2,-1", "Y,2,-1");
    Path workbook = Cli.results(tables.path(), temp, "controlled");
    for (Folder out : List.of(Cli.tables(workbook, temp), Cli.tables(tables.path(), temp))) {
      // On their own X has 135 at age 1, and Y 90; the state has 180.
      assertThat(women(out, "1", "area=X")).isCloseTo(135 * 180 / 225.0, CLOSE);
      assertThat(women(out, "2", "area=Y")).isCloseTo(180, CLOSE);
      assertThat(out.population("year=2012"))
          .isCloseTo(out.sum("control-population", "population", "year=2012"), CLOSE);
      assertThat(
              out.sum(
                  "migration-parts",
                  "persons",
                  "area=Y",
                  "part=control adjustment",
                  "period=2010-2011"))
          .isGreaterThan(300);
    }
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void wholePersonsStillAddUp() {
    Folder tables =
        tiny("X", "Y", "Z")
            .write("areas", "area,parent", "X,State", "Y,State", "Z,State")
            .write("migration", "area,rate,age", ",0.013,", "X,0.071,");
    Folder exact = Cli.tables(tables.path(), temp);
    Folder whole =
        Cli.tables(Cli.results(tables.path(), temp, "whole", "--set", "whole_persons=true"), temp);
    assertThat(whole.text("population")).doesNotContain(".");
    assertThat(whole.sums("population", "population", "sex", "age", "year"))
        .isEqualTo(whole.sums("control-population", "population", "sex", "age", "year"));
    assertThat(whole.population("year=2012")).isEqualTo(Math.rint(exact.population("year=2012")));
    assertThat(whole.population("year=2012", "area=X"))
        .isCloseTo(exact.population("year=2012", "area=X"), within(1.0));
  }

  @Slow
  @Test
  void aCollegeTownKeepsItsBulgeForFortyYears() {
    Folder tables =
        plain("Town", "Farm")
            .write("areas", "area,parent", "Town,State", "Farm,State")
            .edit(
                "population",
                text -> text.replaceAll("(Town,\\w+,(1[89]|2[0-4]),2010),1000", "$1,4000"))
            .write(
                "special-populations",
                "area,kind,sex,age,year,population",
                "Town,college,male,18-24,2010,21000",
                "Town,college,female,18-24,2010,21000",
                "Farm,prison,male,25-29,2010,500");
    Folder out = Cli.tables(tables.path(), temp, "--set", "last_year=2050");
    assertThat(out.population("area=Town", "sex=male", "age=20", "year=2050"))
        .isCloseTo(4000, within(1e-6));
    assertThat(out.population("area=Town", "sex=male", "age=26", "year=2050"))
        .isCloseTo(1000, within(1e-6));
    assertThat(out.text("checks")).contains("0.81% of Farm, so they are left in");
    Path workbook = Cli.results(tables.path(), temp, "college");
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void recoversAConstantRateAsAResidual() {
    Folder projected =
        Cli.tables(
            plain("X").write("migration", "age,rate", ",0.02").path(),
            temp,
            "--set",
            "last_year=2020");
    Folder tables =
        plain("X")
            .remove("migration")
            .write(
                "population",
                "sex,age,year,population",
                projected.rows("population").stream()
                    .filter(row -> Set.of("2010", "2015").contains(row.get("year")))
                    .map(
                        row ->
                            row.get("sex")
                                + ","
                                + row.get("age")
                                + ","
                                + row.get("year")
                                + ","
                                + row.get("population")));
    Folder out =
        Cli.tables(tables.path(), temp, "--set", "migration=residual", "--set", "last_year=2020");
    assertThat(out.population("year=2020", "age=25"))
        .isCloseTo(2000 * Math.pow(1.02, 10), within(1e-6));
    assertThat(out.population("year=2020"))
        .isCloseTo(projected.population("year=2020"), withinPercentage(0.1));
  }

  @Test
  void replacesOnlyUnreasonableRatesAndSaysWhy() {
    Folder tables =
        plain("A", "B", "C", "D")
            .write(
                "areas",
                "area,parent,region,type",
                "A,State,north,rural",
                "B,State,north,rural",
                "C,State,south,rural",
                "D,State,south,metro")
            .write(
                "migration",
                "area,sex,age,rate",
                ",,,0.01",
                "A,,5,0.15",
                "C,,6,0.2",
                "B,male,7,0.025",
                "D,,8,-0.1")
            .write("fertility", "area,age,births_per_woman", ",20-29,0.2", "D,22,0.3");
    assertThat(
            Cli.tables(tables.path(), temp).rows("replaced-rates").stream()
                .filter(row -> !row.get("sex").equals("female"))
                .map(
                    row ->
                        String.join(
                            " ",
                            row.get("area"),
                            row.get("age"),
                            Unit.SHORT_RATE.show(Double.parseDouble(row.get("replacement"))),
                            row.get("taken_from") + ":",
                            row.get("reason"))))
        .containsExactlyInAnyOrder(
            "A 5 0.0800 its type in its region: 0.10 or more either way",
            "C 6 0.0733 its type statewide: 0.10 or more either way",
            "B 7 0.0175 its type in its region: more than twice the other sex's",
            "D 8 0.0100 the state: 0.10 or more either way",
            "D 22 0.2000 the state: over 0.25");
  }

  @ParameterizedTest
  @CsvSource({"broader-ages,0.03", "one-rate,0.004839", "state-pattern,0.004839"})
  void fallsBackOnBroaderAges(String method, double expected) {
    Folder tables =
        plain("A", "B")
            .write("areas", "area,parent", "A,State", "B,State")
            .write("migration", "area,age,rate", ",,0", "A,7,0.15");
    // 0.15 over the five ages 5-9, or over all 31.
    assertThat(
            Cli.tables(tables.path(), temp, "--set", "small_areas=" + method)
                .sum("replaced-rates", "replacement", "sex=male"))
        .isCloseTo(expected, within(1e-6));
  }

  @Test
  void derivesFertilityFromThreeYearsOfBirthsAndScreensOutliers() {
    String[] areas = IntStream.range(0, 10).mapToObj(i -> "C" + i).toArray(String[]::new);
    Folder tables =
        plain(areas)
            .remove("fertility")
            .write(
                "areas",
                "area,parent,type",
                Arrays.stream(areas).map(area -> area + ",State,rural"))
            .write(
                "births",
                "area,age,2009,2010,2011",
                Arrays.stream(areas)
                    .map(
                        area ->
                            area
                                + ",20-24,"
                                + (area.equals("C0") ? "900,1000,1100" : "400,500,600")));
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.sum("components", "births", "area=C1", "period=2010-2011"))
        .isCloseTo(500, CLOSE);
    assertThat(out.sum("components", "births", "area=C0", "period=2010-2011"))
        .isCloseTo(550, CLOSE);
    assertThat(out.rows("replaced-rates"))
        .hasSize(5)
        .allMatch(row -> row.get("reason").contains("two standard deviations"));
    assertThat(
            Cli.tables(tables.path(), temp, "--set", "fertility_pooling=type")
                .sum("components", "births", "area=C1", "period=2010-2011"))
        .isCloseTo(550, CLOSE);
  }

  @ParameterizedTest
  @CsvSource({
    "texas-2014,zero migration,31246355",
    "texas-2014,half migration,40502749",
    "texas-2014,full migration,54369297",
    "texas-2018,baseline,47342105"
  })
  void comesWithinOneAndAHalfPercentOfTheOfficialTotals(
      String name, String scenario, double official) {
    assertThat(
            Cohortbook.of(Folder.PUBLISHED.resolve(name))
                .with("scenario", scenario)
                .run()
                .total(2050))
        .isCloseTo(official, withinPercentage(1.5));
  }

  @Test
  void aSummaryWorkbookStillExplainsRerunsAndAudits() {
    Path workbook =
        Cli.results(
            tiny("X", "Y").write("areas", "area,parent", "X,State", "Y,State").path(),
            temp,
            "summary",
            "--set",
            "live_cells=10");
    assertThat(BookReader.read(workbook).find("Projection")).isEmpty();
    assertThat(
            Cli.ok("explain", workbook, "--area", "X", "--sex", "F", "--age", 2, "--year", 2011)
                .out())
        .startsWith("189  X, All female")
        .contains("control ratio", "survival rate");
    assertThat(
            Cli.ok(
                    "explain",
                    workbook,
                    Workbooks.beside(workbook, "Summary", "Total population", 2))
                .out())
        .contains("State, All male, Total, 2011");
    Cli.ok("compare", workbook, Cli.results(workbook, temp, "again"));
    Cli.ok("audit", workbook);
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"given", "residual"})
  void theTexasCountiesSumToTheStateWithinOneGigabyte(String migration) {
    Path counties = Folder.publicData("texas-counties");
    Cli limited =
        Programs.withOption(
            "-Xmx1g",
            "run",
            counties,
            "--set",
            "migration=" + migration,
            "-o",
            temp.resolve("texas.xlsx"));
    assertThat(limited.code()).as(limited.out()).isZero();
    Projection projection =
        Engine.runUntraced(
                Inputs.ofFolder(counties, InputOptions.of(Map.of("migration", migration))),
                Map.of())
            .projection();
    Trajectory state = projection.trajectories().get(0);
    double[] sums = new double[5 * 2 * 96 * 41];
    for (Trajectory county : projection.leaves()) {
      double[] own = cells(county);
      Arrays.setAll(sums, i -> sums[i] + (own[i] >= 0 ? own[i] : Double.NaN));
    }
    assertThat(state.isLeaf()).isFalse();
    assertThat(sums).containsExactly(cells(state), within(1e-6));
  }

  private static double[] cells(Trajectory area) {
    return area.population(area.timeline().years()).stream()
        .flatMapToDouble(profile -> Arrays.stream(profile.people().ages().values()))
        .toArray();
  }

  @Test
  void missingOrOverlappingBirthsAreRefused() {
    Folder tables =
        plain("A", "B")
            .remove("fertility")
            .write(
                "births",
                "area,age,year,births",
                "A,20-24,2009,5",
                "A,20-24,2010,5",
                "A,20-22,2010,5",
                "B,20-24,2010,5");
    assertThat(Cli.refused("run", tables.path(), "--csv", temp.resolve("none")))
        .contains("no births for B, All in 2009", "line 4: these births overlap");
  }

  @Test
  void earlierAndPeriodRowsOfSurvivalLeaveTheTrendInForce() {
    Folder tables =
        tiny("X")
            .remove("migration")
            .write(
                "survival", "age,year,period,rate", ",2000,,0.1", ",2010,,0.8", "2,,2010-2011,0.3")
            .write(
                "life-tables",
                "age,year,death_probability",
                Stream.of("2010,0.2", "2011,0.1")
                    .flatMap(rest -> IntStream.range(0, 6).mapToObj(age -> age + "," + rest)));
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(women(out, "1")).isCloseTo(100 * 0.8 * 0.9 / 0.8, CLOSE);
    assertThat(women(out, "2")).isCloseTo(200 * 0.3, CLOSE);
  }

  @Test
  void oneCountysSpecialPopulationLeavesItsNeighborsAndEachSeriesHolds() {
    Folder tables =
        plain("A", "B")
            .write("areas", "area,parent", "A,State", "B,State")
            .write(
                "special-populations",
                "area,sex,age,year,population",
                "A,male,18-24,2010,20000",
                "A,male,18-24,2012,20000",
                "A,female,20,2010,700");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.population("area=B", "sex=male", "age=20", "year=2012")).isCloseTo(1000, CLOSE);
    assertThat(out.population("area=A", "sex=female", "age=20", "year=2012"))
        .isCloseTo(1700, CLOSE);
  }

  @Test
  void ratesThatChangeAreScreenedInEachYear() {
    Folder tables =
        plain("A", "B")
            .write("areas", "area,parent,type", "A,State,rural", "B,State,metro")
            .write("migration", "area,age,year,rate", ",,,0", "A,7,2011,0", "A,7,2012,0.3");
    assertThat(Cli.tables(tables.path(), temp).rows("replaced-rates"))
        .hasSize(2)
        .allMatch(row -> row.get("year").equals("2012"));
  }

  @Test
  void aCountyKeepsItsRatioToTheStatesTarget() {
    Folder tables =
        plain("A", "B")
            .write("areas", "area,parent", "A,State", "B,State")
            .write("fertility", "area,age,births_per_woman", ",20-29,0.1", "A,20-29,0.15")
            .write("fertility-targets", "year,tfr", "2011,2");
    assertThat(
            Cli.tables(tables.path(), temp)
                .sum("components", "births", "area=A", "period=2010-2011"))
        .isCloseTo(10_000 * 0.15 * 2, CLOSE);
  }

  @Test
  void personsMoveInTheirOwnYearsAlone() {
    Folder tables =
        plain("A").write("international-migration", "sex,age,year,persons", "female,4,2011,50");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.sums("components", "net_migration", "period"))
        .containsExactly(Map.entry("2010-2011", 50.0), Map.entry("2011-2012", 0.0));
    assertThat(Cli.ok("run", tables.path(), "--csv", out.path()).err())
        .contains("rows for 2011 move people in those years alone");
  }

  @ParameterizedTest
  @CsvSource({
    "2010-2012,2011-2013,2",
    "2011,2010-2012,2",
    "'',2012,2",
    "2010-2011,2011-2012,0",
    "2011,2012,0"
  })
  void personsAreCountedOnceInEachYear(String first, String second, int code) {
    Folder tables =
        plain("A")
            .write(
                "international-migration",
                "age,period,persons",
                "4," + first + ",50",
                "0-9," + second + ",80");
    assertThat(
            Cli.exits(code, "run", tables.path(), "--csv", temp.resolve("out"))
                .err()
                .contains(
                    "line 3: this international-migration row overlaps that at"
                        + " international-migration.csv line 2"))
        .isEqualTo(code == 2);
  }

  @Test
  void aSpecialPopulationByPeriodIsRefused() {
    Folder tables =
        plain("A")
            .write("special-populations", "sex,age,period,population", "male,20,2005-2010,900");
    assertThat(Cli.refused("run", tables.path(), "--csv", temp.resolve("out")))
        .contains("special-populations.csv line 2: 2005-2010 does not fit; expected a single year");
  }
}
