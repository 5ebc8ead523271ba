package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Results;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.AdjustmentFactors;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Sums up the runs of several areas, and sets their scenarios side by side. */
public final class Region {
  private static final String AREAS = "Areas";
  private static final String COPIED = "A value from the area's own workbook.";
  private static final String UNEQUAL_YEARS =
      "The areas do not all have the same years, so the region's totals leave out the years that"
          + " some lack";
  private static final int MOST_LINES = 8;
  private static final List<Rule> SUMMED =
      List.of(Summary.POPULATION, Summary.BIRTHS, Summary.DEATHS, Summary.MIGRATION, Summary.LABOR);
  private static final Rule BY_GROUP =
      Quantity.of("population by area and group", Unit.PERSONS, "Groups").rule(COPIED, "");
  private static final Rule BY_COUNTY =
      Quantity.of("population by county", Unit.PERSONS, "Counties").rule(COPIED, "");
  private static final Rule BIRTHS_FACTOR = factor(Summary.BIRTHS_FACTOR);
  private static final Rule DEATHS_FACTOR = factor(Summary.DEATHS_FACTOR);

  private final Results region;
  private final Calculation calculation;
  private final Map<Rule, Map<Subject, List<Column>>> parts = new LinkedHashMap<>();
  private final Map<Rule, Rule> byArea = new HashMap<>();

  private Region(Tables tables) {
    Table settings =
        tables.get(TableKind.SETTINGS).where(key -> !key.equals(Setting.SCENARIO.key()));
    calculation = Calculation.traced(Map.of());
    region =
        Results.empty(
            new Tables(tables.schema(), tables.origin(), List.of(settings), new Problems()),
            calculation);
    for (Rule rule : SUMMED) {
      parts.put(rule, new LinkedHashMap<>());
      byArea.put(
          rule,
          Quantity.of(rule.quantity().name() + " by area", Unit.PERSONS, AREAS).rule(COPIED, ""));
    }
  }

  private static Rule factor(Rule own) {
    return Quantity.of(own.quantity().name(), Unit.RATE, "Factors")
        .across(Quantity.Across.GROUP)
        .rule(COPIED, own.source());
  }

  /** Each of the runs is of one area under one scenario. */
  public static Results of(List<Results> runs) {
    Region region = new Region(runs.get(0).tables());
    List<Trajectory> all =
        runs.stream().map(run -> run.projection().trajectories().get(0)).toList();
    boolean several = all.stream().map(Trajectory::scenario).distinct().count() > 1;
    for (int i = 0; i < runs.size(); i++) {
      Trajectory area = all.get(i);
      region.copy(
          Subject.ALL.scenario(several ? area.scenario() : "").area(area.area()),
          area,
          runs.get(i));
    }
    return region.sum(
        all.stream().map(Trajectory::area).distinct().toList(), all.get(0).scenario());
  }

  private void copy(Subject area, Trajectory trajectory, Results results) {
    for (int year : trajectory.timeline().years()) {
      copyPart(Summary.POPULATION, area.in(year), trajectory.total(year));
      List<GroupState> groups = trajectory.in(year);
      if (groups.size() > 1) {
        groups.forEach(state -> copy(BY_GROUP, area.group(state.group()).in(year), state.total()));
      }
    }
    for (Time period : trajectory.timeline().periods()) {
      Subject during = area.during(period.from(), period.to());
      Change change = Change.sum(trajectory.in(period.to()));
      copyPart(Summary.BIRTHS, during, change.births());
      copyPart(Summary.DEATHS, during, change.deaths());
      copyPart(
          Summary.MIGRATION,
          during,
          change.netMigration(trajectory.total(period.from()), trajectory.total(period.to())));
      if (change.laborMigration() != null) {
        copyPart(Summary.LABOR, during, change.laborMigration());
      }
    }
    for (AdjustmentFactors factors : results.projection().factors()) {
      copy(BIRTHS_FACTOR, area.group(factors.group()), factors.births());
      copy(DEATHS_FACTOR, area.group(factors.group()), factors.deaths());
    }
    for (Column county : results.columns(Counties.POPULATION.quantity())) {
      copy(BY_COUNTY, area.group(county.subject().area()).in(county.subject().to()), county);
    }
  }

  /** Copies an area's figure that is a part of the region's. */
  private void copyPart(Rule rule, Subject subject, Expr figure) {
    requireNonNull(parts.get(rule))
        .computeIfAbsent(subject.area(""), absent -> new ArrayList<>())
        .add(copy(requireNonNull(byArea.get(rule)), subject, figure));
  }

  private Column copy(Rule rule, Subject subject, Expr figure) {
    return calculation.define(rule, subject, Expr.fitted(List.of(), figure.value()));
  }

  private Results sum(List<String> areas, String onlyScenario) {
    Map<String, List<Column>> scenarios = new LinkedHashMap<>();
    for (Rule rule : SUMMED) {
      for (Map.Entry<Subject, List<Column>> part : requireNonNull(parts.get(rule)).entrySet()) {
        if (part.getValue().size() < areas.size()) {
          region.problems().note(UNEQUAL_YEARS);
          continue;
        }
        Column total = calculation.define(rule, part.getKey(), Expr.sumOf(part.getValue()));
        if (rule.equals(Summary.POPULATION)) {
          scenarios
              .computeIfAbsent(part.getKey().scenario(), absent -> new ArrayList<>())
              .add(total);
        }
      }
    }
    String title =
        areas.size() > 1
            ? "region of " + Unit.PERSONS.show(areas.size()) + " areas"
            : areas.get(0) + ", scenarios";
    region
        .commentary()
        .remark(
            Results.SUMMARY,
            "This workbook sums up values from the others in its folder. Change the inputs there,"
                + " or in the tables, and run again.");
    chart("Population", scenarios);
    if (areas.size() > 1 && !scenarios.isEmpty()) {
      String shown = scenarios.keySet().iterator().next();
      Map<String, List<Column>> lines = new LinkedHashMap<>();
      region.columns(requireNonNull(byArea.get(Summary.POPULATION)).quantity()).stream()
          .filter(column -> column.subject().scenario().equals(shown))
          .forEach(
              column ->
                  lines
                      .computeIfAbsent(column.subject().area(), absent -> new ArrayList<>())
                      .add(column));
      chart(
          Subject.join(", ", areas.size() > MOST_LINES ? "The largest areas" : "Areas", shown),
          lines);
    }
    List<Totals> totals = new ArrayList<>();
    scenarios.forEach(
        (name, columns) -> {
          NavigableMap<Integer, Column> years = new TreeMap<>();
          columns.forEach(total -> years.put(total.subject().to(), total));
          totals.add(new Totals(name.isEmpty() ? onlyScenario : name, years, new TreeMap<>()));
        });
    return region.with(Projection.of(title, List.of(), false), totals);
  }

  private void chart(String title, Map<String, List<Column>> series) {
    List<Chart.Line> all = new ArrayList<>();
    series.forEach(
        (name, years) ->
            all.add(Chart.Line.of(name.isEmpty() ? "Total" : name, Chart.Mark.LINE, years)));
    all.sort(
        Comparator.comparingDouble(line -> -line.cells().get(line.cells().size() - 1).value()));
    List<Chart.Line> lines = all.stream().limit(MOST_LINES).toList();
    if (!lines.isEmpty()) {
      region
          .commentary()
          .add(new Chart(Results.SUMMARY, title, Chart.Kind.TIME, Unit.PERSONS, lines));
    }
  }
}
