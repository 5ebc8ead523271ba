package org.cohortbook.model.fiveyear;

import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;

/**
 * The births and deaths of one group in one period, and the closed population that they leave.
 *
 * @param deaths its total is the reported figure where there is one
 * @param totalFertility the rate that would give the births
 */
record NaturalChange(
    Column estimatedBirths,
    Column births,
    Column estimatedDeaths,
    Tally deaths,
    Tally closed,
    Expr totalFertility) {

  /**
   * The deaths taken off the cohorts. They can be fewer than reported, since no cohort loses more
   * than it has.
   */
  Expr deathsTaken() {
    return deaths.bySex().male().plus(deaths.bySex().female());
  }
}
