package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;

/** The controls of each forecast year: as given or, between the years given, on a straight line. */
public final class ControlSchedule {
  private final Timeline timeline;
  private final Map<Key, NavigableMap<Integer, Row>> series = new LinkedHashMap<>();
  private final boolean fillsGaps;

  public ControlSchedule(Table table, Timeline timeline, Settings settings, Problems problems) {
    this.timeline = timeline;
    fillsGaps = settings.is(Setting.CONTROL_YEARS, "all");
    Table years = table.where(key -> requireNonNull(key.time()).isYear());
    years
        .where(key -> requireNonNull(key.time()).to() <= timeline.base())
        .noteUnused("a control acts after base_year " + timeline.base(), problems);
    for (Row row : years.where(key -> requireNonNull(key.time()).to() > timeline.base()).rows()) {
      series
          .computeIfAbsent(row.key().at(null), absent -> new TreeMap<>())
          .put(requireNonNull(row.key().time()).to(), row);
    }
    if (series.values().stream().anyMatch(this::isOffGrid)) {
      problems.note(
          table.origin(),
          "some years are off the five-year grid through "
              + timeline.base()
              + ", so each forecast year takes its control from the straight line through them");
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
            // The year of the grid that follows the last control lies on the same line, so that the
            // forecast passes through that.
            Map.Entry<Integer, Row> after =
                Objects.requireNonNullElse(years.ceilingEntry(year), years.lastEntry());
            Map.Entry<Integer, Row> before = years.lowerEntry(after.getKey());
            int from = before == null ? timeline.base() : before.getKey();
            Expr start =
                before == null
                    ? atBase.apply(Control.of(after.getValue()))
                    : before.getValue().datum();
            controls.add(
                new Control(
                    key.in(year),
                    start.toward(after.getValue().datum(), year - from, after.getKey() - from),
                    after.getValue().origin()));
          }
        });
    return controls;
  }
}
