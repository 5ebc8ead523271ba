package org.cohortbook.grid;

import java.util.List;

/**
 * Steps through the references, numbers, words and quoted parts of a formula, and passes over the
 * signs between them. A run scans every formula of a workbook, so this uses no regular expression.
 */
final class FormulaScanner {
  enum Kind {
    /** A text in quotes, or what is in square brackets: a table's column or another file. */
    QUOTED,
    REFERENCE,
    NUMBER,
    /** A name, or a function with its opening bracket. */
    WORD
  }

  private static final int NONE = -1;
  private static final List<String> ASKING_PLACE = List.of("ROW(", "ROWS(", "COLUMN(", "COLUMNS(");

  private final String formula;
  private final char[] text;
  private Kind kind = Kind.WORD;
  private int start;
  private int cells;
  private int end;

  /** Where the token before this one starts, if that is a word. */
  private int wordBefore = NONE;

  FormulaScanner(String formula) {
    this.formula = formula;
    text = formula.toCharArray();
  }

  /** Moves to the next token, if there is one. */
  boolean next() {
    wordBefore = kind == Kind.WORD && end > 0 ? start : NONE;
    for (start = end; start < text.length; start++) {
      if (!isSign(text[start])
          && (take(Kind.QUOTED, quoted())
              || take(Kind.REFERENCE, reference())
              || take(Kind.NUMBER, number())
              || take(Kind.WORD, word()))) {
        return true;
      }
    }
    return false;
  }

  Kind kind() {
    return kind;
  }

  /**
   * Whether a reference is to values in this workbook, and not one whose place alone is asked for,
   * as in ROW(A1).
   */
  boolean isRead() {
    if (wordBefore != NONE) {
      for (String function : ASKING_PLACE) {
        if (formula.regionMatches(true, wordBefore, function, 0, function.length())) {
          return false;
        }
      }
    }
    return at(start - 1) != ']';
  }

  int start() {
    return start;
  }

  /** Where a reference's cells start, after any sheet and its exclamation mark. */
  int cellsStart() {
    return cells;
  }

  int end() {
    return end;
  }

  String text() {
    return formula.substring(start, end);
  }

  private boolean take(Kind found, int until) {
    if (until != NONE) {
      kind = found;
      end = until;
    }
    return until != NONE;
  }

  private char at(int i) {
    return i >= 0 && i < text.length ? text[i] : '\0';
  }

  private int quoted() {
    if (at(start) != '[') {
      return closing(start, '"');
    }
    int i = start + 1;
    while (i < formula.length() && at(i) != '[' && at(i) != ']') {
      i += at(i) == '\'' ? 2 : 1;
    }
    return at(i) == ']' ? i + 1 : NONE;
  }

  /** The end of what starts with that quote, within which a doubled quote stands for one. */
  private int closing(int from, char quote) {
    int i = at(from) == quote ? formula.indexOf(quote, from + 1) : NONE;
    while (i != NONE && at(i + 1) == quote) {
      i = formula.indexOf(quote, i + 2);
    }
    return i == NONE ? NONE : i + 1;
  }

  private int reference() {
    int sheet = at(start) == '\'' ? closing(start, '\'') : skipName(start);
    boolean named = sheet > start + (at(start) == '\'' ? 2 : 0) && at(sheet) == '!';
    int until = named ? cellsFrom(sheet + 1) : NONE;
    return until == NONE ? cellsFrom(start) : until;
  }

  private int cellsFrom(int from) {
    cells = from;
    int column = letters(cells);
    int cell = digits(column);
    if (cell != NONE) {
      int last = at(cell) == ':' ? digits(letters(cell + 1)) : NONE;
      return isEnd(last) ? last : isEnd(cell) ? cell : NONE;
    }
    int row = digits(cells);
    int last = at(column) == ':' ? letters(column + 1) : at(row) == ':' ? digits(row + 1) : NONE;
    return isEnd(last) ? last : NONE;
  }

  private boolean isEnd(int i) {
    return i != NONE && !isLetter(at(i)) && !isDigit(at(i)) && "_(![".indexOf(at(i)) < 0;
  }

  private int letters(int from) {
    int first = at(from) == '$' ? from + 1 : from;
    int i = first;
    while (isLetter(at(i))) {
      i++;
    }
    return i > first && i - first <= 3 ? i : NONE;
  }

  private int digits(int from) {
    int first = at(from) == '$' ? from + 1 : from;
    int i = skipDigits(first);
    return i > first && i - first <= 7 ? i : NONE;
  }

  private int number() {
    int whole = skipDigits(start);
    int i = at(whole) == '.' ? skipDigits(whole + 1) : whole;
    if (whole == start && i <= start + 1) {
      return NONE;
    }
    int exponent = at(i + 1) == '-' || at(i + 1) == '+' ? i + 2 : i + 1;
    return (at(i) == 'e' || at(i) == 'E') && isDigit(at(exponent)) ? skipDigits(exponent) : i;
  }

  private int word() {
    if (!Character.isLetter(formula.codePointAt(start)) && at(start) != '_' && at(start) != '\\') {
      return NONE;
    }
    int i = skipName(at(start) == '\\' ? start + 1 : start);
    return at(i) == '(' ? i + 1 : i;
  }

  private int skipName(int from) {
    int i = from;
    while (i < text.length) {
      char c = text[i];
      if (c < 128
          ? !(isLetter(c) || isDigit(c) || c == '_' || c == '.')
          : !Character.isLetterOrDigit(formula.codePointAt(i))) {
        break;
      }
      i += Character.isHighSurrogate(c) ? 2 : 1;
    }
    return i;
  }

  private int skipDigits(int from) {
    int i = from;
    while (isDigit(at(i))) {
      i++;
    }
    return i;
  }

  /** The commonest characters that start no token. */
  private static boolean isSign(char c) {
    return c >= '(' && c <= '-';
  }

  private static boolean isLetter(char c) {
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
