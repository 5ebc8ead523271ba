package org.cohortbook.model.step;

import java.util.List;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;

/**
 * Keeps the components in balance when cells are typed over. An override acts where its cell is
 * defined, and the forecast goes on from it. Any people that it adds other than as births, deaths
 * or migrants are counted here as a part of migration.
 */
public final class OverrideStage {
  private static final double NOISE = 1e-6;

  private OverrideStage() {}

  /**
   * {@code step} has the whole population at the end of its period, in the forecast or in history.
   */
  public static AreaStep count(AreaForecast area, AreaStep step) {
    Context context = area.context();
    if (!context.calculation().hasOverrides()) {
      return step;
    }
    AreaStep counted =
        step.map(
            group -> withUnexplained(group, area.in(step.period().from()).get(group.position())));
    double added =
        Expr.sumOf(
                counted.groups(),
                group ->
                    group.change().parts().getOrDefault(MigrationPart.OVERRIDES.rule(), Expr.ZERO))
            .value();
    if (Math.abs(added) >= 0.5) {
      context
          .commentary()
          .check(
              Check.Kind.ASSUMPTION,
              "Cells that are typed over change the population of %s by %s in %s. That counts as net migration"
                  .formatted(area.name(), Unit.PERSONS.show(added), step.period()),
              null);
    }
    return counted;
  }

  /**
   * Adds to the change the people that overrides have added to these columns, for a model whose
   * migration is a residual.
   */
  public static Change withTyped(Change change, BySex<ByAge> people, Calculation calculation) {
    return calculation.hasOverrides()
        ? with(
            change,
            people.both().stream()
                .flatMap(ages -> ages.columns().stream())
                .mapToDouble(calculation::addedByOverrides)
                .sum())
        : change;
  }

  private static GroupStep withUnexplained(GroupStep group, GroupState start) {
    Change change = group.change();
    Expr migration = change.migration();
    if (migration == null) {
      return group;
    }
    Expr gain = ByAge.sum(group.people()).minus(ByAge.sum(start.population()));
    return group.with(
        group.people(),
        with(change, gain.minus(change.births()).plus(change.deaths()).minus(migration).value()));
  }

  private static Change with(Change change, double added) {
    return Math.abs(added) <= NOISE
        ? change
        : change.naming(MigrationPart.OVERRIDES.rule(), Expr.fitted(List.of(), added));
  }
}
