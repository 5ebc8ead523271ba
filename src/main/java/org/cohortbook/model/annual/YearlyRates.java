package org.cohortbook.model.annual;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.cohortbook.calc.Column;
import org.cohortbook.demography.Time;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a rate by year, each defined when it is first needed. A constant rate has one
 * column for all years.
 */
final class YearlyRates implements IntFunction<Column> {
  /** Defines the column of a year. */
  interface Definition {
    /** {@code shown} is the year for the column's subject; null if the column serves all years. */
    Column define(int year, @Nullable Time shown);
  }

  private final boolean isConstant;
  private final Definition definition;
  private final Map<Integer, Column> years = new HashMap<>();

  YearlyRates(boolean isConstant, Definition definition) {
    this.isConstant = isConstant;
    this.definition = definition;
  }

  @Override
  public Column apply(int year) {
    return years.computeIfAbsent(
        isConstant ? 0 : year,
        absent -> definition.define(year, isConstant ? null : Time.of(year)));
  }
}
