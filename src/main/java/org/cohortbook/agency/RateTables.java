package org.cohortbook.agency;

import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.read.Numbers;
import org.jspecify.annotations.Nullable;

/** What the readers of the agencies' tables of rates and births have in common. */
final class RateTables {
  private RateTables() {}

  static Key key(String group, @Nullable Sex sex, Age age, int year) {
    return Key.of(null, group.isEmpty() ? null : group, sex).aged(age).in(year);
  }

  static double number(Grid sheet, int row, int column) {
    Problems problems = new Problems();
    Numbers numbers = new Numbers(new Field("the value", Field.Type.COUNT, 0, 1e12, false), '\0');
    double value =
        numbers.read(sheet.get(row, column), sheet.origin(row, column), problems).value();
    problems.throwIfAny();
    return value;
  }

  static void expect(boolean found, Grid sheet, String expected) {
    if (!found) {
      throw InvalidInput.at(
          sheet.origin(),
          "the table is not laid out as the agency publishes it; expected " + expected);
    }
  }
}
