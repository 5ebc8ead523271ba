package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AgeAnchorTest {
  private static final String[] CHILDREN = {"age=0-4", "age=5-9", "age=10-14"};

  @TempDir Path temp;

  private Folder county() {
    return new Folder(Examples.tables("sample-county", temp));
  }

  private Folder anchored(Folder tables) {
    return Cli.tables(tables.path(), temp, "--set", "age_anchor=1");
  }

  private static double children(Folder out, int year) {
    return Stream.of(CHILDREN).mapToDouble(age -> out.population("year=" + year, age)).sum();
  }

  @Test
  void itMovesAgesAndAddsNoOne() {
    Folder tables = Invented.county(temp);
    Folder plain = Cli.tables(tables.path(), temp);
    Folder out = anchored(tables);
    assertThat(out.population("year=2025")).isCloseTo(plain.population("year=2025"), within(1e-6));
    assertThat(out.population("year=2025", "age=25-29"))
        .isNotCloseTo(plain.population("year=2025", "age=25-29"), within(1.0));
    assertThat(out.sums("migration-parts", "persons", "part", "period"))
        .containsKey("age anchor,2025-2030")
        .allSatisfy((part, persons) -> assertThat(persons).isCloseTo(0, within(1e-5)));
    assertThat(Cli.tables(tables.path(), temp, "--set", "age_anchor=0").text("population"))
        .isEqualTo(plain.text("population"));
  }

  /**
   * 1,000 of each sex and age, but 3,000 aged 20-24. No one dies or moves, and the reference does
   * not change.
   */
  @Test
  void aBulgeGoesItsWeightOfTheWayBackToItsAge() {
    Folder tables =
        Folder.in(temp)
            .write("settings", "name,value", "last_year,2025")
            .write("survival", "age,rate", "births,1", "0+,1")
            .write("fertility", "age,births_per_1000", "10-49,0")
            .write(
                "population",
                "sex,age,year,population",
                Invented.cohorts(
                    Age.GROUPS,
                    (sex, age) ->
                        sex
                            + ","
                            + age
                            + ",2020,"
                            + (age.from() == 20 ? 3000 : age.from() == 0 ? 0 : 1000)))
            .write(
                "reference-population",
                "age,2020,2025",
                Age.GROUPS.stream().map(age -> age + ",7,7"));
    Folder out = anchored(tables);
    // With the weights, the profile and the plain forecast have the same sum, so the scale is 1.
    double gain = 0.5 * 2000 / (1000 + 10);
    double loss = 0.5 * 2000 / (3000 + 10);
    double excess = (1000 * gain - 3000 * loss) / (0.5 * 5000 + 0.1 * 7000);
    assertThat(out.population("year=2025", "sex=male", "age=20-24"))
        .isCloseTo(1000 * (1 + gain - 0.5 * excess), within(1e-6));
    assertThat(out.population("year=2025", "sex=male", "age=25-29"))
        .isCloseTo(3000 * (1 - loss - 0.5 * excess), within(1e-6));
  }

  static Stream<Arguments> impositions() {
    return Stream.of(
        Arguments.of("scenarios", List.of("scenario,fertility_factor", "fewer,0.9")),
        Arguments.of("adjustments", List.of("component,period,factor", "fertility,2020-2050,0.9")));
  }

  @ParameterizedTest
  @MethodSource("impositions")
  void aTenthFewerBirthsGiveATenthFewerChildren(String table, List<String> lines) {
    assertThat(
            children(anchored(county().write(table, lines.toArray(String[]::new))), 2035)
                / children(anchored(county()), 2035))
        .isCloseTo(0.9, within(0.005));
  }

  @Test
  void laterRatesLaborMigrantsAndDeathsKeepTheirEffect() {
    List<UnaryOperator<Folder>> changes =
        List.of(
            tables -> tables.edit("fertility", text -> text.replaceAll("(25-29,2055),.*", "$1,20")),
            tables -> tables.write("labor-migration", "age,period,persons", "25-34,2020-2025,4000"),
            tables -> tables.write("scenarios", "scenario,mortality_factor", "worse,1.5"));
    List<String> ages = List.of("age=0-4", "age=40-44", "age=80-84");
    Folder plain = Cli.tables(county().path(), temp);
    Folder held = anchored(county());
    for (int i = 0; i < changes.size(); i++) {
      String[] cell = {"year=2040", ages.get(i)};
      Folder changed = changes.get(i).apply(county());
      assertThat(anchored(changed).population(cell) / held.population(cell) - 1)
          .as(ages.get(i))
          .isCloseTo(
              Cli.tables(changed.path(), temp).population(cell) / plain.population(cell) - 1,
              withinPercentage(10));
    }
  }

  @Test
  void migrationThatIsGivenByAgeStands() {
    Folder tables = county().write("given-migration", "age,period,persons", "20-29,2020-2025,800");
    assertThat(anchored(tables).rows("population", "year=2025"))
        .isEqualTo(Cli.tables(tables.path(), temp).rows("population", "year=2025"));
  }

  @Slow
  @Test
  void aWorkbookGetsTheNationsAgesAndIsLive() {
    Path workbook =
        Cli.results(
            Path.of("golden/sample-county.xlsx"), temp, "anchored", "--set", "age_anchor=1");
    assertThat(Workbooks.lines(workbook, "reference-population")).hasSize(37);
    Path halved =
        Workbooks.edit(
            workbook,
            temp,
            book -> {
              Workbooks.type(book, Workbooks.beside(workbook, "About", "age_anchor", 1), 0.5);
              Workbooks.type(book, "All!W15", 500);
            });
    Path recalculated = Programs.recalculated(halved, temp);
    assertThat(Workbooks.content(recalculated, "Summary!A3").text()).isEqualTo("Up to date");
    Workbooks.assertSameResults(recalculated, Cli.results(halved, temp, "again"));
  }

  @Test
  void aTownFollowsItsParent() {
    Path workbook =
        Cli.results(Invented.nested(temp).path(), temp, "region", "--set", "age_anchor=1");
    List<String> profiles =
        Workbooks.lines(workbook, "Age anchor").stream()
            .filter(line -> line.startsWith("20-24") && line.contains("Lake, North"))
            .toList();
    assertThat(profiles)
        .anyMatch(line -> line.contains("reference-population"))
        .anyMatch(line -> !line.contains("reference-population") && line.contains("=0,1,"));
  }

  @Test
  void aReferenceThatDoesNotReachSaysSo() {
    assertThat(
            Cli.refused(
                "run",
                Workbooks.LONG_ISLAND,
                "--csv",
                temp.resolve("none"),
                "--set",
                "age_anchor=1"))
        .contains("with rows for the base year 1990 or earlier");
    assertThat(
            Cli.ok(
                    "run",
                    county().path(),
                    "--csv",
                    temp.resolve("far"),
                    "--set",
                    "age_anchor=1",
                    "--set",
                    "last_year=2060")
                .code())
        .isZero();
    assertThat(new Folder(temp.resolve("far")).text("checks")).contains("ends in 2055");
    assertThat(
            Cli.refused(
                "run",
                county().write("reference-population", "age,2020,2030", "0-4,1,1").path(),
                "--csv",
                temp.resolve("none"),
                "--set",
                "age_anchor=1"))
        .contains("reference-population", "5-9");
    assertThat(
            Cli.refused(
                "run",
                county()
                    .write(
                        "reference-population",
                        "age,2020,2030",
                        AgeAnchor.NEEDED.stream().map(age -> age + ",5,0"))
                    .path(),
                "--csv",
                temp.resolve("none"),
                "--set",
                "age_anchor=1"))
        .contains("an age has no one in 2030");
  }

  @Test
  void theIntervalOfSomeAgesFollowsItsFormula() {
    Folder out = anchored(county().remove("past-totals"));
    ToDoubleFunction<String> figure =
        name -> out.sum("indicators", "value", "year=2030", "indicator=" + name);
    Intervals fit = AgeIntervals.BANDS.get(Age.andOver(65));
    // Ten of the twenty years are known.
    double growth =
        Math.log(out.population("year=2020") / out.population("year=2010")) * Math.sqrt(2);
    double scale =
        (fit.constant()
                + fit.smallness() / Math.sqrt(out.population("year=2020"))
                + fit.growth() * growth)
            * Math.pow(2, 0.1);
    assertThat(figure.applyAsDouble("age_65_plus_upper_80"))
        .isCloseTo(
            figure.applyAsDouble("age_65_plus") * Math.exp(fit.high() * scale), within(1e-6));
    assertThat(Cli.tables(county().path(), temp).text("indicators")).doesNotContain("_80");
  }
}
