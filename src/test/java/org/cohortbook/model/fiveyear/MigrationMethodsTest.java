package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import org.assertj.core.data.Offset;
import org.cohortbook.Cohortbook;
import org.cohortbook.support.Cli;
import org.cohortbook.support.CountyA;
import org.cohortbook.support.Folder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each method of migration beside the planner's migrants, adjustments and scenarios. */
class MigrationMethodsTest {
  private static final Offset<Double> EXACT = within(1e-6);
  private static final Offset<Double> ROUNDED = within(0.5);

  @TempDir Path temp;

  private Folder run(Folder tables, Object... more) {
    return Cli.tables(tables.path(), temp, more);
  }

  private static String warnings(Folder tables) {
    return String.join("\n", Cohortbook.of(tables.path()).run().warnings());
  }

  private static double migration(Folder out, String period) {
    return out.sum("components", "net_migration", "period=" + period);
  }

  @ParameterizedTest
  @CsvSource({
    "long-run, labor-migration",
    "stabilized, labor-migration",
    "long-run, given-migration"
  })
  void withOneCensusMigrantsComeOnceAndTheLackOfATrendIsSaid(String method, String table) {
    Folder tables =
        CountyA.oneCensus(temp)
            .edit("settings", text -> text.replace("long-run", " " + method))
            .write(table, "period,persons", "2020-2025,2000");
    Folder out = run(tables);
    assertThat(migration(out, "2020-2025")).isCloseTo(2000, EXACT);
    assertThat(out.sum("components", "net_migration")).isCloseTo(2000, EXACT);
    assertThat(out.yearly(2040)).isCloseTo(90_600, within(200.0));
    assertThat(warnings(tables)).contains("no trend of migration");
  }

  @Test
  void theMemorandumsMethodCarriesThemOn() {
    Folder out =
        run(
            CountyA.oneCensus(temp).write("labor-migration", "period,persons", "2020-2025,2000"),
            "--set",
            "migration_method=carried");
    assertThat(out.yearly(2040)).isCloseTo(97_153, ROUNDED);
  }

  @ParameterizedTest
  @CsvSource({"long-run, ''", "stabilized, ''", "long-run, 2020-2060", "long-run, 2030"})
  void aStandingAdjustmentAppliesOnce(String method, String time) {
    Object[] settings = {"--set", "migration_method=" + method, "--set", "last_year=2060"};
    Folder standing =
        run(
            CountyA.fiveYear(temp)
                .write("adjustments", "component,period,factor", "migration," + time + ",1.5"),
            settings);
    // A row for the first period stays in force, and so is the same.
    Folder first =
        run(
            CountyA.fiveYear(temp)
                .write("adjustments", "component,period,factor", "migration,2020-2025,1.5"),
            settings);
    Folder without = run(CountyA.fiveYear(temp), settings);
    assertThat(migration(standing, "2020-2025"))
        .isCloseTo(1.5 * migration(without, "2020-2025"), EXACT);
    assertThat(migration(standing, "2055-2060"))
        .isCloseTo(migration(first, "2055-2060"), EXACT)
        .isBetween(-1000.0, 1000.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"stabilized", "long-run"})
  void aLaterAdjustmentTakesThePlaceOfAnEarlierOne(String method) {
    Folder tables =
        CountyA.fiveYear(temp).edit("settings", text -> text.replace("long-run", " " + method));
    String header = "component,period,factor";
    Folder whole = run(tables.write("adjustments", header, "migration,2020-2040,1.5"));
    Folder halves =
        run(
            tables.write(
                "adjustments", header, "migration,2020-2030,1.5", "migration,2030-2040,1.5"));
    assertThat(halves.text("population")).isEqualTo(whole.text("population"));

    Folder paused =
        run(tables.write("adjustments", header, "migration,2020-2025,0", "migration,2025-2040,1"));
    assertThat(migration(paused, "2020-2025")).isZero();
    assertThat(Math.abs(migration(paused, "2025-2030"))).isGreaterThan(10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "county-history |"
            + " county,year,population;X,2010,40000;X,2020,50000;Y,2010,43700;Y,2020,40642 |"
            + " X,2070,10000 | counties",
        "labor-market | year,jobs,net_in_commuters;2020,40000,;2040,50000, | 2070,,5000 |"
            + " population"
      })
  void aRowLongAfterTheForecastChangesNothing(
      String table, String lines, String later, String output) {
    Folder tables =
        CountyA.fiveYear(temp)
            .write("participation", "age,rate", "20-64,0.8")
            .write(table, lines.split(";", -1));
    String without = run(tables).text(output);
    assertThat(run(tables.add(table, later)).text(output)).isEqualTo(without);
    assertThat(warnings(tables)).containsPattern("not used, since .*the forecast ends in 2040");
  }

  @ParameterizedTest
  @ValueSource(strings = {"migration,,3", "fertility,,1.5", "mortality,2005,2"})
  void aBacktestLeavesOutAdjustmentsOfTheForecast(String row) {
    Folder tables = CountyA.since2000(temp);
    String without = run(tables, "--backtest", 2010).text("backtest");
    tables.write("adjustments", "component,period,factor", row);
    assertThat(run(tables, "--backtest", 2010).text("backtest")).isEqualTo(without);
    assertThat(Cohortbook.of(tables.path()).backtest(2010).forecast().warnings())
        .contains("A backtest leaves out your assumptions: adjustments");
  }

  @ParameterizedTest
  @ValueSource(strings = {"carried", "long-run"})
  void eventsReportedAfterTheBaseYearCalibrateEveryScenarioAlike(String method) {
    Folder tables =
        CountyA.fiveYear(temp).add("vital-events", "2020-2025,5300,4300", "2025-2030,5400,4500");
    Object[] setting = {"--set", "migration_method=" + method};
    Map<String, String> alone = run(tables, setting).rows("factors").get(0);
    Folder out =
        run(tables.write("scenarios", "scenario,migration_shift", "low,-10", "high,10"), setting);
    assertThat(out.rows("factors"))
        .hasSize(2)
        .allSatisfy(
            row ->
                assertThat(row)
                    .containsEntry("births_factor", alone.get("births_factor"))
                    .containsEntry("deaths_factor", alone.get("deaths_factor")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "labor-migration | period,persons;2040-2045,900 | the forecast ends in 2040",
        "given-migration | period,persons;2010-2015,900 | before the base year",
        "controls | year,population;2063,101000 | the forecast ends in 2040",
        "adjustments | component,period,factor;fertility,2050-2060,2 | the model runs from 2010 to"
            + " 2040",
        "adjustments | component,year,factor;fertility,2060,2 | only for years after",
        "adjustments | component,period,factor;migration,2015-2020,2 | comes from the censuses",
        "adjustments | component,period,factor;mortality,2015-2020,2 | the deaths of that period"
            + " are reported",
        "settings |"
            + " name,value;method,standard;migration_method,long-run;last_year,2040;migration_fade,0.3"
            + " | migration_fade changes nothing"
      })
  void anInputThatIsIgnoredSaysSoAndChangesNothing(String table, String lines, String reason) {
    Folder tables = CountyA.fiveYear(temp).write(table, lines.split(";", -1));
    assertThat(warnings(tables)).contains(reason);
    assertThat(run(tables).text("population"))
        .isEqualTo(run(CountyA.fiveYear(temp)).text("population"));
  }
}
