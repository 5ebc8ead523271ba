package org.cohortbook.table;

import static org.cohortbook.table.Field.count;
import static org.cohortbook.table.Field.net;
import static org.cohortbook.table.Field.ratio;
import static org.cohortbook.table.Field.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.problem.Spelling;

/** An input table's name, key columns and value columns. A model lists those that it reads. */
public final class TableKind {
  private static final List<TableKind> STANDARD = new ArrayList<>();

  public static final TableKind SETTINGS =
      standard("settings", "The years, the methods and their parameters.", "name*", text("value"));
  public static final TableKind POPULATION =
      standard(
          "population",
          "The counted or estimated population, by age and sex.",
          "area group sex age* year*",
          count("population"));
  public static final TableKind SURVIVAL =
      standard(
          "survival",
          "The share of each age that survives a period.",
          "area group sex age* year",
          ratio("rate", 0, 1));
  public static final TableKind LIFE_TABLES =
      standard(
          "life-tables",
          "Mortality by age, from which survival is worked out.",
          "area group sex age* year",
          Field.DEATH_PROBABILITY,
          Field.SURVIVORS,
          Field.PERSON_YEARS,
          Field.YEARS_REMAINING,
          Field.DEATH_RATE);
  public static final TableKind FERTILITY =
      standard(
          "fertility",
          "Birth rates by the age of the mother.",
          "area group age* year",
          Field.BIRTHS_PER_1000,
          Field.BIRTHS_PER_WOMAN);
  public static final TableKind VITAL_EVENTS =
      standard(
          "vital-events",
          "Reported births and deaths, to which the rates are calibrated.",
          "area group period*",
          Field.BIRTHS,
          Field.DEATHS);
  public static final TableKind LABOR_MIGRATION =
      standard(
          "labor-migration",
          "Net migrants who come for work.",
          "area scenario group sex age period*",
          net("persons"));
  public static final TableKind GIVEN_MIGRATION =
      standard(
          "given-migration",
          "Net migrants that take the place of the forecast ones.",
          "area scenario group sex age period*",
          net("persons"));
  public static final TableKind PARTICIPATION =
      standard(
          "participation",
          "The share of each age that is in the labor force.",
          "area group sex age* year",
          ratio("rate", 0, 1));
  public static final TableKind LABOR_MARKET =
      standard(
          "labor-market",
          "Jobs, commuting and unemployment.",
          "area scenario year",
          Field.JOBS,
          Field.JOBS_PER_WORKER,
          Field.NET_IN_COMMUTERS,
          Field.UNEMPLOYMENT_RATE);
  public static final TableKind ADJUSTMENTS =
      standard(
          "adjustments",
          "Your factors on fertility, mortality or migration.",
          "area scenario component* group sex age period",
          ratio("factor", 0, 100));
  public static final TableKind COUNTY_HISTORY =
      standard(
          "county-history",
          "The past totals of the smaller areas.",
          "area county* year*",
          count("population"));
  public static final TableKind COUNTY_OVERRIDES =
      standard(
          "county-overrides",
          "Totals that you fix for smaller areas.",
          "area county* year*",
          count("population"));
  public static final TableKind SCENARIOS =
      standard(
          "scenarios",
          "The variants of the forecast.",
          "scenario*",
          Field.MIGRATION_FACTOR,
          Field.FERTILITY_FACTOR,
          Field.MORTALITY_FACTOR,
          Field.JOBS_FACTOR,
          Field.MIGRATION_SHIFT,
          Field.BASED_ON);
  public static final TableKind MIGRATION =
      standard(
          "migration",
          "Net migration rates by age.",
          "area group sex age year",
          ratio("rate", -1, 10));
  public static final TableKind FERTILITY_TARGETS =
      standard(
          "fertility-targets",
          "The total fertility that the rates move to.",
          "area group year*",
          ratio("tfr", 0, 15));
  public static final TableKind TOTAL_FERTILITY =
      standard(
          "total-fertility",
          "Births in a woman's life, by year.",
          "area group year*",
          ratio("tfr", 0, 15));
  public static final TableKind NEWBORN_GROUPS =
      standard(
          "newborn-groups",
          "The group that a child of each group of mothers joins.",
          "mother_group* child_group*",
          ratio("share", 0, 1));
  public static final TableKind SPECIAL_POPULATIONS =
      standard(
          "special-populations",
          "People in prisons, on campuses and on bases.",
          "area scenario kind group sex* age* year*",
          count("population"));
  public static final TableKind AREAS =
      standard(
          "areas",
          "Which area lies in which.",
          "area*",
          Field.PARENT,
          Field.REGION,
          Field.AREA_TYPE);
  public static final TableKind BIRTHS =
      standard("births", "Reported births.", "area nativity group sex age year*", count("births"));
  public static final TableKind DEATHS =
      standard("deaths", "Reported deaths.", "area group sex* age* year*", count("deaths"));
  public static final TableKind FOREIGN_BORN =
      standard(
          "foreign-born",
          "The foreign-born population.",
          "area group sex age* year*",
          count("population"));
  public static final TableKind OUT_MIGRATION =
      standard(
          "out-migration",
          "The chance of moving from one area to another.",
          "origin* destination* group sex age period",
          ratio("probability", 0, 1));
  public static final TableKind IN_MIGRATION =
      standard(
          "in-migration",
          "Each area's share of those who move.",
          "area* group sex age period",
          ratio("proportion", 0, 1));
  public static final TableKind INTERNATIONAL_MIGRATION =
      standard(
          "international-migration",
          "Net migrants from abroad.",
          "area group sex age period",
          net("persons"));
  public static final TableKind SPECIAL_CHANGES =
      standard(
          "special-changes",
          "Changes in prisons, campuses and bases.",
          "area kind group sex age period*",
          net("persons"));
  public static final TableKind CONTROLS =
      standard(
          "controls",
          "Totals that the results must meet.",
          "area scenario group sex age year*",
          count("population"));
  public static final TableKind PAST_TOTALS =
      standard(
          "past-totals",
          "The total population of earlier years, for the long-run trend.",
          "area year*",
          count("population"));

  public static final TableKind HEADSHIP =
      standard(
          "headship",
          "The share of each age that heads a household, or one of a kind.",
          "area kind group sex age* year",
          ratio("rate", 0, 1));
  public static final TableKind GROUP_QUARTERS =
      standard(
          "group-quarters",
          "People who do not live in households.",
          "area kind group sex age year*",
          count("population"));
  public static final TableKind HOUSEHOLDS =
      standard(
          "households",
          "Counted households and homes, to calibrate on.",
          "area year*",
          Field.HOUSEHOLDS,
          Field.HOUSING_UNITS);
  public static final TableKind HOUSING =
      standard(
          "housing",
          "Planned homes, and the share that stands empty.",
          "area scenario year*",
          Field.HOUSING_UNITS,
          Field.VACANCY_RATE);
  public static final TableKind AGE_BANDS =
      standard(
          "age-bands", "Your own bands of ages to report.", "name*", Field.FROM_AGE, Field.TO_AGE);

  public static final TableKind REFERENCE_POPULATION =
      standard(
          "reference-population",
          "The nation or state whose ageing the age anchor follows.",
          "group sex age* year*",
          count("population"));

  public static final TableKind EXCESS_DEATHS =
      standard(
          "excess-deaths",
          "Deaths of an epidemic or a disaster, which the deaths factor leaves out.",
          "area period*",
          count("deaths"));

  public static final TableKind PROVENANCE =
      standard(
          "provenance",
          "Where the inputs come from, and what was assumed in making them.",
          "area name*",
          Field.NOTE,
          Field.ADDRESS,
          Field.CHECKSUM);

  public static final TableKind EARLIER_FORECASTS =
      standard(
          "earlier-forecasts",
          "The forecasts that updates have replaced.",
          "area name* year*",
          count("population"),
          Field.LOWER,
          Field.UPPER);

  public static final TableKind UPDATE_STEPS =
      standard(
          "update-steps",
          "Why the last update moved the forecast. It is hidden.",
          "area name* year*",
          net("persons"));

  public static final TableKind AGENCY_RECORD =
      standard(
          "agency-record",
          "Which inputs came from an agency, for the next update. It is hidden.",
          "area name*",
          Field.NOTE);

  /**
   * The tables that import and update write for their own use. A blank workbook has none of them.
   */
  public static final List<TableKind> RECORDS =
      List.of(EARLIER_FORECASTS, UPDATE_STEPS, AGENCY_RECORD);

  private final String name;
  private final String purpose;
  private final Set<Dimension> keys = EnumSet.noneOf(Dimension.class);
  private final Set<Dimension> required = EnumSet.noneOf(Dimension.class);
  private final boolean byPeriod;
  private final List<Field> fields;

  /**
   * Declares a table.
   *
   * @param purpose what the list of sheets says of it
   * @param keyColumns the names of its dimensions, with a star on each that it must have. For time,
   *     "year" or "period" says which is usual; a row may have either
   */
  public TableKind(String name, String purpose, String keyColumns, Field... fields) {
    this.purpose = purpose;
    this.name = name;
    this.fields = List.of(fields);
    byPeriod = keyColumns.contains("period");
    for (String column : keyColumns.replaceAll("year|period", "time").split(" ", -1)) {
      Dimension dimension = Dimension.valueOf(column.replace("*", "").toUpperCase(Locale.ROOT));
      keys.add(dimension);
      if (column.endsWith("*")) {
        required.add(dimension);
      }
    }
  }

  private static TableKind standard(
      String name, String purpose, String keyColumns, Field... fields) {
    TableKind kind = new TableKind(name, purpose, keyColumns, fields);
    STANDARD.add(kind);
    return kind;
  }

  /** The tables declared here, whose names mean a table in any workbook. */
  public static List<TableKind> standard() {
    return Collections.unmodifiableList(STANDARD);
  }

  /** The standard table of that name. */
  public static Optional<TableKind> find(String name) {
    return STANDARD.stream().filter(kind -> kind.isCalled(name)).findFirst();
  }

  /** Whether this is its name, however that is spaced or capitalized. */
  public boolean isCalled(String typed) {
    return Spelling.squeeze(typed).equals(name.replace("-", ""));
  }

  public String purpose() {
    return purpose;
  }

  public Set<Dimension> keys() {
    return Collections.unmodifiableSet(keys);
  }

  public boolean requires(Dimension dimension) {
    return required.contains(dimension);
  }

  public List<Field> fields() {
    return fields;
  }

  /** The first field; in most tables, the only one. */
  public Field field() {
    return fields.get(0);
  }

  /**
   * Whether its fields are alternative ways to give the same thing, so that each row needs one of
   * them.
   */
  public boolean hasAlternatives() {
    return this == FERTILITY || this == LIFE_TABLES;
  }

  /** Whether its sheet is of no use to a reader. */
  public boolean isHidden() {
    return this == UPDATE_STEPS || this == AGENCY_RECORD;
  }

  /** Whether its rows are usually for periods rather than years. */
  public boolean isByPeriod() {
    return byPeriod;
  }

  /** Whether its rows add up, so that a row called Total is a sum to check and not a datum. */
  public boolean isAdditive() {
    return field().type() == Field.Type.COUNT && this != CONTROLS && this != VITAL_EVENTS;
  }

  @Override
  public String toString() {
    return name;
  }
}
