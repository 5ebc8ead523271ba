package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.housing.AreaHouseholds;
import org.cohortbook.model.step.AreaForecast;
import org.cohortbook.model.step.AreaStep;
import org.cohortbook.model.step.GroupStep;
import org.cohortbook.model.step.MigrationPart;
import org.cohortbook.model.step.Move;
import org.cohortbook.model.step.OverrideStage;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;

/**
 * One area of the annual model under one scenario. The people after each stage have a column, which
 * is named after the stage that comes next.
 */
final class AnnualArea extends AreaForecast {
  private static final Rule WITHOUT_SPECIAL =
      YearStep.ORDINARY.rule(
          "Base without special populations",
          "The base population - the special populations; at least 0.",
          YearStep.SOURCE);
  private static final Rule WITH_SPECIAL =
      Censuses.POPULATION.rule(
          "With special populations",
          "The projected cohorts + the special populations, which do not age.",
          YearStep.SOURCE);

  private final Calculation calculation;
  private final Scope scope;
  private final Scenario scenario;
  private final YearStep equations;
  private final List<Subject> subjects;
  private final List<List<YearStep.Assumptions>> rates;
  private final boolean setsSpecialAside;

  /**
   * The special populations by year from the base year and by group, whether or not they are set
   * aside.
   */
  private final List<List<BySex<Expr>>> special = new ArrayList<>();

  /** The people who age, by year from the base year, and by group. */
  private final List<List<BySex<Expr>>> ordinary = new ArrayList<>();

  private final Calculation wholeRun;

  /** The quantity of the population column that follows births and deaths. */
  private final Quantity afterBirths;

  private final Map<MigrationPart, Rule> rules;

  /**
   * Defines the base year in the run's own context, so that the base columns of all areas come
   * before any forecast column.
   *
   * @param rates those of each group, for each year after the base year
   * @param controlled whether a control total changes the area in any year
   */
  AnnualArea(
      Context run,
      String name,
      Scenario scenario,
      Censuses censuses,
      YearStep equations,
      List<List<YearStep.Assumptions>> rates,
      boolean controlled,
      Optional<AreaHouseholds> homes) {
    super(run.branch(), name, homes);
    calculation = context().calculation();
    wholeRun = run.calculation();
    scope = run.scope();
    this.scenario = scenario;
    this.equations = equations;
    this.rates = rates;
    subjects =
        scope.groups().stream()
            .map(
                group ->
                    scope.subject(name, group).scenario(scope.subject(scenario.name()).scenario()))
            .toList();
    setsSpecialAside = censuses.setsSpecialAside(name);

    Quantity last = setsSpecialAside ? YearStep.ORDINARY : Censuses.POPULATION;
    Quantity beforeControls = controlled ? YearStep.BEFORE_TOTALS : last;
    Quantity beforeParent =
        scope.geography().parent(name) == null ? beforeControls : YearStep.BEFORE_CONTROL;
    afterBirths = homes.isPresent() ? YearStep.BEFORE_HOMES : beforeParent;
    rules = rules(beforeParent, beforeControls, last);

    if (setsSpecialAside || !censuses.special().years(name).isEmpty()) {
      for (int year : scope.timeline().years()) {
        special.add(
            scope.groups().stream()
                .map(group -> BySex.of(sex -> censuses.specialOrLeftIn(name, group, sex, year)))
                .toList());
      }
    }
    ordinary.add(new ArrayList<>());
    add(IntStream.range(0, subjects.size()).mapToObj(group -> base(run, censuses, group)).toList());
  }

  private static Map<MigrationPart, Rule> rules(
      Quantity afterHomes, Quantity afterParent, Quantity afterControls) {
    return Map.of(
        MigrationPart.HOMES,
        afterHomes.rule(
            "Population after migration for homes",
            "The population before it + the people in households x the rate of migration for"
                + " homes. Under based_on, + the migrants of the basis.",
            Rule.OWN),
        MigrationPart.PARENT,
        afterParent.rule(
            "Controlled population",
            "The population before the control x the parent's / the sum of all its children's."
                + " Where they sum to 0, the parent's is shared as their base populations are.",
            YearStep.SOURCE),
        MigrationPart.CONTROLS,
        afterControls.rule(
            "Population after control totals",
            "The population before control totals x the factor for its control, or x what controls"
                + " leave of its parent. Under based_on, + the migrants of the basis.",
            Rule.OWN));
  }

  private GroupState base(Context run, Censuses censuses, int position) {
    String group = scope.groups().get(position);
    int year = scope.baseYear();
    BySex<Column> counted =
        BySex.of(sex -> censuses.base(subjects.get(position).sex(sex), name(), sex));
    ordinary
        .get(0)
        .add(
            BySex.of(
                sex -> {
                  Column people = counted.get(sex);
                  if (!setsSpecialAside) {
                    return people;
                  }
                  Column left =
                      run.calculation()
                          .define(
                              WITHOUT_SPECIAL,
                              people.subject(),
                              scope.labels(),
                              censuses.ordinary(people, name(), group, sex, year));
                  double[] aside = special(position, year).get(sex).values();
                  run.commentary()
                      .checkWhere(
                          Check.Kind.WARNING,
                          left,
                          age -> aside[age] > people.values()[age] + 0.5,
                          "the special population is larger than the census, so the excess appears"
                              + " in the next year");
                  return left;
                }));
    return GroupState.of(
        run.calculation(), group, counted.map(ByAge::of), allSpecial(position, year), Change.NONE);
  }

  private BySex<Expr> allSpecial(int group, int year) {
    return special.isEmpty() ? GroupState.NO_ONE : special.get(year - scope.baseYear()).get(group);
  }

  @Override
  protected BySex<Expr> special(int group, int year) {
    return setsSpecialAside ? allSpecial(group, year) : GroupState.NO_ONE;
  }

  @Override
  protected BySex<Expr> ordinary(int group, int year) {
    return ordinary.get(year - scope.baseYear()).get(group);
  }

  @Override
  protected boolean startsAsItsChildren() {
    return true;
  }

  /**
   * Hands the area's columns to the run after each stage, so that the tables come in the order of
   * the stages.
   */
  @Override
  protected void afterStage() {
    wholeRun.takeFrom(calculation);
  }

  /** Also applies the migration rates, since the women who move give birth in the same year. */
  @Override
  protected AreaStep birthsAndDeaths(AreaStep step) {
    int year = step.period().to();
    List<BySex<Expr>> start =
        step.groups().stream().map(group -> group.people().map(ByAge::ages)).toList();
    List<YearStep.Outcome> outcomes =
        equations.take(
            calculation,
            name(),
            subjects,
            year,
            start,
            rates.get(year - scope.baseYear() - 1),
            afterBirths,
            scenario);
    return step.map(
        group -> {
          YearStep.Outcome outcome = outcomes.get(group.position());
          for (YearStep.Shortfall each : outcome.shortfalls()) {
            context()
                .commentary()
                .checkLeft(
                    each.people(), each.left(), "more leave than were there, so it stops at 0");
          }
          Change change = Change.of(outcome.births(), outcome.deaths(), Map.of());
          return group.with(
              outcome.people(), OverrideStage.withTyped(change, outcome.people(), calculation));
        });
  }

  @Override
  protected GroupStep move(GroupStep group, Time period, MigrationPart part, BySex<Move> moves) {
    BySex<ByAge> people =
        define(
            requireNonNull(rules.get(part)),
            group,
            period,
            sex -> moves.get(sex).after(group.people(sex)));
    return group.with(
        people,
        group
            .change()
            .plus(
                part.rule(), calculation.kept(ByAge.sum(people).minus(ByAge.sum(group.people())))));
  }

  /** Defines the stage's columns with no move, since its table needs a column for every year. */
  @Override
  protected AreaStep withoutControls(AreaStep step) {
    return step.map(
        group -> move(group, step.period(), MigrationPart.CONTROLS, BySex.of(sex -> Move.NONE)));
  }

  @Override
  protected AreaStep putSpecialBack(AreaStep step) {
    AreaStep whole = setsSpecialAside ? step.map(group -> withSpecial(group, step.period())) : step;
    List<BySex<Expr>> next = new ArrayList<>();
    for (GroupStep group : step.groups()) {
      BySex<Expr> aging = group.people().map(ByAge::ages);
      next.add(
          setsSpecialAside
              ? followingOverrides(aging, whole.groups().get(group.position()))
              : aging);
    }
    ordinary.add(next);
    return whole;
  }

  private GroupStep withSpecial(GroupStep group, Time period) {
    BySex<ByAge> people =
        define(
            WITH_SPECIAL, group, period, sex -> group.people(sex).plus(group.special().get(sex)));
    IntFunction<Expr> aside =
        year -> ByAge.sum(special(group.position(), year).map(ByAge::unshown));
    Change change =
        group
            .change()
            .plus(
                MigrationPart.SPECIAL.rule(),
                aside.apply(period.to()).minus(aside.apply(period.from())));
    return group.with(people, OverrideStage.withTyped(change, people, calculation));
  }

  /**
   * The people that the next step starts from, without special populations. At an age where the
   * whole population is typed over, they are that cell less the special populations, so that the
   * forecast goes on from the override.
   */
  private BySex<Expr> followingOverrides(BySex<Expr> aging, GroupStep whole) {
    return BySex.of(
        sex -> {
          Expr before = aging.get(sex);
          Expr aside = whole.special().get(sex);
          Expr after = whole.people(sex);
          Expr typed = after.minus(before.plus(aside));
          calculation.restsOnCondition(
              "whether a population with special populations is typed over",
              after.sum().minus(before.sum()).minus(aside.sum()).denoised());
          if (!calculation.hasOverrides()) {
            return before;
          }
          return Expr.byRow(
              before.size(),
              age ->
                  Math.abs(typed.row(age).value()) < 1e-6
                      ? before.row(age)
                      : after.minus(aside).atLeast(Expr.ZERO).row(age));
        });
  }

  private BySex<ByAge> define(Rule rule, GroupStep group, Time period, Function<Sex, Expr> people) {
    Subject subject = subjects.get(group.position()).in(period.to());
    return BySex.of(
        sex ->
            ByAge.of(
                calculation.define(rule, subject.sex(sex), scope.labels(), people.apply(sex))));
  }

  @Override
  protected GroupState state(GroupStep group, int year) {
    return GroupState.of(
        calculation,
        scope.groups().get(group.position()),
        group.people(),
        allSpecial(group.position(), year),
        group.change());
  }
}
