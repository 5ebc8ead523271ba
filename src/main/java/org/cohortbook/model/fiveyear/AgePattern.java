package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.function.BinaryOperator;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;

/**
 * How a group's past migration differed by age. The pattern is applied less its mean, so that it
 * shifts migrants between ages and adds no one.
 */
final class AgePattern {
  static final Topic TOPIC =
      new Topic(
          "Migration trend",
          "How the past sets the level and the age pattern of future migration.");

  /** Persons added to each denominator, which pulls the rates of tiny cohorts toward 0. */
  static final Expr SHRINKAGE = Expr.of(50);

  private static final Rule MOVED =
      once("past net migration", Unit.PERSONS)
          .rule(
              "Past net migration",
              "Net migration in the age row, summed over all historical periods.",
              Rule.OWN);
  private static final Rule AT_RISK =
      once("past closed population", Unit.PERSONS)
          .rule(
              "Past closed population",
              "Closed population, revised, in the age row, summed over all historical periods.",
              Rule.OWN);
  private static final Rule MEAN =
      Quantity.of("mean of the age pattern", Unit.SHORT_RATE, TOPIC)
          .rule(
              "Mean of the age pattern",
              "The pattern weighted by the closed population. Taking it off leaves a pattern that"
                  + " adds no one.",
              Rule.OWN);

  static final Quantity QUANTITY = once("age pattern of migration", Unit.SHORT_RATE);
  static final Quantity LEVEL = Quantity.of("migration level", Unit.SHORT_RATE, TOPIC);

  private final Calculation calculation;
  private final Periods periods;
  private final Group group;
  private final BySex<Column> moved;
  private final BySex<Column> atRisk;
  private final BySex<Column> pattern;

  /** {@code rates} gives the pattern from all past migrants and the people at risk. */
  AgePattern(Context context, Periods periods, Group group, Rule rule, BinaryOperator<Expr> rates) {
    calculation = context.calculation();
    this.periods = periods;
    this.group = group;
    List<Time> history = context.scope().timeline().history();
    Time span = new Time(context.scope().timeline().first(), context.scope().timeline().base());
    moved =
        group.defineBySex(
            MOVED,
            span,
            sex -> Expr.sumOf(history, period -> periods.migration(group, period).get(sex)));
    atRisk =
        group.defineBySex(
            AT_RISK,
            span,
            sex -> Expr.sumOf(history, period -> periods.closed(group, period).get(sex)));
    pattern =
        group.defineBySex(
            rule, span, sex -> rates.apply(moved.get(sex), atRisk.get(sex).plus(SHRINKAGE)));
  }

  /** A quantity of this topic that is worked out once, and not for each period. */
  static Quantity once(String name, Unit unit) {
    return Quantity.of(name, unit, TOPIC).across(Quantity.Across.OWN_TIME);
  }

  /** The rate of women over all of history. */
  Expr women() {
    return moved.female().sum().over(atRisk.female().sum().plus(SHRINKAGE));
  }

  /** The migrants of each age, such that the rate of all ages together is {@code level}. */
  Expr migrants(Sex sex, Time period, Expr level) {
    Tally closed = periods.closed(group, period);
    Expr weighted = closed.get(sex).times(pattern.get(sex)).sum();
    Column mean =
        calculation.define(
            MEAN, group.subject(sex, period), weighted.over(closed.bySex().get(sex), Expr.ZERO));
    return closed.get(sex).times(level.plus(pattern.get(sex)).minus(mean));
  }
}
