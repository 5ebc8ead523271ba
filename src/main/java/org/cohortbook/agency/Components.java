package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.agency.shipped.CountyFigures;

/**
 * The counties' totals, group quarters, births, deaths and migration, from co-est*-alldata and
 * co-est00int-tot. A year's events run from July to June, but a decade's first cover only April to
 * June. They are kept by the quarter in which they fall.
 */
final class Components {
  /** The prefixes of the columns that are read. */
  enum Kind {
    BIRTHS,
    DEATHS,
    NETMIG,
    INTERNATIONALMIG
  }

  private static final Pattern TOTAL = Pattern.compile("POPESTIMATE\\d{4}");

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

  static boolean fits(List<String> header) {
    return header.containsAll(List.of("COUNTY", "STNAME"))
        && !header.contains("PLACE")
        && !header.contains("SEX")
        && !header.contains("RACE")
        && (header.stream().anyMatch(TOTAL.asMatchPredicate())
            || header.stream().anyMatch(name -> name.matches("BIRTHS\\d{4}")));
  }

  /** Says what the file holds. */
  String read(Path file) {
    List<String> header = CensusLine.header(file);
    int[] years =
        header.stream()
            .filter(name -> name.matches("(POPESTIMATE|BIRTHS)\\d{4}"))
            .mapToInt(name -> Integer.parseInt(name.substring(name.length() - 4)))
            .distinct()
            .sorted()
            .toArray();
    int last = years[years.length - 1];
    boolean events = header.contains("BIRTHS" + last);
    CensusLine.forEach(
        file,
        line -> {
          String code =
              (line.whole("COUNTY") == 0 ? Locality.state(line, "STNAME") : Locality.county(line))
                  .code();
          readTotals(line, code, years);
          for (int year : years) {
            find(line, "GQESTIMATES" + year)
                .ifPresent(
                    people ->
                        groupQuarters
                            .computeIfAbsent(code, absent -> new TreeMap<>())
                            .merge(year, new Figure(last, people), Figure::newer));
            if (events && !line.isBlank("BIRTHS" + year)) {
              for (Kind kind : Kind.values()) {
                add(
                    code,
                    kind,
                    year,
                    year % 10 == 0 && year == years[0] ? 1 : 4,
                    new Figure(last, line.whole(kind.name() + year)));
              }
            }
          }
        });
    return "County totals%s for %s to %s."
        .formatted(events ? ", births and deaths" : "", years[0], last);
  }

  /** Spreads the events of a year over the last so many of its quarters. */
  private void add(String code, Kind kind, int year, int count, Figure events) {
    NavigableMap<Integer, Figure> known =
        quarters
            .computeIfAbsent(code, absent -> new EnumMap<>(Kind.class))
            .computeIfAbsent(kind, absent -> new TreeMap<>());
    Figure each = new Figure(events.vintage(), events.value() / count);
    IntStream.range(0, count)
        .forEach(back -> known.merge(Vintage.april(year) - back, each, Figure::newer));
  }

  /** Adds the shipped figures, which give way to those of any file. */
  void add(String code, CountyFigures shipped) {
    shipped
        .births()
        .forEach((year, events) -> add(code, Kind.BIRTHS, year, 4, new Figure(0, events)));
    shipped
        .deaths()
        .forEach((year, events) -> add(code, Kind.DEATHS, year, 4, new Figure(0, events)));
    shipped
        .groupQuarters()
        .forEach(
            (year, people) ->
                groupQuarters
                    .computeIfAbsent(code, absent -> new TreeMap<>())
                    .putIfAbsent(year, new Figure(0, people)));
    NavigableMap<Integer, double[]> counts = new TreeMap<>();
    shipped
        .totals()
        .forEach((year, people) -> counts.put(Vintage.july(year), new double[] {people}));
    totals
        .computeIfAbsent(code, absent -> new ArrayList<>())
        .add(new Vintage(Vintage.Standing.SHIPPED, counts));
  }

  private static OptionalInt find(CensusLine line, String column) {
    return line.has(column) && !line.isBlank(column)
        ? OptionalInt.of(line.whole(column))
        : OptionalInt.empty();
  }

  private void readTotals(CensusLine line, String code, int[] years) {
    int decade = years[0] / 10 * 10;
    find(line, "CENSUS" + decade + "POP")
        .ifPresent(count -> censuses.put(code + " " + decade, count));
    NavigableMap<Integer, double[]> counts = new TreeMap<>();
    BiConsumer<String, Integer> take =
        (column, date) ->
            find(line, column).ifPresent(count -> counts.put(date, new double[] {count}));
    take.accept("ESTIMATESBASE" + decade, Vintage.april(decade));
    take.accept("CENSUS" + (decade + 10) + "POP", Vintage.april(decade + 10));
    boolean revised = counts.containsKey(Vintage.april(decade + 10));
    Arrays.stream(years).forEach(year -> take.accept("POPESTIMATE" + year, Vintage.july(year)));
    if (!counts.isEmpty()) {
      totals
          .computeIfAbsent(code, absent -> new ArrayList<>())
          .add(
              new Vintage(
                  revised ? Vintage.Standing.INTERCENSAL : Vintage.Standing.POSTCENSAL, counts));
    }
  }

  boolean hasCensus(Locality place, int year, double population) {
    Integer count = censuses.get(place.code() + " " + year);
    return count != null && count == population;
  }

  /** Each with counts of one cell. */
  List<Vintage> totals(Locality place) {
    return totals.getOrDefault(place.code(), List.of());
  }

  /** The people in group quarters in July of a year. */
  Optional<Double> groupQuarters(Locality place, int year) {
    return Optional.ofNullable(groupQuarters.getOrDefault(place.code(), new TreeMap<>()).get(year))
        .map(Figure::value);
  }

  /** The share of the quarters {@code from} (inclusive) to {@code to} (exclusive) that is known. */
  double coverage(Locality place, int from, int to) {
    return series(place, Kind.BIRTHS).subMap(from, to).size() / (double) (to - from);
  }

  /**
   * The events of those quarters. An unknown quarter is taken to be like the nearest known one of a
   * whole year.
   */
  double sum(Locality place, Kind kind, int from, int to) {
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

  NavigableMap<Integer, Double> byQuarter(Locality place, Kind kind) {
    NavigableMap<Integer, Double> events = new TreeMap<>();
    series(place, kind).forEach((quarter, figure) -> events.put(quarter, figure.value()));
    return events;
  }

  private NavigableMap<Integer, Figure> series(Locality place, Kind kind) {
    return quarters.getOrDefault(place.code(), Map.of()).getOrDefault(kind, new TreeMap<>());
  }
}
