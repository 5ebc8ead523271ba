package org.cohortbook.projection;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a model's run gives. Summaries, output tables, backtests and the public API all read this,
 * and never the model. A part that a model does not compute is empty.
 *
 * @param title such as "Texas, population projection to 2050"
 * @param trajectories by scenario, and then each area before those that lie in it
 * @param wholePersons whether births and deaths are reported rounded, as the population is
 * @param indicators worked out when asked for, since a large run has many
 */
public record Projection(
    String title,
    List<Trajectory> trajectories,
    boolean wholePersons,
    List<AgeProfile> laborForce,
    List<AdjustmentFactors> factors,
    List<FertilityPath> fertility,
    List<HouseholdCount> households,
    Supplier<List<Indicator>> indicators) {
  public Projection {
    trajectories = List.copyOf(trajectories);
    laborForce = List.copyOf(laborForce);
    factors = List.copyOf(factors);
    fertility = List.copyOf(fertility);
    households = List.copyOf(households);
  }

  /** As a model gives it, before anything is derived from it. */
  public Projection(
      String title,
      List<Trajectory> trajectories,
      boolean wholePersons,
      List<AgeProfile> laborForce,
      List<AdjustmentFactors> factors,
      List<FertilityPath> fertility) {
    this(title, trajectories, wholePersons, laborForce, factors, fertility, List.of(), List::of);
  }

  public Projection withLaborForce(List<AgeProfile> workers) {
    return new Projection(
        title, trajectories, wholePersons, workers, factors, fertility, households, indicators);
  }

  public Projection withHouseholds(List<HouseholdCount> counts) {
    return new Projection(
        title, trajectories, wholePersons, laborForce, factors, fertility, counts, indicators);
  }

  public Projection withIndicators(Supplier<List<Indicator>> figures) {
    return new Projection(
        title, trajectories, wholePersons, laborForce, factors, fertility, households, figures);
  }

  /** A projection of the population alone. */
  public static Projection of(String title, List<Trajectory> trajectories, boolean wholePersons) {
    return new Projection(title, trajectories, wholePersons, List.of(), List.of(), List.of());
  }

  /** The indicators of the model's own years. */
  public Stream<Indicator> indicatorsOnGrid() {
    return indicators.get().stream().filter(Indicator::isOnGrid);
  }

  /** The finest areas, among which no one is counted twice. */
  public List<Trajectory> leaves() {
    return trajectories.stream().filter(Trajectory::isLeaf).toList();
  }

  /** Those of some rows that are for the finest areas. */
  public <T> Stream<T> ofLeaves(List<T> rows, Function<T, String> area) {
    Set<String> finest = leaves().stream().map(Trajectory::area).collect(Collectors.toSet());
    return rows.stream().filter(row -> finest.contains(area.apply(row)));
  }

  /** The components of change of the finest areas. */
  public Stream<GroupPeriod> periods() {
    return leaves().stream().flatMap(leaf -> leaf.periods(wholePersons).stream());
  }
}
