package org.cohortbook.workbook.read;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.LocalDate;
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
import org.cohortbook.grid.Limits;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** Turns the XML of one sheet after another into grids. */
final class SheetHandler extends DefaultHandler {
  private static final int LONGEST_TEXT = 1 << 20;
  private static final int ROWS = 1 << 20;
  private static final int COLUMNS = 1 << 14;

  /** A formula that Excel wrote once for a block of cells. */
  private record Shared(String formula, int row, int column) {}

  private final Path file;
  private final List<Content> strings;
  private final BitSet dateStyles;
  private final boolean from1904;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder inline = new StringBuilder();
  private final List<Content> cells = new ArrayList<>();
  private final Map<String, Shared> shared = new HashMap<>();
  private final List<FormulaText.Range> arrays = new ArrayList<>();
  private Grid grid = Grid.ofSheet("", "");
  private long count;
  private int row;
  private int column;
  private boolean inCell;
  private boolean date;
  private String type = "";
  private String formulaType = "";
  private String sharedId = "";
  private @Nullable String value;
  private @Nullable String formula;

  SheetHandler(Path file, List<Content> strings, BitSet dateStyles, boolean from1904) {
    this.file = file;
    this.strings = strings;
    this.dateStyles = dateStyles;
    this.from1904 = from1904;
  }

  /** The grid that the next sheet's XML fills. */
  Grid start(String sheet) {
    grid = Grid.ofSheet(String.valueOf(file.getFileName()), sheet);
    shared.clear();
    arrays.clear();
    row = -1;
    return grid;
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
      case "row" -> {
        String number = attributes.getValue("r");
        row = Objects.checkIndex(number == null ? row + 1 : Integer.parseInt(number) - 1, ROWS);
        column = -1;
        cells.clear();
      }
      case "c" -> startCell(attributes);
      case "f" -> {
        formulaType = Objects.toString(attributes.getValue("t"), "");
        sharedId = Objects.toString(attributes.getValue("si"), "");
        if (formulaType.equals("array") || formulaType.equals("dataTable")) {
          arrays.addAll(
              FormulaText.ranges(Objects.toString(attributes.getValue("ref"), ""), grid.name()));
        }
      }
      case "mergeCell" ->
          FormulaText.ranges(attributes.getValue("ref"), "")
              .forEach(
                  r ->
                      grid.merge(
                          new Grid.Merge(
                              r.first().row(),
                              r.last().row(),
                              r.first().column(),
                              r.last().column())));
      default -> {}
    }
  }

  private void startCell(Attributes attributes) {
    String reference = attributes.getValue("r");
    int letters = 0;
    while (reference != null && letters < reference.length() && reference.charAt(letters) > '9') {
      letters++;
    }
    column =
        Objects.checkIndex(
            reference == null ? column + 1 : Address.columnOf(reference.substring(0, letters)),
            COLUMNS);
    String style = attributes.getValue("s");
    date = style != null && dateStyles.get(Integer.parseInt(style));
    type = Objects.toString(attributes.getValue("t"), "n");
    value = null;
    formula = null;
    inline.setLength(0);
    inCell = true;
  }

  @Override
  public void characters(char[] characters, int start, int length) {
    if (inCell) {
      append(text, characters, start, length);
    }
  }

  @Override
  public void endElement(String uri, String name, String qualified) throws XlsxReader.Enough {
    switch (name) {
      case "v" -> value = text.toString();
      case "t" -> inline.append(text);
      case "f" -> formula = inCell ? formula(text.toString()) : null;
      case "c" -> endCell();
      case "row" -> {
        count += Math.max(1, cells.size());
        Limits.checkCells(count, file);
        if (!cells.isEmpty()) {
          grid.setRow(row, cells.toArray(Content[]::new));
        }
        if (row < 10 && Book.isReport(grid)) {
          throw new XlsxReader.Enough();
        }
      }
      default -> {}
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
    if (formula == null && !arrays.isEmpty()) {
      Address cell = new Address(grid.name(), row, column);
      formula = arrays.stream().anyMatch(array -> array.contains(cell)) ? "{}" : null;
    }
    Content content = formula == null ? content() : content().withFormula(formula);
    if (!content.isEmpty()) {
      while (cells.size() <= column) {
        cells.add(Content.BLANK);
      }
      cells.set(column, content);
    }
  }

  private Content content() {
    if (type.equals("inlineStr")) {
      return Content.of(XlsxReader.unescape(inline.toString()));
    }
    if (value == null || (value.isEmpty() && !type.equals("str"))) {
      return formula == null ? Content.BLANK : Content.BLANK.as(Content.Kind.UNCOMPUTED);
    }
    return switch (type) {
      case "s" -> strings.get(Integer.parseInt(value.strip()));
      case "str" -> Content.of(XlsxReader.unescape(value));
      case "b" -> Content.of(value.equals("1") || value.equals("true"));
      case "e" -> Content.error(value);
      case "d" -> {
        LocalDate day = LocalDate.parse(value.substring(0, 10));
        yield Content.of(day, DateUtil.getExcelDate(day));
      }
      default -> BookReader.number(Double.parseDouble(value), date, from1904);
    };
  }
}
