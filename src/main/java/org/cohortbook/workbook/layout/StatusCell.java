package org.cohortbook.workbook.layout;

import java.util.List;
import java.util.regex.Pattern;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.SheetFeatures;

/**
 * The cell in which a sheet shows whether the workbook is up to date. It is known by its formula.
 */
public final class StatusCell {
  /** The hidden sheet that works the status out. */
  public static final String SHEET = "Cohortbook status";

  /** The defined name of the cell on the first sheet. */
  public static final String NAME = "Status";

  private static final Pattern FORMULA =
      Pattern.compile("'" + SHEET + "( \\(\\d+\\))?'!\\$A\\$\\d+");

  private StatusCell() {}

  /** {@code sheet} is the name that the hidden sheet got. */
  public static Content content(String sheet) {
    return Content.of(SheetFeatures.UP_TO_DATE).withFormula(Address.prefix(sheet) + "$A$3");
  }

  public static boolean is(Content content) {
    return content.formula() != null
        && content.formula().startsWith("'")
        && FORMULA.matcher(content.formula()).matches();
  }

  /** Whether the user has given the name to a cell of their own. */
  public static boolean isNameTaken(Book book) {
    return book.names().stream()
        .filter(
            name ->
                name.name().equalsIgnoreCase(NAME)
                    && name.sheet().isEmpty()
                    && !name.formula().contains("#REF!"))
        .anyMatch(name -> !isOurs(name, book));
  }

  /**
   * Whether a run defined this name. Ours refers to a status cell or, if the user has cleared that,
   * to A3 of the first sheet.
   */
  public static boolean isOurs(Book.Name name, Book book) {
    List<FormulaText.Range> cells = FormulaText.ranges(name.formula(), "");
    return name.name().equalsIgnoreCase(NAME)
        && cells.size() == 1
        && cells.get(0).first().equals(cells.get(0).last())
        && (is(book.get(cells.get(0).first()))
            || (book.find(SHEET).isPresent()
                && cells.get(0).first().sheet().equals(book.sheets().get(0).name())
                && cells.get(0).first().row() == 2
                && cells.get(0).first().column() == 0));
  }
}
