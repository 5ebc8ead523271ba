package org.cohortbook.projection;

/**
 * One figure that describes an area in a year, or in the period that ends then.
 *
 * @param isOnGrid false for a round year between the model's own
 */
public record Indicator(
    String scenario, String area, int year, boolean isOnGrid, String name, double value) {}
