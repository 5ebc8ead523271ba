package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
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
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationTest {
  @TempDir Path temp;

  /** The sample county reports the events of 2010-2015 and 2015-2020. */
  private Folder county() {
    return new Folder(Examples.tables("sample-county", temp));
  }

  private static double factor(Folder out, String events) {
    return out.sum("factors", events + "_factor");
  }

  @ParameterizedTest
  @ValueSource(strings = {"births", "deaths"})
  void priorEventsDrawAFactorTowardsOne(String events) {
    Folder tables = county();
    double reported = tables.sum("vital-events", events);
    double estimated = reported / factor(Cli.tables(tables.path(), temp), events);
    assertThat(factor(Cli.tables(tables.path(), temp, "--set", "prior_events=5000"), events))
        .isCloseTo((reported + 5000) / (estimated + 5000), within(1e-12));
  }

  @Test
  void excessDeathsStayInHistoryAndOutOfTheFactor() {
    Folder tables = county();
    double reported = tables.sum("vital-events", "deaths");
    Folder before = Cli.tables(tables.path(), temp);
    Folder after =
        Cli.tables(tables.write("excess-deaths", "period,deaths", "2015-2020,400").path(), temp);
    assertThat(factor(after, "deaths"))
        .isCloseTo(factor(before, "deaths") * (reported - 400) / reported, within(1e-12));
    assertThat(after.rows("components", "period=2015-2020"))
        .isEqualTo(before.rows("components", "period=2015-2020"));
  }

  /** The groups share the area's events, so each has the area's factor, however small it is. */
  @Test
  void groupsShareThePriorAndTheExcess() {
    Folder tables =
        Invented.county(temp)
            .write(
                "vital-events",
                "period,births,deaths",
                "2010-2015,900,1500",
                "2015-2020,1100,1700");
    double estimated =
        3200 / Cli.tables(tables.path(), temp).sum("factors", "deaths_factor", "group=North");
    Folder out =
        Cli.tables(
            tables.write("excess-deaths", "period,deaths", "2015-2020,200").path(),
            temp,
            "--set",
            "prior_events=1000");
    assertThat(out.sums("factors", "deaths_factor", "group").values())
        .hasSize(2)
        .allSatisfy(
            factor -> assertThat(factor).isCloseTo(4000 / (estimated + 1000), within(0.002)));
  }

  @Test
  void excessDeathsThatCannotBeSayWhy() {
    Folder tables = county();
    assertThat(
            Cli.refused(
                "run",
                tables.write("excess-deaths", "period,deaths", "2015-2020,99999").path(),
                "--csv",
                temp.resolve("none")))
        .contains("excess-deaths.csv line 2", "expected at most");
    assertThat(
            Cli.ok(
                    "run",
                    tables.write("excess-deaths", "period,deaths", "2025-2030,10").path(),
                    "--csv",
                    temp.resolve("out"))
                .err())
        .contains("not calibrated on that period");
  }

  @Slow
  @Test
  void aWorkbookShowsTheLaterSettingsOnlyWhereTheyAreGiven() {
    Path stored = Path.of("golden/sample-county.xlsx");
    assertThat(Workbooks.lines(stored, "About").toString()).doesNotContain("prior_events");
    Path set = Cli.results(stored, temp, "set", "--set", "prior_events=100");
    assertThat(Workbooks.number(set, Workbooks.beside(set, "About", "format version", 1)))
        .isEqualTo(2);
    Path edited =
        Workbooks.edit(
            set,
            temp,
            book -> Workbooks.type(book, Workbooks.beside(set, "About", "prior_events", 1), 9000));
    Workbooks.assertSameResults(
        Programs.recalculated(edited, temp), Cli.results(edited, temp, "again"));
  }

  @Slow
  @ParameterizedTest
  @ValueSource(
      strings = {
        "golden/sample-county.xlsx",
        "src/test/resources/formats/1/release-2/imported.xlsx"
      })
  void aLaterSettingCanBeTypedBelowTheOthers(String file) {
    Path stored = Path.of(file);
    int row =
        1
            + Integer.parseInt(
                Workbooks.beside(stored, "About", "housing_response", 1).replaceAll("\\D", ""));
    Path typed =
        Workbooks.edit(
            stored,
            temp,
            book -> {
              Workbooks.type(book, "About!A" + row, "prior_events");
              Workbooks.type(book, "About!B" + row, 5000);
            });
    Path rerun = Cli.results(typed, temp, "rerun");
    assertThat(Workbooks.lines(rerun, "About"))
        .filteredOn(line -> line.startsWith("prior_events"))
        .hasSize(1);
    assertThat(Cli.tables(rerun, temp).text("factors"))
        .isEqualTo(Cli.tables(stored, temp, "--set", "prior_events=5000").text("factors"));
    assertThat(Workbooks.content(Programs.recalculated(rerun, temp), "Summary!A3").text())
        .isEqualTo("Up to date");
  }

  /**
   * The mean distance of the factors of 2000-2010 from those of the next decade, in the counties
   * under 5,000 people.
   */
  @Slow
  @Test
  void theFactorsOfSmallCountiesLastBetterWithAPrior() throws IOException {
    Cohortbook counties =
        Cohortbook.of(Folder.publicData("county-history"))
            .with("first_year", "2000")
            .with("last_year", "2025")
            .load();
    Forecast later = counties.with("calibration_from", "2010").run();
    Set<String> small =
        later.yearly().stream()
            .filter(each -> each.year() == 2010 && each.persons() < 5000)
            .map(Forecast.Yearly::area)
            .collect(Collectors.toSet());
    List<String> shown = new ArrayList<>();
    for (String prior : List.of("0", "100")) {
      List<Forecast.Factors> early =
          counties.with("calibration_to", "2010").with("prior_events", prior).run().factors();
      List<Forecast.Factors> late = later.factors();
      for (ToDoubleFunction<Forecast.Factors> factor :
          List.<ToDoubleFunction<Forecast.Factors>>of(
              Forecast.Factors::birthsFactor, Forecast.Factors::deathsFactor)) {
        shown.add(
            String.format(
                Locale.ROOT,
                "%.3f",
                IntStream.range(0, early.size())
                    .filter(i -> small.contains(early.get(i).area()))
                    .mapToDouble(
                        i ->
                            Math.abs(
                                factor.applyAsDouble(early.get(i))
                                    - factor.applyAsDouble(late.get(i))))
                    .average()
                    .orElseThrow()));
      }
    }
    assertThat(Files.readString(Path.of("docs/five-year-model.md")))
        .contains(
            "from %s to %s for births, and from %s to %s for deaths"
                .formatted(shown.get(0), shown.get(2), shown.get(1), shown.get(3)));
    assertThat(shown.get(2)).isLessThan(shown.get(0));
    assertThat(shown.get(3)).isLessThan(shown.get(1));
  }
}
