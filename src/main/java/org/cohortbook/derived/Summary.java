package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.housing.HouseholdReport;
import org.cohortbook.projection.AdjustmentFactors;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Series;

/**
 * Sums a projection up in every year and period of the model: its totals, components of change and
 * factors.
 */
public final class Summary {
  private static final String CHANGE = "Components of change";
  private static final Rule POPULATION =
      rule("total population", "Population", "The sum over all ages and both sexes.");
  private static final Rule BIRTHS = rule("total births", CHANGE, "The births of the period.");
  private static final Rule DEATHS = rule("total deaths", CHANGE, "The deaths of the period.");
  private static final Rule MIGRATION =
      rule(
          "total net migration",
          CHANGE,
          "The net migration of the period, with whatever cells that are typed over have added.");
  private static final Rule LABOR =
      rule("of which labor-induced", CHANGE, "The labor-induced migration of the period.");
  static final Rule BIRTHS_FACTOR =
      AdjustmentFactors.shownAs("births adjustment factor", Topics.TOTALS);
  static final Rule DEATHS_FACTOR =
      AdjustmentFactors.shownAs("deaths adjustment factor", Topics.TOTALS);
  private static final Rule WIDTH =
      Quantity.of("80% interval, width", Unit.PERSONS, Topics.TOTALS)
          .under("Population")
          .rule("Upper - lower.", Rule.OWN);
  private static final Rule AREA =
      Quantity.of("population of the area", Unit.PERSONS, Change.BY_AREA)
          .rule("The sum over all groups, sexes and ages.", "");
  private static final Set<Topic> TOPICS =
      Stream.concat(
              Topics.RESULTS.stream(),
              Stream.of(
                  Topics.CHART_DATA, Topics.CHOICES, Pyramid.TOPIC, Change.BY_AREA, Counties.TOPIC))
          .collect(Collectors.toSet());

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final Subject subject;
  private final List<Trajectory> areas;
  private final List<Trajectory> top;
  private final RoundYears round;

  private Summary(Context context, Projection projection, String scenario) {
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    subject = scope.subject(scenario);
    round = new RoundYears(context);
    areas =
        projection.trajectories().stream()
            .filter(area -> area.scenario().equals(scenario))
            .toList();
    top = areas.stream().filter(Trajectory::isTop).toList();
  }

  private static Rule rule(String name, String section, String statement) {
    return Quantity.of(name, Unit.PERSONS, Topics.TOTALS).under(section).rule(statement, "");
  }

  /** Whether a quantity belongs in a workbook that has summaries only. */
  public static boolean includes(Quantity quantity) {
    return TOPICS.contains(quantity.topic()) && !quantity.equals(HouseholdReport.BY_AGE.quantity());
  }

  /** Defines the summary, and gives the totals of each scenario. */
  public static List<Totals> define(Context context, Projection projection) {
    return define(
        context, projection, totals -> Model.of(context.tables()).intervals(context, totals));
  }

  /** As above, with the intervals that {@code bounds} defines around a scenario's totals. */
  public static List<Totals> define(
      Context context,
      Projection projection,
      Function<NavigableMap<Integer, Column>, NavigableMap<Integer, Totals.Bounds>> bounds) {
    if (projection.trajectories().isEmpty()) {
      return List.of();
    }
    List<Chart.Line> lines = new ArrayList<>();
    List<Summary> scenarios =
        context.scope().scenarios().stream()
            .map(each -> new Summary(context, projection, each.name()))
            .toList();
    List<Totals> totals = scenarios.stream().map(each -> each.define(lines, bounds)).toList();
    for (AdjustmentFactors factors : projection.factors()) {
      Subject group = context.scope().subject(factors.scenario()).group(factors.group());
      context.calculation().define(BIRTHS_FACTOR, group, factors.births());
      context.calculation().define(DEATHS_FACTOR, group, factors.deaths());
    }
    // Only a summary in the layout of version 1.0.0 shows this chart.
    context
        .commentary()
        .add(new Chart(Topics.TOTALS, "Population", Chart.Kind.TIME, Unit.PERSONS, lines));

    if (!context.calculation().isTraced()
        && !(Model.of(context.tables()) instanceof RegionalModel)) {
      context
          .commentary()
          .remark(
              Topics.SUMMARY,
              "This run is too large for live formulas, so these are values. --csv writes the"
                  + " detail, and explain traces any cohort.");
    }
    return totals;
  }

  private List<GroupState> everyone(int year) {
    List<GroupState> states = new ArrayList<>();
    top.forEach(area -> states.addAll(area.in(year)));
    return states;
  }

  /** Sums up one scenario, and adds its series to the chart's {@code lines}. */
  private Totals define(
      List<Chart.Line> lines,
      Function<NavigableMap<Integer, Column>, NavigableMap<Integer, Totals.Bounds>> bounds) {
    NavigableMap<Integer, Column> totals = population(subject, this::everyone);
    lines.add(
        Chart.Line.of(
            Objects.requireNonNullElse(subject.scenario(), "Total"),
            Chart.Mark.LINE,
            totals.values()));
    NavigableMap<Integer, Totals.Bounds> intervals = bounds.apply(totals);
    if (!intervals.isEmpty()) {
      lines.addAll(band(intervals.values()));
    }
    List<String> groups = scope.subgroups();
    for (String group : groups) {
      int position = groups.indexOf(group);
      NavigableMap<Integer, Column> ofGroup =
          population(
              subject.group(group),
              year -> top.stream().map(area -> area.in(year).get(position)).toList());
      round
          .added()
          .forEach(
              year ->
                  calculation.define(
                      RoundYearTables.ofYear(POPULATION.quantity()),
                      subject.group(group).in(year),
                      Series.interpolate(ofGroup, year).times(RoundYears.bend(top, year))));
      if (subject.scenario() == null) {
        lines.add(Chart.Line.of(group, Chart.Mark.LINE, ofGroup.values()));
      }
    }
    Map<Integer, Change> changes = new HashMap<>();
    scope
        .timeline()
        .periods()
        .forEach(period -> changes.put(period.to(), components(period, totals)));
    inRoundYears(totals, changes);
    areas.forEach(this::byArea);
    warnOfFactor(totals);
    return new Totals(areas.get(0).scenario(), areas.get(0).area(), totals, intervals, changes);
  }

  private void inRoundYears(NavigableMap<Integer, Column> totals, Map<Integer, Change> changes) {
    Map<Integer, Column> people = new HashMap<>();
    round
        .added()
        .forEach(
            year ->
                people.put(
                    year,
                    calculation.define(
                        RoundYearTables.ofYear(POPULATION.quantity()),
                        subject.in(year),
                        RoundYears.total(top, totals, year))));
    for (Time period : round.addedPeriods()) {
      BiFunction<Rule, Expr, Column> define =
          (rule, persons) ->
              calculation.define(
                  RoundYearTables.ofPeriod(rule.quantity()), subject.during(period), persons);
      Change change =
          Change.of(
              define.apply(BIRTHS, round.events(period, changes, Change::births)),
              define.apply(DEATHS, round.events(period, changes, Change::deaths)),
              Map.of());
      calculation.define(
          RoundYearTables.ofPeriod(MIGRATION.quantity()),
          subject.during(period),
          change.netMigration(
              requireNonNull(people.get(period.from())), requireNonNull(people.get(period.to()))));
    }
  }

  /**
   * Warns if migration_factor scales a net loss. A factor below 1 then gives more people, which is
   * not what a low scenario intends.
   */
  private void warnOfFactor(NavigableMap<Integer, Column> totals) {
    Scenario scenario = scope.scenario(areas.get(0).scenario());
    double factor = scenario.migration().value();
    if (factor <= 0 || factor == 1 || scenario.shifted(Expr.ONE, 1).value() != 0) {
      return;
    }
    double net =
        scope.timeline().forecast().stream()
            .mapToDouble(
                period ->
                    Change.sum(everyone(period.to()))
                        .netMigration(
                            requireNonNull(totals.get(period.from())),
                            requireNonNull(totals.get(period.to())))
                        .value())
            .sum();
    if (net < 0) {
      commentary.check(
          Check.Kind.WARNING,
          "under %s, migration_factor scales a net loss, so a lower factor gives more people. migration_shift moves migration one way whatever its sign"
              .formatted(scenario.name()),
          null);
    }
  }

  private NavigableMap<Integer, Column> population(
      Subject whose, IntFunction<List<GroupState>> states) {
    NavigableMap<Integer, Column> totals = new TreeMap<>();
    for (int year : scope.timeline().years()) {
      totals.put(
          year,
          calculation.define(
              POPULATION, whose.in(year), Expr.sumOf(states.apply(year), GroupState::total)));
    }
    return totals;
  }

  private List<Chart.Line> band(Collection<Totals.Bounds> intervals) {
    List<Column> widths =
        intervals.stream()
            .map(
                each ->
                    calculation.define(
                        WIDTH, each.lower().subject(), each.upper().minus(each.lower())))
            .toList();
    return List.of(
        Chart.Line.of(
            "Lower bound",
            Chart.Mark.BAND_FLOOR,
            intervals.stream().map(Totals.Bounds::lower).toList()),
        Chart.Line.of("80% interval", Chart.Mark.BAND, widths));
  }

  private Change components(Time period, Map<Integer, Column> totals) {
    Subject during = subject.during(period);
    Change sum = Change.sum(everyone(period.to()));
    Change shown =
        new Change(
            calculation.define(BIRTHS, during, sum.births()),
            calculation.define(DEATHS, during, sum.deaths()),
            sum.migration(),
            null,
            Map.of());
    Column migration =
        calculation.define(
            MIGRATION,
            during,
            shown.netMigration(
                requireNonNull(totals.get(period.from())),
                requireNonNull(totals.get(period.to()))));
    if (sum.laborMigration() != null) {
      calculation.define(LABOR, during, sum.laborMigration());
    }
    return new Change(shown.births(), shown.deaths(), migration, null, Map.of());
  }

  /** The total of one of several areas, and the parts of any area's net migration. */
  private void byArea(Trajectory area) {
    Subject ofArea = areas.size() > 1 ? subject.area(area.area()) : subject;
    for (int year : scope.timeline().years()) {
      if (areas.size() > 1) {
        calculation.define(AREA, ofArea.in(year), area.total(year));
      }
      Subject period = ofArea.during(scope.timeline().before(year));
      migrationParts(area.in(year))
          .forEach((rule, sum) -> calculation.define(rule, period, sum.denoised()));
    }
  }

  /** Each named part of net migration, summed over these groups. */
  static Map<Rule, Expr> migrationParts(List<GroupState> states) {
    Map<Rule, List<Expr>> parts = new LinkedHashMap<>();
    for (GroupState state : states) {
      state
          .change()
          .parts()
          .forEach(
              (rule, part) -> parts.computeIfAbsent(rule, absent -> new ArrayList<>()).add(part));
    }
    Map<Rule, Expr> sums = new LinkedHashMap<>();
    parts.forEach((rule, each) -> sums.put(rule, Expr.sumOf(each)));
    return sums;
  }
}
