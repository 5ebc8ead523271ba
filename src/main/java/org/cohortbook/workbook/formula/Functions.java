package org.cohortbook.workbook.formula;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The functions that are evaluated. A test fails if one of them is not compared with LibreOffice.
 *
 * <p>A signature has a letter for each argument: the required ones, then after a comma the optional
 * ones, then after another comma those that may repeat.
 *
 * <ul>
 *   <li>{@code v}: one value. Given an array, the function is applied to each of its items.
 *   <li>{@code s}: one value, and never an array.
 *   <li>{@code r}: a range, or anything else as it is.
 *   <li>{@code a}: an array. Arithmetic within it works on whole ranges.
 *   <li>{@code b}: a branch, evaluated only if it is taken.
 * </ul>
 */
final class Functions {
  private static final Map<String, Definition> ALL = new TreeMap<>();

  static {
    Functions functions = new Functions();
    MathFunctions.define(functions);
    DistributionFunctions.define(functions);
    StatisticFunctions.define(functions);
    RegressionFunctions.define(functions);
    ArrayFunctions.define(functions);
    ConditionalFunctions.define(functions);
    LookupFunctions.define(functions);
    ReferenceFunctions.define(functions);
    LogicFunctions.define(functions);
    TextFunctions.define(functions);
    DateFunctions.define(functions);
    FinanceFunctions.define(functions);
  }

  record Definition(
      String name,
      String required,
      String optional,
      String repeated,
      Function<Arguments, Value> body) {
    /** The letter of each argument in a call with that many. */
    String kinds(int count) {
      String fixed = required + optional;
      int more = count - fixed.length();
      Unproven.unless(
          count >= required.length()
              && (more <= 0 || (!repeated.isEmpty() && more % repeated.length() == 0)),
          name + "() with " + count + " arguments");
      return more <= 0
          ? fixed.substring(0, count)
          : fixed + repeated.repeat(more / repeated.length());
    }
  }

  private Functions() {}

  /** Defines a function under each of the names, which spaces separate. */
  void add(String names, String signature, Function<Arguments, Value> body) {
    String[] kinds = (signature + ",,").split(",", -1);
    for (String name : names.split(" ", -1)) {
      ALL.put(name, new Definition(name, kinds[0], kinds[1], kinds[2], body));
    }
  }

  void addNumber(String names, String signature, ToDoubleFunction<Arguments> body) {
    add(names, signature, arguments -> Scalar.of(body.applyAsDouble(arguments)));
  }

  void addText(String names, String signature, Function<Arguments, String> body) {
    add(names, signature, arguments -> Scalar.of(body.apply(arguments)));
  }

  static Definition find(String name) {
    Definition function = ALL.get(name);
    if (function == null) {
      throw new Unproven("it uses " + name + "()");
    }
    return function;
  }

  /** Whether the function reads cells that its arguments do not name. */
  static boolean readsAnywhere(String name) {
    return Set.of("INDIRECT", "OFFSET", "ANCHORARRAY").contains(name);
  }

  /** The functions by name, in alphabetical order. */
  static Map<String, Definition> all() {
    return Collections.unmodifiableMap(ALL);
  }
}
