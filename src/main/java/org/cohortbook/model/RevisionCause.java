package org.cohortbook.model;

/** Why a forecast moved. The names belong to the workbook format. */
public enum RevisionCause {
  LAUNCH("Population at the launch"),
  MIGRATION("Migration"),
  BIRTHS("Births"),
  DEATHS("Deaths"),
  PLANNER("Your own changes");

  /** In the table update-steps, the name of the total that the causes start from. */
  public static final String BEFORE = "Earlier forecast";

  private final String words;

  RevisionCause(String words) {
    this.words = words;
  }

  @Override
  public String toString() {
    return words;
  }
}
