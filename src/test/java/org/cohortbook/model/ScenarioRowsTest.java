package org.cohortbook.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that name a scenario. */
class ScenarioRowsTest {
  @TempDir Path temp;

  private Folder inputs(String model) {
    return model.equals("annual")
        ? Invented.annual(temp, "X")
            .write("headship", "age,rate", "8+,0.5")
            .add("settings", "housing_response,1")
        : Invented.county(temp)
            .write("participation", "age,rate", "15-64,0.7")
            .write("households", "year,households,housing_units", "2020,13000,14000")
            .add("settings", "housing_response,1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "five-year|controls|year,population|2030,36000",
        "five-year|housing|year,housing_units,vacancy_rate|2030,16000,0.05",
        "five-year|labor-market|year,jobs|2020,15000;2030,17000",
        "five-year|labor-migration|period,persons|2020-2025,700",
        "five-year|given-migration|period,persons|2025-2030,-400",
        "five-year|adjustments|component,period,factor|mortality,2020-2030,1.3;migration,2025-2030,0.5",
        "five-year|special-populations|sex,age,year,population|male,20-39,2020,0;male,20-39,2030,900",
        "annual|housing|year,housing_units|2013,1200",
        "annual|special-populations|sex,age,year,population|male,6-8,2010,0;male,6-8,2012,300"
      })
  void applyInThatScenarioAsIfTheyWereForAllAndInNoOther(
      String model, String table, String header, String rows) {
    String year = model.equals("annual") ? "year=2013" : "year=2030";
    double without = Cli.tables(inputs(model).path(), temp).population(year);
    double with =
        Cli.tables(inputs(model).write(table, header, Stream.of(rows.split(";", -1))).path(), temp)
            .population(year);
    Folder out =
        Cli.tables(
            inputs(model)
                .write("scenarios", "scenario,fertility_factor", "usual,1", "plan,1")
                .write(
                    table,
                    "scenario," + header,
                    Stream.of(rows.split(";", -1)).map(row -> "plan," + row))
                .path(),
            temp);
    assertThat(with).isNotCloseTo(without, within(10.0));
    assertThat(out.population("scenario=plan", year)).isCloseTo(with, within(1e-6));
    assertThat(out.population("scenario=usual", year)).isCloseTo(without, within(1e-6));
  }

  @Test
  void takeThePlaceOfALikeRowOnlyInTheColumnsThatTheyFill() {
    Folder tables =
        inputs("five-year")
            .write("scenarios", "scenario,fertility_factor", "usual,1", "plan,1")
            .write(
                "labor-market",
                "scenario,year,jobs,net_in_commuters",
                ",2030,16000,1000",
                "plan,2030,18000,");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(out.sum("labor-force", "labor_force", "scenario=plan", "year=2030"))
        .isCloseTo(18_000 - 1000, within(1e-6));
  }

  @Test
  void cannotChangeHistory() {
    Folder tables =
        inputs("five-year")
            .write("scenarios", "scenario,fertility_factor", "usual,1", "plan,1.1")
            .write("adjustments", "scenario,component,period,factor", "plan,fertility,2010-2015,2");
    assertThat(Cli.ok("run", tables.path(), "--csv", temp.resolve("out")).err())
        .contains("not used, since history is the same in every scenario");
    Folder out = new Folder(temp.resolve("out"));
    assertThat(out.sum("factors", "births_factor", "scenario=plan"))
        .isEqualTo(out.sum("factors", "births_factor", "scenario=usual"));
  }
}
