package org.cohortbook.model.estimates;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Raking;
import org.cohortbook.demography.Raking.Margin;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** Rakes a year's estimates to its controls, and rounds them to whole persons. */
final class Controls {
  private final Scope scope;
  private final Problems problems;
  private final Commentary commentary;
  private final Table table;
  private final List<Key> cohorts;
  private final boolean whole;
  private final Map<Integer, List<Margin>> margins = new HashMap<>();

  Controls(Context context, boolean whole) {
    scope = context.scope();
    problems = context.problems();
    commentary = context.commentary();
    this.whole = whole;
    table = context.table(TableKind.CONTROLS);
    cohorts = scope.cohorts();
    Control.check(context, table);
    EstimatesRun.noteOutside(context, table);
  }

  /** Whether the year's estimates are changed at all. */
  boolean applyTo(int year) {
    return whole || !rows(year).isEmpty();
  }

  List<Row> rows(int year) {
    return table.where(key -> Time.of(year).equals(key.time())).rows();
  }

  /** The fitted cells of each cohort, in the order of {@link Scope#cohorts}. */
  List<double[]> fit(int year, List<Expr> estimates) {
    List<Control> controls = rows(year).stream().map(Control::of).toList();
    try {
      Raking raking =
          new Raking(
              cohorts.size() * scope.ages().size(),
              Control.families(controls, cohorts, scope.ages()),
              whole);
      raking.notes().forEach(note -> problems.note(table.origin(), note));
      double[] cells = raking.fit(Expr.stack(estimates).values());
      margins.put(year, raking.margins());
      return IntStream.range(0, cohorts.size())
          .mapToObj(
              i ->
                  Arrays.copyOfRange(cells, i * scope.ages().size(), (i + 1) * scope.ages().size()))
          .toList();
    } catch (Raking.Impossible failure) {
      throw Control.refusal(failure, controls, problems);
    }
  }

  /** Checks the final cells, which an override can have moved since the fit. */
  void verify(int year, List<Expr> estimates) {
    double[] cells = Expr.stack(estimates).values();
    List<Margin> all = requireNonNull(margins.get(year));
    List<String> missed =
        all.stream().filter(margin -> margin.miss(cells) > 1e-9).map(Margin::name).toList();
    commentary.check(
        missed.isEmpty() ? Check.Kind.PASSED : Check.Kind.WARNING,
        "Consistency: the estimates for "
            + year
            + (missed.isEmpty()
                ? " agree with every control (" + all.size() + ")"
                : " miss the controls for " + Spelling.some(missed)),
        null);
  }
}
