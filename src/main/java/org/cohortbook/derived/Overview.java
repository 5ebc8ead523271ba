package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Scope;
import org.cohortbook.projection.AgeInterval;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Indicator;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Series;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.UsRates;

/**
 * What a reader looks at first: indicators, the figures of every year, and the summary with its
 * charts.
 */
public final class Overview implements Derivation {
  private final Context context;
  private final Scope scope;
  private final AgeBands bands;
  private final boolean hasSheets;
  private final List<Overview> children;
  private final Map<String, Indicators> indicators = new LinkedHashMap<>();
  private List<AgeInterval> intervals = List.of();

  /**
   * Without {@code hasSheets}, no one will see the summary, so only the indicators are worked out.
   */
  public Overview(Context context, boolean hasSheets) {
    this(context, hasSheets, List.of());
  }

  /** The overview of a sum of areas. Those of its {@code children} must be derived first. */
  Overview(Context context, boolean hasSheets, List<Overview> children) {
    this.children = children;
    this.context = context;
    scope = context.scope();
    this.hasSheets = hasSheets;
    bands = new AgeBands(context);
  }

  @Override
  public Projection derive(Projection projection, List<Totals> totals) {
    if (totals.isEmpty()) {
      return projection;
    }
    addCaveats(projection);
    Map<Expr, Expr> expectancies = new HashMap<>();
    List<FrontPage.ScenarioFigures> scenarios = new ArrayList<>();
    for (Totals ofScenario : totals) {
      Indicators figures =
          new Indicators(
              context.calculation(),
              scope.subject(ofScenario.scenario()),
              top(projection, ofScenario.scenario()),
              scope.ages(),
              bands,
              expectancies,
              context.settings());
      if (Model.of(context.tables()) instanceof RegionalModel model
          && !ofScenario.intervals().isEmpty()) {
        intervals =
            model.intervalsOfAges(
                context,
                ofScenario.population(),
                figures::people,
                children.stream()
                    .flatMap(Overview::projected)
                    .map(area -> area.intervals)
                    .toList());
        intervals.forEach(figures::record);
      }
      figures.add(new RoundYears(context));
      if (!children.isEmpty()) {
        figures.averageVitals(children.stream().map(Overview::indicators).toList());
      }
      indicators.put(ofScenario.scenario(), figures);
      if (hasSheets) {
        scenarios.add(scenarioFigures(projection, ofScenario, figures));
      }
    }
    if (hasSheets) {
      new FrontPage(context, scenarios).define();
      ForecastChart.add(context, scenarios);
      Totals last = totals.get(totals.size() - 1);
      Pyramid.chart(context, scope.subject(last.scenario()), top(projection, last.scenario()));
    }
    // The supplier must not capture the context, so that an untraced run can free it.
    List<Age> ages = scope.ages();
    AgeBands named = bands;
    Settings settings = context.settings();
    if (scope.areas().size() > 1) {
      return projection.withIndicators(() -> ofEachArea(projection, ages, named, settings));
    }
    String area = scope.area();
    List<Indicator> rows =
        indicators.entrySet().stream()
            .flatMap(ofScenario -> ofScenario.getValue().rows(ofScenario.getKey(), area))
            .toList();
    return projection.withIndicators(() -> rows);
  }

  private void addCaveats(Projection projection) {
    if (hasSheets && !projection.households().stream().allMatch(HouseholdCount::isCalibrated)) {
      context
          .commentary()
          .caveat(
              children.isEmpty()
                  ? "Households are rough, since no count calibrates them."
                  : "Households are rough in the areas that have no count; see Checks.");
    }
    if (hasSheets && UsRates.isParticipation(context.table(TableKind.PARTICIPATION))) {
      context.commentary().caveat("The labor force is at national participation rates.");
    }
  }

  /** This one or, for a sum, those of the projected areas within it. */
  private Stream<Overview> projected() {
    return children.isEmpty() ? Stream.of(this) : children.stream().flatMap(Overview::projected);
  }

  /** The indicators of the first scenario. Call it after {@link #derive}. */
  Indicators indicators() {
    return indicators.values().iterator().next();
  }

  private static List<Trajectory> top(Projection projection, String scenario) {
    return projection.trajectories().stream()
        .filter(area -> area.isTop() && area.scenario().equals(scenario))
        .toList();
  }

  /**
   * The workbook describes all areas together. Each one's own figures are worked out for the output
   * table alone.
   */
  private static List<Indicator> ofEachArea(
      Projection projection, List<Age> ages, AgeBands bands, Settings settings) {
    Calculation values = Calculation.untraced(Map.of(), quantity -> false);
    Map<Expr, Expr> expectancies = new HashMap<>();
    return projection.trajectories().stream()
        .flatMap(
            area ->
                new Indicators(
                        values, Subject.ALL, List.of(area), ages, bands, expectancies, settings)
                    .rows(area.scenario(), area.area()))
        .toList();
  }

  private FrontPage.ScenarioFigures scenarioFigures(
      Projection projection, Totals totals, Indicators indicators) {
    Subject subject = scope.subject(totals.scenario());
    List<Trajectory> top = top(projection, totals.scenario());

    CalendarYears years = new CalendarYears(context, subject);
    CalendarYears.Figure population =
        years.add(
            "Total population", null, year -> RoundYears.total(top, totals.population(), year));
    List<CalendarYears.Figure> details = new ArrayList<>();
    List<String> groups = scope.subgroups();
    for (String group : groups) {
      details.add(
          years.add(
              "Population",
              group,
              year ->
                  Series.interpolate(
                          scope.timeline(),
                          year,
                          known ->
                              Expr.sumOf(
                                  top, area -> area.in(known).get(groups.indexOf(group)).total()))
                      .times(RoundYears.bend(top, year))));
    }
    for (AgeBands.Named band : bands.all()) {
      CalendarYears.Figure series =
          years.add(
              "Aged " + band.label(), null, year -> indicators.peopleInAnyYear(band.code(), year));
      if (!band.name().isEmpty()
          || Set.of(AgeBands.PUPILS, AgeBands.ADULTS, AgeBands.SENIORS).contains(band.ages())) {
        details.add(series);
      }
    }
    Map<Integer, Column> workers = Workers.totals(context, subject);
    if (workers.keySet().containsAll(scope.timeline().years())) {
      details.add(years.addLinear("Labor force", year -> requireNonNull(workers.get(year))));
    }
    Map<Integer, List<HouseholdCount>> counts =
        projection.households().stream()
            .filter(each -> each.scenario().equals(totals.scenario()))
            .collect(Collectors.groupingBy(HouseholdCount::year));
    if (!counts.isEmpty()) {
      details.add(
          years.addLinear(
              "Households",
              year -> Expr.sumOf(requireNonNull(counts.get(year)), HouseholdCount::households)));
      CalendarYears.Figure homes =
          years.addLinear(
              "Homes needed",
              year -> Expr.sumOf(requireNonNull(counts.get(year)), HouseholdCount::homes));
      // Without a vacancy rate, homes equal households. That is too low to show on the summary.
      if (projection.households().stream()
          .anyMatch(each -> each.homes().value() != each.households().value())) {
        details.add(homes);
      }
    }
    return new FrontPage.ScenarioFigures(subject, totals, indicators, population, details);
  }
}
