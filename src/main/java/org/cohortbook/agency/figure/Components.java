package org.cohortbook.agency.figure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.agency.shipped.CountyFigures;

/**
 * The counties' totals, group quarters, births, deaths and migration, from co-est*-alldata and
 * co-est00int-tot. A year's events run from July to June, but a decade's first cover only April to
 * June. They are kept by the quarter in which they fall.
 */
public final class Components {
  /** The prefixes of the columns that are read. */
  public enum Kind {
    BIRTHS,
    DEATHS,
    NETMIG,
    INTERNATIONALMIG
  }

  /** A figure, and the last year of the file that it is from. The newest file prevails. */
  private record Figure(int vintage, double value) {
    static Figure newer(Figure one, Figure other) {
      return other.vintage >= one.vintage ? other : one;
    }
  }

  private final Map<String, Map<Kind, NavigableMap<Integer, Figure>>> quarters = new HashMap<>();
  private final Map<String, NavigableMap<Integer, Figure>> groupQuarters = new HashMap<>();
  private final Map<String, List<Vintage>> totals = new HashMap<>();
  private final Map<String, Integer> censuses = new HashMap<>();

  /**
   * Spreads the events of the year that ends in June evenly over its last {@code count} quarters.
   * {@code vintage} is the last year of their file.
   */
  public void addEvents(String code, Kind kind, int year, int count, int vintage, double events) {
    NavigableMap<Integer, Figure> known =
        quarters
            .computeIfAbsent(code, absent -> new EnumMap<>(Kind.class))
            .computeIfAbsent(kind, absent -> new TreeMap<>());
    Figure each = new Figure(vintage, events / count);
    IntStream.range(0, count)
        .forEach(back -> known.merge(Vintage.april(year) - back, each, Figure::newer));
  }

  /** Adds the people in group quarters in July of a year. */
  public void addGroupQuarters(String code, int year, int vintage, double people) {
    groupQuarters
        .computeIfAbsent(code, absent -> new TreeMap<>())
        .merge(year, new Figure(vintage, people), Figure::newer);
  }

  /** Adds a series whose counts have one cell. */
  public void addTotals(String code, Vintage series) {
    totals.computeIfAbsent(code, absent -> new ArrayList<>()).add(series);
  }

  public void addCensus(String code, int year, int population) {
    censuses.put(code + " " + year, population);
  }

  /** Adds the shipped figures, which give way to those of any file. */
  public void add(String code, CountyFigures shipped) {
    shipped.births().forEach((year, events) -> addEvents(code, Kind.BIRTHS, year, 4, 0, events));
    shipped.deaths().forEach((year, events) -> addEvents(code, Kind.DEATHS, year, 4, 0, events));
    shipped.groupQuarters().forEach((year, people) -> addGroupQuarters(code, year, 0, people));
    NavigableMap<Integer, double[]> counts = new TreeMap<>();
    shipped
        .totals()
        .forEach((year, people) -> counts.put(Vintage.july(year), new double[] {people}));
    addTotals(code, new Vintage(Vintage.Standing.SHIPPED, counts));
  }

  public boolean hasCensus(Locality place, int year, double population) {
    Integer count = censuses.get(place.code() + " " + year);
    return count != null && count == population;
  }

  /** The series of a place's total population. Their counts have one cell. */
  public List<Vintage> totals(Locality place) {
    return totals.getOrDefault(place.code(), List.of());
  }

  /** The people in group quarters in July of a year. */
  public Optional<Double> groupQuarters(Locality place, int year) {
    return Optional.ofNullable(groupQuarters.getOrDefault(place.code(), new TreeMap<>()).get(year))
        .map(Figure::value);
  }

  /** The share of the quarters {@code from} (inclusive) to {@code to} (exclusive) that is known. */
  public double coverage(Locality place, int from, int to) {
    return series(place, Kind.BIRTHS).subMap(from, to).size() / (double) (to - from);
  }

  /**
   * The events of those quarters. An unknown quarter is taken to be like the nearest known one of a
   * whole year.
   */
  public double sum(Locality place, Kind kind, int from, int to) {
    NavigableMap<Integer, Figure> known = series(place, kind);
    Figure early =
        Objects.requireNonNullElse(known.higherEntry(known.firstKey()), known.firstEntry())
            .getValue();
    return IntStream.range(from, to)
        .mapToDouble(
            quarter ->
                (quarter < known.firstKey()
                        ? early
                        : requireNonNull(known.floorEntry(quarter)).getValue())
                    .value())
        .sum();
  }

  public NavigableMap<Integer, Double> byQuarter(Locality place, Kind kind) {
    NavigableMap<Integer, Double> events = new TreeMap<>();
    series(place, kind).forEach((quarter, figure) -> events.put(quarter, figure.value()));
    return events;
  }

  private NavigableMap<Integer, Figure> series(Locality place, Kind kind) {
    return quarters.getOrDefault(place.code(), Map.of()).getOrDefault(kind, new TreeMap<>());
  }

  public boolean isEmpty() {
    return totals.isEmpty() && quarters.isEmpty();
  }

  /**
   * Stores under {@code code} the sums of the figures of {@code parts}. Each file may have only
   * some of the parts. Where files overlap, the newest prevails.
   */
  public void joinUnder(String code, List<String> parts) {
    Map<Kind, NavigableMap<Integer, Figure>> events = new EnumMap<>(Kind.class);
    for (Kind kind : Kind.values()) {
      events.put(
          kind,
          sum(
              parts.stream()
                  .map(
                      part ->
                          quarters
                              .getOrDefault(part, Map.of())
                              .getOrDefault(kind, new TreeMap<>()))));
    }
    quarters.put(code, events);
    groupQuarters.put(
        code, sum(parts.stream().map(part -> groupQuarters.getOrDefault(part, new TreeMap<>()))));
    Map<Vintage.Span, Vintage> sums = new LinkedHashMap<>();
    for (String part : parts) {
      totals.getOrDefault(part, List.of()).stream()
          .collect(
              Collectors.toMap(
                  Vintage::span, series -> series, (one, same) -> one, LinkedHashMap::new))
          .forEach((span, series) -> sums.merge(span, series, Vintage::plus));
    }
    totals.put(code, new ArrayList<>(sums.values()));
  }

  private static NavigableMap<Integer, Figure> sum(Stream<NavigableMap<Integer, Figure>> parts) {
    NavigableMap<Integer, Figure> sums = new TreeMap<>();
    parts.forEach(
        part ->
            part.forEach(
                (when, figure) ->
                    sums.merge(
                        when,
                        figure,
                        (one, other) ->
                            one.vintage() == other.vintage()
                                ? new Figure(one.vintage(), one.value() + other.value())
                                : Figure.newer(one, other))));
    return sums;
  }

  /** The last year that any place has a total for; 0 if there is none. */
  public int lastYear() {
    return totals.values().stream()
        .flatMap(List::stream)
        .mapToInt(series -> Vintage.year(series.counts().lastKey()))
        .max()
        .orElse(0);
  }
}
