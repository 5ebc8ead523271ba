package org.cohortbook.workbook.formula;

import java.time.LocalDate;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The arguments of one call. Each is evaluated when it is first asked for. */
final class Arguments {
  private final Syntax.Call call;
  private final Evaluator evaluator;
  private final Evaluator.Mode mode;
  private final IntFunction<Value> evaluation;
  private final @Nullable Value[] values;

  Arguments(
      Syntax.Call call, Evaluator evaluator, Evaluator.Mode mode, IntFunction<Value> evaluation) {
    this.call = call;
    this.evaluator = evaluator;
    this.mode = mode;
    this.evaluation = evaluation;
    values = new Value[call.parts().size()];
  }

  /** Sets the arguments at these positions, so that they are not evaluated. */
  Arguments with(List<Integer> positions, List<? extends Value> given) {
    for (int i = 0; i < positions.size(); i++) {
      values[positions.get(i)] = given.get(i);
    }
    return this;
  }

  int count() {
    return values.length;
  }

  Evaluator evaluator() {
    return evaluator;
  }

  Evaluator.Mode mode() {
    return mode;
  }

  Dates dates() {
    return evaluator.names().dates();
  }

  /** Whether the argument is there, and not left empty. */
  boolean has(int i) {
    return i < count() && !(call.parts().get(i) instanceof Syntax.Omitted);
  }

  /** Declines, naming the function, unless the condition holds. */
  void require(boolean proven, String has) {
    if (!proven) {
      throw Unproven.because(has + " in " + call.function() + "()");
    }
  }

  Value value(int i) {
    Value value = values[i];
    if (value == null) {
      value = evaluation.apply(i);
      values[i] = value;
    }
    return value;
  }

  List<Value> from(int first) {
    return IntStream.range(first, count()).mapToObj(this::value).toList();
  }

  /** An argument that should be a range or an array. */
  Value table(int i) {
    if (value(i) instanceof Scalar single) {
      require(single.checked().isNumber(), "a single value for a range");
    }
    return value(i);
  }

  Reference reference(int i) {
    return Operators.reference(value(i));
  }

  Scalar scalar(int i) {
    return value(i).get(0, 0);
  }

  double number(int i) {
    return dates().number(scalar(i));
  }

  /** Programs differ on whether an argument that is left empty is 0 or has its usual value. */
  double number(int i, double usual) {
    require(i >= count() || has(i) || usual == 0, "an empty argument");
    return i < count() ? number(i) : usual;
  }

  /** A number for a function of Excel's Analysis ToolPak. Those take no TRUE or FALSE. */
  double strictNumber(int i) {
    require(has(i) && !scalar(i).isTruth(), "TRUE, FALSE or nothing for a number");
    return number(i);
  }

  /** The number without its fraction. */
  int whole(int i) {
    double number = number(i);
    require(Math.abs(number) < 1e9, "a very large count");
    int whole = (int) number;
    require(
        whole == number || (number > 0 && number - whole < 1 - 1e-9),
        "a count that is not quite whole");
    return whole;
  }

  int whole(int i, int usual) {
    return i < count() && number(i, usual) != usual ? whole(i) : usual;
  }

  String text(int i) {
    return scalar(i).toText();
  }

  boolean truth(int i, boolean usual) {
    return i < count() ? scalar(i).toTruth() : usual;
  }

  LocalDate day(int i) {
    return dates().day(number(i));
  }
}
