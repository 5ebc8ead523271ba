package org.cohortbook.workbook.formula;

import static java.util.Objects.requireNonNull;

import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Kurtosis;
import org.apache.commons.math3.stat.descriptive.moment.Skewness;
import org.cohortbook.grid.Content;

/** Functions that summarize one list of numbers. */
final class StatisticFunctions {
  /** What SUBTOTAL and AGGREGATE compute, by their first argument, from 1. */
  private static final List<String> BY_NUMBER =
      List.of(
          "AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR",
          "VARP", "MEDIAN");

  private static final Map<String, ToDoubleFunction<double[]>> SUMMARIES =
      Map.ofEntries(
          Map.entry("SUM", StatisticFunctions::sum),
          Map.entry("SUMSQ", x -> Arrays.stream(x).map(each -> each * each).sum()),
          Map.entry("PRODUCT", x -> x.length == 0 ? 0 : StatUtils.product(x)),
          Map.entry("AVERAGE", StatisticFunctions::mean),
          Map.entry("MIN", x -> Arrays.stream(x).min().orElse(0)),
          Map.entry("MAX", x -> Arrays.stream(x).max().orElse(0)),
          Map.entry("MEDIAN", x -> percentile(x, (x.length - 1) / 2.0)),
          Map.entry("VAR", x -> variance(x, 1)),
          Map.entry("VARP", x -> variance(x, 0)),
          Map.entry("STDEV", x -> Math.sqrt(variance(x, 1))),
          Map.entry("STDEVP", x -> Math.sqrt(variance(x, 0))),
          Map.entry("DEVSQ", x -> variance(x, 0) * x.length),
          Map.entry("AVEDEV", x -> mean(Arrays.stream(deviations(x)).map(Math::abs).toArray())),
          Map.entry("GEOMEAN", x -> StatUtils.geometricMean(positive(x))),
          Map.entry(
              "HARMEAN", x -> 1 / mean(Arrays.stream(positive(x)).map(each -> 1 / each).toArray())),
          Map.entry("SKEW", x -> new Skewness().evaluate(varied(x))),
          Map.entry("KURT", x -> new Kurtosis().evaluate(varied(x))));

  private StatisticFunctions() {}

  static void define(Functions f) {
    SUMMARIES
        .keySet()
        .forEach(name -> f.add(withNewName(name), "r,,r", a -> summarize(name, a.from(0))));
    List.of("COUNT", "COUNTA")
        .forEach(name -> f.add(name, "r,,r", a -> summarize(name, a.from(0))));
    f.addNumber(
        "COUNTBLANK",
        "r",
        a ->
            (double)
                (a.reference(0).size()
                    - count(a.value(0), item -> !item.isBlank() && !item.equals(Scalar.of("")))));
    List.of("AVERAGE", "MIN", "MAX")
        .forEach(name -> f.add(name + "A", "r,,r", a -> summarize(name, withTextsAsZero(a))));
    f.addNumber("PERCENTRANK PERCENTRANK.INC", "rv", StatisticFunctions::percentRank);
    f.addNumber("MODE MODE.SNGL", "a", a -> mode(Samples.of(a.table(0))));
    f.addNumber("SMALL", "rv", a -> ranked(a, Samples.of(a.table(0)), 1, false));
    f.addNumber("LARGE", "rv", a -> ranked(a, Samples.of(a.table(0)), 1, true));
    f.addNumber("RANK RANK.EQ", "vr,v", a -> rank(a, 0));
    f.addNumber("RANK.AVG", "vr,v", a -> rank(a, 0.5));
    f.addNumber("PERCENTILE PERCENTILE.INC", "rv", a -> inclusive(a, a.number(1)));
    f.addNumber("QUARTILE QUARTILE.INC", "rv", a -> inclusive(a, a.whole(1) / 4.0));
    f.addNumber("PERCENTILE.EXC", "rv", a -> exclusive(a, a.number(1)));
    f.addNumber("QUARTILE.EXC", "rv", a -> exclusive(a, a.whole(1) / 4.0));
    f.addNumber("TRIMMEAN", "rv", StatisticFunctions::trimmedMean);
    f.add("SUBTOTAL", "sr,,r", StatisticFunctions::subtotal);
    f.add("AGGREGATE", "ssa,s", StatisticFunctions::aggregate);
  }

  private static String withNewName(String name) {
    return name.matches("(VAR|STDEV)P?")
        ? name + " " + (name.endsWith("P") ? name.replace("P", ".P") : name + ".S")
        : name;
  }

  /** What the function of that name, such as SUM, gives for these values. */
  static Scalar summarize(String name, List<Value> values) {
    if (!name.startsWith("COUNT")) {
      ToDoubleFunction<double[]> summary = requireNonNull(SUMMARIES.get(name));
      return Samples.summarize(
          values, x -> Scalar.ofSum(summary.applyAsDouble(x), name.equals("SUM") ? largest(x) : 0));
    }
    double count = 0;
    for (Value value : values) {
      count +=
          count(
              value,
              item -> {
                Unproven.unless(
                    !(value instanceof Scalar || value instanceof Matrix)
                        || !(item.isBlank()
                            || (name.equals("COUNTA") && item.equals(Scalar.NO_BRANCH))),
                    "an empty value to count");
                return name.equals("COUNT") ? Samples.counts(item, value) : !item.isBlank();
              });
    }
    return Scalar.of(count);
  }

  private static double largest(double[] x) {
    return Arrays.stream(x).map(Math::abs).max().orElse(0);
  }

  private static List<Value> withTextsAsZero(Arguments a) {
    List<Value> values = new ArrayList<>();
    for (Value value : a.from(0)) {
      value.forEach(
          item -> {
            a.require(value instanceof Reference || item.isNumber(), "a value that is no number");
            if (!item.isBlank()) {
              values.add(item.isError() ? item : Scalar.of(item.number()));
            }
          });
    }
    return values;
  }

  private static int count(Value value, Predicate<Scalar> test) {
    int[] count = {0};
    value.forEach(item -> count[0] += test.test(item) ? 1 : 0);
    return count[0];
  }

  /** Adds from first to last, as Excel and the model do, so that the last digits agree. */
  private static double sum(double[] x) {
    return x.length == 0 ? 0 : StatUtils.sum(x);
  }

  static double mean(double[] x) {
    return Operators.divide(sum(x), x.length);
  }

  static double[] deviations(double[] x) {
    double mean = mean(x);
    return Arrays.stream(x).map(each -> each - mean).toArray();
  }

  private static double variance(double[] x, int lostDegrees) {
    Unproven.unless(x.length > 0, "no numbers to measure the spread of");
    return Operators.divide(StatUtils.sumSq(deviations(x)), x.length - lostDegrees);
  }

  private static double[] positive(double[] x) {
    Unproven.unless(
        x.length > 0 && Arrays.stream(x).noneMatch(each -> each == 0), "a mean of nothing or of 0");
    ErrorValue.unless(Arrays.stream(x).allMatch(each -> each > 0), ErrorValue.NUMBER);
    return x;
  }

  private static double[] varied(double[] x) {
    Unproven.unless(x.length > 3 && variance(x, 1) > 1e-12, "too few different numbers");
    return x;
  }

  private static double mode(double[] x) {
    double[] modes = x.length == 0 ? x : StatUtils.mode(x);
    Unproven.unless(modes.length == 1 && x.length > 1, "no single most frequent number");
    return modes[0];
  }

  /** The number at a position, from 0, of the sorted list; interpolated if it falls between two. */
  private static double percentile(double[] x, double position) {
    ErrorValue.unless(position >= 0 && position <= x.length - 1, ErrorValue.NUMBER);
    double[] sorted = Arrays.stream(x).sorted().toArray();
    int below = (int) position;
    return sorted[below]
        + (position == below ? 0 : (position - below) * (sorted[below + 1] - sorted[below]));
  }

  private static double ranked(Arguments a, double[] x, int rank, boolean largest) {
    a.require(
        a.scalar(rank).checked().isNumber() && a.number(rank) == a.whole(rank),
        "a rank that is no whole number");
    return percentile(x, largest ? x.length - a.whole(rank) : a.whole(rank) - 1);
  }

  private static double inclusive(Arguments a, double share) {
    double[] x = Samples.of(a.table(0));
    ErrorValue.unless(share >= 0 && share <= 1, ErrorValue.NUMBER);
    return percentile(x, share * (x.length - 1));
  }

  private static double exclusive(Arguments a, double share) {
    double[] x = Samples.of(a.table(0));
    double position = share * (x.length + 1) - 1;
    a.require(
        position >= 0 && position <= x.length - 1, "a share beyond the first or the last number");
    return percentile(x, position);
  }

  private static double rank(Arguments a, double shareOfTies) {
    a.require(a.scalar(0).checked().isNumber(), "no number to rank");
    double number = a.number(0);
    double[] x = Samples.of(a.reference(1));
    boolean ascending = a.truth(2, false);
    long ties = Arrays.stream(x).filter(each -> each == number).count();
    a.require(ties > 0, "a number that is not in the list");
    return 1
        + Arrays.stream(x).filter(each -> ascending ? each < number : each > number).count()
        + shareOfTies * (ties - 1);
  }

  /** Excel cuts the share off after three decimals, and LibreOffice rounds it. */
  private static double percentRank(Arguments a) {
    double[] x = Arrays.stream(Samples.of(a.table(0))).sorted().toArray();
    double number = a.number(1);
    int below = (int) Arrays.stream(x).filter(each -> each < number).count();
    a.require(x.length > 1 && below < x.length && number >= x[0], "a number outside the list");
    double position =
        x[below] == number ? below : below - (x[below] - number) / (x[below] - x[below - 1]);
    double share = MathFunctions.round(position / (x.length - 1), 3, RoundingMode.DOWN);
    a.require(
        share == MathFunctions.round(position / (x.length - 1), 3, RoundingMode.HALF_UP),
        "a last digit that programs differ on");
    return share;
  }

  private static double trimmedMean(Arguments a) {
    double[] x = Samples.of(a.table(0));
    a.require(a.number(1) >= 0 && a.number(1) < 1, "a share outside 0 to 1");
    int cut = (int) MathFunctions.round(x.length * a.number(1) / 2, 0, RoundingMode.DOWN);
    return mean(Arrays.stream(x).sorted().skip(cut).limit(x.length - 2L * cut).toArray());
  }

  private static Scalar subtotal(Arguments a) {
    int number = a.whole(0);
    a.require(
        number > 0 && number < 200 && number % 100 >= 1 && number % 100 <= 11,
        "an unknown first argument");
    return summarizeCells(a, number % 100, 1, number > 100, false);
  }

  private static Scalar aggregate(Arguments a) {
    a.require(
        a.scalar(0).isNumber() && a.scalar(1).isNumber() && !(a.value(2) instanceof Scalar),
        "these arguments");
    int options = a.whole(1);
    if (a.count() == 4) {
      return rankedWithoutErrors(a);
    }
    a.require(
        a.whole(0) >= 1 && a.whole(0) <= BY_NUMBER.size() && options >= 0 && options <= 7,
        "these first arguments");
    return summarizeCells(a, a.whole(0), 2, options % 2 == 1, options % 4 >= 2);
  }

  /** AGGREGATE as LARGE or SMALL. */
  private static Scalar rankedWithoutErrors(Arguments a) {
    a.require((a.whole(0) == 14 || a.whole(0) == 15) && a.whole(1) == 6, "these arguments");
    List<Value> cells = new ArrayList<>();
    a.require(
        !(a.value(2) instanceof Reference range && range.sheet().features().isFiltered()),
        "a filter on its sheet");
    a.value(2)
        .forEach(
            item ->
                cells.addAll(
                    item.isError() || !Samples.counts(item, a.value(2))
                        ? List.of()
                        : List.of(item)));
    return Scalar.of(ranked(a, Samples.of(cells), 3, a.whole(0) == 14));
  }

  /** Summarizes the cells of the ranges that are in view, and that hold no subtotal themselves. */
  private static Scalar summarizeCells(
      Arguments a, int function, int first, boolean skipsHidden, boolean skipsErrors) {
    List<Value> cells = new ArrayList<>();
    for (int i = first; i < a.count(); i++) {
      Reference range = a.reference(i);
      for (int row = 0; row < range.usedRows(); row++) {
        boolean hidden = range.sheet().features().isHidden(range.top() + row);
        a.require(
            skipsHidden || !hidden || !range.sheet().features().isFiltered(),
            "rows that may be hidden or filtered");
        for (int column = 0; column < range.usedColumns() && !(hidden && skipsHidden); column++) {
          Content cell = range.sheet().grid().get(range.top() + row, range.left() + column);
          String formula = Objects.toString(cell.formula(), "").toUpperCase(Locale.ROOT);
          boolean nested = formula.contains("SUBTOTAL(");
          a.require(!formula.contains("AGGREGATE(") && (!nested || first == 1), "nested totals");
          if (!nested && !(skipsErrors && range.get(row, column).isError())) {
            cells.add(range.part(row, column, 1, 1));
          }
        }
      }
    }
    return summarize(BY_NUMBER.get(function - 1), cells);
  }
}
