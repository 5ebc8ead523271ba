package org.cohortbook.workbook.write;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.SheetEdit.CellEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.Styling;

/** What an .xls file hands on to the new .xlsx file: values, formulas, merged cells and names. */
final class OldWorkbook {
  private static final Style DATE = new Style(Style.Role.COMPUTED, "yyyy-mm-dd");

  /** What Excel accepts as a name: unlike in an .xls file, nothing that reads as a cell. */
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(?!(?:[a-z]{1,2}|[a-w][a-z]{2})\\d{1,7}$)[\\p{L}_\\\\][\\p{L}\\p{N}_.\\\\?]*");

  private OldWorkbook() {}

  static List<CellEdit> cells(Grid sheet) {
    List<CellEdit> cells = new ArrayList<>();
    for (int row = 0; row < sheet.height(); row++) {
      for (int column = 0; column < sheet.width(row); column++) {
        Content content = sheet.get(row, column);
        if (content.isStored()) {
          cells.add(
              new CellEdit(
                  row,
                  column,
                  Book.UNREAD_FORMULA.equals(content.formula())
                      ? content.withFormula(null)
                      : content,
                  content.kind() == Content.Kind.DATE ? DATE : null,
                  Styling.ALWAYS));
        }
      }
    }
    return cells;
  }

  static void merge(Grid grid, Element sheet) {
    for (Grid.Merge merge : grid.merges()) {
      FormulaText.Range cells = FormulaText.Range.of(grid.name(), merge);
      sheet.ensure("mergeCells", SheetSetup.ORDER).add("mergeCell").set("ref", cells.local());
    }
  }

  static void defineNames(Book book, WorkbookPart workbook) {
    for (Book.Name name : book.names()) {
      if (NAME.matcher(name.name()).matches() && !name.formula().isEmpty()) {
        // POI leaves the dollar signs off whole columns, which in a name would then move.
        String formula = name.formula().replaceAll("!([A-Z]{1,2}):([A-Z]{1,2})\\b", "!\\$$1:\\$$2");
        workbook.define(
            name.name(),
            name.sheet(),
            name.name().endsWith("Print_Titles") ? titles(formula) : formula);
      }
    }
  }

  /**
   * In an .xls file, the rows to repeat in print end at column IV. An .xlsx file needs whole rows,
   * with no brackets around them.
   */
  private static String titles(String formula) {
    return formula
        .replaceAll("^\\((.*)\\)$", "$1")
        .replaceAll("\\$?A(\\$?\\d+):\\$?IV(\\$?\\d+)", "$1:$2");
  }
}
