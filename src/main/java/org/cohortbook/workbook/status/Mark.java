package org.cohortbook.workbook.status;

import java.util.Objects;
import org.cohortbook.table.Field;
import org.jspecify.annotations.Nullable;

/**
 * What must hold of a cell. Cells with equal marks are watched together.
 *
 * @param measure keeps numbers of different sizes out of one checksum, in which the small would be
 *     lost
 * @param range the numbers that a live input may be
 */
record Mark(Kind kind, String reason, String measure, @Nullable Field range) {
  enum Kind {
    /** It keeps its text, or its whole number. */
    TEXT,
    /** It keeps its number, or stays empty. */
    NUMBER,
    /** It is any number in the range. */
    LIVE,
    /** It is any number in the range, or is empty. */
    OPTIONAL
  }

  static Mark text(String reason) {
    return new Mark(Kind.TEXT, reason, "", null);
  }

  static Mark number(String reason, String measure) {
    return new Mark(Kind.NUMBER, reason, measure, null);
  }

  /** An input that formulas follow. {@code where} is as in "on the sheet White". */
  static Mark input(Field range, boolean optional, String where) {
    return new Mark(
        optional ? Kind.OPTIONAL : Kind.LIVE,
        "%s %s is %sout of range or no number"
            .formatted(range.name(), where, optional ? "" : "empty, "),
        "",
        range);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Mark that
            && kind == that.kind
            && reason.equals(that.reason)
            && measure.equals(that.measure)
            && Objects.equals(range, that.range));
  }

  @Override
  public int hashCode() {
    return reason.hashCode() * 31 + measure.hashCode();
  }
}
