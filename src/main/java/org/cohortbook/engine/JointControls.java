package org.cohortbook.engine;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.model.step.ControlTotals;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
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
   * The tables of each area, with its own part in the place of any joint control. {@code all} has
   * one scenario.
   */
  static Map<String, Tables> byArea(Tables all) {
    Map<String, Tables> areas = all.byArea();
    Table table = all.get(TableKind.CONTROLS);
    if (areas.size() == 1 || table.where(key -> key.area() == null).isEmpty()) {
      return areas;
    }
    Context region = Context.of(all, Calculation.untraced(Map.of(), quantity -> false));
    List<Trajectory> together = Model.of(all).projectTogether(region);
    Problems notes = region.problems();
    region.commentary().checks().forEach(check -> notes.note(check.message()));
    notes.note(
        "The controls for all areas were shared among them as values. After changing an area, run"
            + " the whole folder again");

    Map<String, List<Key>> held = heldKeys(region);
    Map<Key, Row> given = table.rows().stream().collect(Collectors.toMap(Row::key, row -> row));
    for (Trajectory area : together) {
      List<Row> rows =
          Stream.of("", area.area())
              .flatMap(name -> held.getOrDefault(name, List.of()).stream())
              .map(key -> key.with(Dimension.AREA, area.area()))
              .distinct()
              .sorted(Comparator.comparingInt(Key::year))
              .map(
                  key -> given.containsKey(key) ? given.get(key) : share(key, area, region.scope()))
              .toList();
      areas.compute(
          area.area(),
          (name, tables) -> requireNonNull(tables).with(table.withRows(rows)).noting(notes));
    }
    return areas;
  }

  /** The keys and years that are held to a total, by area. The empty name stands for all areas. */
  private static Map<String, List<Key>> heldKeys(Context region) {
    ControlTotals controls = new ControlTotals(region.branch(), cohort -> Expr.ZERO);
    return region.scope().timeline().forecast().stream()
        .flatMap(period -> controls.keysIn(period.to()).stream())
        .collect(Collectors.groupingBy(key -> key.text(Dimension.AREA)));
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
