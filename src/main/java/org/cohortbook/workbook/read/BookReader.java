package org.cohortbook.workbook.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.OldExcelFormatException;
import org.apache.poi.poifs.filesystem.FileMagic;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.DateUtil;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;

/** Opens a file by its content, whatever its extension, or says how to save it so that it opens. */
public final class BookReader {
  static final String SAVE_AS =
      "open it in your spreadsheet program and save it as an Excel Workbook (.xlsx)";

  private BookReader() {}

  private static boolean isWorkbook(Path file) {
    return Set.of(FileMagic.OOXML, FileMagic.OLE2).contains(FileKind.magic(file));
  }

  /** A table that has a file to itself: delimited text, or a workbook's only sheet with cells. */
  public static Grid readTable(Path file) {
    if (!isWorkbook(file)) {
      return CsvReader.read(file);
    }
    List<Grid> sheets = read(file).sheets().stream().filter(sheet -> sheet.height() > 0).toList();
    if (sheets.size() != 1) {
      throw InvalidInput.at(
          file,
          "the workbook has "
              + sheets.size()
              + " sheets with cells; expected one, since it stands for one table");
    }
    return sheets.get(0);
  }

  public static Book read(Path file) {
    FileKind kind = FileKind.of(file);
    if (!Set.of(FileKind.WORKBOOK, FileKind.TEXT, FileKind.MARKUP).contains(kind)) {
      throw InvalidInput.at(
          file,
          "this is not a workbook, but "
              + kind
              + "; expected .xlsx, .xlsm or .xls"
              + (kind == FileKind.ZIP || kind == FileKind.JSON
                  ? ". If it is an agency's download, give it to import"
                  : ""));
    }
    try {
      return switch (FileKind.magic(file)) {
        case OOXML -> XlsxReader.read(file);
        case OLE2 -> readBinary(file);
        case XML, HTML, BIFF2, BIFF3, BIFF4 ->
            throw InvalidInput.at(
                file,
                "this is a web page, an XML file or a workbook older than Excel 5.0; " + SAVE_AS);
        default ->
            throw InvalidInput.at(
                file,
                "this is not a workbook; expected .xlsx, .xlsm or .xls. For CSV tables, give the"
                    + " folder that holds them");
      };
    } catch (InvalidInput refusal) {
      throw refusal;
    } catch (EncryptedDocumentException failure) {
      throw locked(file);
    } catch (IOException | RuntimeException failure) {
      // POI reports a damaged file with many kinds of unchecked exception.
      throw damaged(file, failure);
    }
  }

  static InvalidInput damaged(Path file, Exception failure) {
    return InvalidInput.at(
            file,
            "the workbook is damaged or cut short (%s); get a fresh copy, or %s"
                .formatted(
                    String.valueOf(failure.getMessage()).lines().findFirst().orElse(""), SAVE_AS))
        .causedBy(failure);
  }

  /**
   * Checks that an .xlsx file opens, and that these parts are well-formed, without keeping its
   * cells.
   *
   * @throws IOException with the first fault
   */
  public static void verify(Path file, Set<String> parts) throws IOException {
    XlsxReader.verify(file, parts);
  }

  private static Book readBinary(Path file) throws IOException {
    try (POIFSFileSystem container = new POIFSFileSystem(file.toFile(), true)) {
      if (container.getRoot().hasEntryCaseInsensitive("EncryptedPackage")) {
        throw locked(file);
      }
      try {
        return XlsReader.read(file, container);
      } catch (OldExcelFormatException old) {
        return Excel95Reader.read(file, container);
      }
    }
  }

  static InvalidInput locked(Path file) {
    return InvalidInput.at(
        file,
        "the workbook is protected by a password; in Excel, clear it under File > Info > Protect"
            + " Workbook > Encrypt with Password, and save a copy");
  }

  /** A number, or the date that it stands for under a date format. */
  static Content number(double value, boolean dateFormat, boolean from1904) {
    return dateFormat && value >= 1 && value < 1e6
        ? Content.of(DateUtil.getLocalDateTime(value, from1904).toLocalDate(), value)
        : Content.of(value);
  }
}
