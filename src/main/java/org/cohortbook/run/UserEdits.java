package org.cohortbook.run;

import java.util.List;
import java.util.Optional;
import org.cohortbook.calc.Cell;
import org.cohortbook.grid.Address;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.ResultWorkbook;

/**
 * What the user has put into a workbook that its tables do not hold: overrides, and formulas as
 * inputs.
 *
 * @param warnings the one that names the overrides, if there are any
 * @param evaluated the tables with the values of the user's formulas; empty if no input or override
 *     is a formula
 */
record UserEdits(List<Cell> overrides, List<String> warnings, Optional<Tables> evaluated) {
  static final UserEdits NONE = new UserEdits(List.of(), List.of(), Optional.empty());

  static UserEdits of(InputWorkbook input, ResultWorkbook workbook) {
    List<Cell> overrides = workbook.overridden();
    List<Address> cells = overrides.stream().map(workbook.placement()::address).toList();
    return new UserEdits(
        overrides,
        cells.isEmpty()
            ? List.of()
            : List.of(
                Run.OVERRIDES + Spelling.some(cells) + ". --reset-overrides restores the rules"),
        input.isFedByFormulas(workbook.placement(), overrides)
            ? Optional.of(workbook.results().tables())
            : Optional.empty());
  }
}
