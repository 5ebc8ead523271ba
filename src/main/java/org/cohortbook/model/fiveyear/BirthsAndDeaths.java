package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The memorandum's equations for the births and deaths of one period, in three steps. Each takes
 * all groups together, since they may share the events that are reported for the area. The steps
 * are apart because the births factor is calibrated after the first, and the deaths factor after
 * the second.
 */
final class BirthsAndDeaths {
  private static final List<String> FIRST_AGE = FiveYear.AGE_LABELS.subList(0, 1);
  private static final List<String> LATER_AGES =
      FiveYear.AGE_LABELS.subList(1, FiveYear.AGES.size());

  /**
   * A group after the first step.
   *
   * @param survivors the closed, estimated population from age 5 on
   * @param adjustment of fertility, by the mother's age
   */
  record Births(
      BySex<Column> survivors, Expr adjustment, Column estimated, @Nullable Column reported) {}

  /**
   * A group after the second step.
   *
   * @param born as reported, or else as forecast
   * @param ratio {@code born} over the estimated births
   * @param entering the cohorts that enter each age
   */
  record Deaths(
      Births births,
      Column born,
      Column ratio,
      BySex<Expr> entering,
      Tally estimated,
      @Nullable Column reported) {}

  private final Calculation calculation;
  private final Commentary commentary;
  private final Timeline timeline;
  private final Method method;
  private final Datum maleShare;
  private final Periods periods;
  private final Adjustments adjustments;
  private final VitalEvents reportedBirths;
  private final VitalEvents reportedDeaths;

  BirthsAndDeaths(Context context, Periods periods, Adjustments adjustments) {
    calculation = context.calculation();
    commentary = context.commentary();
    timeline = context.scope().timeline();
    method = context.settings().get(Method.SETTING);
    maleShare = context.settings().get(Setting.MALE_BIRTH_SHARE);
    this.periods = periods;
    this.adjustments = adjustments;
    reportedBirths = new VitalEvents(context, Field.BIRTHS, Rules.REPORTED_BIRTHS);
    reportedDeaths = new VitalEvents(context, Field.DEATHS, Rules.REPORTED_DEATHS);
    reportedBirths.require(timeline.calibration());
    reportedDeaths.require(timeline.calibration());
  }

  boolean hasReportedBirths(Group group, Time period) {
    return reportedBirths.covers(group.name(), period);
  }

  boolean hasReportedDeaths(Group group, Time period) {
    return reportedDeaths.covers(group.name(), period);
  }

  /** Step one: estimates the births from the birth rates, and finds any that are reported. */
  Map<Group, Births> estimateBirths(Time period) {
    Map<Group, Births> alone = periods.each(group -> estimateBirths(group, period));
    Map<Group, Column> reported =
        reportedBirths.share(
            period,
            periods.each(group -> requireNonNull(alone.get(group)).estimated()),
            Column.SINGLE);
    alone.replaceAll(
        (group, births) ->
            new Births(
                births.survivors(), births.adjustment(), births.estimated(), reported.get(group)));
    return alone;
  }

  private Births estimateBirths(Group group, Time period) {
    Tally start = periods.ordinary(group, period.from());
    // Ages 5 and over come first, because the standard method estimates births from them.
    BySex<Column> survivors =
        BySex.of(
            sex ->
                calculation.define(
                    Rules.CLOSED_ESTIMATED,
                    group.subject(sex, period),
                    LATER_AGES,
                    Cohorts.aged(group.survivors(start, sex, period))));
    boolean calibrated =
        timeline.calibration().contains(period) && hasReportedBirths(group, period);
    Expr adjustment = adjustments.fertility(group.key(Sex.FEMALE), period, calibrated);
    Subject subject = group.subject(period);
    Expr atStart = FiveYear.mothers(start.get(Sex.FEMALE));
    Expr atEnd = FiveYear.mothers(Expr.stack(Expr.ZERO, survivors.female()));
    List<String> ages = FiveYear.MOTHER_LABELS;
    Column women =
        calculation.define(
            method == Method.STANDARD ? Rules.MEAN_WOMEN : Rules.WOMEN,
            subject,
            ages,
            method.women(atStart, atEnd));
    calculation.total(women);
    Expr births =
        women.times(group.birthRate(period)).over(1000).times(FiveYear.STEP).times(adjustment);
    Column estimated =
        calculation.total(calculation.define(Rules.ESTIMATED_BIRTHS, subject, ages, births));
    return new Births(survivors, adjustment, estimated, null);
  }

  /**
   * Step two: adds the births, reported or else forecast, estimates the deaths of every cohort, and
   * finds any that are reported.
   */
  Map<Group, Deaths> estimateDeaths(
      Time period,
      Map<Group, Births> births,
      Function<Group, Column> birthsFactor,
      Scenario scenario) {
    Map<Group, Deaths> alone =
        periods.each(
            group ->
                estimateDeaths(
                    group,
                    period,
                    requireNonNull(births.get(group)),
                    birthsFactor.apply(group),
                    scenario));
    Map<Group, Column> reported =
        reportedDeaths.share(
            period,
            periods.each(group -> requireNonNull(alone.get(group)).estimated().total()),
            Column.TOTAL);
    alone.replaceAll(
        (group, deaths) ->
            new Deaths(
                deaths.births(),
                deaths.born(),
                deaths.ratio(),
                deaths.entering(),
                deaths.estimated(),
                reported.get(group)));
    return alone;
  }

  private Deaths estimateDeaths(
      Group group, Time period, Births births, Column factor, Scenario scenario) {
    Subject both = group.subject(period);
    Column born =
        births.reported() != null
            ? births.reported()
            : calculation.define(
                Rules.FORECAST_BIRTHS,
                both,
                births.estimated().times(factor).times(scenario.fertility()));
    Column ratio =
        calculation.define(Rules.BIRTHS_RATIO, both, born.over(births.estimated(), Expr.ONE));
    BySex<Column> bySex =
        BySex.of(
            sex ->
                calculation.define(
                    Rules.BIRTHS_BY_SEX, both.sex(sex), Cohorts.born(sex, born, maleShare)));
    Tally start = periods.ordinary(group, period.from());
    BySex<Expr> entering =
        BySex.of(sex -> Expr.stack(bySex.get(sex), Cohorts.aged(start.get(sex))));
    BySex<Expr> closed =
        BySex.of(
            sex -> {
              Expr young = bySex.get(sex).times(group.survival(period).get(sex).row(0));
              return Expr.stack(
                  calculation.define(Rules.CLOSED_ESTIMATED, both.sex(sex), FIRST_AGE, young),
                  births.survivors().get(sex));
            });
    Quantity quantity = FiveYear.CLOSED_ESTIMATED;
    BySex<Column> totals =
        BySex.of(sex -> calculation.total(quantity, both.sex(sex), closed.get(sex).sum()));
    calculation.total(quantity, both, totals.male().plus(totals.female()));
    Tally deaths =
        group.define(
            Rules.ESTIMATED_DEATHS, period, sex -> entering.get(sex).minus(closed.get(sex)));
    return new Deaths(births, born, ratio, entering, deaths, null);
  }

  /**
   * Step three: brings the deaths to those reported, or else applies the factor, and takes them
   * off.
   */
  Map<Group, NaturalChange> close(
      Time period,
      Map<Group, Deaths> deaths,
      Function<Group, Column> deathsFactor,
      Scenario scenario) {
    return periods.each(
        group ->
            close(
                group,
                period,
                requireNonNull(deaths.get(group)),
                deathsFactor.apply(group),
                scenario));
  }

  private NaturalChange close(
      Group group, Time period, Deaths deaths, Column factor, Scenario scenario) {
    Column estimated = deaths.estimated().total();
    Column reported = deaths.reported();
    BySex<Column> byAge =
        BySex.of(sex -> adjustedDeaths(group.key(sex), period, deaths, factor, scenario));
    Tally adjusted =
        reported == null
            ? Tally.of(calculation, byAge)
            : new Tally(byAge, byAge.map(calculation::total), reported);
    if (reported != null) {
      commentary.checkWhere(
          reported,
          row -> estimated.value() == 0 && reported.value() > 0,
          "no deaths were estimated, so the reported deaths fall on no cohort");
    }
    Tally closed =
        group.define(
            Rules.CLOSED_REVISED,
            period,
            sex -> deaths.entering().get(sex).minus(adjusted.get(sex)));
    Expr fertility =
        group
            .birthRate(period)
            .times(deaths.births().adjustment())
            .sum()
            .over(1000.0 / FiveYear.STEP)
            .times(deaths.ratio());
    return new NaturalChange(
        deaths.births().estimated(), deaths.born(), estimated, adjusted, closed, fertility);
  }

  private Column adjustedDeaths(
      Key cohort, Time period, Deaths deaths, Column factor, Scenario scenario) {
    Sex sex = requireNonNull(cohort.sex());
    Column estimated = deaths.estimated().get(sex);
    Column reported = deaths.reported();
    Expr unlimited =
        reported != null
            ? estimated.times(reported.over(deaths.estimated().total(), Expr.ONE))
            : estimated
                .times(factor)
                .times(adjustments.mortality(cohort, period))
                .times(scenario.mortality());
    Expr entering = deaths.entering().get(sex);
    Rule rule = reported != null ? Rules.CONTROLLED_DEATHS : Rules.FORECAST_DEATHS;
    Column adjusted =
        calculation.define(
            rule, estimated.subject(), FiveYear.AGE_LABELS, unlimited.atMost(entering));
    commentary.checkLeft(adjusted, entering.minus(unlimited), "deaths stop at the entering cohort");
    return adjusted;
  }
}
