package org.cohortbook.projection;

import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;

/** One area's population under one scenario, in the years of the timeline. */
@FunctionalInterface
public interface People {
  /** Everyone of that group and sex, by age. */
  Expr of(String group, Sex sex, int year);
}
