package org.cohortbook.workbook.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Takes the numbers out of ranges and arrays, as the functions that summarize them do. */
final class Samples {
  private static final String GAP =
      "an empty cell among those that IF picks, which programs count differently";

  private Samples() {}

  /** Texts and blanks in a range are passed over, and the first error is the result. */
  static double[] of(List<Value> values) {
    return of(values, item -> Unproven.unless(false, GAP));
  }

  /**
   * Summarizes the numbers. Excel takes an empty cell that IF hands on for 0, and LibreOffice
   * passes over it, so with such a cell both readings must give the same result.
   */
  static Scalar summarize(List<Value> values, Function<double[], Scalar> summary) {
    List<Scalar> gaps = new ArrayList<>();
    double[] numbers = of(values, gaps::add);
    if (!gaps.isEmpty()) {
      Value withZeros =
          ErrorValue.caught(
              () -> summary.apply(Arrays.copyOf(numbers, numbers.length + gaps.size())));
      Unproven.unless(withZeros.equals(ErrorValue.caught(() -> summary.apply(numbers))), GAP);
    }
    return summary.apply(numbers);
  }

  private static double[] of(List<Value> values, Consumer<Scalar> gaps) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    Set<String> errors = new LinkedHashSet<>();
    for (Value value : values) {
      value.forEach(
          item -> {
            if (item.isError()) {
              errors.add(item.text());
            } else if (item.isBlank() && value instanceof Matrix) {
              gaps.accept(item);
            } else if (counts(item, value)) {
              numbers.add(item.number());
            }
          });
    }
    throwAny(errors);
    return numbers.build().toArray();
  }

  /** Programs differ on which of several errors wins. */
  static void throwAny(Set<String> errors) {
    Unproven.unless(errors.size() < 2, "different errors in one range");
    if (!errors.isEmpty()) {
      throw new ErrorValue(errors.iterator().next());
    }
  }

  static double[] of(Value value) {
    return of(List.of(value));
  }

  /** Whether an item of a value counts as a number. */
  static boolean counts(Scalar item, Value within) {
    if (item.isNumber() || item.isError()) {
      return item.isNumber();
    }
    if (within instanceof Scalar) {
      Unproven.unless(item.isTruth(), "a text or nothing among the numbers of a function");
      return true;
    }
    // Excel passes over TRUE in a range, and LibreOffice counts it as 1.
    Unproven.unless(
        !item.isTruth() || item.equals(Scalar.NO_BRANCH),
        "TRUE or FALSE among the numbers of a range");
    Unproven.unless(!item.isBlank() || !(within instanceof Matrix), GAP);
    return false;
  }

  /** The pairs in which both are numbers, as two series. */
  static double[][] pairs(Value first, Value second) {
    Unproven.unless(first.hasShapeOf(second), "two ranges of different shapes");
    Set<String> errors = new HashSet<>();
    DoubleStream.Builder a = DoubleStream.builder();
    DoubleStream.Builder b = DoubleStream.builder();
    int rows = Math.max(first.usedRows(), second.usedRows());
    int columns = Math.max(first.usedColumns(), second.usedColumns());
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        Scalar x = first.get(row, column);
        Scalar y = second.get(row, column);
        if (x.isError() || y.isError()) {
          Unproven.unless(x.isNumber() || y.isNumber() || x.equals(y), "an error beside no number");
          errors.add((x.isError() ? x : y).text());
        } else if (counts(x, first) && counts(y, second)) {
          a.add(x.number());
          b.add(y.number());
        }
      }
    }
    throwAny(errors);
    return new double[][] {a.build().toArray(), b.build().toArray()};
  }

  /** The items, row by row, of a value that must hold numbers only. */
  static DoubleStream all(Value value) {
    return Arrays.stream(table(value)).flatMapToDouble(Arrays::stream);
  }

  /** The rows of a value that must hold numbers only. */
  static double[][] table(Value value) {
    value.forEach(
        item -> Unproven.unless(item.isNumber(), "a matrix that holds more than numbers"));
    Unproven.unless(
        (long) value.usedRows() * value.usedColumns() == value.size(),
        "a matrix that holds more than numbers");
    double[][] rows = new double[value.rows()][value.columns()];
    for (int row = 0; row < rows.length; row++) {
      int thisRow = row;
      Arrays.setAll(rows[row], column -> value.get(thisRow, column).number());
    }
    return rows;
  }
}
