package org.cohortbook.workbook.figure;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;

/** The names of the rows and columns of Figure 4, shared by its writer and its reader. */
final class Figure {
  static final String SECTIONS = "sections";
  static final String MOTHERS = "mothers";
  static final String BOTH_SEXES = "both sexes";
  static final String DEATHS_FACTOR = "deaths factor";
  static final String ACTUAL = "actual births";
  static final String RATIO = "births ratio";
  static final String TOTAL = "Total";
  static final String HEADING = "heading";
  static final String SUBHEADING = "subheading";

  /** The columns of a period's block. The births table uses the first four for its own figures. */
  enum Part {
    POPULATION,
    RATE,
    CLOSED_ESTIMATED,
    ESTIMATED_DEATHS,
    ADJUSTED_DEATHS,
    CLOSED_REVISED,
    MIGRATION,
    LABOR,
    FINAL;

    /** The columns of a forecast block, or of a historical one. */
    static List<Part> of(boolean forecast) {
      return List.copyOf(EnumSet.range(POPULATION, forecast ? FINAL : MIGRATION));
    }

    /** The name of this column in the block that starts in that year. */
    public String in(int year) {
      return year + " " + name().toLowerCase(Locale.ROOT);
    }
  }

  private Figure() {}

  /** The name of a row within the part of the sheet for a sex, or for {@link #MOTHERS}. */
  static String row(Object section, Object label) {
    return section + " " + label;
  }
}
