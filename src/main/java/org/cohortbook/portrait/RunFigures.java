package org.cohortbook.portrait;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Results;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Trajectory;

/**
 * What a run has derived for its areas, by name and year. Each kind is gathered when it is first
 * asked for, since a large run has many.
 */
final class RunFigures {
  private record AreaKey(String scenario, String area) {}

  /** For each area, its series by name. */
  private static final class Gathered {
    private final Map<AreaKey, Map<String, NavigableMap<Integer, Double>>> areas = new HashMap<>();

    void add(String scenario, String area, String name, int year, double value) {
      areas
          .computeIfAbsent(new AreaKey(scenario, area), absent -> new LinkedHashMap<>())
          .computeIfAbsent(name, absent -> new TreeMap<>())
          .merge(year, value, Double::sum);
    }
  }

  private enum Kind {
    HOUSEHOLDS,
    WORKERS,
    INTERVALS,
    INDICATORS
  }

  private final Results run;
  private final Map<Kind, Gathered> gathered = new ConcurrentHashMap<>();

  RunFigures(Results run) {
    this.run = run;
  }

  boolean hasWholePersons() {
    return run.projection().wholePersons();
  }

  NavigableMap<Integer, Double> series(Trajectory area, String name) {
    Kind kind =
        switch (name) {
          case Portrait.MEMBERS, Portrait.HOUSEHOLDS, Portrait.HOMES -> Kind.HOUSEHOLDS;
          case Portrait.WORKERS -> Kind.WORKERS;
          case Portrait.LOWER, Portrait.UPPER -> Kind.INTERVALS;
          default -> Kind.INDICATORS;
        };
    return of(area, kind).getOrDefault(name, Collections.emptyNavigableMap());
  }

  Set<String> indicators(Trajectory area) {
    return of(area, Kind.INDICATORS).keySet();
  }

  private Map<String, NavigableMap<Integer, Double>> of(Trajectory area, Kind kind) {
    return gathered
        .computeIfAbsent(kind, this::gather)
        .areas
        .getOrDefault(new AreaKey(area.scenario(), area.area()), Map.of());
  }

  private Gathered gather(Kind kind) {
    Gathered all = new Gathered();
    Projection projection = run.projection();
    switch (kind) {
      case HOUSEHOLDS ->
          projection
              .households()
              .forEach(
                  each -> {
                    all.add(
                        each.scenario(),
                        each.area(),
                        Portrait.MEMBERS,
                        each.year(),
                        each.members().value());
                    all.add(
                        each.scenario(),
                        each.area(),
                        Portrait.HOUSEHOLDS,
                        each.year(),
                        each.households().value());
                    all.add(
                        each.scenario(),
                        each.area(),
                        Portrait.HOMES,
                        each.year(),
                        each.homes().value());
                  });
      case WORKERS ->
          projection
              .laborForce()
              .forEach(
                  each ->
                      all.add(
                          each.scenario(),
                          each.area(),
                          Portrait.WORKERS,
                          each.year(),
                          each.people().ages().sum().value()));
      case INTERVALS ->
          run.intervals(Timeline::calendarYears)
              .forEach(
                  each -> {
                    all.add(
                        each.scenario(), each.area(), Portrait.LOWER, each.year(), each.lower());
                    all.add(
                        each.scenario(), each.area(), Portrait.UPPER, each.year(), each.upper());
                  });
      case INDICATORS ->
          projection
              .indicators()
              .get()
              .forEach(
                  each ->
                      all.add(
                          each.scenario(), each.area(), each.name(), each.year(), each.value()));
    }
    return all;
  }
}
