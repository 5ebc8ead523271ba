package org.cohortbook.workbook;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.read.Book;

/**
 * The settings and tables that a caller gives with a workbook, put into its cells wherever it has a
 * sheet for them. So the user's formulas see them, and the result holds what was run.
 *
 * @param replacedSheets the sheets whose tables are replaced
 * @param rest what has no place in the workbook, and is read beside it
 */
record Amendments(Map<Address, Content> cells, List<String> replacedSheets, InputOptions rest) {
  static Amendments of(Book book, InputOptions options) {
    Map<Address, Content> cells = new HashMap<>();
    List<String> replaced = new ArrayList<>();
    Map<String, Grid> tables = new LinkedHashMap<>(options.tables());
    options
        .tables()
        .forEach(
            (name, table) -> {
              for (Grid sheet : book.sheets()) {
                if (TableSources.holds(sheet.name(), name)) {
                  // A table's further sheets keep just the header.
                  replace(sheet, table, tables.remove(name) == null ? 1 : table.height(), cells);
                  replaced.add(sheet.name());
                }
              }
            });
    Map<String, String> settings = new LinkedHashMap<>(options.settings());
    for (Grid sheet : book.with(cells).sheets()) {
      if (TableKind.SETTINGS.isCalled(sheet.name())) {
        for (Row row : TableReader.read(sheet, TableKind.SETTINGS, new Problems()).rows()) {
          options
              .settings()
              .forEach(
                  (name, value) -> {
                    if (Spelling.squeeze(name)
                        .equals(Spelling.squeeze(row.key().text(Dimension.NAME)))) {
                      cells.put(Address.of(row.origin()), typed(value));
                      settings.remove(name);
                    }
                  });
        }
      }
    }
    return new Amendments(
        cells, replaced, new InputOptions(options.catalog(), settings, tables, options.supplied()));
  }

  private static Content typed(String value) {
    return value.matches("-?\\d+(\\.\\d+)?")
        ? Content.of(Double.parseDouble(value))
        : Content.of(value);
  }

  private static void replace(Grid sheet, Grid table, int rows, Map<Address, Content> cells) {
    for (int row = 0; row < Math.max(rows, sheet.height()); row++) {
      for (int column = 0; column < Math.max(table.width(row), sheet.width(row)); column++) {
        cells.put(
            new Address(sheet.name(), row, column),
            row < rows ? table.get(row, column) : Content.BLANK);
      }
    }
  }
}
