package org.cohortbook.table;

import java.util.Arrays;
import java.util.Optional;

/** The four models. */
public enum ModelKind {
  FIVE_YEAR("five-year"),
  ANNUAL("annual"),
  ESTIMATES("estimates"),
  FERTILITY("fertility");

  private final String label;

  ModelKind(String label) {
    this.label = label;
  }

  public static Optional<ModelKind> find(String label) {
    return Arrays.stream(values()).filter(kind -> kind.label.equals(label)).findFirst();
  }

  @Override
  public String toString() {
    return label;
  }
}
