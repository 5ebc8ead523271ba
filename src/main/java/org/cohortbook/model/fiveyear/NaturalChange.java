package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;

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

  /** Computes all groups together, since they may share the area's reported events. */
  static Map<Group, NaturalChange> of(
      Context context, Time period, Map<Group, Tally> start, Calibration calibration) {
    List<GroupEquations> all =
        start.keySet().stream()
            .map(
                group ->
                    new GroupEquations(
                        context, group, period, requireNonNull(start.get(group)), calibration))
            .toList();
    Map<Group, Column> reportedBirths =
        calibration
            .births()
            .share(period, each(all, GroupEquations::estimatedBirths), Column.SINGLE);
    all.forEach(own -> own.survive(reportedBirths.get(own.group())));
    Map<Group, Column> reportedDeaths =
        calibration
            .deaths()
            .share(period, each(all, GroupEquations::estimatedDeaths), Column.TOTAL);
    return each(all, own -> own.close(reportedDeaths.get(own.group())));
  }

  private static <R> Map<Group, R> each(
      List<GroupEquations> all, Function<GroupEquations, R> work) {
    Map<Group, R> outcomes = new LinkedHashMap<>();
    all.forEach(own -> outcomes.put(own.group(), work.apply(own)));
    return outcomes;
  }

  /** The deaths that the cohorts took, which a limit can leave below the reported figure. */
  Expr deathsTaken() {
    return deaths.bySex().male().plus(deaths.bySex().female());
  }
}
