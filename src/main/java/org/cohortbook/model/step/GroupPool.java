package org.cohortbook.model.step;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Scope;
import org.cohortbook.projection.GroupState;
import org.jspecify.annotations.Nullable;

/**
 * Groups that are scaled to their parent as one: either a single group that the parent and all its
 * children have, or all the remaining groups together.
 *
 * @param name the group's name; null for several groups
 */
public record GroupPool(@Nullable String name, Set<String> groups) {
  /** The pools of a parent and its family. Each group of any of them is in one. */
  public static List<GroupPool> of(Scope region, String parent) {
    List<String> ofParent = region.groups(parent);
    List<List<String>> ofChildren =
        region.geography().family(parent).stream().map(region::groups).distinct().toList();
    List<String> common =
        ofParent.stream()
            .filter(group -> ofChildren.stream().allMatch(each -> each.contains(group)))
            .toList();
    Set<String> all = new HashSet<>(ofParent);
    ofChildren.forEach(all::addAll);
    if (common.containsAll(ofParent) != ofChildren.stream().allMatch(common::containsAll)) {
      // Only the parent or only the children have further groups, so a shared name cannot mean the
      // same people on both sides.
      return List.of(new GroupPool(null, all));
    }
    List<GroupPool> pools =
        new ArrayList<>(common.stream().map(group -> new GroupPool(group, Set.of(group))).toList());
    common.forEach(all::remove);
    if (!all.isEmpty()) {
      pools.add(new GroupPool(null, all));
    }
    return pools;
  }

  /** The pool that a group is in. */
  public static GroupPool holding(List<GroupPool> pools, String group) {
    return pools.stream().filter(pool -> pool.groups().contains(group)).findFirst().orElseThrow();
  }

  /** The positions of its groups among those of an area. */
  public List<Integer> among(List<String> ofArea) {
    return IntStream.range(0, ofArea.size())
        .filter(i -> groups.contains(ofArea.get(i)))
        .boxed()
        .toList();
  }

  /** Its people of one sex by age, in a finished year. */
  public Expr people(List<GroupState> year, Sex sex) {
    return Expr.sumOf(
        year.stream().filter(state -> groups.contains(state.group())).toList(),
        state -> state.population().get(sex).ages());
  }
}
