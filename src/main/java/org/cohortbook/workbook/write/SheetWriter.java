package org.cohortbook.workbook.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.ooxml.Xml;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.SheetEdit.CellEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.Styling;
import org.jspecify.annotations.Nullable;

/** Copies the XML of a sheet one row at a time, and makes the edits as their cells pass. */
final class SheetWriter {
  /** What a new sheet is copied from. */
  static final String EMPTY =
      "<worksheet xmlns=\""
          + Xml.SPREADSHEET
          + "\"><dimension ref=\"A1\"/><sheetData/></worksheet>";

  private static final int BUFFER = 1 << 15;

  /** Changes what a sheet has around its rows. */
  interface Surroundings {
    /** Is called first, when the sheet has nothing yet after its rows. */
    void beforeRows(Element sheet);

    void afterRows(Element sheet);

    /** The height in points that a row needs; 0 for the usual one. */
    int height(int row);
  }

  private final Book book;
  private final String name;
  private final List<CellEdit> edits;
  private final Styles styles;
  private final Surroundings surroundings;
  private final OutputStream out;
  private final StringBuilder pending = new StringBuilder(Xml.DECLARATION);
  private final boolean unshares;
  private @Nullable Element rows;
  private int nextEdit;
  private int lastRow = -1;

  /** The edits are in order of row and column. Several edits of one cell are made in turn. */
  SheetWriter(
      Book book,
      String name,
      List<CellEdit> edits,
      Styles styles,
      Surroundings surroundings,
      OutputStream out) {
    this.book = book;
    this.name = name;
    this.edits = edits;
    this.styles = styles;
    this.surroundings = surroundings;
    this.out = out;
    unshares =
        edits.stream().anyMatch(edit -> edit.content() != null && edit.styling() != Styling.KEEP);
  }

  void copy(InputStream source) throws IOException {
    Element sheet = Element.parse(source, this::takeRow);
    Element data = start(sheet);
    addRowsBefore(Integer.MAX_VALUE, data);
    data.writeEnd(pending);
    surroundings.afterRows(sheet);
    List<Element> parts = sheet.children();
    parts.subList(parts.indexOf(data) + 1, parts.size()).forEach(part -> part.write(pending));
    sheet.writeEnd(pending);
    flush();
  }

  /** Writes all that comes before the first row, once, and returns the element of the rows. */
  private Element start(Element sheet) {
    Element data = rows;
    if (data == null) {
      data = rows = sheet.ensure("sheetData", SheetSetup.ORDER);
      extend(sheet.find("dimension").orElse(sheet.create("dimension")));
      surroundings.beforeRows(sheet);
      sheet.writeStart(pending);
      List<Element> parts = sheet.children();
      parts.subList(0, parts.indexOf(data)).forEach(part -> part.write(pending));
      data.writeStart(pending);
    }
    return data;
  }

  /** Widens the range that the sheet says it uses, and refuses edits past its edge. */
  private void extend(Element dimension) {
    int bottom = 0;
    int right = 0;
    for (FormulaText.Range present : FormulaText.ranges(dimension.get("ref"), name)) {
      bottom = present.last().row();
      right = present.last().column();
    }
    for (CellEdit edit : edits) {
      bottom = Math.max(bottom, edit.row());
      right = Math.max(right, edit.column());
    }
    if (bottom >= Limits.SHEET_ROWS || right >= Limits.SHEET_COLUMNS) {
      throw InvalidInput.at(
          new Origin(book.fileName(), name, -1, -1),
          "the results would reach past Excel's last row or column; move the tables of this sheet"
              + " up or to the left, and run again");
    }
    dimension.set("ref", "A1:" + new Address(name, bottom, right).local());
  }

  private boolean takeRow(Element sheet, Element row) {
    if (!row.is("row")) {
      return false;
    }
    int number = row.getInt("r", lastRow + 2) - 1;
    if (number <= lastRow) {
      throw outOfOrder(number);
    }
    addRowsBefore(number, start(sheet));
    writeRow(row, number);
    lastRow = number;
    return true;
  }

  private InvalidInput outOfOrder(int row) {
    return InvalidInput.at(
        new Origin(book.fileName(), name, row, -1),
        "the file stores this row or its cells out of order, which Excel does not accept; open it"
            + " in a spreadsheet program and save it again");
  }

  private void addRowsBefore(int number, Element data) {
    while (nextEdit < edits.size() && edits.get(nextEdit).row() < number) {
      int row = edits.get(nextEdit).row();
      int height = surroundings.height(row);
      writeRow(
          data.create("row")
              .set("ht", height == 0 ? null : height)
              .set("customHeight", height == 0 ? null : 1),
          row);
    }
  }

  /** Merges the row's cells with its edits, both of which are in order. */
  private void writeRow(Element row, int number) {
    row.set("r", number + 1);
    if (isEdited(number, Integer.MAX_VALUE)) {
      row.set("spans", null);
    }
    row.writeStart(pending);
    int next = 0;
    for (Element cell : row.all("c")) {
      int column = cell.get("r").isEmpty() ? next : Address.columnOf(cell.get("r"));
      if (column < next) {
        throw outOfOrder(number);
      }
      addCellsBefore(row, number, column);
      writeCell(cell, new Address(name, number, column));
      next = column + 1;
    }
    addCellsBefore(row, number, Integer.MAX_VALUE);
    for (Element other : row.children()) {
      if (!other.is("c")) {
        other.write(pending);
      }
    }
    row.writeEnd(pending);
    if (pending.length() > BUFFER) {
      flush();
    }
  }

  /** Whether the next edit is in this row, and not past this column. */
  private boolean isEdited(int row, int lastColumn) {
    return nextEdit < edits.size()
        && edits.get(nextEdit).row() == row
        && edits.get(nextEdit).column() <= lastColumn;
  }

  private void addCellsBefore(Element row, int number, int column) {
    while (isEdited(number, column - 1)) {
      Address address = new Address(name, number, edits.get(nextEdit).column());
      if (!writeDirectly(row.prefix(), address, 0)) {
        edit(row.create("c"), address);
      }
    }
  }

  private void writeCell(Element cell, Address address) {
    if (!isEdited(address.row(), address.column())
        || !writeDirectly(cell.prefix(), address, cell.getInt("s", 0))) {
      edit(cell, address);
    }
  }

  /**
   * Writes the next edit without building an element, if it is the cell's only edit and keeps
   * nothing of the cell but its {@code style}. Returns whether it did.
   */
  private boolean writeDirectly(String prefix, Address address, int style) {
    CellEdit edit = edits.get(nextEdit++);
    Content content = edit.content();
    if (content == null
        || isEdited(address.row(), address.column())
        || keepsFormula(edit)
        || isArray(content)) {
      nextEdit--;
      return false;
    }
    CellXml.write(pending, prefix, address, style(edit, style), content);
    return true;
  }

  private void edit(Element cell, Address address) {
    cell.set("r", address.local());
    if (unshares) {
      cell.find("f").ifPresent(formula -> unshare(formula, address));
    }
    while (isEdited(address.row(), address.column())) {
      apply(edits.get(nextEdit++), cell, address);
    }
    cell.write(pending);
  }

  private static boolean keepsFormula(CellEdit edit) {
    Content content = edit.content();
    return content != null && content.formula() != null && edit.styling() == Styling.KEEP;
  }

  private static boolean isArray(Content content) {
    return content.formula() != null && content.formula().startsWith("{");
  }

  /** Gives a cell its own copy of a formula that it shares, so that any of them can be replaced. */
  private void unshare(Element formula, Address cell) {
    if (formula.get("t").equals("shared")) {
      formula.set("t", null).set("si", null).set("ref", null);
      formula.text(Xml.encode(requireNonNull(book.get(cell).formula())));
    }
  }

  private void apply(CellEdit edit, Element cell, Address address) {
    Content content = edit.content();
    if (content != null && keepsFormula(edit)) {
      CellXml.store(cell, content);
    } else if (content != null && isArray(content)) {
      setArray(cell, content, address);
    } else if (content != null) {
      CellXml.set(cell, content);
    }
    int style = style(edit, cell.getInt("s", 0));
    cell.set("s", style == 0 ? null : style);
  }

  /** The style that a cell has after the edit. */
  private int style(CellEdit edit, int present) {
    boolean ours =
        edit.styling() == Styling.ALWAYS
            || (edit.styling() != Styling.KEEP && edit.styling() != Styling.NEVER && present == 0)
            || (edit.styling() == Styling.IF_PLAIN && styles.isMarked(present));
    int style =
        !ours ? present : edit.style() == null ? 0 : styles.of(edit.style(), edit.content());
    return edit.styling() == Styling.OVERRIDE ? styles.mark(style) : style;
  }

  /** Only the first cell of an array's block holds the formula. */
  private void setArray(Element cell, Content content, Address address) {
    String braced = requireNonNull(content.formula());
    if (braced.equals(Book.PART_OF_ARRAY)) {
      CellXml.store(cell, content);
    } else {
      CellXml.set(cell, content.withFormula(braced.substring(1, braced.length() - 1)));
      FormulaText.Range block = book.features(name).arrayAt(address).orElseThrow().cells();
      cell.find("f").orElseThrow().set("t", "array").set("ref", block.local());
    }
  }

  private void flush() {
    try {
      out.write(pending.toString().getBytes(UTF_8));
      pending.setLength(0);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
