package org.cohortbook.model.cohort;

import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;
import org.cohortbook.table.Key;

/** The people of a run's areas in the base year, by which counts are shared among cohorts. */
@FunctionalInterface
public interface BasePopulation {
  /** Everyone of an area, group and sex, by age. */
  Expr of(Key cohort);

  default BySex<Expr> of(String area, String group) {
    return BySex.of(sex -> of(Key.of(area, group, sex)));
  }
}
