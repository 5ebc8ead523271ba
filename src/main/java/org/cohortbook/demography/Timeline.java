package org.cohortbook.demography;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The years of a run, and the role of each period between them. History runs from the first year to
 * the base year, and the forecast from there to the last.
 *
 * @param step the years in a period
 * @param calibration the periods whose reported figures the model is fitted to. They may reach into
 *     the forecast, or lie before the first year
 */
public record Timeline(int first, int base, int last, int step, List<Time> calibration) {
  /** Round years are the multiples of this. */
  public static final int ROUND = 5;

  public Timeline(int first, int base, int last, int step) {
    this(first, base, last, step, List.of());
  }

  public Timeline calibratedOn(int from, int to) {
    return new Timeline(first, base, last, step, periods(from, to));
  }

  public List<Integer> years() {
    Integer[] years = new Integer[last < first ? 0 : (last - first) / step + 1];
    Arrays.setAll(years, i -> first + i * step);
    return List.of(years);
  }

  /** The years of history, from the first to the base year. */
  public List<Integer> yearsToBase() {
    return years().subList(0, (base - first) / step + 1);
  }

  public List<Time> periods(int from, int to) {
    return IntStream.iterate(from, year -> year < to, year -> year + step)
        .mapToObj(this::after)
        .toList();
  }

  /** The periods that share a year with a span. */
  public List<Time> overlapping(Time span) {
    return periods(startOf(span.from()), span.to());
  }

  public List<Time> periods() {
    return periods(first, last);
  }

  public List<Time> history() {
    return periods(first, base);
  }

  public List<Time> forecast() {
    return periods(base, last);
  }

  public boolean isForecast(Time period) {
    return period.from() >= base;
  }

  public Time after(int year) {
    return Time.of(year, year + step);
  }

  public Time before(int year) {
    return Time.of(year - step, year);
  }

  public boolean isOnGrid(int year) {
    return Math.floorMod(year - base, step) == 0;
  }

  /** The latest year of the grid that is not after this one. */
  public int startOf(int year) {
    return year - Math.floorMod(year - base, step);
  }

  /** The year itself, or the first or last year if it lies beyond that. */
  public int nearest(int year) {
    return Math.max(first, Math.min(last, year));
  }

  /** Whether its years are five apart, and do not end in 0 and 5. */
  public boolean missesRoundYears() {
    return step == ROUND && base % ROUND != 0;
  }

  /** The years that end in 0 and 5, from the first year up to this one. */
  public List<Integer> roundYears(int until) {
    return IntStream.rangeClosed(first, Math.min(until, last))
        .filter(year -> year % ROUND == 0)
        .boxed()
        .toList();
  }

  /** Every year from the first to the last, whatever the step. */
  public List<Integer> calendarYears() {
    return IntStream.rangeClosed(first, last).boxed().toList();
  }
}
