package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.parallel.Cores;
import org.cohortbook.projection.GroupState;
import org.jspecify.annotations.Nullable;

/** Scales the children of a parent so that they add up to it in every group, sex and age. */
final class ParentStage {
  private static final String SOURCE =
      "Texas projections, 2014 and 2018, Computation of Future Populations";
  private static final Topic CONTROLS =
      new Topic("Control", "How the areas are scaled so that they add up to the larger one.");

  private static final Rule CHILDREN =
      Quantity.of("sum of the children", Unit.PERSONS, CONTROLS)
          .rule("The children's populations before the control, added up.", SOURCE);
  private static final Rule RATIO =
      Quantity.of("control ratio", Unit.RATE, CONTROLS)
          .rule("The parent's own projection / the sum of the children; 0 if that is 0.", SOURCE);
  private static final Rule WEIGHT =
      Quantity.of("share of unclaimed cells", Unit.RATE, CONTROLS)
          .across(Quantity.Across.GROUP)
          .rule(
              "The child's share of the group's base population; if no child has the group, an"
                  + " equal share.",
              Rule.OWN);

  /**
   * What the parent does to one group and sex of all its children.
   *
   * @param unclaimed its people at ages where no child has any
   */
  private record Scaling(Expr ratio, Expr unclaimed) {}

  private final Scope scope;
  private final Calculation calculation;
  private final Subject scenario;
  private final @Nullable AreaForecast parent;

  /** Each child's share of the unclaimed people, by group. */
  private final Map<AreaForecast, List<Column>> weights = new HashMap<>();

  ParentStage(
      Context context,
      Subject scenario,
      List<AreaForecast> children,
      @Nullable AreaForecast parent) {
    scope = context.scope();
    calculation = context.calculation();
    this.scenario = scenario;
    this.parent = parent;
    if (parent != null) {
      children.forEach(child -> weights.put(child, weights(child, parent, children.size())));
    }
  }

  private List<Column> weights(AreaForecast child, AreaForecast whole, int children) {
    List<Column> byGroup = new ArrayList<>();
    for (GroupState group : child.in(scope.baseYear())) {
      Expr share =
          group.total().shareOf(whole.in(scope.baseYear()).get(byGroup.size()).total(), children);
      byGroup.add(
          calculation.define(WEIGHT, scenario.area(child.name()).group(group.group()), share));
    }
    return byGroup;
  }

  List<AreaStep> hold(List<AreaStep> children) {
    AreaForecast whole = parent;
    if (whole == null) {
      return children;
    }
    List<BySex<Scaling>> byGroup =
        IntStream.range(0, scope.groups().size())
            .mapToObj(group -> BySex.of(sex -> scaling(whole, children, group, sex)))
            .toList();
    return Cores.map(
        children,
        child ->
            child.move(
                MigrationPart.PARENT,
                (group, sex) -> {
                  Scaling scaling = byGroup.get(group.position()).get(sex);
                  Column weight = requireNonNull(weights.get(child.area())).get(group.position());
                  return new Move(
                      scaling.ratio(),
                      scaling.unclaimed() == Expr.ZERO
                          ? Expr.ZERO
                          : scaling.unclaimed().times(weight));
                }));
  }

  private Scaling scaling(AreaForecast whole, List<AreaStep> children, int group, Sex sex) {
    int year = children.get(0).period().to();
    Subject subject =
        scenario.area(whole.name()).group(scope.groups().get(group)).sex(sex).in(year);
    Expr target = whole.ordinary(group, year).get(sex);
    Column sum =
        calculation.define(
            CHILDREN,
            subject,
            scope.labels(),
            Expr.sumOf(children, child -> child.groups().get(group).people(sex)));
    Expr unclaimed = sum.ifZero(target, Expr.ZERO);
    // Formulas need the term whatever the values; a run for values alone may skip it.
    boolean needed = calculation.isTraced() || unclaimed.sum().value() > 0;
    Column ratio = calculation.define(RATIO, subject, scope.labels(), target.over(sum, Expr.ZERO));
    return new Scaling(ratio, needed ? unclaimed : Expr.ZERO);
  }
}
