package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.AreaScope;
import org.cohortbook.model.Geography;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.AreaTables;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Works out how the areas of a region lie in one another, and the years and groups of each. */
final class Nesting {
  /** Children that fall short of their parent by more than this share leave a rest. */
  static final double SHORTFALL = 0.02;

  /** Children that exceed their parent by more than this share cannot lie in it. */
  private static final double EXCESS = 0.1;

  private final Tables tables;
  private final Problems problems;
  private final Map<String, Tables> byArea;
  private final Geography given;
  private final Map<String, Timeline> timelines = new HashMap<>();
  private final Map<String, List<String>> groups = new HashMap<>();
  private final List<Row> rests = new ArrayList<>();

  private Nesting(Tables tables, Problems problems) {
    this.tables = tables;
    this.problems = problems;
    byArea = AreaTables.of(tables);
    given = Geography.withSums(inOrder(tables), tables.get(TableKind.AREAS), problems);
    byArea.forEach((area, rows) -> groups.put(area, rows.groups()));
  }

  /** The areas with a population: as the table areas lists them, and then any others. */
  private static List<String> inOrder(Tables tables) {
    Set<String> populated = Set.copyOf(tables.areas());
    return Stream.concat(
            tables.get(TableKind.AREAS).areas().stream().filter(populated::contains),
            tables.areas().stream())
        .distinct()
        .toList();
  }

  static RegionalModel.Outline of(Tables tables, Settings settings, Problems problems) {
    tables.population(problems);
    Nesting nesting = new Nesting(tables, problems);
    nesting.top();
    return nesting.outline(settings);
  }

  private Tables rows(String area) {
    return requireNonNull(byArea.get(area));
  }

  private Timeline timeline(String area) {
    return requireNonNull(timelines.get(area));
  }

  private void top() {
    List<String> top = given.family("");
    top.forEach(
        area ->
            timelines.put(
                area, FiveYearTimeline.of(rows(area), new Settings(rows(area)), problems)));
    for (String area : top) {
      if (!timeline(top.get(0)).isOnGrid(timeline(area).base())) {
        throw problems.fatal(
            origin(area),
            "%s starts from %s and %s from %s, so they have no year in common; expected base years that are five years apart or the same"
                .formatted(top.get(0), timeline(top.get(0)).base(), area, timeline(area).base()));
      }
    }
    top.forEach(this::descend);
  }

  private Origin origin(String area) {
    return rows(area).get(TableKind.POPULATION).rows().get(0).origin();
  }

  private void descend(String parent) {
    List<String> family = given.family(parent);
    if (family.isEmpty()) {
      return;
    }
    family.forEach(
        child ->
            timelines.put(
                child, FiveYearTimeline.within(parent, timeline(parent), rows(child), problems)));
    int start = family.stream().mapToInt(child -> timeline(child).base()).min().orElseThrow();
    String latest =
        Collections.max(
            Stream.concat(Stream.of(parent), family.stream()).toList(),
            Comparator.comparingInt(area -> timeline(area).first()));
    if (timeline(latest).first() > start) {
      throw problems.fatal(
          origin(latest),
          "the figures of %s start in %s, but those of an area in %s end in %s; expected a year that the parent and all its areas have"
              .formatted(latest, timeline(latest).first(), parent, start));
    }
    double whole = total(parent, start);
    double covered = family.stream().mapToDouble(child -> total(child, start)).sum();
    if (covered > whole * (1 + EXCESS)) {
      throw problems.fatal(
          origin(parent),
          "the areas of %s have %s people in %s, where it has %s; expected areas that lie in it and do not overlap"
              .formatted(parent, Unit.PERSONS.show(covered), start, Unit.PERSONS.show(whole)));
    }
    if (covered < whole * (1 - SHORTFALL)) {
      addRest(
          parent,
          new Timeline(timeline(latest).first(), start, timeline(parent).last(), FiveYear.STEP));
    }
    family.forEach(this::descend);
  }

  /** An area's people in a year of its history, on the straight line between its counts. */
  private double total(String area, int year) {
    NavigableMap<Integer, Double> counts = new TreeMap<>();
    rows(area)
        .get(TableKind.POPULATION)
        .rows()
        .forEach(row -> counts.merge(row.key().year(), row.datum().value(), Double::sum));
    return Series.interpolate(
            counts.navigableKeySet(), year, known -> Expr.of(requireNonNull(counts.get(known))))
        .value();
  }

  /**
   * Adds an area for the part of a parent that its children do not cover. It has the parent's
   * groups, unless a sibling has none.
   */
  private void addRest(String parent, Timeline timeline) {
    String rest = Geography.restOf(parent);
    if (given.all().contains(rest)) {
      throw problems.fatal(
          origin(parent),
          "the areas of %s fall short of it, although %s is among them; expected that area to hold all the others"
              .formatted(parent, rest));
    }
    rests.add(
        new Row(
            TableKind.AREAS,
            Key.of(rest, null, null),
            Datum.of(parent, tables.get(TableKind.AREAS).origin())));
    timelines.put(rest, timeline);
    List<String> ungrouped = List.of(Tables.ALL);
    groups.put(
        rest,
        given.family(parent).stream().map(groups::get).anyMatch(ungrouped::equals)
            ? ungrouped
            : requireNonNull(groups.get(parent)));
  }

  private RegionalModel.Outline outline(Settings settings) {
    Table table = tables.get(TableKind.AREAS);
    Geography geography =
        rests.isEmpty()
            ? given
            : Geography.withSums(
                Stream.concat(
                        inOrder(tables).stream(),
                        rests.stream().map(row -> row.key().text(Dimension.AREA)))
                    .toList(),
                table.withRows(Stream.concat(table.rows().stream(), rests.stream()).toList()),
                new Problems());
    int base =
        geography.family("").stream().mapToInt(area -> timeline(area).base()).max().orElseThrow();

    Map<String, AreaScope> areas = new HashMap<>();
    for (String area : geography.all()) {
      areas.put(
          area,
          geography.isSum(area)
              ? sum(geography.family(area), base)
              : new AreaScope(
                  timeline(area),
                  geography.isNested() ? base : timeline(area).base(),
                  requireNonNull(groups.get(area))));
    }
    AreaScope whole = sum(geography.family(""), base);
    settings.whole(Setting.BASE_YEAR, base);
    settings.whole(Setting.FIRST_YEAR, whole.timeline().first());
    return new RegionalModel.Outline(geography, areas, whole);
  }

  /**
   * A sum has the years that all its areas have. It has their groups, unless some area has none.
   */
  private AreaScope sum(List<String> areas, int base) {
    int first = areas.stream().mapToInt(area -> timeline(area).first()).max().orElseThrow();
    List<String> all =
        areas.stream()
            .flatMap(area -> requireNonNull(groups.get(area)).stream())
            .distinct()
            .toList();
    return new AreaScope(
        new Timeline(first, base, timeline(areas.get(0)).last(), FiveYear.STEP),
        base,
        all.contains(Tables.ALL) ? List.of(Tables.ALL) : all);
  }
}
