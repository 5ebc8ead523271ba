package org.cohortbook.model.step;

import java.util.List;
import java.util.function.BiFunction;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.housing.AreaHouseholds;
import org.cohortbook.projection.People;

/** Adds enough migrants to fill the planned homes, in the areas that homes lead. */
final class HomesStage {
  private HomesStage() {}

  static List<AreaStep> fill(List<AreaStep> areas) {
    return areas.stream()
        .map(step -> step.area().homes().map(homes -> fill(step, homes)).orElse(step))
        .toList();
  }

  private static AreaStep fill(AreaStep step, AreaHouseholds homes) {
    List<String> groups = step.area().context().scope().groups();
    int end = step.period().to();
    People soFar =
        (name, sex, year) -> {
          GroupStep group = step.groups().get(groups.indexOf(name));
          return year < end
              ? step.area().in(year).get(group.position()).population().get(sex).ages()
              : group.people(sex).plus(group.special().get(sex));
        };
    BiFunction<String, Sex, Expr> migrants = homes.migration(end, soFar);
    return step.move(
        MigrationPart.HOMES,
        (group, sex) -> new Move(Expr.ONE, migrants.apply(groups.get(group.position()), sex)));
  }
}
