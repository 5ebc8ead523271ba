package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.parallel.Cores;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.jspecify.annotations.Nullable;

/** Scales a family of areas to the planner's controls. Children still add up to their parent. */
final class ControlStage implements ControlSeries.Course {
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
   * A larger adjustment in one step, after a step with none, shows as a jump or as the tooth of a
   * saw.
   */
  private static final double JUMP = 0.02;

  private final Context context;
  private final Scope scope;
  private final ControlTotals totals;
  private final Subject scenario;
  private final @Nullable AreaForecast parent;
  private final Map<Key, Column> usualChanges = new HashMap<>();

  /** The areas in the period under way, after births, deaths and the trend. */
  private List<AreaStep> atUsualRates = List.of();

  ControlStage(
      Context context, ControlTotals totals, Subject scenario, @Nullable AreaForecast parent) {
    this.context = context;
    scope = context.scope();
    this.totals = totals;
    this.scenario = scenario;
    this.parent = parent;
  }

  List<AreaStep> meet(List<AreaStep> family, List<AreaStep> usual) {
    List<AreaStep> affected =
        family.stream().filter(step -> totals.affects(step.area().name())).toList();
    if (affected.isEmpty()) {
      return family;
    }
    atUsualRates = usual;
    List<Control> controls = controlsOf(affected, totals.in(family.get(0).period().to(), this));
    Map<AreaForecast, AreaStep> done = new HashMap<>();
    (controls.isEmpty()
            ? Cores.map(affected, step -> step.area().withoutControls(step))
            : scale(affected, controls))
        .forEach(step -> done.put(step.area(), step));
    return family.stream().map(step -> done.getOrDefault(step.area(), step)).toList();
  }

  /** Those of a year's controls that are for this family. */
  private List<Control> controlsOf(List<AreaStep> family, List<Control> all) {
    Map<String, List<Control>> byArea =
        all.stream().collect(Collectors.groupingBy(control -> control.key().text(Dimension.AREA)));
    List<Control> controls =
        new ArrayList<>(parent == null ? byArea.getOrDefault("", List.of()) : List.of());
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

  private List<AreaStep> scale(List<AreaStep> family, List<Control> controls) {
    List<AreaStep> areas = Cores.map(family, step -> step.area().beforeControls(step));
    Subject when = scenario.in(areas.get(0).period().to());
    List<ControlFactors.Cohort> cohorts = areas.stream().flatMap(this::cohorts).toList();
    List<Expr> factors =
        parent == null
            ? new ControlFactors(context, when, cohorts).of(controls)
            : new SiblingFactors(context, when.area(parent.name()), cohorts).of(controls);
    warnOfJump(cohorts, factors, when.year());
    Map<Key, Move> moves = new HashMap<>();
    IntStream.range(0, cohorts.size())
        .forEach(i -> moves.put(cohorts.get(i).key(), new Move(factors.get(i), Expr.ZERO)));
    return Cores.map(
        areas,
        step ->
            step.move(
                MigrationPart.CONTROLS,
                (group, sex) -> requireNonNull(moves.get(key(step, group, sex)))));
  }

  private Key key(AreaStep step, GroupStep group, Sex sex) {
    return Key.of(step.area().name(), scope.groups().get(group.position()), sex);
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
    return totals.atBase(control);
  }

  /** It is first asked for in the period that ends in that year, and kept for the next. */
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
          Expr gain = totals.covered(control, cohort -> requireNonNull(gains.get(cohort)));
          Subject subject = scope.subject(key).scenario(scenario.scenario()).during(period);
          return context
              .calculation()
              .define(
                  USUAL_CHANGE,
                  subject,
                  List.of(Objects.toString(key.age(), "all ages")),
                  gain.over(period.years()));
        });
  }

  private void warnOfJump(List<ControlFactors.Cohort> cohorts, List<Expr> factors, int year) {
    int previous = year - scope.timeline().step();
    if (previous == scope.baseYear() || !totals.keysIn(previous).isEmpty()) {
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
