package org.cohortbook.model;

import java.util.List;
import org.cohortbook.calc.Topic;

/** The topics that follow from any projection of a population. Each names a sheet. */
public final class Topics {
  /** The first sheet. */
  public static final Topic SUMMARY = new Topic("Summary", "The answer, on one page.");

  /** The totals of every year and period of the model. */
  public static final Topic TOTALS =
      new Topic(
          "Totals",
          "The population, births, deaths and migration of each period, with any interval and"
              + " adjustment factors.");

  public static final Topic INDICATORS =
      new Topic(
          "Indicators",
          "Growth, median age, age bands, dependency, fertility, life expectancy and the share of"
              + " each group.");
  public static final Topic AGES =
      new Topic(
          "Ages by year", "How many people there are of each age, in each year of the model.");
  public static final Topic EVERY_YEAR =
      new Topic("Every year", "The main figures for every calendar year.");
  public static final Topic HOUSEHOLDS =
      new Topic(
          "Households and homes",
          "Households, the homes that they need, and how much of their change comes from growth and"
              + " from ageing.");
  public static final Topic WORKERS =
      new Topic("Workers", "The size of the labor force, and any jobs that it leaves unfilled.");
  public static final Topic WORKERS_BY_AGE =
      new Topic(
          "Workers by age",
          "The labor force by age and sex, in the years that do not move people for jobs.");
  public static final Topic LIFE_EXPECTANCY =
      new Topic(
          "Life expectancy",
          "The years of life left at each age, in the life tables that were given.");
  public static final Topic HOUSEHOLD_WORKINGS =
      new Topic(
          "Household workings",
          "Headship, group quarters, and any migration that planned homes bring.");
  public static final Topic INDICATOR_WORKINGS =
      new Topic("Indicator workings", "Steps on the way to the median age and life expectancy.");
  public static final Topic CHART_DATA =
      new Topic("Chart data", "The rows that the charts of the summary are drawn from.");

  public static final Topic MODEL_YEARS =
      new Topic(
          "Model years",
          "The results in the model's own years, from which those of round years follow.");

  public static final Topic SURVIVAL =
      new Topic("Survival rates", "The share of each age that survives.");
  public static final Topic FACTORS =
      new Topic(
          "Factors", "How far reported births and deaths were from those that the rates give.");

  public static final Topic CHOICES =
      new Topic(
          "Choices",
          "What the drop-downs of the summary have chosen, and the factors of that scenario.");

  public static final Topic SIDE_BY_SIDE =
      new Topic("Side by side", "All the scenarios together, as the last run left them.");

  public static final Topic ALL_AREAS =
      new Topic("All areas", "The main figures of every area, by decade.");

  public static final Topic WHY_IT_MOVED =
      new Topic("Why it moved", "How the last update changed the forecast, cause by cause.");

  public static final Topic TRACK_RECORD =
      new Topic("Track record", "Earlier forecasts against what happened.");

  /** The title of the table on the summary that the drop-down of areas stands above. */
  public static final String ONE_AREA = "The area shown";

  /** The main results, in the order of their sheets. */
  public static final List<Topic> RESULTS =
      List.of(
          SUMMARY,
          WHY_IT_MOVED,
          TRACK_RECORD,
          SIDE_BY_SIDE,
          ALL_AREAS,
          INDICATORS,
          AGES,
          EVERY_YEAR,
          HOUSEHOLDS,
          WORKERS,
          TOTALS);

  /** The topics of intermediate steps. Their sheets come after the model's own. */
  public static final List<Topic> WORKINGS =
      List.of(
          MODEL_YEARS,
          WORKERS_BY_AGE,
          LIFE_EXPECTANCY,
          HOUSEHOLD_WORKINGS,
          INDICATOR_WORKINGS,
          CHART_DATA,
          CHOICES);

  /** The tables that stand first on their sheet, although others are computed before them. */
  public static final List<String> LEADING_TABLES =
      List.of("Growth", "Households", "Homes", "Change in households", "Labor force in all");

  private Topics() {}

  /**
   * Whether the topic was added after version 1.0.0, so that a workbook of that version has none of
   * its cells. The totals were not: they were on its summary.
   */
  public static boolean isLater(Topic topic) {
    return !topic.equals(TOTALS) && (RESULTS.contains(topic) || WORKINGS.contains(topic));
  }
}
