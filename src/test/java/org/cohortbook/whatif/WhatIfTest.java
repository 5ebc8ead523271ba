package org.cohortbook.whatif;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.cohortbook.CensusBureau;
import org.cohortbook.Cohortbook;
import org.cohortbook.CohortbookException;
import org.cohortbook.Forecast;
import org.cohortbook.Output;
import org.cohortbook.Profile;
import org.cohortbook.WhatIf;
import org.cohortbook.grid.Grid;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A preview has the figures of the workbook that keeps it. */
class WhatIfTest {
  @TempDir Path temp;

  private static Forecast county() {
    return CensusBureau.OFFLINE.model("Sumter County, Florida").run();
  }

  private static double total(Forecast forecast, WhatIf change, int year) {
    return forecast.preview(change, "").profile().yearly().get(year);
  }

  private static double figure(Profile profile, String name, int year) {
    return profile.years().stream()
        .filter(each -> each.year() == year)
        .findFirst()
        .orElseThrow()
        .figures()
        .get(name);
  }

  /** Keeps it, and holds the workbook to the preview, and its other scenarios to what they were. */
  private Path kept(Forecast before, WhatIf change) {
    Path workbook = Folder.in(temp).file("kept.xlsx");
    before.modelWith(change).run().write(Output.NONE.oneWorkbook(workbook));
    Forecast after = Cohortbook.of(workbook).run();
    for (String area : before.areas()) {
      before
          .preview(change, area)
          .profile()
          .yearly()
          .forEach(
              (year, persons) ->
                  assertThat(after.profile("what-if", area).yearly().get(year))
                      .as("%s in %s", area, year)
                      .isCloseTo(persons, within(1e-5)));
    }
    for (String scenario : before.scenarios()) {
      assertThat(after.total(scenario, before.lastYear()))
          .as(scenario)
          .isCloseTo(before.total(scenario, before.lastYear()), within(1e-5));
    }
    return workbook;
  }

  @Test
  void eachEntryDoesWhatItSays() {
    Forecast before = county();
    Profile usual = before.profile("baseline", "");
    WhatIf none = WhatIf.from("baseline");
    double last = usual.yearly().get(2055);
    assertThat(total(before, none, 2055)).isCloseTo(last, within(1e-6));
    assertThat(total(before, none.migration(2), 2055)).isGreaterThan(last);
    assertThat(total(before, none.fertility(0.9), 2055)).isLessThan(last);
    assertThat(total(before, none.mortality(0.9), 2055)).isGreaterThan(last);
    assertThat(total(before, none.total("", 2042, 200_000), 2042)).isCloseTo(200_000, within(1e-4));
    assertThat(
            figure(
                before.preview(none.homes("", 2040, 120_000), "").profile(), "housing_units", 2040))
        .isCloseTo(120_000, within(1e-4));
    assertThat(figure(before.preview(none.jobs("", 2035, 2000), "").profile(), "labor_force", 2035))
        .isCloseTo(figure(usual, "labor_force", 2035) + 2000, within(1.0));
    assertThat(total(before, none.prison("", 2033, 900).campus("", 2034, 600), 2035))
        .isCloseTo(usual.yearly().get(2035) + 1500, within(1e-4));
    assertThat(total(before, none.prison("", 2033, 900), 2030))
        .isCloseTo(usual.yearly().get(2030), within(1e-6));
  }

  @Slow
  @Test
  void theWorkbookHoldsItAsOrdinaryTablesAndIsLive() {
    Forecast before = county();
    WhatIf change =
        WhatIf.from("baseline")
            .migration(-2)
            .homes("", 2040, 120_000)
            .jobs("", 2035, 2000)
            .campus("", 2032, 600)
            .total("", 2050, 230_000);
    Path workbook = kept(before, change);
    assertThat(Workbooks.lines(workbook, "controls").toString())
        .contains("what-if", "2050", "230000");
    assertThat(
            Workbooks.number(
                Programs.recalculated(workbook, temp),
                Workbooks.named(workbook, "ForecastTotal").toString()))
        .isCloseTo(total(before, change, 2055), within(1e-4));
  }

  @Slow
  @Test
  void itStartsFromAScenarioOfARegionAndMovesAwayFromItsTotals() {
    Forecast before =
        Cohortbook.of(Cli.results(Invented.planned(temp).path(), temp, "region")).run();
    for (String scenario : before.scenarios()) {
      assertThat(total(before, WhatIf.from(scenario), 2030))
          .as(scenario)
          .isCloseTo(before.total(scenario, 2030), within(1e-4));
    }
    assertThat(total(before, WhatIf.from("middle").migration(3), 2030)).isGreaterThan(46_500 + 500);
    Path workbook =
        kept(
            before,
            WhatIf.from("high")
                .fertility(1.1)
                .jobs("", 2030, 300)
                .prison("Hill", 2024, 200)
                .total("Hill", 2030, 13_000));
    assertThat(BookReader.read(workbook).sheets())
        .map(Grid::name)
        .noneMatch(sheet -> sheet.endsWith(TableSources.MOVED));
  }

  @Slow
  @Test
  void overridesAndFormulasCountAndStay() {
    Path result =
        Cli.results(
            Invented.county(temp).write("controls", "year,population", "2030,34000").path(),
            temp,
            "county");
    Path edited =
        Workbooks.edit(
            result,
            temp,
            book -> {
              Workbooks.type(book, "North!V14", 300);
              Workbooks.type(book, "Mine!A1", 33_500);
              Workbooks.type(book, "controls!B2", "=Mine!A1");
            });
    Path workbook =
        kept(
            Cohortbook.of(edited).run(),
            WhatIf.from("baseline").migration(4).total("", 2025, 33_000));
    assertThat(Workbooks.content(workbook, "controls!B2").formula()).isEqualTo("Mine!A1");
    assertThat(Workbooks.number(workbook, "North!V14")).isEqualTo(300);
  }

  @Test
  void theAnnualModelTakesOneToo() {
    Path result = Cli.results(Invented.counties(temp).path(), temp, "annual");
    kept(Cohortbook.of(result).run(), WhatIf.from("baseline").migration(5).fertility(1.2));
  }

  @Test
  void everyBadEntryIsNamed() {
    Forecast before = Cohortbook.of(Invented.nested(temp).path()).run();
    WhatIf bad =
        WhatIf.from("baseline")
            .named("Baseline")
            .total("", 2019, 5)
            .prison("Nowhere", 2025, 5)
            .homes("Hill", 2025, -1)
            .fertility(Double.NaN);
    assertThat(
            catchThrowableOfType(CohortbookException.class, () -> before.preview(bad, ""))
                .details())
        .map(CohortbookException.Problem::source)
        .containsExactlyInAnyOrder("name", "total", "prison", "homes", "fertility");
    assertThat(
            catchThrowableOfType(
                    CohortbookException.class,
                    () -> before.preview(WhatIf.from("baseline").jobs("Hill", 2025, 5), ""))
                .getMessage())
        .contains("jobs", "participation");
  }
}
