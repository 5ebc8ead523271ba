package org.cohortbook.model.fiveyear;

import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;

/** One quantity of a group by sex and age, with the total of each sex and of both. */
record Tally(BySex<Column> byAge, BySex<Column> bySex, Column total) {
  static Tally of(Calculation calculation, BySex<Column> byAge) {
    BySex<Column> bySex = byAge.map(calculation::total);
    Column male = bySex.male();
    return new Tally(
        byAge,
        bySex,
        calculation.total(male.quantity(), male.subject().sex(""), male.plus(bySex.female())));
  }

  static Tally define(
      Calculation calculation, Rule rule, Group group, Time time, Function<Sex, Expr> expression) {
    return of(
        calculation,
        BySex.of(
            sex ->
                calculation.define(
                    rule, group.subject(sex, time), FiveYear.AGE_LABELS, expression.apply(sex))));
  }

  Column get(Sex sex) {
    return byAge.get(sex);
  }
}
