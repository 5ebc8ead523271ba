package org.cohortbook.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.InputTable;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Less mortality, more fertility or more migrants never lowers the population of an area that has
 * no labor market.
 */
class DirectionTest {
  @TempDir Path temp;

  private static Forecast run(Folder tables, InputTable table, String... settings) {
    Cohortbook model = Cohortbook.of(tables.path()).with(table);
    for (String setting : settings) {
      model = model.with(setting.split("=", 2)[0], setting.split("=", 2)[1]);
    }
    return model.run();
  }

  private static void assertNeverLower(Forecast more, Forecast less, String what) {
    more.years()
        .forEach(
            year ->
                assertThat(more.total(year))
                    .as("%s, %s", what, year)
                    .isGreaterThanOrEqualTo(less.total(year) - 1e-6));
    int last = more.years().get(more.years().size() - 1);
    assertThat(more.total(last)).as(what).isGreaterThan(less.total(last));
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"carried", "stabilized", "long-run"})
  void inTheFiveYearModel(String method) {
    Random random = new Random(15);
    for (int trial = 0; trial < 40; trial++) {
      Folder tables =
          random.nextBoolean()
              ? Invented.county(temp)
              : Invented.county(temp).remove("vital-events");
      double low = 0.5 + random.nextDouble();
      double high = low + 0.01 + random.nextDouble() / 2;
      String age = Age.GROUPS.get(3 + random.nextInt(6)).toString();
      String when = List.of("", "2020-2025", "2025-2030").get(random.nextInt(3));
      DoubleFunction<InputTable> table =
          switch (trial % 5) {
            case 0 ->
                factor ->
                    InputTable.of("adjustments", "component", "age", "period", "factor")
                        .row("mortality", age, when, 1 / factor);
            case 1 ->
                factor ->
                    InputTable.of("adjustments", "component", "age", "period", "factor")
                        .row("fertility", age, when, factor);
            case 2 ->
                factor ->
                    InputTable.of("scenarios", "scenario", "fertility_factor", "mortality_factor")
                        .row("a", factor, 1 / factor);
            case 3 ->
                factor ->
                    InputTable.of("labor-migration", "group", "age", "period", "persons")
                        .row("North", age, "2020-2025", 400 * (factor - 1));
            default ->
                factor ->
                    InputTable.of("given-migration", "group", "period", "persons")
                        .row("South", "2025-2030", 900 * (factor - 1));
          };
      String[] settings = {
        "migration_method=" + method,
        "last_year=2060",
        "method=" + (random.nextBoolean() ? "standard" : "published")
      };
      assertNeverLower(
          run(tables, table.apply(high), settings),
          run(tables, table.apply(low), settings),
          "trial " + trial);
    }
  }

  @Test
  void inTheAnnualModel() {
    Random random = new Random(15);
    for (int trial = 0; trial < 40; trial++) {
      Folder tables =
          trial % 4 < 2 && random.nextBoolean() ? Invented.residual(temp) : Invented.state(temp);
      double low = 0.5 + random.nextDouble();
      double high = low + 0.01 + random.nextDouble() / 2;
      int age = random.nextInt(12);
      DoubleFunction<InputTable> table =
          switch (trial % 4) {
            case 0 ->
                factor ->
                    InputTable.of("scenarios", "scenario", "fertility_factor", "mortality_factor")
                        .row("a", factor, 1 / factor);
            case 1 ->
                factor ->
                    InputTable.of("international-migration", "age", "year", "persons")
                        .row(age, 2012, 100 * (factor - 1));
            case 2 ->
                factor ->
                    InputTable.of("migration", "age", "rate")
                        .row(null, 0.01)
                        .row(age, factor / 10 - 0.1);
            default ->
                factor -> InputTable.of("fertility-targets", "year", "tfr").row(2020, factor);
          };
      assertNeverLower(
          run(tables, table.apply(high), "last_year=2030"),
          run(tables, table.apply(low), "last_year=2030"),
          "trial " + trial);
    }
  }

  @Test
  void inTheEstimates() {
    Random random = new Random(15);
    Folder tables = Invented.estimates(temp);
    for (int trial = 0; trial < 10; trial++) {
      int age = random.nextInt(12);
      int persons = random.nextInt(200) - 100;
      IntFunction<InputTable> table =
          more ->
              InputTable.of("international-migration", "area", "age", "period", "persons")
                  .row("A", age, "2011-2012", persons + more);
      assertNeverLower(
          run(tables, table.apply(1 + random.nextInt(50))),
          run(tables, table.apply(0)),
          "trial " + trial);
    }
  }
}
