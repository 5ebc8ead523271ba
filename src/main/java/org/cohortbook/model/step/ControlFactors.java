package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Raking;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Key;

/**
 * The factors that bring one year's cohorts to their controls. Where the controls are disjoint or
 * nested, each factor is a formula. Where they partly overlap, the factors are fitted by raking.
 */
public final class ControlFactors {
  public static final Topic TOPIC =
      new Topic("Control totals", "What it took to meet the totals that you imposed.");

  private static final Quantity FACTOR = Quantity.of("factor for the control", Unit.RATE, TOPIC);
  private static final Rule LIVE =
      FACTOR.rule(
          "Factor for a control",
          "(The control - any controls within it - special populations) / the others that it"
              + " covers, before the control.",
          Rule.OWN);
  private static final Rule FITTED =
      Quantity.of("raked factor", Unit.RATE, TOPIC)
          .rule(
              "Factor for crossing controls",
              "Fitted: by iterative proportional fitting, since the controls cut across one"
                  + " another.",
              Rule.OWN);

  /**
   * The people of one area, group and sex, by age.
   *
   * @param ordinary those whom migration can add to or take from
   * @param special those who count towards a control, but stay as they are
   */
  record Cohort(Key key, Expr ordinary, Expr special) {}

  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Subject when;
  private final List<Cohort> cohorts;
  private final List<Key> keys;
  private final int ages;
  private final Expr inForce;

  /**
   * @param when has the scenario and the year
   * @param inForce 0 while a drop-down shows a scenario that does not meet these controls, and else
   *     1
   */
  ControlFactors(Context context, Subject when, List<Cohort> cohorts, Expr inForce) {
    this.inForce = inForce;
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    this.when = when;
    this.cohorts = cohorts;
    keys = cohorts.stream().map(Cohort::key).toList();
    ages = scope.ages().size();
  }

  /** The factors of each cohort by age; {@link Expr#ONE} for one that no control covers. */
  List<Expr> of(List<Control> controls) {
    Map<Control, BitSet> cells = new LinkedHashMap<>();
    controls.forEach(control -> cells.put(control, cells(control)));
    boolean cross =
        controls.size() > 1
            && cells.values().stream()
                .anyMatch(
                    one ->
                        cells.values().stream()
                            .anyMatch(
                                other ->
                                    one.intersects(other)
                                        && !within(one, other)
                                        && !within(other, one)));
    return cross ? fitted(controls) : nested(cells);
  }

  private BitSet cells(Control control) {
    BitSet cells = new BitSet();
    Arrays.stream(control.cells(keys, scope.ages())).forEach(cells::set);
    return cells;
  }

  private static boolean within(BitSet part, BitSet whole) {
    return part.stream().allMatch(whole::get);
  }

  /**
   * Takes the controls from the smallest to the largest. Each scales only the cells that no smaller
   * one covers.
   */
  private List<Expr> nested(Map<Control, BitSet> all) {
    Expr[] factors = new Expr[cohorts.size() * ages];
    Arrays.fill(factors, Expr.ONE);
    Map<Control, BitSet> outermost = new LinkedHashMap<>();
    for (Control control :
        all.keySet().stream()
            .sorted(Comparator.comparingInt(each -> requireNonNull(all.get(each)).cardinality()))
            .toList()) {
      BitSet whole = requireNonNull(all.get(control));
      BitSet remaining = (BitSet) whole.clone();
      List<Control> inner =
          outermost.keySet().stream()
              .filter(each -> whole.intersects(outermost.get(each)))
              .toList();
      inner.forEach(each -> remaining.andNot(outermost.remove(each)));
      outermost.put(control, whole);
      Expr taken = Expr.sumOf(inner, Control::target).plus(sum(remaining, Cohort::special));
      Expr people = sum(remaining, Cohort::ordinary);
      check(control, taken, people, inner.size());
      if (!remaining.isEmpty()) {
        Column factor =
            calculation.define(
                LIVE,
                subject(control.key()),
                control.ageLabel(),
                control.target().minus(taken).atLeast(Expr.ZERO).over(people, Expr.ONE));
        remaining.stream().forEach(cell -> factors[cell] = factor);
      }
    }
    return IntStream.range(0, cohorts.size())
        .mapToObj(i -> Arrays.copyOfRange(factors, i * ages, (i + 1) * ages))
        .map(
            byAge ->
                Arrays.stream(byAge).allMatch(factor -> factor == byAge[0])
                    ? byAge[0]
                    : Expr.stack(byAge))
        .toList();
  }

  /**
   * Stops the run if migration cannot reach the control. It allows half a person for each inner
   * control, since published figures are rounded.
   */
  private void check(Control control, Expr taken, Expr people, int parts) {
    Expr left = control.target().minus(taken);
    Expr room = people.ifZero(left.abs().negated(), left).plus(Expr.of(0.5 * Math.max(1, parts)));
    if (calculation.decides("whether the controls can be met", room.isNegative().times(inForce))) {
      String fixed =
          taken.value() == 0
              ? "no one is there to scale"
              : "the controls within it and any special populations come to "
                  + Unit.PERSONS.show(taken.value());
      throw problems.fatal(
          control.origin(),
          "the control for %s is %s, but %s; expected a total that migration can reach"
              .formatted(control.name(), Unit.PERSONS.show(control.target().value()), fixed));
    }
  }

  /** The sum of some of the cells, a run of ages at a time. */
  private Expr sum(BitSet cells, Function<Cohort, Expr> people) {
    List<Expr> runs = new ArrayList<>();
    for (int from = cells.nextSetBit(0), to; from >= 0; from = cells.nextSetBit(to)) {
      int start = from - from % ages;
      to = Math.min(cells.nextClearBit(from), start + ages);
      Expr cohort = people.apply(cohorts.get(from / ages));
      if (cohort != Expr.ZERO) {
        runs.add(cohort.rows(from - start, to - start).sum());
      }
    }
    return Expr.sumOf(runs);
  }

  private Subject subject(Key key) {
    return scope.subject(key).scenario(when.scenario()).part(when.part()).in(when.year());
  }

  /** As {@link #of}, but always by raking. */
  List<Expr> fitted(List<Control> controls) {
    List<Expr> inputs = new ArrayList<>(cohorts.stream().map(Cohort::ordinary).toList());
    double[] before = Expr.stack(inputs).values();
    List<Control> rest =
        controls.stream()
            .map(
                control ->
                    control.withTarget(
                        control.target().minus(sum(cells(control), Cohort::special))))
            .toList();
    rest.forEach(control -> check(control, Expr.ZERO, sum(cells(control), Cohort::ordinary), 0));
    rest.forEach(control -> inputs.add(control.target()));
    double[] after = rake(before, Control.families(rest, keys, scope.ages()), rest, problems);
    return IntStream.range(0, cohorts.size())
        .<Expr>mapToObj(
            i ->
                calculation.define(
                    FITTED,
                    subject(keys.get(i)),
                    scope.labels(),
                    Expr.fitted(
                        inputs,
                        IntStream.range(i * ages, (i + 1) * ages)
                            .mapToDouble(cell -> before[cell] == 0 ? 1 : after[cell] / before[cell])
                            .toArray())))
        .toList();
  }

  /** Fits the cells to the margins of these controls, or stops the run. */
  private static double[] rake(
      double[] cells,
      List<List<Raking.Margin>> families,
      List<Control> controls,
      Problems problems) {
    try {
      Raking raking = new Raking(cells.length, families, false);
      raking.notes().forEach(note -> problems.note(controls.get(0).origin(), note));
      return raking.fit(cells);
    } catch (Raking.Impossible failure) {
      throw Control.refusal(failure, controls, problems);
    }
  }
}
