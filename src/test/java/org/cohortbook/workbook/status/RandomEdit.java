package org.cohortbook.workbook.status;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.util.CellReference;
import org.apache.poi.xssf.usermodel.XSSFColor;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.TableKind;

/** An edit that a planner might make to an input or a setting of a result. */
final class RandomEdit {
  private final XSSFWorkbook workbook;
  private final Random random;

  private RandomEdit(XSSFWorkbook workbook, Random random) {
    this.workbook = workbook;
    this.random = random;
  }

  /** Makes one, and says what it was. */
  static String make(XSSFWorkbook workbook, Random random) {
    RandomEdit edit = new RandomEdit(workbook, random);
    if (workbook.getName("Scenario") != null && random.nextInt(3) == 0) {
      CellReference cell = new CellReference(workbook.getName("Scenario").getRefersToFormula());
      return edit.type(
          Workbooks.cell(workbook, cell.formatAsString()),
          edit.any(List.of("low", "high", "none")));
    }
    return switch (random.nextInt(8)) {
      case 0 -> edit.sort();
      case 1 -> edit.insertRow();
      case 2 -> edit.type(edit.input(cell -> cell.getCellType() != CellType.BLANK), null);
      case 3 ->
          edit.type(
              edit.input(cell -> cell.getCellType() == CellType.BLANK),
              List.of(0.5, 1.2, 2, 300, 2015).get(random.nextInt(5)));
      case 4 -> edit.changeKey();
      default -> edit.scale();
    };
  }

  private <T> T any(List<T> all) {
    return all.get(random.nextInt(all.size()));
  }

  /**
   * A shaded cell. The sheet is drawn first, so that small tables and the settings get their turn.
   */
  private Cell input(Predicate<Cell> wanted) {
    List<List<Cell>> sheets = new ArrayList<>();
    for (Sheet sheet : workbook) {
      List<Cell> cells = new ArrayList<>();
      sheet.forEach(
          row ->
              row.forEach(
                  cell -> {
                    XSSFColor fill = (XSSFColor) cell.getCellStyle().getFillForegroundColorColor();
                    if (fill != null && fill.getARGBHex().endsWith("FFF6D5") && wanted.test(cell)) {
                      cells.add(cell);
                    }
                  }));
      if (!cells.isEmpty()) {
        sheets.add(cells);
      }
    }
    return any(any(sheets));
  }

  private String type(Cell cell, Object value) {
    String address =
        new Address(cell.getSheet().getSheetName(), cell.getRowIndex(), cell.getColumnIndex())
            .toString();
    Workbooks.type(workbook, address, value);
    return address + " = " + value;
  }

  private String scale() {
    Cell cell = input(each -> each.getCellType() == CellType.NUMERIC);
    double number = cell.getNumericCellValue();
    return type(
        cell,
        number >= 1990 && number <= 2100
            ? number + 5
            : number * any(List.of(0.0, -0.5, 0.9, 0.999, 1.001, 3.0)));
  }

  private Sheet table() {
    List<Sheet> tables = new ArrayList<>();
    workbook.forEach(
        sheet -> {
          if (TableKind.find(sheet.getSheetName()).isPresent()
              && Character.isLowerCase(sheet.getSheetName().charAt(0))
              && sheet.getLastRowNum() > 1) {
            tables.add(sheet);
          }
        });
    return any(tables);
  }

  private static List<Object> values(org.apache.poi.ss.usermodel.Row row, int width) {
    return IntStream.range(0, width)
        .mapToObj(row::getCell)
        .map(
            cell ->
                cell == null || cell.getCellType() == CellType.BLANK
                    ? null
                    : cell.getCellType() == CellType.NUMERIC
                        ? (Object) cell.getNumericCellValue()
                        : cell.getStringCellValue())
        .collect(Collectors.toList());
  }

  private void put(Sheet sheet, int row, List<Object> values) {
    IntStream.range(0, values.size())
        .forEach(
            column ->
                Workbooks.type(
                    workbook,
                    new Address(sheet.getSheetName(), row, column).toString(),
                    values.get(column)));
  }

  private static int top(Sheet table) {
    return table.getPaneInformation().getHorizontalSplitPosition();
  }

  private static int width(Sheet table) {
    return table.getRow(top(table) - 1).getLastCellNum();
  }

  private List<List<Object>> rows(Sheet table) {
    return IntStream.rangeClosed(top(table), table.getLastRowNum())
        .mapToObj(row -> values(table.getRow(row), width(table)))
        .collect(Collectors.toList());
  }

  /** As in Excel, the values move and the formulas that read their cells do not follow. */
  private String sort() {
    Sheet table = table();
    int column = random.nextInt(width(table));
    List<List<Object>> rows = rows(table);
    rows.sort(
        Comparator.<List<Object>, String>comparing(row -> String.valueOf(row.get(column)))
            .reversed());
    IntStream.range(0, rows.size()).forEach(i -> put(table, top(table) + i, rows.get(i)));
    return table.getSheetName() + " sorted by column " + column;
  }

  /** A copy of a row with another key, among the rows or below them. */
  private String insertRow() {
    Sheet table = table();
    List<Object> copy = any(rows(table));
    copy.set(0, copy.get(0) instanceof Double year ? (Object) (year + 1) : null);
    int at = top(table) + random.nextInt(table.getLastRowNum() - top(table) + 2);
    if (at <= table.getLastRowNum()) {
      table.shiftRows(at, table.getLastRowNum(), 1);
    }
    put(table, at, copy);
    return table.getSheetName() + " has a new row " + (at + 1);
  }

  private String changeKey() {
    Sheet table = table();
    int row = top(table) + random.nextInt(table.getLastRowNum() - top(table) + 1);
    List<Object> values = values(table.getRow(row), width(table));
    values.set(0, any(rows(table)).get(0));
    put(table, row, values);
    return table.getSheetName() + " has another key in row " + (row + 1);
  }
}
