package org.cohortbook.workbook.formula;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortbook.calc.Unit;

/** The conditions of SUMIF and its kin, such as 2020, "&gt;2%" or "Doña*". */
final class Criterion {
  private static final Pattern OPERATOR = Pattern.compile("<>|<=|>=|[<>=]|");

  private Criterion() {}

  static Predicate<Scalar> of(Scalar criterion, Dates dates) {
    Unproven.unless(!criterion.isError(), "an error as a criterion");
    if (!criterion.isText()) {
      return equalTo(criterion.isBlank() ? Scalar.of(0) : criterion);
    }
    Matcher start = OPERATOR.matcher(criterion.text());
    String operator = start.lookingAt() ? start.group() : "";
    String operand = criterion.text().substring(operator.length());
    if (operand.isEmpty()) {
      return emptiness(operator);
    }
    Unproven.unless(
        !operand.startsWith("#") && !operand.matches("(?is)true|false|[<>=].*"),
        "such a text as a criterion");
    boolean numeric =
        NumberText.parse(operand).isPresent() || NumberText.parseDay(operand).isPresent();
    Scalar wanted = numeric ? Scalar.of(dates.number(Scalar.of(operand))) : Scalar.of(operand);
    return switch (operator) {
      // In every program, a code that is stored as text, such as a county's, matches the same text.
      case "", "=" -> {
        Predicate<Scalar> equal = equalTo(wanted);
        yield cell -> (numeric && cell.isText() && cell.text().equals(operand)) || equal.test(cell);
      }
      case "<>" -> equalTo(wanted).negate();
      default -> ordered(operator, wanted);
    };
  }

  private static Predicate<Scalar> emptiness(String operator) {
    Unproven.unless(operator.matches("|=|<>"), "a criterion that compares with nothing");
    return cell -> {
      boolean emptyText = cell.isText() && cell.text().isEmpty();
      Unproven.unless(
          !emptyText || operator.isEmpty(), "an empty text under a criterion for empty cells");
      return (cell.isBlank() || emptyText) != operator.equals("<>");
    };
  }

  private static Predicate<Scalar> equalTo(Scalar wanted) {
    if (!wanted.isText()) {
      return cell -> {
        // Excel takes the text "5" for the number, and LibreOffice does not.
        Unproven.unless(
            !cell.isText() || NumberText.parse(cell.text()).orElse(Double.NaN) != wanted.number(),
            "a number stored as text under a criterion");
        return (cell.isNumber() || cell.isTruth()) && cell.isEqual(wanted);
      };
    }
    Predicate<String> test = textTest(wanted.text());
    boolean wild = Wildcards.areIn(wanted.text());
    boolean mayBeDate = !wild && NumberText.mayBeNumber(wanted.text());
    return cell -> {
      Unproven.unless(!(mayBeDate && cell.isNumber()), "a criterion that Excel may read as a date");
      return matchesText(cell, test);
    };
  }

  /** LibreOffice lets a text match a number that is written the same, and Excel does not. */
  static boolean matchesText(Scalar cell, Predicate<String> test) {
    if (cell.isNumber() || cell.isTruth()) {
      Unproven.unless(
          !test.test(cell.isTruth() ? cell.text() : Unit.plain(cell.number())),
          "a text that would match a number");
    }
    return cell.isText() && test.test(cell.text());
  }

  /** Whether a text is the wanted one, which may have wildcards. */
  static Predicate<String> textTest(String wanted) {
    Unproven.unless(wanted.length() <= 255, "a very long text to look for");
    return Wildcards.areIn(wanted) ? new Wildcards(wanted)::matches : wanted::equalsIgnoreCase;
  }

  private static Predicate<Scalar> ordered(String operator, Scalar wanted) {
    Unproven.unless(
        wanted.isNumber()
            || !(NumberText.mayBeNumber(wanted.text()) || Wildcards.areIn(wanted.text())),
        "a criterion that Excel may read as a date");
    return cell -> {
      Unproven.unless(!cell.isTruth(), "TRUE or FALSE under a criterion");
      return cell.type() == wanted.type() && Operators.holds(operator, cell.compare(wanted));
    };
  }
}
