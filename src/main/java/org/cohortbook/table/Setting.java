package org.cohortbook.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cohortbook.calc.Datum;
import org.cohortbook.problem.Limits;
import org.cohortbook.problem.Spelling;

/** Every setting: the models that read it, what it may be, its default and its meaning. */
public enum Setting {
  MODEL("*", "five-year|annual|estimates|fertility", "five-year", "Which model runs."),
  AREA(
      "five-year",
      "text",
      "",
      "The area's name. With tables of several areas, the only one to run."),
  SCENARIO(
      "five-year annual",
      "text",
      "",
      "The only row of the scenarios table to run. Blank runs them all."),
  METHOD(
      "five-year",
      "published|standard",
      "published",
      "The memorandum's rules, or the textbook's for births and life tables."),
  FERTILITY_METHOD(
      "fertility",
      "convergence|linear|lee-carter|lee-carter-reference|all",
      "convergence",
      "How fertility is projected."),
  FIRST_YEAR(
      "five-year annual fertility",
      "year",
      "",
      "The first year of history. Blank takes the earliest year given."),
  BASE_YEAR(
      "*",
      "year",
      "",
      "The year that the forecast starts from. Blank takes the latest year given."),
  LAST_YEAR("*", "year", "", "The last year to compute."),
  CALIBRATION_FROM(
      "five-year",
      "year",
      "",
      "Start of the periods behind the adjustment factors. Blank takes up to three periods."),
  CALIBRATION_TO(
      "five-year",
      "year",
      "",
      "End of those periods. Blank takes the last one with reported births or deaths."),
  MALE_BIRTH_SHARE(
      "five-year annual estimates", "0..1", "0.51", "The share of births that are boys."),
  MIGRATION_METHOD(
      "five-year",
      "carried|stabilized",
      "carried",
      "Carry the last period's migration forward in full, or pool and damp it."),
  MIGRATION_PERSISTENCE(
      "five-year", "0..1", "0.5", "Stabilized: the share of the past migration rate that goes on."),
  MIGRATION_FADE(
      "five-year",
      "0..1",
      "0.8",
      "Stabilized: the share of the level that is left after each further period."),
  MIGRATION_DRIFT(
      "five-year",
      "-1..1",
      "-0.02",
      "Stabilized: a five-year rate added for small areas. It is what 2010-2020 happened to bring;"
          + " 0 turns it off."),
  LABOR_BAND_SPLIT(
      "five-year",
      "equal|migration",
      "equal",
      "How a band of labor migration is split among its age groups."),
  LABOR_AGE_FROM("five-year", "age", "20", "The youngest age that moves for jobs."),
  LABOR_AGE_TO("five-year", "age", "64", "The oldest age that moves for jobs."),
  LABOR_RESPONSE(
      "five-year",
      "0..1",
      "1",
      "The share of the gap between labor demand and supply that migration closes."),
  COUNTY_CURVE(
      "five-year",
      "damped-share|linear|quadratic|cubic|best-fit",
      "damped-share",
      "How a county's history is carried forward."),
  COUNTY_DAMPING(
      "five-year",
      "0..0.99",
      "0.9",
      "Damped-share: the part of a share's trend that is left after each year."),
  MIGRATION(
      "annual",
      "given|residual",
      "given",
      "Take migration rates from their table, or derive them from two censuses."),
  SMALL_AREAS(
      "annual",
      "auto|county-types|broader-ages|one-rate|state-pattern|off",
      "auto",
      "How a county's unreasonable rates are replaced. Auto takes county-types where it has a type;"
          + " else broader-ages for derived rates, and off for given ones."),
  FERTILITY_POOLING(
      "annual",
      "none|type",
      "none",
      "Whether rates derived from births are pooled by county type."),
  SPECIAL_THRESHOLD(
      "annual",
      "0..1",
      "0.05",
      "The share of an area at which special populations are taken out of its base."),
  WHOLE_PERSONS(
      "annual estimates",
      "true|false",
      "",
      "Round to whole persons so that totals still hold. Blank is true for estimates and false for"
          + " annual."),
  LIVE_CELLS(
      "annual estimates",
      "0..2000000",
      "300000",
      "The most cells written as live formulas. A larger run gets a summary workbook."),
  BASE_DATE(
      "estimates",
      "july|april",
      "july",
      "The date of the base population. An April census is moved to July once."),
  CHANGE_LIMIT(
      "estimates",
      "0..100",
      "0.05",
      "Checks flag a total that changes by more than this share in one year."),
  CENSUS_CHANGE_LIMIT(
      "estimates",
      "0..100",
      "0.025",
      "Checks flag a total whose change since the base is above this share for each year passed."),
  CONVERGENCE_TFR(
      "fertility",
      "0..15",
      "",
      "The total fertility rate that groups converge on. Blank takes the reference group's mean."),
  CONVERGENCE_YEAR("fertility", "year", "2100", "The year in which they reach it."),
  REFERENCE_GROUP(
      "fertility",
      "text",
      "",
      "The group whose mean is the target, and from which lee-carter-reference models"
          + " differences.");

  private final String models;
  private final String allowed;
  private final String standard;
  private final String meaning;

  Setting(String models, String allowed, String standard, String meaning) {
    this.models = models;
    this.allowed = allowed;
    this.standard = standard;
    this.meaning = meaning;
  }

  /** In the order of the About sheet. */
  public static List<Setting> of(ModelKind model) {
    return Arrays.stream(values())
        .filter(
            s -> s.models.equals("*") || List.of(s.models.split(" ")).contains(model.toString()))
        .toList();
  }

  public static Optional<Setting> find(String name, ModelKind model) {
    String squeezed = Spelling.squeeze(name);
    return of(model).stream()
        .filter(s -> Spelling.squeeze(s.toString()).equals(squeezed))
        .findFirst();
  }

  public Key key() {
    return Key.ANY.with(Dimension.NAME, toString());
  }

  /** The row of the settings table that gives it this value. */
  public Row row(Datum value) {
    return new Row(TableKind.SETTINGS, key(), value);
  }

  /** The words that it may be; none for a number or free text. */
  public List<String> choices() {
    return allowed.contains("|") ? List.of(allowed.split("\\|")) : List.of();
  }

  /** The numbers that it may be, if it is a number. */
  public Optional<Field> range() {
    String limits =
        switch (allowed) {
          case "year" -> "1500..2500";
          case "age" -> "0.." + Limits.AGE;
          default -> allowed;
        };
    int dots = limits.indexOf("..");
    if (dots < 0) {
      return Optional.empty();
    }
    return Optional.of(
        Field.ratio(
            toString(),
            Double.parseDouble(limits.substring(0, dots)),
            Double.parseDouble(limits.substring(dots + 2))));
  }

  public boolean isWhole() {
    return allowed.equals("year") || allowed.equals("age");
  }

  /** The value where none is given; empty where the model works one out. */
  public Optional<Datum> standard() {
    if (standard.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        range().isPresent()
            ? Datum.of(Double.parseDouble(standard), Settings.DEFAULT)
            : Datum.of(standard, Settings.DEFAULT));
  }

  public String meaning() {
    return meaning;
  }

  @Override
  public String toString() {
    return this == FERTILITY_METHOD ? "method" : name().toLowerCase(Locale.ROOT);
  }
}
