package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.cohort.BasePopulation;
import org.cohortbook.model.cohort.Migrants;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.table.Key;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/**
 * Labor-induced migration, from the planner's rows and from jobs, and the final migration with it.
 */
final class InducedMigration {
  private final Commentary commentary;
  private final Periods periods;
  private final Migrants given;
  private final Optional<LaborForce> market;
  private final LaborBandSplit split;

  InducedMigration(Context context, Periods periods, BasePopulation base) {
    commentary = context.commentary();
    this.periods = periods;
    Table table = context.countsToShare(TableKind.LABOR_MIGRATION);
    Age ages =
        table.where(key -> key.age() == null).isEmpty() ? Age.andOver(0) : LaborForce.ages(context);
    given =
        new Migrants(
            table, FiveYear.AGES, ages, context.scope().groups(), base, context.problems());
    market = LaborForce.find(context, periods);
    split = context.settings().get(LaborBandSplit.SETTING);
  }

  /** Defines each group's labor-induced migration. */
  Map<Group, Tally> in(Time period, Map<Group, Tally> initial) {
    Map<Group, BySex<Expr>> forJobs =
        market.map(jobs -> jobs.migration(period, initial)).orElse(Map.of());
    return periods.each(
        group ->
            group.define(
                Rules.LABOR,
                period,
                sex ->
                    induced(
                        group.key(sex),
                        period,
                        requireNonNull(initial.get(group)),
                        forJobs.get(group))));
  }

  private Expr induced(Key cohort, Time period, Tally initial, @Nullable BySex<Expr> forJobs) {
    Map<Integer, Migrants.Share> typed =
        given.split(
            cohort,
            period,
            row -> split == LaborBandSplit.EQUAL ? null : initial.byAge().map(Expr::abs));
    return Expr.byRow(
        FiveYear.AGES.size(),
        age -> {
          Migrants.Share share = typed.getOrDefault(age, new Migrants.Share(Expr.ZERO, true));
          if (forJobs != null
              && market.orElseThrow().mobileAges().contains(FiveYear.AGES.get(age))) {
            return forJobs.get(requireNonNull(cohort.sex())).row(age).plus(share.persons());
          }
          return share.fixed() ? share.persons().given() : share.persons();
        });
  }

  /** Defines a group's final migration. */
  Tally finalMigration(Group group, Time period, Tally initial, Tally induced) {
    Tally closed = periods.closed(group, period);
    BySex<Expr> unlimited = BySex.of(sex -> initial.get(sex).plus(induced.get(sex)));
    Tally net =
        group.define(
            Rules.FINAL, period, sex -> unlimited.get(sex).atLeast(closed.get(sex).negated()));
    for (Sex sex : Sex.BOTH) {
      commentary.checkLeft(
          net.get(sex),
          closed.get(sex).plus(unlimited.get(sex)),
          "out-migration stops at the closed population");
    }
    return net;
  }

  /** Defines the labor force, if jobs move people. Call it once the population is known. */
  List<AgeProfile> laborForce() {
    return market.map(LaborForce::report).orElse(List.of());
  }
}
