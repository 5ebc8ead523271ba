package org.cohortbook.portrait;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cohortbook.model.Results;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Tables;

/**
 * Finds the {@link Portrait} of any area and scenario of a run, and knows which areas lie in which.
 * Threads may share an instance.
 */
public final class Portraits {
  private final List<Results> runs;
  private final Optional<String> picked;

  /** By scenario, and then by area. A parent comes before its children. */
  private final Map<String, Map<String, Course>> courses = new LinkedHashMap<>();

  private final Map<String, String> parents = new HashMap<>();
  private final Map<String, List<String>> children = new HashMap<>();

  /** {@code picked} is the scenario in the workbook's drop-down, if it has one. */
  public Portraits(List<Results> runs, Optional<String> picked) {
    this.picked = picked;
    this.runs = runs;
    for (Results run : runs) {
      RunFigures figures = new RunFigures(run);
      run.projection()
          .trajectories()
          .forEach(
              area ->
                  courses
                      .computeIfAbsent(area.scenario(), absent -> new LinkedHashMap<>())
                      .put(area.area(), new Course(area, figures)));
    }
    Map<String, String> byFoldedName =
        areas().stream()
            .collect(Collectors.toMap(Spelling::fold, area -> area, (one, same) -> one));
    Map<String, String> given = runs.get(0).tables().parents();
    for (String area : areas()) {
      String parent =
          byFoldedName.get(
              Spelling.fold(
                  given.getOrDefault(
                      Spelling.fold(area),
                      area.startsWith(Tables.REST) ? area.substring(Tables.REST.length()) : "")));
      if (parent != null) {
        parents.put(area, parent);
        children.computeIfAbsent(parent, absent -> new ArrayList<>()).add(area);
      }
    }
  }

  /** Empty for a model without a population. */
  public List<String> scenarios() {
    return List.copyOf(courses.keySet());
  }

  /**
   * The scenario that is picked in the drop-down, or else the one with the median total in the last
   * year.
   */
  public String usualScenario() {
    return picked.filter(courses::containsKey).orElseGet(this::medianScenario);
  }

  private String medianScenario() {
    List<String> bySize =
        scenarios().stream()
            .sorted(Comparator.comparingDouble(scenario -> of(scenario, "").total(lastYear())))
            .toList();
    return bySize.isEmpty() ? "" : bySize.get(bySize.size() / 2);
  }

  /** A parent comes before its children. */
  public List<String> areas() {
    return courses.values().stream()
        .findFirst()
        .map(all -> List.copyOf(all.keySet()))
        .orElse(List.of());
  }

  /** Empty for an area that lies in no other. */
  public String parent(String area) {
    return parents.getOrDefault(area, "");
  }

  /** The areas that lie in no other. */
  public List<String> top() {
    return areas().stream().filter(area -> !parents.containsKey(area)).toList();
  }

  public boolean isLeaf(String area) {
    return !children.containsKey(area);
  }

  private int lastYear() {
    return runs.get(0).settings().whole(Setting.LAST_YEAR);
  }

  /**
   * The portrait of one area, or of all together if {@code area} is empty.
   *
   * @throws IllegalArgumentException if the run has no such scenario or area
   */
  public Portrait of(String scenario, String area) {
    Map<String, Course> all = courses.getOrDefault(scenario, Map.of());
    if (all.isEmpty() || !(area.isEmpty() || all.containsKey(area))) {
      throw new IllegalArgumentException(
          "the forecast has no " + (all.isEmpty() ? "scenario " + scenario : "area " + area));
    }
    return new Portrait(
        area.isEmpty()
            ? all.values().stream().filter(each -> each.area().isTop()).toList()
            : List.of(requireNonNull(all.get(area))),
        outer ->
            children.getOrDefault(outer.area().area(), List.of()).stream()
                .map(inner -> requireNonNull(all.get(inner)))
                .toList(),
        lastYear());
  }
}
