package org.cohortbook.derived;

import java.util.List;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;

/**
 * What is derived for one area of a region: its totals, counties, workers and indicators. It is
 * constructed before the model runs, so that problems in its tables are reported together with the
 * model's.
 */
public final class AreaResults {
  /** The area once it is derived. */
  public record Derived(Context context, Projection projection, Totals totals, Overview overview) {
    public Trajectory trajectory() {
      return projection.trajectories().get(0);
    }
  }

  private final Context context;
  private final boolean hasFront;
  private final Counties counties;
  private final Workers workers;

  /** {@code hasFront} says whether the workbook's first sheet is about this area. */
  public AreaResults(Context context, boolean hasFront) {
    this.context = context;
    this.hasFront = hasFront;
    counties = new Counties(context);
    workers = new Workers(context);
  }

  /** Derives the results of an area that the model projected. */
  public Derived of(RegionalModel.AreaProjection area) {
    List<Totals> totals = Summary.define(context, area.projection(), area.intervals());
    return finish(
        workers.derive(counties.derive(area.projection(), totals), totals), totals, List.of());
  }

  /**
   * Derives the results of an area that is only the sum of others.
   *
   * @param children the areas directly within it
   * @param projected the largest projected areas within it, from whose intervals its own come
   */
  public Derived ofSum(List<Derived> children, List<Derived> projected) {
    List<Projection> parts = children.stream().map(Derived::projection).toList();
    RegionSum sum =
        new RegionSum(
            context,
            context.scope().scenario().name(),
            children.stream().map(Derived::trajectory).toList(),
            true);
    Projection projection =
        Projection.of("", List.of(sum.trajectory()), false)
            .withHouseholds(
                sum.households(parts.stream().flatMap(part -> part.households().stream()).toList()))
            .withLaborForce(
                sum.laborForce(
                    parts.stream().flatMap(part -> part.laborForce().stream()).toList()));
    Region.noteLacking(parts, context.problems());
    List<Totals> totals =
        Summary.define(
            context,
            projection,
            years ->
                ((RegionalModel) Model.of(context.tables()))
                    .intervalsOfSum(
                        context, years, projected.stream().map(Derived::totals).toList()));
    workers.sum(totals.get(0), projection.laborForce());
    return finish(counties.derive(projection, totals), totals, children);
  }

  private Derived finish(Projection projection, List<Totals> totals, List<Derived> children) {
    Overview overview =
        new Overview(context, hasFront, children.stream().map(Derived::overview).toList());
    return new Derived(context, overview.derive(projection, totals), totals.get(0), overview);
  }
}
