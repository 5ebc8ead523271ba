package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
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
  /**
   * The region around a scope.
   *
   * @param parts the years and groups of each area; empty unless this is the region's own scope
   * @param onlyShown the one area of the region that the results are for; null for all
   */
  private record Surroundings(
      Geography region, Map<String, AreaScope> parts, @Nullable String onlyShown) {}

  private final AreaScope extent;
  private final Timeline timeline;
  private final int horizon;
  private final List<Age> ages;
  private final List<String> labels;
  private final Geography geography;
  private final Surroundings surroundings;
  private final List<ScenarioChoice> choices;
  private final List<Scenario> scenarios;

  public Scope(
      Timeline timeline,
      Settings settings,
      List<Age> ages,
      Geography geography,
      List<String> groups,
      List<Scenario> scenarios) {
    this(
        new AreaScope(timeline, timeline.base(), groups),
        timeline,
        horizon(timeline, settings),
        ages,
        geography,
        new Surroundings(geography, Map.of(), null),
        scenarios.stream().map(ScenarioChoice::of).toList());
  }

  private Scope(
      AreaScope extent,
      Timeline timeline,
      int horizon,
      List<Age> ages,
      Geography geography,
      Surroundings surroundings,
      List<ScenarioChoice> choices) {
    this.extent = extent;
    this.timeline = timeline;
    this.horizon = horizon;
    this.ages = ages;
    labels = Age.labels(ages);
    this.geography = geography;
    this.surroundings = surroundings;
    this.choices = choices;
    scenarios = choices.stream().map(ScenarioChoice::following).toList();
  }

  private static int horizon(Timeline timeline, Settings settings) {
    return settings
        .find(Setting.LAST_YEAR)
        .map(year -> (int) year.value())
        .filter(year -> year > timeline.base() && year < timeline.last())
        .orElse(timeline.last());
  }

  /**
   * The scope of a model's tables. The model may record in the settings the years that it assumes.
   */
  static Scope of(Tables tables, Settings settings, Problems problems) {
    Model model = Model.of(tables);
    return new Scope(
        model.timeline(tables, settings, problems),
        settings,
        model.ages(tables, problems),
        model.geography(tables, problems),
        tables.groups(),
        Scenario.of(tables, problems));
  }

  /** The scope of all the areas of a regional model together. */
  public static Scope ofRegion(Tables tables, Settings settings, Problems problems) {
    RegionalModel model = (RegionalModel) Model.of(tables);
    RegionalModel.Outline outline = model.outline(tables, settings, problems);
    Geography geography = outline.geography();
    List<String> forecast =
        geography.all().stream().filter(area -> !geography.isSum(area)).toList();
    String only =
        settings
            .find(Setting.AREA)
            .map(name -> problems.choose(name, forecast, "the population has no area"))
            .orElse(null);
    Timeline timeline = outline.whole().timeline();
    return new Scope(
        outline.whole(),
        timeline,
        horizon(timeline, settings),
        model.ages(tables, problems),
        geography,
        new Surroundings(geography, outline.areas(), only),
        Scenario.of(tables, problems).stream().map(ScenarioChoice::of).toList());
  }

  /** The same years, areas and groups under one choice of scenario. */
  Scope under(ScenarioChoice choice) {
    return new Scope(extent, timeline, horizon, ages, geography, surroundings, List.of(choice));
  }

  /** The scope of one area of a region, as if it were alone. Its history runs up to its launch. */
  public Scope of(String area) {
    return of(area, requireNonNull(surroundings.parts().get(area)));
  }

  /** The scope that treats the whole region as one area of this name. */
  public Scope asOne(String name) {
    return of(name, extent);
  }

  private Scope of(String area, AreaScope part) {
    return new Scope(
        part,
        part.launched(),
        horizon,
        ages,
        Geography.alone(area),
        new Surroundings(geography, Map.of(), null),
        choices);
  }

  /**
   * The same area, with its own last count as the base year instead of the launch. Its steps start
   * there.
   */
  public Scope fromLastCount() {
    return new Scope(extent, extent.timeline(), horizon, ages, geography, surroundings, choices);
  }

  /** Whether each of its areas has {@linkplain #of(String) a scope of its own}. */
  public boolean isRegion() {
    return !surroundings.parts().isEmpty();
  }

  /** The one area of a region that the results are for, if the settings name one. */
  public Optional<String> onlyShown() {
    return Optional.ofNullable(surroundings.onlyShown());
  }

  /** The area that an area lies in, even if this scope is of that area alone. */
  public @Nullable String enclosing(String area) {
    return surroundings.region().parent(area);
  }

  /**
   * The area that an area is {@linkplain Geography#holder held to}, even if this scope is of that
   * area alone.
   */
  public @Nullable String holder(String area) {
    return surroundings.region().holder(area);
  }

  /** Whether the scenarios table has rows. */
  public boolean hasScenarios() {
    return !scenarios.equals(List.of(Scenario.BASELINE));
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

  /** See {@link AreaScope#launch}. */
  public int launch() {
    return extent.launch();
  }

  /** Whether scenarios and plans act in a period. */
  public boolean isPlanned(Time period) {
    return period.from() >= launch();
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

  /** The area of a scope that has one. */
  public String area() {
    return areas().get(0);
  }

  public List<String> groups() {
    return extent.groups();
  }

  /** The groups of an area. In a region, they may differ from area to area. */
  public List<String> groups(String area) {
    return surroundings.parts().getOrDefault(area, extent).groups();
  }

  /** The groups to report beside their total: none where one group is everyone. */
  public List<String> subgroups() {
    return groups().size() > 1 ? groups() : List.of();
  }

  /** Every area, group and sex. */
  public List<Key> cohorts() {
    return cohorts(areas());
  }

  /** Every group and sex of these areas. */
  public List<Key> cohorts(List<String> areas) {
    List<Key> cohorts = new ArrayList<>();
    for (String area : areas) {
      groups(area).forEach(group -> Sex.BOTH.forEach(sex -> cohorts.add(Key.of(area, group, sex))));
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

  /** The scenario that acts in a period. Before the launch, that is one that changes nothing. */
  public Scenario scenario(Time period) {
    return isPlanned(period) ? scenario() : Scenario.BASELINE;
  }

  /** The one of the {@link #scenarios} with that name. */
  public Scenario scenario(String name) {
    return choice(name).following();
  }

  /** The choice of scenarios that the formulas of {@link #scenario()} follow. */
  public ScenarioChoice choice() {
    return choices.get(0);
  }

  /** The choice that goes with the scenario of that name. */
  public ScenarioChoice choice(String name) {
    return choices.stream()
        .filter(each -> each.current().name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /**
   * A title that starts with the name of the top area, or with the number of top areas if there are
   * several.
   */
  public String title(String what) {
    List<String> top = geography.roots();
    String where = top.size() > 1 ? top.size() + " areas" : top.get(0);
    return Subject.join(", ", where.equals(Tables.ALL) ? "" : where, what);
  }

  /** The end of a forecast's title. It names the scenario, unless a drop-down can change that. */
  public String forecastTitle() {
    return Subject.join(
        ", ",
        !scenario().name().equals(Scenario.BASELINE.name()) && choice().dropDown().isEmpty()
            ? scenario().name()
            : "",
        "population forecast to " + horizon);
  }

  /** An area's trajectory under a scenario, from the state of each group in each year. */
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
        vitals,
        new TreeMap<>());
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
