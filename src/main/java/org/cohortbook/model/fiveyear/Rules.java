package org.cohortbook.model.fiveyear;

import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;

/** The rules of a group's sheet in words, each with its place in the memorandum. */
final class Rules {
  private static final String HISTORY = "Memorandum 1.3, Historical Section";
  private static final String EVENTS = "Memorandum 1.3, Births and Deaths";
  private static final String FACTORS = "Memorandum 1.3, Births and Deaths Adjustment Factors";
  private static final String MIGRATION = "Memorandum 1.3, Net Migration";

  static final Rule CENSUS =
      FiveYear.POPULATION
          .rule("Census", "The population as given.", "Memorandum 1.2, Historical Population Data")
          .as(Rule.Role.INPUT);
  static final Rule BETWEEN_CENSUSES =
      FiveYear.POPULATION.rule(
          "Population between censuses",
          "Linear between the two censuses, age group by age group.",
          "Memorandum 1.2, Historical Population Data");
  static final Rule ALONG_COHORTS =
      FiveYear.POPULATION.rule(
          "Population between censuses, by cohort",
          "The geometric mean of the cohort in the two censuses, x any bulge or dip that both show"
              + " at this age, as a campus does. Ages 0-4 go back from 5-9; 80 and over are"
              + " linear.",
          Rule.OWN);
  static final Rule HELD_CENSUS =
      FiveYear.POPULATION.rule(
          "Census within a parent",
          "The count in the table population x the control ratio of that year, so that the areas of"
              + " a parent add up to it.",
          Rule.OWN);
  static final Rule HELD_BETWEEN =
      FiveYear.POPULATION.rule(
          "Population between censuses, within a parent",
          "The figure between the counts x the control ratio of that year.",
          Rule.OWN);
  static final Rule REST =
      FiveYear.POPULATION.rule(
          "Rest of the parent", "The parent - its other areas; at least 0.", Rule.OWN);
  static final Rule OPEN =
      FiveYear.POPULATION.rule(
          "Open population",
          "Closed population, revised + final net migration, + any migration for homes, to the"
              + " parent and for control totals, + any special populations.",
          "Memorandum 1.3, Forecast Section");
  static final Rule SURVIVAL =
      FiveYear.SURVIVAL
          .rule(
              "Survival rate",
              "The period's own rate; or else the rate two years into it, linear between the years"
                  + " of the survival table or the life tables.",
              "Memorandum 1.2, Survival Rates")
          .as(Rule.Role.INPUT);
  static final Rule BIRTH_RATE =
      FiveYear.BIRTH_RATE
          .rule(
              "Birth rate",
              "Births a year for 1,000 women: the period's own rate, or else the rate three years"
                  + " into it.",
              "Memorandum 1.2, Fertility Rates")
          .as(Rule.Role.INPUT);
  static final Rule WOMEN =
      FiveYear.WOMEN.rule(
          "Women at the start", "The women of that age at the start of the period.", FACTORS);
  static final Rule MEAN_WOMEN =
      FiveYear.WOMEN.rule(
          "Mean women",
          "The mean of the women at the start and the closed, estimated women of the same age at"
              + " the end.",
          "Textbook method");
  static final Rule ESTIMATED_BIRTHS =
      FiveYear.ESTIMATED_BIRTHS.rule(
          "Estimated births",
          "Women x birth rate / 1000 x 5 years, x any fertility adjustment.",
          FACTORS);
  static final Rule REPORTED_BIRTHS =
      FiveYear.BIRTHS
          .rule(
              "Reported births",
              "As reported. What an area's total leaves over is shared in proportion to estimated"
                  + " births.",
              "Memorandum 1.2, Births")
          .as(Rule.Role.INPUT);
  static final Rule FORECAST_BIRTHS =
      FiveYear.BIRTHS.rule(
          "Forecast births",
          "Estimated births x the births factor, x any scenario factor.",
          EVENTS);
  static final Rule BIRTHS_BY_SEX =
      FiveYear.BIRTHS.rule("Births by sex", "Births x the male share, or x the rest.", EVENTS);
  static final Rule BIRTHS_RATIO =
      FiveYear.BIRTHS_RATIO.rule(
          "Births ratio", "Births / estimated births; 1 if none were estimated.", FACTORS);
  static final Rule CLOSED_ESTIMATED =
      FiveYear.CLOSED_ESTIMATED.rule(
          "Closed population, estimated",
          "The entering cohort x the survival rate of the age it leaves. Births enter 0-4; 80-84"
              + " and 85+ both enter 85+.",
          EVENTS);
  static final Rule ESTIMATED_DEATHS =
      FiveYear.ESTIMATED_DEATHS.rule(
          "Estimated deaths", "The entering cohort - closed population, estimated.", EVENTS);
  static final Rule REPORTED_DEATHS =
      FiveYear.ADJUSTED_DEATHS
          .rule(
              "Reported deaths",
              "As reported. What an area's total leaves over is shared in proportion to estimated"
                  + " deaths.",
              "Memorandum 1.2, Deaths")
          .as(Rule.Role.INPUT);
  static final Rule CONTROLLED_DEATHS =
      FiveYear.ADJUSTED_DEATHS.rule(
          "Deaths scaled to the report",
          "Estimated deaths x reported / estimated deaths of both sexes; at most the entering"
              + " cohort.",
          HISTORY);
  static final Rule FORECAST_DEATHS =
      FiveYear.ADJUSTED_DEATHS.rule(
          "Forecast deaths",
          "Estimated deaths x the deaths factor, x any mortality adjustment and scenario factor; at"
              + " most the entering cohort.",
          EVENTS);
  static final Rule CLOSED_REVISED =
      FiveYear.CLOSED_REVISED.rule(
          "Closed population, revised", "The entering cohort - adjusted deaths.", EVENTS);
  static final Rule POOLED_ESTIMATE =
      FiveYear.POOLED_ESTIMATE.rule(
          "Pooled estimate", "Estimated births, summed over the periods.", FACTORS);
  static final Rule POOLED_BIRTHS =
      FiveYear.POOLED_BIRTHS.rule("Pooled births", "Births, summed over the periods.", FACTORS);
  static final Rule POOLED_RATIO =
      FiveYear.POOLED_RATIO.rule(
          "Ten-year ratio",
          "Births / estimated births over a decade. For information only.",
          "Memorandum, Figure 4");
  static final Rule BIRTHS_FACTOR =
      FiveYear.BIRTHS_FACTOR.rule(
          "Births factor",
          "Reported / estimated births, each summed over the calibration periods; 1 if there are"
              + " none.",
          FACTORS);
  static final Rule DEATHS_FACTOR =
      FiveYear.DEATHS_FACTOR.rule(
          "Deaths factor",
          "Reported / estimated deaths, each summed over the calibration periods; 1 if there are"
              + " none.",
          FACTORS);
  static final Rule DRAWN_BIRTHS_FACTOR =
      FiveYear.BIRTHS_FACTOR.rule(
          "Births factor, drawn towards 1",
          "(Reported births + prior_events) / (estimated births + prior_events), over the"
              + " calibration periods. Groups share prior_events as they do the estimate.",
          Rule.OWN);
  static final Rule USUAL_DEATHS_FACTOR =
      FiveYear.DEATHS_FACTOR.rule(
          "Deaths factor of usual years",
          "(Reported deaths - any excess deaths + any prior_events) / (estimated deaths + any"
              + " prior_events), over the calibration periods. Groups share the excess as they do"
              + " the deaths, and prior_events as they do the estimate.",
          Rule.OWN);
  static final Rule PARENTS_BIRTHS_FACTOR = borrowed(FiveYear.BIRTHS_FACTOR);
  static final Rule PARENTS_DEATHS_FACTOR = borrowed(FiveYear.DEATHS_FACTOR);
  static final Rule RESIDUAL =
      FiveYear.NET_MIGRATION.rule(
          "Net migration as a residual",
          "The population at the end - closed population, revised.",
          HISTORY);
  static final Rule CARRIED =
      FiveYear.INITIAL_MIGRATION.rule(
          "Migration carried forward",
          "The last period's final net migration x closed population now / closed population then,"
              + " in the same age row (0 if that was 0), x any adjustment. Given migration takes"
              + " its place.",
          MIGRATION);
  static final Rule STABILIZED =
      FiveYear.INITIAL_MIGRATION.rule(
          "Stabilized migration",
          "Closed population x (the level + the age pattern - the pattern's mean), x each"
              + " adjustment so far, once. Given migration takes its place.",
          Rule.OWN);
  static final Rule LONG_RUN =
      FiveYear.INITIAL_MIGRATION.rule(
          "Long-run migration",
          "Closed population x (the level + the group's difference + the age pattern - the"
              + " pattern's mean), x each adjustment so far, once. Given migration takes its"
              + " place.",
          Rule.OWN);
  static final Rule NO_HISTORY =
      FiveYear.INITIAL_MIGRATION.rule(
          "Migration without a history",
          "0, or else the given migration, + any migration_shift.",
          Rule.OWN);
  static final Rule LABOR =
      FiveYear.LABOR_MIGRATION
          .rule(
              "Labor-induced migration",
              "As given, split among the ages of its band, + the migration from the labor-force"
                  + " sheet if there is one.",
              "Memorandum 1.2, Net Migration")
          .as(Rule.Role.OPTIONAL_INPUT);
  static final Rule FINAL =
      FiveYear.FINAL_MIGRATION.rule(
          "Final net migration",
          "Initial + labor-induced migration. No more can leave than the closed population.",
          MIGRATION);

  private Rules() {}

  private static Rule borrowed(Quantity factor) {
    return factor.rule(
        factor.heading() + " of the parent",
        "That of the same group in the parent, or else of all its groups together, since the area"
            + " reports no such events.",
        Rule.OWN);
  }
}
