package org.cohortbook.table;

import static org.cohortbook.table.Field.count;
import static org.cohortbook.table.Field.net;
import static org.cohortbook.table.Field.ratio;
import static org.cohortbook.table.Field.text;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.problem.Spelling;

/**
 * Every input table: the models that read it, its key columns and its value columns. In a list of
 * keys a star marks a required column, and "time" stands for year or period.
 */
@SuppressWarnings("ImmutableEnumChecker") // The collections are never changed after construction.
public enum TableKind {
  SETTINGS("five-year annual estimates fertility", "name*", text("value")),
  POPULATION(
      "five-year annual estimates fertility", "area group sex age* time*", count("population")),
  SURVIVAL("five-year annual", "area group sex age* time", ratio("rate", 0, 1)),
  LIFE_TABLES(
      "five-year annual",
      "area group sex age* time",
      ratio("death_probability", 0, 1),
      Field.SURVIVORS,
      Field.PERSON_YEARS,
      Field.YEARS_REMAINING),
  FERTILITY(
      "five-year annual estimates fertility",
      "area group age* time",
      Field.BIRTHS_PER_1000,
      Field.BIRTHS_PER_WOMAN),
  VITAL_EVENTS("five-year annual", "area group time*", Field.BIRTHS, Field.DEATHS),
  LABOR_MIGRATION("five-year", "area group sex age time*", net("persons")),
  GIVEN_MIGRATION("five-year", "area group sex age time*", net("persons")),
  PARTICIPATION("five-year", "area group sex age* time", ratio("rate", 0, 1)),
  LABOR_MARKET(
      "five-year",
      "area time",
      Field.JOBS,
      Field.JOBS_PER_WORKER,
      Field.NET_IN_COMMUTERS,
      Field.UNEMPLOYMENT_RATE),
  ADJUSTMENTS("five-year", "area component* group sex age time", ratio("factor", 0, 100)),
  COUNTY_HISTORY("five-year", "area county* time*", count("population")),
  COUNTY_OVERRIDES("five-year", "area county* time*", count("population")),
  SCENARIOS(
      "five-year annual",
      "scenario*",
      Field.MIGRATION_FACTOR,
      Field.FERTILITY_FACTOR,
      Field.MORTALITY_FACTOR,
      Field.JOBS_FACTOR),
  MIGRATION("annual", "area group sex age time", ratio("rate", -1, 10)),
  FERTILITY_TARGETS("annual", "area group time*", ratio("tfr", 0, 15)),
  TOTAL_FERTILITY("annual fertility", "area group time*", ratio("tfr", 0, 15)),
  NEWBORN_GROUPS("annual", "mother_group* child_group*", ratio("share", 0, 1)),
  SPECIAL_POPULATIONS("annual", "area kind group sex* age* time*", count("population")),
  AREAS("annual estimates", "area*", Field.PARENT, Field.REGION, Field.AREA_TYPE),
  BIRTHS("annual estimates fertility", "area nativity group sex age time*", count("births")),
  DEATHS("estimates", "area group sex* age* time*", count("deaths")),
  FOREIGN_BORN("fertility", "area group sex age* time*", count("population")),
  OUT_MIGRATION("estimates", "origin* destination* group sex age time", ratio("probability", 0, 1)),
  IN_MIGRATION("estimates", "area* group sex age time", ratio("proportion", 0, 1)),
  INTERNATIONAL_MIGRATION("annual estimates", "area group sex age time", net("persons")),
  SPECIAL_CHANGES("estimates", "area kind group sex age time*", net("persons")),
  CONTROLS("estimates", "area group sex age time*", count("population"));

  private final Set<String> models;
  private final Set<Dimension> keys = EnumSet.noneOf(Dimension.class);
  private final Set<Dimension> required = EnumSet.noneOf(Dimension.class);
  private final List<Field> fields;

  TableKind(String models, String keyColumns, Field... fields) {
    this.models = Set.of(models.split(" ", -1));
    this.fields = List.of(fields);
    for (String column : keyColumns.split(" ", -1)) {
      Dimension dimension = Dimension.valueOf(column.replace("*", "").toUpperCase(Locale.ROOT));
      keys.add(dimension);
      if (column.endsWith("*")) {
        required.add(dimension);
      }
    }
  }

  /** The table of that name, however it is spaced or capitalized. */
  public static Optional<TableKind> find(String name) {
    String squeezed = Spelling.squeeze(name);
    return Arrays.stream(values())
        .filter(kind -> Spelling.squeeze(kind.name()).equals(squeezed))
        .findFirst();
  }

  public static List<TableKind> of(ModelKind model) {
    return Arrays.stream(values()).filter(kind -> kind.models.contains(model.toString())).toList();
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

  /** Whether its rows are usually for periods rather than years. */
  public boolean isByPeriod() {
    return switch (this) {
      case VITAL_EVENTS,
          LABOR_MIGRATION,
          GIVEN_MIGRATION,
          ADJUSTMENTS,
          OUT_MIGRATION,
          IN_MIGRATION,
          INTERNATIONAL_MIGRATION,
          SPECIAL_CHANGES ->
          true;
      default -> false;
    };
  }

  /** Whether its rows add up, so that a row called Total is a sum to check and not a datum. */
  public boolean isAdditive() {
    return fields.get(0).type() == Field.Type.COUNT && this != CONTROLS && this != VITAL_EVENTS;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
