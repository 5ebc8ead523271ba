package org.cohortbook.calc;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kinds of expression. Each evaluates into its caller's array, so a chain allocates once. */
final class Nodes {
  private static final ThreadLocal<Deque<double[]>> SPARES =
      ThreadLocal.withInitial(ArrayDeque::new);

  private Nodes() {}

  private static int commonSize(int one, int other) {
    if (one != other && one != 1 && other != 1) {
      throw new IllegalArgumentException(
          "columns of " + one + " and " + other + " rows do not combine");
    }
    return Math.max(one, other);
  }

  /** A constant or, where it names its inputs, a figure that no formula gives. */
  static final class Figure extends Expr {
    private final double value;
    private final @Nullable List<? extends Expr> inputs;

    Figure(double value, @Nullable List<? extends Expr> inputs) {
      super(1);
      this.value = value;
      this.inputs = inputs;
    }

    @Override
    public Term term(int row) {
      return inputs == null ? new Term.Literal(value) : new Term.Fitted(value, inputs);
    }

    @Override
    double at(int row) {
      return value;
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      out[at] = value;
    }
  }

  /** The outcome of a fit. */
  static final class Values extends Expr {
    private final double[] values;
    private final List<? extends Expr> inputs;

    Values(double[] values, List<? extends Expr> inputs) {
      super(values.length);
      this.values = values;
      this.inputs = inputs;
    }

    @Override
    public Term term(int row) {
      return new Term.Fitted(values[row], inputs);
    }

    @Override
    double at(int row) {
      return values[row];
    }

    @Override
    public double[] values() {
      return values;
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      System.arraycopy(values, from, out, at, count);
    }
  }

  /** An operator between two expressions. Most nodes are these, so it has no array of operands. */
  static final class Binary extends Expr {
    private final Operator operator;
    private final Expr left;
    private final Expr right;

    Binary(Operator operator, Expr left, Expr right) {
      super(commonSize(left.size(), right.size()));
      this.operator = operator;
      this.left = left;
      this.right = right;
    }

    @Override
    public Term term(int row) {
      return new Term.Operation(operator, List.of(left.spreadTerm(row), right.spreadTerm(row)));
    }

    @Override
    double at(int row) {
      return operator.apply(left.spreadAt(row), right.spreadAt(row));
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      left.spread(out, at, from, count);
      right.combine(operator, out, at, from, count);
    }

    /** A sum of products is common, so its rows go through a spare array that is used again. */
    @Override
    double addTo(double start) {
      if (size() == 1) {
        return start + at(0);
      }
      Deque<double[]> spares = SPARES.get();
      double[] spare = spares.poll();
      double[] rows = spare == null || spare.length < size() ? new double[size()] : spare;
      double sum = start;
      if (operator == Operator.TIMES && right instanceof Binary factor && factor.isComplement()) {
        left.spread(rows, 0, 0, size());
        double[] rates = factor.right.values();
        for (int i = 0; i < size(); i++) {
          sum += rows[i] * (1 - rates[i]);
        }
      } else {
        fill(rows, 0, 0, size());
        for (int i = 0; i < size(); i++) {
          sum += rows[i];
        }
      }
      spares.push(rows);
      return sum;
    }

    /**
     * Whether it is one minus a column of rates. That is so common that it is spared an array of
     * its own.
     */
    private boolean isComplement() {
      return operator == Operator.MINUS && left == ONE && size() > 1;
    }

    @Override
    void combine(Operator outer, double[] out, int at, int from, int count) {
      if (outer == Operator.TIMES && isComplement()) {
        double[] rates = right.values();
        for (int i = 0; i < count; i++) {
          out[at + i] *= 1 - rates[from + i];
        }
      } else {
        super.combine(outer, out, at, from, count);
      }
    }
  }

  /** A function of one expression, a choice among three, or a sum of any number. */
  static final class Arithmetic extends Expr {
    private final Operator operator;
    private final Expr[] operands;

    Arithmetic(Operator operator, Expr... operands) {
      super(sizeOf(operands));
      this.operator = operator;
      this.operands = operands;
    }

    private static int sizeOf(Expr[] operands) {
      int size = 1;
      for (Expr operand : operands) {
        size = commonSize(size, operand.size());
      }
      return size;
    }

    @Override
    public Term term(int row) {
      Term[] terms = new Term[operands.length];
      Arrays.setAll(terms, i -> operands[i].spreadTerm(row));
      return new Term.Operation(operator, List.of(terms));
    }

    @Override
    double at(int row) {
      double value = operands[0].spreadAt(row);
      if (operator == Operator.IF_ZERO) {
        return operands[value == 0 ? 1 : 2].spreadAt(row);
      }
      for (int i = 1; i < operands.length; i++) {
        value = operator.apply(value, operands[i].spreadAt(row));
      }
      return operands.length == 1 ? operator.apply(value, value) : value;
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      operands[0].spread(out, at, from, count);
      if (operator == Operator.IF_ZERO) {
        double[] branches = new double[2 * count];
        operands[1].spread(branches, 0, from, count);
        operands[2].spread(branches, count, from, count);
        for (int i = 0; i < count; i++) {
          out[at + i] = branches[out[at + i] == 0 ? i : count + i];
        }
      } else if (operands.length == 1) {
        operator.apply(out, at, out, at, count);
      } else {
        for (int i = 1; i < operands.length; i++) {
          operands[i].combine(operator, out, at, from, count);
        }
      }
    }
  }

  static final class Total extends Expr {
    private final Expr column;

    Total(Expr column) {
      super(1);
      this.column = column;
    }

    @Override
    public Term term(int row) {
      return new Term.Operation(Operator.SUM, column.terms());
    }

    @Override
    double at(int row) {
      return column.addTo(0);
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      out[at] = at(0);
    }
  }

  /** A test of input cells, such as whether they are blank or hold some text. */
  static final class Probe extends Expr {
    private final Term term;
    private final double value;

    Probe(Term term, double value) {
      super(1);
      this.term = term;
      this.value = value;
    }

    @Override
    public Term term(int row) {
      return term;
    }

    @Override
    double at(int row) {
      return value;
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      out[at] = value;
    }
  }

  static final class Slice extends Expr {
    private final Expr whole;
    private final int first;

    Slice(Expr whole, int first, int size) {
      super(size);
      this.whole = whole;
      this.first = first;
    }

    @Override
    public Term term(int row) {
      return whole.term(first + row);
    }

    @Override
    double at(int row) {
      return whole.at(first + row);
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      whole.fill(out, at, first + from, count);
    }

    @Override
    void combine(Operator operator, double[] out, int at, int from, int count) {
      if (whole instanceof Column && size() > 1) {
        whole.combine(operator, out, at, first + from, count);
      } else {
        super.combine(operator, out, at, from, count);
      }
    }
  }

  static final class Stack extends Expr {
    private final Expr[] parts;

    Stack(Expr[] parts) {
      super(totalSize(parts));
      this.parts = parts;
    }

    private static int totalSize(Expr[] parts) {
      int size = 0;
      for (Expr part : parts) {
        size += part.size();
      }
      return size;
    }

    @Override
    public Term term(int row) {
      int rest = row;
      for (Expr part : parts) {
        if (rest < part.size()) {
          return part.term(rest);
        }
        rest -= part.size();
      }
      throw new IndexOutOfBoundsException(row);
    }

    @Override
    double at(int row) {
      int part = 0;
      int rest = row;
      while (rest >= parts[part].size()) {
        rest -= parts[part++].size();
      }
      return parts[part].at(rest);
    }

    @Override
    double addTo(double start) {
      double sum = start;
      for (Expr part : parts) {
        sum = part.addTo(sum);
      }
      return sum;
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      int start = 0;
      for (Expr part : parts) {
        int first = Math.max(from, start);
        int end = Math.min(from + count, start + part.size());
        if (first < end) {
          part.spread(out, at + first - from, first - start, end - first);
        }
        start += part.size();
      }
    }
  }

  static final class Given extends Expr {
    private final Expr data;

    Given(Expr data) {
      super(data.size());
      this.data = data;
    }

    @Override
    public Term term(int row) {
      return new Term.Given(data.term(row));
    }

    @Override
    double at(int row) {
      return data.at(row);
    }

    @Override
    void fill(double[] out, int at, int from, int count) {
      data.fill(out, at, from, count);
    }
  }
}
