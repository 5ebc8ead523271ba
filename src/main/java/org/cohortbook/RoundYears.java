package org.cohortbook;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Results;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Series;

/**
 * A {@link Forecast} in the years that end in 0 and 5, up to its last year, as its workbook shows
 * it. Ages between the model's own years follow the cohorts, and other figures lie on a straight
 * line.
 */
public final class RoundYears {
  private final List<Results> runs;
  private final int lastYear;

  RoundYears(List<Results> runs, int lastYear) {
    this.runs = runs;
    this.lastYear = lastYear;
  }

  private Stream<Trajectory> leaves() {
    return runs.stream().flatMap(run -> run.projection().leaves().stream());
  }

  private List<Integer> years(Trajectory area) {
    return area.timeline().roundYears(lastYear);
  }

  /**
   * The finest cells of one year, as in {@code round-years.csv}. Empty if there is no such round
   * year.
   */
  public List<Population> population(int year) {
    return Forecast.cells(
        leaves()
            .filter(area -> years(area).contains(year))
            .flatMap(area -> area.populationInAnyYears(List.of(year)).stream()));
  }

  /**
   * The change of the finest areas from one round year to the next. Each row is the sum of all
   * groups, so its group is an empty text.
   */
  public List<Forecast.Components> components() {
    return leaves()
        .flatMap(
            area ->
                years(area).stream()
                    .skip(1)
                    .map(year -> components(area, new Time(year - Timeline.ROUND, year))))
        .toList();
  }

  private static Forecast.Components components(Trajectory area, Time span) {
    Function<Function<Change, Expr>, Expr> events =
        part ->
            Series.spread(
                area.timeline(),
                span,
                period -> Expr.sumOf(area.in(period.to()), state -> part.apply(state.change())));
    Change change = Change.of(events.apply(Change::births), events.apply(Change::deaths), Map.of());
    return new Forecast.Components(
        area.scenario(),
        area.area(),
        "",
        span.from(),
        span.to(),
        change.births().value(),
        change.deaths().value(),
        change
            .netMigration(area.totalInAnyYear(span.from()), area.totalInAnyYear(span.to()))
            .value(),
        events.apply(each -> Objects.requireNonNullElse(each.laborMigration(), Expr.ZERO)).value());
  }

  /** The households of the finest areas that have any. */
  public List<Forecast.Households> households() {
    Map<List<String>, Map<Integer, HouseholdCount>> counts =
        runs.stream()
            .flatMap(run -> run.projection().households().stream())
            .collect(
                Collectors.groupingBy(
                    count -> List.of(count.scenario(), count.area()),
                    Collectors.toMap(HouseholdCount::year, count -> count)));
    return leaves()
        .flatMap(
            area ->
                Stream.ofNullable(counts.get(List.of(area.scenario(), area.area())))
                    .flatMap(
                        known ->
                            years(area).stream()
                                .map(
                                    year -> {
                                      ToDoubleFunction<Function<HouseholdCount, Expr>> figure =
                                          part ->
                                              Series.interpolate(
                                                      area.timeline(),
                                                      year,
                                                      each ->
                                                          part.apply(
                                                              requireNonNull(known.get(each))))
                                                  .value();
                                      return new Forecast.Households(
                                          area.scenario(),
                                          area.area(),
                                          year,
                                          figure.applyAsDouble(HouseholdCount::members),
                                          figure.applyAsDouble(HouseholdCount::households),
                                          figure.applyAsDouble(HouseholdCount::homes));
                                    })))
        .toList();
  }

  /** The indicators that the workbook works out for round years. */
  public List<Forecast.Indicator> indicators() {
    return runs.stream()
        .flatMap(run -> run.projection().indicators().get().stream())
        .filter(each -> each.year() % Timeline.ROUND == 0 && each.year() <= lastYear)
        .map(Forecast::indicator)
        .toList();
  }

  /** The intervals of the round years after the base year. */
  public List<Forecast.Interval> intervals() {
    return runs.stream()
        .flatMap(run -> run.intervals(timeline -> timeline.roundYears(lastYear)).stream())
        .map(Forecast::interval)
        .toList();
  }
}
