package org.cohortbook.engine;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.model.Areas;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.model.step.ControlTotals;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.AreaTables;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * Shares controls for all areas among areas that each have a workbook. The areas first advance
 * together, once. Each one's part of the controls then becomes rows of its own table, so that its
 * workbook stays live and can be run alone.
 */
final class JointControls {
  private static final Origin SHARE = Origin.of("the area's share of a control for all areas");

  private JointControls() {}

  /**
   * Each area's tables under the first scenario, with its own part in the place of any joint
   * control.
   */
  static Map<String, Tables> byArea(Tables all) {
    Map<String, Tables> areas = AreaTables.of(all);
    Table table = all.get(TableKind.CONTROLS);
    if (!areGiven(all)) {
      return areas;
    }
    Scenario scenario = Scenario.of(all, all.problems()).get(0);
    Context region =
        together(
            scenario.basis() == null
                ? all
                : all.with(
                    Setting.SCENARIO, Datum.of(scenario.planned().name(), Settings.DEFAULT)));
    Map<String, List<Row>> shares = shares(region);
    if (region.scope().hasScenarios() && isCountedAfter(region.scope().baseYear(), all)) {
      // Such a count is compared with the forecast under no scenario, which has shares of its own.
      Tables without =
          all.with(all.get(TableKind.SCENARIOS).withRows(List.of()))
              .with(all.get(TableKind.SETTINGS).where(key -> !key.equals(Setting.SCENARIO.key())));
      Map<String, List<Row>> forAll = shares(together(without));

      shares.replaceAll(
          (area, rows) ->
              Stream.concat(
                      requireNonNull(forAll.get(area)).stream(),
                      rows.stream()
                          .map(
                              row ->
                                  row.withKey(
                                      row.key()
                                          .with(Dimension.SCENARIO, scenario.planned().name()))))
                  .toList());
    }
    Problems notes = region.problems();
    region.commentary().checks().forEach(check -> notes.note(check.message()));
    notes.note(
        "The controls for all areas were shared among them as values. After changing an area, run"
            + " the whole folder again");
    areas.replaceAll(
        (area, tables) ->
            tables.with(table.withRows(requireNonNull(shares.get(area)))).noting(notes));
    return areas;
  }

  /** Whether several areas have a control for all of them. */
  static boolean areGiven(Tables all) {
    return all.areas().size() > 1
        && !all.get(TableKind.CONTROLS).where(key -> key.area() == null).isEmpty();
  }

  private static Context together(Tables all) {
    return Context.ofRegion(
        all.with(all.get(TableKind.SETTINGS).where(key -> !key.equals(Setting.AREA.key()))),
        Calculation.untraced(Map.of(), quantity -> false));
  }

  /** Whether a calibration can depend on the forecast. */
  private static boolean isCountedAfter(int base, Tables all) {
    return Stream.of(TableKind.HOUSEHOLDS, TableKind.GROUP_QUARTERS, TableKind.VITAL_EVENTS)
        .flatMap(kind -> all.get(kind).times().stream())
        .anyMatch(time -> time.to() > base);
  }

  /**
   * Projects the areas, and gives each one's rows: its own controls, and its part of the others.
   */
  private static Map<String, List<Row>> shares(Context region) {
    Scope scope = region.scope();
    List<Trajectory> areas =
        ((RegionalModel) Model.of(region.tables()))
            .project(Areas.of(region)).values().stream()
                .map(area -> area.projection().trajectories().get(0))
                .toList();
    ControlTotals controls =
        ControlTotals.read(region.branch(), scope.choice(), cohort -> Expr.ZERO).current();
    Map<String, List<Key>> held =
        scope.timeline().forecast().stream()
            .flatMap(period -> controls.keysIn(period.to()).stream())
            .collect(Collectors.groupingBy(key -> key.text(Dimension.AREA)));
    Map<Key, Row> given =
        scope
            .choice()
            .read(region.table(TableKind.CONTROLS), rows -> rows)
            .current()
            .rows()
            .stream()
            .collect(Collectors.toMap(Row::key, row -> row));
    Map<String, List<Row>> shares = new HashMap<>();
    for (Trajectory area : areas) {
      shares.put(
          area.area(),
          Stream.of("", area.area())
              .flatMap(name -> held.getOrDefault(name, List.of()).stream())
              .map(key -> key.with(Dimension.AREA, area.area()))
              .distinct()
              .sorted(Comparator.comparingInt(Key::year))
              .map(key -> given.containsKey(key) ? given.get(key) : share(key, area, scope))
              .toList());
    }
    return shares;
  }

  private static Row share(Key key, Trajectory area, Scope scope) {
    Expr people =
        new Control(key, Expr.ZERO, SHARE)
            .sum(
                scope.cohorts(List.of(area.area())),
                scope.ages(),
                cohort ->
                    area.people()
                        .of(
                            cohort.text(Dimension.GROUP),
                            requireNonNull(cohort.sex()),
                            key.year()));
    return new Row(TableKind.CONTROLS, key, Datum.of(people.value(), SHARE));
  }
}
