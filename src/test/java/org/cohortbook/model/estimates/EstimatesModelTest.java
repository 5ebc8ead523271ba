package org.cohortbook.model.estimates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.demography.Sex;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EstimatesModelTest {
  private static final org.assertj.core.data.Offset<Double> CLOSE = within(1e-9);

  @TempDir Path temp;

  /** Each area has 1,000, 2,000 and 3,000 of each sex at ages 0, 1 and 2+. */
  private Folder tiny(String... areas) {
    Function<List<String>, Stream<String>> each =
        rests ->
            Arrays.stream(areas)
                .flatMap(
                    area ->
                        Sex.BOTH.stream()
                            .flatMap(
                                sex -> rests.stream().map(rest -> area + "," + sex + "," + rest)));
    return Folder.in(temp)
        .write(
            "settings",
            "name,value",
            "model,estimates",
            "last_year,2011",
            "male_birth_share,0.5",
            "whole_persons,false")
        .write(
            "population",
            "area,sex,age,year,population",
            each.apply(List.of("0,2010,1000", "1,2010,2000", "2+,2010,3000")))
        .write(
            "deaths",
            "area,sex,age,2010,2011",
            each.apply(List.of("0,10,20", "1,40,60", "2+,300,400")))
        .write("births", "area,2010,2011", Arrays.stream(areas).map(area -> area + ",1800,2200"));
  }

  private static double[] women(Folder out, int year, String area) {
    return Stream.of("0", "1", "2+")
        .mapToDouble(
            age -> out.population("area=" + area, "sex=female", "age=" + age, "year=" + year))
        .toArray();
  }

  @Test
  void equation4TakesHalfOfEachYearsEvents() {
    Folder tables =
        tiny("X")
            .write(
                "international-migration",
                "sex,age,period,persons",
                "female,0,2010-2011,7",
                "female,births,2010-2011,3")
            .write("special-changes", "sex,age,period,persons", "female,1,2010-2011,-50");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(women(out, 2011, "X"))
        .containsExactly(
            new double[] {
              (1800 + 2200) / 4.0 - 20 / 2.0 + 3,
              1000 - 10 / 2.0 - 60 / 2.0 + 7,
              2000 + 3000 - (40 + 300) / 2.0 - 400 / 2.0 - 50
            },
            CLOSE);
    assertThat(out.rows("components").get(0))
        .containsEntry("births", "2000")
        .containsEntry("deaths", "830")
        .containsEntry("net_migration", "-40");
  }

  @Test
  void equation7HoldsASingleYearsRatesConstant() {
    Folder tables =
        tiny("X")
            .edit("deaths", text -> text.replaceAll(",\\d+\n", "\n"))
            .write("births", "year,births", "2010,1800");
    double open = (5000 - 340 / 2.0) / (1 + 300.0 / 3000 / 2);
    double births = 1800.0 / 3000 * open;
    assertThat(women(Cli.tables(tables.path(), temp), 2011, "X"))
        .containsExactly(
            new double[] {
              (1800 + births) / 4 / (1 + 10.0 / 1000 / 2),
              (1000 - 10 / 2.0) / (1 + 40.0 / 2000 / 2),
              open
            },
            CLOSE);
  }

  @Slow
  @Test
  void equation7CarriesRatesForwardExponentially() {
    Path workbook =
        Cli.results(
            tiny("X").write("fertility", "age,births_per_woman", "1,0.3").path(),
            temp,
            "rates",
            "--set",
            "last_year=2012");
    // At age 1 the rate went from 40 / 2,000 to 60 / 965. Age 0 had 990 people and 20 deaths.
    double rate = (60 / 965.0) * (60 / 965.0) / (40 / 2000.0);
    double one = (990 - 20 / 2.0) / (1 + rate / 2);
    Folder out = Cli.tables(workbook, temp);
    assertThat(women(out, 2012, "X")[1]).isCloseTo(one, CLOSE);
    assertThat(out.sum("components", "births", "period=2011-2012"))
        .isCloseTo((2200 + 0.3 * one) / 2, CLOSE);
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void movesAnAprilCensusToJulyOnce() {
    assertThat(women(Cli.tables(tiny("X").path(), temp, "--set", "base_date=april"), 2010, "X"))
        .containsExactly(
            new double[] {
              750 + 900 / 4.0 - 10 / 4.0, 1500 + 250 - 40 / 4.0, 3000 + 500 - 300 / 4.0
            },
            CLOSE);
  }

  @Slow
  @Test
  void domesticFlowsSumToZero() {
    Folder tables =
        tiny("X", "Y", "Z")
            .write("areas", "area,region", "X,East", "Y,West", "Z,West")
            .write(
                "out-migration",
                "origin,destination,age,probability",
                "X,Y,0,0.1",
                "X,West,0,0.2",
                "Y,nation,,0.01",
                "Z,X,births,0.05")
            .write("in-migration", "area,proportion", "X,0.2", "Y,0.2", "Z,0.6");
    Path workbook = Cli.results(tables.path(), temp, "flows");
    Folder out = Cli.tables(workbook, temp);
    // Y gets 100 from X, a quarter of the West's 200, and a fifth of the 10 that it sends out.
    assertThat(women(out, 2011, "Y")[1]).isCloseTo(965 + 100 + 50 - 10 + 2, CLOSE);
    assertThat(women(out, 2011, "X")[0]).isCloseTo(990 + 50, CLOSE);
    assertThat(out.sum("components", "net_migration")).isCloseTo(0, CLOSE);
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  private Folder controlled(String x, String y) {
    return tiny("X", "Y")
        .write(
            "controls",
            "area,sex,age,year,population",
            "X,,,2011," + x,
            "Y,,,2011," + y,
            ",male,0-1,2011,4001",
            ",male,2+,2011,9000",
            ",female,0-1,2011,4000",
            ",female,2+,2011,9100");
  }

  @Test
  void rakesToWholePersonsThatMeetEveryControl() {
    Path out = temp.resolve("out");
    assertThat(
            Cli.ok(
                    "run",
                    controlled("12000", "14100").path(),
                    "--csv",
                    out,
                    "--set",
                    "whole_persons=true")
                .err())
        .contains("the difference is rounding");
    Folder result = new Folder(out);
    assertThat(result.text("population")).doesNotContain(".");
    assertThat(result.population("year=2011")).isEqualTo(26_101);
    assertThat(result.population("year=2011", "area=X")).isEqualTo(12_000);
    assertThat(result.population("year=2011", "sex=female", "age=2+")).isEqualTo(9100);
    assertThat(result.text("checks"))
        .contains(
            "Consistency",
            "0 are negative and 0 are not whole",
            "Year to year,\"Reasonableness: Y");
    // The cohorts of age 1 fell from 1,000 to 965.
    assertThat(result.sum("rake-effect", "components_percent", "age=1")).isCloseTo(3.5, CLOSE);
  }

  @Test
  void namesTheMarginThatCannotBeMet() {
    assertThat(
            Cli.refused("run", controlled("12000", "15000").path(), "--csv", temp.resolve("out")))
        .contains("controls.csv line 2", "X, 2011", "27,000", "26,101");
    Folder empty =
        controlled("12000", "14101")
            .write("special-changes", "area,period,persons", "X,2010-2011,-99999")
            .edit("births", text -> text.replace("X,1800,2200", "X,0,0"));
    assertThat(Cli.refused("run", empty.path(), "--csv", temp.resolve("out")))
        .contains("X, 2011", "all its cells are 0");
  }

  @Test
  void birthsOfOneSexAloneAreRefused() {
    Folder tables =
        tiny("X")
            .write(
                "births", "sex,year,births", "male,2010,900", "female,2010,900", "male,2011,1100");
    assertThat(Cli.refused("run", tables.path(), "--csv", temp.resolve("out")))
        .contains("no female births are given for X, All, 2011");
  }

  @Test
  void anOverrideThatBreaksAControlIsAWarning() {
    Path workbook = Cli.results(controlled("12000", "14101").path(), temp, "raked");
    Path typed =
        Workbooks.edit(
            workbook,
            temp,
            own -> Workbooks.type(own, Workbooks.beside(workbook, "Estimates", "2+", 2), 1));
    assertThat(Cli.ok("run", typed, "--csv", temp.resolve("out")).err())
        .contains("miss the controls for");
  }
}
