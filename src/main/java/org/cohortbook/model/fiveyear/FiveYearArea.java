package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.TrialRun;
import org.cohortbook.model.step.AreaForecast;
import org.cohortbook.model.step.AreaStep;
import org.cohortbook.model.step.ControlFactors;
import org.cohortbook.model.step.GroupStep;
import org.cohortbook.model.step.MigrationPart;
import org.cohortbook.model.step.Move;
import org.cohortbook.model.step.OverrideStage;
import org.cohortbook.model.step.Scaling;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Trajectory;
import org.jspecify.annotations.Nullable;

/** One area of the five-year model: its inputs, its history, and its part in each step. */
final class FiveYearArea extends AreaForecast {
  private static final Rule BEFORE_CONTROLS =
      Quantity.of("population before control totals", Unit.PERSONS, ControlFactors.TOPIC)
          .rule(
              "Closed population, revised + final net migration + any migrants for homes and to the"
                  + " parent.",
              Rule.OWN);
  private static final Rule FOR_CONTROLS =
      Quantity.of("migration for control totals", Unit.PERSONS, ControlFactors.TOPIC)
          .rule(
              "The population before control totals x (the factor for its control - 1). Under"
                  + " based_on, the migrants of the basis.",
              Rule.OWN);
  private static final Rule FOR_PARENT =
      Quantity.of("migration to the parent's total", Unit.PERSONS, Scaling.TOPIC)
          .rule(
              "The population so far x (the control ratio - 1). Where no child has anyone of an"
                  + " age, the parent's people are shared among them.",
              Rule.OWN);
  private static final Rule FOR_HOMES =
      Quantity.of("migrants for homes", Unit.PERSONS, Topics.HOUSEHOLD_WORKINGS)
          .rule(
              "The people in households x the rate of migration for homes. Under based_on, the"
                  + " migrants of the basis.",
              Rule.OWN);

  private static final Rule FOR_LATEST_TOTAL =
      Quantity.of("migration to the latest total", Unit.PERSONS, AgePattern.TOPIC)
          .rule(
              "(Closed population, revised + final net migration) x the rate of migration to the"
                  + " latest total.",
              Rule.OWN);

  private static final Map<MigrationPart, Rule> RULES_OF_PARTS =
      Map.of(
          MigrationPart.LATEST_TOTAL,
          FOR_LATEST_TOTAL,
          MigrationPart.HOMES,
          FOR_HOMES,
          MigrationPart.PARENT,
          FOR_PARENT,
          MigrationPart.CONTROLS,
          FOR_CONTROLS);

  private final AreaInputs inputs;
  private final KnownTotals known;
  private final Periods periods;
  private final History history;
  private final MigrationTrend trend;
  private final Optional<AgeAnchor> anchor;

  /** Works out the history. See {@link History} for the last three arguments. */
  FiveYearArea(
      Context context,
      AreaInputs inputs,
      Map<Integer, Map<Group, Tally>> people,
      Optional<FiveYearArea> parent,
      Optional<TrialRun> trial) {
    super(
        context,
        context.scope().area(),
        inputs.housing().ifLed(context.scope().scenario().name(), context.scope().area()));
    this.inputs = inputs;
    periods = inputs.periods();
    Context counted = AreaInputs.fromLastCount(context);
    known = new KnownTotals(counted);
    history = new History(counted, inputs, people, parent.map(FiveYearArea::history), trial);
    Timeline timeline = counted.scope().timeline();
    finish(finished(Time.of(timeline.first()), group -> Change.NONE));
    for (Time period : timeline.history()) {
      finish(
          OverrideStage.count(
              this,
              finished(period, group -> withSpecial(group, period, change(group, period, null)))));
    }
    MigrationTrend.Sources sources =
        new MigrationTrend.Sources(
            counted, periods, history, inputs.special(), inputs.adjustments(), inputs.initial());
    trend = context.settings().get(MigrationMethod.SETTING).trend(sources);
    anchor = AgeAnchor.of(sources, parent);
  }

  AreaInputs inputs() {
    return inputs;
  }

  /** The area's trajectory. Call it once all steps are taken. */
  Trajectory trajectory() {
    Scope scope = context().scope();
    return scope.trajectory(scope.scenario(), name(), states());
  }

  KnownTotals known() {
    return known;
  }

  History history() {
    return history;
  }

  private Group group(GroupStep step) {
    return periods.groups().get(step.position());
  }

  @Override
  protected BySex<Expr> ordinary(int group, int year) {
    return periods.ordinary(periods.groups().get(group), year).byAge().map(ages -> ages);
  }

  @Override
  protected BySex<Expr> special(int group, int year) {
    return inputs.special().of(periods.groups().get(group), year);
  }

  @Override
  protected AreaStep birthsAndDeaths(AreaStep step) {
    Time period = step.period();
    periods.addNaturalChange(period, history.forecast(period, context().scope().scenario(period)));
    return step.map(
        group ->
            group.with(
                periods.closed(group(group), period).byAge().map(ByAge::of), group.change()));
  }

  @Override
  protected AreaStep trend(AreaStep step) {
    Map<Group, Tally> migrants = trend.in(step.period());
    periods.addInitial(step.period(), migrants);
    return step.map(
        group ->
            group.with(
                closedPlus(group(group), step.period(), requireNonNull(migrants.get(group(group)))),
                group.change()));
  }

  @Override
  protected AreaStep anchor(AreaStep step) {
    Time period = step.period();
    anchor.ifPresent(ages -> periods.addAnchor(period, ages.in(period)));
    return anchor.isEmpty()
        ? step
        : step.map(
            group ->
                group.with(
                    closedPlus(group(group), period, periods.initial(group(group), period)),
                    group.change()));
  }

  /**
   * Adds labor migration. It starts again from the closed population and adds final migration,
   * since the limit on out-migration applies to initial and labor migration together.
   */
  @Override
  protected AreaStep jobs(AreaStep step) {
    Time period = step.period();

    Map<Group, Tally> induced = inputs.induced().in(period);
    periods.addMigration(
        period,
        periods.each(
            group ->
                inputs
                    .induced()
                    .finalMigration(group, period, requireNonNull(induced.get(group)))));

    return step.map(
        each -> {
          Group group = group(each);
          Change change = change(group, period, requireNonNull(induced.get(group)).total());
          return each.with(
              closedPlus(group, period, periods.migration(group, period)),
              periods
                  .anchored(group, period)
                  .map(migrants -> change.plus(MigrationPart.ANCHOR.rule(), migrants.total()))
                  .orElse(change));
        });
  }

  @Override
  protected AreaStep latestTotal(AreaStep step) {
    Time period = step.period();
    return known
        .rate(step, total(period.from()))
        .map(
            rate ->
                step.map(
                    group ->
                        move(
                            group,
                            period,
                            MigrationPart.LATEST_TOTAL,
                            BySex.of(sex -> new Move(Expr.ONE, group.people(sex).times(rate))))))
        .orElse(step);
  }

  private BySex<ByAge> closedPlus(Group group, Time period, Tally migrants) {
    return BySex.of(
        sex ->
            ByAge.unshown(periods.closedAndAnchored(group, sex, period).plus(migrants.get(sex))));
  }

  private Change change(Group group, Time period, @Nullable Expr labor) {
    NaturalChange natural = periods.change(group, period);
    return new Change(
        natural.births(),
        natural.deathsTaken(),
        periods.migration(group, period).total(),
        labor,
        Map.of());
  }

  @Override
  protected AreaStep beforeControls(AreaStep step) {
    Time end = Time.of(step.period().to());
    return step.map(
        group ->
            group.with(
                group(group).define(BEFORE_CONTROLS, end, group::people).byAge().map(ByAge::of),
                group.change()));
  }

  /** Defines a column for the stage's migrants. The population after the stage gets none. */
  @Override
  protected GroupStep move(GroupStep group, Time period, MigrationPart part, BySex<Move> moves) {
    Rule rule = requireNonNull(RULES_OF_PARTS.get(part));
    Tally migrants =
        group(group).define(rule, period, sex -> moves.get(sex).migrants(group.people(sex)));
    return group.with(
        BySex.of(sex -> ByAge.unshown(group.people(sex).plus(migrants.get(sex)))),
        group.change().plus(part.rule(), migrants.total()));
  }

  @Override
  protected AreaStep putSpecialBack(AreaStep step) {
    Time period = step.period();
    Function<Group, GroupStep> soFar = group -> step.groups().get(periods.groups().indexOf(group));
    Map<Group, Tally> open =
        periods.each(
            group ->
                group.define(
                    Rules.OPEN,
                    Time.of(period.to()),
                    sex ->
                        soFar
                            .apply(group)
                            .people(sex)
                            .plus(soFar.apply(group).special().get(sex))));
    periods.addYear(period.to(), open, inputs.special().without(period.to(), open));
    return finished(period, group -> withSpecial(group, period, soFar.apply(group).change()));
  }

  /**
   * Adds the change in the group's special populations, if it has any, as the first part of
   * migration.
   */
  private Change withSpecial(Group group, Time period, Change change) {
    if (periods.ordinary(group, period.to()).equals(periods.population(group, period.to()))) {
      return change;
    }
    IntFunction<Expr> aside =
        year ->
            periods.population(group, year).total().minus(periods.ordinary(group, year).total());
    return change.ledBy(
        MigrationPart.SPECIAL.rule(), aside.apply(period.to()).minus(aside.apply(period.from())));
  }

  /** The whole population at the end of a period. */
  private AreaStep finished(Time period, Function<Group, Change> change) {
    List<GroupStep> groups = new ArrayList<>();
    for (Group group : periods.groups()) {
      BySex<ByAge> people = periods.population(group, period.to()).byAge().map(ByAge::of);
      groups.add(
          new GroupStep(
              groups.size(), people, inputs.special().of(group, period.to()), change.apply(group)));
    }
    return new AreaStep(this, period, groups);
  }

  @Override
  protected GroupState state(GroupStep step, int year) {
    Group group = group(step);
    return new GroupState(
        group.name(),
        step.people(),
        step.special(),
        periods.population(group, year).total(),
        step.change());
  }
}
