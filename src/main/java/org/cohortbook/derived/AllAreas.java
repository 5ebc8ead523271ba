package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Context;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Series;

/**
 * The main figures of every area of a region by decade. The summary has their populations, and all
 * the figures of the one area that its drop-down picks.
 */
public final class AllAreas {
  private static final Rule BY_DECADE =
      Quantity.of("areas by decade", Unit.PERSONS, Topics.SUMMARY)
          .across(Quantity.Across.OWN_TIME)
          .rule("Figure for the summary", FrontPage.COPY, "");

  /** A figure of an area in any year; empty where the area has none. */
  private record Measure(
      String name, Unit unit, Function<AreaResults.Derived, Optional<IntFunction<Expr>>> of) {}

  private static final List<Measure> MEASURES =
      List.of(
          new Measure(
              "Population",
              Unit.PERSONS,
              area ->
                  Optional.of(
                      year ->
                          RoundYears.total(
                              List.of(area.trajectory()), area.totals().population(), year))),
          new Measure(
              "80% interval, lower",
              Unit.PERSONS, area -> byYear(area.totals().intervals(), Totals.Bounds::lower)),
          new Measure(
              "80% interval, upper",
              Unit.PERSONS, area -> byYear(area.totals().intervals(), Totals.Bounds::upper)),
          new Measure("Aged 5-17", Unit.PERSONS, area -> indicator(area, "age_5_17")),
          new Measure("Aged 65+", Unit.PERSONS, area -> indicator(area, "age_65_plus")),
          new Measure("Median age", Unit.TENTHS, area -> indicator(area, Indicators.MEDIAN_AGE)),
          new Measure(
              "Labor force",
              Unit.PERSONS,
              area -> byYear(Workers.totals(area.context(), Subject.ALL), workers -> workers)),
          new Measure(
              "Households",
              Unit.PERSONS,
              area -> byYear(households(area), HouseholdCount::households)),
          new Measure(
              "Homes needed",
              Unit.PERSONS,
              area -> byYear(households(area), HouseholdCount::homes)));

  private final Calculation calculation;
  private final Map<String, AreaResults.Derived> areas;
  private final List<Integer> years;

  private AllAreas(Context whole, Map<String, AreaResults.Derived> areas) {
    calculation = whole.calculation();
    this.areas = areas;
    years = decades(whole.scope());
  }

  /** The base year, the years after it that end in 0, and the last year. */
  private static List<Integer> decades(Scope scope) {
    return IntStream.rangeClosed(scope.baseYear(), scope.horizon())
        .filter(year -> year == scope.baseYear() || year % 10 == 0 || year == scope.horizon())
        .boxed()
        .toList();
  }

  private static <T> Optional<IntFunction<Expr>> byYear(
      Map<Integer, T> figures, Function<T, Expr> part) {
    return figures.isEmpty()
        ? Optional.empty()
        : Optional.of(
            year ->
                Series.interpolate(
                    new TreeSet<>(figures.keySet()),
                    year,
                    known -> part.apply(requireNonNull(figures.get(known)))));
  }

  private static Optional<IntFunction<Expr>> indicator(AreaResults.Derived area, String code) {
    return Optional.of(year -> area.overview().indicators().inAnyYear(code, year));
  }

  private static Map<Integer, HouseholdCount> households(AreaResults.Derived area) {
    return area.projection().households().stream()
        .collect(Collectors.toMap(HouseholdCount::year, count -> count));
  }

  /** {@code areas} are by name, with each parent before its children. */
  public static void define(Context whole, Map<String, AreaResults.Derived> areas) {
    AllAreas all = new AllAreas(whole, areas);
    // The drop-down has formulas even in a workbook of values, where it is needed most.
    Calculation live = Calculation.traced(whole.calculation().overrides());
    List<String> names = List.copyOf(areas.keySet());
    Datum cell =
        DropDown.choose(
            DropDown.Kind.AREA,
            whole.tables().shown().area(),
            names,
            names.get(whole.scope().geography().roots().size() == 1 ? 1 : 0),
            whole.problems());
    DropDown choice = DropDown.define(DropDown.Kind.AREA, cell, names, true, live);
    whole.commentary().add(choice);
    Map<Measure, Map<String, List<Column>>> tables = new LinkedHashMap<>();
    MEASURES.forEach(measure -> tables.put(measure, all.define(measure)));
    tables.forEach((measure, rows) -> all.defineForPicked(measure, rows, choice, live));
    whole.calculation().join(live);
    requireNonNull(tables.get(MEASURES.get(0)))
        .values()
        .forEach(
            row ->
                row.forEach(
                    figure -> whole.calculation().define(BY_DECADE, figure.subject(), figure)));
  }

  private Map<String, List<Column>> define(Measure measure) {
    Rule rule =
        Quantity.of("by decade: " + measure.name(), measure.unit(), Topics.ALL_AREAS)
            .shownAs(measure.name())
            .rule("Figure of an area", FrontPage.COPY, "");
    Map<String, List<Column>> rows = new LinkedHashMap<>();
    areas.forEach(
        (name, area) ->
            measure
                .of()
                .apply(area)
                .ifPresent(
                    figure ->
                        rows.put(
                            name,
                            years.stream()
                                .map(
                                    year ->
                                        calculation.define(
                                            rule,
                                            Subject.ALL.area(name).in(year),
                                            figure.apply(year)))
                                .toList())));
    return rows;
  }

  /**
   * Defines the summary's row of a measure for the area in the drop-down. A measure that some area
   * lacks is left out, since it would show as 0.
   */
  private void defineForPicked(
      Measure measure, Map<String, List<Column>> rows, DropDown choice, Calculation live) {
    if (rows.size() < areas.size()) {
      return;
    }
    Rule rule =
        Quantity.of("one area: " + measure.name(), measure.unit(), Topics.SUMMARY)
            .under(Topics.ONE_AREA)
            .across(Quantity.Across.OWN_TIME)
            .shownAs(measure.name())
            .rule(
                "Figure of the area shown",
                "That of the area in the drop-down, from the sheet All areas.",
                "");
    IntStream.range(0, years.size())
        .forEach(
            i ->
                live.define(
                    rule,
                    Subject.ALL.in(years.get(i)),
                    Expr.sumOf(
                        rows.entrySet(),
                        row -> choice.flag(row.getKey()).times(row.getValue().get(i)))));
  }
}
