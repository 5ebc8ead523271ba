package org.cohortbook.model.step;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.housing.AreaHouseholds;
import org.cohortbook.model.housing.SharedHomes;
import org.cohortbook.projection.People;

/**
 * Adds enough migrants to fill the planned homes. An area with a plan of its own follows that, and
 * a plan for several areas is filled by the others.
 */
final class HomesStage {
  private HomesStage() {}

  static List<AreaStep> fill(List<AreaStep> areas, List<SharedHomes> shared, Mover mover) {
    Map<String, AreaHouseholds.Arrivals> arrivals = new LinkedHashMap<>();
    for (AreaStep step : areas) {
      if (step.area().context().scope().isPlanned(step.period())) {
        step.area()
            .homes()
            .ifPresent(
                homes ->
                    arrivals.put(
                        step.area().name(), homes.arrivals(step.period().to(), soFar(step))));
      }
    }
    shared.forEach(plan -> plan.fill(areas.get(0).period().to(), arrivals));
    return areas.stream()
        .map(
            step ->
                arrivals.containsKey(step.area().name())
                    ? move(step, arrivals.get(step.area().name()).migrants(), mover)
                    : step)
        .toList();
  }

  /** The area's finished years, and its people so far at the end of the step. */
  private static People soFar(AreaStep step) {
    return (name, sex, year) -> {
      GroupStep group = step.groups().get(step.area().groups().indexOf(name));
      return year < step.period().to()
          ? step.area().in(year).get(group.position()).population().get(sex).ages()
          : group.people(sex).plus(group.special().get(sex));
    };
  }

  private static AreaStep move(AreaStep step, BiFunction<String, Sex, Expr> migrants, Mover mover) {
    return mover.move(
        step,
        MigrationPart.HOMES,
        (group, sex) ->
            new Move(Expr.ONE, migrants.apply(step.area().groups().get(group.position()), sex)));
  }
}
