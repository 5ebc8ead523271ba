package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.ScenarioChoice;
import org.cohortbook.model.Scope;
import org.cohortbook.model.TrialRun;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.model.step.Basis;
import org.cohortbook.model.step.ControlTotals;
import org.cohortbook.model.step.Family;
import org.cohortbook.model.step.ParentStage;
import org.cohortbook.model.step.Plans;
import org.cohortbook.model.step.Step;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.projection.Vitals;
import org.cohortbook.table.Setting;
import org.jspecify.annotations.Nullable;

/** Projects every area a year at a time, each parent before the children that are scaled to it. */
public final class AnnualRun {
  private final Context context;
  private final Scope scope;
  private final Censuses censuses;
  private final Mortality mortality;
  private final Fertility fertility;
  private final NetMigration migration;
  private final YearStep step;
  private final Map<Scenario, ByScenario<ControlTotals>> controls = new HashMap<>();
  private final Map<String, Censuses> censusesByScenario = new HashMap<>();
  private final Housing housing;
  private final Map<Scenario, Basis> bases = new HashMap<>();

  /** The scenarios that are projected and not yet reported. */
  private final Map<Scenario, Map<String, AnnualArea>> projected = new HashMap<>();

  private final Map<Scenario, Map<String, List<List<YearStep.Assumptions>>>> assumptions =
      new HashMap<>();

  private final Map<YearStep.Assumptions, YearStep.Assumptions> distinct = new HashMap<>();

  /** Reads the inputs and works out every rate, reporting all that is wrong with them. */
  public AnnualRun(Context context) {
    this.context = context;
    scope = context.scope();
    censuses = new Censuses(context);
    mortality = new Mortality(context);
    fertility = new Fertility(context, censuses);
    NewbornGroups newborns = new NewbornGroups(context);
    Immigrants immigrants = new Immigrants(context, censuses::atBase);
    boolean residual = context.settings().get(MigrationSource.SETTING) == MigrationSource.RESIDUAL;
    migration =
        new NetMigration(
            context,
            censuses,
            residual
                ? new Residuals(context, censuses, mortality, fertility, newborns, immigrants)
                : null);
    step = new YearStep(context, fertility, newborns, immigrants);

    for (Scenario scenario : scope.scenarios()) {
      controls.put(
          scenario, ControlTotals.read(context, ScenarioChoice.of(scenario), censuses::atBase));
      censusesByScenario.put(scenario.name(), censuses.under(scenario));
    }
    housing =
        new Housing(
            context,
            scenario -> requireNonNull(censusesByScenario.get(scenario)).special(),
            new TrialRun(context, Housing.CALIBRATED, again -> new AnnualRun(again).project()),
            Housing.Surroundings.NONE);
    IgnoredInputs.report(context);
    for (Scenario scenario : scope.scenarios()) {
      Map<String, List<List<YearStep.Assumptions>>> byArea = new HashMap<>();
      for (String area : scope.areas()) {
        byArea.put(area, workOutRates(area, scenario));
      }
      assumptions.put(scenario, byArea);
    }
    context.problems().throwIfAny();
  }

  private Subject subject(Scenario scenario) {
    return scope.subject(scenario.name());
  }

  private List<List<YearStep.Assumptions>> workOutRates(String area, Scenario scenario) {
    Subject subject = subject(scenario);
    List<List<YearStep.Assumptions>> years = new ArrayList<>();
    IntStream.range(scope.baseYear(), scope.lastYear())
        .forEach(year -> years.add(new ArrayList<>()));
    for (String group : scope.groups()) {
      BySex<IntFunction<Column>> survival = BySex.of(sex -> mortality.of(area, group, sex));
      BySex<IntFunction<Expr>> multiplier =
          BySex.of(sex -> migration.multiplier(area, group, sex, scenario));
      IntFunction<Column> rates = fertility.of(area, group);
      IntFunction<Expr> scale = fertility.scale(area, group);
      for (int i = 0; i < years.size(); i++) {
        int year = scope.baseYear() + i + 1;
        BySex<Column> surviving =
            survival.map(
                byYear ->
                    mortality.scaled(
                        byYear.apply(year), subject, Scenario.given(scenario.mortality())));
        BySex<Expr> moving = multiplier.map(byYear -> byYear.apply(year));
        YearStep.Assumptions assumed =
            new YearStep.Assumptions(surviving, moving, rates.apply(year), scale.apply(year));
        // Most areas and years have the same rates, and a single copy stays in the processor's
        // cache.
        years.get(i).add(distinct.computeIfAbsent(assumed, absent -> assumed));
      }
    }
    return years;
  }

  /** Projects every scenario. */
  public Projection project() {
    boolean whole = context.settings().isOn(Setting.WHOLE_PERSONS, false);
    List<Trajectory> trajectories = new ArrayList<>();
    for (Scenario scenario : scope.scenarios()) {
      Map<String, AnnualArea> runs = areas(scenario);
      projected.remove(scenario);
      Map<String, List<List<GroupState>>> rounded =
          whole ? WholePersons.of(context, runs) : Map.of();
      for (String area : scope.areas()) {

        trajectories.add(
            scope.trajectory(
                scenario,
                area,
                rounded.getOrDefault(area, requireNonNull(runs.get(area)).states()),
                vitals(scenario, area)));
      }
    }
    for (Listing replaced : context.commentary().shownListings()) {
      context
          .problems()
          .note(
              Unit.PERSONS.show(replaced.entries())
                  + " rates of small areas were replaced; each is listed under Replaced rates, and"
                  + " in replaced-rates.csv");
    }
    return Projection.of(
            scope.title("population projection to " + scope.lastYear()), trajectories, whole)
        .withHouseholds(housing.report(trajectories));
  }

  /**
   * A scenario's areas, which are projected when it or one that is based on it first needs them.
   */
  private Map<String, AnnualArea> areas(Scenario scenario) {
    Map<String, AnnualArea> areas = projected.get(scenario);
    if (areas != null) {
      return areas;
    }
    if (scenario.basis() != null) {
      Basis basis = basis(scenario.planned());
      areas = project(scenario, basis.taken(subject(scenario)));
      basis.report(context, scenario, scope.geography().roots().stream().map(areas::get).toList());
    } else {
      boolean isBasis =
          scope.scenarios().stream().anyMatch(other -> scenario.equals(other.basis()));
      areas =
          project(
              scenario,
              isBasis
                  ? bases.computeIfAbsent(scenario, absent -> Basis.inRun()).recorded()
                  : Plans.MET);
      requireNonNull(controls.get(scenario)).current().verify(context, subject(scenario), areas);
    }
    ParentStage.verifyAll(context, scenario, areas);
    projected.put(scenario, areas);
    return areas;
  }

  private Basis basis(Scenario scenario) {
    if (!scope.scenarios().contains(scenario)) {
      return Basis.ofTrial(
          context, scenario, (again, recorded) -> new AnnualRun(again).project(scenario, recorded));
    }
    if (!bases.containsKey(scenario)) {
      areas(scenario);
    }
    return requireNonNull(bases.get(scenario));
  }

  private Map<String, AnnualArea> project(Scenario scenario, Plans plans) {
    Map<String, AnnualArea> areas = new HashMap<>();
    project(scenario, plans, null, areas);
    return areas;
  }

  private Vitals vitals(Scenario scenario, String area) {
    List<List<YearStep.Assumptions>> years = assumptions(scenario, area);
    return new Vitals() {
      @Override
      public Optional<Vitals.Rates> in(int group, Time period) {
        YearStep.Assumptions rates = years.get(period.from() - scope.baseYear()).get(group);
        return Optional.of(
            new Vitals.Rates(
                rates.fertility().sum().times(rates.scale()).times(scenario.fertility()),
                rates.survival(),
                Expr.ONE));
      }

      @Override
      public Optional<Expr> tableExpectancy(int group, Sex sex, int year) {
        return mortality.tableExpectancy(area, scope.groups().get(group), sex, year);
      }
    };
  }

  /** Projects the children of a parent, or the areas without one, and then their children. */
  private void project(
      Scenario scenario, Plans plans, @Nullable AnnualArea parent, Map<String, AnnualArea> areas) {
    Geography geography = scope.geography();
    ByScenario<ControlTotals> totals = requireNonNull(controls.get(scenario));
    List<AnnualArea> family =
        (parent == null ? geography.roots() : geography.children(parent.name()))
            .stream()
                .map(
                    area ->
                        new AnnualArea(
                            context,
                            area,
                            scenario,
                            requireNonNull(censusesByScenario.get(scenario.name())),
                            step,
                            assumptions(scenario, area),
                            totals.current().affects(area),
                            housing.ifLed(scenario.name(), area)))
                .toList();
    Step.project(context, totals, plans, subject(scenario), Family.of(family, parent));
    for (AnnualArea area : family) {
      context.join(area.context());
      areas.put(area.name(), area);
    }
    family.stream()
        .filter(area -> !geography.isLeaf(area.name()))
        .forEach(area -> project(scenario, plans, area, areas));
  }

  private List<List<YearStep.Assumptions>> assumptions(Scenario scenario, String area) {
    return requireNonNull(requireNonNull(assumptions.get(scenario)).get(area));
  }
}
