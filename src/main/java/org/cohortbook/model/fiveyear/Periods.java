package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;

/**
 * What has been worked out for an area's groups, by year and by period. {@link History} fills it up
 * to the base year, and the forecast goes on from there. It computes nothing itself.
 */
final class Periods {
  private final List<Group> groups;
  private final Map<Integer, Map<Group, Tally>> populations = new HashMap<>();
  private final Map<Integer, Map<Group, Tally>> ordinary = new HashMap<>();
  private final Map<Time, Map<Group, NaturalChange>> changes = new HashMap<>();
  private final Map<Time, Map<Group, Tally>> initial = new HashMap<>();
  private final Map<Time, Map<Group, Tally>> anchored = new HashMap<>();
  private final Map<Time, Map<Group, Tally>> migrations = new HashMap<>();

  Periods(List<Group> groups) {
    this.groups = groups;
  }

  List<Group> groups() {
    return groups;
  }

  <T> Map<Group, T> each(Function<Group, T> work) {
    Map<Group, T> outcomes = new LinkedHashMap<>();
    groups.forEach(group -> outcomes.put(group, work.apply(group)));
    return outcomes;
  }

  /** Records a year's people: all of them, and those outside special populations. */
  void addYear(int year, Map<Group, Tally> everyone, Map<Group, Tally> withoutSpecial) {
    populations.put(year, everyone);
    ordinary.put(year, withoutSpecial);
  }

  void addNaturalChange(Time period, Map<Group, NaturalChange> change) {
    changes.put(period, change);
  }

  void addInitial(Time period, Map<Group, Tally> migrants) {
    initial.put(period, migrants);
  }

  void addAnchor(Time period, Map<Group, Tally> migrants) {
    anchored.put(period, migrants);
  }

  void addMigration(Time period, Map<Group, Tally> net) {
    migrations.put(period, net);
  }

  Tally population(Group group, int year) {
    return find(populations, year, group);
  }

  /** The population without its special populations. */
  Tally ordinary(Group group, int year) {
    return find(ordinary, year, group);
  }

  /** The population of all groups. */
  Expr total(int year) {
    return Expr.sumOf(groups, group -> population(group, year).total());
  }

  NaturalChange change(Group group, Time period) {
    return find(changes, period, group);
  }

  /** The closed population, revised. */
  Tally closed(Group group, Time period) {
    return change(group, period).closed();
  }

  /** The initial migration of a forecast period. */
  Tally initial(Group group, Time period) {
    return find(initial, period, group);
  }

  /**
   * The closed population with any migrants of the age anchor, to which final migration is added.
   */
  Expr closedAndAnchored(Group group, Sex sex, Time period) {
    return closed(group, period)
        .get(sex)
        .plus(anchored.containsKey(period) ? find(anchored, period, group).get(sex) : Expr.ZERO);
  }

  /** The migrants of the age anchor, where it is on. */
  Optional<Tally> anchored(Group group, Time period) {
    return Optional.ofNullable(anchored.get(period)).map(migrants -> migrants.get(group));
  }

  /** Net migration: the residual in history, and final migration in the forecast. */
  Tally migration(Group group, Time period) {
    return find(migrations, period, group);
  }

  private static <K, V> V find(Map<K, Map<Group, V>> known, K time, Group group) {
    return requireNonNull(requireNonNull(known.get(time)).get(group));
  }
}
