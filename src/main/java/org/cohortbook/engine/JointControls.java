package org.cohortbook.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Results;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.model.cohort.ControlFactors;
import org.cohortbook.model.cohort.ControlSchedule;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * Shares controls for all areas together among areas that are run apart. Each area's part becomes a
 * row of its own table, so its workbook stays live and can be run alone.
 */
final class JointControls {
  private static final Origin SHARE = Origin.of("the area's share of a control for all areas");

  private final Map<String, Tables> areas;
  private final Map<String, List<Row>> rows = new LinkedHashMap<>();
  private final Problems problems;

  private JointControls(Map<String, Tables> areas, Problems problems) {
    this.areas = areas;
    this.problems = problems;
    areas.keySet().forEach(area -> rows.put(area, new ArrayList<>()));
  }

  /**
   * Each area's tables, with its own part in the place of any joint control. {@code areas} are all
   * those of {@code all}, under one scenario.
   */
  static Map<String, Tables> resolve(Tables all, Map<String, Tables> areas) {
    Table table = all.get(TableKind.CONTROLS);
    if (areas.size() == 1 || table.where(key -> key.area() == null).isEmpty()) {
      return areas;
    }
    return new JointControls(areas, new Problems()).resolve(table);
  }

  private Map<String, Tables> resolve(Table table) {
    List<Results> runs = run();
    Context first =
        Context.of(
            areas.values().iterator().next(), Calculation.untraced(Map.of(), quantity -> false));
    Control.check(first, table.where(key -> key.area() == null));
    first.problems().throwIfAny();
    Timeline timeline = first.scope().timeline();
    if (runs.stream().anyMatch(run -> trajectory(run).timeline().base() != timeline.base())) {
      throw problems.fatal(
          table.origin(),
          "a control for all areas needs one base year; expected base_year to be set");
    }
    ControlSchedule schedule = new ControlSchedule(table, timeline, first.settings(), problems);
    Map<Key, Expr> base = cohorts(runs, timeline.base());
    List<Key> keys = List.copyOf(base.keySet());
    boolean stale = false;
    for (Time period : timeline.forecast()) {
      List<Control> controls =
          schedule.in(
              period.to(),
              control ->
                  control.sum(keys, first.scope().ages(), key -> requireNonNull(base.get(key))));
      if (!controls.isEmpty()) {
        share(controls, cohorts(stale ? run() : runs, period.to()), first.scope().ages());
        stale = true;
      }
    }
    problems.note(
        "The controls for all areas were shared among them as values. After changing an area, run"
            + " the whole folder again");
    Map<String, Tables> shared = new LinkedHashMap<>();
    areas.keySet().forEach(area -> shared.put(area, tables(area).noting(problems)));
    return shared;
  }

  private Tables tables(String area) {
    Tables own = requireNonNull(areas.get(area));
    return own.with(
        own.get(TableKind.CONTROLS).withRows(List.copyOf(requireNonNull(rows.get(area)))));
  }

  /** Runs every area under the controls that have been shared so far. */
  private List<Results> run() {
    return Engine.runAll(
        areas.keySet().stream().map(area -> new Engine.RunInput(area, "", tables(area))).toList());
  }

  private static Trajectory trajectory(Results run) {
    return run.projection().trajectories().get(0);
  }

  private static Map<Key, Expr> cohorts(List<Results> runs, int year) {
    Map<Key, Expr> cohorts = new LinkedHashMap<>();
    runs.forEach(
        run ->
            trajectory(run)
                .population(List.of(year))
                .forEach(
                    each ->
                        cohorts.put(
                            Key.of(each.area(), each.group(), each.sex()), each.people().ages())));
    return cohorts;
  }

  private void share(List<Control> controls, Map<Key, Expr> cohorts, List<Age> ages) {
    List<Key> keys = List.copyOf(cohorts.keySet());
    double[] fitted =
        ControlFactors.rake(
            Expr.stack(List.copyOf(cohorts.values())).values(),
            Control.families(controls, keys, ages),
            controls,
            problems);
    Map<Key, Datum> parts = new LinkedHashMap<>();
    for (Control control : controls) {
      if (control.key().area() != null) {
        parts.put(
            control.key(),
            control.target() instanceof Datum given
                ? given
                : Datum.of(control.target().value(), SHARE));
        continue;
      }
      Map<String, Double> sums = new LinkedHashMap<>();
      Arrays.stream(control.cells(keys, ages))
          .forEach(
              cell ->
                  sums.merge(
                      keys.get(cell / ages.size()).text(Dimension.AREA),
                      fitted[cell],
                      Double::sum));
      sums.forEach(
          (area, sum) ->
              parts.putIfAbsent(control.key().with(Dimension.AREA, area), Datum.of(sum, SHARE)));
    }
    parts.forEach(
        (key, persons) ->
            Optional.ofNullable(rows.get(key.text(Dimension.AREA)))
                .ifPresent(own -> own.add(new Row(TableKind.CONTROLS, key, persons))));
  }
}
