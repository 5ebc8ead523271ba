package org.cohortbook.model.step;

import org.cohortbook.calc.Expr;

/**
 * What a shared stage does to the ages of one group and sex: it scales them, and then adds some.
 */
public record Move(Expr factor, Expr added) {
  public static final Move NONE = new Move(Expr.ONE, Expr.ZERO);

  /** The people after the move. */
  public Expr after(Expr before) {
    return before.times(factor).plus(added);
  }

  /** The net migrants that the move adds. */
  public Expr migrants(Expr before) {
    return factor == Expr.ONE ? added : before.times(factor.minus(Expr.ONE)).plus(added);
  }
}
