package org.cohortbook.calc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** What one cell of a column is made of: the tree behind its formula and its trace. */
public sealed interface Term
    permits Datum,
        Cell,
        Term.Literal,
        Term.Operation,
        Term.Count,
        Term.Same,
        Term.Given,
        Term.Fitted {

  /** The value, with each {@link Cell} and {@link Datum} looked up through {@code reading}. */
  double evaluate(ToDoubleFunction<Term> reading);

  /** The terms that this one is directly made of. */
  default List<Term> operands() {
    return List.of();
  }

  /** Visits every cell and datum that this term reads, without looking inside the cells. */
  default void forEachRead(Consumer<Term> visitor) {
    if (this instanceof Cell || this instanceof Datum) {
      visitor.accept(this);
    }
    operands().forEach(operand -> operand.forEachRead(visitor));
  }

  /** Where its inputs were read, for a term that reads nothing else. */
  default Set<String> origins() {
    Set<String> origins = new LinkedHashSet<>();
    forEachRead(term -> origins.add(((Datum) term).origin().toString()));
    return origins;
  }

  /** A constant of the equation itself. */
  record Literal(double value) implements Term {
    @Override
    public double evaluate(ToDoubleFunction<Term> reading) {
      return value;
    }
  }

  /** An operator applied to terms. */
  record Operation(Operator operator, List<Term> operands) implements Term {
    @Override
    public double evaluate(ToDoubleFunction<Term> reading) {
      double[] values = new double[operands.size()];
      Arrays.setAll(values, i -> operands.get(i).evaluate(reading));
      return operator.apply(values);
    }
  }

  /** How many of some inputs are not blank. */
  record Count(List<Datum> inputs) implements Term {
    double value() {
      return (double) inputs.stream().filter(input -> !input.isBlank()).count();
    }

    @Override
    public double evaluate(ToDoubleFunction<Term> reading) {
      return value();
    }

    @Override
    public List<Term> operands() {
      return List.copyOf(inputs);
    }
  }

  /** 1 while an input holds just this text, and else 0. */
  record Same(Datum input, String text) implements Term {
    double value() {
      return input.text().equals(text) ? 1 : 0;
    }

    @Override
    public double evaluate(ToDoubleFunction<Term> reading) {
      return value();
    }

    @Override
    public List<Term> operands() {
      return List.of(input);
    }
  }

  /** Data that a layout may show as one typed number instead of a formula. */
  record Given(Term data) implements Term {
    @Override
    public double evaluate(ToDoubleFunction<Term> reading) {
      return data.evaluate(reading);
    }

    @Override
    public List<Term> operands() {
      return List.of(data);
    }
  }

  /** The outcome of a method that is no formula, such as a regression, with what it was fed. */
  record Fitted(double value, List<? extends Expr> inputs) implements Term {
    @Override
    public double evaluate(ToDoubleFunction<Term> reading) {
      return value;
    }

    @Override
    public List<Term> operands() {
      List<Term> terms = new ArrayList<>();
      inputs.forEach(input -> terms.addAll(input.terms()));
      return terms;
    }
  }
}
