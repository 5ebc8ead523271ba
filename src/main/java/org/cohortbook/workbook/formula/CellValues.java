package org.cohortbook.workbook.formula;

import org.cohortbook.grid.Content;
import org.jspecify.annotations.Nullable;

/** Converts between what a cell holds and what a formula sees. */
public final class CellValues {
  private CellValues() {}

  /** Null for a formula that was saved without its value. */
  static @Nullable Scalar scalar(Content content) {
    return switch (content.kind()) {
      case NUMBER, DATE, PENDING -> Scalar.of(content.number());
      case BOOLEAN -> Scalar.of(content.number() != 0);
      case ERROR -> Scalar.error(content.text());
      case TEXT, BLANK ->
          content.isStored() ? new Scalar(Scalar.Type.TEXT, 0, content.exactText()) : Scalar.BLANK;
      case UNCOMPUTED -> null;
    };
  }

  /** A result as a cell's content. If it equals the date that the cell holds, it stays a date. */
  static Content content(Scalar value, Content present) {
    return switch (value.type()) {
      case NUMBER, BLANK ->
          present.kind() == Content.Kind.DATE && present.number() == value.number()
              ? present
              : Content.of(value.number());
      case TEXT -> Content.ofCell(value.text());
      case TRUTH -> Content.of(value.number() != 0);
      case ERROR -> Content.error(value.text());
    };
  }

  /** Whether two cells have the same value, ignoring a number's last digits and an error's code. */
  public static boolean isSame(Content first, Content second) {
    Scalar a = scalar(first);
    Scalar b = scalar(second);
    if (a == null || b == null) {
      return false;
    }
    if ((a.isNumber() || a.isTruth()) && (b.isNumber() || b.isTruth())) {
      return Math.abs(a.number() - b.number()) <= 1e-9 * Math.max(1e-3, Math.abs(a.number()));
    }
    return a.isError() ? b.isError() : a.equals(b);
  }
}
