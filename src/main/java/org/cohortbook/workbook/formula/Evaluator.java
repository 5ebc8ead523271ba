package org.cohortbook.workbook.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cohortbook.grid.Address;

/** Evaluates the formula of one cell. */
final class Evaluator {
  /** What a range means where one value is expected. */
  enum Mode {
    /** Its cell in the formula's own row or column. */
    SINGLE,
    /** Each of its cells, within an argument that takes arrays, such as SUMPRODUCT's. */
    ARRAY_ARGUMENT,
    /** Each of its cells, throughout an array formula. */
    ARRAY_FORMULA
  }

  private static final int DEEPEST_NAME = 50;

  private final Names names;
  private final Address cell;

  /** How many definitions of names are being evaluated, one within the other. */
  private int inNames;

  Evaluator(Names names, Address cell) {
    this.names = names;
    this.cell = cell;
  }

  Address cell() {
    return cell;
  }

  Names names() {
    return names;
  }

  /** The result of an ordinary formula. */
  Scalar single(Syntax formula) {
    Scalar result = narrow(evaluate(formula, Mode.SINGLE), Mode.SINGLE).get(0, 0);
    // Every program gives 0 where a formula's last step is a sum that nearly cancels.
    return result.isResidue() ? Scalar.of(0) : result;
  }

  Value evaluate(Syntax syntax, Mode mode) {
    return ErrorValue.caught(() -> dispatch(syntax, mode));
  }

  private Value dispatch(Syntax syntax, Mode mode) {
    if (syntax instanceof Syntax.Constant constant) {
      return constant.value();
    }
    if (syntax instanceof Syntax.Area area) {
      return names.area(area, cell, inNames > 0);
    }
    if (syntax instanceof Syntax.TablePart part) {
      return names.tablePart(part, cell);
    }
    if (syntax instanceof Syntax.Name name) {
      return withinName(() -> evaluate(names.definition(name, cell), forArrays(mode)));
    }
    if (syntax instanceof Syntax.Operation operation) {
      return operation(operation, mode);
    }
    return syntax instanceof Syntax.Call call ? call(call, mode) : Scalar.BLANK;
  }

  private <T> T withinName(Supplier<T> step) {
    Unproven.unless(inNames < DEEPEST_NAME, "a name that is defined by itself");
    inNames++;
    try {
      return step.get();
    } finally {
      inNames--;
    }
  }

  private static Mode forArrays(Mode mode) {
    return mode == Mode.SINGLE ? Mode.ARRAY_ARGUMENT : mode;
  }

  private Value operation(Syntax.Operation operation, Mode mode) {
    List<Syntax> parts = operation.parts();
    String operator = operation.operator();
    if (operator.equals("(") || (operator.equals("+") && parts.size() == 1)) {
      Value inner = evaluate(parts.get(0), mode);
      return operator.equals("(") ? inner : narrow(inner, mode);
    }
    return ":, ".contains(operator)
        ? Operators.combine(operator, evaluate(parts.get(0), mode), evaluate(parts.get(1), mode))
        : operate(operator, operands(parts, mode));
  }

  private Value operate(String operator, List<Value> operands) {
    Function<List<Scalar>, Value> step = items -> Operators.apply(operator, items, names.dates());
    Unproven.unless(
        areScalars(operands)
            || operands.stream().noneMatch(each -> each instanceof Scalar one && one.isError()),
        "an error as the one value in a step over a range");
    return areScalars(operands)
        ? ErrorValue.caught(() -> step.apply(operands.stream().map(Scalar.class::cast).toList()))
        : Matrix.lift(operands, step);
  }

  private static boolean areScalars(List<Value> values) {
    return values.stream().allMatch(Scalar.class::isInstance);
  }

  /** Evaluates parts that each stand where one value is expected. */
  private List<Value> operands(List<Syntax> parts, Mode mode) {
    List<Value> values = new ArrayList<>(parts.size());
    for (Syntax part : parts) {
      values.add(evaluate(part, mode));
    }
    Unproven.unless(
        mode != Mode.SINGLE
            || values.stream().noneMatch(Matrix.class::isInstance)
            || values.stream().noneMatch(value -> value instanceof Reference && value.size() > 1),
        "an array and a range in one step, outside an array formula");
    values.replaceAll(value -> narrow(value, mode));
    return values;
  }

  private Value narrow(Value value, Mode mode) {
    if (value.size() == 1) {
      return value.get(0, 0);
    }
    return mode == Mode.SINGLE && value instanceof Reference range ? range.inLineWith(cell) : value;
  }

  private Value call(Syntax.Call call, Mode mode) {
    Functions.Definition function = Functions.find(call.function());
    List<Syntax> parts = call.parts();
    String kinds = function.kinds(parts.size());
    List<Integer> lifted =
        IntStream.range(0, parts.size()).filter(i -> kinds.charAt(i) == 'v').boxed().toList();
    List<Value> items = operands(lifted.stream().map(parts::get).toList(), mode);
    if (areScalars(items)) {
      return function.body().apply(arguments(call, kinds, mode, lifted, items));
    }
    if (kinds.contains("b")) {
      // Outside an array formula, Excel does not take the branches of IF cell by cell.
      Unproven.unless(
          mode == Mode.ARRAY_FORMULA,
          call.function() + "() over a range, outside an array formula");
      List<Integer> all = IntStream.range(0, parts.size()).boxed().toList();
      List<Value> values = new ArrayList<>(items);
      values.addAll(operands(parts.subList(items.size(), parts.size()), mode));
      return Matrix.lift(
          values, each -> function.body().apply(arguments(call, kinds, mode, all, each)));
    }
    Arguments shared = arguments(call, kinds, mode, lifted, items);
    return Matrix.lift(items, each -> function.body().apply(shared.with(lifted, each)));
  }

  private Arguments arguments(
      Syntax.Call call,
      String kinds,
      Mode mode,
      List<Integer> known,
      List<? extends Value> values) {
    IntFunction<Value> evaluation =
        i -> {
          Value value =
              evaluate(call.parts().get(i), kinds.charAt(i) == 'a' ? forArrays(mode) : mode);
          Unproven.unless(
              kinds.charAt(i) != 's' || value.size() == 1,
              "a range where " + call.function() + "() expects one value");
          return value;
        };
    return new Arguments(call, this, mode, evaluation).with(known, values);
  }

  /**
   * Visits all that a formula names, without evaluating it.
   *
   * @return whether that is all that it can read
   */
  boolean visitReferences(Syntax syntax, Consumer<Value> visitor) {
    boolean complete =
        !(syntax instanceof Syntax.Call call && Functions.readsAnywhere(call.function()));
    try {
      if (syntax instanceof Syntax.Area || syntax instanceof Syntax.TablePart) {
        visitor.accept(evaluate(syntax, Mode.SINGLE));
      } else if (syntax instanceof Syntax.Name name) {
        return withinName(() -> visitReferences(names.definition(name, cell), visitor));
      }
    } catch (Unproven notInThisWorkbook) {
      return true;
    }
    for (Syntax part : syntax.parts()) {
      complete &= visitReferences(part, visitor);
    }
    return complete && !(syntax instanceof Syntax.Operation span && span.operator().equals(":"));
  }
}
