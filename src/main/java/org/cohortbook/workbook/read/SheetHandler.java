package org.cohortbook.workbook.read;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.poi.ss.usermodel.DateUtil;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.ooxml.Xml;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** Turns the XML of one sheet into a grid, and notes what else the sheet has. */
final class SheetHandler extends DefaultHandler {
  private static final int LONGEST_TEXT = 1 << 20;

  /** A sheet without formulas keeps this many cells, unless all are asked for. */
  private static final int SAMPLE_CELLS = 250_000;

  /** Which cells are kept in memory. */
  enum Keep {
    ALL,
    /** All of a small sheet or one with formulas, and else the first rows. */
    SAMPLE,
    NONE
  }

  /** What the cells of all sheets of a workbook refer to. */
  record Context(Path file, List<Content> strings, BitSet dateStyles, boolean from1904) {}

  /** A formula that Excel wrote once for a block of cells. */
  private record Shared(String formula, int row, int column) {}

  private final Context context;
  private final Keep keep;
  private final Grid grid;
  private final SheetFeatures features = new SheetFeatures();
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder inline = new StringBuilder();
  private final List<Content> cells = new ArrayList<>();
  private final Map<String, Shared> shared = new HashMap<>();
  private final List<FormulaText.Range> openArrays = new ArrayList<>();
  private final long cellsBefore;
  private long count;
  private int height;
  private int statedWidth = Limits.SHEET_COLUMNS;
  private int reportWidth = -1;
  private boolean hasFormulas;
  private int row = -1;
  private int column;
  private boolean inCell;
  private boolean inPhonetics;
  private boolean date;
  private boolean spills;
  private boolean isOurRule;
  private String type = "";
  private String formulaType = "";
  private String sharedId = "";
  private String rule = "";
  private @Nullable String value;
  private @Nullable String formula;

  /** {@code cellsBefore} are those that earlier sheets keep, which count towards the limit. */
  SheetHandler(Context context, String sheet, Keep keep, long cellsBefore) {
    this.context = context;
    this.keep = keep;
    features.whole = keep == Keep.ALL;
    this.cellsBefore = cellsBefore;
    grid = Grid.ofSheet(String.valueOf(context.file().getFileName()), sheet);
  }

  Grid grid() {
    return grid;
  }

  SheetFeatures features() {
    return features;
  }

  long cellsKept() {
    return count;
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
    if (text.length() + length > LONGEST_TEXT) {
      throw new IllegalArgumentException("a cell holds more text than Excel allows");
    }
    text.append(characters, start, length);
  }

  @Override
  public void startElement(String uri, String name, String qualified, Attributes attributes) {
    text.setLength(0);
    switch (name) {
      case "row" -> startRow(attributes);
      case "c" -> startCell(attributes);
      case "f" -> startFormula(attributes);
      case "rPh" -> inPhonetics = true;
      case "dimension" ->
          ranges(attributes, "ref").forEach(all -> statedWidth = all.last().column() + 1);
      case "sheetView" -> features.selected |= isTrue(attributes, "tabSelected");
      case "mergeCell" ->
          ranges(attributes, "ref")
              .forEach(
                  r ->
                      grid.merge(
                          new Grid.Merge(
                              r.first().row(),
                              r.last().row(),
                              r.first().column(),
                              r.last().column())));
      case "autoFilter" -> features.filtered = true;
      case "sheetPr" -> features.filtered |= isTrue(attributes, "filterMode");
      case "hyperlink" -> features.objects.add("a link");
      case "conditionalFormatting" -> rule = "a conditional format";
      case "cfRule" -> isOurRule = false;
      case "sparkline" -> startRule("a sparkline");
      case "dataValidation" -> {
        if (!SheetFeatures.OUR_VALIDATION.equals(attributes.getValue("errorTitle"))) {
          startRule("a validation rule");
        }
      }
      default -> {}
    }
  }

  private List<FormulaText.Range> ranges(Attributes attributes, String name) {
    return FormulaText.ranges(Objects.toString(attributes.getValue(name), ""), grid.name());
  }

  private static boolean isTrue(Attributes attributes, String name) {
    return Xml.isTrue(attributes.getValue(name));
  }

  private void startRule(String what) {
    rule = what;
    features.objects.add(what);
  }

  private void startRow(Attributes attributes) {
    String number = attributes.getValue("r");
    row =
        Objects.checkIndex(
            number == null ? row + 1 : Integer.parseInt(number) - 1, Limits.SHEET_ROWS);
    column = -1;
    cells.clear();
    openArrays.removeIf(block -> block.last().row() < row);
    features.hiddenRows.set(row, isTrue(attributes, "hidden"));
  }

  private void startFormula(Attributes attributes) {
    formulaType = Objects.toString(attributes.getValue("t"), "");
    sharedId = Objects.toString(attributes.getValue("si"), "");
    if (formulaType.equals("array") || formulaType.equals("dataTable")) {
      for (FormulaText.Range block : ranges(attributes, "ref")) {
        openArrays.add(block);
        if (formulaType.equals("array")) {
          features.addArray(new SheetFeatures.ArrayBlock(block, spills));
        }
      }
    }
  }

  private void startCell(Attributes attributes) {
    String reference = attributes.getValue("r");
    column =
        Objects.checkIndex(
            reference == null ? column + 1 : Address.columnOf(reference), Limits.SHEET_COLUMNS);
    spills = attributes.getValue("cm") != null;
    String style = attributes.getValue("s");
    date = style != null && context.dateStyles().get(Integer.parseInt(style));
    type = Objects.toString(attributes.getValue("t"), "n");
    value = null;
    formula = null;
    inline.setLength(0);
    inCell = true;
  }

  @Override
  public void characters(char[] characters, int start, int length) {
    if (inCell || !rule.isEmpty()) {
      append(text, characters, start, length);
    }
  }

  @Override
  public void endElement(String uri, String name, String qualified) throws Xml.Enough {
    switch (name) {
      case "v" -> value = text.toString();
      case "t" -> inline.append(inPhonetics ? "" : text);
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
      case "conditionalFormatting", "sparkline", "dataValidation" -> rule = "";
      default -> {}
    }
  }

  /** A script may store only the first cell of an array's block. The others are not blank. */
  @Override
  public void endDocument() {
    for (FormulaText.Range block :
        keep == Keep.NONE ? List.<FormulaText.Range>of() : features.arrayBlocks()) {
      Address last = block.last();
      count += (last.row() - block.first().row()) * (last.column() + 1L);
      Limits.checkCells(cellsBefore + count, context.file());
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

  private void endRow() throws Xml.Enough {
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
    count += cells.size();
    Limits.checkCells(cellsBefore + count, context.file());
    grid.setRow(row, cells.toArray(Content[]::new));
    if (isHeader) {
      // Of a report, only the rows that have something beside its columns are wanted.
      reportWidth = cells.size();
      if (statedWidth == reportWidth) {
        throw new Xml.Enough();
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
      return Content.ofCell(Xml.decode(inline.toString()));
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
      default -> BookReader.number(Double.parseDouble(value), date, context.from1904());
    };
  }
}
