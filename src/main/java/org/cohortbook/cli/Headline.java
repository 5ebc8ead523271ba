package org.cohortbook.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cohortbook.Forecast;
import org.cohortbook.calc.Unit;

/** Prints the totals and factors with which a run ends. */
final class Headline {
  private static final int MOST_ROWS = 12;

  private Headline() {}

  static void print(Forecast forecast, Printer printer) {
    String title = forecast.title();
    printer.line(Character.toUpperCase(title.charAt(0)) + title.substring(1));
    printer.table(1, forecast.scenarios().isEmpty() ? fertility(forecast) : totals(forecast));
    List<Forecast.Factors> factors = forecast.factors();
    // The factors of a region or of several scenarios would be too long a list.
    if (factors.stream().map(each -> List.of(each.scenario(), each.area())).distinct().count()
        == 1) {
      List<List<String>> rows =
          new ArrayList<>(List.of(List.of("Group", "Births factor", "Deaths factor")));
      factors.forEach(
          each ->
              rows.add(
                  List.of(
                      each.group(),
                      Unit.RATE.show(each.birthsFactor()),
                      Unit.RATE.show(each.deathsFactor()))));
      printer.table(1, rows);
    }
  }

  private static List<List<String>> totals(Forecast forecast) {
    List<String> scenarios = forecast.scenarios();
    List<Integer> years = forecast.years();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(
                Stream.of("Year"),
                scenarios.size() == 1 ? Stream.of("Population") : scenarios.stream())
            .toList());
    for (int year : years) {
      if (years.size() <= MOST_ROWS
          || (year - years.get(0)) % 10 == 0
          || year == years.get(years.size() - 1)) {
        Stream<String> totals =
            scenarios.stream().map(each -> Unit.PERSONS.show(forecast.total(each, year)));
        rows.add(Stream.concat(Stream.of(Integer.toString(year)), totals).toList());
      }
    }
    return rows;
  }

  private static List<List<String>> fertility(Forecast forecast) {
    List<Forecast.Fertility> rates = forecast.totalFertility();
    int last = rates.get(rates.size() - 1).year();
    return rates.stream()
        .filter(each -> each.year() == last)
        .map(
            each ->
                List.of(
                    "%s, %s, %s, total fertility rate".formatted(each.method(), each.group(), last),
                    Unit.SHORT_RATE.show(each.tfr())))
        .toList();
  }
}
