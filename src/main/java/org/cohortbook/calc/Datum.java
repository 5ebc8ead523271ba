package org.cohortbook.calc;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One value that the user supplied. Data are compared by identity: equal numbers stay apart. */
public final class Datum extends Expr implements Term {
  private final double number;
  private final @Nullable String text;
  private final Origin origin;

  private Datum(double number, @Nullable String text, Origin origin) {
    super(1);
    this.number = number;
    this.text = text;
    this.origin = origin;
  }

  public static Datum of(double number, Origin origin) {
    return new Datum(number, null, origin);
  }

  public static Datum of(String text, Origin origin) {
    return new Datum(Double.NaN, text, origin);
  }

  public Origin origin() {
    return origin;
  }

  public boolean isText() {
    return text != null;
  }

  /** The text, or the number written out in full. */
  public String text() {
    return text != null ? text : Unit.plain(number);
  }

  @Override
  double at(int row) {
    return number;
  }

  @Override
  public Term term(int row) {
    return this;
  }

  @Override
  public double evaluate(ToDoubleFunction<Term> reading) {
    return reading.applyAsDouble(this);
  }

  @Override
  void fill(double[] out, int at, int from, int count) {
    Arrays.fill(out, at, at + count, number);
  }
}
