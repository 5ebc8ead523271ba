package org.cohortbook.model.estimates;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;

/** Builds each July's estimate on the one before, raking and rounding it before the next step. */
final class EstimatesRun {

  private static final Rule FITTED =
      JulySteps.POPULATION.rule(
          "Raked and rounded",
          "Fitted: scaled to the year's controls by iterative proportional fitting; then, with"
              + " whole_persons, rounded so that they still hold.",
          "Census Bureau paper, sections 2 and 3");
  private static final Rule NET_RAKE =
      Change.part(
          "rake and rounding",
          "The population after raking and rounding - that before. It counts as net migration.");

  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final boolean whole;
  private final Map<Key, ByAge> july = new HashMap<>();
  private final Controls controls;
  private final JulySteps steps;
  private final Review review;

  /** Reads the inputs, reporting all that is wrong with them. */
  EstimatesRun(Context context) {
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();

    whole = context.settings().isOn(Setting.WHOLE_PERSONS, true);
    controls = new Controls(context, whole);
    steps = new JulySteps(context, controls::applyTo, this::july);
    review = new Review(context);
    problems.throwIfAny();
  }

  Projection project() {
    Map<String, List<List<GroupState>>> states = new LinkedHashMap<>();
    scope.areas().forEach(area -> states.put(area, new ArrayList<>()));
    for (int year = scope.baseYear(); year <= scope.lastYear(); year++) {
      settle(year, year == scope.baseYear() ? steps.start() : steps.step(year));
      problems.throwIfAny();
      for (String area : scope.areas()) {
        requireNonNull(states.get(area)).add(states(area, year));
      }
    }
    List<Trajectory> areas = new ArrayList<>();
    states.forEach((area, years) -> areas.add(scope.trajectory(scope.scenario(), area, years)));
    review.check(areas);
    if (calculation.isTraced()
        && IntStream.rangeClosed(scope.baseYear(), scope.lastYear()).anyMatch(controls::applyTo)) {
      commentary.remark(
          Topics.SUMMARY,
          "Raked and rounded estimates are values: after changing an input, run again.");
    }
    return Projection.of(
        scope.title("population estimates to July " + scope.lastYear()), areas, whole);
  }

  private List<GroupState> states(String area, int year) {
    return scope.groups().stream()
        .map(
            group ->
                steps.state(
                    BySex.of(sex -> Key.of(area, group, sex)),
                    year,
                    key -> requireNonNull(july.get(key.in(year)))))
        .toList();
  }

  private Expr july(Key key, int year) {
    return requireNonNull(july.get(key.in(year))).ages();
  }

  private List<Expr> july(List<Key> cohorts, int year) {
    return cohorts.stream().map(key -> july(key, year)).toList();
  }

  /** Rakes and rounds a year's estimates where that applies, and records them as final. */
  private void settle(int year, Map<Key, ByAge> estimates) {
    List<Key> cohorts = scope.cohorts();
    List<Expr> unraked =
        cohorts.stream().map(key -> requireNonNull(estimates.get(key)).ages()).toList();
    List<double[]> fitted = controls.applyTo(year) ? controls.fit(year, unraked) : List.of();
    boolean raked = !controls.rows(year).isEmpty();
    for (int i = 0; i < cohorts.size(); i++) {
      Key key = cohorts.get(i);
      ByAge estimate = requireNonNull(estimates.get(key));
      ByAge settled = estimate;
      if (!fitted.isEmpty()) {
        Expr cells = Expr.fitted(estimate.columns(), fitted.get(i));
        settled =
            ByAge.of(
                calculation.define(FITTED, scope.subject(key).in(year), scope.labels(), cells));
      }
      july.put(key.in(year), settled);
      if (!fitted.isEmpty() && year > scope.baseYear()) {
        steps.count(key, NET_RAKE, july(key, year).sum().minus(estimate.ages().sum()));
      }
      if (raked) {
        Listing rows =
            commentary.listing(
                "population-before-raking", "scenario,area,group,sex,age,year,population");
        new AgeProfile(
                scope.scenario().name(),
                key.text(Dimension.AREA),
                key.text(Dimension.GROUP),
                requireNonNull(key.sex()),
                year,
                estimate)
            .addTo(rows);
      }
    }
    if (raked) {
      controls.verify(year, july(cohorts, year));
    }
    if (raked && year > scope.baseYear()) {
      review.compareRake(year, july(cohorts, year - 1), unraked, july(cohorts, year));
    }
  }

  /** Notes the rows for years or periods that the run does not reach. */
  static void noteOutside(Context context, Table table) {
    Time run = new Time(context.scope().baseYear(), context.scope().lastYear());
    Predicate<Time> outside =
        time ->
            time.isYear()
                ? !run.contains(time)
                : (time.to() <= run.from() || time.from() >= run.to());
    table
        .where(key -> key.time() != null && outside.test(key.time()))
        .noteUnused("the estimates run from " + run.from() + " to " + run.to(), context.problems());
  }
}
