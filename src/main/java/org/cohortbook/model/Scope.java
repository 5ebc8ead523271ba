package org.cohortbook.model;

import java.util.ArrayList;
import java.util.List;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.projection.Vitals;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * What a run covers: its years, ages, areas, groups and scenarios. It also gives each column its
 * subject, which names an area or a scenario only where the run has several.
 */
public final class Scope {
  private final Timeline timeline;
  private final int horizon;
  private final List<Age> ages;
  private final List<String> labels;
  private final Geography geography;
  private final List<String> groups;
  private final List<Scenario> scenarios;

  public Scope(
      Timeline timeline,
      Settings settings,
      List<Age> ages,
      Geography geography,
      List<String> groups,
      List<Scenario> scenarios) {
    this.timeline = timeline;
    horizon =
        settings
            .find(Setting.LAST_YEAR)
            .map(year -> (int) year.value())
            .filter(year -> year > timeline.base() && year < timeline.last())
            .orElse(timeline.last());
    this.ages = ages;
    labels = Age.labels(ages);
    this.geography = geography;
    this.groups = groups;
    this.scenarios = scenarios;
  }

  /** The same years, areas and groups under one scenario. */
  Scope under(Scenario scenario, Settings settings) {
    return new Scope(timeline, settings, ages, geography, groups, List.of(scenario));
  }

  /** Whether the scenarios table has rows. */
  public boolean hasScenarios() {
    return !scenarios.equals(List.of(Scenario.BASELINE));
  }

  /** That of a model's tables. The model may record in the settings the years that it assumes. */
  static Scope of(Tables tables, Settings settings, Problems problems) {
    Model model = Model.of(tables);
    Timeline timeline = model.timeline(tables, settings, problems);
    List<Age> ages = model.ages(tables, problems);
    Geography geography = model.geography(tables, problems);
    List<Scenario> all = Scenario.of(tables, problems);
    return new Scope(
        timeline,
        settings,
        ages,
        geography,
        tables.groups(),
        model.runsApart() ? all.subList(0, 1) : all);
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
    return horizon;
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
    return cohorts(areas());
  }

  /** Every group and sex of these areas. */
  public List<Key> cohorts(List<String> areas) {
    List<Key> cohorts = new ArrayList<>();
    for (String area : areas) {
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
