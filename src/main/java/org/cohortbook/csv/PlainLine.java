package org.cohortbook.csv;

import java.util.function.Consumer;

/** A line of delimited text whose only quotes are around whole fields, as nearly all lines are. */
final class PlainLine {
  private PlainLine() {}

  /**
   * Gives each field, and says whether the line is plain. If not, the caller must discard the
   * fields that it got.
   */
  static boolean split(String line, char delimiter, Consumer<String> fields) {
    int quote = line.indexOf('"');
    for (int from = 0, to; from <= line.length(); from = to + 1) {
      if (from == quote) {
        to = line.indexOf('"', from + 1) + 1;
        if (to == 0 || (to < line.length() && line.charAt(to) != delimiter)) {
          return false;
        }
        fields.accept(line.substring(from + 1, to - 1));
        quote = line.indexOf('"', to);
      } else {
        to = line.indexOf(delimiter, from);
        to = to < 0 ? line.length() : to;
        if (quote >= 0 && quote < to) {
          return false;
        }
        fields.accept(
            delimiter == '\t' ? line.substring(from, to) : line.substring(from, to).strip());
      }
    }
    return true;
  }
}
