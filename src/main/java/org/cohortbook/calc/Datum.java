package org.cohortbook.calc;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One value that the user supplied. Data are compared by identity: equal numbers stay apart. */
public final class Datum extends Expr implements Term {
  private final double number;
  private final @Nullable String text;
  private final Origin origin;
  private final boolean blank;

  private Datum(double number, @Nullable String text, Origin origin, boolean blank) {
    super(1);
    this.blank = blank;
    this.number = number;
    this.text = text;
    this.origin = origin;
  }

  public static Datum of(double number, Origin origin) {
    return new Datum(number, null, origin, false);
  }

  public static Datum of(String text, Origin origin) {
    return new Datum(Double.NaN, text, origin, false);
  }

  /**
   * An optional input that was left empty. A formula reads it as 0, and can tell that it is empty.
   */
  public static Datum blank(Origin origin) {
    return new Datum(0, null, origin, true);
  }

  public boolean isBlank() {
    return blank;
  }

  /** This number or, for as long as its cell is empty, the other. */
  public Expr orElse(Expr other) {
    return blank ? count(List.of(this)).ifZero(other, this) : this;
  }

  public Origin origin() {
    return origin;
  }

  public boolean isText() {
    return text != null;
  }

  /** The text, or the number written out in full. */
  public String text() {
    return text != null ? text : blank ? "" : Unit.plain(number);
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
