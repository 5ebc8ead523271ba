package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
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
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.table.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The memorandum's equations for one group in one period. Call {@link #survive}, and then {@link
 * #close}.
 */
final class GroupEquations {
  private static final List<String> FIRST_AGE = FiveYear.AGE_LABELS.subList(0, 1);
  private static final List<String> LATER_AGES =
      FiveYear.AGE_LABELS.subList(1, FiveYear.AGES.size());

  /**
   * The births with their ratio to the estimate, the cohorts that enter each age with them, and the
   * estimated deaths of those.
   */
  private record Survived(Column births, Column ratio, BySex<Expr> entering, Tally deaths) {}

  private final Context context;
  private final Scope scope;
  private final Group group;
  private final Time period;
  private final Tally start;
  private final Calibration calibration;
  private final BySex<Column> survivors;
  private final Expr fertilityAdjustment;
  private final Column estimatedBirths;
  private @Nullable Survived survived;

  GroupEquations(Context context, Group group, Time period, Tally start, Calibration calibration) {
    this.context = context;
    scope = context.scope();
    this.group = group;
    this.period = period;
    this.start = start;
    this.calibration = calibration;
    // Ages 5 and over come first, because the standard method estimates births from them.
    survivors = BySex.of(this::survivors);
    boolean fitted =
        scope.timeline().calibration().contains(period)
            && calibration.births().covers(group.name(), period);
    fertilityAdjustment =
        group.adjustment("fertility", Sex.FEMALE, FiveYear.MOTHERS, period, fitted);
    estimatedBirths = estimateBirths();
  }

  Group group() {
    return group;
  }

  Column estimatedBirths() {
    return estimatedBirths;
  }

  Column estimatedDeaths() {
    return requireNonNull(survived).deaths().total();
  }

  private Column survivors(Sex sex) {
    Expr rates = group.survival(period).get(sex).rows(1, FiveYear.LEAVING.size());
    Expr people = Cohorts.aged(start.get(sex).times(rates));
    return context
        .calculation()
        .define(Rules.CLOSED_ESTIMATED, group.subject(sex, period), LATER_AGES, people);
  }

  private Column estimateBirths() {
    Subject subject = group.subject(period);
    Expr atStart = FiveYear.mothers(start.get(Sex.FEMALE));
    Expr atEnd = FiveYear.mothers(Expr.stack(Expr.ZERO, survivors.female()));
    List<String> ages = FiveYear.MOTHER_LABELS;
    Column women =
        FiveYear.isStandard(context)
            ? context
                .calculation()
                .define(Rules.MEAN_WOMEN, subject, ages, atStart.plus(atEnd).over(2))
            : context.calculation().define(Rules.WOMEN, subject, ages, atStart);
    context.calculation().total(women);

    Expr births =
        women
            .times(group.birthRate(period))
            .over(1000)
            .times(FiveYear.STEP)
            .times(fertilityAdjustment);
    return context
        .calculation()
        .total(context.calculation().define(Rules.ESTIMATED_BIRTHS, subject, ages, births));
  }

  /** A scenario's factor, which leaves history alone. */
  private Expr inForecast(Expr factor) {
    return scope.timeline().isForecast(period) ? factor : Expr.ONE;
  }

  private Column forecastBirths() {
    Expr births = estimatedBirths.times(calibration.birthsFactor(group));
    return context
        .calculation()
        .define(
            Rules.FORECAST_BIRTHS,
            group.subject(period),
            births.times(inForecast(scope.scenario().fertility())));
  }

  /** Adds the births, reported or else forecast, and estimates the deaths of every cohort. */
  void survive(@Nullable Column reported) {
    Calculation calculation = context.calculation();
    Subject both = group.subject(period);
    Column births = reported != null ? reported : forecastBirths();
    Column ratio =
        context
            .calculation()
            .define(Rules.BIRTHS_RATIO, both, births.over(estimatedBirths, Expr.ONE));
    Datum maleShare = context.settings().get(Setting.MALE_BIRTH_SHARE);
    BySex<Subject> each = BySex.of(sex -> group.subject(sex, period));
    BySex<Column> born =
        BySex.of(
            sex ->
                context
                    .calculation()
                    .define(
                        Rules.BIRTHS_BY_SEX, each.get(sex), Cohorts.born(sex, births, maleShare)));
    BySex<Expr> entering = BySex.of(sex -> Expr.stack(born.get(sex), Cohorts.aged(start.get(sex))));
    BySex<Expr> closed = BySex.of(sex -> closed(sex, born.get(sex)));
    Quantity quantity = FiveYear.CLOSED_ESTIMATED;
    BySex<Column> totals =
        BySex.of(sex -> calculation.total(quantity, each.get(sex), closed.get(sex).sum()));
    calculation.total(quantity, both, totals.male().plus(totals.female()));
    Tally deaths =
        group.define(
            Rules.ESTIMATED_DEATHS, period, sex -> entering.get(sex).minus(closed.get(sex)));
    survived = new Survived(births, ratio, entering, deaths);
  }

  private Expr closed(Sex sex, Column born) {
    Expr young = born.times(group.survival(period).get(sex).row(0));
    Subject subject = group.subject(sex, period);
    return Expr.stack(
        context.calculation().define(Rules.CLOSED_ESTIMATED, subject, FIRST_AGE, young),
        survivors.get(sex));
  }

  /** Brings the deaths to those reported, or else applies the factor, and takes them off. */
  NaturalChange close(@Nullable Column reported) {
    Survived own = requireNonNull(survived);
    Column estimated = own.deaths().total();
    BySex<Column> byAge = BySex.of(sex -> adjustedDeaths(own, sex, reported));
    Tally deaths =
        reported == null
            ? Tally.of(context.calculation(), byAge)
            : new Tally(byAge, byAge.map(context.calculation()::total), reported);
    if (reported != null) {
      context
          .commentary()
          .checkWhere(
              reported,
              row -> estimated.value() == 0 && reported.value() > 0,
              "no deaths were estimated, so the reported deaths fall on no cohort");
    }
    Tally closed =
        group.define(
            Rules.CLOSED_REVISED, period, sex -> own.entering().get(sex).minus(deaths.get(sex)));
    Expr fertility =
        group
            .birthRate(period)
            .times(fertilityAdjustment)
            .sum()
            .over(1000.0 / FiveYear.STEP)
            .times(own.ratio());
    return new NaturalChange(estimatedBirths, own.births(), estimated, deaths, closed, fertility);
  }

  private Column adjustedDeaths(Survived own, Sex sex, @Nullable Column reported) {
    Column estimated = own.deaths().get(sex);
    Expr unlimited =
        reported != null
            ? estimated.times(reported.over(own.deaths().total(), Expr.ONE))
            : estimated
                .times(calibration.deathsFactor(group))
                .times(group.adjustment("mortality", sex, FiveYear.AGES, period))
                .times(inForecast(scope.scenario().mortality()));
    Expr entering = own.entering().get(sex);
    Rule rule = reported != null ? Rules.CONTROLLED_DEATHS : Rules.FORECAST_DEATHS;
    Column deaths =
        context
            .calculation()
            .define(rule, estimated.subject(), scope.labels(), unlimited.atMost(entering));
    context
        .commentary()
        .checkLeft(deaths, entering.minus(unlimited), "deaths stop at the entering cohort");
    return deaths;
  }
}
