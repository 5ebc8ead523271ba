package org.cohortbook.workbook.layout;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Model;

/** The first sheet of a blank workbook. */
public final class Instructions {
  private static final String NAME = "Instructions";
  private static final String READ_ME = "Read me";
  private static final String RUN =
      "Save the workbook, and drop it on Run in Cohortbook's page, or type: cohortbook run"
          + " NAME.xlsx. That gives NAME-results.xlsx, with a formula in every computed cell.";

  private Instructions() {}

  public static Page of(Model model) {
    return page(
        NAME,
        "A blank " + model.name() + " model",
        Stream.concat(model.instructions().stream(), Stream.of(RUN)).toList());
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
