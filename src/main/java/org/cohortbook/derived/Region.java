package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Model;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.AdjustmentFactors;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Sums up the runs of several areas, and sets them and their scenarios side by side. */
public final class Region {
  private static final Topic AREAS =
      new Topic("Areas", "The population, births, deaths and migration of each area.");
  private static final String COPIED = "A value from the area's own workbook.";
  private static final int MOST_LINES = 8;
  private static final Rule POPULATION = byArea("total population");
  private static final Rule BIRTHS = byArea("total births");
  private static final Rule DEATHS = byArea("total deaths");
  private static final Rule MIGRATION = byArea("total net migration");
  private static final Rule LABOR = byArea("of which labor-induced");
  private static final Rule HOUSEHOLDS = byArea("households");
  private static final Rule HOMES = byArea("homes needed");
  private static final Rule INDEX =
      Quantity.of("population against the base year", Unit.TENTHS, Topics.CHART_DATA)
          .rule("The area's population / that of the base year x 100.", "");
  private static final Rule BY_GROUP =
      Quantity.of(
              "population by area and group",
              Unit.PERSONS,
              new Topic("Groups", "The population of each group in each area."))
          .rule(COPIED, "");
  private static final Rule BY_COUNTY =
      Quantity.of("population by county", Unit.PERSONS, Counties.TOPIC).rule(COPIED, "");
  private static final Rule BIRTHS_FACTOR = factor(Summary.BIRTHS_FACTOR);
  private static final Rule DEATHS_FACTOR = factor(Summary.DEATHS_FACTOR);

  private final List<Results> runs;
  private final List<Trajectory> all;
  private final List<String> scenarios;
  private final Results region;
  private final Calculation calculation = Calculation.traced(Map.of());

  private Region(Tables tables, List<Results> runs) {
    this.runs = runs;
    all = runs.stream().map(run -> run.projection().trajectories().get(0)).toList();
    scenarios = all.stream().map(Trajectory::scenario).distinct().toList();
    Table settings =
        tables.get(TableKind.SETTINGS).where(key -> !key.equals(Setting.SCENARIO.key()));
    region =
        Results.empty(
            new Tables(
                tables.schema(),
                tables.origin(),
                List.of(settings, tables.get(TableKind.AGE_BANDS)),
                new Problems()),
            calculation);
  }

  private static Rule byArea(String name) {
    return Quantity.of(name + " by area", Unit.PERSONS, AREAS).rule(COPIED, "");
  }

  private static Rule factor(Rule ofArea) {
    return Quantity.of(ofArea.quantity().name(), Unit.RATE, Topics.FACTORS)
        .across(Quantity.Across.GROUP)
        .rule(COPIED, ofArea.source());
  }

  /** Each of the runs is of one area under one scenario. */
  public static Results of(Tables tables, List<Results> runs) {
    return new Region(tables, runs).sum();
  }

  /** The checks that every run has in the same words. */
  public static List<Check> common(List<Results> runs) {
    Map<String, Long> counts =
        runs.stream()
            .flatMap(run -> run.commentary().checks().stream().map(Check::message).distinct())
            .collect(Collectors.groupingBy(message -> message, Collectors.counting()));
    return runs.get(0).commentary().checks().stream()
        .filter(check -> counts.getOrDefault(check.message(), 0L) == runs.size())
        .toList();
  }

  /** What holds for all areas is listed once, and anything else under its area. */
  private void listChecks() {
    Set<String> common = new HashSet<>();
    common(runs).stream()
        .filter(check -> common.add(check.message()))
        .forEach(check -> region.commentary().add(new Check(check.kind(), check.message(), null)));
    for (int i = 0; i < runs.size(); i++) {
      String who =
          Subject.join(", ", all.get(i).area(), scenarios.size() > 1 ? all.get(i).scenario() : "");
      runs.get(i).commentary().checks().stream()
          .filter(check -> !common.contains(check.message()))
          .forEach(
              check ->
                  region
                      .commentary()
                      .add(new Check(check.kind(), who + ": " + check.message(), null)));
    }
  }

  static boolean movesForJobs(Trajectory area) {
    return area.states().stream()
        .flatMap(List::stream)
        .map(state -> state.change().laborMigration())
        .anyMatch(labor -> labor != null && labor.value() != 0);
  }

  private Results sum() {
    List<List<Column>> totals = runs.stream().map(this::copy).toList();
    List<String> areas = all.stream().map(Trajectory::area).distinct().toList();
    String title =
        areas.size() > 1
            ? "region of " + Unit.PERSONS.show(areas.size()) + " areas"
            : areas.get(0) + ", scenarios";
    region
        .commentary()
        .remark(
            Topics.SUMMARY,
            "These are sums of values. Change the inputs in the tables or in an area's own"
                + " workbook, and run again.");
    listChecks();
    noteLacking(runs.stream().map(Results::projection).toList(), region.problems());
    Optional<Timeline> common = commonYears();
    if (common.isEmpty()) {
      return region.with(Projection.of(title, List.of(), false), List.of());
    }
    List<String> groups =
        all.stream()
            .flatMap(area -> area.states().get(0).stream())
            .map(GroupState::group)
            .distinct()
            .toList();
    Tables tables = runs.get(0).tables();
    Scope scope =
        new Scope(
            common.get(),
            region.settings(),
            Model.of(tables).ages(tables, region.problems()),
            Geography.alone(Tables.ALL),
            groups,
            scenarios.stream().map(Scenario::named).toList());
    Context context =
        new Context(
            region.tables(),
            region.settings(),
            scope,
            calculation,
            region.problems(),
            region.commentary());
    List<RegionSum> sums =
        scenarios.stream()
            .map(
                name ->
                    new RegionSum(
                        context,
                        name,
                        all.stream().filter(area -> area.scenario().equals(name)).toList(),
                        false))
            .toList();
    List<HouseholdCount> households =
        runs.stream().flatMap(run -> run.projection().households().stream()).toList();
    Projection projection =
        Projection.of(title, sums.stream().map(RegionSum::trajectory).toList(), false)
            .withHouseholds(
                sums.stream().flatMap(sum -> sum.households(households).stream()).toList());
    // The areas' errors are not independent, so their intervals do not add up.
    List<Totals> sum = Summary.define(context, projection, years -> new TreeMap<>());

    projection = new Overview(context, true).derive(projection, sum);
    RoundYearTables.define(context);
    if (areas.size() > 1) {
      chart(totals.subList(0, areas.size()), common.get());
    }
    return region.with(projection, sum);
  }

  /** Warns where only some of these areas have households or workers. */
  static void noteLacking(List<Projection> areas, Problems problems) {
    noteLacking(
        areas,
        problems,
        Projection::households,
        "No households are reported for %s, so the region has no total of them. Give each area a"
            + " row in the table households");
    noteLacking(
        areas,
        problems,
        Projection::laborForce,
        "No labor force is reported for %s, so the rows of labor-force.csv do not add up to the"
            + " region. Give participation for every area");
  }

  /**
   * Warns where only some areas have a result, since their sum would be mistaken for the region's.
   */
  private static void noteLacking(
      List<Projection> runs,
      Problems problems,
      Function<Projection, List<?>> result,
      String message) {
    List<String> lacking =
        runs.stream()
            .filter(run -> result.apply(run).isEmpty())
            .map(run -> run.trajectories().get(0).area())
            .toList();
    if (!lacking.isEmpty() && lacking.size() < runs.size()) {
      problems.note(message.replace("%s", Spelling.some(lacking.stream().distinct().toList())));
    }
  }

  /** The years that every area has; empty if there are not two. */
  private Optional<Timeline> commonYears() {
    NavigableSet<Integer> years = new TreeSet<>(all.get(0).timeline().years());
    all.forEach(area -> years.retainAll(area.timeline().years()));
    if (all.stream().anyMatch(area -> area.timeline().years().size() > years.size())) {
      region
          .problems()
          .note(
              "The areas do not all have the same years, so the region's totals leave out the years"
                  + " that some lack");
    }
    int base = all.stream().mapToInt(area -> area.timeline().base()).max().orElseThrow();
    return years.size() < 2 || !years.contains(base)
        ? Optional.empty()
        : Optional.of(
            new Timeline(years.first(), base, years.last(), all.get(0).timeline().step()));
  }

  /** Copies one run's figures as values, and returns its total of each year. */
  private List<Column> copy(Results results) {
    Trajectory trajectory = results.projection().trajectories().get(0);
    Subject area =
        Subject.ALL
            .scenario(scenarios.size() > 1 ? trajectory.scenario() : null)
            .area(trajectory.area());
    List<Column> totals = new ArrayList<>();
    for (int year : trajectory.timeline().years()) {
      totals.add(copy(POPULATION, area.in(year), trajectory.total(year)));
      List<GroupState> groups = trajectory.in(year);
      if (groups.size() > 1) {
        groups.forEach(state -> copy(BY_GROUP, area.group(state.group()).in(year), state.total()));
      }
    }
    boolean forJobs = movesForJobs(trajectory);
    for (Time period : trajectory.timeline().periods()) {
      Subject during = area.during(period);
      Change change = Change.sum(trajectory.in(period.to()));
      copy(BIRTHS, during, change.births());
      copy(DEATHS, during, change.deaths());
      copy(
          MIGRATION,
          during,
          change.netMigration(trajectory.total(period.from()), trajectory.total(period.to())));
      if (forJobs && change.laborMigration() != null) {
        copy(LABOR, during, change.laborMigration());
      }
    }
    for (HouseholdCount count : results.projection().households()) {
      copy(HOUSEHOLDS, area.in(count.year()), count.households());
      copy(HOMES, area.in(count.year()), count.homes());
    }
    for (AdjustmentFactors factors : results.projection().factors()) {
      copy(BIRTHS_FACTOR, area.group(factors.group()), factors.births());
      copy(DEATHS_FACTOR, area.group(factors.group()), factors.deaths());
    }
    for (Column county : results.columns(Counties.POPULATION.quantity())) {
      copy(BY_COUNTY, area.part(county.subject().area()).in(county.subject().year()), county);
    }
    return totals;
  }

  private Column copy(Rule rule, Subject subject, Expr figure) {
    return calculation.define(rule, subject, Expr.fitted(List.of(), figure.value()));
  }

  /**
   * Charts each area as an index of its base year, so that a small one can be read beside a large
   * one.
   */
  private void chart(List<List<Column>> areas, Timeline timeline) {
    BiFunction<List<Column>, Integer, Column> in =
        (totals, year) ->
            totals.stream()
                .filter(total -> total.subject().year() == year)
                .findFirst()
                .orElseThrow();
    BiFunction<List<Column>, Integer, Expr> index =
        (totals, year) ->
            in.apply(totals, year).times(100).over(in.apply(totals, timeline.base()), Expr.of(100));
    List<List<Column>> shown = new ArrayList<>(areas);
    shown.sort(Comparator.comparingDouble(totals -> -index.apply(totals, timeline.last()).value()));
    if (shown.size() > MOST_LINES) {
      shown.subList(MOST_LINES / 2, shown.size() - MOST_LINES / 2).clear();
    }
    List<Chart.Line> lines =
        shown.stream()
            .map(
                totals ->
                    Chart.Line.of(
                        requireNonNull(totals.get(0).subject().area()),
                        Chart.Mark.LINE,
                        timeline.years().stream()
                            .map(
                                year ->
                                    calculation.define(
                                        INDEX,
                                        totals.get(0).subject().in(year),
                                        index.apply(totals, year)))
                            .toList()))
            .toList();
    String title =
        Subject.join(
            ", ",
            areas.size() > MOST_LINES ? "The fastest and slowest areas" : "Areas",
            areas.get(0).get(0).subject().scenario(),
            timeline.base() + " = 100");
    region.commentary().add(new Chart(Topics.SUMMARY, title, Chart.Kind.TIME, Unit.TENTHS, lines));
  }
}
