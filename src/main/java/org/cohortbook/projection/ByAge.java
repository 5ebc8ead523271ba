package org.cohortbook.projection;

import java.util.List;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;

/**
 * The population of one sex by single age, as the columns that hold it. Age 0 often has a column of
 * its own, since it is computed from the others.
 */
public record ByAge(List<Column> columns, Expr ages) {
  public static ByAge of(Column all) {
    return new ByAge(List.of(all), all);
  }

  public static ByAge of(Column first, Column rest) {
    return new ByAge(List.of(first, rest), Expr.stack(first, rest));
  }
}
