package org.cohortbook.projection;

import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;

/**
 * One group of one area in one year, with its change in the period that ends then.
 *
 * @param special those of the population who are in special populations, by age; {@link Expr#ZERO}
 *     where there are none
 */
public record GroupState(
    String group, BySex<ByAge> population, BySex<Expr> special, Expr total, Change change) {
  public static final BySex<Expr> NO_ONE = BySex.of(sex -> Expr.ZERO);

  /** Defines the total of each sex, under the columns of its ages. */
  public static GroupState of(
      Calculation calculation, String group, BySex<ByAge> people, Change change) {
    return of(calculation, group, people, NO_ONE, change);
  }

  public static GroupState of(
      Calculation calculation,
      String group,
      BySex<ByAge> people,
      BySex<Expr> special,
      Change change) {
    BySex<Column> totals =
        people.map(
            ofSex ->
                calculation.total(
                    ofSex.columns().get(0).quantity(),
                    ofSex.columns().get(0).subject(),
                    ofSex.ages().sum()));
    return new GroupState(
        group, people, special, calculation.kept(totals.male().plus(totals.female())), change);
  }
}
