package org.cohortbook.model.step;

import java.util.List;
import java.util.function.Predicate;
import org.cohortbook.demography.Time;
import org.cohortbook.model.housing.SharedHomes;
import org.jspecify.annotations.Nullable;

/**
 * Areas that advance together: those that add up to one parent, or those that have none.
 *
 * @param parent already projected; null for the areas that have none
 * @param jobs the labor markets that several of the areas share, each after any that lie within it
 * @param homes the same for planned homes
 */
public record Family(
    List<AreaForecast> areas,
    @Nullable AreaForecast parent,
    List<SharedJobs> jobs,
    List<SharedHomes> homes) {
  /** A labor market over several areas. */
  @FunctionalInterface
  public interface SharedJobs {
    /**
     * Works out the migrants that the market draws to each area. Each area adds them in its own
     * jobs stage.
     */
    void draw(Time period);
  }

  /** A family that shares no jobs and no homes. */
  public static Family of(List<? extends AreaForecast> areas, @Nullable AreaForecast parent) {
    return new Family(List.copyOf(areas), parent, List.of(), List.of());
  }

  /** The family as a whole if anything ties its areas together, and else each by itself. */
  List<Family> apart(Predicate<String> isControlled) {
    // Areas whose migration follows homes share their headship columns, so they cannot run apart.
    boolean tied =
        parent != null
            || !jobs.isEmpty()
            || !homes.isEmpty()
            || areas.stream()
                .anyMatch(area -> isControlled.test(area.name()) || area.homes().isPresent());
    return tied ? List.of(this) : areas.stream().map(area -> of(List.of(area), null)).toList();
  }
}
