package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.Errors;
import org.cohortbook.Forecast;
import org.cohortbook.Output;
import org.cohortbook.calc.Unit;

/** Prints the summary at the end of {@code run} and {@code start}. */
final class Headline {
  private static final int MOST_ROWS = 12;
  private static final int MOST_FLAGS = 5;

  private Headline() {}

  /** Prints the warnings, the figures, and what was written. */
  static void print(
      Forecast forecast,
      Map<Integer, Map<String, Errors>> backtestErrors,
      Output.Written written,
      Printer printer) {
    // Warnings about files that were in the way come last, after the names of the files written.
    printer.warnings(
        forecast.warnings().stream().filter(each -> !written.warnings().contains(each)).toList());
    forecast.checks().stream()
        .filter(check -> check.kind().equals("Flag"))
        .limit(MOST_FLAGS)
        .forEach(
            check ->
                printer.progress(
                    "flag: "
                        + Stream.of(check.scenario(), check.area(), check.message())
                            .filter(part -> !part.isEmpty())
                            .collect(Collectors.joining(": "))));
    long flags = forecast.checks().stream().filter(Forecast.Check::isFlag).count();
    if (flags > 0) {
      printer.progress(
          "note: %s %s listed %s"
              .formatted(
                  Unit.PERSONS.show((double) flags),
                  flags == 1 ? "limit, assumption or flag is" : "limits, assumptions or flags are",
                  written.workbooks().isEmpty() ? "in checks.csv" : "under Checks"));
    }
    print(forecast, printer);
    backtestErrors.forEach((year, errors) -> printer.errors("Percent error in " + year, errors));
    wrote(
        written.workbooks(),
        "workbooks",
        written.backup().map(file -> "; the earlier file is " + file).orElse(""),
        printer);
    wrote(written.tables(), "tables", "", printer);
    written.warnings().forEach(note -> printer.progress("warning: " + note));
  }

  private static void wrote(List<Path> files, String noun, String more, Printer printer) {
    if (!files.isEmpty()) {
      Path first = files.get(0);
      printer.line(
          "Wrote "
              + (files.size() == 1 ? first : files.size() + " " + noun + " to " + first.getParent())
              + more);
    }
  }

  private static void print(Forecast forecast, Printer printer) {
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
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(
                Stream.of("Year"),
                scenarios.size() == 1 ? Stream.of("Population") : scenarios.stream())
            .toList());
    List<Integer> modelYears = forecast.years();
    List<Forecast.Yearly> yearly =
        modelYears.contains(forecast.lastYear()) ? List.of() : forecast.yearly();
    for (int year : years(forecast)) {
      ToDoubleFunction<String> total =
          scenario ->
              modelYears.contains(year)
                  ? forecast.total(scenario, year)
                  : yearly.stream()
                      .filter(each -> each.year() == year && each.scenario().equals(scenario))
                      .mapToDouble(Forecast.Yearly::persons)
                      .sum();
      rows.add(
          Stream.concat(
                  Stream.of(Integer.toString(year)),
                  scenarios.stream().map(each -> Unit.PERSONS.show(total.applyAsDouble(each))))
              .toList());
    }
    return rows;
  }

  /**
   * The years to print: the model's own, thinned to every tenth if they are many. If the last year
   * is not one of the model's, the years after the base year are the round ones.
   */
  private static List<Integer> years(Forecast forecast) {
    List<Integer> years = forecast.years();
    if (!years.isEmpty() && !years.contains(forecast.lastYear())) {
      return IntStream.rangeClosed(
              years.get(0), Math.min(forecast.lastYear(), years.get(years.size() - 1)))
          .filter(year -> year <= forecast.baseYear() ? years.contains(year) : year % 5 == 0)
          .boxed()
          .toList();
    }
    return years.stream()
        .filter(
            year ->
                years.size() <= MOST_ROWS
                    || (year - years.get(0)) % 10 == 0
                    || year == forecast.lastYear())
        .toList();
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
