package org.cohortbook.model.fiveyear;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * How much an area grew in the twenty years before the base year, or in as many of them as are
 * known.
 *
 * @param years 0 if no earlier total is known
 * @param change the logarithm of the base population over the earlier one
 */
record PastGrowth(int years, Expr change) {
  static final int WINDOW = 20;

  /**
   * Looks the earlier total up in past-totals, and else in the run's own history.
   *
   * @param total gives the population of a year of history
   * @param special gives the special populations of any year, which are left out at both ends
   */
  static PastGrowth of(Context context, IntFunction<Expr> total, IntFunction<Expr> special) {
    int base = context.scope().baseYear();
    NavigableMap<Integer, Expr> known = new TreeMap<>();
    context.scope().timeline().yearsToBase().forEach(year -> known.put(year, total.apply(year)));
    for (Row row : context.table(TableKind.PAST_TOTALS).rows()) {
      int year = row.key().year();
      if (year < base) {
        known.put(year, row.datum());
      }
    }
    int from = Math.max(known.firstKey(), base - WINDOW);
    IntFunction<Expr> ordinary =
        year -> Series.interpolate(known, year).minus(special.apply(year)).atLeast(Expr.ONE);
    return new PastGrowth(base - from, ordinary.apply(base).over(ordinary.apply(from)).ln());
  }

  /** Reports rows that are no years, come too late, or do not lead up to the base population. */
  static void check(Context context, Expr base) {
    Table table = context.table(TableKind.PAST_TOTALS);
    table
        .where(
            key ->
                key.year() > context.scope().baseYear() && !KnownTotals.isMet(context, key.year()))
        .noteUnused(
            "they are later than base_year. To impose a total, use controls", context.problems());
    for (Row row :
        table.where(key -> Time.of(context.scope().baseYear()).equals(key.time())).rows()) {
      if (Math.abs(row.datum().value() - base.value()) > 0.03 * base.value()) {
        context
            .problems()
            .note(
                row.origin(),
                "the total is %s, but the population table has %s. The difference counts as growth, so check that both cover the same people"
                    .formatted(
                        Unit.PERSONS.show(row.datum().value()), Unit.PERSONS.show(base.value())));
      }
    }
  }

  /**
   * The weight that a history of under twenty years gets: the square root of its share of the
   * twenty.
   */
  Expr trust() {
    return years == WINDOW ? Expr.ONE : Expr.of(years).over(WINDOW).sqrt();
  }

  /**
   * The change over twenty years. A shorter history is scaled up by the square root of 20 / its
   * years, which is less than its pace would give.
   */
  Expr inWindow() {
    return years == WINDOW || years == 0 ? change : change.over(trust());
  }
}
