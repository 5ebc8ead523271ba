package org.cohortbook.workbook.read;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;

/** What a sheet has besides the contents of its cells. Only the readers of this package fill it. */
public final class SheetFeatures {
  /** The title of our validation rules, which tells them from the user's. */
  public static final String OUR_VALIDATION = "Cohortbook";

  /** What the status reads when all is well. Our conditional format is known by it. */
  public static final String UP_TO_DATE = "Up to date";

  public static final String PIVOT_TABLE = "a pivot table";

  static final SheetFeatures NONE = new SheetFeatures();

  /**
   * The cells that one array formula fills.
   *
   * @param spills whether Excel resizes the block to fit the result
   */
  public record ArrayBlock(FormulaText.Range cells, boolean spills) {}

  /**
   * Something other than a cell or a chart that reads cells.
   *
   * @param what such as "a conditional format"
   */
  public record Dependent(String what, String formula) {}

  /** A range that was formatted as a table, which formulas name as in Jobs[net]. */
  public record ExcelTable(
      String name, FormulaText.Range cells, int headerRows, int totalRows, List<String> columns) {}

  boolean worksheet = true;
  boolean selected;
  boolean filtered;
  boolean whole;
  final BitSet hiddenRows = new BitSet();
  final Map<Address, String> comments = new LinkedHashMap<>();
  final Set<String> objects = new LinkedHashSet<>();
  final List<DrawnChart> charts = new ArrayList<>();
  final List<Dependent> dependents = new ArrayList<>();
  final List<ExcelTable> tables = new ArrayList<>();
  private final Map<Address, ArrayBlock> arrays = new LinkedHashMap<>();

  SheetFeatures() {}

  void addArray(ArrayBlock block) {
    arrays.put(block.cells().first(), block);
  }

  /** False for a chart sheet, a dialog or a macro sheet, whose cells are not read. */
  public boolean isWorksheet() {
    return worksheet;
  }

  /** Whether the sheet's tab is selected when the workbook opens. */
  public boolean isSelected() {
    return selected;
  }

  /** Whether some rows are hidden and the sheet has a filter, which may be what hides them. */
  public boolean isFiltered() {
    return filtered && !hiddenRows.isEmpty();
  }

  /** Whether the sheet was read with all its cells kept. A long report is not read to its end. */
  public boolean isWhole() {
    return whole;
  }

  public boolean isHidden(int row) {
    return hiddenRows.get(row);
  }

  /** The cells that have a comment or a note attached. */
  public List<Address> comments() {
    return List.copyOf(comments.keySet());
  }

  /** The text of the comment on a cell. */
  public String comment(Address cell) {
    return comments.getOrDefault(cell, "");
  }

  /** The kinds of thing that only a user adds, in words such as "a link". */
  public Set<String> objects() {
    return Collections.unmodifiableSet(objects);
  }

  public List<DrawnChart> charts() {
    return Collections.unmodifiableList(charts);
  }

  public List<Dependent> dependents() {
    return Collections.unmodifiableList(dependents);
  }

  public List<ExcelTable> tables() {
    return Collections.unmodifiableList(tables);
  }

  List<FormulaText.Range> arrayBlocks() {
    return arrays.values().stream().map(ArrayBlock::cells).toList();
  }

  /** The block of the array formula that fills a cell. */
  public Optional<ArrayBlock> arrayAt(Address cell) {
    return arrays.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(arrays.get(cell))
            .or(
                () ->
                    arrays.values().stream()
                        .filter(block -> block.cells().contains(cell))
                        .findFirst());
  }
}
