package org.cohortbook.update;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.cohortbook.calc.Datum;
import org.cohortbook.demography.Timeline;
import org.cohortbook.revision.Regrid;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.carry.CarryList;

/**
 * The settings of an updated workbook. Those that hold years move with the new figures, and all
 * others stay.
 */
final class SettingsUpdate {
  /** How many years ahead an import forecasts, at least. */
  private static final int HORIZON = 30;

  private final Table old;
  private final TableUpdate.Setup setup;
  private final Regrid regrid;
  private final Map<Key, Row> rows = new LinkedHashMap<>();

  private SettingsUpdate(Table old, TableUpdate.Setup setup) {
    this.old = old;
    this.setup = setup;
    regrid = setup.regrid();
    old.rows().forEach(row -> rows.put(row.key(), row));
  }

  /** {@code tables} have the new figures, and the old settings. */
  static Table of(Tables tables, Set<String> top, TableUpdate.Setup setup) {
    SettingsUpdate update = new SettingsUpdate(tables.get(TableKind.SETTINGS), setup);
    Map<String, Integer> firsts = new HashMap<>();
    tables
        .get(TableKind.POPULATION)
        .rows()
        .forEach(row -> firsts.merge(row.key().text(Dimension.AREA), row.key().year(), Math::min));
    update.moveYears(
        top.stream()
            .map(area -> requireNonNull(firsts.get(area)))
            .collect(Collectors.toCollection(TreeSet::new)));
    if (!setup.figures().areTyped()
        && tables.has(TableKind.PAST_TOTALS)
        && Settings.given(update.old, Setting.MEET_PAST_TOTALS).isEmpty()) {
      update.rows.put(
          Setting.MEET_PAST_TOTALS.key(),
          Setting.MEET_PAST_TOTALS.row(Datum.of("true", Settings.DEFAULT)));
    }
    return update.old.withRows(List.copyOf(update.rows.values()));
  }

  /** The last year that an import chooses: the first round year at or after its horizon. */
  static int usualLastYear(int base) {
    return base + HORIZON + Math.floorMod(-base, Timeline.ROUND);
  }

  /** {@code firsts} are the years in which the areas' populations start. */
  private void moveYears(NavigableSet<Integer> firsts) {
    int base = regrid.base();
    move(Setting.BASE_YEAR, year -> base, year -> base);
    move(
        Setting.FIRST_YEAR,
        year -> firsts.last(),
        year -> Math.max(firsts.last(), regrid.nearest(year)));
    move(
        Setting.LAST_YEAR,
        year -> Math.max(year, usualLastYear(base)),
        year -> {
          int kept =
              year % Timeline.ROUND == 0
                      && regrid.nearest(year) != year
                      && base % Timeline.ROUND != 0
                  ? year
                  : regrid.nearest(year);
          return kept > base ? kept : regrid.nearest(year + base - regrid.oldBase());
        });
    for (Setting setting : List.of(Setting.CALIBRATION_FROM, Setting.CALIBRATION_TO)) {
      move(
          setting,
          year -> year,
          year -> regrid.moves() ? Math.max(firsts.last(), regrid.nearest(year)) : year);
    }
  }

  /**
   * Moves a setting's year, if it is set: by {@code ofImport} if an import chose it, and by {@code
   * ofPlanner} if the planner did.
   */
  private void move(Setting setting, IntUnaryOperator ofImport, IntUnaryOperator ofPlanner) {
    Row row = rows.get(setting.key());
    if (row == null) {
      return;
    }
    boolean isImports = setup.owners().of(row) == AgencyRecord.Owner.AGENCY;
    int year = (isImports ? ofImport : ofPlanner).applyAsInt((int) row.datum().value());
    if (year != row.datum().value()) {
      // A setting on the sheet settings keeps its cell. One on About needs none, because the run
      // rewrites that sheet.
      rows.put(
          setting.key(),
          setting.row(
              Datum.of(
                  year,
                  TableKind.SETTINGS.isCalled(row.origin().sheet())
                      ? row.origin()
                      : Settings.DEFAULT)));
      if (!isImports) {
        setup.list().add(CarryList.Fate.MOVED, row, "it is now " + year);
      }
    }
    if (isImports) {
      setup.record().add(requireNonNull(rows.get(setting.key())));
    }
  }
}
