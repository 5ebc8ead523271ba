package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.TrialRun;
import org.cohortbook.model.cohort.TableExpectancy;
import org.cohortbook.model.step.Basis;
import org.cohortbook.model.step.ControlTotals;
import org.cohortbook.model.step.Plans;
import org.cohortbook.model.step.Step;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.AdjustmentFactors;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.projection.Vitals;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Runs one area under one scenario, with the memorandum's Tables 7 to 9. */
final class FiveYearRun {

  private static final Rule TABLE_7_BIRTHS =
      AdjustmentFactors.shownAs("factor for births", Topics.FACTORS);
  private static final Rule TABLE_7_DEATHS =
      AdjustmentFactors.shownAs("factor for deaths", Topics.FACTORS);
  private static final String RATE =
      "Final net migration / the population of the same row at the start of the period; 0 if that"
          + " is 0.";
  private static final Rule TABLE_8 =
      Quantity.of(
              "net migration rate, all ages",
              Unit.SHORT_RATE,
              new Topic("Migration summary", "Net migration as a rate, for all ages together."))
          .rule(RATE, "Memorandum, Table 8");
  private static final Rule TABLE_9 =
      Quantity.of(
              "net migration rate",
              Unit.SHORT_RATE,
              new Topic("Migration rates", "Net migration as a rate, age by age."))
          .rule(RATE, "Memorandum, Table 9");

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final FiveYearArea area;
  private final Periods periods;

  private final List<Group> groups;

  private FiveYearRun(Context context, FiveYearArea area) {
    this.area = area;
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    periods = area.inputs().periods();

    groups = periods.groups();
  }

  static Projection project(Context context) {
    context.settings().text(Setting.AREA, context.scope().area());
    TrialRun trial = trial(context);
    FiveYearArea area = forecast(context, Optional.of(trial), Plans.MET);
    trial.restOn(
        context.scope().timeline().years().stream().map(area.inputs().periods()::total).toList());
    return new FiveYearRun(context, area).report();
  }

  /** {@code plans} are those of a scenario that is based on no other. */
  private static FiveYearArea forecast(Context context, Optional<TrialRun> trial, Plans plans) {
    Scenario scenario = context.scope().scenario();
    AreaInputs inputs = AreaInputs.of(context);
    ControlTotals controls = new ControlTotals(context, scenario, inputs.base());
    new IgnoredInputs(context).report(inputs);
    context.problems().throwIfAny();
    FiveYearArea area = new FiveYearArea(context, inputs, trial);
    if (scenario.basis() == null) {
      Step.project(context, controls, plans, Subject.ALL, List.of(area), null);
      controls.verify(context, Subject.ALL, Map.of(area.name(), area));
    } else {
      Basis basis =
          Basis.ofTrial(
              context,
              scenario.planned(),
              (again, recorded) -> forecast(again, Optional.of(trial(again)), recorded));
      Step.project(context, controls, basis.taken(Subject.ALL), Subject.ALL, List.of(area), null);
      basis.report(context, scenario, List.of(area));
    }
    return area;
  }

  /**
   * The people of several areas that share controls, and so advance together. Each area keeps its
   * own history, and only what concerns them all is reported to the {@code region}.
   */
  static List<Trajectory> together(Context region) {
    Scope scope = region.scope();
    Map<String, Tables> byArea = region.tables().byArea();
    List<FiveYearArea> areas =
        Problems.ofAll(
            scope.areas(),
            name -> alone(requireNonNull(byArea.get(name)), region.calculation().branch()));
    if (areas.stream().anyMatch(area -> area.context().scope().baseYear() != scope.baseYear())) {
      throw region
          .problems()
          .fatal(
              region.table(TableKind.CONTROLS).origin(),
              "a control for all areas needs one base year; expected base_year to be set");
    }
    Map<String, FiveYearArea> named =
        areas.stream().collect(Collectors.toMap(FiveYearArea::name, area -> area));
    ControlTotals controls =
        new ControlTotals(
            region,
            scope.scenario(),
            cohort ->
                requireNonNull(named.get(cohort.text(Dimension.AREA))).inputs().base().of(cohort));
    region.problems().throwIfAny();
    Step.project(region, controls, Plans.MET, Subject.ALL, List.copyOf(areas), null);
    controls.verify(region, Subject.ALL, named);
    return areas.stream()
        .map(
            area -> area.context().scope().trajectory(scope.scenario(), area.name(), area.states()))
        .toList();
  }

  /** One of several areas, up to the base year. */
  private static FiveYearArea alone(Tables tables, Calculation calculation) {
    Context context =
        Context.of(
            tables.with(tables.get(TableKind.CONTROLS).where(key -> key.area() != null)),
            calculation);
    AreaInputs inputs = AreaInputs.of(context);
    context.problems().throwIfAny();
    return new FiveYearArea(context, inputs, Optional.of(trial(context)));
  }

  private static TrialRun trial(Context context) {
    return new TrialRun(
        context, History.EVENTS, again -> forecast(again, Optional.empty(), Plans.MET));
  }

  private Projection report() {
    List<AgeProfile> laborForce = area.inputs().induced().laborForce();
    Timeline timeline = scope.timeline();
    List<AdjustmentFactors> factors = groups.stream().map(this::factors).toList();
    timeline.forecast().forEach(this::migrationRates);
    groups.forEach(this::listSurvival);
    String title =
        Subject.join(
            ", ",
            groups.size() > 1 || scope.groups().contains(Tables.ALL) ? "" : groups.get(0).name(),
            scope.scenario().equals(Scenario.BASELINE) ? "" : scope.scenario().name(),
            "population forecast to " + scope.horizon());
    Trajectory trajectory =
        scope.trajectory(scope.scenario(), scope.area(), area.states(), vitals());
    return new Projection(
            scope.title(title), List.of(trajectory), false, laborForce, factors, List.of())
        .withHouseholds(area.inputs().housing().report(List.of(trajectory)));
  }

  private Vitals vitals() {
    // Only these are held on to, so that the rest of a run for values alone can be collected.
    List<Map<Time, Vitals.Rates>> rates =
        groups.stream()
            .map(
                group ->
                    scope.timeline().periods().stream()
                        .collect(
                            Collectors.toMap(period -> period, period -> rates(group, period))))
            .toList();
    List<BySex<Optional<TableExpectancy>>> tables =
        groups.stream().map(group -> BySex.of(group::tableExpectancy)).toList();
    return new GivenVitals(rates, tables);
  }

  private Vitals.Rates rates(Group group, Time period) {
    NaturalChange change = periods.change(group, period);
    return new Vitals.Rates(
        change.totalFertility(),
        group.survival(period),
        change.deathsTaken().over(change.estimatedDeaths(), Expr.ONE));
  }

  /** Each list has an entry for each group. */
  private record GivenVitals(
      List<Map<Time, Vitals.Rates>> rates, List<BySex<Optional<TableExpectancy>>> tables)
      implements Vitals {
    @Override
    public Optional<Vitals.Rates> in(int group, Time period) {
      return Optional.ofNullable(rates.get(group).get(period));
    }

    @Override
    public Optional<Expr> tableExpectancy(int group, Sex sex, int year) {
      return tables.get(group).get(sex).flatMap(lifeTable -> lifeTable.atBirth(year));
    }
  }

  private AdjustmentFactors factors(Group group) {
    Subject subject = Subject.ALL.group(group.name());
    Column births = area.history().birthsFactor(group);
    Column deaths = area.history().deathsFactor(group);
    for (Column factor : List.of(births, deaths)) {
      if (factor.value() < 1 / 3.0 || factor.value() > 3) {
        commentary.check(
            Check.Kind.WARNING,
            ("the %s of %s is %s; check that the reported events are for five years,"
                    + " and the rates in the right unit")
                .formatted(factor.quantity().name(), group.name(), Unit.RATE.show(factor.value())),
            factor.cell(0));
      }
    }

    calculation.define(TABLE_7_BIRTHS, subject, births);
    calculation.define(TABLE_7_DEATHS, subject, deaths);
    return new AdjustmentFactors(
        scope.scenario().name(), scope.area(), group.name(), births, deaths);
  }

  private void migrationRates(Time period) {
    for (Sex sex : Sex.BOTH) {
      for (Group group : groups) {
        Tally net = periods.migration(group, period);
        Tally start = periods.population(group, period.from());
        Subject subject = group.subject(sex, period);
        Column byAge =
            calculation.define(
                TABLE_9, subject, scope.labels(), net.get(sex).over(start.get(sex), Expr.ZERO));
        calculation.define(
            TABLE_9,
            subject,
            Column.TOTAL,
            calculation.define(
                TABLE_8, subject, net.bySex().get(sex).over(start.bySex().get(sex), Expr.ZERO)));
        list("migration-rates", group, sex, period, byAge);
      }
    }
    for (Group group : groups) {
      calculation.define(
          TABLE_8,
          group.subject(period),
          periods
              .migration(group, period)
              .total()
              .over(periods.population(group, period.from()).total(), Expr.ZERO));
    }
  }

  private void listSurvival(Group group) {
    for (Sex sex : Sex.BOTH) {
      for (Time period : scope.timeline().periods()) {
        list("survival", group, sex, period, group.survival(period).get(sex));
      }
    }
  }

  private void list(String table, Group group, Sex sex, Time period, Column rates) {
    Listing rows = commentary.listing(table, "scenario,area,group,sex,age,period,rate");
    String scenario = scope.scenario().name();
    rows.add(scenario, scope.area(), group.name(), sex, Listing.LABEL, period, rates);
  }
}
