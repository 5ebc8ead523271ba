package org.cohortbook.table.read;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Content;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Field;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one column as they were typed. Whether "1,234" is a thousand or a little
 * over one is decided once, for the whole column, so show it every cell before reading any.
 */
public final class Numbers {
  private static final Pattern SHAPE =
      Pattern.compile("(\\()?([-+]?)([\\d.,]*\\d[.,]?)([eE][-+]?\\d{1,3})?(%)?(\\)|-)?");
  private static final Pattern GAPS =
      Pattern.compile(
          "(?<=\\d)[\\p{Z}'\u2019](?=\\d{3}(?!\\d))|(?<![\\d\\p{Z}])\\p{Z}+|\\p{Z}+(?![\\d\\p{Z}])|^'");
  private static final Pattern EITHER = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern POINT =
      Pattern.compile("(?:\\d*|[1-9]\\d{0,2}(?:,\\d{3})+)(?:\\.\\d*)?");
  private static final Pattern COMMA =
      Pattern.compile("(?:\\d*|[1-9]\\d{0,2}(?:\\.\\d{3})+)(?:,\\d*)?");
  private static final int LONGEST = 60;

  private final Field field;
  private final char delimiter;
  private @Nullable String withPoint;
  private @Nullable String withComma;
  private boolean hasSmallWhole;
  private boolean hasLongWhole;
  private char fileMark;

  /** {@code delimiter} is that of the CSV file, or 0 for a sheet. */
  public Numbers(Field field, char delimiter) {
    this.field = field;
    this.delimiter = delimiter;
  }

  /** Notes what one cell shows about the column's decimal mark. */
  public void observe(Content content) {
    if (content.kind() != Content.Kind.TEXT) {
      return;
    }
    String text = content.text();
    if (isDigits(text)) {
      hasSmallWhole |= text.length() <= 3;
      hasLongWhole |= text.length() > 3;
      return;
    }
    Matcher shape = shape(text);
    if (shape.matches()) {
      String digits = shape.group(3);
      boolean point = POINT.matcher(digits).matches();
      boolean comma = COMMA.matcher(digits).matches();
      if (point && !comma && withPoint == null) {
        withPoint = text;
      } else if (comma && !point && withComma == null) {
        withComma = text;
      }
    }
  }

  /** Lets columns that show no decimal mark follow the others, where those agree. */
  static void shareDecimalMark(Collection<Numbers> columns) {
    boolean point = columns.stream().anyMatch(column -> column.withPoint != null);
    boolean comma = columns.stream().anyMatch(column -> column.withComma != null);
    columns.forEach(column -> column.fileMark = point == comma ? '\0' : point ? '.' : ',');
  }

  /** The cell's number. A bad cell is reported, and gives an allowed number so checks can go on. */
  public Datum read(Content content, Origin origin, Problems problems) {
    try {
      double value =
          switch (content.kind()) {
            case NUMBER -> content.number();
            case TEXT -> parse(content.text());
            case PENDING ->
                field.allows(content.number()) && content.number() != 0
                    ? content.number()
                    : field.standIn();
            case BLANK -> throw new NumberFormatException("is empty");
            case ERROR -> throw new NumberFormatException("is the error " + content.text());
            case DATE -> throw new NumberFormatException("is the date " + content.shown());
            case BOOLEAN -> throw new NumberFormatException("is " + content.text());
            case UNCOMPUTED ->
                throw new NumberFormatException(
                    "is a formula whose value this program cannot tell, since it has no stored"
                        + " value and cannot be evaluated here");
          };
      if (field.allows(value)) {
        return Datum.of(value + 0.0, origin);
      }
      throw new NumberFormatException("is " + content.shown());
    } catch (NumberFormatException bad) {
      problems.error(
          origin, field.name() + " " + bad.getMessage() + "; expected " + field.expected());
      return Datum.of(field.standIn(), origin);
    }
  }

  private double parse(String text) {
    if (isDigits(text)) {
      return (double) Long.parseLong(text);
    }
    Matcher shape = shape(text);
    boolean bracketed = shape.matches() && shape.group(1) != null;
    if (!shape.matches()
        || bracketed != ")".equals(shape.group(6))
        || (shape.group(6) != null && !shape.group(2).isEmpty())
        || (shape.group(5) != null && field.type() == Field.Type.COUNT)) {
      throw notANumber(text);
    }
    String digits = shape.group(3);
    if (withPoint != null
        && withComma != null
        && !isDigits(digits)
        && (digits.contains(",") || EITHER.matcher(digits).matches())) {
      throw new NumberFormatException(
          "is \"%s\" in a column that has both \"%s\" and \"%s\", so its decimal mark is unclear"
              .formatted(text, withPoint, withComma));
    }
    boolean comma =
        EITHER.matcher(digits).matches()
            ? decimalMark(digits) == ','
            : !POINT.matcher(digits).matches();
    if (comma && !COMMA.matcher(digits).matches()) {
      throw notANumber(text);
    }
    String plain = comma ? digits.replace(".", "").replace(',', '.') : digits.replace(",", "");
    BigDecimal value = new BigDecimal(plain + Objects.toString(shape.group(4), ""));
    double size = (shape.group(5) == null ? value : value.movePointLeft(2)).doubleValue();
    return shape.group(6) != null || shape.group(2).equals("-") ? -size : size;
  }

  private static NumberFormatException notANumber(String text) {
    String start = text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
    return new NumberFormatException(
        text.matches("#[A-Z/0]+[!?A]") ? "is the error " + text : "is the text \"" + start + "\"");
  }

  /** The decimal mark for digits like 1,234 or 1.234, which could be read either way. */
  private char decimalMark(String digits) {
    char mark = digits.indexOf(',') >= 0 ? ',' : '.';
    boolean english = delimiter == ',' || delimiter == '\0';
    if (withPoint != null || withComma != null) {
      return withPoint != null ? '.' : ',';
    }
    if (field.type() == Field.Type.RATIO) {
      // No rate runs into the thousands.
      if (mark == '.' || !english) {
        return mark;
      }
    } else if (fileMark != '\0') {
      return fileMark;
    } else if (hasSmallWhole && !hasLongWhole && (mark == ',' || !english)) {
      // The column has whole counts below 1000 and no longer ones, so the mark separates thousands.
      return mark == ',' ? '.' : ',';
    } else if (english || (delimiter == '\t' && mark == ',' && !hasLongWhole)) {
      return '.';
    }
    throw new NumberFormatException(
        ("is \"%s\", and nothing in the column shows whether \"%s\" marks decimals or"
                + " thousands; write it without thousands separators, or with another decimal")
            .formatted(digits, mark));
  }

  private static Matcher shape(String text) {
    String even = text.length() > LONGEST ? "" : text.replaceAll("[\u2212\u2010-\u2014]", "-");
    return SHAPE.matcher(GAPS.matcher(even).replaceAll(""));
  }

  private static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= 15;
  }
}
