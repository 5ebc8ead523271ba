package org.cohortbook.workbook;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds formulas that compute on whole ranges inside a function that takes arrays, such as {@code
 * SUMPRODUCT(ABS(A1:A9))}. Excel applies the inner step to every cell. POI applies it to one, and
 * would give a wrong number without an error.
 */
final class ArrayArguments {
  private static final Pattern TAKES_ARRAYS =
      Pattern.compile(
          "(?i)(?<![\\w.])(?:_xlfn\\.)?(SUMPRODUCT|LOOKUP|INDEX|MMULT|MDETERM|MINVERSE|TRANSPOSE|FREQUENCY|MODE|IRR|MIRR|SLOPE|INTERCEPT|STEYX|RSQ|CORREL|PEARSON|COVAR[\\w.]*|FORECAST[\\w.]*|TREND|GROWTH|LINEST|LOGEST|SUMX\\w+|XLOOKUP|XMATCH)\\(");
  private static final Pattern CALL = Pattern.compile("\\w\\(");
  private static final Pattern ARITHMETIC_ON_RANGE =
      Pattern.compile(":[$\\w]++\\s*+[-+*/^&<>=%]|[-+*/^&<>=]\\s*+(?:\\w*+!)?[$\\w]++:");

  private ArrayArguments() {}

  /** The outer function of the first such step, in a formula that has no quoted text. */
  static Optional<String> find(String formula) {
    String code = formula.replaceAll("'[^']*+'", "");
    Matcher call = TAKES_ARRAYS.matcher(code);
    while (call.find()) {
      String function = call.group(1).toUpperCase(Locale.ROOT);
      String arguments = arguments(code, call.end());
      // POI does arithmetic on ranges inside SUMPRODUCT, and INDEX(..., MATCH(...)) needs no array.
      if ((!function.equals("INDEX") && CALL.matcher(arguments).find())
          || (!function.equals("SUMPRODUCT") && ARITHMETIC_ON_RANGE.matcher(arguments).find())) {
        return Optional.of(function);
      }
    }
    return Optional.empty();
  }

  private static String arguments(String code, int start) {
    int end = start;
    for (int depth = 1; depth > 0 && end < code.length(); end++) {
      depth += code.charAt(end) == '(' ? 1 : code.charAt(end) == ')' ? -1 : 0;
    }
    return code.substring(start, end);
  }
}
