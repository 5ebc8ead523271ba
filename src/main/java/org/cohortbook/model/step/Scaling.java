package org.cohortbook.model.step;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Context;

/**
 * The ratios by age that make the children of a parent add up to it, for one sex and group.
 *
 * @param unclaimed the parent's people at ages where no child has any
 */
public record Scaling(Column children, Column ratio, Expr unclaimed) {
  public static final Topic TOPIC =
      new Topic("Control", "How the areas are scaled so that they add up to the larger one.");

  private static final String SOURCE =
      "Texas projections, 2014 and 2018, Computation of Future Populations";

  private static final Rule CHILDREN =
      Quantity.of("sum of the children", Unit.PERSONS, TOPIC)
          .rule("The children's populations before the control, added up.", SOURCE);

  private static final Rule RATIO =
      Quantity.of("control ratio", Unit.RATE, TOPIC)
          .rule("The parent's own projection / the sum of the children; 0 if that is 0.", SOURCE);

  /**
   * Defines its columns. {@code target} is given the children's sum, and returns what they must add
   * up to.
   */
  public static Scaling define(
      Context context, Subject parent, List<Expr> children, UnaryOperator<Expr> target) {
    Calculation calculation = context.calculation();
    List<String> ages = context.scope().labels();
    Column sum = calculation.define(CHILDREN, parent, ages, Expr.sumOf(children));
    Expr wanted = target.apply(sum);
    Expr unclaimed = sum.ifZero(wanted, Expr.ZERO);
    // Formulas need the term whatever the values; a run for values alone may skip it.
    boolean needed = calculation.isTraced() || unclaimed.sum().value() > 0;
    return new Scaling(
        sum,
        calculation.define(RATIO, parent, ages, wanted.over(sum, Expr.ZERO)),
        needed ? unclaimed : Expr.ZERO);
  }

  /** The move for a child that gets this share of the unclaimed people. */
  public Move of(Expr share) {
    return new Move(ratio, unclaimed == Expr.ZERO ? Expr.ZERO : unclaimed.times(share));
  }
}
