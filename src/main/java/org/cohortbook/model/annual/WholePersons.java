package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Rounding;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.GroupState;

/** Rounds what is reported, from the top area down. The projection itself goes on unrounded. */
final class WholePersons {
  private static final Rule WHOLE =
      Quantity.of("population in whole persons", Unit.PERSONS, Topic.step("Whole persons"))
          .rule(
              "Fitted: rounded so that an area's cells add up to its rounded total, and children to"
                  + " their parent in every cell.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Map<String, AnnualArea> runs;
  private final Map<String, List<List<GroupState>>> rounded = new HashMap<>();

  private WholePersons(Context context, Map<String, AnnualArea> runs) {
    scope = context.scope();
    calculation = context.calculation();
    this.runs = runs;
  }

  /** Each area's states, by year and group. */
  static Map<String, List<List<GroupState>>> of(Context context, Map<String, AnnualArea> runs) {
    WholePersons whole = new WholePersons(context, runs);
    for (int year = 0; year <= context.scope().lastYear() - context.scope().baseYear(); year++) {
      for (String root : context.scope().geography().roots()) {
        double[] cells = whole.cells(root, year);
        whole.record(root, year, Rounding.toTotal(cells, Math.rint(Arrays.stream(cells).sum())));
      }
    }
    context
        .commentary()
        .remark(
            Topics.SUMMARY, "Rounded populations are values: after changing an input, run again.");
    return whole.rounded;
  }

  private List<GroupState> states(String area, int year) {
    return requireNonNull(runs.get(area)).states().get(year);
  }

  private double[] cells(String area, int year) {
    return Expr.stack(
            states(area, year).stream()
                .flatMap(state -> state.population().both().stream())
                .map(ByAge::ages)
                .toList())
        .values();
  }

  private void record(String area, int year, double[] cells) {
    List<GroupState> states = new ArrayList<>();
    for (GroupState state : states(area, year)) {
      int first = 2 * scope.ages().size() * states.size();
      BySex<ByAge> people =
          BySex.of(
              sex -> {
                ByAge exact = state.population().get(sex);
                int from = first + (sex == Sex.MALE ? 0 : scope.ages().size());
                return ByAge.of(
                    calculation.define(
                        WHOLE,
                        exact.columns().get(0).subject(),
                        scope.labels(),
                        Expr.fitted(
                            exact.columns(),
                            Arrays.copyOfRange(cells, from, from + scope.ages().size()))));
              });
      states.add(
          GroupState.of(calculation, state.group(), people, state.special(), state.change()));
    }
    rounded.computeIfAbsent(area, absent -> new ArrayList<>()).add(states);
    if (!scope.geography().isLeaf(area)) {
      share(scope.geography().children(area), year, cells);
    }
  }

  private void share(List<String> children, int year, double[] parent) {
    int width = parent.length;
    double[] values =
        children.stream().flatMapToDouble(child -> Arrays.stream(cells(child, year))).toArray();
    double[] totals = new double[children.size()];
    double[] sums = new double[width];
    for (int i = 0; i < values.length; i++) {
      totals[i / width] += values[i];
      sums[i % width] += values[i];
    }
    Arrays.setAll(
        values,
        i ->
            sums[i % width] == 0
                ? parent[i % width] / children.size()
                : values[i] * parent[i % width] / sums[i % width]);
    double[] whole =
        Rounding.table(
            values,
            IntStream.range(0, values.length).map(i -> i / width).toArray(),
            IntStream.range(0, values.length).map(i -> i % width).toArray(),
            Rounding.toTotal(totals, Arrays.stream(parent).sum()),
            parent);
    for (int child = 0; child < children.size(); child++) {
      record(
          children.get(child), year, Arrays.copyOfRange(whole, child * width, (child + 1) * width));
    }
  }
}
