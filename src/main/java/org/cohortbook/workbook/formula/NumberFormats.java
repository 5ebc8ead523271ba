package org.cohortbook.workbook.formula;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shows a number in a format of the kind that TEXT takes, such as #,##0 or +0.0%;-0.0%. */
final class NumberFormats {
  private static final String LITERAL = "(?:[-+$()% ]|\"[^\";]*\"|\\\\[^;])*";
  private static final Pattern SECTION =
      Pattern.compile(
          "(?<before>"
              + LITERAL
              + ")(?<whole>#*,?#*0*)(?<fraction>\\.0*#*)?(?<thousands>,*)(?<exponent>E\\+00)?(?<after>"
              + LITERAL
              + ")");
  private static final Pattern DATE =
      Pattern.compile("(?:(?:yyyy|yy|m{1,4}|d{1,4})(?:[-/ ]|, |$))+");

  private NumberFormats() {}

  static String show(double number, String code, Dates dates) {
    if (DATE.matcher(code).matches()) {
      String pattern = code.replace("dddd", "EEEE").replace("ddd", "EEE").replace('m', 'M');
      return DateTimeFormatter.ofPattern(pattern, Locale.US).format(dates.day(number));
    }
    // The sections are for positive numbers, negative numbers and zero.
    String[] sections = code.split(";", -1);
    int section =
        number < 0 && sections.length > 1 ? 1 : number == 0 && sections.length > 2 ? 2 : 0;
    Matcher parts = SECTION.matcher(sections[section]);
    require(sections.length <= 3 && parts.matches());
    String text =
        literal(parts.group("before"))
            + digits(Math.abs(number), parts, sections.length > 1 || number < 0)
            + literal(parts.group("after"));
    return number < 0 && section == 0 ? "-" + text : text;
  }

  private static void require(boolean known) {
    Unproven.unless(known, "a number format that this program does not know");
  }

  private static String literal(String code) {
    return code.replaceAll("\"([^\"]*)\"|\\\\(.)", "$1$2");
  }

  private static String digits(double size, Matcher parts, boolean signMatters) {
    String whole = parts.group("whole");
    String fraction = Objects.toString(parts.group("fraction"), "");
    String signs =
        (parts.group("before") + parts.group("after")).replaceAll("\"[^\"]*\"|\\\\.|[^%]", "");
    if ((whole + fraction + parts.group("thousands")).isEmpty()) {
      require(size == 0 && signs.isEmpty() && !parts.group().isEmpty());
      return "";
    }
    require(
        whole.matches("(#,##|#*)[#0]0*")
            && fraction.length() != 1
            && fraction.length() <= 11
            && signs.length() <= 1);
    DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(Locale.US);
    if (parts.group("exponent") != null) {
      require(
          whole.equals("0")
              && !fraction.contains("#")
              && signs.isEmpty()
              && parts.group("thousands").isEmpty());
      BigDecimal rounded =
          NumberText.decimal(size).round(new MathContext(Math.max(1, fraction.length())));
      return new DecimalFormat(whole + fraction + "E00", symbols)
          .format(rounded)
          .replaceFirst("E(?!-)", "E+");
    }
    double scaled =
        size * (signs.isEmpty() ? 1 : 100) / Math.pow(1000, parts.group("thousands").length());
    double rounded =
        MathFunctions.round(scaled, Math.max(0, fraction.length() - 1), RoundingMode.HALF_UP);
    Unproven.unless(
        rounded != 0 || size == 0 || !signMatters,
        "a number that rounds to 0, whose sign programs differ on");
    String text = new DecimalFormat(whole + fraction, symbols).format(NumberText.decimal(rounded));
    // Where no decimal is left, Excel keeps the point and LibreOffice does not.
    require(fraction.isEmpty() || text.contains("."));
    return whole.endsWith("#") ? text.replaceFirst("^0", "") : text;
  }
}
