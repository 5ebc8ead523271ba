package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.table.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The births and deaths of one group in one period, and the closed population that they leave.
 *
 * @param deaths its total is the reported figure where there is one
 */
record NaturalChange(
    Column estimatedBirths, Column births, Column estimatedDeaths, Tally deaths, Tally closed) {
  private static final List<String> FIRST_AGE = FiveYear.AGE_LABELS.subList(0, 1);
  private static final List<String> LATER_AGES =
      FiveYear.AGE_LABELS.subList(1, FiveYear.AGES.size());

  /** Computes all groups together, since they may share the area's reported events. */
  static Map<Group, NaturalChange> of(
      Context context, Time period, Map<Group, Tally> start, Calibration calibration) {
    Map<Group, GroupEquations> steps = new LinkedHashMap<>();
    start.forEach(
        (group, population) ->
            steps.put(group, new GroupEquations(context, group, period, population)));

    Map<Group, Column> estimatedBirths = each(steps, GroupEquations::estimateBirths);
    Map<Group, Column> reportedBirths =
        calibration.births().share(period, estimatedBirths, Column.SINGLE);
    Map<Group, Column> births =
        each(
            steps,
            step ->
                step.births(
                    requireNonNull(estimatedBirths.get(step.group)),
                    reportedBirths.get(step.group),
                    calibration));

    Map<Group, Survived> survived =
        each(steps, step -> step.survive(requireNonNull(births.get(step.group))));
    Map<Group, Column> estimatedDeaths = each(survived, each -> each.deaths().total());
    Map<Group, Column> reportedDeaths =
        calibration.deaths().share(period, estimatedDeaths, Column.TOTAL);

    return each(
        steps,
        step -> {
          Survived own = requireNonNull(survived.get(step.group));
          Tally deaths = step.adjustDeaths(own, reportedDeaths.get(step.group), calibration);
          Tally closed =
              Tally.define(
                  context.calculation(),
                  Rules.CLOSED_REVISED,
                  step.group,
                  period,
                  sex -> own.entering().get(sex).minus(deaths.get(sex)));
          return new NaturalChange(
              requireNonNull(estimatedBirths.get(step.group)),
              requireNonNull(births.get(step.group)),
              own.deaths().total(),
              deaths,
              closed);
        });
  }

  private static <T, R> Map<Group, R> each(Map<Group, T> items, Function<T, R> work) {
    Map<Group, R> outcomes = new LinkedHashMap<>();
    items.forEach((group, item) -> outcomes.put(group, work.apply(item)));
    return outcomes;
  }

  /** The deaths that the cohorts took, which a limit can leave below the reported figure. */
  Expr deathsTaken() {
    return deaths.bySex().male().plus(deaths.bySex().female());
  }

  private record Survived(BySex<Expr> entering, Tally deaths) {}

  /** The equations for one group. */
  private static final class GroupEquations {
    private final Context context;

    private final Group group;
    private final Time period;
    private final Tally start;
    private final BySex<Column> survival;

    /** Ages 5 and over come first, because the standard method estimates births from them. */
    private final BySex<Column> survivors;

    GroupEquations(Context context, Group group, Time period, Tally start) {
      this.context = context;
      this.group = group;
      this.period = period;
      this.start = start;

      survival = group.survival(period);
      survivors =
          BySex.of(
              sex ->
                  context.define(
                      Rules.CLOSED_ESTIMATED,
                      group.subject(sex, period),
                      LATER_AGES,
                      Cohorts.aged(
                          start
                              .get(sex)
                              .times(
                                  group
                                      .survival(period)
                                      .get(sex)
                                      .rows(1, FiveYear.LEAVING.size())))));
    }

    /** A scenario's factor, which leaves history alone. */
    private Expr inForecast(Expr factor) {
      return context.timeline().isForecast(period) ? factor : Expr.ONE;
    }

    Column estimateBirths() {
      Subject subject = group.subject(period);
      Expr atStart = FiveYear.mothers(start.get(Sex.FEMALE));
      Expr atEnd = FiveYear.mothers(Expr.stack(Expr.ZERO, survivors.female()));
      Column women =
          FiveYear.isStandard(context)
              ? context.define(
                  Rules.MEAN_WOMEN, subject, FiveYear.MOTHER_LABELS, atStart.plus(atEnd).over(2))
              : context.define(Rules.WOMEN, subject, FiveYear.MOTHER_LABELS, atStart);
      context.calculation().total(women);
      Expr births = women.times(group.birthRate(period)).over(1000).times(FiveYear.STEP);
      Expr adjustment = group.adjustment("fertility", Sex.FEMALE, FiveYear.MOTHERS, period);
      return context
          .calculation()
          .total(
              context.define(
                  Rules.ESTIMATED_BIRTHS,
                  subject,
                  FiveYear.MOTHER_LABELS,
                  births.times(adjustment)));
    }

    Column births(Column estimated, @Nullable Column reported, Calibration calibration) {
      Subject subject = group.subject(period);
      Column births =
          reported != null
              ? reported
              : context.define(
                  Rules.FORECAST_BIRTHS,
                  subject,
                  estimated
                      .times(calibration.birthsFactor(group))
                      .times(inForecast(context.scenario().fertility())));
      context.define(Rules.BIRTHS_RATIO, subject, births.over(estimated, Expr.ONE));
      return births;
    }

    Survived survive(Column births) {
      Datum maleShare = context.settings().get(Setting.MALE_BIRTH_SHARE);
      BySex<Column> born =
          BySex.of(
              sex ->
                  context.define(
                      Rules.BIRTHS_BY_SEX,
                      group.subject(sex, period),
                      Cohorts.born(sex, births, maleShare)));
      BySex<Expr> entering =
          BySex.of(sex -> Expr.stack(born.get(sex), Cohorts.aged(start.get(sex))));
      BySex<Expr> closed =
          BySex.of(
              sex ->
                  Expr.stack(
                      context.define(
                          Rules.CLOSED_ESTIMATED,
                          group.subject(sex, period),
                          FIRST_AGE,
                          born.get(sex).times(survival.get(sex).row(0))),
                      survivors.get(sex)));
      BySex<Column> totals =
          BySex.of(
              sex ->
                  context
                      .calculation()
                      .total(
                          FiveYear.CLOSED_ESTIMATED,
                          group.subject(sex, period),
                          closed.get(sex).sum()));
      context
          .calculation()
          .total(
              FiveYear.CLOSED_ESTIMATED,
              group.subject(period),
              totals.male().plus(totals.female()));
      return new Survived(
          entering,
          Tally.define(
              context.calculation(),
              Rules.ESTIMATED_DEATHS,
              group,
              period,
              sex -> entering.get(sex).minus(closed.get(sex))));
    }

    Tally adjustDeaths(Survived survived, @Nullable Column reported, Calibration calibration) {
      Tally estimated = survived.deaths();
      BySex<Column> deaths =
          BySex.of(
              sex -> {
                Expr unlimited =
                    reported != null
                        ? estimated.get(sex).times(reported.over(estimated.total(), Expr.ONE))
                        : estimated
                            .get(sex)
                            .times(calibration.deathsFactor(group))
                            .times(group.adjustment("mortality", sex, FiveYear.AGES, period))
                            .times(inForecast(context.scenario().mortality()));
                Expr entering = survived.entering().get(sex);
                Column column =
                    context.defineByAge(
                        reported != null ? Rules.CONTROLLED_DEATHS : Rules.FORECAST_DEATHS,
                        group.subject(sex, period),
                        unlimited.atMost(entering));
                double[] excess = unlimited.minus(entering).values();
                context.checkWhere(
                    column, row -> excess[row] > 0, "deaths stop at the entering cohort");
                return column;
              });
      if (reported == null) {
        return Tally.of(context.calculation(), deaths);
      }
      context.checkWhere(
          reported,
          row -> estimated.total().value() == 0 && reported.value() > 0,
          "no deaths were estimated, so the reported deaths fall on no cohort");
      return new Tally(deaths, deaths.map(context.calculation()::total), reported);
    }
  }
}
