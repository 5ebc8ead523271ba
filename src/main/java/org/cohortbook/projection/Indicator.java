package org.cohortbook.projection;

/** One figure that describes an area in a year, or in the period that ends then. */
public record Indicator(String scenario, String area, int year, String name, double value) {}
