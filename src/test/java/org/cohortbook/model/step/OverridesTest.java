package org.cohortbook.model.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.assertj.core.data.Offset;
import org.cohortbook.grid.Address;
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
import org.junit.jupiter.params.provider.ValueSource;

/** Cells that are typed over, beside the components, controls, parents and special populations. */
class OverridesTest {
  private static final Offset<Double> EXACT = within(1e-6);
  private static final Offset<Double> ROUNDED = within(0.5);

  @TempDir Path temp;

  private Folder run(Folder tables, Object... more) {
    return Cli.tables(tables.path(), temp, more);
  }

  private Path typed(Folder tables, String cell, double more) {
    Path results = Cli.results(tables.path(), temp, "results");
    return Workbooks.edit(
        results, temp, book -> Workbooks.type(book, cell, Workbooks.number(results, cell) + more));
  }

  private static double unexplained(Folder out, int from, int to) {
    String period = "period=" + from + "-" + to;
    return out.population("year=" + to)
        - out.population("year=" + from)
        - out.sum("components", "births", period)
        + out.sum("components", "deaths", period)
        - out.sum("components", "net_migration", period);
  }

  /** The open population of 2025, the closed one, and the boys who are born. */
  @ParameterizedTest
  @ValueSource(strings = {"All!Y15", "All!U15", "All!P9"})
  void whatTheyAddIsAPartOfMigration(String cell) {
    Folder out = Cli.tables(typed(CountyA.fiveYear(temp), cell, 2000), temp);
    assertThat(unexplained(out, 2020, 2025)).isCloseTo(0, within(1e-5));
    assertThat(out.sum("migration-parts", "persons", "part=overrides")).isCloseTo(2000, EXACT);
    assertThat(out.text("checks")).contains("change the population of A by 2,000 in 2020-2025");
  }

  @Slow
  @Test
  void theSheetBalancesBeforeTheNextRun() {
    Path edited = typed(CountyA.fiveYear(temp), "All!Y15", 2000);
    Path live = Programs.recalculated(edited, temp);
    assertThat(Workbooks.number(live, Workbooks.beside(live, "Totals", "Total net migration", 4)))
        .isCloseTo(3582, ROUNDED);
    assertThat(Cli.tables(edited, temp).sum("components", "net_migration", "period=2020-2025"))
        .isCloseTo(3582, ROUNDED);
    assertThat(Workbooks.content(live, "Summary!A3").text()).isEqualTo("Up to date");
  }

  @Test
  void historyBalancesToo() {
    Folder out = Cli.tables(typed(CountyA.fiveYear(temp), "All!G15", 300), temp);
    assertThat(unexplained(out, 2010, 2015)).isCloseTo(0, within(1e-5));
  }

  @Test
  void aControlThatAnOverrideBreaksIsNamed() {
    Folder out =
        Cli.tables(
            typed(
                CountyA.fiveYear(temp).write("controls", "year,population", "2025,95000"),
                "All!Y15",
                2000),
            temp);
    assertThat(out.text("checks"))
        .contains("A, 2025 is 95,000, but the forecast has 97,000", "An override breaks a control");
  }

  @Test
  void oneThatComesBeforeTheControlLeavesItMet() {
    Folder out =
        Cli.tables(
            typed(
                CountyA.fiveYear(temp).write("controls", "year,population", "2025,95000"),
                "All!V15",
                2000),
            temp);
    assertThat(out.yearly(2025)).isCloseTo(95_000, EXACT);
    assertThat(out.text("checks")).doesNotContain("An override breaks");
  }

  @Slow
  @Test
  void theAnnualModelGoesOnFromAPopulationWithSpecialPopulations() {
    Folder tables = Invented.state(temp);
    Folder usual = run(tables);
    Path results = Cli.results(tables.path(), temp, "results");
    String cell = Workbooks.beside(results, "Projection", "3", 2);
    Path edited = typed(tables, cell, 100);
    Folder out = Cli.tables(edited, temp);
    assertThat(out.sum("migration-parts", "persons", "part=overrides")).isCloseTo(100, EXACT);
    // They survive at 0.995 x the trend of the life tables, whose death rate at age 4 falls from
    // 0.024 to 0.022. Then they gain 0.8 x 1% by migration.
    double trend = (1 - 0.022 / 1.011) / (1 - 0.024 / 1.012);
    assertThat(out.yearly(2012) - usual.yearly(2012))
        .isCloseTo(100 * 0.995 * trend * 1.008, within(0.01));
    assertThat(Workbooks.content(Programs.recalculated(edited, temp), "Summary!A3").text())
        .startsWith("Run again");
    Path rerun = Cli.results(edited, temp, "rerun");
    Workbooks.assertSameResults(rerun, Programs.recalculated(rerun, temp));
  }

  @Test
  void childrenThatNoLongerAddUpAreNamed() {
    Path results = Cli.results(Invented.counties(temp).path(), temp, "results");
    Address title =
        Address.parse(Workbooks.beside(results, "Projection", "Population: A, All male", 2))
            .orElseThrow();
    String cell = new Address(title.sheet(), title.row() + 4, title.column()).toString();
    assertThat(Cli.tables(typed(Invented.counties(temp), cell, 40), temp).text("checks"))
        .contains("the areas of State differ from it by 40 people in 2011");
  }
}
