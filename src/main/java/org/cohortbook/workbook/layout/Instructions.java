package org.cohortbook.workbook.layout;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cohortbook.grid.Grid;
import org.cohortbook.table.ModelKind;

/** The first sheet of a blank workbook. */
public final class Instructions {
  private static final String NAME = "Instructions";
  private static final String READ_ME = "Read me";
  private static final String RUN =
      "Save the workbook, and run: cohortbook run NAME.xlsx. It writes NAME-results.xlsx, with a"
          + " formula in every computed cell.";
  private static final String TABLES =
      "Ages are 37, 20-24 or 85+. In a table of rates, a blank area, group, sex or year applies to"
          + " all. Leave the sheets that you do not need empty.";

  private Instructions() {}

  public static Page of(ModelKind model) {
    List<String> lines =
        switch (model) {
          case FIVE_YEAR ->
              List.of(
                  "Fill in the shaded cells of the sheet All: the censuses, survival rates, birth"
                      + " rates for 1,000 women a year, and the actual births and deaths of each"
                      + " past period. The labor columns, headed with a +, may stay empty.",
                  "Leave the unshaded cells empty. Cohortbook computes them.",
                  "For several groups, copy that sheet, and name each copy after its group.",
                  "Give the area's name on the sheet About. For other years, make a new workbook:"
                      + " cohortbook new NAME.xlsx --set first_year=2000 --set base_year=2020 --set"
                      + " last_year=2060.",
                  RUN);
          case ANNUAL ->
              List.of(
                  "Fill in population (single years of age, with an open last age), survival,"
                      + " fertility and migration. Set last_year on the sheet About.",
                  TABLES,
                  RUN);
          case ESTIMATES ->
              List.of(
                  "Fill in population for the base year (single years of age, with an open last"
                      + " age), and births and deaths by calendar year. Migration and controls are"
                      + " optional. Set last_year on the sheet About.",
                  TABLES,
                  RUN);
          case FERTILITY ->
              List.of(
                  "Fill in fertility by age and year, or total-fertility, or births and population."
                      + " Set method and last_year on the sheet About.",
                  TABLES,
                  RUN);
        };
    return page(NAME, "A blank " + model + " model", lines);
  }

  /** Whether the sheet is such a page of prose, which is no part of any model. */
  public static boolean is(Grid sheet) {
    return Set.of(NAME, READ_ME).contains(sheet.name())
        && IntStream.range(0, sheet.height())
            .allMatch(row -> sheet.width(row) <= 1 && sheet.get(row, 0).formula() == null);
  }

  /** A page that says where a workbook's inputs come from. */
  public static Page readMe(String title, List<String> lines) {
    return page(READ_ME, title, lines);
  }

  private static Page page(String name, String title, List<String> lines) {
    Page page = new Page(name, Page.Kind.INPUT);
    page.add(0, 0, Style.TITLE, title);
    for (int i = 0; i < lines.size(); i++) {
      page.add(2 + 2 * i, 0, Style.PROSE, lines.get(i));
    }
    page.widen(0, 110);
    return page;
  }
}
