package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;

/**
 * The controls of each forecast year. A year of the model has its own control, or else the one that
 * takes the forecast through a control nearby, or else lies on the straight line between those
 * given.
 */
public final class ControlSchedule {
  private final Timeline timeline;
  private final Map<Key, NavigableMap<Integer, Row>> series = new LinkedHashMap<>();
  private final boolean fillsGaps;

  public ControlSchedule(Table table, Timeline timeline, Settings settings, Problems problems) {
    this.timeline = timeline;
    fillsGaps = settings.get(ControlYears.SETTING) == ControlYears.ALL;
    Table years = table.where(key -> requireNonNull(key.time()).isYear());
    years
        .where(key -> key.year() <= timeline.base())
        .noteUnused("a control acts after base_year " + timeline.base(), problems);
    for (Row row : years.where(key -> key.year() > timeline.base()).rows()) {
      series
          .computeIfAbsent(row.key().at(null), absent -> new TreeMap<>())
          .put(row.key().year(), row);
    }
    noteOffGrid(table.origin(), problems);
  }

  private void noteOffGrid(Origin table, Problems problems) {
    Set<Integer> missed = new TreeSet<>();
    for (NavigableMap<Integer, Row> own : series.values()) {
      for (int year : own.headMap(timeline.last(), true).keySet()) {
        int before = year - Math.floorMod(year - timeline.base(), timeline.step());
        int after = before + timeline.step();
        if (served(own, before).equals(OptionalInt.of(year))
            || served(own, after).equals(OptionalInt.of(year))) {
          continue;
        }
        if (year == own.lastKey()
            && Objects.requireNonNullElse(own.lowerKey(year), timeline.base()) == before) {
          problems.note(
              table,
              "the control of %s is met by carrying its change since %s on to %s, the model's next year. Give a later control too"
                  .formatted(year, before, after));
        } else {
          missed.add(year);
        }
      }
    }
    if (!missed.isEmpty()) {
      problems.note(
          table,
          "the controls of %s are met only roughly. The model has every fifth year from %s, and each of those can meet one control"
              .formatted(Spelling.some(missed), timeline.base()));
    }
    if (series.values().stream().anyMatch(this::isOffGrid)
        && series.values().stream().map(Map::keySet).distinct().count() > 1) {
      problems.note(
          table,
          "the controls for the model's own years, such as %s, are worked out for each kind of row alone. Where rows must add up to others, give them for the same years"
              .formatted(timeline.base() + timeline.step()));
    }
  }

  private boolean isOffGrid(NavigableMap<Integer, Row> years) {
    return !years.keySet().stream().allMatch(timeline::isOnGrid);
  }

  /** The keys, without their years, that have a control at any time. */
  public Set<Key> keys() {
    return series.keySet();
  }

  /**
   * {@code atBase} gives the base year's population of a key, from which a line to its first
   * control starts.
   */
  public List<Control> in(int year, Function<Control, Expr> atBase) {
    List<Control> controls = new ArrayList<>();
    series.forEach(
        (key, years) -> {
          Row own = years.get(year);
          if (own != null) {
            controls.add(Control.of(own));
          } else if ((fillsGaps || isOffGrid(years)) && year - timeline.step() < years.lastKey()) {
            controls.add(
                new Control(
                    key.in(year),
                    target(years, year, atBase),
                    Objects.requireNonNullElse(years.ceilingEntry(year), years.lastEntry())
                        .getValue()
                        .origin()));
          }
        });
    return controls;
  }

  private Expr target(NavigableMap<Integer, Row> years, int year, Function<Control, Expr> atBase) {
    if (years.containsKey(year)) {
      return requireNonNull(years.get(year)).datum();
    }
    OptionalInt near = served(years, year);
    if (near.isEmpty()) {
      return onLine(years, year, atBase);
    }
    // The control's year lies on the line from this year of the model to its neighbor.
    int distance = Math.abs(near.getAsInt() - year);
    int neighbor = neighbor(near.getAsInt(), year);
    if (leansOn(years, neighbor, year)) {
      int other = served(years, neighbor).getAsInt();
      return requireNonNull(years.get(near.getAsInt()))
          .datum()
          .toward(
              requireNonNull(years.get(other)).datum(),
              year - near.getAsInt(),
              other - near.getAsInt());
    }
    return requireNonNull(years.get(near.getAsInt()))
        .datum()
        .times(timeline.step())
        .minus(target(years, neighbor, atBase).times(distance))
        .over(timeline.step() - distance)
        .atLeast(Expr.ZERO);
  }

  /**
   * The year of the control that a year of the model has to meet: the nearest, if no other year of
   * the model is nearer to it.
   */
  private OptionalInt served(NavigableMap<Integer, Row> years, int year) {
    int reach = timeline.step() / 2;
    return year <= timeline.base()
        ? OptionalInt.empty()
        : years.subMap(year - reach, true, year + reach, true).keySet().stream()
            .sorted(Comparator.comparingInt(each -> Math.abs(each - year)))
            .mapToInt(each -> each)
            .findFirst();
  }

  /** The year of the model on the other side of a control. */
  private int neighbor(int control, int year) {
    return year + Integer.signum(control - year) * timeline.step();
  }

  /** Whether a year of the model meets a control between itself and this other. */
  private boolean leansOn(NavigableMap<Integer, Row> years, int year, int other) {
    return served(years, year).stream().anyMatch(control -> neighbor(control, year) == other);
  }

  /**
   * On the line through the nearest controls, which starts from the base year and goes on after the
   * last.
   */
  private Expr onLine(NavigableMap<Integer, Row> years, int year, Function<Control, Expr> atBase) {
    Map.Entry<Integer, Row> after =
        Objects.requireNonNullElse(years.ceilingEntry(year), years.lastEntry());
    Map.Entry<Integer, Row> before = years.lowerEntry(after.getKey());
    int from = before == null ? timeline.base() : before.getKey();
    Expr start =
        before == null ? atBase.apply(Control.of(after.getValue())) : before.getValue().datum();
    return start.toward(after.getValue().datum(), year - from, after.getKey() - from);
  }
}
