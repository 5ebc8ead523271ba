package org.cohortbook.workbook.formula;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.poi.ss.formula.functions.FinanceLib;

/** Compound growth and annuities, which planners use for growth rates as much as for money. */
final class FinanceFunctions {
  private static final double LOWEST_RATE = -0.5;
  private static final double HIGHEST_RATE = 1;

  private FinanceFunctions() {}

  static void define(Functions f) {
    f.addNumber(
        "FV",
        "vvv,vv",
        a ->
            finite(
                a,
                FinanceLib.fv(rate(a), periods(a, 1), a.number(2), a.number(3, 0), inAdvance(a))));
    f.addNumber(
        "PV",
        "vvv,vv",
        a ->
            finite(
                a,
                FinanceLib.pv(rate(a), periods(a, 1), a.number(2), a.number(3, 0), inAdvance(a))));
    f.addNumber(
        "PMT",
        "vvv,vv",
        a ->
            finite(
                a,
                FinanceLib.pmt(rate(a), periods(a, 1), a.number(2), a.number(3, 0), inAdvance(a))));
    f.addNumber(
        "NPER",
        "vvv,vv",
        a ->
            finite(
                a,
                FinanceLib.nper(rate(a), a.number(1), a.number(2), a.number(3, 0), inAdvance(a))));
    f.addNumber("NPV", "sr,,r", a -> FinanceLib.npv(rate(a), flows(a, 1)));
    f.addNumber(
        "FVSCHEDULE",
        "sr",
        a ->
            Samples.all(a.reference(1))
                .reduce(a.strictNumber(0), (amount, rate) -> amount * (1 + rate)));
    f.addNumber(
        "RRI",
        "vvv",
        a -> {
          a.require(a.number(1) > 0 && a.number(2) > 0, "an amount of 0 or less");
          return Math.pow(a.number(2) / a.number(1), 1 / periods(a, 0)) - 1;
        });
    f.addNumber(
        "RATE",
        "vvv,vv",
        a -> {
          double periods = periods(a, 0);
          a.require(periods >= 2 && periods <= 500, "an unusual number of periods");
          double[] flows = {a.number(2), a.number(1), a.number(3, 0)};
          return root(
              a,
              flows,
              rate -> FinanceLib.pv(rate, periods, flows[1], flows[2], inAdvance(a)) - flows[0]);
        });
    f.addNumber(
        "IRR",
        "r",
        a -> {
          a.require(a.value(0).size() > 1, "a single value for a range");
          double[] flows = flows(a, 0);
          return root(a, flows, rate -> FinanceLib.npv(rate, flows));
        });
  }

  private static double finite(Arguments a, double amount) {
    a.require(Double.isFinite(amount), "arguments that have no answer");
    return amount;
  }

  private static double rate(Arguments a) {
    double rate = a.number(0);
    a.require(rate == 0 || (rate > -1 && Math.abs(rate) > 1e-6), "such a rate");
    return rate;
  }

  private static double periods(Arguments a, int i) {
    a.require(a.number(i) > 0 && a.number(i) <= 10_000, "an unusual number of periods");
    return a.number(i);
  }

  private static boolean inAdvance(Arguments a) {
    return a.number(4, 0) != 0;
  }

  private static double[] flows(Arguments a, int first) {
    a.require(a.from(first).stream().allMatch(Value::isLine), "a block of cells");
    return Samples.of(a.from(first));
  }

  /** The one rate at which flows that change their sign once are worth nothing. */
  private static double root(Arguments a, double[] flows, UnivariateFunction worth) {
    double[] signs = Arrays.stream(flows).filter(flow -> flow != 0).map(Math::signum).toArray();
    a.require(
        IntStream.range(1, signs.length).filter(i -> signs[i] != signs[i - 1]).count() == 1
            && worth.value(LOWEST_RATE) * worth.value(HIGHEST_RATE) < 0,
        "no single ordinary rate");
    return new BrentSolver(1e-15, 1e-15).solve(10_000, worth, LOWEST_RATE, HIGHEST_RATE);
  }
}
