package org.cohortbook.model;

import java.util.List;
import org.cohortbook.calc.Calculation;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * The parts that a model works with in one run: its input, what it covers, where its columns go,
 * and where it reports. It only hands them over, and a class keeps those that it needs.
 *
 * @param problems what is wrong with the input, and notes on it
 * @param commentary the checks, remarks and charts that go with the results
 */
public record Context(
    Tables tables,
    Settings settings,
    Scope scope,
    Calculation calculation,
    Problems problems,
    Commentary commentary) {
  /** The context of a run. For a regional model, the tables must be those of one area. */
  public static Context of(Tables tables, Calculation calculation) {
    Settings settings = new Settings(tables);
    Problems problems = tables.problems();
    return of(tables, settings, Scope.of(tables, settings, problems), calculation, problems);
  }

  /** The context of all the areas of a regional model together. */
  public static Context ofRegion(Tables tables, Calculation calculation) {
    Settings settings = new Settings(tables);
    Problems problems = tables.problems();
    return of(tables, settings, Scope.ofRegion(tables, settings, problems), calculation, problems);
  }

  /** A regional model computes one scenario at a time: the first, or that of the drop-down. */
  private static Context of(
      Tables tables, Settings settings, Scope scope, Calculation calculation, Problems problems) {
    Commentary commentary = new Commentary();
    if (!(Model.of(tables) instanceof RegionalModel) || scope.scenarios().size() == 1) {
      return new Context(tables, settings, scope, calculation, problems, commentary);
    }
    ScenarioChoice choice =
        tables.shown().whole()
            ? ScenarioChoice.among(
                scope.scenarios(),
                tables.shown().scenario(),
                calculation.isTraced() && !Areas.dependsOnUnseen(tables, scope),
                calculation,
                problems)
            : scope.choice();
    choice.dropDown().ifPresent(commentary::add);
    return new Context(tables, settings, scope.under(choice), calculation, problems, commentary);
  }

  /**
   * The same run, with a calculation whose columns are {@linkplain Calculation#about about} another
   * area.
   */
  public Context about(@Nullable String area) {
    return new Context(tables, settings, scope, calculation.about(area), problems, commentary);
  }

  /** The same run with another scope. */
  public Context within(Scope other) {
    return new Context(tables, settings, other, calculation, problems, commentary);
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

  /** As {@link #counts}, for a table in which a row with no group is shared among the groups. */
  public Table countsToShare(TableKind kind) {
    return scope.groups().size() == 1
        ? counts(kind)
        : table(kind).filled(Dimension.AREA, scope.areas(), problems);
  }

  /**
   * The same run with an empty calculation, problems and commentary, for work on another thread.
   * {@link #join} takes them back.
   */
  public Context branch() {
    return new Context(
        tables, settings, scope, calculation.branch(), new Problems(), new Commentary());
  }

  /** Adds what a branch has computed and reported. */
  public void join(Context branch) {
    calculation.join(branch.calculation);
    problems.addAll(branch.problems);
    commentary.addChecksAndRemarks(branch.commentary);
  }

  public Results finish(Projection projection, List<Totals> totals) {
    return new Results(
        tables, settings, calculation, problems, commentary, projection, List.copyOf(totals));
  }
}
