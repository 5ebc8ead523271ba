package org.cohortbook.projection;

import java.util.LinkedHashMap;
import java.util.Map;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;

/**
 * The households of one area in one year.
 *
 * @param members the people who live in them
 * @param homes the housing units that they need, with the vacant ones
 * @param isCalibrated whether a count stands behind them
 * @param kinds the households of each kind; none unless headship has kinds
 */
public record HouseholdCount(
    String scenario,
    String area,
    int year,
    Column members,
    Column households,
    Column homes,
    boolean isCalibrated,
    Map<String, Expr> kinds) {
  /** The rows of a column whose labels are kinds. */
  public static Map<String, Expr> byKind(Column column) {
    Map<String, Expr> kinds = new LinkedHashMap<>();
    column.cells().forEach(cell -> kinds.put(cell.label(), column.row(cell.row())));
    return kinds;
  }
}
