package org.cohortbook.model.step;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.housing.SharedHomes;
import org.cohortbook.parallel.Cores;

/**
 * Takes a family of areas through the periods of one scenario: the children of one parent, or the
 * areas that have none. A model supplies births, deaths, the trend and jobs as an {@link
 * AreaForecast}, and the other stages are the same for all models.
 *
 * <p>Each stage acts on the result of the one before, so a later stage wins any conflict. Whatever
 * a stage adds is a named part of migration, and so the components balance.
 */
public final class Step {
  private final Scope scope;
  private final Family family;
  private final Plans plans;
  private final Optional<ParentStage> parent;
  private final ControlStage controls;

  private Step(
      Context context,
      ByScenario<ControlTotals> totals,
      Plans plans,
      Subject scenario,
      Family family) {
    scope = context.scope();
    this.family = family;
    this.plans = plans;
    parent =
        Optional.ofNullable(family.parent())
            .map(whole -> new ParentStage(context, scenario, whole, family.areas()));
    controls = new ControlStage(context, totals, scenario, family.parent());
  }

  private void take(Time period) {
    List<AreaStep> areas = due(period).map(area -> area.setSpecialAside(period)).toList();
    areas = each(areas, AreaForecast::birthsAndDeaths);
    areas = each(areas, AreaForecast::trend);
    areas = each(areas, AreaForecast::anchor);
    List<AreaStep> atUsualRates = areas;
    areas = jobs(areas, period);
    areas = each(areas, AreaForecast::latestTotal);
    areas = homes(areas, period);
    areas = parent.isPresent() ? parent.get().hold(areas) : areas;
    areas = controls(areas, atUsualRates);
    areas = each(areas, AreaForecast::putSpecialBack);
    areas = each(areas, OverrideStage::count);
    areas.forEach(step -> step.area().finish(step));
  }

  /** The areas that have no count for the end of the period. */
  private Stream<AreaForecast> due(Time period) {
    return family.areas().stream().filter(area -> area.lastFinished() == period.from());
  }

  private List<AreaStep> jobs(List<AreaStep> areas, Time period) {
    if (scope.isPlanned(period)) {
      family.jobs().forEach(market -> market.draw(period));
    }
    return each(areas, AreaForecast::jobs);
  }

  private List<AreaStep> homes(List<AreaStep> areas, Time period) {
    List<SharedHomes> shared = scope.isPlanned(period) ? family.homes() : List.of();
    return plans.through(
        MigrationPart.HOMES, areas, mover -> HomesStage.fill(areas, shared, mover));
  }

  private List<AreaStep> controls(List<AreaStep> areas, List<AreaStep> atUsualRates) {
    return plans.through(
        MigrationPart.CONTROLS, areas, mover -> controls.meet(areas, atUsualRates, mover));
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

  private void takeAll() {
    int start = family.areas().stream().mapToInt(AreaForecast::lastFinished).min().orElseThrow();
    scope.timeline().periods(start, scope.lastYear()).forEach(this::take);
  }

  /**
   * Projects a family to the last year. Areas that nothing ties together each take all their
   * periods on one core.
   *
   * @param context takes the columns and checks that concern several areas
   * @param scenario the subject of those columns
   */
  public static void project(
      Context context,
      ByScenario<ControlTotals> totals,
      Plans plans,
      Subject scenario,
      Family family) {
    List<Family> apart = family.apart(area -> ControlStage.affects(totals, area));
    Cores.forEach(
        apart.size(), i -> new Step(context, totals, plans, scenario, apart.get(i)).takeAll());
  }
}
