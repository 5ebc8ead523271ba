package org.cohortbook.model.cohort;

import java.util.List;
import java.util.stream.Stream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;

/** The steps that every cohort-component model takes. */
public final class Cohorts {
  private Cohorts() {}

  /** Each age moves to the next, and the open age keeps its own. The first age is left out. */
  public static Expr aged(Expr byAge) {
    int open = byAge.size() - 1;
    return Expr.stack(byAge.rows(0, open - 1), byAge.row(open - 1).plus(byAge.row(open)));
  }

  /** The cohorts that go through a step: those born in it, and then each age at its start. */
  public static List<Age> entering(List<Age> ages) {
    return Stream.concat(Stream.of(Age.BIRTHS), ages.stream()).toList();
  }

  /** The births of one sex. */
  public static Expr born(Sex sex, Expr births, Expr maleShare) {
    return births.times(sex == Sex.MALE ? maleShare : Expr.ONE.minus(maleShare));
  }
}
