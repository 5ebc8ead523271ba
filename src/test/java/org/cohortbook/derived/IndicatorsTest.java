package org.cohortbook.derived;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndicatorsTest {
  @TempDir Path temp;

  private static double value(Folder out, int year, String indicator) {
    return out.sum("indicators", "value", "year=" + year, "indicator=" + indicator);
  }

  /** The town has 1,800 - 80 x n people in its nth age group, and 20,160 in all. */
  @Test
  void describesTheTownByHand() {
    Folder out =
        Cli.tables(
            Invented.town(temp)
                .write("age-bands", "name,from_age,to_age", "=Young,0,9", "Old,75,")
                .path(),
            temp);
    // 9,600 are under 30, and 1,320 are 30-34.
    assertThat(value(out, 2020, "median_age"))
        .isCloseTo(30 + 5 * (10_080 - 9600) / 1320.0, within(1e-9));
    // Three fifths of the 1,560 aged 15-19, and a little more since the ages thin out.
    double teens = 0.648 * 1560 + 0.096 * 2 * 1640 * 1560 / 3200 - 0.144 * 2 * 1560 * 1480 / 3040;
    assertThat(teens).isBetween(936.0, 950.0);
    assertThat(value(out, 2020, "age_5_17")).isCloseTo(1720 + 1640 + teens, within(1e-9));
    assertThat(
            Stream.of("0_4", "5_17", "18_64", "65_plus")
                .mapToDouble(band -> value(out, 2020, "age_" + band))
                .sum())
        .isCloseTo(20_160, within(1e-9));
    assertThat(value(out, 2020, "dependency_ratio"))
        .isCloseTo(100 * (20_160 / value(out, 2020, "age_18_64") - 1), within(1e-9));
    assertThat(value(out, 2020, "age_band: =Young")).isEqualTo(3520);
    assertThat(value(out, 2020, "age_band: Old")).isEqualTo(600 + 520 + 440);
    assertThat(value(out, 2025, "total_fertility")).isCloseTo(5 * 0.335, within(1e-12));
    assertThat(20_160 * Math.pow(1 + value(out, 2025, "growth_rate") / 100, 5))
        .isCloseTo(out.population("year=2025"), within(1e-7));
    assertThat(out.sum("yearly", "population", "year=2022"))
        .isCloseTo(0.6 * 20_160 + 0.4 * out.population("year=2025"), within(1e-9));
    assertThat(out.rows("yearly")).hasSize(11);
  }

  /** With half surviving each step, a newborn is counted 1/2 + 1/4 + ... = 1 time. */
  @Test
  void lifeExpectancyFollowsTheRatesUsed() {
    Folder town = Invented.town(temp).write("survival", "age,rate", ",0.5");
    assertThat(value(Cli.tables(town.path(), temp), 2030, "life_expectancy_male"))
        .isCloseTo(5, within(1e-9));
    assertThat(
            value(
                Cli.tables(
                    town.write("scenarios", "scenario,mortality_factor", "better,0.5").path(),
                    temp),
                2030,
                "life_expectancy_female"))
        .isCloseTo(15, within(1e-9));
    assertThat(
            value(
                Cli.tables(
                    Invented.annual(temp, "A").write("survival", "age,rate", ",0.8").path(), temp),
                2012,
                "life_expectancy_male"))
        .isCloseTo(4, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "male, White, 1995, 73.73",
    "male, White, 2010, 75.78",
    "male, White, 2020, 77.14",
    "female, White, 2000, 80.78",
    "female, White, 2015, 82.44",
    "male, Black, 1995, 65.53",
    "female, Black, 2020, 76.44",
    "male, Asian/Other, 2005, 81.82",
    "female, Hispanic, 2010, 84.25"
  })
  void agreesWithTable3(String sex, String group, int year, double printed) {
    assertThat(
            value(
                Cli.tables(Examples.tables("sample-groups", temp), temp),
                year,
                "life_table_expectancy_" + sex + ": " + group))
        .isCloseTo(printed, within(0.0101));
  }

  @Property(seed = "17", tries = 40)
  void noSingleAgeIsNegativeAndTheyAddUp(@ForAll @Size(18) List<@IntRange(max = 3) Integer> sizes) {
    double[] people =
        sizes.stream().mapToDouble(size -> size == 0 ? 0 : Math.pow(30, size)).toArray();
    AgeBands bands = new AgeBands(Age.GROUPS);
    Expr counts = Expr.fitted(List.of(), people);
    for (int group = 0; group < 17; group++) {
      double[] singles =
          IntStream.range(5 * group, 5 * group + 5)
              .mapToDouble(age -> bands.sum(Age.of(age), counts, counts).value())
              .toArray();
      assertThat(Arrays.stream(singles).min().orElseThrow()).isGreaterThanOrEqualTo(-1e-9);
      assertThat(Arrays.stream(singles).sum()).isCloseTo(people[group], within(1e-8));
    }
  }

  /** A formula of the planner's that reads the old summary must go on reading the same figure. */
  @Slow
  @Test
  void aSummaryOfTheFirstReleaseStaysAsItIs() {
    Path edited =
        Workbooks.edit(
            Folder.RESOURCES.resolve("formats/1/five-year.xlsx"),
            temp,
            book -> Workbooks.type(book, "Mine!A2", "=Summary!L25"));
    Path rerun = Cli.results(edited, temp, "rerun");
    assertThat(Workbooks.number(rerun, "Mine!A2")).isEqualTo(Workbooks.number(rerun, "White!CF56"));
    assertThat(Workbooks.lines(rerun, "Indicators").toString()).contains("Median age");
    Path anew =
        Cli.results(
            Programs.recalculated(
                Workbooks.edit(
                    Folder.RESOURCES.resolve("formats/1/five-year.xlsx"),
                    temp,
                    book -> book.removeSheetAt(0)),
                temp),
            temp,
            "anew");
    assertThat(Workbooks.content(anew, "Summary!A2").text()).startsWith("The population falls");
  }

  @Test
  void refusesABandThatCannotBeWorkedOut() {
    assertThat(
            Cli.refused(
                "run",
                Invented.town(temp)
                    .write("age-bands", "name,from_age,to_age", "Oldest,90,", "Backward,12,6")
                    .path(),
                "--csv",
                temp.resolve("out")))
        .contains("age 90+ divides the open age 85+", "line 3: the band runs from 12 to 6");
  }

  @Test
  void reportsTheLaborForceWithoutJobsAndInHistory() {
    Folder out =
        Cli.tables(
            Invented.county(temp).write("participation", "age,rate", "20-24,0.7").path(), temp);
    for (int year : new int[] {2010, 2015, 2030}) {
      assertThat(out.sum("labor-force", "labor_force", "year=" + year))
          .isCloseTo(0.7 * out.population("year=" + year, "age=20-24"), within(1e-9));
    }
    Folder annual =
        Cli.tables(
            Invented.counties(temp).write("participation", "age,rate", "12+,0.5").path(), temp);
    assertThat(annual.sum("labor-force", "labor_force", "year=2013", "area=A"))
        .isCloseTo(0.5 * annual.population("year=2013", "area=A", "age=12+"), within(1e-9));
    assertThat(annual.rows("indicators", "indicator=median_age", "year=2013"))
        .map(row -> row.get("area"))
        .containsExactly("State", "A", "Bb");
  }

  @Slow
  @Test
  void theSummaryOpensWithALiveAnswer() {
    Path results =
        Cli.results(
            Invented.town(temp).write("controls", "year,population", "2030,22176").path(),
            temp,
            "town");
    assertThat(Workbooks.content(results, "Summary!A2").text())
        .startsWith("The population grows by 10.0%, from 20,160 in 2020 to 22,176 in 2030.");
    Path live =
        Programs.recalculated(
            Workbooks.edit(results, temp, book -> Workbooks.type(book, "controls!B2", 19_152)),
            temp);
    assertThat(Workbooks.content(live, "Summary!A2").text())
        .startsWith("The population falls by 5.0%, from 20,160 in 2020 to 19,152 in 2030.");
    assertThat(
            Workbooks.content(
                    Cli.results(live, temp, "later", "--set", "last_year=2035"), "Summary!A2")
                .text())
        .contains(" in 2035.");
    assertThat(Workbooks.lines(results, "Contents").toString())
        .contains("The answer, on one page")
        .doesNotContain("A step of the calculation");
  }
}
