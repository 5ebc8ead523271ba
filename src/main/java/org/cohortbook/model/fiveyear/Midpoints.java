package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.NavigableSet;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Context;

/** The population of a year between two censuses. */
final class Midpoints {
  private static final Topic MIDPOINTS_TOPIC =
      new Topic("Midpoints", "How the population halfway between two censuses is worked out.");

  /** The first age group whose cohort cannot be told from others five years later. */
  private static final int MERGING = FiveYear.AGES.size() - 2;

  private static final Rule CHANGE =
      Quantity.of("cohort's change between censuses", Unit.SHORT_RATE, MIDPOINTS_TOPIC)
          .rule(
              "ln(the cohort in the later census / in the earlier one), by its age in the middle.",
              Rule.OWN);
  private static final Rule BULGE =
      Quantity.of("lasting bulge", Unit.SHORT_RATE, MIDPOINTS_TOPIC)
          .rule(
              "ln(the age / the geometric mean of its neighbors): the smaller of the two censuses'"
                  + " if they agree in sign, and else 0. At most what cohorts' changes could have"
                  + " made, so that a large cohort is not taken for a campus.",
              Rule.OWN);

  private Midpoints() {}

  /**
   * Whether cohorts are followed. The other methods keep the memorandum's rule, which smooths a
   * large cohort away and leaves it to migration.
   */
  static boolean followCohorts(Context context, NavigableSet<Integer> censuses, int year) {
    return FiveYear.isLongRun(context)
        && censuses.contains(year - FiveYear.STEP)
        && censuses.contains(year + FiveYear.STEP);
  }

  /**
   * Halfway between censuses ten years apart. One person is added to each cell and taken off again,
   * so that an empty one does no harm.
   */
  static Expr alongCohorts(Context context, Subject subject, Expr earlier, Expr later) {
    Expr start = earlier.plus(Expr.ONE);
    Expr end = later.plus(Expr.ONE);
    Expr younger = start.rows(0, MERGING - 1);
    Expr older = end.rows(2, MERGING + 1);
    List<String> ages = FiveYear.AGE_LABELS.subList(1, MERGING);
    Column change = context.calculation().define(CHANGE, subject, ages, older.over(younger).ln());
    Expr below = Expr.stack(change.row(0), change.rows(0, ages.size() - 1));
    Expr above = Expr.stack(change.rows(1, ages.size()), change.row(ages.size() - 1));
    Expr most = below.minus(above).abs().atLeast(change.abs()).over(2);
    Expr shared =
        bulge(start).atMost(bulge(end)).atLeast(bulge(start).atLeast(bulge(end)).atMost(Expr.ZERO));
    Column lasting =
        context
            .calculation()
            .define(BULGE, subject, ages, shared.atMost(most).atLeast(most.negated()));
    Expr children = end.row(1).times(start.row(0).over(end.row(2)).sqrt());
    return Expr.stack(
        Expr.stack(children, younger.times(older).sqrt().times(lasting.exp()))
            .minus(Expr.ONE)
            .atLeast(Expr.ZERO),
        earlier.toward(later, 1, 2).rows(MERGING, MERGING + 2));
  }

  /** The logarithm of each age from 5-9 to 75-79 over the geometric mean of its neighbors. */
  private static Expr bulge(Expr people) {
    return people
        .rows(1, MERGING)
        .over(people.rows(0, MERGING - 1).times(people.rows(2, MERGING + 1)).sqrt())
        .ln();
  }
}
