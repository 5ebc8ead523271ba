package org.cohortbook.projection;

import org.cohortbook.calc.Column;

/**
 * The households of one area in one year.
 *
 * @param members the people who live in them
 * @param homes the housing units that they need, with the vacant ones
 * @param isCalibrated whether a count stands behind them
 */
public record HouseholdCount(
    String scenario,
    String area,
    int year,
    Column members,
    Column households,
    Column homes,
    boolean isCalibrated) {}
