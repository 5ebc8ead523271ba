package org.cohortbook.demography;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

/** A polynomial fitted by least squares, with the constant coefficient first. */
public record Polynomial(List<Double> coefficients, double adjustedRSquared) {
  /** Needs more points than the degree. */
  public static Polynomial fit(double[] x, double[] y, int degree) {
    if (x.length == degree + 1) {
      // The library wants more points than coefficients. Each point twice gives the same curve.
      return fit(
          DoubleStream.concat(Arrays.stream(x), Arrays.stream(x)).toArray(),
          DoubleStream.concat(Arrays.stream(y), Arrays.stream(y)).toArray(),
          degree);
    }
    // Powers of x / scale keep the cubic well conditioned.
    double scale = Math.max(1, Arrays.stream(x).map(Math::abs).max().orElse(1));
    double[][] powers = new double[x.length][degree + 1];
    for (int i = 0; i < x.length; i++) {
      for (int power = 0; power <= degree; power++) {
        powers[i][power] = Math.pow(x[i] / scale, power);
      }
    }
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.setNoIntercept(true);
    regression.newSampleData(y, powers);
    double[] scaled = regression.estimateRegressionParameters();
    double mean = Arrays.stream(y).average().orElse(0);
    double total = Arrays.stream(y).map(value -> (value - mean) * (value - mean)).sum();
    int freedom = x.length - degree - 1;
    double unexplained =
        total == 0
            ? 0
            : regression.calculateResidualSumOfSquares() / total * (x.length - 1) / freedom;
    return new Polynomial(
        IntStream.rangeClosed(0, degree).mapToObj(i -> scaled[i] / Math.pow(scale, i)).toList(),
        1 - unexplained);
  }

  /** The least-squares slope; 0 for a single point. */
  public static double slope(double[] x, double[] y) {
    if (x.length < 2) {
      return 0;
    }
    return fit(Arrays.stream(x).map(value -> value - x[0]).toArray(), y, 1).coefficients.get(1);
  }

  public int degree() {
    return coefficients.size() - 1;
  }
}
