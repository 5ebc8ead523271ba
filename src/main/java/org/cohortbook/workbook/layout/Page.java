package org.cohortbook.workbook.layout;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Term;
import org.cohortbook.calc.Topic;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Sentence;
import org.cohortbook.table.Field;
import org.jspecify.annotations.Nullable;

/** A sheet as it is laid out afresh, before it is fitted to any workbook. */
public final class Page {
  /** How the sheet is found again, and what a later run may do to it. */
  public enum Kind {
    /** A group's sheet, as in Figure 4. */
    FIGURE,
    /** Tables one below the other, each under a title. */
    TABULAR,
    /** Written once, and the user's from then on. */
    INPUT,
    /** Written anew by every run. */
    REPORT,
    /** As a report, and not shown. */
    HIDDEN
  }

  /** A chart and the cells that it covers. */
  public record ChartFrame(Chart chart, Grid.Merge cells) {}

  /**
   * What may be typed into a block of cells: a number in a range, one of some words, or one of
   * those in a named list.
   */
  public record Validation(
      Grid.Merge cells, @Nullable Field range, List<String> choices, @Nullable DefinedName list) {
    public Validation(Grid.Merge cells, @Nullable Field range, List<String> choices) {
      this(cells, range, choices, null);
    }
  }

  /**
   * How the sheet is shown and printed.
   *
   * @param frozenRows also repeated on each printed page, as are the frozen columns
   * @param pagesWide 0 for as many as it takes to fit one page tall
   * @param onePage whether all of it is printed on one page
   */
  public record View(
      int frozenRows, int frozenColumns, int pagesWide, boolean filtered, boolean onePage) {
    public View(int frozenRows, int frozenColumns, int pagesWide, boolean filtered) {
      this(frozenRows, frozenColumns, pagesWide, filtered, false);
    }
  }

  private final String name;
  private final Kind kind;
  private final Topic topic;
  private final List<Item> items = new ArrayList<>();
  private final List<Cell> cells = new ArrayList<>();
  private final Map<Integer, Integer> widths = new TreeMap<>();
  private final List<ChartFrame> frames = new ArrayList<>();
  private final List<Validation> validations = new ArrayList<>();
  private final List<Integer> breaks = new ArrayList<>();
  private final List<Integer> textColumns = new ArrayList<>();
  private View view = new View(0, 0, 1, false);

  /** The sheet gets this name, unless it is taken or Excel does not allow it. */
  public Page(String name, Kind kind) {
    this(name, kind, Topic.NONE);
  }

  Page(String name, Kind kind, Topic topic) {
    this.topic = topic;
    this.name = name;
    this.kind = kind;
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isReport(String title) {
    return kind == Kind.REPORT && name.equals(title);
  }

  /** {@link Topic#NONE} unless it shows the tables of one. */
  public Topic topic() {
    return topic;
  }

  public List<Item> items() {
    return Collections.unmodifiableList(items);
  }

  public void add(int row, int column, @Nullable Place place, Style style, Content content) {
    items.add(new Item(items.size(), row, column, place, style, content, null, null));
  }

  public void add(int row, int column, Style style, String text) {
    add(row, column, null, style, Content.of(text));
  }

  public void show(int row, int column, @Nullable Place place, Style style, Term term) {
    items.add(new Item(items.size(), row, column, place, style, Content.BLANK, term, null));
    if (term instanceof Cell cell) {
      cells.add(cell);
    }
  }

  public void show(int row, int column, Place place, Style style, Sentence sentence) {
    items.add(
        new Item(
            items.size(),
            row,
            column,
            place,
            style,
            Content.of(sentence.toString()),
            null,
            sentence));
  }

  /** The model's cells that it shows. */
  public List<Cell> cells() {
    return Collections.unmodifiableList(cells);
  }

  /** Widths in characters, by column. */
  public Map<Integer, Integer> widths() {
    return Collections.unmodifiableMap(widths);
  }

  /** Makes the column at least this wide, up to 110 characters. */
  public void widen(int column, int characters) {
    widths.merge(column, Math.min(characters, 110), Math::max);
  }

  public List<ChartFrame> frames() {
    return Collections.unmodifiableList(frames);
  }

  public void add(ChartFrame frame) {
    frames.add(frame);
  }

  public List<Validation> validations() {
    return Collections.unmodifiableList(validations);
  }

  public void add(Validation validation) {
    validations.add(validation);
  }

  /** The columns after which a printed page ends. */
  public List<Integer> breaks() {
    return Collections.unmodifiableList(breaks);
  }

  public void breakAfter(int column) {
    breaks.add(column);
  }

  /** The columns formatted as text, so that Excel does not take a typed 5-9 for a date. */
  public List<Integer> textColumns() {
    return Collections.unmodifiableList(textColumns);
  }

  public void keepAsText(int column) {
    textColumns.add(column);
  }

  public View view() {
    return view;
  }

  public void view(View other) {
    view = other;
  }
}
