package org.cohortbook.workbook.formula;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.apache.commons.math3.util.CombinatoricsUtils;

/** Functions of single numbers: rounding, powers and angles. */
final class MathFunctions {

  private MathFunctions() {}

  static void define(Functions f) {
    Map.<String, DoubleUnaryOperator>ofEntries(
            Map.entry("ABS", Math::abs),
            Map.entry("SQRT", Math::sqrt),
            Map.entry("EXP", Math::exp),
            Map.entry("LN", Math::log),
            Map.entry("LOG10", Math::log10),
            Map.entry("SIN", x -> Math.sin(angle(x))),
            Map.entry("COS", x -> Math.cos(angle(x))),
            Map.entry("TAN", x -> Math.tan(angle(x))),
            Map.entry("ASIN", Math::asin),
            Map.entry("ACOS", Math::acos),
            Map.entry("ATAN", Math::atan),
            Map.entry("TANH", Math::tanh),
            Map.entry("RADIANS", Math::toRadians),
            Map.entry("DEGREES", Math::toDegrees),
            Map.entry("INT", x -> round(x, 0, RoundingMode.FLOOR)),
            Map.entry("EVEN", x -> 2 * round(x / 2, 0, RoundingMode.UP)),
            Map.entry(
                "ODD",
                x -> (x < 0 ? -1 : 1) * (2 * round((Math.abs(x) + 1) / 2, 0, RoundingMode.UP) - 1)))
        .forEach(
            (names, function) -> f.addNumber(names, "v", a -> function.applyAsDouble(a.number(0))));
    f.addNumber("SIGN", "v", a -> Math.signum(a.dates().number(a.scalar(0).settled())));
    f.addNumber("PI", "", a -> Math.PI);
    f.addNumber("POWER", "vv", a -> Operators.power(a.number(0), a.number(1)));
    f.addNumber("LOG", "v,v", MathFunctions::logarithm);
    f.addNumber("MOD", "vv", MathFunctions::remainder);
    f.addNumber(
        "QUOTIENT",
        "ss",
        a -> round(Operators.divide(a.strictNumber(0), a.strictNumber(1)), 0, RoundingMode.DOWN));
    f.addNumber(
        "FACT",
        "v",
        a ->
            a.whole(0) < 0 || a.whole(0) > 170
                ? Double.NaN
                : CombinatoricsUtils.factorialDouble(a.whole(0)));
    f.addNumber("GCD", "ss", a -> ArithmeticUtils.gcd(natural(a, 0), natural(a, 1)));
    f.addNumber(
        "LCM", "ss", a -> (double) ArithmeticUtils.lcm((long) natural(a, 0), natural(a, 1)));
    f.addNumber("COMBIN", "vv", MathFunctions::combinations);
    defineRounding(f);
  }

  private static void defineRounding(Functions f) {
    f.addNumber("ROUND", "vv", a -> round(a.number(0), a.whole(1), RoundingMode.HALF_UP));
    f.addNumber("ROUNDUP", "vv", a -> round(a.number(0), a.whole(1), RoundingMode.UP));
    f.addNumber("ROUNDDOWN", "vv", a -> round(a.number(0), a.whole(1), RoundingMode.DOWN));
    f.addNumber("TRUNC", "v,v", a -> round(a.number(0), a.whole(1, 0), RoundingMode.DOWN));
    f.addNumber(
        "MROUND",
        "ss",
        a -> {
          a.require(a.strictNumber(0) * a.strictNumber(1) >= 0, "opposite signs");
          return toMultiple(a.number(0), a.number(1), RoundingMode.HALF_UP);
        });
    for (RoundingMode way : List.of(RoundingMode.CEILING, RoundingMode.FLOOR)) {
      f.addNumber(
          way.name(),
          "vv",
          a -> {
            a.require(a.number(1) > 0, "a step of 0 or less");
            return toMultiple(a.number(0), a.number(1), way);
          });
      f.addNumber(
          way.name() + ".MATH", "v,v", a -> toMultiple(a.number(0), Math.abs(a.number(1, 1)), way));
    }
  }

  /** Rounds the number as its 15 digits read, so that 2.675 goes up although it is stored lower. */
  static double round(double number, int decimals, RoundingMode way) {
    Unproven.unless(
        Math.abs(decimals) <= 20 && Math.abs(number) < 1e15, "rounding beyond 15 digits");
    double rounded = NumberText.decimal(number).setScale(decimals, way).doubleValue();
    Unproven.unless(
        way != RoundingMode.HALF_UP
            || rounded == BigDecimal.valueOf(number).setScale(decimals, way).doubleValue(),
        "a number so near a half that programs round it differently");
    return rounded;
  }

  private static double toMultiple(double number, double step, RoundingMode way) {
    return step == 0 ? 0 : NumberText.decimal(round(number / step, 0, way) * step).doubleValue();
  }

  private static int natural(Arguments a, int i) {
    a.require(a.scalar(i).isNumber() && a.number(i) >= 1, "a number below 1");
    return a.whole(i);
  }

  private static double angle(double radians) {
    Unproven.unless(Math.abs(radians) < 1e8, "a very large angle");
    return radians;
  }

  private static double logarithm(Arguments a) {
    double number = positive(a.number(0));
    double base = positive(a.number(1, 10));
    return base == 10 ? Math.log10(number) : Operators.divide(Math.log(number), Math.log(base));
  }

  private static double remainder(Arguments a) {
    double number = a.number(0);
    double divisor = a.number(1);
    double quotient = Operators.divide(number, divisor);
    double rest = number % divisor;
    a.require(
        Math.abs(quotient) < 1e12
            && (rest == 0 || Math.abs(quotient - Math.rint(quotient)) > 1e-13 * Math.abs(quotient)),
        "a remainder that depends on the last digit");
    return rest != 0 && (rest < 0) != (divisor < 0) ? rest + divisor : rest;
  }

  private static double combinations(Arguments a) {
    ErrorValue.unless(a.whole(0) >= a.whole(1) && a.whole(1) >= 0, ErrorValue.NUMBER);
    a.require(a.whole(0) <= 1000, "a very large count");
    return CombinatoricsUtils.binomialCoefficientDouble(a.whole(0), a.whole(1));
  }

  static double positive(double number) {
    ErrorValue.unless(number > 0, ErrorValue.NUMBER);
    return number;
  }
}
