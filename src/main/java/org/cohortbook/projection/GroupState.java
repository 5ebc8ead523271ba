package org.cohortbook.projection;

import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;

/** One group of one area in one year, with its change in the period that ends then. */
public record GroupState(String group, BySex<ByAge> population, Expr total, Change change) {
  /** Defines the total of each sex, under the columns of its ages. */
  public static GroupState of(
      Calculation calculation, String group, BySex<ByAge> people, Change change) {
    BySex<Column> totals =
        people.map(
            own ->
                calculation.total(
                    own.columns().get(0).quantity(),
                    own.columns().get(0).subject(),
                    own.ages().sum()));
    return new GroupState(
        group, people, calculation.kept(totals.male().plus(totals.female())), change);
  }
}
