package org.cohortbook.workbook.formula;

import java.util.regex.Pattern;
import org.apache.poi.ss.util.NumberComparer;
import org.cohortbook.problem.Limits;

/**
 * One value, and its conversions. Converting an error value throws it.
 *
 * @param number also 1 or 0 for a truth value
 * @param text also the code of an error
 */
record Scalar(Type type, double number, String text) implements Value {
  enum Type {
    BLANK,
    NUMBER,
    TEXT,
    TRUTH,
    ERROR
  }

  static final Scalar BLANK = new Scalar(Type.BLANK, 0, "");
  static final Scalar TRUE = new Scalar(Type.TRUTH, 1, "TRUE");
  static final Scalar FALSE = new Scalar(Type.TRUTH, 0, "FALSE");

  /**
   * What IF gives where it has no third argument. Unlike other truth values, all programs leave it
   * out of a sum.
   */
  static final Scalar NO_BRANCH = new Scalar(Type.TRUTH, 0, "false");

  private static final String RESIDUE = "residue";
  private static final Pattern PLAIN_WORDS = Pattern.compile("[A-Za-z0-9 ]*");

  static Scalar of(double number) {
    return Double.isFinite(number)
        ? new Scalar(Type.NUMBER, number + 0.0, "")
        : error(ErrorValue.NUMBER);
  }

  /**
   * A sum. If its terms cancel but for their last digits, one program gives 0 and another does not,
   * so it is marked as a residue.
   */
  static Scalar ofSum(double sum, double largestTerm) {
    return sum != 0 && Math.abs(sum) < 4e-15 * largestTerm
        ? new Scalar(Type.NUMBER, sum, RESIDUE)
        : of(sum);
  }

  static Scalar of(String text) {
    Unproven.unless(text.length() <= Limits.CELL_TEXT, "a text longer than a cell can hold");
    return new Scalar(Type.TEXT, 0, text);
  }

  static Scalar of(boolean truth) {
    return truth ? TRUE : FALSE;
  }

  static Scalar error(String code) {
    return new Scalar(Type.ERROR, 0, code);
  }

  @Override
  public int rows() {
    return 1;
  }

  @Override
  public int columns() {
    return 1;
  }

  @Override
  public Scalar get(int row, int column) {
    return this;
  }

  boolean isBlank() {
    return type == Type.BLANK;
  }

  boolean isNumber() {
    return type == Type.NUMBER;
  }

  boolean isText() {
    return type == Type.TEXT;
  }

  boolean isTruth() {
    return type == Type.TRUTH;
  }

  boolean isError() {
    return type == Type.ERROR;
  }

  boolean isResidue() {
    return isNumber() && text.equals(RESIDUE);
  }

  /**
   * This value; declines a residue. It is for steps that depend on whether a number is exactly 0.
   */
  Scalar settled() {
    Unproven.unless(
        !isResidue(), "a sum that is 0 but for its last digits, which programs treat differently");
    return this;
  }

  /** This value; throws it if it is an error. */
  Scalar checked() {
    ErrorValue.unless(!isError(), text);
    return this;
  }

  double toNumber() {
    return checked().isText() ? NumberText.toNumber(text) : number;
  }

  String toText() {
    Unproven.unless(!checked().isTruth(), "TRUE or FALSE used as text");
    return isNumber() ? NumberText.toText(number) : text;
  }

  boolean toTruth() {
    Unproven.unless(!checked().isText(), "a text used as a condition");
    return settled().number != 0;
  }

  /** Whether the two are equal as by the equals sign, which ignores letter case. */
  boolean isEqual(Scalar other) {
    if (isText() && other.isText()) {
      return text.equalsIgnoreCase(other.text);
    }
    if (type != other.type && !isBlank() && !other.isBlank() && number != other.number) {
      return false;
    }
    return compare(other) == 0;
  }

  /** Numbers agree to 15 digits, and come before texts. A blank counts as 0 or as an empty text. */
  int compare(Scalar other) {
    if (number == 0 || other.number == 0) {
      settled();
      other.settled();
    }
    if (isBlank() || other.isBlank() || type == other.type) {
      return isText() || other.isText()
          ? compareTexts(text, other.text)
          : compare(number, other.number);
    }
    Unproven.unless(
        !isTruth() && !other.isTruth(), "TRUE or FALSE compared with a number or a text");
    return isText() ? 1 : -1;
  }

  private static int compare(double a, double b) {
    boolean close = a != b && Math.abs(a - b) <= 1e-13 * Math.abs(a);
    return close ? NumberComparer.compare(a, b) : Double.compare(a + 0.0, b + 0.0);
  }

  /** The order of signs and accents depends on the program and the language. */
  private static int compareTexts(String a, String b) {
    int same = 0;
    while (same < a.length() && a.regionMatches(true, same, b, same, 1)) {
      same++;
    }
    String first = a.substring(same, Math.min(same + 1, a.length()));
    String second = b.substring(same, Math.min(same + 1, b.length()));
    Unproven.unless(
        a.isEmpty() || b.isEmpty() || PLAIN_WORDS.matcher(first + second).matches(),
        "texts whose order depends on signs or accents");
    return first.compareToIgnoreCase(second);
  }
}
