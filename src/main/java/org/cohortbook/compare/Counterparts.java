package org.cohortbook.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Subject;
import org.cohortbook.workbook.reconcile.Placement;
import org.jspecify.annotations.Nullable;

/** The cells that stand for one thing in two runs. One of them may be missing. */
record Counterparts(@Nullable Cell old, @Nullable Cell now) {
  Cell either() {
    return requireNonNull(old == null ? now : old);
  }

  /** All the cells that either workbook shows, in order of time. */
  static List<Counterparts> of(Placement before, Placement after) {
    List<Cell> old = before.cells();
    List<Cell> now = after.cells();
    // Two runs of one model mostly have the same cells in the same order, and need no index.
    int alike = 0;
    while (alike < Math.min(old.size(), now.size())
        && old.get(alike).meaning().equals(now.get(alike).meaning())) {
      alike++;
    }
    Map<Subject, List<Counterparts>> byTime = new TreeMap<>(Subject.BY_TIME);
    Consumer<Counterparts> add =
        pair -> {
          Subject subject = pair.either().column().subject();
          byTime.computeIfAbsent(subject, absent -> new ArrayList<>()).add(pair);
        };
    for (int i = 0; i < alike; i++) {
      add.accept(new Counterparts(old.get(i), now.get(i)));
    }
    Map<Meaning, Cell> rest = Causes.byMeaning(now.subList(alike, now.size()));
    old.subList(alike, old.size())
        .forEach(cell -> add.accept(new Counterparts(cell, rest.remove(cell.meaning()))));
    rest.values().forEach(cell -> add.accept(new Counterparts(null, cell)));
    return byTime.values().stream().flatMap(List::stream).toList();
  }
}
