package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** The rows of the table labor-market that apply to one area under one scenario. */
final class LaborMarket {
  private final Table table;
  private final String area;
  private final Calculation calculation;
  private final Problems problems;
  private final Map<Field, Series> market = new HashMap<>();
  private final Set<Field> awaited = new HashSet<>();

  LaborMarket(Context context, Table table) {
    this.table = table;
    area = context.scope().area();
    calculation = context.calculation();
    problems = context.problems();
    List<Field> optional =
        TableKind.LABOR_MARKET.fields().stream()
            .filter(field -> !field.equals(Field.JOBS))
            .toList();
    Table reached = table.leavingOutSeriesAfter(context.scope().lastYear(), optional, problems);
    for (Field field : table.kind().fields()) {
      market.put(field, Rates.of(reached, field).series(Key.of(area, null, null), problems));
    }
  }

  /** Whether the scenario has any rows. Without them, jobs move no one. */
  boolean isInForce() {
    return !table.isEmpty();
  }

  /** The net in-commuters, as given or else as {@code assumed}. */
  Expr commuters(Time period, Supplier<Expr> assumed) {
    Expr given = requireNonNull(market.get(Field.NET_IN_COMMUTERS)).find(period, period.to());
    return given != null
        ? given
        : isInForce() ? awaiting(Field.NET_IN_COMMUTERS, period, assumed.get()) : Expr.ZERO;
  }

  /** A figure of the table. With nothing {@code assumed}, it must be given. */
  Expr given(Field field, Time time, @Nullable Expr assumed) {
    if (!isInForce()) {
      return Objects.requireNonNullElse(assumed, Expr.ZERO);
    }
    Expr value = requireNonNull(market.get(field)).find(time, time.to());
    Origin origin = table.origin();
    if (value == null && assumed == null) {
      problems.error(
          origin,
          "no %s for %s in %s; expected a row by year".formatted(field.name(), area, time.to()));
    } else if (value == null) {
      problems.note(
          origin,
          field.name()
              + " is not given, and is taken as "
              + Unit.plain(requireNonNull(assumed).value()));
    }
    return value != null
        ? value
        : awaiting(field, time, Objects.requireNonNullElse(assumed, Expr.ZERO));
  }

  /**
   * A formula that gives the assumed value while the field's column is empty, and follows the
   * column once a number is typed for one year or for every year.
   */
  private Expr awaiting(Field field, Time time, Expr assumed) {
    NavigableMap<Integer, Datum> blanks = new TreeMap<>();
    List<Row> rows = table.rows();
    for (Row row : rows) {
      Time year = row.key().time();
      Datum blank = row.cell(field);
      if (blank == null
          || !blank.isBlank()
          || (year == null ? rows.size() > 1 : !year.isYear())
          || !Objects.equals(row.key().area(), rows.get(0).key().area())) {
        return assumed;
      }
      blanks.put(year == null ? 0 : year.to(), blank);
    }
    List<Datum> cells = List.copyOf(blanks.values());
    Expr count = Expr.count(cells);
    if (cells.size() == 1) {
      return count.ifZero(assumed, cells.get(0));
    }
    Expr beyondOne = count.minus(Expr.ONE);
    if (awaited.add(field)) {
      calculation.decides(
          "which years have " + field.name(),
          count.ifZero(Expr.ZERO, beyondOne.times(count.minus(Expr.of(cells.size())))));
    }
    return count.ifZero(
        assumed, beyondOne.ifZero(Expr.sumOf(cells), Series.interpolate(blanks, time.to())));
  }
}
