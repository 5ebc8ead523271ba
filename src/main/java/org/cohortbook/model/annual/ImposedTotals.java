package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.model.cohort.ControlFactors;
import org.cohortbook.model.cohort.ControlSchedule;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/**
 * Holds the annual model's areas to the planner's control totals. Children still add up to their
 * parent.
 */
final class ImposedTotals {
  private static final Rule LEFT =
      Quantity.of("factor for areas without a control", Unit.RATE, ControlFactors.TOPIC)
          .rule("(The parent - its children that have controls) / its other children.", Rule.OWN);

  /** A larger adjustment in one year, after a year with none, shows as a step. */
  private static final double JUMP = 0.02;

  private final Context context;
  private final Scope scope;
  private final Problems problems;
  private final Geography geography;
  private final Censuses censuses;
  private final ControlSchedule schedule;
  private final Set<String> named = new HashSet<>();

  ImposedTotals(Context context, Censuses censuses) {
    this.context = context;
    scope = context.scope();
    problems = context.problems();
    this.censuses = censuses;
    geography = scope.geography();
    Table table = context.table(TableKind.CONTROLS);
    // With one area at the top, all areas together are that one.
    table =
        geography.roots().size() == 1
            ? table.filled(Dimension.AREA, geography.roots(), problems)
            : table;
    Control.check(context, table);
    schedule = new ControlSchedule(table, scope.timeline(), context.settings(), problems);
    schedule.keys().forEach(key -> named.add(key.text(Dimension.AREA)));
  }

  /**
   * Whether a control can change the area directly: its own, one for all areas, a sibling's, or the
   * sum of its children's.
   */
  boolean reach(String area) {
    String parent = geography.parent(area);
    return isNamed(area)
        || (parent == null
            ? named.contains("")
            : geography.children(parent).stream().anyMatch(this::isNamed));
  }

  private boolean isNamed(String area) {
    return named.contains(area)
        || (!geography.isLeaf(area) && geography.children(area).stream().allMatch(this::isNamed));
  }

  private Expr atBase(Control control) {
    String area = control.key().area();
    List<Key> cohorts =
        scope.cohorts().stream()
            .filter(key -> area != null || geography.parent(key.text(Dimension.AREA)) == null)
            .toList();
    return control.sum(
        cohorts,
        scope.ages(),
        key ->
            censuses.counted(
                key.text(Dimension.AREA),
                key.text(Dimension.GROUP),
                requireNonNull(key.sex()),
                scope.baseYear()));
  }

  /** An area's own controls, and the sum of any that all its children have. */
  private List<Control> of(String area, List<Control> all) {
    Map<Key, Control> own = new LinkedHashMap<>();
    all.stream()
        .filter(control -> area.equals(control.key().area()))
        .forEach(control -> own.put(control.key(), control));
    List<String> children = geography.children(area);
    Map<Key, List<Control>> below =
        children.stream()
            .flatMap(child -> of(child, all).stream())
            .collect(
                Collectors.groupingBy(
                    control -> control.key().with(Dimension.AREA, area),
                    LinkedHashMap::new,
                    Collectors.toList()));
    below.forEach(
        (key, parts) -> {
          if (parts.size() == children.size()) {
            own.putIfAbsent(
                key, new Control(key, Expr.sumOf(parts, Control::target), parts.get(0).origin()));
          }
        });
    return List.copyOf(own.values());
  }

  /** Scales the year under way of the children of one parent, or of the areas that have none. */
  void impose(List<AreaRun> family, @Nullable AreaRun parent, Subject when) {
    List<Control> all = schedule.in(when.year(), this::atBase);
    List<Control> controls =
        new ArrayList<>(
            all.stream()
                .filter(control -> parent == null && control.key().area() == null)
                .toList());
    family.forEach(run -> controls.addAll(of(run.area(), all)));
    List<AreaRun> runs = family.stream().filter(AreaRun::isImposed).toList();
    List<ControlFactors.Cohort> cohorts =
        runs.stream().flatMap(run -> run.cohorts().stream()).toList();
    ControlFactors solver = new ControlFactors(context, when, cohorts);
    Set<String> held =
        controls.stream()
            .map(control -> control.key().text(Dimension.AREA))
            .collect(Collectors.toSet());
    List<Expr> factors;
    if (parent == null || controls.isEmpty()) {
      factors = solver.of(controls);
    } else if (held.size() == runs.size()) {
      factors =
          solver.fitted(
              Stream.concat(
                      cellsOf(cohorts, when, controls.get(0).origin()).stream(), controls.stream())
                  .toList());
    } else {
      factors =
          giveWay(
              cohorts,
              solver.of(controls),
              held,
              when.area(parent.area()),
              controls.get(0).origin());
    }
    warnOfJump(cohorts, factors, when);
    int each = cohorts.size() / runs.size();
    IntStream.range(0, runs.size())
        .forEach(i -> runs.get(i).impose(factors.subList(i * each, (i + 1) * each)));
  }

  /** The parent's cells, which the children add up to so far, as controls for all of them. */
  private List<Control> cellsOf(List<ControlFactors.Cohort> cohorts, Subject when, Origin origin) {
    List<Control> cells = new ArrayList<>();
    byGroupAndSex(cohorts)
        .forEach(
            (key, own) -> {
              Expr sum =
                  Expr.sumOf(own, i -> cohorts.get(i).ordinary().plus(cohorts.get(i).special()));
              IntStream.range(0, scope.ages().size())
                  .forEach(
                      age ->
                          cells.add(
                              new Control(
                                  key.aged(scope.ages().get(age)).in(when.year()),
                                  sum.row(age),
                                  origin)));
            });
    return cells;
  }

  private static Map<Key, List<Integer>> byGroupAndSex(List<ControlFactors.Cohort> cohorts) {
    return IntStream.range(0, cohorts.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> cohorts.get(i).key().with(Dimension.AREA, null),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  /** The factors, with those by which the children without a control make up for the others. */
  private List<Expr> giveWay(
      List<ControlFactors.Cohort> cohorts,
      List<Expr> own,
      Set<String> held,
      Subject parent,
      Origin origin) {
    List<Expr> factors = new ArrayList<>(own);
    byGroupAndSex(cohorts)
        .forEach(
            (key, members) -> {
              Map<Boolean, List<Integer>> isHeld =
                  members.stream()
                      .collect(
                          Collectors.partitioningBy(
                              i -> held.contains(cohorts.get(i).key().text(Dimension.AREA))));
              Expr taken =
                  Expr.sumOf(
                      requireNonNull(isHeld.get(true)),
                      i -> cohorts.get(i).ordinary().times(own.get(i).minus(Expr.ONE)));
              Expr others =
                  Expr.sumOf(requireNonNull(isHeld.get(false)), i -> cohorts.get(i).ordinary());
              Column factor =
                  context
                      .calculation()
                      .define(
                          LEFT,
                          parent.group(key.text(Dimension.GROUP)).sex(key.sex()),
                          scope.labels(),
                          Expr.ONE.minus(taken.over(others, Expr.ZERO)));
              if (context
                  .calculation()
                  .decides(
                      "whether the other areas can make up for the controls",
                      factor.isNegative())) {
                throw problems.fatal(
                    origin,
                    "the controls of %s take more of %s than %s has at some age; expected lower totals, or a control for the parent too"
                        .formatted(parent.year(), key, parent.area()));
              }
              requireNonNull(isHeld.get(false)).forEach(i -> factors.set(i, factor));
            });
    return factors;
  }

  private void warnOfJump(List<ControlFactors.Cohort> cohorts, List<Expr> factors, Subject when) {
    double before = Expr.sumOf(cohorts, cohort -> cohort.ordinary().sum()).value();
    double after =
        IntStream.range(0, cohorts.size())
            .mapToDouble(i -> cohorts.get(i).ordinary().times(factors.get(i)).sum().value())
            .sum();
    if (Math.abs(after - before) > JUMP * before
        && when.year() - 1 > scope.baseYear()
        && schedule.in(when.year() - 1, this::atBase).isEmpty()) {
      context
          .commentary()
          .check(
              Check.Kind.WARNING,
              "the controls of %s move the population by %s in that one year. Set control_years to all, to spread that over the years before"
                  .formatted(when.year(), Unit.PERSONS.show(after - before)),
              null);
    }
  }
}
