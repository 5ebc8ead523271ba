package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Unit;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastTest {
  @TempDir static Path temp;
  private static Cohortbook model;
  private static Forecast forecast;
  private static Folder csv;

  @BeforeAll
  static void runTheRegionUnderTwoScenarios() {
    InputTable scenarios =
        InputTable.of("scenarios", "scenario", "jobs_factor").row("low", 0.9).row("high", 1.1);
    model = Cohortbook.of(Examples.tables("sample-groups", temp)).with(scenarios).load();
    forecast = model.run();
    csv = Folder.in(temp);
    forecast.writeCsv(csv.path());
  }

  private static Stream<String> lines(String table) {
    return csv.text(table).lines().skip(1);
  }

  private static String line(Object... values) {
    return Stream.of(values)
        .map(value -> value instanceof Double number ? Unit.plain(number) : value.toString())
        .collect(Collectors.joining(","));
  }

  @Test
  void itsValuesAreThoseOfTheOutputTables() {
    assertThat(forecast.components())
        .map(
            each ->
                line(
                    each.scenario(),
                    each.area(),
                    each.group(),
                    each.from() + "-" + each.to(),
                    each.births(),
                    each.deaths(),
                    each.netMigration(),
                    each.laborMigration()))
        .hasSize(2 * 4 * 10)
        .containsExactlyElementsOf(lines("components").toList());
    assertThat(forecast.factors())
        .map(
            each ->
                line(
                    each.scenario(),
                    each.area(),
                    each.group(),
                    each.birthsFactor(),
                    each.deathsFactor()))
        .hasSize(2 * 4)
        .containsExactlyElementsOf(lines("factors").toList());
    assertThat(forecast.intervals())
        .map(
            each ->
                line(
                    each.scenario(),
                    each.area(),
                    each.year(),
                    each.lower(),
                    each.persons(),
                    each.upper()))
        .hasSize(2 * 6)
        .containsExactlyElementsOf(lines("intervals").toList());
    assertThat(forecast.laborForce(2020))
        .map(
            each ->
                line(
                    each.scenario(),
                    each.area(),
                    each.group(),
                    each.sex(),
                    each.age(),
                    each.year(),
                    each.persons()))
        .hasSize(2 * 4 * 2 * 18)
        .isSubsetOf(lines("labor-force").toList());
    assertThat(forecast.checks())
        .map(Forecast.Check::message)
        .containsExactlyElementsOf(
            csv.rows("checks").stream().map(row -> row.get("message")).toList());
  }

  @Test
  void theComponentsLeadFromTheFirstTotalToTheLast() {
    assertThat(forecast.scenarios()).containsExactly("low", "high");
    for (String scenario : forecast.scenarios()) {
      double change =
          forecast.components().stream()
              .filter(each -> each.scenario().equals(scenario))
              .mapToDouble(each -> each.births() - each.deaths() + each.netMigration())
              .sum();
      assertThat(forecast.total(scenario, 1970) + change)
          .isCloseTo(forecast.total(scenario, 2020), within(1e-6));
    }
    assertThatThrownBy(() -> forecast.total("middle", 2020))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> forecast.total(2020)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aCellOfAnyScenarioOpensDownToItsInputs() {
    Population cell =
        forecast.population(1995).stream()
            .filter(each -> each.scenario().equals("high") && each.age().equals("25-29"))
            .findFirst()
            .orElseThrow();
    Explanation why = model.explain(cell);
    assertThat(why.value()).isEqualTo(cell.persons());
    assertThat(why.rule().orElseThrow().title()).isEqualTo("Open population");
    assertThat(why.reads().get(0).value() + why.reads().get(1).value()).isEqualTo(cell.persons());
    while (!why.reads().isEmpty()) {
      why = why.reads().get(0);
    }
    assertThat(why.note()).startsWith("input from population.csv line ");
  }

  @Test
  void aFertilityForecastHasRatesAndNoPeople() {
    Forecast rates = Cohortbook.of(Folder.PUBLISHED.resolve("fertility-by-nativity")).run();
    assertThat(rates.years()).isEmpty();
    assertThat(rates.components()).isEmpty();
    Folder out = Folder.in(temp);
    rates.writeCsv(out.path());
    assertThat(rates.totalFertility())
        .isNotEmpty()
        .map(each -> line(each.method(), each.group(), each.year(), each.tfr()))
        .containsExactlyElementsOf(out.text("total-fertility").lines().skip(1).toList());
  }

  @Test
  void workbooksAndTablesAreWrittenTogetherOrNotAtAll() throws IOException {
    Path inTheWay = Files.writeString(temp.resolve("a file"), "");
    Path workbook = temp.resolve("neither.xlsx");
    Forecast one = Cohortbook.of(Folder.LONG_ISLAND).run();
    assertThatThrownBy(() -> one.write(Output.NONE.workbook(workbook).csv(inTheWay)))
        .isInstanceOf(CohortbookException.class);
    assertThat(workbook).doesNotExist();
  }

  @Test
  void aRoundedPopulationIsExplainedAsItIsReported() {
    Cohortbook whole =
        Cohortbook.of(Folder.PUBLISHED.resolve("texas-2018"))
            .with("last_year", "2011")
            .with("whole_persons", "true");
    Population cell = whole.run().population(2011).get(20);
    assertThat(whole.explain(cell).value())
        .isEqualTo(cell.persons())
        .isEqualTo(Math.rint(cell.persons()));
  }
}
