package org.cohortbook.table;

import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A value column of a table, with what it may hold.
 *
 * @param optional whether the column may be absent and its cells blank
 */
public record Field(String name, Type type, double min, double max, boolean optional) {
  private static final double HUGE = 1e12;

  // The fields of the tables that have several. The datum of any other row needs no name.
  public static final Field DEATH_PROBABILITY = ratio("death_probability", 0, 1).orBlank();
  public static final Field DEATH_RATE = ratio("death_rate", 0, 10).orBlank();
  public static final Field SURVIVORS = count("survivors").orBlank();
  public static final Field PERSON_YEARS = count("person_years").orBlank();
  public static final Field YEARS_REMAINING = count("person_years_remaining").orBlank();
  public static final Field BIRTHS_PER_1000 = ratio("births_per_1000", 0, 1000).orBlank();
  public static final Field BIRTHS_PER_WOMAN = ratio("births_per_woman", 0, 1).orBlank();
  public static final Field BIRTHS = count("births").orBlank();
  public static final Field DEATHS = count("deaths").orBlank();
  public static final Field JOBS = count("jobs").orBlank();
  public static final Field JOBS_PER_WORKER = ratio("jobs_per_worker", 0.1, 10).orBlank();
  public static final Field NET_IN_COMMUTERS = net("net_in_commuters").orBlank();
  public static final Field UNEMPLOYMENT_RATE = ratio("unemployment_rate", 0, 0.9).orBlank();
  public static final Field MIGRATION_FACTOR = ratio("migration_factor", -100, 100).orBlank();
  public static final Field FERTILITY_FACTOR = ratio("fertility_factor", 0, 100).orBlank();
  public static final Field MORTALITY_FACTOR = ratio("mortality_factor", 0, 100).orBlank();
  public static final Field MIGRATION_SHIFT = ratio("migration_shift", -200, 200).orBlank();
  public static final Field JOBS_FACTOR = ratio("jobs_factor", 0, 100).orBlank();
  public static final Field HOUSEHOLDS = count("households").orBlank();
  public static final Field HOUSING_UNITS = count("housing_units").orBlank();
  public static final Field VACANCY_RATE = ratio("vacancy_rate", 0, 0.99).orBlank();
  public static final Field FROM_AGE = ratio("from_age", 0, Limits.AGE);
  public static final Field TO_AGE = ratio("to_age", 0, Limits.AGE).orBlank();
  public static final Field LOWER = count("lower_80").orBlank();
  public static final Field UPPER = count("upper_80").orBlank();
  public static final Field NOTE = text("note");
  public static final Field ADDRESS = text("address");
  public static final Field CHECKSUM = text("sha256");
  public static final Field BASED_ON = text("based_on");
  public static final Field PARENT = text("parent");
  public static final Field REGION = text("region");
  public static final Field AREA_TYPE = text("type");

  /** Decides how "1,234" and "2.5%" are read. */
  public enum Type {
    COUNT,
    RATIO,
    TEXT
  }

  public static Field count(String name) {
    return new Field(name, Type.COUNT, 0, HUGE, false);
  }

  public static Field net(String name) {
    return new Field(name, Type.COUNT, -HUGE, HUGE, false);
  }

  public static Field ratio(String name, double min, double max) {
    return new Field(name, Type.RATIO, min, max, false);
  }

  public static Field text(String name) {
    return new Field(name, Type.TEXT, 0, 0, true);
  }

  private Field orBlank() {
    return new Field(name, type, min, max, true);
  }

  public boolean allows(double value) {
    return value >= min && value <= max;
  }

  /** An allowed value that lets checking go on after a bad one. */
  public double standIn() {
    return Math.max(min, Math.min(1, max));
  }

  /** What a cell should hold, in words. */
  public String expected() {
    if (type == Type.COUNT) {
      return min == 0 ? "a number of 0 or more" : "a number";
    }
    return "a number from " + Unit.plain(min) + " to " + Unit.plain(max);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Field that
            && name.equals(that.name)
            && type == that.type
            && min == that.min
            && max == that.max
            && optional == that.optional);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
