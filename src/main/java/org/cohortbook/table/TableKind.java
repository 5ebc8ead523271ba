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

  public static final TableKind SETTINGS = standard("settings", "name*", text("value"));
  public static final TableKind POPULATION =
      standard("population", "area group sex age* year*", count("population"));
  public static final TableKind SURVIVAL =
      standard("survival", "area group sex age* year", ratio("rate", 0, 1));
  public static final TableKind LIFE_TABLES =
      standard(
          "life-tables",
          "area group sex age* year",
          Field.DEATH_PROBABILITY,
          Field.SURVIVORS,
          Field.PERSON_YEARS,
          Field.YEARS_REMAINING,
          Field.DEATH_RATE);
  public static final TableKind FERTILITY =
      standard("fertility", "area group age* year", Field.BIRTHS_PER_1000, Field.BIRTHS_PER_WOMAN);
  public static final TableKind VITAL_EVENTS =
      standard("vital-events", "area group period*", Field.BIRTHS, Field.DEATHS);
  public static final TableKind LABOR_MIGRATION =
      standard("labor-migration", "area group sex age period*", net("persons"));
  public static final TableKind GIVEN_MIGRATION =
      standard("given-migration", "area group sex age period*", net("persons"));
  public static final TableKind PARTICIPATION =
      standard("participation", "area group sex age* year", ratio("rate", 0, 1));
  public static final TableKind LABOR_MARKET =
      standard(
          "labor-market",
          "area year",
          Field.JOBS,
          Field.JOBS_PER_WORKER,
          Field.NET_IN_COMMUTERS,
          Field.UNEMPLOYMENT_RATE);
  public static final TableKind ADJUSTMENTS =
      standard("adjustments", "area component* group sex age period", ratio("factor", 0, 100));
  public static final TableKind COUNTY_HISTORY =
      standard("county-history", "area county* year*", count("population"));
  public static final TableKind COUNTY_OVERRIDES =
      standard("county-overrides", "area county* year*", count("population"));
  public static final TableKind SCENARIOS =
      standard(
          "scenarios",
          "scenario*",
          Field.MIGRATION_FACTOR,
          Field.FERTILITY_FACTOR,
          Field.MORTALITY_FACTOR,
          Field.JOBS_FACTOR,
          Field.MIGRATION_SHIFT);
  public static final TableKind MIGRATION =
      standard("migration", "area group sex age year", ratio("rate", -1, 10));
  public static final TableKind FERTILITY_TARGETS =
      standard("fertility-targets", "area group year*", ratio("tfr", 0, 15));
  public static final TableKind TOTAL_FERTILITY =
      standard("total-fertility", "area group year*", ratio("tfr", 0, 15));
  public static final TableKind NEWBORN_GROUPS =
      standard("newborn-groups", "mother_group* child_group*", ratio("share", 0, 1));
  public static final TableKind SPECIAL_POPULATIONS =
      standard("special-populations", "area kind group sex* age* year*", count("population"));
  public static final TableKind AREAS =
      standard("areas", "area*", Field.PARENT, Field.REGION, Field.AREA_TYPE);
  public static final TableKind BIRTHS =
      standard("births", "area nativity group sex age year*", count("births"));
  public static final TableKind DEATHS =
      standard("deaths", "area group sex* age* year*", count("deaths"));
  public static final TableKind FOREIGN_BORN =
      standard("foreign-born", "area group sex age* year*", count("population"));
  public static final TableKind OUT_MIGRATION =
      standard(
          "out-migration", "origin* destination* group sex age period", ratio("probability", 0, 1));
  public static final TableKind IN_MIGRATION =
      standard("in-migration", "area* group sex age period", ratio("proportion", 0, 1));
  public static final TableKind INTERNATIONAL_MIGRATION =
      standard("international-migration", "area group sex age period", net("persons"));
  public static final TableKind SPECIAL_CHANGES =
      standard("special-changes", "area kind group sex age period*", net("persons"));
  public static final TableKind CONTROLS =
      standard("controls", "area group sex age year*", count("population"));

  public static final TableKind PAST_TOTALS =
      standard("past-totals", "area year*", count("population"));

  public static final TableKind HEADSHIP =
      standard("headship", "area group sex age* year", ratio("rate", 0, 1));
  public static final TableKind GROUP_QUARTERS =
      standard("group-quarters", "area kind group sex age year*", count("population"));
  public static final TableKind HOUSEHOLDS =
      standard("households", "area year*", Field.HOUSEHOLDS, Field.HOUSING_UNITS);
  public static final TableKind HOUSING =
      standard("housing", "area year*", Field.HOUSING_UNITS, Field.VACANCY_RATE);
  public static final TableKind AGE_BANDS =
      standard("age-bands", "name*", Field.FROM_AGE, Field.TO_AGE);

  public static final TableKind PROVENANCE =
      standard("provenance", "area name*", Field.NOTE, Field.ADDRESS, Field.CHECKSUM);

  private final String name;
  private final Set<Dimension> keys = EnumSet.noneOf(Dimension.class);
  private final Set<Dimension> required = EnumSet.noneOf(Dimension.class);
  private final boolean byPeriod;
  private final List<Field> fields;

  /**
   * Declares a table.
   *
   * @param keyColumns the names of its dimensions, with a star on each that it must have. For time,
   *     "year" or "period" says which is usual; a row may have either
   */
  public TableKind(String name, String keyColumns, Field... fields) {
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

  private static TableKind standard(String name, String keyColumns, Field... fields) {
    TableKind kind = new TableKind(name, keyColumns, fields);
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

  /** Whether its fields are other ways to give one thing, so that each row needs one of them. */
  public boolean hasAlternatives() {
    return this == FERTILITY || this == LIFE_TABLES;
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
