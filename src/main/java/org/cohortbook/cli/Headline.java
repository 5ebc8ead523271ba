package org.cohortbook.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Results;
import org.cohortbook.projection.AdjustmentFactors;

/** Prints the totals and factors with which a run ends. */
final class Headline {
  private static final int MOST_ROWS = 12;

  private Headline() {}

  static void print(Results results, Printer printer) {
    printer.line(Subject.capitalize(results.projection().title()));
    Map<String, NavigableMap<Integer, Column>> totals = new LinkedHashMap<>();
    results
        .totals()
        .forEach(
            each ->
                totals.put(results.totals().size() == 1 ? "" : each.scenario(), each.population()));
    if (totals.isEmpty()) {
      printer.table(
          1,
          results.headlines().stream()
              .map(years -> years.lastEntry().getValue())
              .map(
                  last ->
                      List.of(
                          last.cell(0).meaning().toString(),
                          last.quantity().unit().show(last.value())))
              .toList());
    } else {
      years(totals, printer);
    }
    List<Column> births =
        results.projection().factors().stream().map(AdjustmentFactors::births).toList();
    List<Column> deaths =
        results.projection().factors().stream().map(AdjustmentFactors::deaths).toList();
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
