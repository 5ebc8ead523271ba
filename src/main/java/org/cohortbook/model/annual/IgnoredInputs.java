package org.cohortbook.model.annual;

import java.util.List;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** Tells the user which rows and settings have no effect on a run of the annual model, and why. */
final class IgnoredInputs {
  private IgnoredInputs() {}

  static void report(Context context) {
    Scope scope = context.scope();
    Problems problems = context.problems();
    scope
        .scenarios()
        .forEach(
            scenario -> scenario.noteIdleJobs("the annual model has no labor market", problems));
    smallAreaSettings(context);
    int first = scope.baseYear() - scope.timeline().calibration().size();
    context
        .table(TableKind.INTERNATIONAL_MIGRATION)
        .where(
            key ->
                key.time() != null
                    && (key.year() <= first || key.time().asPeriod().from() >= scope.lastYear()))
        .noteUnused(
            "the model moves people from %s to %s".formatted(first, scope.lastYear()), problems);
    Table population = context.table(TableKind.POPULATION);
    if (population.years().last() > scope.baseYear()) {
      population
          .where(key -> key.year() > scope.baseYear())
          .noteUnused("they are later than base_year. To impose a total, use controls", problems);
    }
  }

  private static void smallAreaSettings(Context context) {
    Settings settings = context.settings();
    Problems problems = context.problems();
    Geography geography = context.scope().geography();
    if (!geography.isNested()) {
      settings.noteIdle(SmallAreaMethod.SETTING.setting(), "no area has a parent", problems);
    }
    List<String> untyped =
        geography.leaves().stream().filter(area -> geography.type(area).isEmpty()).toList();
    List<String> untypedChildren =
        untyped.stream().filter(area -> geography.parent(area) != null).toList();
    if (settings.get(SmallAreaMethod.SETTING) == SmallAreaMethod.COUNTY_TYPES
        && !untypedChildren.isEmpty()) {
      problems.note(
          "small_areas = county-types gives these areas the state's rates, since they have no type:"
              + " "
              + Spelling.some(untypedChildren));
    }
    if (!context.tables().has(TableKind.BIRTHS)) {
      settings.noteIdle(FertilityPooling.SETTING.setting(), "there is no births table", problems);
    } else if (settings.get(FertilityPooling.SETTING) == FertilityPooling.TYPE
        && !untyped.isEmpty()) {
      problems.note(
          "fertility_pooling leaves these areas alone, since they have no type: "
              + Spelling.some(untyped));
    }
  }
}
