package org.cohortbook.calc;

/** The arithmetic that both this program and a spreadsheet can do. */
public enum Operator {
  PLUS,
  MINUS,
  TIMES,
  DIVIDE,
  POWER,
  MIN,
  MAX,
  /** To as many decimals as the second operand says. */
  ROUND,
  NEGATE,
  ABS,
  EXP,
  LN,
  SQRT,
  /** The second operand where the first is 0, and else the third. */
  IF_ZERO,
  /** Any number of operands. */
  SUM;

  double apply(double[] operands) {
    if (this == IF_ZERO) {
      return operands[0] == 0 ? operands[1] : operands[2];
    }
    if (this == SUM) {
      double sum = 0;
      for (double operand : operands) {
        sum += operand;
      }
      return sum;
    }
    return apply(operands[0], operands[operands.length - 1]);
  }

  /** Applies an operator of one or two operands; one of one ignores {@code b}. */
  double apply(double a, double b) {
    return switch (this) {
      case PLUS, SUM -> a + b;
      case MINUS -> a - b;
      case TIMES -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ROUND -> Math.rint(a * Math.pow(10, b)) / Math.pow(10, b);
      case NEGATE -> 0 - a;
      case ABS -> Math.abs(a);
      case EXP -> Math.exp(a);
      case LN -> Math.log(a);
      case SQRT -> Math.sqrt(a);
      case IF_ZERO -> throw new IllegalStateException("IF_ZERO takes three operands");
    };
  }

  /** Applies this in place down a column. The commonest cases get loops that vectorize. */
  void apply(double[] out, int at, double[] right, int from, int count) {
    if (this == TIMES) {
      for (int i = 0; i < count; i++) {
        out[at + i] *= right[from + i];
      }
    } else if (this == PLUS || this == SUM) {
      for (int i = 0; i < count; i++) {
        out[at + i] += right[from + i];
      }
    } else if (this == MINUS) {
      for (int i = 0; i < count; i++) {
        out[at + i] -= right[from + i];
      }
    } else {
      for (int i = 0; i < count; i++) {
        out[at + i] = apply(out[at + i], right[from + i]);
      }
    }
  }
}
