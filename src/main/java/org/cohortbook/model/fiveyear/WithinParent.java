package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.step.GroupPool;
import org.cohortbook.model.step.Move;
import org.cohortbook.model.step.Scaling;

/**
 * Brings the history of a family to that of its parent, in the years that all of them have. The gap
 * between the parent and its children goes to the parent's rest if there is one. Otherwise the
 * children are scaled to close it.
 */
final class WithinParent {
  private static final Topic TOPIC =
      new Topic("Counts", "The counts of areas within a parent, before they are scaled to it.");

  static final Quantity AS_COUNTED = Quantity.of("population as counted", Unit.PERSONS, TOPIC);

  private static final Rule COVERED =
      Quantity.of("counted in the parent's areas", Unit.PERSONS, TOPIC)
          .rule("Their counts, added up.", Rule.OWN);

  private final Context shared;
  private final FiveYearArea parent;
  private final List<GroupPool> pools;
  private final List<NavigableMap<Integer, Map<Group, Tally>>> children;
  private final List<Group> rest;
  private final Map<Group, Map<Integer, BySex<Move>>> moves = new HashMap<>();

  /**
   * @param children the people of each by year and group, as they were counted
   * @param rest the groups of the parent's rest, which get their counts here; none if it has no
   *     rest
   */
  WithinParent(
      Context shared,
      FiveYearArea parent,
      List<NavigableMap<Integer, Map<Group, Tally>>> children,
      List<Group> rest) {
    this.shared = shared;
    this.parent = parent;
    this.children = children;
    this.rest = rest;
    pools = GroupPool.of(shared.scope(), parent.name());
    int start = children.stream().mapToInt(child -> child.lastKey()).min().orElseThrow();
    for (int year : parent.context().scope().timeline().years()) {
      if (children.stream().allMatch(child -> child.containsKey(year))) {
        scale(year, year == start);
      }
    }
  }

  private Map<Group, Tally> counted(GroupPool pool, int year) {
    Map<Group, Tally> people = new LinkedHashMap<>();
    children.forEach(child -> people.putAll(requireNonNull(child.get(year))));
    people.keySet().removeIf(group -> !pool.groups().contains(group.name()));
    return people;
  }

  private void scale(int year, boolean isStart) {
    List<Column> covered = new ArrayList<>();
    Map<GroupPool, BySex<Expr>> left = new HashMap<>();
    for (GroupPool pool : pools) {
      Map<Group, Tally> people = counted(pool, year);
      Subject subject = Subject.ALL.area(parent.name()).group(pool.name()).in(year);
      Column total =
          shared.calculation().define(COVERED, subject, Expr.sumOf(people.values(), Tally::total));
      covered.add(total);
      BySex<Expr> whole = BySex.of(sex -> pool.people(parent.in(year), sex));
      BySex<Scaling> scaling =
          BySex.of(
              sex ->
                  Scaling.define(
                      shared,
                      subject.sex(sex),
                      people.values().stream().<Expr>map(tally -> tally.get(sex)).toList(),
                      sum -> rest.isEmpty() ? whole.get(sex) : sum.atMost(whole.get(sex))));
      people.forEach(
          (group, tally) ->
              moves
                  .computeIfAbsent(group, absent -> new HashMap<>())
                  .put(
                      year,
                      scaling.map(
                          each ->
                              rest.isEmpty()
                                  ? each.of(tally.total().shareOf(total, people.size()))
                                  : new Move(each.ratio(), Expr.ZERO))));
      left.put(
          pool,
          BySex.of(sex -> whole.get(sex).minus(scaling.get(sex).children()).atLeast(Expr.ZERO)));
    }
    rest.forEach(
        group ->
            group.count(
                Rules.REST,
                year,
                sex ->
                    rest(
                        group,
                        sex,
                        year,
                        requireNonNull(left.get(GroupPool.holding(pools, group.name())))
                            .get(sex))));
    if (isStart) {
      report(year, Expr.sumOf(covered), parent.total(year));
    }
  }

  /**
   * One group's people in the parent's rest. Groups that the children do not tell apart share what
   * is left in the parent's proportions.
   */
  private Expr rest(Group group, Sex sex, int year, Expr left) {
    GroupPool pool = GroupPool.holding(pools, group.name());
    return rest.size() == 1 || pool.among(parent.groups()).size() == 1
        ? left
        : left.times(new GroupPool(null, Set.of(group.name())).people(parent.in(year), sex))
            .over(pool.people(parent.in(year), sex), Expr.ZERO);
  }

  private void report(int year, Expr covered, Expr whole) {
    shared
        .calculation()
        .restsOnCondition(
            "whether the areas of a parent leave a rest",
            covered.minus(whole.times(1 - Nesting.SHORTFALL)).isNegative());
    String have =
        "areas of %s have %s of its %s people in %s"
            .formatted(
                parent.name(),
                Unit.PERSONS.show(covered.value()),
                Unit.PERSONS.show(whole.value()),
                year);
    if (!rest.isEmpty()) {
      shared
          .commentary()
          .check(
              Check.Kind.ASSUMPTION,
              "The " + have + ", so the others are in " + Geography.restOf(parent.name()),
              null);
    } else if (Math.abs(covered.value() - whole.value()) >= 0.5) {
      shared
          .commentary()
          .check(Check.Kind.WARNING, "the " + have + ". They are scaled to it, age by age", null);
    }
  }

  /** Defines the population of a child's history as its sheets show it. */
  NavigableMap<Integer, Map<Group, Tally>> held(NavigableMap<Integer, Map<Group, Tally>> child) {
    NavigableMap<Integer, Map<Group, Tally>> years = new TreeMap<>();
    child.forEach(
        (year, counted) -> {
          Map<Group, Tally> people = new LinkedHashMap<>(counted);
          people.replaceAll(
              (group, tally) -> {
                BySex<Move> move =
                    moves
                        .getOrDefault(group, Map.of())
                        .getOrDefault(year, BySex.of(sex -> Move.NONE));
                return group.define(
                    group.censusYears().contains(year) ? Rules.HELD_CENSUS : Rules.HELD_BETWEEN,
                    Time.of(year),
                    sex -> move.get(sex).after(tally.get(sex)));
              });
          years.put(year, people);
        });
    return years;
  }
}
