package org.cohortbook.compare;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.workbook.StoredModel;
import org.jspecify.annotations.Nullable;

/**
 * One way in which two workbooks differ.
 *
 * @param what the cell in words, or its address
 * @param expected null where the expected workbook has no such cell; likewise {@code actual}
 * @param unit that of a model's cell
 */
public record CellDifference(
    Kind kind, String what, @Nullable Side expected, @Nullable Side actual, @Nullable Unit unit) {
  public CellDifference(Kind kind, String what, @Nullable Side expected, @Nullable Side actual) {
    this(kind, what, expected, actual, null);
  }

  public enum Kind {
    INPUT,
    SETTING,
    OVERRIDE,
    /** A typed value on one of the user's own sheets. */
    VALUE,
    FORMULA,
    SHEET,
    /** A computed cell that differs, or that only one workbook has. */
    DOWNSTREAM;

    /** Whether someone typed the difference, so that others may follow from it. */
    boolean isCause() {
      return this == INPUT || this == SETTING || this == OVERRIDE || this == VALUE;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What one workbook has, and where; the cell is null for a default or a whole sheet. */
  public record Side(@Nullable Address cell, Content content) {
    /** A model cell with the value that Excel would show; null if the workbook leaves it empty. */
    static @Nullable Side of(StoredModel model, @Nullable Cell cell) {
      Content content =
          cell == null ? Content.BLANK : model.placement().contentBefore(cell, model.book());
      if (cell == null || content.isEmpty()) {
        return null;
      }
      boolean unusable = !content.isNumber() && model.placement().departs(cell);
      return new Side(
          model.placement().findBefore(cell),
          unusable ? content : Content.of(cell.value()).withFormula(content.formula()));
    }

    /** The formula if {@code formula} is wanted and there is one; else the value. */
    public String show(boolean formula) {
      return formula && content.formula() != null
          ? "=" + content.formula()
          : content.isNumber() ? Unit.PLAIN.show(content.number()) : content.shown();
    }
  }

  /** Where to look: in the actual workbook, or else in the expected. */
  public @Nullable Address cell() {
    return actual != null && actual.cell() != null
        ? actual.cell()
        : expected == null ? null : expected.cell();
  }

  public String change() {
    boolean formula = kind == Kind.FORMULA || kind == Kind.OVERRIDE;
    if (expected == null || actual == null) {
      String value = requireNonNull(expected == null ? actual : expected).show(formula);
      return (expected == null ? "added" : "missing") + (value.isEmpty() ? "" : " (" + value + ")");
    }
    return expected.show(formula) + " -> " + actual.show(formula);
  }
}
