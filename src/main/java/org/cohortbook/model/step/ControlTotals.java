package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.ScenarioChoice;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.BasePopulation;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The planner's controls under one scenario: whom they affect, in which years, and whether they
 * were met.
 */
public final class ControlTotals {
  private final Scope scope;
  private final BasePopulation base;
  private final List<ControlSeries> series = new ArrayList<>();

  /** The areas that have controls. The empty name stands for all areas together. */
  private final Set<String> named = new HashSet<>();

  private final Map<String, Boolean> controlledFamilies = new ConcurrentHashMap<>();

  /** Reads the table, and reports what is wrong with it. */
  public static ByScenario<ControlTotals> read(
      Context context, ScenarioChoice choice, BasePopulation base) {
    return choice.read(
        context.table(TableKind.CONTROLS), rows -> new ControlTotals(context, rows, base));
  }

  private ControlTotals(Context context, Table given, BasePopulation base) {
    scope = context.scope();
    this.base = base;
    Problems problems = context.problems();
    List<String> roots = scope.geography().roots();

    // With only one top area, a row for all areas is a row for that one.
    Table table = roots.size() == 1 ? given.filled(Dimension.AREA, roots, problems) : given;
    Control.check(context, table);
    Table later =
        table
            .where(key -> requireNonNull(key.time()).isYear())
            .leavingOut(
                key -> key.year() <= scope.baseYear(),
                "a control acts after base_year " + scope.baseYear(),
                problems);
    ControlYears years = context.settings().get(ControlYears.SETTING);
    Map<Key, NavigableMap<Integer, Row>> all = byKey(later);
    Predicate<Key> endsLastLine =
        key ->
            years == ControlYears.ALL
                && Objects.equals(
                    requireNonNull(all.get(key.at(null))).ceilingKey(scope.lastYear()), key.year());
    Table reached =
        later.leavingOut(
            key -> key.year() > scope.lastYear() && !endsLastLine.test(key),
            "the forecast ends in " + scope.lastYear(),
            problems);
    byKey(reached)
        .forEach((key, rows) -> series.add(new ControlSeries(key, rows, scope.timeline(), years)));
    series.forEach(each -> named.add(each.key().text(Dimension.AREA)));
    noteOffGrid(table.origin(), problems);
  }

  private static Map<Key, NavigableMap<Integer, Row>> byKey(Table table) {
    Map<Key, NavigableMap<Integer, Row>> rows = new LinkedHashMap<>();
    table
        .rows()
        .forEach(
            row ->
                rows.computeIfAbsent(row.key().at(null), absent -> new TreeMap<>())
                    .put(row.key().year(), row));
    return rows;
  }

  private void noteOffGrid(Origin table, Problems problems) {
    Timeline timeline = scope.timeline();
    for (ControlSeries each : series) {
      OptionalInt before = each.yearBeforeLast();
      if (before.isPresent()
          && !each.endsAtUsualPace()
          && each.reached().lastKey() < scope.horizon()) {
        problems.note(
            table,
            "the control of %s is met by carrying its change since %s on to %s, the model's next year. Give a later control too"
                .formatted(
                    each.reached().lastKey(),
                    before.getAsInt(),
                    before.getAsInt() + timeline.step()));
      }
    }
    if (series.stream().anyMatch(ControlSeries::isOffGrid)
        && series.stream().map(each -> each.reached().keySet()).distinct().count() > 1) {
      problems.note(
          table,
          "the controls for the model's own years, such as %s, are worked out for each kind of row alone. Where rows must add up to others, give them for the same years"
              .formatted(timeline.base() + timeline.step()));
    }
  }

  /**
   * Whether a control can change the area directly: its own, one for a sum or for all areas, a
   * sibling's, or the sum of its children's.
   */
  public boolean affects(String area) {
    if (named.isEmpty()) {
      return false;
    }
    Geography geography = scope.geography();
    String holder = geography.holder(area);
    if (holder == null) {
      return hasControls(area)
          || named.contains("")
          || !geography.nearest(area, named::contains).isEmpty();
    }
    return controlledFamilies.computeIfAbsent(
        holder,
        absent ->
            Stream.concat(geography.family(holder).stream(), geography.sumsWithin(holder).stream())
                .anyMatch(this::hasControls));
  }

  private boolean hasControls(String area) {
    List<String> children = scope.geography().children(area);
    return named.contains(area)
        || (!children.isEmpty() && children.stream().allMatch(this::hasControls));
  }

  /** The keys that are held to a total in a year of the model. */
  public List<Key> keysIn(int year) {
    return series.stream()
        .filter(each -> each.holdsIn(year))
        .map(each -> each.key().in(year))
        .toList();
  }

  /** The totals of a year of the model. */
  List<Control> in(int year, ControlSeries.Forecast forecast) {
    return series.stream()
        .filter(each -> each.holdsIn(year))
        .map(each -> each.in(year, forecast).over(scope.geography()))
        .toList();
  }

  /** The base year's people whom a control covers. */
  Expr atBase(Control control) {
    return covered(control, base::of);
  }

  /**
   * Adds up the people whom a control covers. {@code people} gives the ages of any area, group and
   * sex.
   */
  Expr covered(Control control, Function<Key, Expr> people) {
    List<Key> cohorts =
        scope.cohorts(scope.geography().projected(control.key().text(Dimension.AREA)));
    return control.over(scope.geography()).sum(cohorts, scope.ages(), people);
  }

  /** Compares a scenario's finished areas with every control, and warns of those that they miss. */
  public void verify(Context context, Subject scenario, Map<String, ? extends AreaForecast> areas) {
    Timeline timeline = scope.timeline();
    Map<Control, Double> missed = new LinkedHashMap<>();
    for (ControlSeries each : series) {
      each.reached()
          .forEach(
              (year, row) -> {
                Control control = Control.of(row);
                double got =
                    Series.interpolate(
                            timeline,
                            year,
                            known -> covered(control, cohort -> people(areas, cohort, known)))
                        .value();
                if (Math.abs(got - control.target().value()) > 0.5) {
                  missed.put(control, got);
                }
              });
    }
    if (!missed.isEmpty()) {
      context
          .commentary()
          .checkAbout(
              scenario,
              Check.Kind.WARNING,
              describe(missed, context.calculation().hasOverrides()),
              null);
    }
  }

  /**
   * The people of a cohort. For a parent whose children have its groups, they are the sum of the
   * children, as the results show them.
   */
  private Expr people(Map<String, ? extends AreaForecast> areas, Key cohort, int year) {
    String area = cohort.text(Dimension.AREA);
    List<String> family = scope.geography().family(area);
    if (!family.isEmpty()
        && family.stream().allMatch(child -> scope.groups(child).equals(scope.groups(area)))) {
      return Expr.sumOf(family, child -> people(areas, cohort.with(Dimension.AREA, child), year));
    }
    return requireNonNull(areas.get(area)).people(cohort, year);
  }

  private String describe(Map<Control, Double> missed, boolean hasOverrides) {
    Timeline timeline = scope.timeline();
    Set<Integer> years =
        missed.keySet().stream()
            .map(control -> control.key().year())
            .collect(Collectors.toCollection(TreeSet::new));
    Map.Entry<Control, Double> worst =
        Collections.max(
            missed.entrySet(),
            Comparator.comparingDouble(
                miss -> Math.abs(miss.getValue() - miss.getKey().target().value())));
    boolean onGrid = years.stream().allMatch(timeline::isOnGrid);
    return Subject.join(
        ". ",
        "the controls of %s are %s: that for %s is %s, but the forecast has %s"
            .formatted(
                Spelling.some(years),
                onGrid ? "not met" : "met only roughly",
                worst.getKey().name(),
                Unit.PERSONS.show(worst.getKey().target().value()),
                Unit.PERSONS.show(worst.getValue())),
        missed.size() == 1 ? "" : "In all, " + missed.size() + " controls are missed, none by more",
        hasOverrides
            ? "An override breaks a control if its cell is worked out after the control; clear that"
                + " cell to meet it"
            : "",
        onGrid
            ? ""
            : "The model has every fifth year from %s, and each of those can meet one control"
                .formatted(timeline.base()));
  }
}
