package org.cohortbook.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Results;
import org.cohortbook.model.Totals;
import org.cohortbook.model.fiveyear.FiveYearRun;

/** Prints the totals and factors with which a run ends. */
final class Headline {
  private static final int MOST_ROWS = 12;

  private Headline() {}

  static void print(Results results, Printer printer) {
    printer.line(Subject.capitalize(results.title()));
    Map<String, NavigableMap<Integer, Column>> totals = new LinkedHashMap<>();
    for (Column column : results.columns(Totals.POPULATION.quantity())) {
      if (column.subject().scenario("").who().isEmpty()) {
        totals
            .computeIfAbsent(column.subject().scenario(), absent -> new TreeMap<>())
            .put(column.subject().to(), column);
      }
    }
    if (totals.isEmpty()) {
      printer.table(
          1,
          results.finals().stream()
              .map(
                  last ->
                      List.of(
                          last.cell(0).meaning().toString(),
                          last.quantity().unit().show(last.value())))
              .toList());
    } else {
      years(totals, printer);
    }
    List<Column> births = results.columns(FiveYearRun.BIRTHS_FACTOR.quantity());
    List<Column> deaths = results.columns(FiveYearRun.DEATHS_FACTOR.quantity());
    List<List<String>> factors =
        new ArrayList<>(List.of(List.of("Group", "Births factor", "Deaths factor")));
    for (int i = 0; i < births.size(); i++) {
      factors.add(
          List.of(
              births.get(i).subject().group(),
              Unit.RATE.show(births.get(i).value()),
              Unit.RATE.show(deaths.get(i).value())));
    }
    if (!births.isEmpty()) {
      printer.table(1, factors);
    }
  }

  private static void years(Map<String, NavigableMap<Integer, Column>> totals, Printer printer) {
    NavigableSet<Integer> years = totals.values().iterator().next().navigableKeySet();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(
                Stream.of("Year"),
                totals.keySet().stream().map(name -> name.isEmpty() ? "Population" : name))
            .toList());
    for (int year : years) {
      if (years.size() <= MOST_ROWS || (year - years.first()) % 10 == 0 || year == years.last()) {
        rows.add(
            Stream.concat(
                    Stream.of(Integer.toString(year)),
                    totals.values().stream()
                        .map(own -> Unit.PERSONS.show(requireNonNull(own.get(year)).value())))
                .toList());
      }
    }
    printer.table(1, rows);
  }
}
