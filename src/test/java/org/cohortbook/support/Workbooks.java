package org.cohortbook.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.poi.openxml4j.util.ZipSecureFile;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.util.CellReference;
import org.apache.poi.ss.util.CellUtil;
import org.apache.poi.xssf.usermodel.XSSFCell;
import org.apache.poi.xssf.usermodel.XSSFSheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;

/** Reads and edits workbooks as a user would. */
public final class Workbooks {
  public static final Path LONG_ISLAND = Path.of("workbooks/long-island.xlsx");
  public static final Path GOLDEN = Path.of("golden/long-island.xlsx");

  static {
    // POI takes a part that packs very well, such as a plain picture, for a zip bomb.
    ZipSecureFile.setMinInflateRatio(0);
  }

  private Workbooks() {}

  public static XSSFWorkbook open(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new XSSFWorkbook(in);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static Path save(XSSFWorkbook workbook, Path file) {
    try (OutputStream out = Files.newOutputStream(file)) {
      workbook.write(out);
      return file;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Saves a changed copy in the folder. A change that reaches the Trace's rows is made twice. */
  public static Path edit(Path file, Path folder, Consumer<XSSFWorkbook> change) {
    Path out = folder.resolve("edited-" + UUID.randomUUID() + ".xlsx");
    Hollowed hollowed = Hollowed.ofTrace(file);
    try {
      XSSFWorkbook quick = new XSSFWorkbook(hollowed.open());
      change.accept(quick);
      ByteArrayOutputStream saved = new ByteArrayOutputStream();
      quick.write(saved);
      Optional<byte[]> whole = hollowed.refill(saved.toByteArray());
      if (whole.isPresent()) {
        return Files.write(out, whole.get());
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    XSSFWorkbook workbook = open(file);
    change.accept(workbook);
    return save(workbook, out);
  }

  /** The workbook with no rows on its long sheets. */
  public static XSSFWorkbook skim(Path file) {
    try {
      return new XSSFWorkbook(Hollowed.ofLongSheets(file).open());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static XSSFCell cell(XSSFWorkbook workbook, String reference) {
    CellReference place = new CellReference(reference);
    XSSFSheet sheet =
        workbook.getSheet(place.getSheetName()) == null
            ? workbook.createSheet(place.getSheetName())
            : workbook.getSheet(place.getSheetName());
    return (XSSFCell) CellUtil.getCell(CellUtil.getRow(place.getRow(), sheet), place.getCol());
  }

  /** Types a number, a text, or a formula with its equals sign; null clears the cell. */
  public static void type(XSSFWorkbook workbook, String reference, Object value) {
    Cell cell = cell(workbook, reference);
    cell.setBlank();
    if (value instanceof Number number) {
      cell.setCellValue(number.doubleValue());
    } else if (value instanceof String text && text.startsWith("=")) {
      cell.setCellFormula(text.substring(1));
    } else if (value != null) {
      cell.setCellValue(value.toString());
    }
  }

  /** Puts an empty sheet in the place of any that has this name, such as a ready table. */
  public static void emptySheet(XSSFWorkbook workbook, String name) {
    if (workbook.getSheet(name) != null) {
      workbook.removeSheetAt(workbook.getSheetIndex(name));
    }
    workbook.createSheet(name);
  }

  public static Content content(Path file, String reference) {
    return BookReader.read(file).get(Address.parse(reference).orElseThrow());
  }

  public static double number(Path file, String reference) {
    Content content = content(file, reference);
    assertThat(content.kind()).as(reference).isEqualTo(Content.Kind.NUMBER);
    return content.number();
  }

  /** The cell that a defined name leads to. */
  public static Address named(Path file, String name) {
    return BookReader.read(file).names().stream()
        .filter(each -> each.name().equals(name))
        .map(each -> FormulaText.ranges(each.formula(), "").get(0).first())
        .findFirst()
        .orElseThrow();
  }

  /** The cell that many columns right of the first with this text. */
  public static String beside(Path file, String sheet, String label, int columns) {
    List<Address> found = new ArrayList<>();
    BookReader.read(file)
        .forEach(
            (cell, content) -> {
              if (cell.sheet().equals(sheet) && content.shown().equals(label)) {
                found.add(new Address(sheet, cell.row(), cell.column() + columns));
              }
            });
    return found.get(0).toString();
  }

  /** Each row of a sheet as its cells joined with " | ". */
  public static List<String> lines(Path file, String sheet) {
    List<String> lines = new ArrayList<>();
    XSSFSheet skimmed = skim(file).getSheet(sheet);
    for (org.apache.poi.ss.usermodel.Row row :
        skimmed.getLastRowNum() < 0 ? open(file).getSheet(sheet) : skimmed) {
      StringJoiner line = new StringJoiner(" | ");
      row.forEach(cell -> line.add(cell.toString()));
      lines.add(line.toString());
    }
    return lines;
  }

  /** Asserts that each number stored for a formula of {@code expected} is in {@code actual}. */
  public static void assertSameResults(Path expected, Path actual) {
    Book other = BookReader.read(actual);
    List<String> wrong = new ArrayList<>();
    int[] formulas = {0};
    BookReader.read(expected)
        .forEach(
            (cell, content) -> {
              if (content.formula() != null && content.isNumber()) {
                formulas[0]++;
                Content own = other.get(cell);
                if (!own.isNumber() || !Tolerance.EXACT.agrees(own.number(), content.number())) {
                  wrong.add(
                      cell
                          + " ="
                          + content.formula()
                          + " "
                          + content.shown()
                          + " against "
                          + own.shown());
                }
              }
            });
    assertThat(formulas[0]).isGreaterThan(50);
    assertThat(wrong.stream().limit(10)).isEmpty();
  }
}
