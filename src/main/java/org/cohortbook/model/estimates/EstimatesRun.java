package org.cohortbook.model.estimates;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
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

  private final Context context;

  private final boolean whole;
  private final Map<Key, ByAge> july = new HashMap<>();
  private final Controls controls;
  private final JulySteps steps;
  private final Review review;

  /** Reads the inputs, reporting all that is wrong with them. */
  EstimatesRun(Context context) {
    this.context = context;

    whole = context.settings().isOn(Setting.WHOLE_PERSONS, true);
    controls = new Controls(context, whole);
    steps = new JulySteps(context, controls::applyTo, this::july);
    review = new Review(context);
    context.problems().throwIfAny();
  }

  Projection project() {
    Map<String, List<List<GroupState>>> states = new LinkedHashMap<>();
    context.areas().forEach(area -> states.put(area, new ArrayList<>()));
    for (int year = context.baseYear(); year <= context.lastYear(); year++) {
      settle(year, year == context.baseYear() ? steps.start() : steps.step(year));
      context.problems().throwIfAny();
      for (String area : context.areas()) {
        requireNonNull(states.get(area)).add(states(area, year));
      }
    }
    List<Trajectory> areas = new ArrayList<>();
    states.forEach((area, years) -> areas.add(context.trajectory(context.scenario(), area, years)));
    review.check(areas);
    if (context.calculation().isTraced()
        && IntStream.rangeClosed(context.baseYear(), context.lastYear())
            .anyMatch(controls::applyTo)) {
      context
          .commentary()
          .remark(
              Topics.SUMMARY,
              "Raked and rounded estimates are values: after changing an input, run again.");
    }
    return Projection.of(
        context.title("population estimates to July " + context.lastYear()), areas, whole);
  }

  private List<GroupState> states(String area, int year) {
    return context.groups().stream()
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

  private void settle(int year, Map<Key, ByAge> estimates) {
    List<Key> cohorts = context.cohorts();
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
        settled = ByAge.of(context.defineByAge(FITTED, context.subject(key).in(year), cells));
      }
      july.put(key.in(year), settled);
      if (!fitted.isEmpty() && year > context.baseYear()) {
        steps.count(key, NET_RAKE, july(key, year).sum().minus(estimate.ages().sum()));
      }
      if (raked) {
        Listing rows =
            context
                .commentary()
                .listing("population-before-raking", "scenario,area,group,sex,age,year,population");
        new AgeProfile(
                context.scenario().name(),
                key.text(Dimension.AREA),
                key.text(Dimension.GROUP),
                requireNonNull(key.sex()),
                year,
                estimate)
            .addTo(rows);
      }
    }
    if (raked) {
      controls.verify(year, cohorts.stream().map(key -> july(key, year)).toList());
    }
    if (raked && year > context.baseYear()) {
      review.compareRake(
          year,
          cohorts.stream().map(key -> july(key, year - 1)).toList(),
          unraked,
          cohorts.stream().map(key -> july(key, year)).toList());
    }
  }

  /** Notes the rows for years or periods that the run does not reach. */
  static void noteOutside(Context context, Table table) {
    Time run = new Time(context.baseYear(), context.lastYear());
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
