package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * The parts that a model works with in one run: its input, what it covers, where its columns go,
 * and where it reports. It only hands them over, and a class keeps those that it needs.
 *
 * @param problems what is wrong with the input, and notes on it
 * @param commentary what is to be said of the results
 */
public record Context(
    Tables tables,
    Settings settings,
    Scope scope,
    Calculation calculation,
    Problems problems,
    Commentary commentary,
    Map<Class<?>, Object> sharedParts) {
  public static Context of(Tables tables, Calculation calculation) {
    Settings settings = new Settings(tables);
    Problems problems = tables.problems();
    Scope scope = Scope.of(tables, settings, problems);
    return new Context(
        tables, settings, scope, calculation, problems, new Commentary(), new HashMap<>());
  }

  public Table table(TableKind kind) {
    return tables.get(kind);
  }

  /** A table of counts, with the only area or group filled in where it is blank. */
  public Table counts(TableKind kind) {
    return table(kind)
        .filled(Dimension.AREA, scope.areas(), problems)
        .filled(Dimension.GROUP, scope.groups(), problems);
  }

  /**
   * The same run with an empty calculation, problems and commentary, for work on another thread.
   * {@link #join} takes them back.
   */
  public Context branch() {
    return new Context(
        tables,
        settings,
        scope,
        calculation.branch(),
        new Problems(),
        new Commentary(),
        sharedParts);
  }

  /** Adds what a branch has computed and reported. */
  public void join(Context branch) {
    calculation.join(branch.calculation);
    problems.addAll(branch.problems);
    commentary.addChecksAndRemarks(branch.commentary);
  }

  /** The run's one instance of a part that both a model and what is derived from it use. */
  public <T> T shared(Class<T> type, Function<Context, T> make) {
    if (!sharedParts.containsKey(type)) {
      sharedParts.put(type, make.apply(this));
    }
    return type.cast(requireNonNull(sharedParts.get(type)));
  }

  public Results finish(Projection projection, List<Totals> totals) {
    return new Results(
        tables, settings, calculation, problems, commentary, projection, List.copyOf(totals));
  }
}
