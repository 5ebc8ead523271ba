package org.cohortbook.derived;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cohortbook.Cohortbook;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The invented town has 900 - 8 x age of each sex in each age group: 20,160 people, of whom 3,000
 * are 65 or over.
 */
class HouseholdsTest {
  @TempDir Path temp;

  private Folder town() {
    return Invented.town(temp).write("headship", "age,rate", "20-64,0.5", "65+,0.6");
  }

  private static double households(Folder out, int year) {
    return out.sum("households", "households", "year=" + year);
  }

  private static double adults(Folder out, int year, int from, int to) {
    return Age.GROUPS.stream()
        .filter(new Age(from, to)::contains)
        .mapToDouble(age -> out.population("year=" + year, "age=" + age))
        .sum();
  }

  @Test
  void followsTheRulesByHand() {
    Folder out =
        Cli.tables(
            town()
                .write("group-quarters", "age,year,population", "20-24,2020,400", "85+,2020,110")
                .write("households", "year,households,housing_units", "2020,7000,8000")
                .path(),
            temp);
    // Ages 20-64 have 10,440 people. Ages 85+ have 440, of whom a quarter are in group quarters.
    double factor = 7000 / (0.5 * (10_440 - 400) + 0.6 * (3000 - 110));
    assertThat(households(out, 2020)).isCloseTo(7000, within(1e-8));
    assertThat(out.sum("households", "household_population", "year=2020"))
        .isCloseTo(20_160 - 510, within(1e-8));
    double later =
        factor
            * (0.5 * (adults(out, 2030, 20, 64) - 400)
                + 0.6 * (adults(out, 2030, 65, 84) + 0.75 * adults(out, 2030, 85, Age.OPEN)));
    assertThat(households(out, 2030)).isCloseTo(later, within(1e-8));
    assertThat(out.sum("households", "housing_units", "year=2030"))
        .isCloseTo(later * 8 / 7, within(1e-8));
  }

  @Test
  void takesTheNationalRatesAndSaysSo() {
    Folder out =
        Cli.tables(
            Invented.town(temp).write("housing", "year,vacancy_rate", "2020,0.1").path(), temp);
    double expected =
        2
            * (0.102 * (780 + 740)
                + 0.405 * (700 + 660)
                + 0.501 * (620 + 580)
                + 0.534 * (540 + 500)
                + 0.557 * 460
                + 0.572 * 420
                + 0.598 * (380 + 340)
                + 0.621 * (300 + 260)
                + 0.619 * 220);
    assertThat(households(out, 2020)).isCloseTo(expected, within(1e-8));
    assertThat(out.sum("households", "housing_units", "year=2020"))
        .isCloseTo(expected / 0.9, within(1e-8));
    assertThat(out.text("checks")).contains("national rates of 2018", "the households factor is 1");
  }

  @Test
  void countsSpecialPopulationsOnce() {
    Folder tables =
        town().write("special-populations", "kind,sex,age,2020,2030", "prison,male,25-39,600,900");
    for (int counted : new int[] {0, 600, 700}) {
      tables.write(
          "group-quarters",
          "kind,sex,age,year,population",
          "college,,18-64,2020,300",
          "correctional,male,18-64,2020," + counted);
      Folder out = Cli.tables(tables.path(), temp);
      // The college keeps its 300, whatever the row for the prison has.
      double others = 300 + Math.max(counted - 600, 0);
      assertThat(
              out.population("year=2030")
                  - out.sum("households", "household_population", "year=2030"))
          .isCloseTo(900 + others, within(1e-7));
    }
  }

  @Test
  void aCountBetweenTheModelsYearsComesOutExactly() {
    Folder out =
        Cli.tables(
            Invented.county(temp)
                .write("households", "year,households", "2010,9000", "2018,10000")
                .path(),
            temp);
    assertThat(0.4 * households(out, 2015) + 0.6 * households(out, 2020))
        .isCloseTo(10_000, within(1e-8));
  }

  @Test
  void thePartsOfTheChangeAddUp() {
    Path results =
        Cli.results(town().write("headship", "age,2020,2030", "20+,0.5,0.4").path(), temp, "parts");
    ToDoubleFunction<String> first =
        label ->
            Workbooks.number(results, Workbooks.beside(results, "Households and homes", label, 2));
    double households = first.applyAsDouble("Homes needed");
    // Headship falls from 0.5 to 0.45, which is a ninth of what is left.
    assertThat(first.applyAsDouble("From headship")).isCloseTo(-households / 9, within(1e-5));
    assertThat(first.applyAsDouble("From growth"))
        .isCloseTo(6720 * (first.applyAsDouble("Household population") / 20_160 - 1), within(1e-5));
    assertThat(
            first.applyAsDouble("From growth")
                + first.applyAsDouble("From ageing")
                + first.applyAsDouble("From headship"))
        .isCloseTo(households - 6720, within(1e-5));
  }

  private Folder planned(Folder tables, String... homes) {
    return tables
        .edit("settings", text -> text + "housing_response,1\n")
        .write("housing", "year,housing_units,vacancy_rate", Arrays.stream(homes));
  }

  @Slow
  @Test
  void householdsFillThePlannedHomesAlsoAfterAnEdit() {
    Folder tables =
        planned(Invented.region(temp), "2025,13000,0.05", "2030,12000,0.1")
            .write("households", "year,households,housing_units", "2020,11000,12000")
            .write(
                "group-quarters",
                "kind,age,year,population",
                "college,18-64,2020,500",
                "nursing,65+,2020,300")
            .write(
                "special-populations",
                "group,sex,age,year,population",
                "South,male,30-39,2010,100");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(households(out, 2025)).isCloseTo(12_350, within(1e-7));
    assertThat(households(out, 2030)).isCloseTo(10_800, within(1e-7));
    assertThat(out.population("year=2025", "age=5-9"))
        .isNotEqualTo(
            Cli.tables(tables.path(), temp, "--set", "housing_response=0")
                .population("year=2025", "age=5-9"));
    Path edited =
        Workbooks.edit(
            Cli.results(tables.path(), temp, "homes"),
            temp,
            book -> Workbooks.type(book, "housing!B2", 14_000));
    Path live = Programs.recalculated(edited, temp);
    assertThat(
            Workbooks.number(
                live,
                Workbooks.beside(live, "Every year", "2025", 0).replace("A", lastButOne(live))))
        .isCloseTo(13_300, within(1e-6));
    assertThat(Workbooks.content(live, "Summary!A3").text()).isEqualTo("Up to date");
  }

  private static String lastButOne(Path results) {
    return Origin.letters(
        Workbooks.lines(results, "Every year").stream()
                .filter(line -> line.startsWith("Year"))
                .findFirst()
                .orElseThrow()
                .split(" \\| ", -1)
                .length
            - 2);
  }

  @Test
  void halfAResponseClosesHalfTheGap() {
    Folder tables = planned(town(), "2025,8000,0");
    double without =
        households(Cli.tables(tables.path(), temp, "--set", "housing_response=0"), 2025);
    assertThat(households(Cli.tables(tables.path(), temp, "--set", "housing_response=0.5"), 2025))
        .isCloseTo((without + 8000) / 2, within(1e-8));
  }

  @Test
  void theAnnualModelFollowsHomesOnAStraightLine() {
    Folder out =
        Cli.tables(
            planned(Invented.state(temp), "2013,4600,0")
                .write("headship", "age,rate", "8+,0.5")
                .write("households", "year,households,housing_units", "2010,4000,4000")
                .path(),
            temp);
    assertThat(List.of(2011, 2012, 2013))
        .allSatisfy(
            year ->
                assertThat(households(out, year))
                    .isCloseTo(4000 + 200 * (year - 2010), within(1e-7)));
  }

  @Test
  void aControlPrevailsAndTheHomesLeftOverAreShown() {
    Path results =
        Cli.results(
            planned(town(), "2025,9000,0")
                .write("controls", "year,population", "2025,20000")
                .path(),
            temp,
            "both");
    ToDoubleFunction<String> first =
        label ->
            Workbooks.number(results, Workbooks.beside(results, "Households and homes", label, 2));
    assertThat(first.applyAsDouble("Household population")).isCloseTo(20_000, within(1e-7));
    assertThat(first.applyAsDouble("Homes planned less needed"))
        .isCloseTo(9000 - first.applyAsDouble("Homes needed"), within(1e-5))
        .isGreaterThan(1000);
  }

  @Test
  void refusesWhatCannotBe() {
    String errors =
        Cli.refused(
            "run",
            town()
                .write("households", "year,households,housing_units", "2020,7000,6000")
                .write(
                    "group-quarters",
                    "sex,age,year,population",
                    "male,18-24,2020,10",
                    ",20-64,2020,30")
                .path(),
            "--csv",
            temp.resolve("out"));
    assertThat(errors)
        .contains(
            "6000 housing_units for 7000 households",
            "group-quarters.csv line 3: this group-quarters row overlaps");
  }

  private List<String> warnings(Folder tables) {
    return Cohortbook.of(tables.path()).run().warnings();
  }

  @Test
  void aLaterVacancyRateLeavesTheBaseYearAlone() {
    Folder out =
        Cli.tables(
            town()
                .write("households", "year,households,housing_units", "2015,7000,8000")
                .write("housing", "year,vacancy_rate", "2030,0.5")
                .path(),
            temp);
    assertThat(out.sum("households", "housing_units", "year=2020"))
        .isCloseTo(households(out, 2020) * 8 / 7, within(1e-8));
    assertThat(out.sum("households", "housing_units", "year=2030"))
        .isCloseTo(households(out, 2030) * 2, within(1e-8));
  }

  @Test
  void warnsOfSlipsInItsTables() {
    assertThat(warnings(town().write("headship", "age,rate", "20-84,0.5")))
        .anyMatch(warning -> warning.contains("no rate is given for age 85+"));
    assertThat(
            warnings(
                town()
                    .write(
                        "households", "year,households,housing_units", "2015,7000,", "2020,,9000")))
        .anyMatch(warning -> warning.contains("housing_units of 2020 give no vacancy rate"));
    assertThat(warnings(town().write("housing", "year,housing_units", "2030,500")))
        .anyMatch(warning -> warning.contains("not only the new ones"));
  }
}
