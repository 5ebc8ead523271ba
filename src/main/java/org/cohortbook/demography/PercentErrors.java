package org.cohortbook.demography;

import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Collects percent errors of projected against observed values. With none, measures are NaN. */
public final class PercentErrors {
  private final DescriptiveStatistics signed = new DescriptiveStatistics();
  private final DescriptiveStatistics absolute = new DescriptiveStatistics();
  private int zeros;

  public static double of(double projected, double observed) {
    return 100 * (projected - observed) / observed;
  }

  /** An observation of zero has no percent error, and is counted apart. */
  public void add(double projected, double observed) {
    if (observed == 0) {
      zeros++;
    } else {
      signed.addValue(of(projected, observed));
      absolute.addValue(Math.abs(of(projected, observed)));
    }
  }

  public long count() {
    return signed.getN();
  }

  public int zeros() {
    return zeros;
  }

  /** Mean absolute percent error. */
  public double mape() {
    return absolute.getMean();
  }

  public double medianApe() {
    return absolute.getPercentile(50);
  }

  /** Mean algebraic percent error: positive where projections run high. */
  public double malpe() {
    return signed.getMean();
  }
}
