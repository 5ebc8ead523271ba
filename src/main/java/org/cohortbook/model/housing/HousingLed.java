package org.cohortbook.model.housing;

import java.util.Map;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.jspecify.annotations.Nullable;

/** The migration that brings households to the homes that are planned for them. */
final class HousingLed {
  private static final String SECTION = "Migration for homes";
  private static final Rule MOBILITY =
      Quantity.of("mobility", Unit.SHORT_RATE, Topics.HOUSEHOLD_WORKINGS)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "How readily people of that age move house: most in their twenties, and with them"
                  + " their young children. Only the ratios matter.",
              Rule.OWN);
  private static final Rule ROOM =
      figure(
          "households that the homes hold",
          Unit.PERSONS,
          "Homes planned x (1 - the vacancy rate).");
  private static final Rule BEFORE =
      figure(
          "households before migration for homes",
          Unit.PERSONS,
          "Headship x household population before migration for homes x the households factor.");
  private static final Rule SCALE =
      figure(
          "scale of migration for homes",
          Unit.RATE,
          "housing_response x (the households that the homes hold - those before) / the households"
              + " among people weighted by their mobility.");
  private static final Rule RATE =
      Quantity.of("rate of migration for homes", Unit.SHORT_RATE, Topics.HOUSEHOLD_WORKINGS)
          .rule(
              "The scale x mobility; at least -1. It applies to the people in households.",
              Rule.OWN);

  private static final AgeSteps MOVERS =
      new AgeSteps(
          Map.of(
              0, 0.17, 5, 0.13, 10, 0.11, 15, 0.13, 20, 0.26, 30, 0.19, 35, 0.14, 40, 0.11, 45,
              0.08, 55, 0.06));

  private final Scope scope;
  private final Calculation calculation;
  private final Settings settings;
  private final Commentary commentary;
  private final Subject subject;
  private @Nullable Column mobility;

  HousingLed(Context context, Subject subject) {
    scope = context.scope();
    calculation = context.calculation();
    settings = context.settings();
    commentary = context.commentary();
    this.subject = subject;
  }

  private static Rule figure(String name, Unit unit, String statement) {
    return Quantity.of(name, unit, Topics.HOUSEHOLD_WORKINGS)
        .under(SECTION)
        .rule(statement, Rule.OWN);
  }

  Column mobility() {
    if (mobility == null) {
      mobility = calculation.define(MOBILITY, subject, scope.labels(), MOVERS.column(scope.ages()));
    }
    return mobility;
  }

  /** Defines the households that the planned homes hold. */
  Column room(int year, Expr households) {
    return calculation.define(ROOM, subject.in(year), households);
  }

  /** Defines the households before this migration. */
  Column before(int year, Expr households) {
    return calculation.define(BEFORE, subject.in(year), households);
  }

  /**
   * Defines the migration rate for each unit of mobility.
   *
   * @param gap the planned households or homes, less those before this migration
   * @param movers how many more there would be if each age migrated at a rate equal to its mobility
   */
  Column scale(int year, Expr gap, Expr movers) {
    return calculation.define(
        SCALE,
        subject.in(year),
        settings.get(Setting.HOUSING_RESPONSE).times(gap).over(movers, Expr.ZERO));
  }

  /** The migrants for each person in households, by age. */
  Column rates(int year, Expr scale) {
    Expr unlimited = mobility().times(scale);
    Column rates =
        calculation.define(RATE, subject.in(year), scope.labels(), unlimited.atLeast(Expr.of(-1)));
    commentary.checkLeft(
        rates, Expr.ONE.plus(unlimited), "everyone leaves for lack of homes, so it stops at -1");
    return rates;
  }
}
