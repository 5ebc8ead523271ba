package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Subject;
import org.cohortbook.model.Areas;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.TrialRun;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.model.step.AreaForecast;
import org.cohortbook.model.step.Basis;
import org.cohortbook.model.step.ControlTotals;
import org.cohortbook.model.step.ParentStage;
import org.cohortbook.model.step.Plans;
import org.cohortbook.model.step.Step;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/**
 * Takes the areas of a run through their history and forecast: each family together, after its
 * parent.
 */
final class FiveYearRun {

  private final Areas areas;
  private final Scope scope;
  private final Geography geography;
  private final Optional<TrialRun> forEvents;
  private final TrialRun forHouseholds;
  private final SharedPlans shared;
  private final Map<String, AreaInputs> inputs = new HashMap<>();
  private final Map<String, FiveYearArea> projected = new HashMap<>();
  private final Map<String, List<HouseholdCount>> households = new HashMap<>();
  private final ByScenario<ControlTotals> controls;

  /**
   * Reads the inputs, and reports all that is wrong with them. {@code isTrial} is true in the trial
   * for births and deaths, which calibrates on history alone and so starts no such trial itself.
   */
  private FiveYearRun(Areas areas, boolean isTrial) {
    this.areas = areas;

    scope = areas.whole().scope();
    geography = scope.geography();
    forEvents = isTrial ? Optional.empty() : Optional.of(trial(History.EVENTS, true));
    forHouseholds = trial(Housing.CALIBRATED, false);
    shared = new SharedPlans(areas);
    inputs.putAll(
        areas.map(
            geography.all().stream().filter(this::isCounted).toList(),
            area -> read(area, Group.of(AreaInputs.fromLastCount(areas.of(area))))));
    controls = ControlTotals.read(areas.shared(), scope.choice(), this::atBase);
    IgnoredInputs.reportOfAll(areas);
    areas.throwIfAny();
  }

  static Map<String, RegionalModel.AreaProjection> project(Areas areas) {
    FiveYearRun run = new FiveYearRun(areas, false);
    Map<String, Basis> bases = run.bases();
    run.forecast(Basis.chosen(run.scope.choice(), bases));
    run.verify(bases);
    return run.report();
  }

  private TrialRun trial(Set<Quantity> quantities, boolean isForEvents) {
    return new TrialRun(
        areas.whole(),
        quantities,
        again -> {
          Areas all = Areas.of(again);
          new FiveYearRun(all, isForEvents).forecast(Plans.MET);
          all.gatherColumns();
        });
  }

  /**
   * Whether the area has rows in the table population. A sum has none, nor has the rest of a
   * parent.
   */
  private boolean isCounted(String area) {
    return areas.of(area).tables().has(TableKind.POPULATION);
  }

  private AreaInputs read(String area, List<Group> groups) {
    Context context = areas.of(area);
    String parent = geography.holder(area);
    Housing.Surroundings around =
        new Housing.Surroundings(
            geography.isNested() && Housing.isGiven(areas.whole().tables()),
            shared.plansHomesFor(area),
            () ->
                Optional.ofNullable(parent)
                    .map(name -> area(name).inputs().housing().of(scope.scenario().name(), name)));
    return AreaInputs.of(
        context,
        groups,
        shared.hasJobsFor(area),
        special -> new Housing(context, scenario -> special, forHouseholds.of(context), around));
  }

  private FiveYearArea area(String name) {
    return requireNonNull(projected.get(name));
  }

  private Expr atBase(Key cohort) {
    return area(cohort.text(Dimension.AREA)).people(cohort, scope.baseYear());
  }

  /** The migrants that homes and controls bring under each scenario that another is based on. */
  private Map<String, Basis> bases() {
    Map<String, Basis> bases = new LinkedHashMap<>();
    for (Scenario scenario : scope.choice().options()) {
      if (scenario.basis() != null) {
        bases.computeIfAbsent(
            scenario.planned().name(),
            absent ->
                Basis.ofTrial(
                    areas.whole(),
                    scenario.planned(),
                    (again, recorded) ->
                        new FiveYearRun(Areas.of(again), false).forecast(recorded)));
      }
    }
    return bases;
  }

  private void forecast(Plans plans) {
    forecast("", plans);
  }

  /**
   * Projects the children of a parent, and then their own children. The empty name stands for the
   * whole run.
   */
  private void forecast(String parent, Plans plans) {
    List<String> names = geography.family(parent);
    FiveYearArea whole = projected.get(parent);
    Map<String, NavigableMap<Integer, Map<Group, Tally>>> people = histories(names, whole);
    Map<String, FiveYearArea> family =
        areas.map(
            names,
            name ->
                new FiveYearArea(
                    areas.of(name),
                    requireNonNull(inputs.get(name)),
                    requireNonNull(people.get(name)),
                    Optional.ofNullable(whole),
                    forEvents.map(trial -> trial.of(areas.of(name)))));
    projected.putAll(family);
    Step.project(
        areas.shared(), controls, plans, Subject.ALL, shared.family(parent, family, whole));
    households.putAll(
        areas.map(
            names, name -> area(name).inputs().housing().report(List.of(area(name).trajectory()))));
    names.stream().filter(name -> !geography.isLeaf(name)).forEach(name -> forecast(name, plans));
  }

  /**
   * The people of a family in each year of history. The parent's rest gets its inputs here, since
   * its counts follow from the others'.
   */
  private Map<String, NavigableMap<Integer, Map<Group, Tally>>> histories(
      List<String> family, @Nullable FiveYearArea parent) {
    Function<String, NavigableMap<Integer, Map<Group, Tally>>> counts =
        name -> requireNonNull(inputs.get(name)).counts(areas.of(name));
    Map<String, NavigableMap<Integer, Map<Group, Tally>>> people =
        areas.map(family.stream().filter(this::isCounted).toList(), counts);
    if (parent == null) {
      return people;
    }
    Optional<String> rest = family.stream().filter(name -> !isCounted(name)).findFirst();
    List<Group> ofRest =
        rest.map(name -> Group.uncounted(AreaInputs.fromLastCount(areas.of(name))))
            .orElse(List.of());
    WithinParent within =
        new WithinParent(areas.shared(), parent, List.copyOf(people.values()), ofRest);
    people.replaceAll((name, counted) -> within.held(counted));
    rest.ifPresent(
        name -> {
          inputs.put(name, read(name, ofRest));
          areas.throwIfAny();
          people.put(name, counts.apply(name));
        });
    return people;
  }

  private void verify(Map<String, Basis> bases) {
    Scenario scenario = scope.choice().current();
    List<FiveYearArea> shown =
        scope.onlyShown().map(List::of).orElse(geography.family("")).stream()
            .map(this::area)
            .toList();
    if (scenario.basis() == null) {
      controls.current().verify(areas.shared(), Subject.ALL, projected);
    } else {
      requireNonNull(bases.get(scenario.planned().name())).report(areas.whole(), scenario, shown);
    }
    ParentStage.verifyAll(areas.shared(), scenario, projected);
    forEvents.ifPresent(trial -> trial.restOn(AreaForecast.totals(shown)));
  }

  private NavigableMap<Integer, Expr> knownTotals(String name) {
    String parent = geography.holder(name);
    return parent == null
        ? area(name).known().betweenYears()
        : KnownTotals.within(
            area(parent).trajectory().knowing(knownTotals(parent)), area(name).trajectory());
  }

  private Map<String, RegionalModel.AreaProjection> report() {
    Map<String, RegionalModel.AreaProjection> reports =
        areas.map(
            geography.all().stream().filter(projected::containsKey).toList(),
            name ->
                new RegionalModel.AreaProjection(
                    new AreaReport(area(name))
                        .projection(knownTotals(name))
                        .withHouseholds(requireNonNull(households.get(name))),
                    totals -> Intervals.define(AreaInputs.fromLastCount(areas.of(name)), totals)));
    shared.report(this::area, name -> requireNonNull(households.get(name)));
    return reports;
  }
}
