package org.cohortbook.workbook.read;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.io.NumberInput;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.poi.ss.usermodel.DateUtil;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.ooxml.Xml;
import org.cohortbook.workbook.ooxml.XmlParser;
import org.jspecify.annotations.Nullable;

/** Turns the XML of one sheet into a grid, and notes what else the sheet has. */
final class SheetHandler implements XmlParser.Handler {
  private static final int LONGEST_TEXT = 1 << 20;

  /** A sample of a sheet without formulas stops after this many cells. */
  private static final int SAMPLE_CELLS = 250_000;

  /** Which cells are kept in memory. */
  enum Keep {
    ALL,
    /** Only the first rows if the sheet is large and has no formulas; otherwise all. */
    SAMPLE,
    NONE
  }

  /**
   * What the cells of all sheets of a workbook refer to.
   *
   * @param cellsKept by all sheets together, which counts towards the limit
   */
  record Context(
      Path file,
      List<Content> strings,
      BitSet dateStyles,
      boolean from1904,
      AtomicLong cellsKept) {}

  /** A formula that Excel wrote once for a block of cells. */
  private record Shared(String formula, int row, int column) {}

  private final Context context;
  private final Keep keep;
  private final Grid grid;
  private final SheetFeatures features = new SheetFeatures();
  private final StringBuilder text = new StringBuilder();

  private final List<Content> cells = new ArrayList<>();
  private final Map<String, Shared> shared = new HashMap<>();
  private final List<FormulaText.Range> openArrays = new ArrayList<>();

  private long count;
  private int height;
  private int statedWidth = Limits.SHEET_COLUMNS;

  /** The number of columns of a report; -1 until its header is read, and for any other sheet. */
  private int reportWidth = -1;

  private boolean hasFormulas;

  // The cell that is being read.
  private int row = -1;
  private int column;
  private boolean inCell;
  private boolean inPhonetics;
  private boolean date;
  private boolean spills;
  private String type = "";
  private String inline = "";
  private String formulaType = "";
  private String sharedId = "";
  private @Nullable String value;
  private @Nullable String formula;

  // The conditional format, validation or sparkline that is being read, in words; else empty.
  private String rule = "";
  private boolean isOurRule;

  SheetHandler(Context context, String sheet, Keep keep) {
    this.context = context;
    this.keep = keep;
    features.whole = keep == Keep.ALL;

    grid = Grid.ofSheet(String.valueOf(context.file().getFileName()), sheet);
  }

  Grid grid() {
    return grid;
  }

  SheetFeatures features() {
    return features;
  }

  /** Subtracts this handler's cells from the workbook's count, before the sheet is read again. */
  void discard() {
    context.cellsKept().addAndGet(-count);
  }

  private void count(long more) {
    count += more;
    Limits.checkCells(context.cellsKept().addAndGet(more), context.file());
  }

  /** The rows that the sheet has, kept or not. */
  int height() {
    return height;
  }

  /** Whether rows were left out of a sample. The sheet must be read again if it has formulas. */
  boolean isCutShort() {
    return reportWidth < 0 && height > grid.height();
  }

  boolean hasFormulas() {
    return hasFormulas;
  }

  static void append(StringBuilder text, char[] characters, int start, int length) {
    checkLength(text.length() + length);
    text.append(characters, start, length);
  }

  private static void checkLength(int length) {
    if (length > LONGEST_TEXT) {
      throw new IllegalArgumentException("a cell holds more text than Excel allows");
    }
  }

  @Override
  public void start(String name, XmlParser.Tag tag) {
    text.setLength(0);
    switch (name) {
      case "row" -> startRow(tag);
      case "c" -> startCell(tag);
      case "f" -> startFormula(tag);
      case "rPh" -> inPhonetics = true;
      case "dimension" -> ranges(tag, "ref").forEach(all -> statedWidth = all.last().column() + 1);
      case "sheetView" -> features.selected |= isTrue(tag, "tabSelected");
      case "mergeCell" ->
          ranges(tag, "ref")
              .forEach(
                  r ->
                      grid.merge(
                          new Grid.Merge(
                              r.first().row(),
                              r.last().row(),
                              r.first().column(),
                              r.last().column())));
      case "autoFilter" -> features.filtered = true;
      case "sheetPr" -> features.filtered |= isTrue(tag, "filterMode");
      case "hyperlink" -> features.objects.add("a link");
      case "conditionalFormatting" -> rule = "a conditional format";
      case "cfRule" -> isOurRule = false;
      case "sparkline" -> startRule("a sparkline");
      case "dataValidation" -> {
        if (!SheetFeatures.OUR_VALIDATION.equals(tag.get("errorTitle"))) {
          startRule("a validation rule");
        }
      }
      default -> {}
    }
  }

  private List<FormulaText.Range> ranges(XmlParser.Tag tag, String name) {
    return FormulaText.ranges(Objects.toString(tag.get(name), ""), grid.name());
  }

  private static boolean isTrue(XmlParser.Tag tag, String name) {
    return Xml.isTrue(tag.get(name));
  }

  private void startRule(String what) {
    rule = what;
    features.objects.add(what);
  }

  private void startRow(XmlParser.Tag tag) {
    String number = tag.get("r");
    row =
        Objects.checkIndex(
            number == null ? row + 1 : Integer.parseInt(number) - 1, Limits.SHEET_ROWS);
    column = -1;
    cells.clear();
    openArrays.removeIf(block -> block.last().row() < row);
    if (isTrue(tag, "hidden")) {
      features.hiddenRows.set(row);
    }
  }

  private void startFormula(XmlParser.Tag tag) {
    formulaType = tag.size() == 0 ? "" : Objects.toString(tag.get("t"), "");
    sharedId = tag.size() == 0 ? "" : Objects.toString(tag.get("si"), "");
    if (formulaType.equals("array") || formulaType.equals("dataTable")) {
      for (FormulaText.Range block : ranges(tag, "ref")) {
        openArrays.add(block);
        if (formulaType.equals("array")) {
          features.addArray(new SheetFeatures.ArrayBlock(block, spills));
        }
      }
    }
  }

  private void startCell(XmlParser.Tag tag) {
    column++;
    spills = false;
    date = false;
    type = "n";
    for (int i = 0; i < tag.size(); i++) {
      switch (tag.name(i)) {
        case "r" -> column = Address.columnOf(tag.value(i));
        case "s" ->
            date =
                !context.dateStyles().isEmpty()
                    && context.dateStyles().get(Integer.parseInt(tag.value(i)));
        case "t" -> type = tag.value(i);
        case "cm" -> spills = true;
        default -> {}
      }
    }
    Objects.checkIndex(column, Limits.SHEET_COLUMNS);
    value = null;
    formula = null;
    inline = "";
    inCell = true;
  }

  @Override
  public void text(char[] characters, int start, int length) {
    if (inCell || !rule.isEmpty()) {
      append(text, characters, start, length);
    }
  }

  @Override
  public void end(String name) throws XmlParser.Enough {
    switch (name) {
      case "v" -> value = text.toString();
      case "t" -> {
        if (!inPhonetics) {
          inline = inline.concat(text.toString());
          checkLength(inline.length());
        }
      }
      case "rPh" -> inPhonetics = false;
      case "f", "formula", "formula1", "formula2" -> {
        if (inCell) {
          formula = formula(Xml.decode(text.toString()));
        } else if (!rule.isEmpty()
            && text.toString().equals('"' + SheetFeatures.UP_TO_DATE + '"')) {
          isOurRule = true;
        } else if (!rule.isEmpty()) {
          features.dependents.add(new SheetFeatures.Dependent(rule, text.toString()));
        }
        text.setLength(0);
      }
      case "c" -> endCell();
      case "cfRule" -> {
        if (!isOurRule) {
          features.objects.add(rule);
        }
      }
      case "row" -> endRow();
      case "worksheet" -> fillArrays();
      case "conditionalFormatting", "sparkline", "dataValidation" -> rule = "";
      default -> {}
    }
  }

  /** A script may store only the first cell of an array's block. The others are not blank. */
  private void fillArrays() {
    if (keep == Keep.NONE) {
      return;
    }
    for (FormulaText.Range block : features.arrayBlocks()) {
      Address last = block.last();
      count((last.row() - block.first().row()) * (last.column() + 1L));
      for (int down = block.first().row(); down <= last.row(); down++) {
        for (int across = block.first().column(); across <= last.column(); across++) {
          if (!grid.get(down, across).isStored() && !isCutShort()) {
            grid.set(
                down,
                across,
                Content.BLANK.as(Content.Kind.UNCOMPUTED).withFormula(Book.PART_OF_ARRAY));
          }
        }
      }
    }
  }

  private void endRow() throws XmlParser.Enough {
    if (cells.isEmpty()) {
      return;
    }
    boolean cutShort = isCutShort();
    height = Math.max(height, row + 1);
    if (keep == Keep.NONE
        || cutShort
        || (keep == Keep.SAMPLE && count > SAMPLE_CELLS && !hasFormulas && reportWidth < 0)
        || cells.size() <= reportWidth) {
      return;
    }
    boolean isHeader = keep == Keep.SAMPLE && reportWidth < 0 && row <= 10 && Book.isReport(grid);
    count(cells.size());
    grid.setRow(row, cells.toArray(Content[]::new));
    if (isHeader) {
      // Of a report, only the rows that have something beside its columns are wanted.
      reportWidth = cells.size();
      if (statedWidth == reportWidth) {
        throw new XmlParser.Enough();
      }
    }
  }

  /** An array formula is kept in braces, as Excel shows it. */
  private String formula(String source) {
    if (formulaType.equals("shared")) {
      if (!source.isEmpty()) {
        shared.put(sharedId, new Shared(source, row, column));
      }
      Shared first = requireNonNull(shared.get(sharedId), "a shared formula has no source");
      return FormulaText.shifted(first.formula(), row - first.row(), column - first.column());
    }
    return formulaType.equals("array") || formulaType.equals("dataTable")
        ? "{" + source + "}"
        : source;
  }

  private void endCell() {
    inCell = false;
    if (formula == null && !openArrays.isEmpty()) {
      Address cell = new Address(grid.name(), row, column);
      formula =
          openArrays.stream().anyMatch(block -> block.contains(cell)) ? Book.PART_OF_ARRAY : null;
    }
    hasFormulas |= formula != null;
    Content content = formula == null ? content() : content().withFormula(formula);
    if (content.isStored()) {
      while (cells.size() <= column) {
        cells.add(Content.BLANK);
      }
      cells.set(column, content);
    }
  }

  private Content content() {
    if (type.equals("inlineStr")) {
      return Content.ofCell(Xml.decode(inline));
    }
    if (value == null || (value.isEmpty() && !type.equals("str"))) {
      return formula == null ? Content.BLANK : Content.BLANK.as(Content.Kind.UNCOMPUTED);
    }
    return switch (type) {
      case "s" -> context.strings().get(Integer.parseInt(value.strip()));
      case "str" -> Content.ofCell(Xml.decode(value));
      case "b" -> Content.of(Xml.isTrue(value));
      case "e" -> Content.error(value);
      case "d" -> {
        // A date, a time of day, or both.
        LocalDateTime time =
            LocalDateTime.parse(
                (value.contains("-") ? "" : "1899-12-31T")
                    .concat(value.replace("Z", ""))
                    .replaceFirst("^[^T]+$", "$0T00:00"));
        yield Content.of(
            time.toLocalDate(),
            time.getYear() < 1900
                ? time.toLocalTime().toNanoOfDay() / 864e11
                : DateUtil.getExcelDate(time, context.from1904()));
      }
      default ->
          BookReader.number(
              NumberInput.parseDouble(value, /* useFastParser= */ true), date, context.from1904());
    };
  }
}
