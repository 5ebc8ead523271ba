package org.cohortbook.calc;

/**
 * A part of the results, which has a sheet of its own. Its name belongs to the workbook format.
 *
 * @param purpose what the list of sheets says of it
 */
public record Topic(String name, String purpose) {
  /** The topic of a step that no sheet shows. Formulas that read it spell it out. */
  public static final Topic NONE = new Topic("", "");

  /** A topic that only leads up to others. */
  public static Topic step(String name) {
    return new Topic(
        name, "A step of the calculation. The sheet Rules explains each of its tables.");
  }
}
