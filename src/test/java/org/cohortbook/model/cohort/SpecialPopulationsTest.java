package org.cohortbook.model.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.cohortbook.Cohortbook;
import org.cohortbook.support.Cli;
import org.cohortbook.support.CountyA;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Special populations beside group quarters, workers, groups and controls. */
class SpecialPopulationsTest {
  private static final Offset<Double> EXACT = within(1e-6);
  private static final Offset<Double> ROUNDED = within(0.5);

  @TempDir Path temp;

  private Folder run(Folder tables, Object... more) {
    return Cli.tables(tables.path(), temp, more);
  }

  private static double outsideHouseholds(Folder out, int year) {
    return out.population("year=" + year)
        - out.sum("households", "household_population", "year=" + year);
  }

  @ParameterizedTest
  @CsvSource({
    "college, prison, 2500",
    "military, state prison, 2500",
    "shelter, prison, 2500",
    "college, State Penitentiary, 2500",
    "college, Fort Drum, 2500",
    "other noninstitutional, college, 2500",
    "noninstitutional, prison, 2500",
    "correctional, prison, 1500",
    "institutionalized, prison, 1500",
    "'', prison, 1500",
    "college, '', 1500"
  })
  void theyAreTakenOffOnlyTheGroupQuartersThatMayCountThem(
      String row, String special, int outside) {
    Folder out =
        run(
            CountyA.fiveYear(temp)
                .write("households", "year,households,housing_units", "2020,36000,40000")
                .write("group-quarters", "kind,age,year,population", row + ",18-29,2020,1000")
                .write(
                    "special-populations",
                    "kind,sex,age,year,population",
                    special + ",male,20-29,2020,1500"));
    assertThat(outsideHouseholds(out, 2020)).isCloseTo(outside, EXACT);
    assertThat(outsideHouseholds(out, 2040)).isCloseTo(outside, EXACT);
    assertThat(out.text("checks"))
        .contains(outside == 2500 ? "is added to the group quarters" : "counts once");
  }

  @Test
  void aGuessAtTheirKindIsAWarning() {
    Folder tables =
        CountyA.fiveYear(temp)
            .write("group-quarters", "kind,age,year,population", "college,18-24,2020,1000")
            .write(
                "special-populations",
                "kind,sex,age,year,population",
                "Hillside,male,20-24,2020,500");
    assertThat(Cohortbook.of(tables.path()).run().warnings())
        .anyMatch(warning -> warning.contains("If it is of another kind"));
  }

  @Test
  void moreOfThemThanTheCensusHasIsAWarning() {
    for (Folder tables : List.of(CountyA.fiveYear(temp), CountyA.annual(temp))) {
      tables.write(
          "special-populations", "kind,sex,age,year,population", "prison,male,20-24,2020,9000");
      assertThat(Cohortbook.of(tables.path()).run().warnings())
          .anyMatch(warning -> warning.contains("larger than the census"));
    }
  }

  @Test
  void eachKindIsFoundOnce() {
    Folder out =
        run(
            CountyA.fiveYear(temp)
                .write(
                    "group-quarters",
                    "kind,age,year,population",
                    "college,18-24,2020,1000",
                    ",18-64,2020,900")
                .write(
                    "special-populations",
                    "kind,sex,age,year,population",
                    "campus,female,20-24,2020,600",
                    "prison,male,20-29,2020,500"));
    // The college row has the 600, and the row with no kind has the 500.
    assertThat(outsideHouseholds(out, 2020)).isCloseTo(1000 + 900, EXACT);
  }

  @Test
  void aPrisonThatOpensBelowTheThresholdAddsItsPeopleAndNothingElse() {
    Folder tables =
        CountyA.annual(temp)
            .write("households", "year,households,housing_units", "2020,36000,40000")
            .write("participation", "age,rate", "20-64,0.8");
    Folder without = run(tables);
    Folder with =
        run(
            tables.write(
                "special-populations", "kind,sex,age,2020,2022", "prison,male,20-49,0,3000"));
    assertThat(with.yearly(2025)).isCloseTo(without.yearly(2025) + 3000, EXACT);
    assertThat(with.sum("households", "households", "year=2025")).isCloseTo(36_758, ROUNDED);
    assertThat(with.sum("labor-force", "labor_force", "year=2025"))
        .isCloseTo(without.sum("labor-force", "labor_force", "year=2025"), EXACT);
  }

  @Test
  void oneThatClosesBelowTheThresholdTakesItsPeopleAway() {
    Folder out =
        run(
            CountyA.annual(temp)
                .write("special-populations", "sex,age,2020,2022", "male,20-49,1000,0"));
    assertThat(out.sum("migration-parts", "persons", "part=change in special populations"))
        .isCloseTo(-1000, EXACT);
  }

  @Test
  void aRowWithNoGroupIsSharedAsThoseAgesAre() {
    Folder out =
        run(
            Invented.county(temp)
                .write(
                    "special-populations", "kind,sex,age,2020,2025", "prison,male,20-29,0,1000"));
    ToDoubleFunction<String> men =
        group ->
            Stream.of("age=20-24", "age=25-29")
                .mapToDouble(age -> out.population("group=" + group, "sex=male", age, "year=2020"))
                .sum();
    double north =
        men.applyAsDouble("North") / (men.applyAsDouble("North") + men.applyAsDouble("South"));
    assertThat(out.sum("migration-parts", "persons", "period=2020-2025")).isCloseTo(1000, EXACT);
    assertThat(out.sum("migration-parts", "persons", "period=2020-2025", "group=North"))
        .isCloseTo(1000 * north, EXACT);
  }

  @Slow
  @Test
  void soAreMigrantsAndTheWorkbookIsLive() {
    Path workbook =
        Cli.results(
            Invented.county(temp)
                .write("special-populations", "kind,sex,age,2020", "prison,male,20-29,300")
                .write("labor-migration", "period,persons", "2020-2025,500")
                .path(),
            temp,
            "shared");
    Path edited =
        Workbooks.edit(workbook, temp, book -> Workbooks.type(book, "'labor-migration'!B2", 800));
    assertThat(Cli.tables(edited, temp).sum("components", "labor_migration")).isCloseTo(800, EXACT);
    Workbooks.assertSameResults(
        Cli.results(edited, temp, "rerun"), Programs.recalculated(edited, temp));
  }

  @Test
  void aKindWithAndWithoutAGroupIsRefused() {
    assertThat(
            Cli.refused(
                "run",
                Invented.county(temp)
                    .write(
                        "special-populations",
                        "group,sex,age,2020",
                        ",male,20-29,300",
                        "North,male,20-29,200")
                    .path()))
        .contains("special-populations.csv line 3", "also given with no group");
  }

  @Test
  void aControlForAllAreasScalesTheirOrdinaryPeopleAlike() {
    Folder tables =
        Invented.county(temp)
            .remove("vital-events")
            .edit("population", text -> text.replace("group", "area"))
            .write("special-populations", "area,sex,age,2010", "South,male,20-39,800");
    Folder free = run(tables);
    Folder held = run(tables.write("controls", "year,population", "2025,40000"));
    double factor = (40_000 - 800) / (free.yearly(2025) - 800);
    assertThat(held.population("area=North", "year=2025"))
        .isCloseTo(free.population("area=North", "year=2025") * factor, EXACT);
  }
}
