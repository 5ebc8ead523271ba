package org.cohortbook;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.revision.Movement;

/**
 * Why a forecast differs from an earlier one of the same place, in the last year that both have.
 *
 * @param launch the last year for which either forecast has a counted or estimated total
 * @param steps the causes, which sum to {@code after - before}
 * @param areas the same for each area, where there are several; those have no areas of their own
 */
public record Revision(
    int year,
    int launch,
    String scenario,
    double before,
    double after,
    List<Step> steps,
    Map<String, Revision> areas) {
  /** One cause, and the people that it accounts for. Fewer deaths count as more people. */
  public record Step(String cause, double persons) {}

  static Revision of(Movement movement) {
    Map<String, Revision> areas = new LinkedHashMap<>();
    if (movement.areas().size() > 1) {
      movement.areas().forEach((area, split) -> areas.put(area, of(movement, split, Map.of())));
    }
    return of(movement, movement.whole(), Collections.unmodifiableMap(areas));
  }

  private static Revision of(Movement movement, Movement.Split split, Map<String, Revision> areas) {
    return new Revision(
        movement.year(),
        movement.launch(),
        movement.scenario(),
        split.before(),
        split.after(),
        split.causes().entrySet().stream()
            .map(cause -> new Step(cause.getKey().toString(), cause.getValue()))
            .toList(),
        areas);
  }
}
