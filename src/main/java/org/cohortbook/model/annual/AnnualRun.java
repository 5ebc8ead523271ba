package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.projection.Vitals;
import org.cohortbook.table.Setting;
import org.jspecify.annotations.Nullable;

/** Projects every area a year at a time, each parent before the children that are scaled to it. */
public final class AnnualRun {
  private static final Topic CONTROLS =
      new Topic("Control", "How the areas are scaled so that they add up to the larger one.");

  private static final Rule CHILDREN =
      Quantity.of("sum of the children", Unit.PERSONS, CONTROLS)
          .rule("The children's populations before the control, added up.", YearStep.SOURCE);
  private static final Rule RATIO =
      Quantity.of("control ratio", Unit.RATE, CONTROLS)
          .rule(
              "The parent's own projection / the sum of the children; 0 if that is 0.",
              YearStep.SOURCE);
  private static final Rule WEIGHT =
      Quantity.of("share of unclaimed cells", Unit.RATE, CONTROLS)
          .across(Quantity.Across.GROUP)
          .rule(
              "The child's share of the group's base population; if no child has the group, an"
                  + " equal share.",
              Rule.OWN);

  private final Context context;
  private final Scope scope;
  private final Censuses censuses;
  private final Mortality mortality;
  private final Fertility fertility;
  private final NetMigration migration;
  private final YearStep step;
  private final ImposedTotals totals;
  private final Housing housing;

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

    totals = new ImposedTotals(context, censuses);
    housing = new Housing(context, censuses.special());
    for (Scenario scenario : scope.scenarios()) {

      Map<String, List<List<YearStep.Assumptions>>> byArea = new HashMap<>();
      for (String area : scope.areas()) {
        byArea.put(area, assumptions(area, scenario));
      }
      assumptions.put(scenario, byArea);
    }
    context.problems().throwIfAny();
  }

  private Subject subject(Scenario scenario) {
    return scope.subject(scenario.name());
  }

  private List<List<YearStep.Assumptions>> assumptions(String area, Scenario scenario) {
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
                own ->
                    mortality.scaled(
                        own.apply(year), subject, Scenario.given(scenario.mortality())));
        BySex<Expr> moving = multiplier.map(own -> own.apply(year));
        YearStep.Assumptions own =
            new YearStep.Assumptions(surviving, moving, rates.apply(year), scale.apply(year));
        // Most areas and years have the same, and one copy stays in the processor's cache.
        years.get(i).add(distinct.computeIfAbsent(own, absent -> own));
      }
    }
    return years;
  }

  /** Projects every scenario. */
  public Projection project() {
    boolean whole = context.settings().isOn(Setting.WHOLE_PERSONS, false);
    List<Trajectory> trajectories = new ArrayList<>();
    for (Scenario scenario : scope.scenarios()) {
      Map<String, AreaRun> runs = new HashMap<>();
      project(scenario, null, runs);
      Map<String, List<List<GroupState>>> rounded =
          whole ? WholePersons.of(context, runs) : Map.of();
      for (String area : scope.areas()) {
        requireNonNull(runs.get(area)).listLimits();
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

  private Vitals vitals(Scenario scenario, String area) {
    List<List<YearStep.Assumptions>> years =
        requireNonNull(requireNonNull(assumptions.get(scenario)).get(area));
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
  private void project(Scenario scenario, @Nullable AreaRun parent, Map<String, AreaRun> runs) {

    List<String> areas =
        parent == null ? scope.geography().roots() : scope.geography().children(parent.area());
    List<AreaRun> family = new ArrayList<>();

    for (String area : areas) {
      List<List<YearStep.Assumptions>> rates =
          requireNonNull(requireNonNull(assumptions.get(scenario)).get(area));
      AreaRun run =
          new AreaRun(
              context,
              area,
              subject(scenario),
              censuses,
              rates,
              totals.reach(area),
              housing.leading(scenario.name(), area));
      family.add(run);
      runs.put(area, run);
    }
    Calculation calculation = context.calculation();
    boolean imposed = family.stream().anyMatch(AreaRun::isImposed);
    List<AreaRun> led = family.stream().filter(AreaRun::isLed).toList();
    if (parent == null && !imposed && led.isEmpty()) {
      calculation.inParallel(
          family,
          (own, run) -> {
            for (int year = scope.baseYear(); year < scope.lastYear(); year++) {
              run.project(own, step, scenario);
              run.settle(own);
            }
          });
    } else {
      Map<AreaRun, List<Expr>> weights =
          parent == null ? Map.of() : weights(parent, family, scenario);
      for (int year = 1; year <= scope.lastYear() - scope.baseYear(); year++) {
        calculation.inParallel(family, (own, run) -> run.project(own, step, scenario));
        led.forEach(AreaRun::house);
        List<BySex<AreaRun.Share>> shares =
            parent == null ? List.of() : controls(parent, family, year, scenario);
        calculation.inParallel(
            family,
            (own, run) -> {
              if (parent != null) {
                run.share(own, shares, requireNonNull(weights.get(run)));
              }
              if (!imposed) {
                run.settle(own);
              }
            });
        if (imposed) {
          totals.impose(family, parent, subject(scenario).in(scope.baseYear() + year));
          calculation.inParallel(family, (own, run) -> run.settle(own));
        }
      }
    }
    family.stream()
        .filter(run -> !scope.geography().isLeaf(run.area()))
        .forEach(run -> project(scenario, run, runs));
  }

  private Map<AreaRun, List<Expr>> weights(
      AreaRun parent, List<AreaRun> family, Scenario scenario) {
    Map<AreaRun, List<Expr>> weights = new HashMap<>();
    for (AreaRun child : family) {
      List<Expr> own = new ArrayList<>();
      for (String group : scope.groups()) {
        Expr share =
            child
                .states()
                .get(0)
                .get(own.size())
                .total()
                .shareOf(parent.states().get(0).get(own.size()).total(), family.size());
        own.add(
            context
                .calculation()
                .define(WEIGHT, subject(scenario).area(child.area()).group(group), share));
      }
      weights.put(child, own);
    }
    return weights;
  }

  private List<BySex<AreaRun.Share>> controls(
      AreaRun parent, List<AreaRun> family, int year, Scenario scenario) {
    return IntStream.range(0, scope.groups().size())
        .mapToObj(group -> BySex.of(sex -> control(parent, family, year, scenario, group, sex)))
        .toList();
  }

  private AreaRun.Share control(
      AreaRun parent, List<AreaRun> family, int year, Scenario scenario, int group, Sex sex) {
    Subject subject =
        scope
            .subject(parent.area(), scope.groups().get(group), sex)
            .scenario(subject(scenario).scenario())
            .in(scope.baseYear() + year);
    Expr target = parent.ordinary(year, group, sex);
    Column sum =
        context
            .calculation()
            .define(
                CHILDREN,
                subject,
                scope.labels(),
                Expr.sumOf(family, child -> child.projected(group, sex)));
    Expr unclaimed = sum.ifZero(target, Expr.ZERO);
    // Formulas need the term whatever the values; a run for values alone may skip it.
    boolean needed = context.calculation().isTraced() || unclaimed.sum().value() > 0;
    Column ratio =
        context.calculation().define(RATIO, subject, scope.labels(), target.over(sum, Expr.ZERO));
    return new AreaRun.Share(ratio, needed ? unclaimed : Expr.ZERO);
  }
}
