package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Quantity;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.FertilityPath;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Series;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Tables;

/**
 * A finished run.
 *
 * @param settings with the values that the model assumed
 * @param problems its notes, to which writing a workbook may add
 * @param totals one for each scenario; none if the model projects no population
 * @param areas the totals of each area of a region; none for any other run
 * @param others the runs of the other scenarios of a drop-down, by name
 */
public record Results(
    Tables tables,
    Settings settings,
    Calculation calculation,
    Problems problems,
    Commentary commentary,
    Projection projection,
    List<Totals> totals,
    List<Totals> areas,
    Map<String, Results> others) {
  public Results(
      Tables tables,
      Settings settings,
      Calculation calculation,
      Problems problems,
      Commentary commentary,
      Projection projection,
      List<Totals> totals) {
    this(
        tables,
        settings,
        calculation,
        problems,
        commentary,
        projection,
        totals,
        List.of(),
        Map.of());
  }

  /** Results that hold only the tables, with nothing computed. */
  public static Results empty(Tables tables, Calculation calculation) {
    return new Results(
        tables,
        new Settings(tables),
        calculation,
        tables.problems(),
        new Commentary(),
        Projection.of("", List.of(), false),
        List.of());
  }

  public Results with(Projection computed, List<Totals> sums) {
    return new Results(
        tables,
        settings,
        calculation,
        problems,
        commentary,
        computed,
        List.copyOf(sums),
        areas,
        others);
  }

  public Results withAreas(List<Totals> ofRegion) {
    return new Results(
        tables, settings, calculation, problems, commentary, projection, totals, ofRegion, others);
  }

  public Results withOthers(Map<String, Results> scenarios) {
    return new Results(
        tables, settings, calculation, problems, commentary, projection, totals, areas, scenarios);
  }

  /** Whether it has several areas, each with its own history. */
  public boolean isRegion() {
    return !areas.isEmpty();
  }

  /** The run of each scenario of its drop-down, in order; without one, this run alone. */
  public List<Results> eachScenario() {
    return commentary
        .dropDown(DropDown.Kind.SCENARIO)
        .filter(any -> !others.isEmpty())
        .map(
            names ->
                names.flags().keySet().stream()
                    .map(name -> others.getOrDefault(name, this))
                    .toList())
        .orElse(List.of(this));
  }

  /** The run's main figures, each by year: total populations or fertility rates. */
  public List<NavigableMap<Integer, Column>> headlines() {
    return Stream.concat(
            totals.stream().map(Totals::population),
            projection.fertility().stream().map(FertilityPath::years))
        .toList();
  }

  /** The intervals after the base year. */
  public List<Totals.Interval> intervals() {
    return intervals(Timeline::years);
  }

  /** The intervals in those of the given years that are after the base year. */
  public List<Totals.Interval> intervals(Function<Timeline, List<Integer>> years) {
    List<Totals.Interval> all = new ArrayList<>();
    Map<List<String>, Trajectory> trajectories = new HashMap<>();
    projection
        .trajectories()
        .forEach(area -> trajectories.put(List.of(area.scenario(), area.area()), area));
    for (Totals each : isRegion() ? areas : totals) {
      Trajectory trajectory =
          requireNonNull(trajectories.get(List.of(each.scenario(), each.area())));
      Timeline timeline = trajectory.timeline();
      years.apply(timeline).stream()
          .filter(year -> year > timeline.base() && !each.intervals().isEmpty())
          .forEach(
              year ->
                  all.add(
                      new Totals.Interval(
                          each.scenario(),
                          each.area(),
                          year,
                          each.bound(year, Totals.Bounds::lower).value(),
                          Series.interpolate(each.population(), year)
                              .times(trajectory.bend(year))
                              .value(),
                          each.bound(year, Totals.Bounds::upper).value())));
    }
    return all;
  }

  /** The columns of one quantity that the calculation has kept. */
  public List<Column> columns(Quantity quantity) {
    return calculation.columns().stream()
        .filter(column -> column.quantity().equals(quantity))
        .toList();
  }
}
