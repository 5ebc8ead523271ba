package org.cohortbook.workbook.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;

/**
 * The values and formulas of a workbook, without its formatting.
 *
 * @param names its defined names
 * @param features what each sheet has besides its cells
 */
public record Book(
    Path file,
    Format format,
    Options options,
    List<Grid> sheets,
    List<Name> names,
    Map<String, SheetFeatures> features) {
  /** Heads a sheet that every run writes anew. Such a sheet is read no further. */
  public static final String REWRITTEN = "Cohortbook rewrites this sheet on every run.";

  /** Stands for the text of a formula in an Excel 5.0/95 file, of which only values are read. */
  public static final String UNREAD_FORMULA = "{unread}";

  /**
   * Stands for the formula in a cell of an array's block. Only the first cell has the formula
   * itself, in braces.
   */
  public static final String PART_OF_ARRAY = "{}";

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

  /**
   * The options of a workbook that change what its formulas give.
   *
   * @param from1904 whether dates count from 1904, and not from 1900
   * @param precisionAsDisplayed whether each result is rounded to the decimals that its cell shows
   */
  public record Options(boolean from1904, boolean precisionAsDisplayed) {}

  /** A defined name; {@code sheet} is empty where it holds in the whole workbook. */
  public record Name(String name, String sheet, String formula) {}

  /** Stands in where there is no workbook to write into. */
  public static Book empty() {
    return new Book(
        Path.of(""), Format.XLSX, new Options(false, false), List.of(), List.of(), Map.of());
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

  /** A sheet that the workbook is known to have. */
  public Grid sheet(String name) {
    return find(name).orElseThrow();
  }

  public SheetFeatures features(String sheet) {
    return features.getOrDefault(sheet, SheetFeatures.NONE);
  }

  public Content get(Address cell) {
    // The same letter case is the rule, and much quicker to match.
    for (int i = 0; i < sheets.size(); i++) {
      if (sheets.get(i).name().equals(cell.sheet())) {
        return sheets.get(i).get(cell.row(), cell.column());
      }
    }
    return find(cell.sheet())
        .map(grid -> grid.get(cell.row(), cell.column()))
        .orElse(Content.BLANK);
  }

  public Origin origin() {
    return Origin.of(fileName());
  }

  public Origin origin(Address cell) {
    return new Origin(fileName(), cell.sheet(), cell.row(), cell.column());
  }

  /** Whether the value was read from a cell of this workbook. */
  public boolean holds(Origin origin) {
    return origin.isCell() && !sheets.isEmpty() && origin.source().equals(fileName());
  }

  public static boolean isReport(Grid sheet) {
    return IntStream.range(0, Math.min(10, sheet.heightInMemory()))
        .anyMatch(row -> sheet.text(row, 0).equals(REWRITTEN));
  }

  /** Visits every cell that has a value or a formula, outside the rewritten sheets. */
  public void forEach(BiConsumer<Address, Content> visitor) {
    forEach(Grid::height, visitor);
  }

  /** The cells that have a formula, outside the rewritten sheets. */
  public List<Address> formulas() {
    List<Address> cells = new ArrayList<>();
    forEach(
        Grid::heightInMemory,
        (cell, content) -> {
          if (content.formula() != null) {
            cells.add(cell);
          }
        });
    return cells;
  }

  /** Whether one of the {@link #formulas} passes the test. */
  boolean hasFormula(Predicate<Content> test) {
    for (Grid grid : sheets) {
      for (int row = isReport(grid) ? 0 : grid.heightInMemory(); row-- > 0; ) {
        for (int column = 0; column < grid.width(row); column++) {
          if (grid.get(row, column).formula() != null && test.test(grid.get(row, column))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private void forEach(ToIntFunction<Grid> rows, BiConsumer<Address, Content> visitor) {
    for (Grid grid : sheets) {
      forEach(grid, isReport(grid) ? 0 : rows.applyAsInt(grid), visitor);
    }
  }

  private static void forEach(Grid grid, int height, BiConsumer<Address, Content> visitor) {
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < grid.width(row); column++) {
        Content content = grid.get(row, column);
        if (!content.isEmpty()) {
          visitor.accept(new Address(grid.name(), row, column), content);
        }
      }
    }
  }

  /** The cells of a sheet that have a value or a formula, row by row. */
  public static List<Address> filledCells(Grid sheet) {
    List<Address> cells = new ArrayList<>();
    forEach(sheet, sheet.height(), (cell, content) -> cells.add(cell));
    return cells;
  }

  /** A copy with these cells changed, and with any sheets that they need. */
  public Book with(Map<Address, Content> changes) {
    if (changes.isEmpty()) {
      return this;
    }
    Map<String, Grid> copies = new LinkedHashMap<>();
    Set<String> changed = changes.keySet().stream().map(Address::sheet).collect(Collectors.toSet());
    sheets.forEach(
        grid -> copies.put(grid.name(), changed.contains(grid.name()) ? grid.copy() : grid));
    changes.forEach(
        (cell, content) ->
            copies
                .computeIfAbsent(cell.sheet(), name -> Grid.ofSheet(fileName(), name))
                .set(cell.row(), cell.column(), content));
    return new Book(file, format, options, List.copyOf(copies.values()), names, features);
  }
}
