package org.cohortbook.agency;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Births, deaths and migration from co-est*-alldata. A year's column runs from July to June, but a
 * decade's first covers only April to June. They are kept by quarter, numbered year x 4 + 0 to 3.
 */
final class Components {
  /** The prefixes of the columns that are read. */
  enum Kind {
    BIRTHS,
    DEATHS,
    NETMIG,
    INTERNATIONALMIG
  }

  private static final Pattern BIRTHS = Pattern.compile("BIRTHS\\d{4}");

  private final Map<String, Map<Kind, NavigableMap<Integer, Double>>> quarters = new HashMap<>();
  private final Map<String, Integer> censuses = new HashMap<>();

  static boolean fits(List<String> header) {
    return header.contains("COUNTY") && header.stream().anyMatch(BIRTHS.asMatchPredicate());
  }

  static int april(int year) {
    return 4 * year + 1;
  }

  void read(Path file) {
    int[] years =
        CensusLine.header(file).stream()
            .filter(BIRTHS.asMatchPredicate())
            .mapToInt(name -> Integer.parseInt(name.substring(6)))
            .sorted()
            .toArray();
    CensusLine.forEach(
        file,
        line -> {
          String code =
              (line.whole("COUNTY") == 0 ? Locality.state(line, "STNAME") : Locality.county(line))
                  .code();
          if (line.has("CENSUS" + years[0] + "POP")
              && line.text("CENSUS" + years[0] + "POP").matches("\\d+")) {
            censuses.put(code + " " + years[0], line.whole("CENSUS" + years[0] + "POP"));
          }
          for (Kind kind : Kind.values()) {
            NavigableMap<Integer, Double> own =
                quarters
                    .computeIfAbsent(code, absent -> new EnumMap<>(Kind.class))
                    .computeIfAbsent(kind, absent -> new TreeMap<>());
            for (int year : years) {
              int count = year % 10 == 0 && year == years[0] ? 1 : 4;
              double each = line.whole(kind.name() + year) / (double) count;
              IntStream.range(0, count).forEach(back -> own.put(april(year) - back, each));
            }
          }
        });
  }

  boolean hasCensus(Locality place, int year, double population) {
    Integer count = censuses.get(place.code() + " " + year);
    return count != null && count == population;
  }

  /** The share of the quarters {@code from} (inclusive) to {@code to} (exclusive) that is known. */
  double coverage(Locality place, int from, int to) {
    return series(place, Kind.BIRTHS).subMap(from, to).size() / (double) (to - from);
  }

  /** The events of those quarters. An unknown quarter is taken to be like the nearest known one. */
  double sum(Locality place, Kind kind, int from, int to) {
    NavigableMap<Integer, Double> known = series(place, kind);
    return IntStream.range(from, to)
        .mapToDouble(
            quarter ->
                Objects.requireNonNullElse(known.floorEntry(quarter), known.firstEntry())
                    .getValue())
        .sum();
  }

  private NavigableMap<Integer, Double> series(Locality place, Kind kind) {
    return quarters.getOrDefault(place.code(), Map.of()).getOrDefault(kind, new TreeMap<>());
  }
}
