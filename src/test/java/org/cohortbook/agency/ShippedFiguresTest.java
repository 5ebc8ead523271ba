package org.cohortbook.agency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.CensusBureau;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.InputTable;
import org.cohortbook.Population;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.place.County;
import org.cohortbook.agency.place.State;
import org.cohortbook.agency.shipped.CountyFigures;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts from the figures that ship. The expected counts are the Census Bureau's. */
class ShippedFiguresTest {
  private static final ShippedCounties SHIPPED = ShippedCounties.get();

  @TempDir Path temp;

  private static Forecast forecast(String place) {
    return CensusBureau.OFFLINE.model(place).run();
  }

  private static double yearly(Forecast forecast, int year) {
    return forecast.yearly().stream()
        .filter(each -> each.year() == year)
        .mapToDouble(Forecast.Yearly::persons)
        .sum();
  }

  /** State by state, which takes less memory than the nation at once. */
  @Slow
  @Test
  void everyCountyRunsAndTheNationalScenarioAgreesWithTheProjection() throws IOException {
    Map<String, Double> census = new HashMap<>();
    SHIPPED
        .gazetteer()
        .counties()
        .forEach(
            county ->
                census.put(
                    county.toString(),
                    SHIPPED
                        .figures(county.code())
                        .orElseThrow()
                        .census()
                        .map(CountyFigures.Census::households)
                        .orElse(0.0)));
    Map<String, Double> sums = new HashMap<>();
    for (State state : State.ALL) {
      Cohortbook model = CensusBureau.OFFLINE.model(state.code()).with("live_cells", "0");
      Forecast forecast = model.run();
      assertThat(
              forecast.years().stream()
                  .flatMap(year -> forecast.population(year).stream())
                  .filter(cell -> !(cell.persons() >= 0)))
          .isEmpty();
      for (Forecast.Households count : forecast.households()) {
        if (count.year() == 2020 && census.get(count.area()) >= 1000) {
          assertThat(count.households())
              .as(count.area())
              .isCloseTo(census.get(count.area()), withinPercentage(2));
        }
      }
      sums.merge("counties", forecast.population(2055).size() / 36.0, Double::sum);
      sums.merge(
          "flagged",
          (double)
              forecast.population(2025).stream()
                  .map(Population::area)
                  .distinct()
                  .filter(
                      area ->
                          forecast.checks().stream()
                              .anyMatch(
                                  check ->
                                      check.kind().equals("Flag")
                                          && (check.message().contains(area)
                                              || state.postal().equals("DC"))))
                  .count(),
          Double::sum);
      sums.merge("base", forecast.total(2025), Double::sum);
      sums.merge("baseline", forecast.total(2055), Double::sum);
      sums.merge("national", model.with("scenario", "national").run().total(2055), Double::sum);
    }
    assertThat(sums).containsEntry("counties", 3144.0).containsEntry("base", 341_784_857.0);
    assertThat(Files.readString(Path.of("docs/ages.md")))
        .contains(Math.round(sums.get("flagged")) + " of the 3,144 counties");
    assertThat(100 * (sums.get("baseline") / sums.get("base") - 1))
        .as("what Checks says; rebuild the shipped data after a change of method")
        .isCloseTo(SHIPPED.edition().growth(), within(0.1));
    assertThat(100 * (sums.get("national") / sums.get("base") - 1))
        .isCloseTo(SHIPPED.edition().projectedGrowth(), within(0.1));
  }

  @Slow
  @Test
  void aCountyHasItsHistoryHouseholdsAndWorkersInOneLiveWorkbook() {
    Path workbook = temp.resolve("tompkins.xlsx");
    Folder out = Folder.in(temp);
    Cli.ok("start", "Tompkins", "--offline", "-o", workbook, "--csv", out.path());
    Map.of(2005, 99_433, 2012, 103_790, 2021, 102_567, 2025, 104_047)
        .forEach((year, total) -> assertThat(out.yearly(year)).isEqualTo(total.doubleValue()));
    assertThat(Workbooks.number(workbook, "'Every year'!B12")).isEqualTo(103_790);
    assertThat(out.sum("components", "births", "period=2020-2025"))
        .isEqualTo(650 + 674 + 653 + 668 + 655);
    assertThat(out.sum("households", "households", "year=2020")).isCloseTo(42_273, within(1e-6));
    assertThat(out.sum("households", "housing_units", "year=2020")).isCloseTo(46_884, within(1e-6));
    assertThat(out.sum("households", "household_population", "year=2020"))
        .isCloseTo(
            out.population("year=2020") - (49 + 134 + 647 + 69 + 13_084 + 484), within(1e-6));
    String[] men = {"year=2030", "sex=male", "age=30-34"};
    assertThat(out.sum("labor-force", "labor_force", men))
        .isCloseTo(0.905 * out.population(men), within(1e-6));
    assertThat(Workbooks.content(workbook, "Summary!A4").text())
        .contains("national participation")
        .doesNotContain("rough");
    assertThat(out.text("checks"))
        .contains(
            "together grow by 13%",
            "Congressional Budget Office projects 5%", "compiled in December 2026");
    assertThat(out.sums("population", "population", "scenario")).containsOnlyKeys("baseline");
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
    Cli.ok("compare", workbook, Cli.results(workbook, temp, "again"));
    Cli.ok("audit", workbook);
  }

  @Test
  void aCampusKeepsItsStudentsAndAPrisonItsInmates() {
    ToDoubleBiFunction<Forecast, Integer> teens =
        (forecast, year) ->
            forecast.population(year).stream()
                    .filter(cell -> cell.age().equals("15-19"))
                    .mapToDouble(Population::persons)
                    .sum()
                / forecast.total(year);
    Forecast tompkins = forecast("Tompkins");
    assertThat(teens.applyAsDouble(tompkins, 2055))
        .isGreaterThan(0.85 * teens.applyAsDouble(tompkins, 2025));
    Folder tables = Folder.in(temp);
    new Start(SHIPPED, Optional.empty())
        .of(Start.named("Sumter, FL+Collin"))
        .write(tables.path(), false);
    double prisoners =
        SHIPPED.figures("12119").orElseThrow().census().orElseThrow().quarters().get("prison");
    assertThat(tables.sums("special-populations", "population", "area", "kind"))
        .containsOnlyKeys("Sumter County, Florida,prison");
    assertThat(tables.sum("special-populations", "population", "year=2020"))
        .isCloseTo(prisoners, withinPercentage(1));
    assertThat(tables.sum("special-populations", "population", "year=2020", "sex=male"))
        .isGreaterThan(0.8 * prisoners);
  }

  /** Three fifths of the other people aged 15-19 would be pupils on a straight line. */
  @Test
  void studentsInDormitoriesAreNoPupils() {
    Folder tables = Folder.in(temp);
    new Start(SHIPPED, Optional.empty())
        .of(Start.named("Both=Tompkins+Schuyler, NY"))
        .write(tables.path(), false);
    Folder out = Cli.tables(tables.path(), temp);
    ToDoubleFunction<String> pupils =
        area -> out.sum("indicators", "value", "area=" + area, "year=2025", "indicator=age_5_17");
    ToDoubleFunction<String> aged =
        age -> out.population("area=Tompkins County, New York", "year=2025", "age=" + age);
    double teens =
        aged.applyAsDouble("15-19")
            - tables.sum("special-populations", "population", "year=2025", "age=15-19");
    assertThat(
            pupils.applyAsDouble("Tompkins County, New York")
                - aged.applyAsDouble("5-9")
                - aged.applyAsDouble("10-14"))
        .isBetween(0.45 * teens, 0.6 * teens);
    assertThat(pupils.applyAsDouble("Both"))
        .isCloseTo(
            pupils.applyAsDouble("Tompkins County, New York")
                + pupils.applyAsDouble("Schuyler County, New York"),
            withinPercentage(1));
  }

  @Test
  void aSpecialPopulationOfUnknownKindLeavesTheOthersCountedOnce() {
    Folder tables = Folder.in(temp);
    new Start(SHIPPED, Optional.empty()).of(Start.named("Walker, TX")).write(tables.path(), false);
    double before =
        Cli.tables(tables.path(), temp).sum("households", "household_population", "year=2020");
    Folder out =
        Cli.tables(
            tables
                .add(
                    "special-populations",
                    "\"Walker County, Texas\",Ellis Unit,All,male,20-49,2020,10")
                .path(),
            temp);
    assertThat(out.sum("households", "household_population", "year=2020"))
        .isCloseTo(before, within(10.001));
    assertThat(out.text("checks")).contains("If it is of another kind, name that");
  }

  /**
   * Of its 4,525 people, 3,168 live in group quarters. The few of those under 15 or over 64 are not
   * held.
   */
  @Test
  void theKindsOfAProfileAreHeldToo() {
    Folder tables = Folder.in(temp);
    Cli.ok(
        "import",
        Folder.publicData("awkward-downloads").resolve("campus-tract"),
        "-o",
        tables.path());
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(tables.sum("special-populations", "population", "year=2020"))
        .isBetween(0.95 * 3168, 3168.0);
    assertThat(out.sum("households", "households", "year=2050"))
        .isCloseTo(out.sum("households", "households", "year=2020"), withinPercentage(25));
  }

  @Test
  void ratesOfThePlannersOwnAreNotCalledNational() {
    assertThat(
            CensusBureau.OFFLINE
                .model("Tompkins")
                .with(
                    InputTable.of("participation", "age", "rate")
                        .rows(List.of(List.of("15-64", 0.7))))
                .run()
                .caveats())
        .isEmpty();
  }

  @Test
  void theReadyScenariosShareOneWorkbook() {
    Path workbook = temp.resolve("collin.xlsx");
    Cli.ok("start", "Collin", "--offline", "--scenarios", "-o", workbook);
    Forecast forecast = Cohortbook.of(workbook).run();
    assertThat(
            Stream.of("low", "national", "baseline", "high")
                .map(name -> forecast.total(name, 2055))
                .toList())
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(Workbooks.content(workbook, Workbooks.named(workbook, "Scenario").toString()).text())
        .isEqualTo("baseline");
  }

  /**
   * The census counted 162,308 in April 2020. The Bureau has 148,597 for that July, and 165,218 a
   * year later.
   */
  @Test
  void emptyCampusesAreNoTrend() {
    Forecast hampshire = forecast("Hampshire, MA");
    assertThat(hampshire.total(2020)).isBetween(162_308.0, 165_218.0);
    assertThat(hampshire.total(2030)).isCloseTo(hampshire.total(2025), withinPercentage(2));
    // Young people grow steadily there.
    assertThat(forecast("Collin").total(2020)).isEqualTo(1_075_512);
  }

  @Test
  void theDeathsOfThePandemicStayOutOfTheFactor() {
    NavigableMap<Integer, Double> deaths = SHIPPED.figures("36005").orElseThrow().deaths();
    ToDoubleFunction<Integer> threeYears =
        from -> deaths.get(from) + deaths.get(from + 1) + deaths.get(from + 2);
    Folder tables = Folder.in(temp);
    new Start(SHIPPED, Optional.empty()).of(Start.named("Bronx")).write(tables.path(), false);
    assertThat(tables.sum("excess-deaths", "deaths"))
        .isCloseTo(
            threeYears.applyAsDouble(2020)
                - (threeYears.applyAsDouble(2017) + threeYears.applyAsDouble(2023)) / 2,
            within(1.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Capitol Planning Region | 2020 | lacks figures before 2020, so its trend rests on fewer years than others' do; and it lacks a census count
          Chugach | 2010 | lacks figures before 2010
          Boulder, CO | 2010 | lacks ages for 2005 and 2015
          Orleans Parish | 2005 | fell by 53% from 2005 to 2006
          """)
  void aCountySaysWhatItLacks(String place, int first, String warning) {
    Forecast forecast = forecast(place);
    assertThat(forecast.years()).startsWith(first).endsWith(2055);
    assertThat(forecast.warnings().toString()).contains(warning);
    assertThat(forecast.caveats().toString().contains("Households are rough"))
        .isEqualTo(first == 2020);
    assertThat(yearly(forecast, 2025)).isEqualTo(forecast.total(2025));
  }

  @Slow
  @Test
  void theNewYorkRegionIsOneLiveWorkbook() {
    Path workbook = Cli.results(Path.of("workbooks/new-york-region.xlsx"), temp, "region");
    assertThat(Workbooks.lines(workbook, "Summary").toString())
        .contains(
            "New York City",
            "Long Island",
            "Mid-Hudson",
            "New Jersey subregion",
            "Western Connecticut Planning Region",
            "Labor force",
            "Households are rough in the areas");
    assertThat(
            Workbooks.content(workbook, Workbooks.named(workbook, "ForecastTotal").toString())
                .formula())
        .isNotNull();
  }

  /**
   * The median percent error by sex and age of moving 2023 on to 2024, in counties above 20,000
   * people.
   */
  private static double errorOf(BinaryOperator<double[]> moveOn) {
    PercentErrors errors = new PercentErrors();
    for (County county : SHIPPED.gazetteer().counties()) {
      NavigableMap<Integer, double[]> ages = SHIPPED.figures(county.code()).orElseThrow().ages();
      double[] actual = ages.get(2024);
      double[] moved = moveOn.apply(ages.get(2022), ages.get(2023));
      double scale = Headcount.total(actual) / Headcount.total(moved);
      IntStream.range(0, Headcount.total(actual) > 20_000 ? actual.length : 0)
          .forEach(cell -> errors.add(moved[cell] * scale, actual[cell]));
    }
    return errors.medianApe();
  }

  @Test
  void movingCohortsOnBeatsAStraightLine() throws IOException {
    List<Double> errors =
        List.of(
            errorOf(Headcount::movedOn),
            errorOf((before, last) -> Headcount.plus(last, 1, Headcount.plus(last, -1, before))),
            errorOf((before, last) -> last));
    assertThat(errors).isSorted();
    assertThat(Files.readString(Path.of("docs/start.md")))
        .contains(
            errors.stream().map(error -> String.format(Locale.ROOT, "%.2f%%", error)).toList());
  }
}
