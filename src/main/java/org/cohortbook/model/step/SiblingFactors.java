package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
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
import org.cohortbook.demography.Age;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;

/**
 * The factors that bring some children of a parent to their controls, while all of them still add
 * up to the parent in every group, sex and age. The children without a control make up the
 * difference.
 */
final class SiblingFactors {
  private static final Rule LEFT =
      Quantity.of("factor for areas without a control", Unit.RATE, ControlFactors.TOPIC)
          .rule("(The parent - its children that have controls) / its other children.", Rule.OWN);

  private final Context context;
  private final List<Age> ages;
  private final Subject parent;
  private final Expr inForce;
  private final List<GroupPool> pools;
  private final List<ControlFactors.Cohort> cohorts;

  /** The positions of the children's cohorts, by group and sex. */
  private final Map<Key, List<Integer>> alike;

  /**
   * {@code parent} has the scenario, the parent and the year. See {@link ControlFactors} for {@code
   * inForce}.
   */
  SiblingFactors(
      Context context, Subject parent, List<ControlFactors.Cohort> cohorts, Expr inForce) {
    this.inForce = inForce;
    pools = GroupPool.of(context.scope(), requireNonNull(parent.area()));
    this.context = context;
    ages = context.scope().ages();
    this.parent = parent;
    this.cohorts = cohorts;
    alike =
        IntStream.range(0, cohorts.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> Key.of(null, pool(i).name(), cohorts.get(i).key().sex()),
                    LinkedHashMap::new,
                    Collectors.toList()));
  }

  private GroupPool pool(int cohort) {
    return GroupPool.holding(pools, cohorts.get(cohort).key().text(Dimension.GROUP));
  }

  /** The factors of each cohort by age. */
  List<Expr> of(List<Control> controls) {
    boolean[] controlled = new boolean[cohorts.size()];
    for (int i = 0; i < controlled.length; i++) {
      Key cohort = cohorts.get(i).key();
      controlled[i] = controls.stream().anyMatch(control -> control.coversArea(cohort));
    }
    Predicate<Integer> isFree = i -> !controlled[i];
    Origin origin = controls.get(0).origin();
    ControlFactors solver = new ControlFactors(context, parent, cohorts, inForce);
    boolean allControlled = IntStream.range(0, cohorts.size()).boxed().noneMatch(isFree);
    Optional<Key> lacking = allControlled ? Optional.empty() : findLacking(controls, isFree);
    if (allControlled || lacking.isPresent()) {
      lacking.ifPresent(this::sayFitted);
      return solver.fitted(
          Stream.concat(cellsOfParent(origin).stream(), controls.stream()).toList());
    }
    List<Expr> factors = new ArrayList<>(solver.of(controls));
    alike.forEach(
        (key, members) -> {
          List<Integer> free = members.stream().filter(isFree).toList();
          Expr taken =
              Expr.sumOf(
                  members.stream().filter(isFree.negate()).toList(),
                  i -> cohorts.get(i).ordinary().times(factors.get(i).minus(Expr.ONE)));
          Column factor = offsetting(key, taken, ordinary(free), origin);
          free.forEach(i -> factors.set(i, factor));
        });
    return factors;
  }

  private Expr ordinary(List<Integer> members) {
    return Expr.sumOf(members, i -> cohorts.get(i).ordinary());
  }

  /**
   * Finds a group and sex in which a control would move an age at which the uncontrolled children
   * have no one.
   */
  private Optional<Key> findLacking(List<Control> controls, Predicate<Integer> isFree) {
    for (Map.Entry<Key, List<Integer>> same : alike.entrySet()) {
      double[] others = ordinary(same.getValue().stream().filter(isFree).toList()).values();
      for (Control control : controls) {
        double[] covered =
            ordinary(
                    same.getValue().stream()
                        .filter(i -> control.covers(cohorts.get(i).key()))
                        .toList())
                .values();
        if (covered.length == ages.size()
            && Arrays.stream(control.key().ages().positionsAmong(ages))
                .anyMatch(age -> others[age] == 0 && covered[age] > 0)) {
          return Optional.of(same.getKey());
        }
      }
    }
    return Optional.empty();
  }

  private void sayFitted(Key lacking) {
    context
        .commentary()
        .check(
            Check.Kind.ASSUMPTION,
            "%s: the areas without a control have no one of %s at some age, and cannot make up for the others there. So all are fitted together, and the factors are values"
                .formatted(Subject.join(", ", parent.who(), parent.when()), lacking),
            null);
  }

  /**
   * Turns the parent's cells into controls on all its children together. The children's sum so far
   * equals those cells.
   */
  private List<Control> cellsOfParent(Origin origin) {
    List<Control> cells = new ArrayList<>();
    alike.forEach(
        (key, members) -> {
          Expr sum =
              Expr.sumOf(members, i -> cohorts.get(i).ordinary().plus(cohorts.get(i).special()));
          for (int age = 0; age < ages.size(); age++) {
            cells.add(
                new Control(
                    key.aged(ages.get(age)).in(parent.year()),
                    sum.row(age),
                    origin,
                    Set.of(),
                    pool(members.get(0)).groups()));
          }
        });
    return cells;
  }

  /**
   * The factor on the uncontrolled children that offsets what the controlled ones have gained or
   * lost.
   */
  private Column offsetting(Key key, Expr taken, Expr others, Origin origin) {
    // If an edit leaves no one to offset the controls, the share is 2 and the factor -1, which the
    // status then reports.
    Expr share = taken.over(others, taken.ifZero(Expr.ZERO, Expr.of(2)));
    Column factor =
        context
            .calculation()
            .define(
                LEFT,
                parent.group(key.group()).sex(key.sex()),
                context.scope().labels(),
                Expr.ONE.minus(share));
    if (context
        .calculation()
        .decides(
            "whether the other areas can make up for the controls",
            factor.isNegative().times(inForce))) {
      throw context
          .problems()
          .fatal(
              origin,
              "the controls of %s take more of %s than %s has at some age; expected lower totals, or a control for the parent too"
                  .formatted(parent.year(), key, parent.area()));
    }
    return factor;
  }
}
