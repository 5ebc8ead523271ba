package org.cohortbook.workbook.status;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Limits;
import org.cohortbook.table.Field;
import org.jspecify.annotations.Nullable;

/** The marks of one sheet's cells, which it joins into blocks and turns into tests. */
final class SheetMarks {
  /** In a longer checksum, a small change could pass for rounding. */
  private static final int CELLS_IN_A_SUM = 2000;

  /** An .xls file allows a function 30 arguments, and Excel a formula 8,192 characters. */
  private static final int BLOCKS_IN_A_TEST = 20;

  /** Only so much of a text is compared. */
  private static final int COMPARED_LENGTH = 100;

  private static final Set<Content.Kind> UNKNOWN =
      EnumSet.of(Content.Kind.ERROR, Content.Kind.UNCOMPUTED, Content.Kind.PENDING);

  private static final double COLUMN_STEP = 0.618;

  private final Grid cells;
  private final Map<Mark, NavigableMap<Integer, BitSet>> marks = new LinkedHashMap<>();

  // Saves two look-ups when a cell has the same column and mark as the last, as most do.
  private @Nullable Mark last;
  private int lastColumn = -1;
  private BitSet lastRows = new BitSet();

  /**
   * {@code cells} is the sheet as it will be written. Only the cells that must keep their contents
   * need be there.
   */
  SheetMarks(Grid cells) {
    this.cells = cells;
  }

  void mark(int row, int column, Mark mark) {
    if (column != lastColumn || !mark.equals(last)) {
      last = mark;
      lastColumn = column;
      lastRows =
          marks
              .computeIfAbsent(mark, absent -> new TreeMap<>())
              .computeIfAbsent(column, absent -> new BitSet());
    }
    lastRows.set(row);
  }

  /**
   * Requires the cell to keep its content. It gets the mark {@code asText} if it can be compared as
   * a text, and else {@code asNumber}.
   */
  void keep(int row, int column, Mark asText, Mark asNumber, boolean isLabel) {
    Content content = cells.get(row, column);
    boolean isText =
        switch (content.kind()) {
          case BLANK -> isLabel || content.isStored();
          case NUMBER, DATE -> isLabel && content.number() == (int) content.number();
          default -> content.kind() == Content.Kind.TEXT;
        };
    if (!UNKNOWN.contains(content.kind())
        && !(isText && hasUnportableCharacter(content.exactText()))) {
      mark(row, column, isText ? asText : asNumber);
    }
  }

  /**
   * Whether it has a control character or an emoji, which spreadsheet programs count or store
   * differently.
   */
  private static boolean hasUnportableCharacter(String text) {
    for (int i = 0; i < text.length(); i++) {
      char each = text.charAt(i);
      if (each < ' ' || each == 0x7f || Character.isSurrogate(each)) {
        return true;
      }
    }
    return false;
  }

  List<Watch> watches() {
    List<Watch> watches = new ArrayList<>();
    marks.forEach(
        (mark, columns) -> {
          List<Grid.Merge> blocks = blocks(columns);
          switch (mark.kind()) {
            case TEXT ->
                blocks.forEach(block -> split(block, true, part -> watches.add(texts(mark, part))));
            case NUMBER ->
                blocks.forEach(
                    block -> split(block, false, part -> watches.add(numbers(mark, part))));
            case LIVE, OPTIONAL -> {
              for (int from = 0; from < blocks.size(); from += BLOCKS_IN_A_TEST) {
                watches.add(
                    inRange(
                        mark,
                        blocks.subList(from, Math.min(blocks.size(), from + BLOCKS_IN_A_TEST))));
              }
            }
          }
        });
    return watches;
  }

  /** Each column's runs of rows, joined with the same runs of the columns beside it. */
  private static List<Grid.Merge> blocks(NavigableMap<Integer, BitSet> columns) {
    List<Grid.Merge> blocks = new ArrayList<>();
    Map<List<Integer>, Integer> ending = new HashMap<>();
    columns.forEach(
        (column, rows) -> {
          for (int top = rows.nextSetBit(0), end; top >= 0; top = rows.nextSetBit(end)) {
            end = rows.nextClearBit(top);
            Integer left = ending.get(List.of(top, end, column - 1));
            if (left == null) {
              blocks.add(new Grid.Merge(top, end - 1, column, column));
            } else {
              blocks.set(
                  left, new Grid.Merge(top, end - 1, blocks.get(left).firstColumn(), column));
            }
            ending.put(List.of(top, end, column), left == null ? blocks.size() - 1 : left);
          }
        });
    return blocks;
  }

  /** Halves a block until its sum is short, and its texts fit into a cell. */
  private void split(Grid.Merge block, boolean asText, Consumer<Grid.Merge> parts) {
    int top = block.firstRow();
    int bottom = block.lastRow();
    int left = block.firstColumn();
    int right = block.lastColumn();
    if (size(block) <= CELLS_IN_A_SUM
        && (!asText || dictionary(block).length() < Limits.CELL_TEXT)) {
      parts.accept(block);
    } else if (bottom > top) {
      int middle = (top + bottom + 1) / 2;
      split(new Grid.Merge(top, middle - 1, left, right), asText, parts);
      split(new Grid.Merge(middle, bottom, left, right), asText, parts);
    } else {
      int middle = (left + right + 1) / 2;
      split(new Grid.Merge(top, bottom, left, middle - 1), asText, parts);
      split(new Grid.Merge(top, bottom, middle, right), asText, parts);
    }
  }

  private static long size(Grid.Merge block) {
    return (block.lastRow() - block.firstRow() + 1L)
        * (block.lastColumn() - block.firstColumn() + 1);
  }

  private static String comparedText(Content content) {
    String text =
        content.kind() == Content.Kind.NUMBER || content.kind() == Content.Kind.DATE
            ? Unit.plain(content.number())
            : content.exactText();
    return text.substring(0, Math.min(COMPARED_LENGTH, text.length()));
  }

  private String dictionary(Grid.Merge block) {
    Set<String> texts = new LinkedHashSet<>();
    for (int row = block.firstRow(); row <= block.lastRow(); row++) {
      for (int column = block.firstColumn(); column <= block.lastColumn(); column++) {
        texts.add(comparedText(cells.get(row, column)));
      }
    }
    return "|" + String.join("|", texts) + "|";
  }

  /**
   * A checksum of texts. Each counts as its position in the block's dictionary, so a new text gives
   * an error and a moved one changes the sum.
   */
  private Watch texts(Mark mark, Grid.Merge block) {
    String dictionary = dictionary(block);
    Map<String, Integer> positions = new HashMap<>();
    double sum =
        weighted(
            block,
            content ->
                positions.computeIfAbsent(
                    comparedText(content), text -> dictionary.indexOf("|" + text + "|") + 1));
    String formula =
        "SUMPRODUCT(FIND(\"|\"&LEFT("
            + reference(block)
            + ","
            + COMPARED_LENGTH
            + ")&\"|\","
            + Watch.TEXTS
            + ")"
            + weights(block)
            + ")";
    return new Watch(mark.reason(), Watch.gives(formula, sum, 1e-13 * sum + 1e-9), dictionary);
  }

  private Watch numbers(Mark mark, Grid.Merge block) {
    String range = reference(block);
    double weighted = 0;
    double size = 0;
    int stored = 0;
    for (int row = block.firstRow(); row <= block.lastRow(); row++) {
      for (int column = block.firstColumn(); column <= block.lastColumn(); column++) {
        Content content = cells.get(row, column);
        double term = content.number() == 0 ? 0 : content.number() * weight(block, row, column);
        weighted += term;
        size += Math.abs(term);
        stored += content.isStored() ? 1 : 0;
      }
    }
    String sum =
        Watch.gives("SUMPRODUCT(" + range + weights(block) + ")", weighted, 1e-11 * size + 1e-10);
    return new Watch(mark.reason(), "AND(COUNTA(" + range + ")=" + stored + "," + sum + ")");
  }

  private double weighted(Grid.Merge block, ToDoubleFunction<Content> value) {
    double sum = 0;
    for (int row = block.firstRow(); row <= block.lastRow(); row++) {
      for (int column = block.firstColumn(); column <= block.lastColumn(); column++) {
        sum += value.applyAsDouble(cells.get(row, column)) * weight(block, row, column);
      }
    }
    return sum;
  }

  /** No two cells have the same weight, so a sum also changes when they change places. */
  private static double weight(Grid.Merge block, int row, int column) {
    return 2 + Math.sin(row - block.firstRow() + COLUMN_STEP * (column - block.firstColumn()));
  }

  /**
   * The same weights in a formula. They count from the block's corner, so that it can move as a
   * whole.
   */
  private String weights(Grid.Merge block) {
    String range = reference(block);
    String corner = new Address(cells.name(), block.firstRow(), block.firstColumn()).toString();
    String down =
        block.firstRow() == block.lastRow() ? "" : "ROW(" + range + ")-ROW(" + corner + ")";
    String across =
        block.firstColumn() == block.lastColumn()
            ? ""
            : COLUMN_STEP + "*(COLUMN(" + range + ")-COLUMN(" + corner + "))";
    String angle = Subject.join("+", down, across);
    return angle.isEmpty() ? "*2" : "*(2+SIN(" + angle + "))";
  }

  private Watch inRange(Mark mark, List<Grid.Merge> blocks) {
    String all = blocks.stream().map(this::reference).collect(Collectors.joining(",", "(", ")"));
    long size = blocks.stream().mapToLong(SheetMarks::size).sum();
    String filled =
        "COUNT" + all + "=" + (mark.kind() == Mark.Kind.OPTIONAL ? "COUNTA" + all : size);
    Field range = mark.range();
    if (range == null) {
      return new Watch(mark.reason(), filled);
    }
    String test =
        "AND("
            + filled
            + ",MIN"
            + all
            + ">="
            + Unit.plain(range.min())
            + ",MAX"
            + all
            + "<="
            + Unit.plain(range.max())
            + ")";
    return new Watch(
        mark.reason(),
        mark.kind() == Mark.Kind.OPTIONAL && !range.allows(0)
            ? "OR(COUNTA" + all + "=0," + test + ")"
            : test);
  }

  private String reference(Grid.Merge block) {
    return Address.prefix(cells.name()) + FormulaText.Range.of(cells.name(), block).local();
  }
}
