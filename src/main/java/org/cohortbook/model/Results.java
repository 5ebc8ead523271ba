package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Quantity;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.FertilityPath;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Tables;

/**
 * A finished run.
 *
 * @param settings with the values that the model assumed
 * @param problems its notes, to which writing a workbook may add
 * @param totals one for each scenario; none if the model projects no population
 */
public record Results(
    Tables tables,
    Settings settings,
    Calculation calculation,
    Problems problems,
    Commentary commentary,
    Projection projection,
    List<Totals> totals) {

  /** The tables before anything is computed from them. */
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
        tables, settings, calculation, problems, commentary, computed, List.copyOf(sums));
  }

  /** The figures that the run leads up to, each by year: total populations or fertility rates. */
  public List<NavigableMap<Integer, Column>> headlines() {
    return Stream.concat(
            totals.stream().map(Totals::population),
            projection.fertility().stream().map(FertilityPath::years))
        .toList();
  }

  /** The intervals after the base year. A model that has them runs one area at a time. */
  public List<Totals.Interval> intervals() {
    List<Totals.Interval> all = new ArrayList<>();
    for (Totals ofScenario : totals) {
      Trajectory area = projection.trajectories().get(0);
      for (int year : ofScenario.intervals().tailMap(area.timeline().base(), false).keySet()) {
        Totals.Bounds ends = requireNonNull(ofScenario.intervals().get(year));
        double total = requireNonNull(ofScenario.population().get(year)).value();
        all.add(
            new Totals.Interval(
                ofScenario.scenario(),
                area.area(),
                year,
                ends.lower().value(),
                total,
                ends.upper().value()));
      }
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
