package org.cohortbook.model.fiveyear;

import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Migrants;

/**
 * Turns a method's estimate into the initial migration, by adding the scenario's shift and putting
 * in any given migrants.
 */
final class InitialMigration {
  private final Periods periods;
  private final ByScenario<Migrants> given;
  private final Scope scope;

  InitialMigration(Periods periods, ByScenario<Migrants> given, Scope scope) {
    this.periods = periods;
    this.given = given;
    this.scope = scope;
  }

  Tally define(Rule rule, Group group, Time period, Function<Sex, Expr> estimate) {
    return defineWithoutShift(
        rule, group, period, sex -> estimate.apply(sex).plus(shift(group, sex, period)));
  }

  /** As {@link #define}, for an estimate that has the shift already. */
  Tally defineWithoutShift(Rule rule, Group group, Time period, Function<Sex, Expr> estimate) {
    return group.define(
        rule,
        period,
        sex -> {
          Expr estimated = estimate.apply(sex);
          return given.pick(
              scope.isPlanned(period), rows -> withGiven(rows, group, sex, period, estimated));
        });
  }

  private Expr shift(Group group, Sex sex, Time period) {
    return scope.scenario(period).shifted(periods.closed(group, period).get(sex), FiveYear.STEP);
  }

  /** The estimate, with given migration in its place at the ages that have any. */
  private Expr withGiven(Migrants rows, Group group, Sex sex, Time period, Expr estimate) {
    BySex<Column> closed = periods.closed(group, period).byAge();
    Map<Integer, Migrants.Share> shares =
        rows.split(group.key(sex), period, row -> row.age() == null ? closed : null);
    if (shares.isEmpty()) {
      return estimate;
    }
    Expr shift = shift(group, sex, period);
    return Expr.byRow(
        FiveYear.AGES.size(),
        age ->
            shares.containsKey(age)
                ? shares
                    .get(age)
                    .persons()
                    .times(scope.scenario(period).migration())
                    .plus(shift.row(age))
                : estimate.row(age));
  }
}
