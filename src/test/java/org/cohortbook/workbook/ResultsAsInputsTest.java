package org.cohortbook.workbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortbook.Audit;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A result workbook means the same as the tables that it came from. */
class ResultsAsInputsTest {
  @TempDir Path temp;

  private static double total(Path input, int year, String... settings) {
    Cohortbook model = Cohortbook.of(input);
    for (int i = 0; i < settings.length; i += 2) {
      model = model.with(settings[i], settings[i + 1]);
    }
    return model.run().total(year);
  }

  @Test
  void alsoWithALongerHorizon() {
    Path tables = Invented.town(temp).path();
    assertThat(total(Cli.results(tables, temp, "short"), 2035, "last_year", "2035"))
        .isEqualTo(total(tables, 2035, "last_year", "2035"));
  }

  @Test
  void alsoWhenEventsAreReportedForAFurtherPeriod() {
    Folder tables = Invented.county(temp);
    Path result =
        Workbooks.edit(
            Cli.results(tables.path(), temp, "before"),
            temp,
            workbook -> {
              Workbooks.type(workbook, "'vital-events'!A4", "2020-2025");
              Workbooks.type(workbook, "'vital-events'!B4", 2500);
              Workbooks.type(workbook, "'vital-events'!C4", 2100);
            });
    assertThat(total(result, 2030))
        .isCloseTo(
            total(tables.edit("vital-events", text -> text + "2020-2025,2500,2100\n").path(), 2030),
            within(1e-6));
  }

  @Test
  void birthsTypedInTheirRowAreReported() {
    Folder tables = Invented.county(temp);
    Path typed =
        Workbooks.edit(
            Cli.results(tables.path(), temp, "typed"),
            temp,
            workbook -> Workbooks.type(workbook, "North!K76", 1500));
    assertThat(Cli.tables(typed, temp).sum("components", "births", "period=2015-2020"))
        .isCloseTo(1800, within(1e-6));
    tables.write(
        "vital-events",
        "group,period,births,deaths",
        ",2010-2015,1750,1900",
        ",2015-2020,1800,2000",
        "North,2015-2020,1500,");
    assertThat(total(Cli.results(typed, temp, "again"), 2030))
        .isCloseTo(total(tables.path(), 2030), within(1e-6));
  }

  @Test
  void aStrayFigureInTheForecastLeavesTheCalibrationAlone() {
    Folder tables = Invented.county(temp);
    List<Forecast.Factors> before = Cohortbook.of(tables.path()).run().factors();
    tables.write(
        "vital-events",
        "group,period,births,deaths",
        ",2010-2015,1750,1900",
        ",2015-2020,1800,2000",
        "North,2025-2030,1500,");
    assertThat(Cohortbook.of(tables.path()).run().factors()).isEqualTo(before);
  }

  @Test
  void aNewCensusCanBeTypedOverItsForecast() {
    String base = Workbooks.beside(Workbooks.GOLDEN, "About", "base_year", 1);
    Path typed =
        Workbooks.edit(
            Workbooks.GOLDEN,
            temp,
            workbook -> {
              IntStream.concat(IntStream.rangeClosed(10, 27), IntStream.rangeClosed(35, 52))
                  .forEach(row -> Workbooks.type(workbook, "White!AV" + row, 60_000));
              Workbooks.type(workbook, base, 2000);
            });
    Path result = Cli.results(typed, temp, "rebased");
    assertThat(total(result, 2000)).isEqualTo(36 * 60_000);
    assertThat(Audit.of(result).findings()).isEmpty();
  }

  @Test
  void aTypedTotalPointsToControls() {
    Path typed =
        Workbooks.edit(
            Workbooks.GOLDEN, temp, workbook -> Workbooks.type(workbook, "White!BN56", 2_500_000));
    assertThat(Cohortbook.of(typed).run().warnings())
        .anyMatch(
            warning ->
                warning.contains("White!BN56: 2,500,000 is typed over a total")
                    && warning.contains("1,957,344")
                    && warning.contains("the table controls"));
  }
}
