package org.cohortbook.workbook.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.CellValueRecordInterface;
import org.apache.poi.hssf.record.CodepageRecord;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FilePassRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.MulRKRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.OldFormulaRecord;
import org.apache.poi.hssf.record.OldLabelRecord;
import org.apache.poi.hssf.record.OldSheetRecord;
import org.apache.poi.hssf.record.OldStringRecord;
import org.apache.poi.hssf.record.RKRecord;
import org.apache.poi.hssf.record.RecordInputStream;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.FormulaError;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.jspecify.annotations.Nullable;

/** Reads the values of an Excel 5.0/95 workbook, record by record. */
final class Excel95Reader {
  /** A label with formatting runs after its text. */
  private static final short RICH_LABEL = 0xD6;

  private final Path file;
  private final List<Grid> sheets = new ArrayList<>();
  private final List<Integer> styleFormats = new ArrayList<>();
  private final Map<Integer, String> formats = new HashMap<>();
  private final CodepageRecord codepage = new CodepageRecord();
  private boolean from1904;
  private int depth;

  /** The first substream holds the globals, and each later one a sheet. */
  private int sheet = -2;

  private @Nullable Address awaitingText;

  private Excel95Reader(Path file) {
    this.file = file;
    codepage.setCodepage((short) 1252);
  }

  static Book read(Path file, POIFSFileSystem container) throws IOException {
    Excel95Reader reader = new Excel95Reader(file);
    String stream = container.getRoot().hasEntryCaseInsensitive("Book") ? "Book" : "Workbook";
    try (InputStream in = container.createDocumentInputStream(stream)) {
      RecordInputStream records = new RecordInputStream(in);
      while (!reader.isDone() && records.hasNextRecord()) {
        records.nextRecord();
        reader.read(records);
        records.readRemainder();
      }
    }
    if (!reader.isDone()) {
      throw new IOException("it ends before its last sheet");
    }
    return new Book(
        file,
        Book.Format.EXCEL_95,
        new Book.Options(reader.from1904, false),
        reader.sheets,
        List.of(),
        Map.of());
  }

  private boolean isDone() {
    return depth == 0 && sheet == sheets.size() - 1;
  }

  private void read(RecordInputStream in) {
    switch (in.getSid()) {
      case BOFRecord.sid -> sheet += depth++ == 0 ? 1 : 0;
      case EOFRecord.sid -> depth--;
      case FilePassRecord.sid -> throw BookReader.locked(file);
      case CodepageRecord.sid -> codepage.setCodepage(in.readShort());
      case DateWindow1904Record.sid -> from1904 = in.readShort() == 1;
      case ExtendedFormatRecord.sid -> {
        in.readShort();
        styleFormats.add(in.readUShort());
      }
      case FormatRecord.sid -> {
        int id = in.readUShort();
        in.readUByte();
        formats.put(id, new String(in.readRemainder(), StandardCharsets.ISO_8859_1));
      }
      case OldSheetRecord.sid -> {
        OldSheetRecord record = new OldSheetRecord(in);
        record.setCodePage(codepage);
        sheets.add(Grid.ofSheet(String.valueOf(file.getFileName()), record.getSheetname()));
      }
      default -> {
        // A deeper substream is a chart, whose cached points look like cells.
        if (depth == 1 && sheet >= 0) {
          readCell(in, sheets.get(sheet));
        }
      }
    }
  }

  private void readCell(RecordInputStream in, Grid grid) {
    switch (in.getSid()) {
      case NumberRecord.sid -> {
        NumberRecord record = new NumberRecord(in);
        set(grid, record, number(record.getValue(), record.getXFIndex()));
      }
      case RKRecord.sid -> {
        RKRecord record = new RKRecord(in);
        set(grid, record, number(record.getRKNumber(), record.getXFIndex()));
      }
      case MulRKRecord.sid -> {
        MulRKRecord record = new MulRKRecord(in);
        for (int i = 0; i < record.getNumColumns(); i++) {
          grid.set(
              record.getRow(),
              record.getFirstColumn() + i,
              number(record.getRKNumberAt(i), record.getXFAt(i)));
        }
      }
      case BoolErrRecord.sid -> {
        BoolErrRecord record = new BoolErrRecord(in);
        set(
            grid,
            record,
            record.isBoolean()
                ? Content.of(record.getBooleanValue())
                : Content.error(FormulaError.forInt(record.getErrorValue()).getString()));
      }
      case OldLabelRecord.biff345_sid, RICH_LABEL -> {
        OldLabelRecord record = new OldLabelRecord(in);
        record.setCodePage(codepage);
        grid.set(record.getRow(), record.getColumn(), Content.ofCell(record.getValue()));
      }
      case OldFormulaRecord.biff5_sid -> readFormula(in, grid);
      case OldStringRecord.biff345_sid -> {
        OldStringRecord record = new OldStringRecord(in);
        record.setCodePage(codepage);
        if (awaitingText != null) {
          grid.set(
              awaitingText.row(),
              awaitingText.column(),
              Content.of(record.getString()).withFormula(Book.UNREAD_FORMULA));
        }
      }
      default -> {}
    }
  }

  /** The value is a double, unless its top two bytes are all ones and its lowest names a type. */
  private void readFormula(RecordInputStream in, Grid grid) {
    Address cell = new Address(grid.name(), in.readUShort(), in.readUShort());
    short style = in.readShort();
    long bits = in.readLong();
    int detail = (int) (bits >>> 16) & 0xff;
    Content content =
        bits >>> 48 != 0xffff
            ? number(Double.longBitsToDouble(bits), style)
            : switch ((int) bits & 0xff) {
              case 1 -> Content.of(detail != 0);
              case 2 -> Content.error(FormulaError.forInt(detail).getString());
              default -> Content.BLANK;
            };
    grid.set(cell.row(), cell.column(), content.withFormula(Book.UNREAD_FORMULA));
    awaitingText = cell;
  }

  private Content number(double value, short style) {
    int format = style >= 0 && style < styleFormats.size() ? styleFormats.get(style) : 0;
    return BookReader.number(value, DateUtil.isADateFormat(format, formats.get(format)), from1904);
  }

  private static void set(Grid grid, CellValueRecordInterface record, Content content) {
    grid.set(record.getRow(), record.getColumn(), content);
  }
}
