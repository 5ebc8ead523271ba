package org.cohortbook.workbook.formula;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;

/** Functions of whole arrays. */
final class ArrayFunctions {
  private ArrayFunctions() {}

  static void define(Functions f) {
    f.addNumber("SUMPRODUCT", "a,,a", ArrayFunctions::sumOfProducts);
    f.add(
        "TRANSPOSE",
        "a",
        a -> {
          a.require(a.mode() == Evaluator.Mode.ARRAY_FORMULA, "no array formula around it");
          Value table = a.table(0);
          int height = table.columns();
          int width = table.rows();
          return Matrix.of(height, width, (i, j) -> table.get(j, i));
        });
    f.add(
        "MMULT",
        "aa",
        a -> {
          RealMatrix left = matrix(a, 0);
          RealMatrix right = matrix(a, 1);
          ErrorValue.unless(left.getColumnDimension() == right.getRowDimension(), ErrorValue.VALUE);
          return Matrix.of(left.multiply(right).getData());
        });
    f.add("FREQUENCY", "aa", ArrayFunctions::frequencies);
    f.addNumber("MDETERM", "a", a -> decompose(a).getDeterminant());
    f.add("MINVERSE", "a", a -> Matrix.of(decompose(a).getSolver().getInverse().getData()));
  }

  private static RealMatrix matrix(Arguments a, int i) {
    return MatrixUtils.createRealMatrix(Samples.table(a.table(i)));
  }

  private static LUDecomposition decompose(Arguments a) {
    ErrorValue.unless(a.table(0).rows() == a.table(0).columns(), ErrorValue.VALUE);
    RealMatrix matrix = matrix(a, 0);
    LUDecomposition parts =
        new LUDecomposition(matrix, 1e-7 * matrix.getNorm() + Double.MIN_NORMAL);
    a.require(parts.getSolver().isNonSingular(), "a nearly singular matrix");
    return parts;
  }

  /**
   * How many numbers lie up to each limit and above the one before, and then how many above all.
   */
  private static Value frequencies(Arguments a) {
    a.table(0).forEach(item -> a.require(!item.isError(), "an error"));
    double[] numbers = Samples.of(a.table(0));
    double[] limits = Samples.all(a.table(1)).toArray();
    a.require(
        numbers.length > 0
            && MathArrays.isMonotonic(limits, MathArrays.OrderDirection.INCREASING, true),
        "no numbers, or limits that do not ascend");
    double[][] counts = new double[limits.length + 1][1];
    for (double number : numbers) {
      int at = Arrays.binarySearch(limits, number);
      counts[at < 0 ? -at - 1 : at][0]++;
    }
    return Matrix.of(counts);
  }

  /** Texts and blanks count as 0. */
  private static double sumOfProducts(Arguments a) {
    List<Value> factors = IntStream.range(0, a.count()).mapToObj(a::table).toList();
    a.require(factors.stream().allMatch(factors.get(0)::hasShapeOf), "ranges of different shapes");
    int rows = factors.stream().mapToInt(Value::usedRows).max().orElse(0);
    int columns = factors.stream().mapToInt(Value::usedColumns).max().orElse(0);
    double sum = 0;
    Set<String> errors = new HashSet<>();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        double product = 1;
        boolean faulty = false;
        boolean hasText = false;
        for (Value factor : factors) {
          Scalar item = factor.get(row, column);
          if (item.isError()) {
            errors.add(item.text());
          }
          faulty |= item.isError();
          hasText |= item.isText();
          product *= !item.isBlank() && Samples.counts(item, factor) ? item.number() : 0;
        }
        a.require(!faulty || !hasText, "an error beside a text");
        sum += product;
      }
    }
    Samples.throwAny(errors);
    return sum;
  }
}
