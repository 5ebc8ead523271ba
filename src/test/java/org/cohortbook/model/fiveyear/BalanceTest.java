package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.engine.Engine;
import org.cohortbook.model.Results;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.workbook.Models;

class BalanceTest {
  /** A random area, with many empty cohorts and extreme rates. */
  private static Tables tables(Random random) {
    TablesBuilder builder = new TablesBuilder(Origin.of("random"), Models.BUILT_IN.models());
    int history = random.nextInt(4);
    builder.settle(
        Map.of(
            "base_year",
            "2000",
            "first_year",
            "" + (2000 - 5 * history),
            "last_year",
            "" + (2005 + 5 * random.nextInt(5)),
            "method",
            random.nextBoolean() ? "published" : "standard",
            "migration_method",
            random.nextBoolean() ? "carried" : "stabilized"));
    double empty = random.nextDouble();
    DoubleUnaryOperator upTo = top -> random.nextDouble() < empty ? 0 : random.nextDouble() * top;
    Map<TableKind, List<Row>> rows = new LinkedHashMap<>();
    Consumer<Row> add =
        row -> rows.computeIfAbsent(row.kind(), absent -> new ArrayList<>()).add(row);
    java.util.function.DoubleFunction<Datum> datum = value -> Datum.of(value, Origin.of("random"));
    for (String group : List.of("A", "B").subList(0, 1 + random.nextInt(2))) {
      FiveYear.MOTHERS.forEach(
          age ->
              add.accept(
                  new Row(
                      TableKind.FERTILITY,
                      Key.of(null, group, null).aged(age),
                      datum.apply(upTo.applyAsDouble(200)))));
      for (Sex sex : Sex.BOTH) {
        Key key = Key.of(null, group, sex);
        FiveYear.LEAVING.forEach(
            age ->
                add.accept(
                    new Row(
                        TableKind.SURVIVAL,
                        key.aged(age),
                        datum.apply(1 - upTo.applyAsDouble(1)))));
        add.accept(
            new Row(
                TableKind.LABOR_MIGRATION,
                key.aged(new Age(25, 34)).at(new Time(2000, 2005)),
                datum.apply(random.nextInt(4000) - 3000)));
        for (int year : new TreeSet<>(List.of(2000 - 5 * history, 2000))) {
          FiveYear.AGES.forEach(
              age ->
                  add.accept(
                      new Row(
                          TableKind.POPULATION,
                          key.aged(age).in(year),
                          datum.apply(upTo.applyAsDouble(1000)))));
        }
      }
    }
    new Timeline(2000 - 5 * history, 2000, 2000, 5)
        .history()
        .forEach(
            period ->
                add.accept(
                    new Row(
                        TableKind.VITAL_EVENTS,
                        Key.ANY.at(period),
                        datum.apply(upTo.applyAsDouble(3000)),
                        datum.apply(upTo.applyAsDouble(30_000)))));
    rows.forEach((kind, own) -> builder.add(Table.of(kind, Origin.of("random"), own)));
    return builder.build();
  }

  @Property(tries = 150, seed = "1999")
  void everyCohortBalancesAndStaysAFiniteNumberOfPeople(
      @ForAll @LongRange(max = 1_000_000) long seed) {
    Results results = Engine.run(tables(new Random(seed)), Map.of());
    Map<Meaning, Double> values = new HashMap<>();
    for (Column column : results.calculation().columns()) {
      for (Cell cell : column.cells()) {
        // The formula's own arithmetic gives the same number, so a spreadsheet has no #DIV/0!.
        if (!Double.isFinite(cell.value())
            || cell.byRule() != cell.value()
            || values.put(cell.meaning(), cell.value()) != null) {
          throw new AssertionError(
              cell.meaning() + " is " + cell.value() + " and by its rule " + cell.byRule());
        }
      }
    }
    for (Column deaths :
        results.columns(FiveYear.ADJUSTED_DEATHS).stream()
            .filter(column -> column.size() > 1)
            .toList()) {
      Subject period = deaths.subject();
      int start = period.time().from();
      BiFunction<Integer, Integer, Double> population =
          (year, age) ->
              values.get(new Meaning(period.in(year), "population", deaths.labels().get(age)));
      for (int age = 0; age < 18; age++) {
        double entering =
            age == 0
                ? values.get(new Meaning(period, "births", ""))
                : population.apply(start, age - 1) + (age == 17 ? population.apply(start, 17) : 0);
        double migrants =
            values.get(
                new Meaning(
                    period,
                    start < 2000 ? "net migration" : "final net migration",
                    deaths.labels().get(age)));
        assertThat(population.apply(period.year(), age))
            .isNotNegative()
            .isCloseTo(
                entering - deaths.values()[age] + migrants,
                within(1e-6 + 1e-12 * Math.abs(migrants)));
      }
    }
  }
}
