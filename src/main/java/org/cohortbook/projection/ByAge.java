package org.cohortbook.projection;

import java.util.List;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;

/**
 * The population of one sex by single age, as the columns that hold it. Age 0 often has a column of
 * its own, since it is computed from the others.
 */
public record ByAge(List<Column> columns, Expr ages) {
  public static ByAge of(Column all) {
    return new ByAge(List.of(all), all);
  }

  /** People part of the way through a step. No sheet shows them, so they have no column. */
  public static ByAge unshown(Expr ages) {
    return new ByAge(List.of(), ages);
  }

  /** All ages of both sexes. */
  public static Expr sum(BySex<ByAge> people) {
    return people.male().ages().sum().plus(people.female().ages().sum());
  }

  public static ByAge of(Column first, Column rest) {
    return new ByAge(List.of(first, rest), Expr.stack(first, rest));
  }
}
