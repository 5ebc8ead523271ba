package org.cohortbook.workbook.layout;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.read.Book;

/** A list under a header row, on a sheet that every run writes anew. */
public final class ReportPage {
  /** The reports of every result workbook, in lower case. */
  public static final Set<String> NAMES = Set.of("contents", "checks", "rules", "trace");

  /**
   * The titles of the reports that only some runs have. A run that has none removes the old one.
   */
  public static final Set<String> OPTIONAL = Set.of("Replaced rates", "Rake effect");

  public static final String CHECKS = "Checks";
  public static final String RULES = "Rules";
  public static final String TRACE = "Trace";
  public static final String CONTENTS = "Contents";

  private static final int HEADER = 2;

  /** A number with a format of its own. */
  public record Amount(double value, String format) {}

  private final Page page;
  private final List<Style> styles = new ArrayList<>();
  private int row = HEADER;

  public ReportPage(String name) {
    page = new Page(name, Page.Kind.REPORT);
    page.add(0, 0, Style.TITLE, name);
    page.add(1, 0, Style.REMARK, Book.REWRITTEN);
    page.view(new Page.View(HEADER + 1, 0, 1, true));
  }

  /** The name that a report was written under, which stands above the notice. */
  public static String title(Grid sheet) {
    return IntStream.range(0, sheet.height())
        .mapToObj(row -> sheet.text(row, 0))
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** How many columns a report has on its sheet. */
  public static int width(Grid sheet) {
    return sheet.width(HEADER);
  }

  /** Adds a column. {@link Style#PROSE} wraps its text. */
  public ReportPage column(String heading, int width, Style style) {
    page.add(HEADER, styles.size(), Style.HEADING_LEFT, heading);
    page.widen(styles.size(), width);
    styles.add(style);
    return this;
  }

  /** Adds a row of numbers, texts and contents. An address becomes a link to its cell. */
  public void add(Object... values) {
    row++;
    for (int column = 0; column < values.length; column++) {
      Object value = values[column];
      if (value instanceof Address cell) {
        page.add(row, column, null, Style.LINK, link("", cell));
      } else if (value instanceof Amount amount) {
        page.add(
            row,
            column,
            null,
            new Style(Style.Role.COMPUTED, amount.format()),
            Content.of(amount.value() + 0.0));
      } else if (value instanceof Content content) {
        page.add(
            row,
            column,
            null,
            content.formula() == null ? styles.get(column) : Style.LINK,
            content);
      } else if (value instanceof Number number) {
        page.add(row, column, null, styles.get(column), Content.of(number.doubleValue()));
      } else if (!value.toString().isEmpty()) {
        page.add(row, column, styles.get(column), value.toString());
      }
    }
  }

  /** Adds a highlighted cell to the last row. */
  public void highlight(int column, Content content, String format) {
    page.add(row, column, null, new Style(Style.Role.MARKED, format), content);
  }

  /** A link to a cell of another file or, with no file, of this workbook. */
  public static Content link(String file, Address cell) {
    return link(file, cell, cell.toString());
  }

  public static Content link(String file, Address cell, String text) {
    String target = (file + "#" + cell).replace("\"", "\"\"");
    // Excel refuses a text of more than 255 characters inside a formula.
    return target.length() > 255
        ? Content.of(text)
        : Content.of(text)
            .withFormula("HYPERLINK(\"" + target + "\",\"" + text.replace("\"", "\"\"") + "\")");
  }

  public Page page() {
    return page;
  }

  /** A link that still works when the report and the workbook are moved together. */
  public static String relative(Path workbook, Path report) {
    Path file = workbook.toAbsolutePath().normalize();
    Path folder = requireNonNull(report.toAbsolutePath().normalize().getParent());
    return (Objects.equals(file.getRoot(), folder.getRoot()) ? folder.relativize(file) : file)
        .toString()
        .replace('\\', '/');
  }

  /**
   * The format of a number whose unit is not known: with separators if it is large, and else as it
   * is.
   */
  public static String format(double value) {
    return Math.abs(value) < 10_000
        ? "General"
        : value == Math.rint(value) ? Unit.PERSONS.format() : "#,##0.00";
  }
}
