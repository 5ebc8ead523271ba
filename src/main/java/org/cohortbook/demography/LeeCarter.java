package org.cohortbook.demography;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** The Lee-Carter fit: log rate(age, year) = a(age) + b(age) x k(year), with b summing to 1. */
public final class LeeCarter {
  public static final double LARGEST_MEMORY = 0.98;

  private final int[] years;
  private final double[] a;
  private final double[] b;
  private final double[] k;

  /** {@code logs} has a row for each of at least three years, and a column for each age. */
  public LeeCarter(int[] years, double[][] logs) {
    this.years = years.clone();
    a =
        IntStream.range(0, logs[0].length)
            .mapToDouble(
                age -> Arrays.stream(logs).mapToDouble(year -> year[age]).average().orElseThrow())
            .toArray();
    double[][] centred =
        Arrays.stream(logs)
            .map(
                year ->
                    IntStream.range(0, a.length).mapToDouble(age -> year[age] - a[age]).toArray())
            .toArray(double[][]::new);
    SingularValueDecomposition svd =
        new SingularValueDecomposition(new Array2DRowRealMatrix(centred));
    double[] pattern = svd.getV().getColumn(0);
    double sum = Arrays.stream(pattern).sum();
    // Where rises and falls cancel exactly, b cannot sum to 1. Its scale does not affect the rates.
    double scale = Math.abs(sum) > 1e-9 ? sum : 1;
    b = Arrays.stream(pattern).map(value -> value / scale).toArray();
    k =
        Arrays.stream(svd.getU().getColumn(0))
            .map(value -> value * svd.getSingularValues()[0] * scale)
            .toArray();
  }

  /** The logs of rates by year and age. A 0 counts as half the smallest other rate of its age. */
  public static double[][] logs(double[][] rates) {
    double[][] logs = new double[rates.length][rates[0].length];
    for (int age = 0; age < rates[0].length; age++) {
      int column = age;
      double floor =
          Arrays.stream(rates)
                  .mapToDouble(year -> year[column])
                  .filter(rate -> rate > 0)
                  .min()
                  .orElse(2)
              / 2;
      for (int year = 0; year < rates.length; year++) {
        logs[year][age] = Math.log(Math.max(rates[year][age], floor));
      }
    }
    return logs;
  }

  public double[] a() {
    return a.clone();
  }

  public double[] b() {
    return b.clone();
  }

  public double[] k() {
    return k.clone();
  }

  /** The years from the first to the last. */
  public int span() {
    return years[years.length - 1] - years[0];
  }

  /** The standard deviation of a year's step in k, taken as a random walk with drift. */
  public double walkDeviation() {
    double drift = (k[k.length - 1] - k[0]) / span();
    return deviation(i -> k[i] - k[i - 1] - drift * gap(i));
  }

  /** The share of k that is left after a year, taken as returning to 0; from 0 to 0.98. */
  public double memory() {
    double products = IntStream.range(1, k.length).mapToDouble(i -> k[i] * k[i - 1]).sum();
    double squares = IntStream.range(1, k.length).mapToDouble(i -> k[i - 1] * k[i - 1]).sum();
    return products <= 0
        ? 0
        : Math.min(LARGEST_MEMORY, Math.pow(products / squares, (k.length - 1.0) / span()));
  }

  /** The standard deviation of a year's step in k, taken as returning to 0. */
  public double returnDeviation() {
    return deviation(i -> k[i] - k[i - 1] * Math.pow(memory(), gap(i)));
  }

  private double deviation(IntToDoubleFunction residual) {
    return Math.sqrt(
        IntStream.range(1, k.length)
                .mapToDouble(i -> Math.pow(residual.applyAsDouble(i), 2) / gap(i))
                .sum()
            / (k.length - 2));
  }

  private int gap(int i) {
    return years[i] - years[i - 1];
  }
}
