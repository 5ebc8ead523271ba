package org.cohortbook.calc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An expression over whole columns of numbers. One of size 1 combines with any other, as a single
 * cell does in a formula that is filled down.
 */
public abstract class Expr {
  public static final Expr ZERO = of(0);
  public static final Expr ONE = of(1);

  private final int size;

  Expr(int size) {
    this.size = size;
  }

  public static Expr of(double constant) {
    return new Nodes.Figure(constant, null);
  }

  /** Numbers from a method that is no formula. Their trace lists {@code inputs}. */
  public static Expr fitted(List<? extends Expr> inputs, double... values) {
    return new Nodes.Values(values, inputs);
  }

  /** The parts, one below the other. */
  public static Expr stack(Expr... parts) {
    return new Nodes.Stack(parts);
  }

  public static Expr stack(List<? extends Expr> parts) {
    return stack(parts.toArray(new Expr[0]));
  }

  /** A column of so many rows, each of which the function gives. */
  public static Expr byRow(int rows, IntFunction<? extends Expr> row) {
    Expr[] parts = new Expr[rows];
    Arrays.setAll(parts, row);
    return stack(parts);
  }

  /** How many of the inputs are not blank. */
  public static Expr count(List<Datum> inputs) {
    Term.Count count = new Term.Count(inputs);
    return new Nodes.Probe(count, count.value());
  }

  /** 1 while the input holds just this text, and else 0. */
  public static Expr holds(Datum input, String text) {
    Term.Same same = new Term.Same(input, text);
    return new Nodes.Probe(same, same.value());
  }

  /** The sum of the parts, row by row. */
  public static Expr sumOf(List<? extends Expr> parts) {
    if (parts.size() < 2) {
      return parts.isEmpty() ? ZERO : parts.get(0);
    }
    return new Nodes.Arithmetic(Operator.SUM, parts.toArray(new Expr[0]));
  }

  /** The sum of one expression for each item, row by row. */
  public static <T> Expr sumOf(Collection<T> items, Function<T, ? extends Expr> part) {
    List<Expr> parts = new ArrayList<>(items.size());
    for (T item : items) {
      parts.add(part.apply(item));
    }
    return sumOf(parts);
  }

  public final int size() {
    return size;
  }

  /** What makes up one row. */
  public abstract Term term(int row);

  /** Writes rows {@code from} to {@code from + count} into {@code out}, starting at {@code at}. */
  abstract void fill(double[] out, int at, int from, int count);

  /** One row. This is the quick way to a single figure, since it needs no array. */
  abstract double at(int row);

  /** All rows. The array may be shared, so callers do not change it. */
  public double[] values() {
    double[] out = new double[size];
    fill(out, 0, 0, size);
    return out;
  }

  /** The value of an expression of one row. */
  public double value() {
    return at(0);
  }

  public final List<Term> terms() {
    return IntStream.range(0, size).mapToObj(this::term).toList();
  }

  /** The sum. Adding {@link #ZERO} returns this expression itself, so no formula has a +0. */
  public final Expr plus(Expr other) {
    return other == ZERO ? this : this == ZERO ? other : apply(Operator.PLUS, other);
  }

  public final Expr minus(Expr other) {
    return other == ZERO ? this : apply(Operator.MINUS, other);
  }

  /**
   * The product. Multiplying by {@link #ONE} returns this expression itself, so no formula has a
   * *1.
   */
  public final Expr times(Expr other) {
    return other == ONE ? this : this == ONE ? other : apply(Operator.TIMES, other);
  }

  public final Expr times(double constant) {
    return constant == 1 ? this : times(of(constant));
  }

  public final Expr over(Expr other) {
    return apply(Operator.DIVIDE, other);
  }

  public final Expr over(double constant) {
    return constant == 1 ? this : over(of(constant));
  }

  /** The quotient, or {@code whenZero} where the divisor is 0. */
  public final Expr over(Expr divisor, Expr whenZero) {
    return divisor.ifZero(whenZero, over(divisor));
  }

  /** This weight's share of the whole; where the whole is 0, an equal share among the parts. */
  public final Expr shareOf(Expr whole, int parts) {
    return over(whole, ONE.over(parts));
  }

  public final Expr ifZero(Expr then, Expr otherwise) {
    return new Nodes.Arithmetic(Operator.IF_ZERO, this, then, otherwise);
  }

  /** 1 where this is 0, and else 0. */
  public final Expr isZero() {
    return ifZero(ONE, ZERO);
  }

  /** 1 where this is below 0, and else 0. */
  public final Expr isNegative() {
    return atMost(ZERO).ifZero(ZERO, ONE);
  }

  public final Expr power(Expr exponent) {
    return apply(Operator.POWER, exponent);
  }

  public final Expr atMost(Expr limit) {
    return apply(Operator.MIN, limit);
  }

  public final Expr atLeast(Expr limit) {
    return apply(Operator.MAX, limit);
  }

  /**
   * Rounds to six decimals, so that a difference of large sums shows 0 and not its rounding error.
   */
  public final Expr denoised() {
    return apply(Operator.ROUND, of(6));
  }

  public final Expr negated() {
    return new Nodes.Arithmetic(Operator.NEGATE, this);
  }

  public final Expr abs() {
    return new Nodes.Arithmetic(Operator.ABS, this);
  }

  public final Expr exp() {
    return new Nodes.Arithmetic(Operator.EXP, this);
  }

  public final Expr ln() {
    return new Nodes.Arithmetic(Operator.LN, this);
  }

  public final Expr sqrt() {
    return new Nodes.Arithmetic(Operator.SQRT, this);
  }

  /** The point {@code steps} of {@code span} along the straight line from here to {@code end}. */
  public final Expr toward(Expr end, int steps, int span) {
    if (steps == 0 || steps == span) {
      return steps == 0 ? this : end;
    }
    return 2 * steps == span ? plus(end).over(2) : plus(end.minus(this).times(steps).over(span));
  }

  /** The sum of all rows. */
  public final Expr sum() {
    return size == 1 ? this : new Nodes.Total(this);
  }

  /** Rows {@code from} (inclusive) to {@code to} (exclusive). */
  public final Expr rows(int from, int to) {
    Objects.checkFromToIndex(from, to, size);
    return to - from == size ? this : new Nodes.Slice(this, from, to - from);
  }

  /** One row. An expression of size 1 stands for every row. */
  public final Expr row(int index) {
    return size == 1 ? this : rows(index, index + 1);
  }

  /**
   * Marks inputs that a sheet may show as typed numbers, in the place of a formula that points at
   * their table.
   */
  public final Expr given() {
    return new Nodes.Given(this);
  }

  private Expr apply(Operator operator, Expr other) {
    return new Nodes.Binary(operator, this, other);
  }

  /** As {@link #fill}, repeating the value of an expression of size 1. */
  final void spread(double[] out, int at, int from, int count) {
    if (size == 1) {
      double value = at(0);
      for (int i = at; i < at + count; i++) {
        out[i] = value;
      }
    } else {
      fill(out, at, from, count);
    }
  }

  /** Adds the rows to {@code start}, from the first to the last. */
  double addTo(double start) {
    if (size == 1) {
      return start + at(0);
    }
    double sum = start;
    for (double value : values()) {
      sum += value;
    }
    return sum;
  }

  /** As {@link #at}, for an expression that may have size 1. */
  final double spreadAt(int row) {
    return at(size == 1 ? 0 : row);
  }

  /** As {@link #term}, for an expression that may have size 1. */
  final Term spreadTerm(int row) {
    return term(size == 1 ? 0 : row);
  }

  /** Sets {@code out = out operator this} over the given rows. */
  void combine(Operator operator, double[] out, int at, int from, int count) {
    if (size == 1) {
      double value = at(0);
      for (int i = at; i < at + count; i++) {
        out[i] = operator.apply(out[i], value);
      }
    } else {
      operator.apply(out, at, values(), from, count);
    }
  }
}
