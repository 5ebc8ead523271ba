package org.cohortbook.workbook.read;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;

/**
 * The values and formulas of a workbook, without its formatting.
 *
 * @param names its defined names
 * @param parts for an .xlsx file, the entry of the archive that holds each sheet
 */
public record Book(
    Path file, Format format, List<Grid> sheets, List<Name> names, Map<String, String> parts) {
  /** Heads a sheet that every run writes anew. Such a sheet is read no further. */
  public static final String REWRITTEN = "Cohortbook rewrites this sheet on every run.";

  /** Stands for the text of a formula in an Excel 5.0/95 file, of which only values are read. */
  public static final String UNREAD_FORMULA = "{unread}";

  /** The kinds of file. */
  public enum Format {
    XLSX,
    XLSM,
    XLS,
    EXCEL_95;

    /** Whether results can be written into a copy of the file itself. */
    public boolean isWritable() {
      return this == XLSX || this == XLSM;
    }
  }

  /** A defined name; {@code sheet} is empty where it holds in the whole workbook. */
  public record Name(String name, String sheet, String formula) {}

  /** Stands in where there is no workbook to write into. */
  public static Book empty() {
    return new Book(Path.of(""), Format.XLSX, List.of(), List.of(), Map.of());
  }

  public String fileName() {
    return String.valueOf(file.getFileName());
  }

  /** As in Excel, the letter case of a sheet's name does not matter. */
  public Optional<Grid> find(String sheet) {
    for (Grid grid : sheets) {
      if (grid.name().equalsIgnoreCase(sheet)) {
        return Optional.of(grid);
      }
    }
    return Optional.empty();
  }

  public Content get(Address cell) {
    return find(cell.sheet())
        .map(grid -> grid.get(cell.row(), cell.column()))
        .orElse(Content.BLANK);
  }

  public Origin origin(Address cell) {
    return new Origin(fileName(), cell.sheet(), cell.row(), cell.column());
  }

  /** Whether the value was read from a cell of this workbook. */
  public boolean holds(Origin origin) {
    return origin.isCell() && !sheets.isEmpty() && origin.source().equals(fileName());
  }

  public static boolean isReport(Grid sheet) {
    return IntStream.range(0, 10).anyMatch(row -> sheet.text(row, 0).equals(REWRITTEN));
  }

  /** Visits every cell that has a value or a formula, outside the rewritten sheets. */
  public void forEach(BiConsumer<Address, Content> visitor) {
    for (Grid grid : sheets) {
      int height = isReport(grid) ? 0 : grid.height();
      for (int row = 0; row < height; row++) {
        for (int column = 0; column < grid.width(row); column++) {
          Content content = grid.get(row, column);
          if (!content.isEmpty()) {
            visitor.accept(new Address(grid.name(), row, column), content);
          }
        }
      }
    }
  }

  /** A copy with these cells changed, and with any sheets that they need. */
  public Book with(Map<Address, Content> changes) {
    if (changes.isEmpty()) {
      return this;
    }
    Map<String, Grid> copies = new LinkedHashMap<>();
    sheets.forEach(grid -> copies.put(grid.name(), grid.copy()));
    changes.forEach(
        (cell, content) ->
            copies
                .computeIfAbsent(cell.sheet(), name -> Grid.ofSheet(fileName(), name))
                .set(cell.row(), cell.column(), content));
    return new Book(file, format, List.copyOf(copies.values()), names, parts);
  }
}
