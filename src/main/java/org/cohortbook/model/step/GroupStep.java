package org.cohortbook.model.step;

import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;

/**
 * One group of one area, part of the way through a period.
 *
 * @param position among the run's groups
 * @param people the ordinary people: at the period's start before the stage of births and deaths,
 *     and at its end after that. The last stages include the special populations again
 * @param special the special populations that are put back at the period's end
 * @param change what the stages so far have added and taken
 */
public record GroupStep(int position, BySex<ByAge> people, BySex<Expr> special, Change change) {
  public Expr people(Sex sex) {
    return people.get(sex).ages();
  }

  public GroupStep with(BySex<ByAge> others, Change soFar) {
    return new GroupStep(position, others, special, soFar);
  }
}
