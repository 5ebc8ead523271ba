package org.cohortbook.model;

import java.util.List;

/** The topics that follow from any projection of a population. Each names a sheet. */
public final class Topics {
  /** The first sheet. */
  public static final String SUMMARY = "Summary";

  /** The totals of every year and period of the model. */
  public static final String TOTALS = "Totals";

  public static final String INDICATORS = "Indicators";
  public static final String AGES = "Ages by year";
  public static final String EVERY_YEAR = "Every year";
  public static final String HOUSEHOLDS = "Households and homes";
  public static final String WORKERS = "Workers";
  public static final String WORKERS_BY_AGE = "Workers by age";
  public static final String LIFE_EXPECTANCY = "Life expectancy";
  public static final String HOUSEHOLD_WORKINGS = "Household workings";
  public static final String INDICATOR_WORKINGS = "Indicator workings";
  public static final String CHART_DATA = "Chart data";

  /** Those that a reader looks for first, in the order of their sheets. */
  public static final List<String> RESULTS =
      List.of(SUMMARY, INDICATORS, AGES, EVERY_YEAR, HOUSEHOLDS, WORKERS, TOTALS);

  /** Those that only lead up to others, and come after the model's own. */
  public static final List<String> WORKINGS =
      List.of(WORKERS_BY_AGE, LIFE_EXPECTANCY, HOUSEHOLD_WORKINGS, INDICATOR_WORKINGS, CHART_DATA);

  /** The tables that lead their sheet, although others are worked out before them. */
  public static final List<String> LEADING_TABLES =
      List.of("Growth", "Households", "Homes", "Change in households", "Labor force in all");

  private Topics() {}

  /**
   * Whether a workbook of version 1.0.0 has none of the topic's cells. Its summary held the totals.
   */
  public static boolean isLater(String topic) {
    return !topic.equals(TOTALS) && (RESULTS.contains(topic) || WORKINGS.contains(topic));
  }
}
