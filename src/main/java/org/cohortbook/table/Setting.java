package org.cohortbook.table;

import java.util.List;
import java.util.Optional;
import org.cohortbook.calc.Datum;
import org.cohortbook.problem.Limits;

/**
 * A setting. Those that only one model can use are declared by that model.
 *
 * @param choices the words that it may be; none for a number or free text
 * @param range the numbers that it may be, if it is a number
 * @param standard the value where none is given; empty where the model works one out
 */
public record Setting(
    String name,
    String meaning,
    List<String> choices,
    Optional<Field> range,
    boolean isWhole,
    Optional<Datum> standard) {
  public static final Setting MODEL = text("model", "Which model runs.");
  public static final Setting AREA =
      text("area", "The area's name. With tables of several areas, the only one to run.");
  public static final Setting SCENARIO =
      text("scenario", "The only row of the scenarios table to run. Blank runs them all.");
  public static final Setting FIRST_YEAR =
      year("first_year", "The first year of history. Blank takes the earliest year given.");
  public static final Setting BASE_YEAR =
      year(
          "base_year",
          "The year that the forecast starts from. Blank takes the latest year given.");
  public static final Setting LAST_YEAR =
      year(
          "last_year",
          "The year to forecast to. From a base such as 2024, it may still be a round one.");
  public static final Setting CALIBRATION_FROM =
      year(
          "calibration_from",
          "Start of the periods behind the adjustment factors. Blank takes up to three periods.");
  public static final Setting CALIBRATION_TO =
      year(
          "calibration_to",
          "End of those periods. Blank takes the last one with reported births or deaths.");
  public static final Setting MALE_BIRTH_SHARE =
      number("male_birth_share", 0, 1, "The share of births that are boys.").byDefault(0.51);
  public static final Setting COUNTY_DAMPING =
      number(
              "county_damping",
              0,
              0.99,
              "Damped-share: the part of a share's trend that is left after each year.")
          .byDefault(0.9);

  public static final Setting HOUSING_RESPONSE =
      number(
              "housing_response",
              0,
              1,
              "The share of the gap between planned homes and households that migration closes.")
          .byDefault(0);
  public static final Setting WHOLE_PERSONS =
      text(
              "whole_persons",
              "Round to whole persons so that totals still hold. Blank is true for estimates and"
                  + " false for annual.")
          .among(List.of("true", "false"));
  public static final Setting MEET_PAST_TOTALS =
      text(
              "meet_past_totals",
              "Whether the totals in past-totals hold in their own years, up to five years after"
                  + " base_year. Blank is false, except in the history of a model whose years are"
                  + " not round.")
          .among(List.of("true", "false"));
  public static final Setting GROUP_VITALS =
      text(
              "group_vitals",
              "Whether each group's fertility and life expectancy are reported. They are no"
                  + " findings where groups share their rates. Blank is true.")
          .among(List.of("true", "false"));
  public static final Setting AGE_ANCHOR =
      number(
          "age_anchor",
          0,
          1,
          "At 1, ages are drawn towards the area's own profile, aged as the reference population"
              + " ages, by the tested weights. Blank is 0.");
  public static final Setting LIVE_CELLS =
      number(
              "live_cells",
              0,
              2_000_000,
              "The most cells written as live formulas. A larger run gets a summary workbook.")
          .byDefault(300_000);

  public static Setting text(String name, String meaning) {
    return new Setting(name, meaning, List.of(), Optional.empty(), false, Optional.empty());
  }

  public static Setting number(String name, double min, double max, String meaning) {
    return within(Field.ratio(name, min, max), false, meaning);
  }

  public static Setting year(String name, String meaning) {
    return within(Field.ratio(name, 1500, 2500), true, meaning);
  }

  public static Setting age(String name, String meaning) {
    return within(Field.ratio(name, 0, Limits.AGE), true, meaning);
  }

  private static Setting within(Field range, boolean whole, String meaning) {
    return new Setting(
        range.name(), meaning, List.of(), Optional.of(range), whole, Optional.empty());
  }

  public Setting byDefault(double value) {
    Datum given = Datum.of(value, Settings.DEFAULT);
    return new Setting(name, meaning, choices, range, isWhole, Optional.of(given));
  }

  public Setting byDefault(String word) {
    Datum given = Datum.of(word, Settings.DEFAULT);
    return new Setting(name, meaning, choices, range, isWhole, Optional.of(given));
  }

  /** The same setting, limited to these words. */
  public Setting among(List<String> words) {
    return new Setting(name, meaning, words, range, isWhole, standard);
  }

  public Key key() {
    return Key.ANY.with(Dimension.NAME, name);
  }

  /** The row of the settings table that gives it this value. */
  public Row row(Datum value) {
    return new Row(TableKind.SETTINGS, key(), value);
  }

  @Override
  public String toString() {
    return name;
  }
}
