package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.projection.Vitals;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/** All that a model works with in one run: its input, its dimensions, and where its work goes. */
public final class Context {
  private final Results results;
  private final Timeline timeline;
  private final List<Age> ages;
  private final List<String> labels;
  private final Geography geography;
  private final List<String> groups;
  private final List<Scenario> scenarios;
  private final Map<Class<?>, Object> shared = new HashMap<>();

  public Context(Tables tables, Calculation calculation) {
    Model model = Model.of(tables);
    results = Results.empty(tables, calculation);
    timeline = model.timeline(tables(), settings(), problems());
    ages = model.ages(tables(), problems());
    labels = Age.labels(ages);
    geography = model.geography(tables(), problems());
    groups = tables().groups();
    List<Scenario> all = Scenario.of(tables(), problems());
    scenarios = model.runsApart() ? all.subList(0, 1) : all;
  }

  /** The context in which the runs of several areas are summed up, as one area without a name. */
  public Context(
      Results results,
      Timeline timeline,
      List<Age> ages,
      List<String> groups,
      List<String> scenarios) {
    this.results = results;
    this.timeline = timeline;
    this.ages = ages;
    this.groups = groups;
    this.scenarios =
        scenarios.stream()
            .map(name -> new Scenario(name, Expr.ONE, Expr.ONE, Expr.ONE, Expr.ONE, null))
            .toList();
    labels = Age.labels(ages);
    geography = new Geography(List.of(Tables.ALL), table(TableKind.AREAS), problems());
  }

  /** The same run, with a calculation, problems and commentary of its own. */
  private Context(Context run) {
    results =
        new Results(
            run.tables(),
            run.settings(),
            Calculation.untraced(Map.of(), quantity -> false),
            new Problems(),
            new Commentary(),
            run.results.projection(),
            List.of());
    timeline = run.timeline;
    ages = run.ages;
    labels = run.labels;
    geography = run.geography;
    groups = run.groups;
    scenarios = run.scenarios;
  }

  /**
   * Makes a part that depends only on these tables, the timeline and the {@code other} values. In a
   * run for values alone, areas that have no rows of their own in those tables share one such part,
   * and each gets what it had to say.
   */
  public <T> T amongAreas(
      Class<T> type, List<TableKind> kinds, List<Object> other, Function<Context, T> make) {
    record Made(Object part, Results said) {}
    List<Table> read = kinds.stream().map(this::table).filter(table -> !table.isEmpty()).toList();
    if (!calculation().isPlain() || read.stream().anyMatch(table -> !table.areas().isEmpty())) {
      return make.apply(this);
    }
    Made made =
        (Made)
            tables()
                .amongAreas(
                    List.of(type, read, timeline, other),
                    () -> {
                      Context apart = new Context(this);
                      return new Made(make.apply(apart), apart.results);
                    });
    if (made.said().problems().hasErrors()) {
      // An error names the area that it was found in.
      return make.apply(this);
    }
    problems().addAll(made.said().problems());
    commentary().addChecksAndRemarks(made.said().commentary());
    return type.cast(made.part());
  }

  public Results finish(Projection projection, List<Totals> totals) {
    return results.with(projection, totals);
  }

  /** The run's one instance of a part that both a model and what is derived from it use. */
  public <T> T shared(Class<T> type, Function<Context, T> make) {
    if (!shared.containsKey(type)) {
      shared.put(type, make.apply(this));
    }
    return type.cast(requireNonNull(shared.get(type)));
  }

  public Commentary commentary() {
    return results.commentary();
  }

  public Tables tables() {
    return results.tables();
  }

  public Table table(TableKind kind) {
    return tables().get(kind);
  }

  /** A table of counts, with the only area or group filled in where it is blank. */
  public Table counts(TableKind kind) {
    return table(kind)
        .filled(Dimension.AREA, areas(), problems())
        .filled(Dimension.GROUP, groups, problems());
  }

  public Settings settings() {
    return results.settings();
  }

  public Problems problems() {
    return results.problems();
  }

  public Calculation calculation() {
    return results.calculation();
  }

  public Column define(Rule rule, Subject subject, Expr figure) {
    return calculation().define(rule, subject, figure);
  }

  public Column define(Rule rule, Subject subject, List<String> rows, Expr expression) {
    return calculation().define(rule, subject, rows, expression);
  }

  /** Defines a column with a row for each of the run's ages. */
  public Column defineByAge(Rule rule, Subject subject, Expr expression) {
    return define(rule, subject, labels, expression);
  }

  /** See {@link Calculation#decides}. {@code what} starts with "whether" or "which". */
  public boolean decides(String what, Expr condition) {
    return calculation().decides(what, condition);
  }

  /** The values of an expression, for a method that is no formula. The run then rests on them. */
  public double[] fixed(String what, Expr values) {
    calculation().restsOn(what, values);
    return values.values();
  }

  /** Reports bad input, and goes on to look for more. */
  public void error(Origin place, String message) {
    problems().error(place, message);
  }

  public void note(Origin place, String message) {
    problems().note(place, message);
  }

  public void check(Check.Kind kind, String message, @Nullable Cell cell) {
    commentary().add(new Check(kind, message, cell));
  }

  /** Lists the cells of the column at which a limit in its rule took effect, as one line. */
  public void checkWhere(Column column, IntPredicate applies, String message) {
    List<Cell> cells =
        IntStream.range(0, column.size()).filter(applies).mapToObj(column::cell).toList();
    if (!cells.isEmpty()) {
      String rows = Spelling.some(cells.stream().map(Cell::label).toList());
      check(
          Check.Kind.LIMIT,
          new Meaning(column.subject(), column.quantity().name(), rows) + ": " + message,
          cells.get(0));
    }
  }

  /**
   * As {@link #checkWhere}, for the rows in which what is {@code left} before a limit is below 0.
   */
  public void checkLeft(Column column, Expr left, String message) {
    double[] values = left.values();
    checkWhere(column, row -> values[values.length == 1 ? 0 : row] < -1e-9, message);
  }

  public Timeline timeline() {
    return timeline;
  }

  public int baseYear() {
    return timeline.base();
  }

  public int lastYear() {
    return timeline.last();
  }

  /** The year that the forecast is for. The model's last period may end a few years after it. */
  public int horizon() {
    return settings()
        .find(Setting.LAST_YEAR)
        .map(year -> (int) year.value())
        .filter(year -> year > baseYear() && year < lastYear())
        .orElse(lastYear());
  }

  public List<Age> ages() {
    return ages;
  }

  /** The labels of the ages. */
  public List<String> labels() {
    return labels;
  }

  public Geography geography() {
    return geography;
  }

  /** Each area before those that lie in it. */
  public List<String> areas() {
    return geography.all();
  }

  /** The area of a model that runs one at a time. */
  public String area() {
    return areas().get(0);
  }

  public List<String> groups() {
    return groups;
  }

  /** The groups to report beside their total: none where one group is everyone. */
  public List<String> subgroups() {
    return groups.size() > 1 ? groups : List.of();
  }

  /** Every area, group and sex. */
  public List<Key> cohorts() {
    List<Key> cohorts = new ArrayList<>();
    for (String area : areas()) {
      groups.forEach(group -> Sex.BOTH.forEach(sex -> cohorts.add(Key.of(area, group, sex))));
    }
    return cohorts;
  }

  /** The scenarios that this run computes. */
  public List<Scenario> scenarios() {
    return scenarios;
  }

  /** The scenario of a model that runs one at a time. */
  public Scenario scenario() {
    return scenarios.get(0);
  }

  /** One of the {@link #scenarios}. */
  public Scenario scenario(String name) {
    return scenarios.stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
  }

  /** A title, led by the name of the run's only top area or by the number of those. */
  public String title(String what) {
    List<String> top = geography.roots();
    String where = top.size() > 1 ? top.size() + " areas" : top.get(0);
    return Subject.join(", ", where.equals(Tables.ALL) ? "" : where, what);
  }

  /** An area's course under a scenario, from the state of each group in each year. */
  public Trajectory trajectory(Scenario scenario, String area, List<List<GroupState>> states) {
    return trajectory(scenario, area, states, Vitals.NONE);
  }

  public Trajectory trajectory(
      Scenario scenario, String area, List<List<GroupState>> states, Vitals vitals) {
    return new Trajectory(
        scenario.name(),
        area,
        geography.parent(area) == null,
        geography.isLeaf(area),
        timeline,
        states,
        vitals);
  }

  /** The subject of a scenario's columns, which names it only if the run has several. */
  public Subject subject(String scenario) {
    return Subject.ALL.scenario(scenarios.size() == 1 ? null : scenario);
  }

  /**
   * The subject of a group's columns, which names the area only if the run has several. An empty
   * area stands for all.
   */
  public Subject subject(String area, @Nullable String group) {
    return Subject.ALL.area(areas().size() == 1 || area.isEmpty() ? null : area).group(group);
  }

  public Subject subject(String area, String group, Sex sex) {
    return subject(area, group).sex(sex);
  }

  /** The subject of a key's area, group and sex. A group that has no name is left out too. */
  public Subject subject(Key key) {
    return subject(key.text(Dimension.AREA), Tables.ALL.equals(key.group()) ? null : key.group())
        .sex(key.sex());
  }
}
