package org.cohortbook.workbook.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.poi.hssf.record.PrecisionRecord;
import org.apache.poi.hssf.usermodel.HSSFName;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.jspecify.annotations.Nullable;

/** Reads an Excel 97-2003 workbook. */
final class XlsReader {
  private XlsReader() {}

  static Book read(Path file, POIFSFileSystem container) throws IOException {
    // The caller owns the container, which is all that closing the workbook would release.
    HSSFWorkbook workbook = new HSSFWorkbook(container.getRoot(), false);
    boolean from1904 = workbook.getInternalWorkbook().isUsing1904DateWindowing();
    List<Grid> sheets = new ArrayList<>();
    Map<String, SheetFeatures> features = new HashMap<>();
    boolean asDisplayed =
        workbook.getInternalWorkbook().findFirstRecordBySid(PrecisionRecord.sid)
                instanceof PrecisionRecord precision
            && !precision.getFullPrecision();
    for (Sheet sheet : workbook) {
      Grid grid = Grid.ofSheet(String.valueOf(file.getFileName()), sheet.getSheetName());
      SheetFeatures found = new SheetFeatures();
      features.put(grid.name(), found);
      for (Row row : sheet) {
        found.hiddenRows.set(row.getRowNum(), row.getZeroHeight());
        for (Cell cell : row) {
          Content content = value(cell, from1904).withFormula(formula(cell, found));
          if (content.isStored()) {
            grid.set(cell.getRowIndex(), cell.getColumnIndex(), content);
          }
        }
      }
      sheet
          .getMergedRegions()
          .forEach(
              r ->
                  grid.merge(
                      new Grid.Merge(
                          r.getFirstRow(), r.getLastRow(), r.getFirstColumn(), r.getLastColumn())));
      sheets.add(grid);
    }
    List<Book.Name> names = new ArrayList<>();
    for (HSSFName name : workbook.getAllNames()) {
      if (!name.isFunctionName()
          && !name.isDeleted()
          && name.getRefersToFormula() != null
          && !readsAnotherFile(name.getRefersToFormula())) {
        String scope = name.getSheetIndex() < 0 ? "" : workbook.getSheetName(name.getSheetIndex());
        names.add(new Book.Name(name.getNameName(), scope, name.getRefersToFormula()));
      }
    }
    return new Book(
        file, Book.Format.XLS, new Book.Options(from1904, asDisplayed), sheets, names, features);
  }

  /**
   * Whether a formula links to another file. An .xlsx file writes such links in another way, so
   * they cannot be copied.
   */
  private static boolean readsAnotherFile(String formula) {
    return formula.replaceAll("\"[^\"]*+\"", "").contains("[");
  }

  private static @Nullable String formula(Cell cell, SheetFeatures features) {
    if (cell.getCellType() != CellType.FORMULA) {
      return null;
    }
    try {
      String formula = cell.getCellFormula();
      if (readsAnotherFile(formula)) {
        return Book.UNREAD_FORMULA;
      }
      if (!cell.isPartOfArrayFormulaGroup()) {
        return formula;
      }
      FormulaText.Range block =
          FormulaText.ranges(
                  cell.getArrayFormulaRange().formatAsString(), cell.getSheet().getSheetName())
              .get(0);
      if (block.first().row() != cell.getRowIndex()
          || block.first().column() != cell.getColumnIndex()) {
        return Book.PART_OF_ARRAY;
      }
      features.addArray(new SheetFeatures.ArrayBlock(block, false));
      return "{" + formula + "}";
    } catch (RuntimeException unknownToPoi) {
      return Book.UNREAD_FORMULA;
    }
  }

  private static Content value(Cell cell, boolean from1904) {
    CellType type =
        cell.getCellType() == CellType.FORMULA
            ? cell.getCachedFormulaResultType()
            : cell.getCellType();
    return switch (type) {
      case NUMERIC ->
          BookReader.number(
              cell.getNumericCellValue(), DateUtil.isCellDateFormatted(cell), from1904);
      case STRING -> Content.ofCell(cell.getStringCellValue());
      case BOOLEAN -> Content.of(cell.getBooleanCellValue());
      case ERROR -> Content.error(FormulaError.forInt(cell.getErrorCellValue()).getString());
      default -> Content.BLANK;
    };
  }
}
