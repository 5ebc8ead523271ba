package org.cohortbook.table;

import java.util.Locale;

/**
 * A key column of an input table. Besides its area, group, sex, age and time, a table may have
 * qualifiers, such as a county or the destination of a move.
 */
public enum Dimension {
  AREA,
  NAME,
  SCENARIO,
  COUNTY,
  COMPONENT,
  KIND,
  NATIVITY,
  ORIGIN,
  MOTHER_GROUP,
  DESTINATION,
  CHILD_GROUP,
  GROUP,
  SEX,
  AGE,
  TIME;

  /** Whether it is a qualifier, which only some tables have. */
  public boolean isQualifier() {
    return compareTo(AREA) > 0 && compareTo(GROUP) < 0;
  }

  /** The column's heading. */
  @Override
  public String toString() {
    return this == TIME ? "year or period" : name().toLowerCase(Locale.ROOT);
  }
}
