package org.cohortbook.projection;

import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Timeline;

/**
 * The ages of a year between two of the model's. A straight line at each age misses that cohorts
 * move on meanwhile. So each age is on its straight line, plus what the passing cohorts carry
 * across its two bounds.
 *
 * <p>The total stays on the straight line, and a bulge that both years have at one age, as a campus
 * does, stays as it is.
 */
public final class AlongCohorts {
  private AlongCohorts() {}

  /**
   * The people by age in any year of the timeline's span.
   *
   * @param people gives them in the model's years
   * @param shown gets the people who are moved down across each age bound, and may define a column
   *     for them
   */
  public static Expr in(
      Timeline timeline, int year, IntFunction<Expr> people, UnaryOperator<Expr> shown) {
    int from = timeline.startOf(year);
    Expr start = people.apply(from);
    if (from == year) {
      return start;
    }
    int step = timeline.step();
    int past = year - from;
    int ages = start.size();
    Expr end = people.apply(from + step);
    Expr line = start.toward(end, past, step);
    Expr change = end.minus(start);
    // The second-order term of a wave that travels one age group in each period.
    Expr carried =
        change
            .rows(0, ages - 1)
            .plus(change.rows(1, ages))
            .times(past * (step - past) / (4.0 * step * step));
    Expr younger =
        shown.apply(
            carried.atMost(line.rows(1, ages).over(2)).atLeast(line.rows(0, ages - 1).over(-2)));
    return Expr.byRow(
        ages,
        age ->
            line.row(age)
                .plus(age == ages - 1 ? Expr.ZERO : younger.row(age))
                .minus(age == 0 ? Expr.ZERO : younger.row(age - 1)));
  }
}
