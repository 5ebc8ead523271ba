package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.parallel.Cores;
import org.cohortbook.projection.GroupState;

/**
 * Scales the children of a parent so that they add up to it in every sex, age and {@link
 * GroupPool}.
 */
public final class ParentStage {
  private static final Rule WEIGHT =
      Quantity.of("share of unclaimed cells", Unit.RATE, Scaling.TOPIC)
          .across(Quantity.Across.GROUP)
          .rule(
              "The child's share of the group's base population; if no child has the group, an"
                  + " equal share.",
              Rule.OWN);

  private static final Rule SHARING =
      Quantity.of("people who share unclaimed cells", Unit.PERSONS, Scaling.TOPIC)
          .across(Quantity.Across.GROUP)
          .rule("The children's populations at their first step, added up.", Rule.OWN);

  private final Context context;
  private final Subject scenario;
  private final AreaForecast parent;
  private final List<AreaForecast> children;
  private final List<GroupPool> pools;

  /**
   * Each stepping child's share of the {@linkplain Scaling#unclaimed unclaimed} people, by group.
   */
  private final Map<AreaForecast, List<Column>> weights = new HashMap<>();

  ParentStage(Context context, Subject scenario, AreaForecast parent, List<AreaForecast> children) {
    this.context = context;
    this.scenario = scenario;
    this.parent = parent;
    this.children = children;
    pools = GroupPool.of(context.scope(), parent.name());
    int start = children.stream().mapToInt(AreaForecast::lastFinished).min().orElseThrow();
    weigh(children.stream().filter(child -> child.lastFinished() == start).toList(), start);
  }

  /** The shares are worked out again whenever a child with a later count takes its first step. */
  private void weigh(List<AreaForecast> stepping, int year) {
    Subject since = scenario.part(weights.isEmpty() ? null : "from " + year);
    Map<GroupPool, Expr> wholes = new HashMap<>();
    Map<GroupPool, Integer> parts = new HashMap<>();
    for (GroupPool pool : pools) {
      List<GroupState> states =
          stepping.stream()
              .flatMap(child -> child.in(year).stream())
              .filter(state -> pool.groups().contains(state.group()))
              .toList();
      parts.put(pool, states.size());
      wholes.put(
          pool,
          parent.startsAsItsChildren()
              ? Expr.sumOf(pool.among(parent.groups()), group -> parent.in(year).get(group).total())
              : context
                  .calculation()
                  .define(
                      SHARING,
                      since.area(parent.name()).group(pool.name()),
                      Expr.sumOf(states, GroupState::total)));
    }
    for (AreaForecast child : stepping) {
      weights.put(
          child,
          child.in(year).stream()
              .map(
                  state -> {
                    GroupPool pool = GroupPool.holding(pools, state.group());
                    return context
                        .calculation()
                        .define(
                            WEIGHT,
                            since.area(child.name()).group(state.group()),
                            state
                                .total()
                                .shareOf(
                                    requireNonNull(wholes.get(pool)),
                                    requireNonNull(parts.get(pool))));
                  })
              .toList());
    }
  }

  /**
   * Scales the children for one period. {@code stepping} leaves out those that have a count for its
   * end.
   */
  List<AreaStep> hold(List<AreaStep> stepping) {
    if (stepping.size() > weights.size()) {
      weigh(stepping.stream().map(AreaStep::area).toList(), stepping.get(0).period().from());
    }
    Map<String, BySex<Scaling>> byGroup = new HashMap<>();
    for (GroupPool pool : pools) {
      BySex<Scaling> scaling = BySex.of(sex -> scaling(stepping, pool, sex));
      pool.groups().forEach(group -> byGroup.put(group, scaling));
    }
    return Cores.map(
        stepping,
        child ->
            child.move(
                MigrationPart.PARENT,
                (group, sex) ->
                    requireNonNull(byGroup.get(child.area().groups().get(group.position())))
                        .get(sex)
                        .of(requireNonNull(weights.get(child.area())).get(group.position()))));
  }

  private Scaling scaling(List<AreaStep> stepping, GroupPool pool, Sex sex) {
    int year = stepping.get(0).period().to();
    List<GroupStep> groups =
        stepping.stream()
            .flatMap(child -> pool.among(child.area().groups()).stream().map(child.groups()::get))
            .toList();
    return Scaling.define(
        context,
        scenario.area(parent.name()).group(pool.name()).sex(sex).in(year),
        groups.stream().map(group -> group.people(sex)).toList(),
        sum -> target(groups, pool, sex, year));
  }

  /**
   * What the scaled children must add up to: the parent's people, less its children's special
   * populations and the children that have a count for the year.
   */
  private Expr target(List<GroupStep> scaled, GroupPool pool, Sex sex, int year) {
    if (parent.startsAsItsChildren()) {
      return Expr.sumOf(
          pool.among(parent.groups()), group -> parent.ordinary(group, year).get(sex));
    }
    Expr fixed =
        SpecialPopulations.sum(
            Stream.concat(
                scaled.stream().map(group -> group.special().get(sex)),
                children.stream()
                    .filter(child -> child.lastFinished() >= year)
                    .map(child -> pool.people(child.in(year), sex))));
    Expr whole = pool.people(parent.in(year), sex);
    return fixed == Expr.ZERO ? whole : whole.minus(fixed).atLeast(Expr.ZERO);
  }

  /**
   * Warns of each parent that its finished children do not add up to. That can happen through an
   * override, when a basis moves out more people than are there, or when special populations and
   * counted children exceed the parent.
   */
  public static void verifyAll(
      Context context, Scenario scenario, Map<String, ? extends AreaForecast> areas) {
    Geography geography = context.scope().geography();
    boolean overridden = context.calculation().hasOverrides();
    String cause =
        overridden
            ? "an override comes after they are scaled to it; clear that cell, or give a control"
            : scenario.basis() != null
                ? "more would leave for the controls of "
                    + scenario.planned().name()
                    + " than are there"
                : "their special populations and later counts exceed it at some age";
    for (String name : geography.all()) {
      AreaForecast parent = areas.get(name);
      if (parent != null
          && !geography.isLeaf(name)
          && (overridden || scenario.basis() != null || !parent.startsAsItsChildren())) {
        List<AreaForecast> children =
            geography.family(name).stream()
                .<AreaForecast>map(child -> requireNonNull(areas.get(child)))
                .toList();
        verify(context, context.scope().subject(scenario.name()), parent, children, cause);
      }
    }
  }

  /**
   * Warns if a finished family does not add up to its parent. {@code cause} says why that can be.
   */
  private static void verify(
      Context context,
      Subject scenario,
      AreaForecast parent,
      List<AreaForecast> children,
      String cause) {
    List<GroupPool> pools = GroupPool.of(context.scope(), parent.name());
    for (int year : parent.context().scope().timeline().years()) {
      if (children.stream().anyMatch(child -> child.context().scope().timeline().first() > year)) {
        continue;
      }
      double gap =
          Expr.sumOf(
                  pools,
                  pool ->
                      Expr.sumOf(
                          Sex.BOTH,
                          sex ->
                              Expr.sumOf(children, child -> pool.people(child.in(year), sex))
                                  .minus(pool.people(parent.in(year), sex))
                                  .abs()
                                  .sum()))
              .value();
      if (gap >= 0.5) {
        context
            .commentary()
            .checkAbout(
                scenario,
                Check.Kind.WARNING,
                "the areas of %s differ from it by %s people in %s, because %s"
                    .formatted(parent.name(), Unit.PERSONS.show(gap), year, cause),
                null);
      }
    }
  }
}
