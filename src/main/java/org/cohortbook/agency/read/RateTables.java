package org.cohortbook.agency.read;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.read.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers in an agency's table and checks its layout, for the readers of rates, births,
 * flows and exports.
 */
final class RateTables {
  private static final Field VALUE = new Field("the value", Field.Type.COUNT, 0, 1e12, false);
  private static final Pattern FIGURE = Pattern.compile("'?\\d[\\d.,]*");

  private RateTables() {}

  static Key key(String group, @Nullable Sex sex, Age age, int year) {
    return Key.of(null, group.isEmpty() ? null : group, sex).aged(age).in(year);
  }

  /** Whether a row holds data: it has a number, and is not called Total. */
  static boolean hasFigures(Grid sheet, int row) {
    List<String> texts = sheet.texts(row);
    return texts.stream().anyMatch(RateTables::isFigure)
        && !Spelling.squeeze(texts.get(0)).equals("total");
  }

  /** A reader for a column's numbers, which takes the decimal mark from these rows. */
  static Numbers numbers(Grid sheet, int column, int... rows) {
    Numbers numbers = new Numbers(VALUE, sheet.delimiter());
    Arrays.stream(rows).forEach(row -> numbers.observe(sheet.get(row, column)));
    return numbers;
  }

  static double number(Grid sheet, int row, int column) {
    return number(numbers(sheet, column, row), sheet, row, column);
  }

  static double number(Numbers numbers, Grid sheet, int row, int column) {
    Problems problems = new Problems();
    double value =
        numbers.read(sheet.get(row, column), sheet.origin(row, column), problems).value();
    problems.throwIfAny();
    return value;
  }

  static boolean isFigure(String text) {
    return FIGURE.matcher(text).matches();
  }

  /** A whole number, in which a mark before three digits can only be that of thousands. */
  static double count(Grid sheet, int row, int column) {
    Content cell = sheet.get(row, column);
    return cell.text().matches("[1-9]\\d{0,2}([.,]\\d{3})+")
        ? Double.parseDouble(cell.text().replaceAll("\\D", ""))
        : number(sheet, row, column);
  }

  static void expect(boolean found, Grid sheet, String expected) {
    if (!found) {
      throw InvalidInput.at(
          sheet.origin(),
          "the table is not laid out as the agency publishes it; expected " + expected);
    }
  }
}
