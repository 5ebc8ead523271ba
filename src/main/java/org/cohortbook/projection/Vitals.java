package org.cohortbook.projection;

import java.util.Optional;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;

/** The fertility and mortality that a trajectory was projected with. Asking defines no column. */
public interface Vitals {
  /** For a model that takes its births and deaths as counts. */
  Vitals NONE = (group, period) -> Optional.empty();

  /**
   * One group's rates in one period.
   *
   * @param fertility the total fertility rate, after all factors
   * @param survival the share that survives each step of a life, from birth on. The last row is
   *     that of the open age
   * @param deathsScale what the deaths under those rates are multiplied by
   */
  record Rates(Expr fertility, BySex<? extends Expr> survival, Expr deathsScale) {}

  /** {@code group} is a position among the run's groups. */
  Optional<Rates> in(int group, Time period);

  /** Life expectancy at birth in the life tables that were given, if they were used. */
  default Optional<Expr> tableExpectancy(int group, Sex sex, int year) {
    return Optional.empty();
  }
}
