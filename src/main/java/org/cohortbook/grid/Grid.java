package org.cohortbook.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.jspecify.annotations.Nullable;

/** The cells of one sheet or one CSV file. Rows and columns count from 0. */
public final class Grid {
  private static final Content[] NO_CELLS = {};

  /** A block of merged cells, with both ends included. */
  public record Merge(int firstRow, int lastRow, int firstColumn, int lastColumn) {}

  private final String file;
  private final String sheet;
  private final char delimiter;
  private volatile List<Content[]> rows = new ArrayList<>();

  private final List<Merge> merges = new ArrayList<>();

  private String doubt = "";
  private int deferredHeight;
  private volatile @Nullable Supplier<Grid> whole;

  private Grid(String file, String sheet, char delimiter) {
    this.file = file;
    this.sheet = sheet;
    this.delimiter = delimiter;
  }

  public static Grid ofSheet(String file, String sheet) {
    return new Grid(file, sheet, '\0');
  }

  public static Grid ofText(String file, char delimiter) {
    return new Grid(file, "", delimiter);
  }

  public Grid copy() {
    Grid copy = new Grid(file, sheet, delimiter);
    load();
    rows.forEach(row -> copy.rows.add(row.clone()));
    copy.merges.addAll(merges);
    return copy;
  }

  /** The sheet's name; empty for a CSV file. */
  public String name() {
    return sheet;
  }

  /** What separates the fields of a CSV file; 0 for a sheet. */
  public char delimiter() {
    return delimiter;
  }

  /** Why the file's text may have been misread; empty if there is no such doubt. */
  public String doubt() {
    return doubt;
  }

  public void doubt(String reason) {
    doubt = reason;
  }

  public int height() {
    return Math.max(rows.size(), deferredHeight);
  }

  /**
   * Leaves the later rows in the file until one of them is asked for. They must hold no formula.
   *
   * @param source reads the sheet again, with all its rows
   */
  public void defer(int height, Supplier<Grid> source) {
    deferredHeight = height;
    whole = source;
  }

  /** How many rows can be asked for without reading the file again. All formulas are in these. */
  public int heightInMemory() {
    return rows.size();
  }

  private synchronized void load() {
    Supplier<Grid> source = whole;
    if (source != null) {
      rows = source.get().rows;
      whole = null;
    }
  }

  public int width(int row) {
    if (row < deferredHeight && row >= rows.size()) {
      load();
    }
    return row >= 0 && row < rows.size() ? rows.get(row).length : 0;
  }

  public Content get(int row, int column) {
    List<Content[]> held = rows;
    if (row >= 0 && row < held.size()) {
      Content[] cells = held.get(row);
      return column >= 0 && column < cells.length ? cells[column] : Content.BLANK;
    }
    return column >= 0 && column < width(row) ? rows.get(row)[column] : Content.BLANK;
  }

  /** As {@link #get}, but each cell of a merged block shows the block's label. */
  public Content label(int row, int column) {
    Content content = get(row, column);
    if (content.isBlank()) {
      for (Merge merge : merges) {
        if (row >= merge.firstRow()
            && row <= merge.lastRow()
            && column >= merge.firstColumn()
            && column <= merge.lastColumn()) {
          return get(merge.firstRow(), merge.firstColumn());
        }
      }
    }
    return content;
  }

  public String text(int row, int column) {
    return get(row, column).shown();
  }

  /** The texts of a row, with the empty ones. */
  public List<String> texts(int row) {
    return IntStream.range(0, width(row)).mapToObj(column -> text(row, column)).toList();
  }

  public Origin origin() {
    return origin(-1, -1);
  }

  public Origin origin(int row, int column) {
    return new Origin(file, sheet, row, column);
  }

  public void setRow(int row, Content[] cells) {
    while (rows.size() <= row) {
      rows.add(NO_CELLS);
    }
    rows.set(row, cells);
  }

  public void set(int row, int column, Content content) {
    int width = width(row);
    if (column >= width) {
      Content[] wider = Arrays.copyOf(width == 0 ? NO_CELLS : rows.get(row), column + 1);
      Arrays.fill(wider, width, column + 1, Content.BLANK);
      setRow(row, wider);
    }
    rows.get(row)[column] = content;
  }

  public void merge(Merge merge) {
    merges.add(merge);
  }

  public List<Merge> merges() {
    return Collections.unmodifiableList(merges);
  }

  /** The contents of all cells, row by row. */
  public Stream<Content> contents() {
    load();
    return rows.stream().flatMap(Arrays::stream);
  }
}
