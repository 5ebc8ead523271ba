package org.cohortbook.demography;

import java.util.List;

/** The two sexes that the source data distinguish. */
public enum Sex {
  MALE("male"),
  FEMALE("female");

  public static final List<Sex> BOTH = List.of(MALE, FEMALE);

  private final String label;

  Sex(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
