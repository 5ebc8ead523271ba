package org.cohortbook.grid;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.Limits;

/** A spreadsheet formula cut into references, words, numbers and the rest. It is not parsed. */
public final class FormulaText {
  private static final int LAST_ROW = Limits.SHEET_ROWS - 1;
  private static final int LAST_COLUMN = Limits.SHEET_COLUMNS - 1;
  private static final Set<String> ASKING_PLACE = Set.of("ROW(", "ROWS(", "COLUMN(", "COLUMNS(");
  private static final Pattern PART = Pattern.compile("(\\$?)([A-Za-z]++|\\d++)");

  /** A cell or a rectangle of cells. */
  public record Range(Address first, Address last) {
    public static Range of(String sheet, Grid.Merge block) {
      return new Range(
          new Address(sheet, block.firstRow(), block.firstColumn()),
          new Address(sheet, block.lastRow(), block.lastColumn()));
    }

    public boolean contains(Address cell) {
      return cell.sheet().equalsIgnoreCase(first.sheet())
          && cell.row() >= first.row()
          && cell.row() <= last.row()
          && cell.column() >= first.column()
          && cell.column() <= last.column();
    }

    public boolean overlaps(Range other) {
      return first.sheet().equalsIgnoreCase(other.first.sheet())
          && first.row() <= other.last.row()
          && other.first.row() <= last.row()
          && first.column() <= other.last.column()
          && other.first.column() <= last.column();
    }

    /** As in B2:C9, without the sheet. */
    public String local() {
      return first.local() + (first.equals(last) ? "" : ":" + last.local());
    }

    /** As in White!$B$2:$C$9. */
    public String absolute() {
      return Address.prefix(first.sheet()) + first.absolute() + ":" + last.absolute();
    }
  }

  private FormulaText() {}

  /** The cells that a formula on that sheet names, apart from those it only asks the place of. */
  public static List<Range> ranges(String formula, String sheet) {
    List<Range> ranges = new ArrayList<>();
    boolean placeOnly = false;
    for (FormulaScanner token = new FormulaScanner(formula); token.next(); ) {
      boolean inOtherFile = formula.startsWith("]", token.start() - 1);
      if (token.kind() == FormulaScanner.Kind.REFERENCE && !placeOnly && !inOtherFile) {
        ranges.add(range(formula, token, sheet));
      }
      placeOnly =
          token.kind() == FormulaScanner.Kind.WORD
              && ASKING_PLACE.contains(token.text().toUpperCase(Locale.ROOT));
    }
    return ranges;
  }

  /** How deep the functions of a formula are nested. Brackets in quotes must come in pairs. */
  public static int depth(String formula) {
    BitSet calls = new BitSet();
    int open = 0;
    int deepest = 0;
    for (int i = 0; i < formula.length(); i++) {
      if (formula.charAt(i) == '(') {
        calls.set(open++, i > 0 && Character.isLetterOrDigit(formula.charAt(i - 1)));
        deepest = Math.max(deepest, calls.cardinality());
      } else if (formula.charAt(i) == ')' && open > 0) {
        calls.clear(--open);
      }
    }
    return deepest;
  }

  /** A form in which formulas that differ only in how a program saved them are equal. */
  public static String canonical(String formula, String sheet, Function<Address, String> naming) {
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (FormulaScanner token = new FormulaScanner(formula); token.next(); done = token.end()) {
      out.append(formula.substring(done, token.start()).strip());
      switch (token.kind()) {
        case REFERENCE -> {
          Range range = range(formula, token, sheet);
          out.append('{').append(naming.apply(range.first()));
          out.append(range.first().equals(range.last()) ? "" : ":" + naming.apply(range.last()))
              .append('}');
        }
        case NUMBER -> out.append(canonical(Double.parseDouble(token.text())));
        case WORD -> out.append(token.text().toUpperCase(Locale.ROOT));
        case QUOTED -> out.append(token.text());
      }
    }
    return out.append(formula.substring(done).strip()).toString();
  }

  /** A number without the last digits, which programs round differently when they save. */
  public static String canonical(double number) {
    if (number == (long) number || !Double.isFinite(number)) {
      return Long.toString((long) number);
    }
    return new BigDecimal(number).round(new MathContext(10)).stripTrailingZeros().toPlainString();
  }

  public static boolean same(String a, String b, String sheet) {
    Function<Address, String> naming =
        cell -> cell.sheet().toLowerCase(Locale.ROOT) + "!" + cell.local();
    return a.equals(b) || canonical(a, sheet, naming).equals(canonical(b, sheet, naming));
  }

  /**
   * The formula with each reference to this workbook replaced. {@code replacement} gets its cells
   * and its text.
   */
  public static String replacing(
      String formula, String sheet, BiFunction<Range, String, String> replacement) {
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (FormulaScanner token = new FormulaScanner(formula); token.next(); ) {
      if (token.kind() == FormulaScanner.Kind.REFERENCE
          && !formula.startsWith("]", token.start() - 1)) {
        out.append(formula, done, token.start())
            .append(replacement.apply(range(formula, token, sheet), token.text()));
        done = token.end();
      }
    }
    return out.append(formula, done, formula.length()).toString();
  }

  /**
   * A reference's cells, without a sheet, pointed at others. It keeps its dollar signs, and whole
   * rows and columns stay whole.
   */
  public static String pointed(String reference, Range to) {
    String[] corners = reference.substring(reference.lastIndexOf('!') + 1).split(":", -1);
    return IntStream.range(0, corners.length)
        .mapToObj(
            i -> {
              Address corner = i == 0 ? to.first() : to.last();
              return PART.matcher(corners[i])
                  .replaceAll(
                      part ->
                          Matcher.quoteReplacement(part.group(1))
                              + (Character.isDigit(part.group(2).charAt(0))
                                  ? Integer.toString(corner.row() + 1)
                                  : Origin.letters(corner.column())));
            })
        .collect(Collectors.joining(":"));
  }

  /** The names and functions in a formula, in capitals. A function ends with its bracket. */
  public static Set<String> words(String formula) {
    Set<String> words = new HashSet<>();
    for (FormulaScanner token = new FormulaScanner(formula); token.next(); ) {
      if (token.kind() == FormulaScanner.Kind.WORD) {
        words.add(token.text().toUpperCase(Locale.ROOT));
      }
    }
    return words;
  }

  /** The formula as it reads when copied that many rows down and columns across. */
  public static String shifted(String formula, int rows, int columns) {
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (FormulaScanner token = new FormulaScanner(formula); token.next(); ) {
      if (token.kind() == FormulaScanner.Kind.REFERENCE) {
        out.append(formula, done, token.cellsStart());
        out.append(shift(formula.substring(token.cellsStart(), token.end()), rows, columns));
        done = token.end();
      }
    }
    return out.append(formula, done, formula.length()).toString();
  }

  private static String shift(String reference, int rows, int columns) {
    return PART.matcher(reference)
        .replaceAll(
            part -> {
              String text = part.group(2);
              if (!part.group(1).isEmpty()) {
                return "\\$" + text;
              }
              return Character.isDigit(text.charAt(0))
                  ? Integer.toString(Integer.parseInt(text) + rows)
                  : Origin.letters(Math.max(0, Address.columnOf(text) + columns));
            });
  }

  private static Range range(String formula, FormulaScanner token, String ownSheet) {
    String sheet = ownSheet;
    if (formula.charAt(token.start()) == '\'') {
      sheet = formula.substring(token.start() + 1, token.cellsStart() - 2).replace("''", "'");
    } else if (token.cellsStart() > token.start()) {
      sheet = formula.substring(token.start(), token.cellsStart() - 1);
    }
    String text = formula.substring(token.cellsStart(), token.end());
    int colon = text.indexOf(':');
    if (colon < 0) {
      Address cell = corner(sheet, text, 0, 0);
      return new Range(cell, cell);
    }
    return new Range(
        corner(sheet, text.substring(0, colon), 0, 0),
        corner(sheet, text.substring(colon + 1), LAST_ROW, LAST_COLUMN));
  }

  /** A corner of a whole row or column takes the part that it lacks from the last two values. */
  private static Address corner(String sheet, String text, int anyRow, int anyColumn) {
    int row = 0;
    int column = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isDigit(c)) {
        row = row * 10 + c - '0';
      } else if (c != '$') {
        column = column * 26 + Character.toUpperCase(c) - 'A' + 1;
      }
    }
    return new Address(sheet, row == 0 ? anyRow : row - 1, column == 0 ? anyColumn : column - 1);
  }
}
