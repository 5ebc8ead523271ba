package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.ScenarioChoice;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.parallel.Cores;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.jspecify.annotations.Nullable;

/** Scales a family of areas to the planner's controls. Children still add up to their parent. */
final class ControlStage implements ControlSeries.Forecast {
  private static final Rule USUAL_CHANGE =
      Quantity.of(
              "usual change in a year",
              Unit.PERSONS,
              new Topic(
                  "Last control",
                  "The pace at which the forecast passes through a last control between two of the"
                      + " model's years."))
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "What births, deaths and the trend of migration add to the people whom the control"
                  + " covers, in the period before it, / its years.",
              Rule.OWN);

  /**
   * An adjustment above this share, after a step with no control, shows as a jump in the forecast
   * and gets a warning.
   */
  private static final double JUMP = 0.02;

  private final Context context;
  private final Scope scope;
  private final ByScenario<ControlTotals> totals;
  private final ScenarioChoice choice;
  private final Subject scenario;
  private final @Nullable AreaForecast parent;
  private final Map<Key, Column> usualChanges = new HashMap<>();

  /** The areas in the period under way, after births, deaths and the trend. */
  private List<AreaStep> atUsualRates = List.of();

  ControlStage(
      Context context,
      ByScenario<ControlTotals> totals,
      Subject scenario,
      @Nullable AreaForecast parent) {
    this.context = context;
    scope = context.scope();
    choice = scope.choice();
    this.totals = totals;
    this.scenario = scenario;
    this.parent = parent;
  }

  /** Whether the controls of any scenario can change the area. */
  static boolean affects(ByScenario<ControlTotals> totals, String area) {
    return totals.all().stream().anyMatch(each -> each.affects(area));
  }

  List<AreaStep> meet(List<AreaStep> family, List<AreaStep> usual, Mover mover) {
    List<AreaStep> affected =
        family.stream().filter(step -> affects(totals, step.area().name())).toList();
    if (affected.isEmpty()) {
      return family;
    }
    atUsualRates = usual;
    Map<ControlTotals, List<Control>> controls = new LinkedHashMap<>();
    totals
        .all()
        .forEach(
            each ->
                controls.put(
                    each, controlsOf(affected, each.in(family.get(0).period().to(), this))));
    controls.values().removeIf(List::isEmpty);
    Map<AreaForecast, AreaStep> done = new HashMap<>();
    (controls.isEmpty()
            ? Cores.map(affected, step -> step.area().withoutControls(step))
            : scale(affected, controls, mover))
        .forEach(step -> done.put(step.area(), step));
    return family.stream().map(step -> done.getOrDefault(step.area(), step)).toList();
  }

  /** Those of a year's controls that are for this family. */
  private List<Control> controlsOf(List<AreaStep> family, List<Control> all) {
    Map<String, List<Control>> byArea =
        all.stream().collect(Collectors.groupingBy(control -> control.key().text(Dimension.AREA)));
    List<Control> controls =
        new ArrayList<>(parent == null ? byArea.getOrDefault("", List.of()) : List.of());
    scope
        .geography()
        .sumsWithin(parent == null ? "" : parent.name())
        .forEach(sum -> controls.addAll(byArea.getOrDefault(sum, List.of())));
    family.forEach(step -> controls.addAll(controlsOf(step.area().name(), byArea)));
    return controls;
  }

  /** An area's own controls, and the sum of any that all its children have. */
  private List<Control> controlsOf(String area, Map<String, List<Control>> byArea) {
    Map<Key, Control> controls = new LinkedHashMap<>();
    byArea.getOrDefault(area, List.of()).forEach(control -> controls.put(control.key(), control));
    List<String> children = scope.geography().children(area);
    children.stream()
        .flatMap(child -> controlsOf(child, byArea).stream())
        .collect(
            Collectors.groupingBy(
                control -> control.key().with(Dimension.AREA, area),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach(
            (key, parts) -> {
              if (parts.size() == children.size()) {
                controls.putIfAbsent(
                    key,
                    new Control(key, Expr.sumOf(parts, Control::target), parts.get(0).origin()));
              }
            });
    return List.copyOf(controls.values());
  }

  /** The scenarios of a drop-down may have different controls. Each set has factors of its own. */
  private List<AreaStep> scale(
      List<AreaStep> family, Map<ControlTotals, List<Control>> controls, Mover mover) {
    List<AreaStep> areas = Cores.map(family, step -> step.area().beforeControls(step));
    List<ControlFactors.Cohort> cohorts = areas.stream().flatMap(this::cohorts).toList();
    Map<ControlTotals, List<Expr>> factors = new HashMap<>();
    controls.forEach(
        (rows, ofYear) ->
            factors.put(rows, factors(rows, ofYear, cohorts, areas.get(0).period().to())));
    Map<Key, Move> moves = new HashMap<>();
    IntStream.range(0, cohorts.size())
        .forEach(
            i ->
                moves.put(
                    cohorts.get(i).key(),
                    new Move(
                        totals.pick(
                            rows ->
                                factors.containsKey(rows) ? factors.get(rows).get(i) : Expr.ONE),
                        Expr.ZERO)));
    return Cores.map(
        areas,
        step ->
            mover.move(
                step,
                MigrationPart.CONTROLS,
                (group, sex) -> requireNonNull(moves.get(key(step, group, sex)))));
  }

  private List<Expr> factors(
      ControlTotals rows, List<Control> controls, List<ControlFactors.Cohort> cohorts, int year) {
    Subject when = scenario.in(year);
    Expr inForce = Expr.ONE;
    if (choice.hasSeveral()) {
      Predicate<Scenario> meetsThem =
          each -> each.basis() == null && totals.under(each).equals(rows);
      inForce = choice.isAny(meetsThem);
      when =
          when.part(
              totals.all().size() == 1
                  ? null
                  : choice.options().stream().filter(meetsThem).findFirst().orElseThrow().name());
    }
    List<Expr> factors =
        parent == null
            ? new ControlFactors(context, when, cohorts, inForce).of(controls)
            : new SiblingFactors(context, when.area(parent.name()), cohorts, inForce).of(controls);
    if (inForce.value() == 1) {
      warnOfJump(cohorts, factors, year);
    }
    return factors;
  }

  private static Key key(AreaStep step, GroupStep group, Sex sex) {
    return Key.of(step.area().name(), step.area().groups().get(group.position()), sex);
  }

  private Stream<ControlFactors.Cohort> cohorts(AreaStep step) {
    return step.groups().stream()
        .flatMap(
            group ->
                Sex.BOTH.stream()
                    .map(
                        sex ->
                            new ControlFactors.Cohort(
                                key(step, group, sex),
                                group.people(sex),
                                group.special().get(sex))));
  }

  @Override
  public Expr atBase(Control control) {
    return totals.current().atBase(control);
  }

  /**
   * Must first be called in the period that ends in {@code year}. The result is kept for the next
   * period.
   */
  @Override
  public Expr usualChange(Control control, int year) {
    return usualChanges.computeIfAbsent(
        control.key(),
        key -> {
          Time period = scope.timeline().before(year);
          Map<Key, Expr> gains = new HashMap<>();
          for (AreaStep step : atUsualRates) {
            for (GroupStep group : step.groups()) {
              BySex<Expr> start = step.area().ordinary(group.position(), period.from());
              Sex.BOTH.forEach(
                  sex -> gains.put(key(step, group, sex), group.people(sex).minus(start.get(sex))));
            }
          }
          Expr gain =
              totals.current().covered(control, cohort -> requireNonNull(gains.get(cohort)));
          Subject subject = scope.subject(key).scenario(scenario.scenario()).during(period);
          return context
              .calculation()
              .define(USUAL_CHANGE, subject, control.ageLabel(), gain.over(period.years()));
        });
  }

  private void warnOfJump(List<ControlFactors.Cohort> cohorts, List<Expr> factors, int year) {
    int previous = year - scope.timeline().step();
    if (previous == scope.baseYear() || !totals.current().keysIn(previous).isEmpty()) {
      return;
    }
    double before = Expr.sumOf(cohorts, cohort -> cohort.ordinary().sum()).value();
    double after =
        IntStream.range(0, cohorts.size())
            .mapToDouble(i -> cohorts.get(i).ordinary().times(factors.get(i)).sum().value())
            .sum();
    if (Math.abs(after - before) > JUMP * before) {
      context
          .commentary()
          .check(
              Check.Kind.WARNING,
              "the controls of %s move the population by %s in one step. Set control_years to all, to spread that over the years before"
                  .formatted(year, Unit.PERSONS.show(after - before)),
              null);
    }
  }
}
