package org.cohortbook.model.fiveyear;

import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;

/** One quantity of a group by sex and age, with the total of each sex and of both. */
record Tally(BySex<Column> byAge, BySex<Column> bySex, Column total) {
  static Tally of(Calculation calculation, BySex<Column> byAge) {
    BySex<Column> bySex = byAge.map(calculation::total);
    Column male = bySex.male();
    return new Tally(
        byAge,
        bySex,
        calculation.total(male.quantity(), male.subject().sex(null), male.plus(bySex.female())));
  }

  Column get(Sex sex) {
    return byAge.get(sex);
  }
}
