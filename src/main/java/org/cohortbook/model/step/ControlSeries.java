package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.cohort.Control;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;

/**
 * The controls of one key through the years, and the total that each year of the model must have to
 * meet them.
 *
 * <p>A control may fall between two of the model's years. The nearer of the two is then set so that
 * the straight line between them passes through the control. Any other year that is held lies on
 * the line between the controls. The forecast passes through the last control at its usual pace.
 */
final class ControlSeries {
  /** What the forecast knows of the people whom a control covers. */
  interface Forecast {
    Expr atBase(Control control);

    /** Their change in a year, at the usual rates of the period that ends in {@code year}. */
    Expr usualChange(Control control, int year);
  }

  private final Key key;
  private final NavigableMap<Integer, Row> rows;
  private final Timeline timeline;
  private final boolean holdsBetween;

  /**
   * A row after the forecast's last year is not met. It only sets the slope of the line towards it.
   */
  ControlSeries(Key key, NavigableMap<Integer, Row> rows, Timeline timeline, ControlYears years) {
    this.key = key;
    this.rows = rows;
    this.timeline = timeline;
    holdsBetween = years == ControlYears.ALL || isOffGrid();
  }

  Key key() {
    return key;
  }

  /** The rows for years that the forecast reaches. */
  NavigableMap<Integer, Row> reached() {
    return rows.headMap(timeline.last(), true);
  }

  boolean isOffGrid() {
    return !reached().keySet().stream().allMatch(timeline::isOnGrid);
  }

  /** Whether a year of the model is held to a total. */
  boolean holdsIn(int year) {
    return rows.containsKey(year)
        || (holdsBetween && year > timeline.base() && year - timeline.step() < rows.lastKey());
  }

  /** The total of a year that is held. */
  Control in(int year, Forecast forecast) {
    return new Control(key.in(year), target(year, forecast), nextOrLast(year).getValue().origin());
  }

  private Map.Entry<Integer, Row> nextOrLast(int year) {
    return Objects.requireNonNullElse(rows.ceilingEntry(year), rows.lastEntry());
  }

  /** The model's year before the last control, if that lies between two of them. */
  OptionalInt yearBeforeLast() {
    int last = rows.lastKey();
    return timeline.isOnGrid(last) || last > timeline.last()
        ? OptionalInt.empty()
        : OptionalInt.of(timeline.startOf(last));
  }

  /**
   * Whether the model's year before the last control is free, so that the forecast can pass through
   * that control at its usual pace. If the base year or another control fixes that year, the line
   * from it through the last control continues to the model's next year instead.
   */
  boolean endsAtUsualPace() {
    int earlier = Objects.requireNonNullElse(rows.lowerKey(rows.lastKey()), timeline.base());
    return yearBeforeLast().stream().anyMatch(year -> earlier <= year - timeline.step());
  }

  private Expr target(int year, Forecast forecast) {
    if (rows.containsKey(year)) {
      return given(year);
    }
    int last = rows.lastKey();
    if (endsAtUsualPace() && year >= yearBeforeLast().getAsInt()) {
      Expr pace =
          forecast.usualChange(
              Control.of(rows.lastEntry().getValue()), yearBeforeLast().getAsInt());
      return given(last).plus(pace.times(year - last)).atLeast(Expr.ZERO);
    }
    OptionalInt nearest = nearestControl(year);
    return nearest.isPresent()
        ? through(nearest.getAsInt(), year, forecast)
        : between(year, forecast);
  }

  private Expr given(int year) {
    return requireNonNull(rows.get(year)).datum();
  }

  /**
   * The year of the control that a year of the model is set to meet: the nearest one within half a
   * step.
   */
  private OptionalInt nearestControl(int year) {
    int half = timeline.step() / 2;
    return IntStream.rangeClosed(year - half, year + half)
        .filter(each -> year > timeline.base() && reached().containsKey(each))
        .reduce((best, each) -> Math.abs(each - year) < Math.abs(best - year) ? each : best);
  }

  /** The total that puts the control on the line from this year to the model's year beyond it. */
  private Expr through(int control, int year, Forecast forecast) {
    int beyond = year + Integer.signum(control - year) * timeline.step();
    OptionalInt second = nearestControl(beyond);
    if (second.isPresent() && Math.abs(second.getAsInt() - year) < timeline.step()) {
      // The year beyond is set for a control in the same period, so the line goes through both.
      return given(control)
          .toward(given(second.getAsInt()), year - control, second.getAsInt() - control);
    }
    int distance = Math.abs(control - year);
    return given(control)
        .times(timeline.step())
        .minus(target(beyond, forecast).times(distance))
        .over(timeline.step() - distance)
        .atLeast(Expr.ZERO);
  }

  /**
   * The total on the line between the controls on either side. Before the first control, the line
   * starts from the base year.
   */
  private Expr between(int year, Forecast forecast) {
    Map.Entry<Integer, Row> after = nextOrLast(year);
    Integer before = rows.lowerKey(after.getKey());
    int from = before == null ? timeline.base() : before;
    Expr start = before == null ? forecast.atBase(Control.of(after.getValue())) : given(before);
    return start.toward(after.getValue().datum(), year - from, after.getKey() - from);
  }
}
