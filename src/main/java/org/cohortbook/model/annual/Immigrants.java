package org.cohortbook.model.annual;

import java.util.Set;
import java.util.function.Predicate;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.BasePopulation;
import org.cohortbook.model.cohort.Migrants;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** The migrants who are given in persons, by the age that they reach. */
final class Immigrants {
  private final Scope scope;
  private final Problems problems;
  private final Table table;
  private final Migrants rows;

  Immigrants(Context context, BasePopulation base) {
    scope = context.scope();
    problems = context.problems();
    table = context.countsToShare(TableKind.INTERNATIONAL_MIGRATION);
    rows = Migrants.yearly(table, scope, base, problems);
    noteYears(table);
  }

  /**
   * Notes that rows by year apply to those years alone. Rates by year are interpolated, so a user
   * may expect the same here.
   */
  private void noteYears(Table persons) {
    Set<Integer> years = persons.years();
    if (!years.isEmpty()
        && scope.timeline().forecast().stream().anyMatch(step -> !years.contains(step.to()))) {
      problems.note(
          persons.origin(),
          "rows for "
              + Spelling.some(years)
              + " move people in those years alone. To cover more years, give a period with its"
              + " total, or leave the year blank");
    }
  }

  /**
   * Warns if immigrants are given for the forecast but not since the census. The residual rates
   * would then include them a second time.
   */
  void checkKnownSince(int census) {
    Predicate<Key> isPast =
        key ->
            key.time() == null
                || (key.time().to() > census && key.time().asPeriod().from() < scope.baseYear());
    if (!table.isEmpty() && table.where(isPast).isEmpty()) {
      problems.note(
          table.origin(),
          "no row is for %s, so the residual rates still include the immigrants of those years, and these come on top. Give those years too, or each is counted twice"
              .formatted(new Time(census, scope.baseYear())));
    }
  }

  /**
   * The migrants of the step that ends in {@code year}; {@link Expr#ZERO} if there are no rows. A
   * parent without rows has the sum of its children's.
   */
  Expr of(String area, String group, Sex sex, int year, BySex<Expr> people, Expr factor) {
    if (rows.isEmpty()) {
      return Expr.ZERO;
    }
    if (!rows.has(area, group)) {
      return scope.geography().children(area).stream()
          .map(child -> of(child, group, sex, year, people, factor))
          .reduce(Expr.ZERO, Expr::plus);
    }
    Expr persons = rows.column(Key.of(area, group, sex), Time.yearTo(year), people);
    return Expr.stack(persons.rows(0, 2).sum(), persons.rows(2, persons.size())).times(factor);
  }
}
