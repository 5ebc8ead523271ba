package org.cohortbook.model.fiveyear;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.BasePopulation;
import org.cohortbook.model.cohort.Migrants;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.table.Key;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * Labor-induced migration, from the planner's rows and from jobs, and the final migration with it.
 */
final class InducedMigration {
  private final Commentary commentary;
  private final Periods periods;
  private final Scope scope;
  private final ByScenario<Migrants> given;
  private final Optional<LaborForce> market;
  private final Optional<Workforce> workforce;
  private final Set<Time> drawn = new HashSet<>();
  private final LaborBandSplit split;

  /** {@code sharesJobs} is whether the area is a part of a sum that has a labor market. */
  InducedMigration(Context context, Periods periods, BasePopulation base, boolean sharesJobs) {
    scope = context.scope();
    commentary = context.commentary();
    this.periods = periods;
    Table table = context.countsToShare(TableKind.LABOR_MIGRATION);
    Age ages =
        table.where(key -> key.age() == null).isEmpty() ? Age.andOver(0) : LaborForce.ages(context);
    given =
        scope
            .choice()
            .read(
                table,
                rows ->
                    new Migrants(
                        rows, FiveYear.AGES, ages, scope.groups(), base, context.problems()));
    market = LaborForce.find(context);
    boolean hasJobs = market.isPresent() || sharesJobs;
    if (hasJobs && !context.tables().has(TableKind.PARTICIPATION)) {
      context
          .problems()
          .error(
              context.table(TableKind.LABOR_MARKET).origin(),
              "labor-market is given without participation; expected both tables");
    }
    workforce =
        hasJobs && context.tables().has(TableKind.PARTICIPATION)
            ? Optional.of(new Workforce(context, periods))
            : Optional.empty();
    split = context.settings().get(LaborBandSplit.SETTING);
  }

  /** The area's workers, for a market that it shares. */
  Workforce workforce() {
    return workforce.orElseThrow();
  }

  /**
   * Draws the migrants for the area's own labor market, once for each period. This must come before
   * any market that the area shares.
   */
  void drawForOwnJobs(Time period) {
    if (market.isPresent() && scope.isPlanned(period) && drawn.add(period)) {
      market.get().draw(period, Map.of(scope.area(), workforce()));
    }
  }

  /** Defines each group's labor-induced migration. */
  Map<Group, Tally> in(Time period) {
    drawForOwnJobs(period);
    return periods.each(
        group ->
            group.define(
                Rules.LABOR,
                period,
                sex ->
                    given.pick(
                        scope.isPlanned(period), rows -> induced(rows, group, sex, period))));
  }

  private Expr induced(Migrants rows, Group group, Sex sex, Time period) {
    Key cohort = group.key(sex);
    Map<Integer, Migrants.Share> typed =
        rows.split(
            cohort,
            period,
            row ->
                split == LaborBandSplit.EQUAL
                    ? null
                    : periods.initial(group, period).byAge().map(Expr::abs));
    return Expr.byRow(
        FiveYear.AGES.size(),
        age -> {
          Migrants.Share share = typed.getOrDefault(age, new Migrants.Share(Expr.ZERO, true));
          return workforce
              .flatMap(workers -> workers.drawn(cohort, period, age))
              .map(forJobs -> forJobs.plus(share.persons()))
              .orElse(share.fixed() ? share.persons().given() : share.persons());
        });
  }

  /** Defines a group's final migration. */
  Tally finalMigration(Group group, Time period, Tally induced) {
    Tally initial = periods.initial(group, period);
    BySex<Expr> closed = BySex.of(sex -> periods.closedAndAnchored(group, sex, period));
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
    List<AgeProfile> profiles = workforce.map(Workforce::report).orElse(List.of());
    market.ifPresent(jobs -> jobs.report(List.of(workforce())));
    return profiles;
  }
}
