package org.cohortbook.model.step;

import java.util.List;
import java.util.function.BiFunction;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.parallel.Cores;
import org.jspecify.annotations.Nullable;

/**
 * Takes a family of areas through the periods of one scenario: the children of one parent, or the
 * areas that have none. A model supplies births, deaths, the trend and jobs as an {@link
 * AreaForecast}, and the other stages are the same for all models.
 *
 * <p>Each stage acts on what the one before has left, so the last prevails. Whatever a stage adds
 * is a named part of migration, and so the components balance.
 */
public final class Step {
  private final List<AreaForecast> family;
  private final Plans plans;
  private final ParentStage parent;
  private final ControlStage controls;

  private Step(
      Context context,
      ControlTotals totals,
      Plans plans,
      Subject scenario,
      List<AreaForecast> family,
      @Nullable AreaForecast parent) {
    this.family = family;
    this.plans = plans;
    this.parent = new ParentStage(context, scenario, family, parent);
    controls = new ControlStage(context, totals, scenario, parent);
  }

  private void take(Time period) {
    List<AreaStep> areas = family.stream().map(area -> area.setSpecialAside(period)).toList();
    areas = each(areas, AreaForecast::birthsAndDeaths);
    areas = each(areas, AreaForecast::trend);
    List<AreaStep> atUsualRates = areas;
    areas = each(areas, AreaForecast::jobs);
    areas = plans.through(MigrationPart.HOMES, areas, HomesStage::fill);
    areas = parent.hold(areas);
    areas = plans.through(MigrationPart.CONTROLS, areas, all -> controls.meet(all, atUsualRates));
    areas = each(areas, AreaForecast::putSpecialBack);
    areas = each(areas, OverrideStage::count);
    areas.forEach(step -> step.area().finish(step));
  }

  /** A stage that takes each area by itself, on all cores. */
  private static List<AreaStep> each(
      List<AreaStep> areas, BiFunction<AreaForecast, AreaStep, AreaStep> stage) {
    List<AreaStep> after = Cores.map(areas, step -> stage.apply(step.area(), step));
    if (areas.size() > 1) {
      areas.forEach(step -> step.area().afterStage());
    }
    return after;
  }

  /**
   * Projects a family to the last year. Areas that nothing ties together each take all their
   * periods on one core.
   *
   * @param context takes the columns and checks that concern several areas
   * @param scenario the subject of those columns
   * @param parent already projected; null for the areas that have none
   */
  public static void project(
      Context context,
      ControlTotals totals,
      Plans plans,
      Subject scenario,
      List<AreaForecast> family,
      @Nullable AreaForecast parent) {
    // Areas that homes lead share the columns of their headship.
    boolean tied =
        parent != null
            || family.stream()
                .anyMatch(area -> totals.affects(area.name()) || area.homes().isPresent());
    List<List<AreaForecast>> together =
        tied ? List.of(family) : family.stream().map(List::of).toList();
    Cores.forEach(
        together.size(),
        i ->
            context
                .scope()
                .timeline()
                .forecast()
                .forEach(
                    new Step(context, totals, plans, scenario, together.get(i), parent)::take));
  }
}
