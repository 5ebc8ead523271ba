package org.cohortbook.workbook.write;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.poi.ss.usermodel.DataValidation;
import org.apache.poi.ss.usermodel.DataValidationConstraint;
import org.apache.poi.ss.usermodel.DataValidationHelper;
import org.apache.poi.ss.usermodel.SheetVisibility;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.ss.util.CellRangeAddressList;
import org.apache.poi.xssf.usermodel.XSSFName;
import org.apache.poi.xssf.usermodel.XSSFSheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.table.Field;
import org.cohortbook.workbook.fit.Alignment;
import org.cohortbook.workbook.fit.SheetEdit;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Style;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.CTDataValidations;

/** What a sheet has besides its cells: widths, frozen headings, validation and print setup. */
final class SheetSetup {
  /** Titles our validations, which tells them from the user's. */
  private static final String OURS = "Cohortbook";

  private SheetSetup() {}

  static void apply(XSSFSheet sheet, SheetEdit edit, Styles styles) {
    Page page = edit.page();
    if (page.kind() == Page.Kind.HIDDEN) {
      XSSFWorkbook workbook = sheet.getWorkbook();
      workbook.setSheetVisibility(workbook.getSheetIndex(sheet), SheetVisibility.VERY_HIDDEN);
      return;
    }
    Page.View view = page.view();
    Address corner = edit.alignment().target(view.frozenRows(), view.frozenColumns());
    sheet.createFreezePane(corner.column(), corner.row());
    sheet.setDisplayGridlines(page.kind() != Page.Kind.TABULAR);
    page.textColumns()
        .forEach(column -> sheet.setDefaultColumnStyle(column, styles.of(Style.LABEL)));
    if (view.filtered()) {
      int last = edit.cells().get(edit.cells().size() - 1).row();
      sheet.setAutoFilter(
          new CellRangeAddress(view.frozenRows() - 1, last, 0, page.widths().size() - 1));
    }
    sheet.setFitToPage(true);
    sheet.getPrintSetup().setLandscape(true);
    sheet.getPrintSetup().setFitWidth((short) view.pagesWide());
    sheet.getPrintSetup().setFitHeight((short) (view.pagesWide() == 0 ? 1 : 0));
    sheet.getFooter().setCenter("&A, page &P of &N");
    repeat(sheet, corner.column(), view.pagesWide() > 0 ? corner.row() : 0);
    refit(sheet, edit);
  }

  /**
   * Repeats label columns and a header row on each page. POI's own way trips on commas in names.
   */
  private static void repeat(XSSFSheet sheet, int columns, int row) {
    String prefix = Address.prefix(sheet.getSheetName());
    String titles =
        Subject.join(
            ",",
            columns == 0 ? "" : prefix + "$A:$" + Origin.letters(columns - 1),
            row == 0 ? "" : prefix + "$" + row + ":$" + row);
    XSSFWorkbook workbook = sheet.getWorkbook();
    int index = workbook.getSheetIndex(sheet);
    if (!titles.isEmpty()
        && workbook.getNames(XSSFName.BUILTIN_PRINT_TITLE).stream()
            .noneMatch(name -> name.getSheetIndex() == index)) {
      XSSFName name = workbook.createName();
      name.setSheetIndex(index);
      name.setNameName(XSSFName.BUILTIN_PRINT_TITLE);
      name.setRefersToFormula(titles);
    }
  }

  /** Sets what depends on where the columns are. */
  static void refit(XSSFSheet sheet, SheetEdit edit) {
    Alignment alignment = edit.alignment();
    edit.page()
        .widths()
        .forEach(
            (column, width) -> {
              int actual = alignment.target(0, column).column();
              sheet.setColumnWidth(actual, Math.max(sheet.getColumnWidth(actual), width * 256));
            });
    edit.page()
        .breaks()
        .forEach(column -> sheet.setColumnBreak(alignment.target(0, column).column()));
    CTDataValidations present = sheet.getCTWorksheet().getDataValidations();
    if (present != null) {
      present
          .getDataValidationList()
          .removeIf(validation -> OURS.equals(validation.getErrorTitle()));
      present.setCount(present.sizeOfDataValidationArray());
      if (present.sizeOfDataValidationArray() == 0) {
        sheet.getCTWorksheet().unsetDataValidations();
      }
    }
    Map<Page.Validation, CellRangeAddressList> alike = new LinkedHashMap<>();
    for (Page.Validation validation : edit.page().validations()) {
      Address first =
          alignment.target(validation.cells().firstRow(), validation.cells().firstColumn());
      Address last =
          alignment.target(validation.cells().lastRow(), validation.cells().lastColumn());
      alike
          .computeIfAbsent(
              new Page.Validation(
                  new Grid.Merge(0, 0, 0, 0), validation.range(), validation.choices()),
              absent -> new CellRangeAddressList())
          .addCellRangeAddress(first.row(), first.column(), last.row(), last.column());
    }
    alike.forEach((validation, cells) -> validate(sheet, validation, cells));
  }

  private static void validate(
      XSSFSheet sheet, Page.Validation wanted, CellRangeAddressList cells) {
    DataValidationHelper helper = sheet.getDataValidationHelper();
    Field range = wanted.range();
    DataValidation validation =
        helper.createValidation(
            range == null
                ? helper.createExplicitListConstraint(wanted.choices().toArray(String[]::new))
                : helper.createDecimalConstraint(
                    DataValidationConstraint.OperatorType.BETWEEN,
                    Unit.plain(range.min()),
                    Unit.plain(range.max())),
            cells);
    validation.createErrorBox(
        OURS,
        "Expected "
            + (range == null ? "one of " + String.join(", ", wanted.choices()) : range.expected())
            + ".");
    validation.setShowErrorBox(true);
    sheet.addValidationData(validation);
  }
}
