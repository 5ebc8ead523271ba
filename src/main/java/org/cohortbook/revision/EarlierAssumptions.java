package org.cohortbook.revision;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Meaning;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Shown;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * Puts an earlier forecast's assumptions, settings and overrides on a later forecast's data.
 * Running that separates the effect of the new data from that of the planner's own changes.
 */
final class EarlierAssumptions {
  private static final List<TableKind> ASSUMED =
      List.of(
          TableKind.SCENARIOS,
          TableKind.CONTROLS,
          TableKind.HOUSING,
          TableKind.LABOR_MIGRATION,
          TableKind.GIVEN_MIGRATION,
          TableKind.INTERNATIONAL_MIGRATION,
          TableKind.LABOR_MARKET,
          TableKind.ADJUSTMENTS,
          TableKind.FERTILITY_TARGETS,
          TableKind.SPECIAL_POPULATIONS);

  /** The settings that describe the data, and so are taken from the later forecast. */
  private static final Set<Key> DATA_SETTINGS =
      Stream.of(
              Setting.AREA,
              Setting.FIRST_YEAR,
              Setting.BASE_YEAR,
              Setting.LAST_YEAR,
              Setting.CALIBRATION_FROM,
              Setting.CALIBRATION_TO,
              Setting.MEET_PAST_TOTALS)
          .map(Setting::key)
          .collect(Collectors.toUnmodifiableSet());

  private EarlierAssumptions() {}

  static Shown.Evaluated on(Shown.Evaluated later, Shown.Evaluated earlier, Regrid regrid) {
    Tables tables = later.tables();
    AgencyRecord ofLater = AgencyRecord.of(tables.get(TableKind.AGENCY_RECORD));
    AgencyRecord ofEarlier = AgencyRecord.of(earlier.tables().get(TableKind.AGENCY_RECORD));
    for (TableKind kind : ASSUMED) {
      Map<Key, Row> rows = new LinkedHashMap<>();
      tables.get(kind).rows().stream()
          .filter(row -> ofLater.ownerOf(row) != AgencyRecord.Owner.PLANNER)
          .forEach(row -> rows.put(row.key(), row));
      regrid
          .assumptions(
              kind,
              earlier.tables().get(kind).rows().stream()
                  .filter(row -> ofEarlier.ownerOf(row) != AgencyRecord.Owner.AGENCY)
                  .toList())
          .forEach(row -> rows.put(row.key(), row));
      tables = tables.with(tables.get(kind).withRows(List.copyOf(rows.values())));
    }
    Table settings = tables.get(TableKind.SETTINGS);
    tables =
        tables.with(
            settings.withRows(
                Stream.concat(
                        settings.where(DATA_SETTINGS::contains).rows().stream(),
                        earlier
                            .tables()
                            .get(TableKind.SETTINGS)
                            .where(key -> !DATA_SETTINGS.contains(key))
                            .rows()
                            .stream())
                    .toList()));
    Map<Meaning, Double> overrides = new HashMap<>();
    earlier
        .overrides()
        .forEach(
            (cell, value) -> regrid.moved(cell).ifPresent(moved -> overrides.put(moved, value)));
    return new Shown.Evaluated(tables.showing(Shown.USUAL), overrides);
  }
}
