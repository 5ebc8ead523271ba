package org.cohortbook.model.fiveyear;

import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;

/**
 * The weights of long-run migration. A workbook shows them in cells, which a planner can override.
 */
public enum LongRunWeights {
  RECENT("weight of the recent rate", 0.15),
  GAIN("further weight of a recent gain", 0.45),
  GROWTH("weight of twenty years' growth", 0.09),
  NATURAL("weight of natural increase", -0.7),
  SMALLNESS("weight of being small", -0.015);

  private final String label;
  private final double value;

  LongRunWeights(String label, double value) {
    this.label = label;
    this.value = value;
  }

  public double value() {
    return value;
  }

  /** The name of its quantity. */
  public String label() {
    return label;
  }

  Column define(Calculation calculation) {
    Rule rule =
        AgePattern.once(label, Unit.SHORT_RATE)
            .under("Weights")
            .rule(
                "Weight of long-run migration",
                "Chosen for the least error of 1,241 US counties, in seven tests from 1990 to"
                    + " 2025.",
                Rule.OWN);
    return calculation.define(rule, Subject.ALL, Expr.of(value));
  }
}
