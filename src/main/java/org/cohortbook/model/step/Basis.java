package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.ScenarioChoice;
import org.cohortbook.model.Scope;
import org.cohortbook.model.TrialRun;

/**
 * The migrants that homes and controls bring under one scenario, kept for the scenarios that are
 * based on it. Those take the same migrants and so stay above or below it. If each met the plans
 * itself, all would end with the same population.
 */
public final class Basis {
  private static final Topic TOPIC =
      new Topic(
          "Basis",
          "The migrants that homes and controls brought under the scenario that this one is based"
              + " on.");
  private static final Map<MigrationPart, Rule> RULES =
      Map.of(MigrationPart.HOMES, rule("homes"), MigrationPart.CONTROLS, rule("control totals"));
  private static final String PREMISE = "a figure behind the scenario that this one is based on";

  private record Entry(MigrationPart part, String area, int year) {}

  /** Each list has the migrants of every group, by position. */
  private final Map<Entry, List<BySex<Expr>>> migrants = new HashMap<>();

  private final boolean live;

  private Basis(boolean live) {
    this.live = live;
  }

  private static Rule rule(String cause) {
    return Quantity.of("migrants of the basis for " + cause, Unit.PERSONS, TOPIC)
        .rule(
            "The net migrants that "
                + cause
                + " brought under the scenario in based_on. No more leave than are there.",
            Rule.OWN);
  }

  /**
   * The basis of a scenario that the run itself projects with {@link #recorded}. Formulas refer to
   * that scenario's cells.
   */
  public static Basis inRun() {
    return new Basis(true);
  }

  /**
   * The basis of a scenario that the run does not show. {@code project} computes it in a trial, as
   * values.
   */
  public static Basis ofTrial(
      Context context, Scenario scenario, BiConsumer<Context, Plans> project) {
    Basis basis = new Basis(false);
    project.accept(TrialRun.under(scenario, context, quantity -> false), basis.recorded());
    if (!basis.migrants.isEmpty() && !context.scope().choice().hasSeveral()) {
      TrialRun.restOnInputs(context, kind -> true, PREMISE);
    }
    return basis;
  }

  /**
   * The plans of the basis scenario: it meets homes and controls, and the migrants that this takes
   * are recorded.
   */
  public Plans recorded() {
    return (part, before, stage) -> {
      List<AreaStep> after = stage.apply(AreaStep::move);
      for (int i = 0; i < before.size(); i++) {
        record(part, before.get(i), after.get(i));
      }
      return after;
    };
  }

  private void record(MigrationPart part, AreaStep before, AreaStep after) {
    if (after.groups().stream()
        .anyMatch(group -> group.change().parts().containsKey(part.rule()))) {
      migrants.put(
          entry(part, after),
          after.groups().stream()
              .map(
                  group ->
                      BySex.of(
                          sex ->
                              kept(
                                  group
                                      .people(sex)
                                      .minus(before.groups().get(group.position()).people(sex)))))
              .toList());
    }
  }

  private Expr kept(Expr persons) {
    return live ? persons : Expr.fitted(List.of(), persons.values());
  }

  private static Entry entry(MigrationPart part, AreaStep step) {
    return new Entry(part, step.area().name(), step.period().to());
  }

  /**
   * The plans of a scenario that is based on this one. {@code scenario} is the subject of its
   * columns.
   */
  public Plans taken(Subject scenario) {
    return (part, areas, stage) -> areas.stream().map(step -> take(part, step, scenario)).toList();
  }

  /**
   * The plans for a workbook that shows one scenario at a time. Each scenario of its drop-down
   * either meets homes and controls or takes the migrants of its basis.
   *
   * @param bases the bases of all those scenarios, by name
   */
  public static Plans chosen(ScenarioChoice choice, Map<String, Basis> bases) {
    if (bases.isEmpty()) {
      return Plans.MET;
    }
    if (!choice.hasSeveral()) {
      return requireNonNull(bases.get(choice.current().planned().name())).taken(Subject.ALL);
    }
    Mover mover =
        (step, part, moves) ->
            step.move(
                part,
                (group, sex) -> {
                  Expr met = moves.apply(group, sex).migrants(group.people(sex));
                  Map<String, Expr> taken = new HashMap<>();
                  bases.forEach(
                      (name, basis) ->
                          taken.put(
                              name,
                              basis.migrants(
                                  part,
                                  step,
                                  group,
                                  sex,
                                  Subject.ALL.part(bases.size() == 1 ? null : name))));
                  return new Move(
                      Expr.ONE,
                      choice.pick(
                          each ->
                              each.basis() == null
                                  ? met
                                  : requireNonNull(taken.get(each.planned().name()))));
                });
    return (part, areas, stage) -> stage.apply(mover);
  }

  private AreaStep take(MigrationPart part, AreaStep step, Subject scenario) {
    return migrants.containsKey(entry(part, step))
        ? step.move(
            part, (group, sex) -> new Move(Expr.ONE, migrants(part, step, group, sex, scenario)))
        : step;
  }

  private Expr migrants(
      MigrationPart part, AreaStep step, GroupStep group, Sex sex, Subject scenario) {
    List<BySex<Expr>> groups = migrants.get(entry(part, step));
    if (groups == null) {
      return Expr.ZERO;
    }
    Context context = step.area().context();
    Scope scope = context.scope();
    Subject subject =
        scope
            .subject(step.area().name(), scope.groups().get(group.position()), sex)
            .scenario(scenario.scenario())
            .part(scenario.part())
            .during(step.period());
    Expr wanted = groups.get(group.position()).get(sex);
    Column taken =
        context
            .calculation()
            .define(
                requireNonNull(RULES.get(part)),
                subject,
                scope.labels(),
                wanted.atLeast(group.people(sex).negated()));
    context
        .commentary()
        .checkLeft(
            taken,
            group.people(sex).plus(wanted),
            "more would leave than are there, so it stops at 0");
    return taken;
  }

  /**
   * Adds a check that says what a finished scenario took from this basis, or that there was nothing
   * to take.
   */
  public void report(Context context, Scenario scenario, Collection<? extends AreaForecast> areas) {
    String basis = scenario.planned().name();
    if (migrants.isEmpty()) {
      context
          .commentary()
          .check(
              Check.Kind.WARNING,
              "based_on changes nothing, since no controls or homes act under " + basis,
              null);
      return;
    }
    context
        .commentary()
        .check(
            Check.Kind.ASSUMPTION,
            "The scenario %s takes the migrants that controls and homes brought under %s, and does not meet them itself"
                .formatted(scenario.name(), basis),
            null);
    if (!live && context.calculation().isTraced() && !context.scope().choice().hasSeveral()) {
      // A cell that is typed over here would change the trial too.
      context.calculation().restsOn(PREMISE, Expr.stack(AreaForecast.totals(areas)));
    }
  }
}
