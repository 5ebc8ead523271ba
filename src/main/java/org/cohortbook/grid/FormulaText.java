package org.cohortbook.grid;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Origin;
import org.cohortbook.parallel.Memo;
import org.cohortbook.problem.Limits;

/** A spreadsheet formula cut into references, words, numbers and the rest. It is not parsed. */
public final class FormulaText {
  private static final int LAST_ROW = Limits.SHEET_ROWS - 1;
  private static final int LAST_COLUMN = Limits.SHEET_COLUMNS - 1;
  private static final Pattern PART = Pattern.compile("(\\$?)([A-Za-z]++|\\d++)");

  private static final Memo<String, String> CONSTANTS =
      new Memo<>(text -> canonical(Double.parseDouble(text)));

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

  /**
   * The cells that a formula on that sheet names, apart from the arguments of ROW, COLUMN and the
   * like, whose values are not read.
   */
  public static List<Range> ranges(String formula, String sheet) {
    List<Range> ranges = new ArrayList<>();
    for (FormulaScanner token = new FormulaScanner(formula); token.next(); ) {
      if (token.kind() == FormulaScanner.Kind.REFERENCE && token.isRead()) {
        ranges.add(range(formula, token, sheet));
      }
    }
    return ranges;
  }

  /** How deep the functions of a formula are nested. Brackets in quotes must come in pairs. */
  public static int depth(String formula) {
    BitSet calls = new BitSet();
    int open = 0;
    int deepest = 0;
    int depth = 0;
    for (int i = 0; i < formula.length(); i++) {
      char each = formula.charAt(i);
      if (each == '(') {
        boolean isCall = i > 0 && Character.isLetterOrDigit(formula.charAt(i - 1));
        calls.set(open++, isCall);
        depth += isCall ? 1 : 0;
        deepest = Math.max(deepest, depth);
      } else if (each == ')' && open > 0 && calls.get(--open)) {
        depth--;
      }
    }
    return deepest;
  }

  /** A form in which formulas that differ only in how a program saved them are equal. */
  public static String canonical(String formula, String sheet, Function<Address, String> naming) {
    return canonical(formula, sheet, (cell, out) -> out.append(naming.apply(cell)), range -> {});
  }

  /**
   * The same, for the many formulas of a whole workbook.
   *
   * @param naming appends what stands for a cell
   * @param reads is given the formula's {@link #ranges}, which spares a second scan
   */
  public static String canonical(
      String formula,
      String sheet,
      BiConsumer<Address, StringBuilder> naming,
      Consumer<Range> reads) {
    StringBuilder out = new StringBuilder(512);
    int done = 0;
    for (FormulaScanner token = new FormulaScanner(formula); token.next(); done = token.end()) {
      if (token.start() != done + 1) {
        out.append(formula.substring(done, token.start()).strip());
      } else if (!Character.isWhitespace(formula.charAt(done))) {
        out.append(formula.charAt(done));
      }
      switch (token.kind()) {
        case REFERENCE -> {
          Range range = range(formula, token, sheet);
          if (token.isRead()) {
            reads.accept(range);
          }
          naming.accept(range.first(), out.append('{'));
          if (!range.first().equals(range.last())) {
            naming.accept(range.last(), out.append(':'));
          }
          out.append('}');
        }
        case NUMBER -> out.append(CONSTANTS.of(token.text()));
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
    int colon = token.cellsStart();
    while (colon < token.end() && formula.charAt(colon) != ':') {
      colon++;
    }
    Address first = corner(sheet, formula, token.cellsStart(), colon, false);
    return new Range(
        first, colon == token.end() ? first : corner(sheet, formula, colon + 1, token.end(), true));
  }

  /** A corner of a whole row or column lies on the edge of the sheet. */
  private static Address corner(String sheet, String text, int from, int to, boolean isLast) {
    int row = 0;
    int column = 0;
    for (int i = from; i < to; i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        row = row * 10 + c - '0';
      } else if (c != '$') {
        column = column * 26 + Character.toUpperCase(c) - 'A' + 1;
      }
    }
    return new Address(
        sheet,
        row > 0 ? row - 1 : isLast ? LAST_ROW : 0,
        column > 0 ? column - 1 : isLast ? LAST_COLUMN : 0);
  }
}
