package org.cohortbook.revision;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.RunParts;
import org.cohortbook.model.Results;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Shown;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * One side of a comparison between two forecasts: each area's totals under one scenario, in any
 * calendar year.
 */
public final class Outlook {
  private final Results results;
  private final String scenario;
  private final Map<String, Trajectory> areas = new LinkedHashMap<>();

  /**
   * Takes the {@code wanted} scenario if the run has it, and else the one that the workbook shows.
   */
  public Outlook(Results shown, String wanted) {
    results = shown.others().getOrDefault(wanted, shown);
    List<Trajectory> all = results.projection().trajectories();
    scenario =
        all.stream().anyMatch(area -> area.scenario().equals(wanted))
            ? wanted
            : all.get(0).scenario();
    all.stream()
        .filter(area -> area.scenario().equals(scenario))
        .forEach(area -> areas.put(area.area(), area));
  }

  /** Runs the tables without a trace. */
  public static Outlook of(Shown.Evaluated model, String wanted) {
    Tables tables = together(model.tables());
    boolean canPick =
        tables.shown().whole()
            && Settings.given(tables.get(TableKind.SETTINGS), Setting.SCENARIO).isEmpty()
            && tables.get(TableKind.SCENARIOS).names(Dimension.SCENARIO).contains(wanted);
    return new Outlook(
        Engine.runUntraced(
            canPick ? tables.showing(tables.shown().under(wanted)) : tables, model.overrides()),
        wanted);
  }

  /** The tables as one run of all their areas and scenarios. */
  public static Tables together(Tables tables) {
    return RunParts.of(tables).size() > 1 ? tables.showing(tables.shown().asWhole()) : tables;
  }

  public String scenario() {
    return scenario;
  }

  public List<String> areas() {
    return List.copyOf(areas.keySet());
  }

  /** The areas without a parent. They add up to the whole population. */
  public List<String> top() {
    return areas.values().stream().filter(Trajectory::isTop).map(Trajectory::area).toList();
  }

  public Trajectory of(String area) {
    return requireNonNull(areas.get(area));
  }

  public Timeline timeline() {
    return of(top().get(0)).timeline();
  }

  /** The last year whose total is counted or estimated, and not forecast. */
  public int launch() {
    return top().stream().mapToInt(area -> of(area).launch()).max().orElseThrow();
  }

  public int lastYear() {
    return Math.min(
        timeline().last(), results.settings().whole(Setting.LAST_YEAR, timeline().last()));
  }

  public double total(String area, int year) {
    return of(area).totalInAnyYear(year).value();
  }

  /**
   * The births or the deaths between two years. Those of a period are spread evenly over its years.
   */
  double events(String area, Function<Change, Expr> kind, int from, int to) {
    Trajectory course = of(area);
    return course.timeline().periods().stream()
        .mapToDouble(
            period ->
                period.shareIn(new Time(from, to))
                    * course.in(period.to()).stream()
                        .mapToDouble(group -> kind.apply(group.change()).value())
                        .sum())
        .sum();
  }

  /**
   * Each area's 80% intervals in these years. There are none if the run has them only for several
   * areas together.
   */
  public List<Totals.Interval> intervals(List<Integer> years) {
    return results.intervals(timeline -> years).stream()
        .filter(
            each -> each.scenario().equals(scenario) && (results.isRegion() || areas.size() == 1))
        .toList();
  }
}
