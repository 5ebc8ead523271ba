package org.cohortbook.demography;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealVector;

/**
 * Finds the cells that proportional fitting tends to, by Newton's method. Proportional fitting
 * itself converges very slowly when controls leave almost no one for some cell.
 */
final class NewtonFit extends RealLinearOperator {
  private static final int MOST_STEPS = 100;
  private static final int MOST_ITERATIONS = 500;

  /** No cell's logarithm moves by more than this in a step. */
  private static final double LONGEST_STEP = 2;

  /** Keeps the equations solvable although some margins follow from others. */
  private static final double RIDGE = 1e-13;

  private final double[] cells;
  private final List<Raking.Margin> margins;

  /** The square root of each margin's sum, by which its equation is scaled. */
  private final double[] scales;

  private NewtonFit(double[] cells, List<Raking.Margin> margins) {
    this.cells = cells;
    this.margins = margins;
    scales = new double[margins.size()];
  }

  /** The fitted cells; empty if the margins cannot all be met to within that share. */
  static Optional<double[]> of(double[] start, List<Raking.Margin> margins, double close) {
    NewtonFit fit = new NewtonFit(start.clone(), margins);
    for (int step = 0; step < MOST_STEPS; step++) {
      if (margins.stream().allMatch(margin -> margin.miss(fit.cells) <= close)) {
        return Optional.of(fit.cells);
      }
      fit.step();
    }
    return Optional.empty();
  }

  private void step() {
    Arrays.setAll(scales, i -> Math.sqrt(Math.max(margins.get(i).sum(cells), 1e-30)));
    RealVector gaps =
        new ArrayRealVector(
            IntStream.range(0, scales.length)
                .mapToDouble(i -> (margins.get(i).target() - margins.get(i).sum(cells)) / scales[i])
                .toArray());
    RealVector solution = new ArrayRealVector(scales.length);
    try {
      solution =
          new ConjugateGradient(MOST_ITERATIONS, 1e-4, false).solveInPlace(this, gaps, solution);
    } catch (MaxCountExceededException unfinished) {
      // The solution so far still points the right way.
    }
    double[] change = spread(solution);
    double longest =
        IntStream.range(0, cells.length)
            .filter(i -> cells[i] > 0)
            .mapToDouble(i -> Math.abs(change[i]))
            .max()
            .orElse(0);
    Arrays.setAll(
        cells,
        i ->
            cells[i] == 0
                ? 0
                : cells[i] * Math.exp(change[i] / Math.max(1, longest / LONGEST_STEP)));
  }

  /** The change in each cell's logarithm that these changes in the margins' factors make. */
  private double[] spread(RealVector factors) {
    double[] change = new double[cells.length];
    for (int i = 0; i < scales.length; i++) {
      for (int cell : margins.get(i).cells()) {
        change[cell] += factors.getEntry(i) / scales[i];
      }
    }
    return change;
  }

  @Override
  public RealVector operate(RealVector factors) {
    double[] change = spread(factors);
    Arrays.setAll(change, i -> change[i] * cells[i]);
    return new ArrayRealVector(
        IntStream.range(0, scales.length)
            .mapToDouble(i -> margins.get(i).sum(change) / scales[i] + RIDGE * factors.getEntry(i))
            .toArray());
  }

  @Override
  public int getRowDimension() {
    return scales.length;
  }

  @Override
  public int getColumnDimension() {
    return scales.length;
  }
}
