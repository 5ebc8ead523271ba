package org.cohortbook.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * A named set of factors on the forecast's rates. Each is 1 where none is given.
 *
 * @param shift net migrants added for each 1,000 residents and year; null or blank for none
 * @param basis the scenario whose migrants for homes and controls it takes; null if it meets the
 *     plans itself
 */
public record Scenario(
    String name,
    Expr migration,
    Expr fertility,
    Expr mortality,
    Expr jobs,
    @Nullable Expr shift,
    @Nullable Scenario basis) {
  public static final Scenario BASELINE = named("baseline");

  /** A scenario that changes nothing. */
  public static Scenario named(String name) {
    return new Scenario(name, Expr.ONE, Expr.ONE, Expr.ONE, Expr.ONE, null, null);
  }

  /**
   * The factor if its cell holds a number, and else {@link Expr#ONE}. A rule uses this where
   * following a blank cell would cost extra columns.
   */
  public static Expr given(Expr factor) {
    return factor instanceof Datum ? factor : Expr.ONE;
  }

  /** The scenarios to run: all rows of their table, or the one that the settings name. */
  public static List<Scenario> of(Tables tables, Problems problems) {
    List<Row> rows = tables.get(TableKind.SCENARIOS).rows();
    Map<Row, Scenario> bases = new HashMap<>();
    List<Scenario> all = new ArrayList<>();
    for (Row row : rows) {
      Row last = lastBasis(row, rows, problems);
      Scenario planned = bases.computeIfAbsent(last, absent -> of(last, null));
      all.add(last.equals(row) ? planned : of(row, planned));
    }
    all.forEach(scenario -> scenario.refusePlans(tables, problems));
    List<Scenario> known = all.isEmpty() ? List.of(BASELINE) : all;
    Optional<Datum> only = Settings.given(tables.get(TableKind.SETTINGS), Setting.SCENARIO);
    List<String> names = known.stream().map(Scenario::name).toList();
    return only.map(name -> names.indexOf(problems.choose(name, names, "there is no scenario")))
        .map(position -> List.of(known.get(position)))
        .orElse(known);
  }

  /** The row at the end of a row's chain of based_on; the row itself if that is blank. */
  private static Row lastBasis(Row row, List<Row> rows, Problems problems) {
    List<String> names = rows.stream().map(each -> each.key().text(Dimension.SCENARIO)).toList();
    Set<Row> seen = new HashSet<>();
    Row last = row;
    for (Datum name = row.find(Field.BASED_ON); name != null; name = last.find(Field.BASED_ON)) {
      if (!seen.add(last)) {
        throw problems.fatal(
            name.origin(),
            last.key().text(Dimension.SCENARIO)
                + " is based on itself; expected based_on to lead to a scenario in which it is"
                + " blank");
      }
      last = rows.get(names.indexOf(problems.choose(name, names, "there is no scenario")));
    }
    return last;
  }

  private void refusePlans(Tables tables, Problems problems) {
    if (basis == null) {
      return;
    }
    for (TableKind kind : List.of(TableKind.CONTROLS, TableKind.HOUSING)) {
      for (Row row :
          tables.get(kind).where(key -> key.text(Dimension.SCENARIO).equals(name)).rows()) {
        problems.error(
            row.origin(),
            "this row is for %s, which is based on %s and so meets no controls or homes; expected another scenario, or a blank based_on"
                .formatted(name, basis.name()));
      }
    }
  }

  /**
   * The scenario name whose rows apply in a table: its own or, for controls and housing, that of
   * its basis. Empty if only the rows for all scenarios apply.
   */
  String nameIn(Table table) {
    String rows =
        table.kind() == TableKind.CONTROLS || table.kind() == TableKind.HOUSING
            ? planned().name()
            : name;
    return !equals(BASELINE) && table.names(Dimension.SCENARIO).contains(rows) ? rows : "";
  }

  /** Whether it leaves every rate as it is. */
  boolean isNeutral() {
    return basis == null
        && shifted(Expr.ONE, 1).value() == 0
        && Stream.of(migration, fertility, mortality, jobs).allMatch(factor -> factor.value() == 1);
  }

  /** The scenario that meets the homes and controls for this one: its basis, or else itself. */
  public Scenario planned() {
    return basis == null ? this : basis;
  }

  private static Scenario of(Row row, @Nullable Scenario basis) {
    Function<Field, Expr> factor =
        field -> {
          Datum given = row.cell(field);
          return given == null ? Expr.ONE : given.orElse(Expr.ONE);
        };
    return new Scenario(
        row.key().text(Dimension.SCENARIO),
        factor.apply(Field.MIGRATION_FACTOR),
        factor.apply(Field.FERTILITY_FACTOR),
        factor.apply(Field.MORTALITY_FACTOR),
        factor.apply(Field.JOBS_FACTOR),
        row.cell(Field.MIGRATION_SHIFT),
        basis);
  }

  /**
   * The net migrants that the shift adds to these people over that many years; {@link Expr#ZERO}
   * without a shift.
   */
  public Expr shifted(Expr people, int years) {
    return shift == null ? Expr.ZERO : people.times(shift).over(1000.0 / years);
  }

  /** If the scenario has a jobs factor, notes that it has no effect, and why. */
  public void noteIdleJobs(String why, Problems problems) {
    if (jobs instanceof Datum factor && factor.value() != 1) {
      problems.note(factor.origin(), "jobs_factor changes nothing, since " + why);
    }
  }
}
