package org.cohortbook.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Results;
import org.cohortbook.model.Totals;
import org.cohortbook.model.fiveyear.FiveYearRun;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Sums up the five-year runs of several areas, and sets their scenarios side by side. */
public final class Region {
  private static final String AREAS = "Areas";
  private static final String COPIED = "A value from the area's own workbook.";
  private static final int MOST_LINES = 8;
  private static final List<Rule> SUMMED =
      List.of(Totals.POPULATION, Totals.BIRTHS, Totals.DEATHS, Totals.MIGRATION, FiveYearRun.LABOR);
  private static final Rule BY_GROUP =
      Quantity.of("population by area and group", Unit.PERSONS, "Groups").rule(COPIED, "");
  private static final Rule BY_COUNTY =
      Quantity.of("population by county", Unit.PERSONS, "Counties").rule(COPIED, "");
  private static final Map<Rule, Rule> FACTORS =
      Stream.of(FiveYearRun.BIRTHS_FACTOR, FiveYearRun.DEATHS_FACTOR)
          .collect(
              Collectors.toMap(
                  rule -> rule,
                  rule ->
                      Quantity.of(rule.quantity().name(), Unit.RATE, "Factors")
                          .across(Quantity.Across.GROUP)
                          .rule(COPIED, "Memorandum, Table 7")));

  private final Results region;
  private final Calculation calculation;
  private final Map<Rule, Map<Subject, List<Column>>> parts = new LinkedHashMap<>();
  private final Map<Rule, Rule> byArea = new HashMap<>();

  private Region(Tables tables) {
    Table settings =
        tables.get(TableKind.SETTINGS).where(key -> !key.equals(Setting.SCENARIO.key()));
    calculation = Calculation.traced(Map.of());
    region =
        new Results(
            new Tables(tables.schema(), tables.origin(), List.of(settings), new Problems()),
            calculation);
    for (Rule rule : SUMMED) {
      parts.put(rule, new LinkedHashMap<>());
      byArea.put(
          rule,
          Quantity.of(rule.quantity().name() + " by area", Unit.PERSONS, AREAS).rule(COPIED, ""));
    }
  }

  /** {@code results} are those of the {@code parts}, in the same order. */
  public static Results of(List<Engine.Part> parts, List<Results> results) {
    Region region = new Region(parts.get(0).tables());
    for (int i = 0; i < parts.size(); i++) {
      region.copy(
          Subject.ALL.scenario(parts.get(i).scenario()).area(parts.get(i).area()), results.get(i));
    }
    region.sum(parts.stream().map(Engine.Part::area).distinct().toList());
    return region.region;
  }

  private void copy(Subject area, Results results) {
    for (Rule rule : SUMMED) {
      for (Column column : results.columns(rule.quantity())) {
        Subject own = column.subject().scenario(area.scenario()).area(area.area());
        Column value =
            copy(own.group().isEmpty() ? requireNonNull(byArea.get(rule)) : BY_GROUP, own, column);
        if (own.group().isEmpty()) {
          requireNonNull(parts.get(rule))
              .computeIfAbsent(own.area(""), absent -> new ArrayList<>())
              .add(value);
        }
      }
    }
    for (Rule rule : List.of(FiveYearRun.BIRTHS_FACTOR, FiveYearRun.DEATHS_FACTOR)) {
      results
          .columns(rule.quantity())
          .forEach(
              column ->
                  copy(
                      requireNonNull(FACTORS.get(rule)),
                      area.group(column.subject().group()),
                      column));
    }
    results
        .columns(FiveYearRun.COUNTY)
        .forEach(
            column ->
                copy(
                    BY_COUNTY,
                    area.group(column.subject().area()).in(column.subject().to()),
                    column));
  }

  private Column copy(Rule rule, Subject subject, Column column) {
    return calculation.define(rule, subject, Expr.fitted(List.of(), column.value()));
  }

  private void sum(List<String> areas) {
    Map<String, List<Column>> scenarios = new LinkedHashMap<>();
    parts.forEach(
        (rule, subjects) ->
            subjects.forEach(
                (subject, columns) -> {
                  if (columns.size() < areas.size()) {
                    region
                        .problems()
                        .note(
                            "The areas do not all have the same years, so the region's totals leave"
                                + " out the years that some lack");
                    return;
                  }
                  Column total = calculation.define(rule, subject, Expr.sumOf(columns));
                  if (rule.equals(Totals.POPULATION)) {
                    scenarios
                        .computeIfAbsent(subject.scenario(), absent -> new ArrayList<>())
                        .add(total);
                  }
                }));
    region.entitle(
        areas.size() > 1
            ? "region of " + Unit.PERSONS.show(areas.size()) + " areas"
            : areas.get(0) + ", scenarios");
    region.remark(
        Results.SUMMARY,
        "This workbook sums up values from the others in its folder. Change the inputs there, or in"
            + " the tables, and run again.");
    chart("Population", scenarios);
    if (areas.size() > 1 && !scenarios.isEmpty()) {
      String first = scenarios.keySet().iterator().next();
      Map<String, List<Column>> lines = new LinkedHashMap<>();
      region.columns(requireNonNull(byArea.get(Totals.POPULATION)).quantity()).stream()
          .filter(column -> column.subject().scenario().equals(first))
          .forEach(
              column ->
                  lines
                      .computeIfAbsent(column.subject().area(), absent -> new ArrayList<>())
                      .add(column));
      chart(
          Subject.join(", ", areas.size() > MOST_LINES ? "The largest areas" : "Areas", first),
          lines);
    }
  }

  private void chart(String title, Map<String, List<Column>> series) {
    List<Chart.Line> lines =
        series.entrySet().stream()
            .sorted(
                Comparator.comparingDouble(
                    line -> -line.getValue().get(line.getValue().size() - 1).value()))
            .limit(MOST_LINES)
            .map(
                line ->
                    Chart.Line.of(
                        line.getKey().isEmpty() ? "Total" : line.getKey(),
                        Chart.Mark.LINE,
                        line.getValue()))
            .toList();
    if (!lines.isEmpty()) {
      region.add(new Chart(Results.SUMMARY, title, Chart.Kind.TIME, Unit.PERSONS, lines));
    }
  }
}
