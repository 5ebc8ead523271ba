package org.cohortbook.table;

/** A part of a row's key. What the last two are called depends on the table. */
public enum Dimension {
  AREA,
  FIRST,
  SECOND,
  GROUP,
  SEX,
  AGE,
  TIME
}
