package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Time;
import org.cohortbook.model.step.MigrationPart;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Trajectory;

/**
 * Warns of scenarios that come out the same. A reader would conclude from them that the forecast is
 * certain.
 */
public final class AlikeScenarios {
  /**
   * Two scenarios count as alike if controls or homes shrink the gap between them to this share, or
   * less.
   */
  private static final double GAP_LEFT = 0.25;

  /**
   * All areas in one year, and the migrants that controls and homes have brought them until then.
   */
  private record Total(double people, double forControls, double forHomes) {
    Total plus(Total other) {
      return new Total(
          people + other.people, forControls + other.forControls, forHomes + other.forHomes);
    }
  }

  private final Map<String, NavigableMap<Integer, Total>> totals = new LinkedHashMap<>();

  private AlikeScenarios(List<Trajectory> areas) {
    areas.stream().filter(Trajectory::isTop).forEach(this::add);
  }

  /** Adds a note for each set of alike scenarios among these trajectories. */
  public static void warn(List<Trajectory> areas, Problems problems) {
    if (areas.stream().map(Trajectory::scenario).distinct().count() > 1) {
      new AlikeScenarios(areas).warn(problems);
    }
  }

  private void add(Trajectory area) {
    double forControls = 0;
    double forHomes = 0;
    for (Time period : area.timeline().forecast()) {
      List<GroupState> groups = area.in(period.to());
      forControls += part(groups, MigrationPart.CONTROLS);
      forHomes += part(groups, MigrationPart.HOMES);
      totals
          .computeIfAbsent(area.scenario(), absent -> new TreeMap<>())
          .merge(
              period.to(),
              new Total(area.total(period.to()).value(), forControls, forHomes),
              Total::plus);
    }
  }

  private static double part(List<GroupState> groups, MigrationPart part) {
    return groups.stream()
        .mapToDouble(group -> group.change().parts().getOrDefault(part.rule(), Expr.ZERO).value())
        .sum();
  }

  /** Scenarios that are alike in the same way share one warning. */
  private void warn(Problems problems) {
    List<String> names = List.copyOf(totals.keySet());
    Map<String, Set<String>> byReason = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      for (String other : names.subList(i + 1, names.size())) {
        List<String> pair = List.of(names.get(i), other);
        likeness(requireNonNull(totals.get(names.get(i))), requireNonNull(totals.get(other)))
            .ifPresent(
                reason ->
                    byReason.computeIfAbsent(reason, absent -> new LinkedHashSet<>()).addAll(pair));
      }
    }
    byReason.forEach(
        (reason, alike) -> problems.note("the scenarios " + Spelling.some(alike) + " " + reason));
  }

  private static Optional<String> likeness(
      NavigableMap<Integer, Total> one, NavigableMap<Integer, Total> other) {
    boolean apart = false;
    for (int year : one.keySet()) {
      Total first = requireNonNull(one.get(year));
      Total second = other.getOrDefault(year, first);
      double gap = first.people() - second.people();
      double byControls = second.forControls() - first.forControls();
      double byHomes = second.forHomes() - first.forHomes();
      double gapWithoutPlans = Math.abs(gap + byControls + byHomes);
      if (gapWithoutPlans >= 1 && Math.abs(gap) <= GAP_LEFT * gapWithoutPlans) {
        return Optional.of(
            "have much the same population in %s, since each meets the %s. To set them around one that does, name that one under based_on in the table scenarios"
                .formatted(
                    year,
                    Math.abs(byControls) >= Math.abs(byHomes) ? "controls" : "planned homes"));
      }
      apart |= Math.abs(gap) >= 0.5;
    }
    return apart ? Optional.empty() : Optional.of("have the same population in every year");
  }
}
