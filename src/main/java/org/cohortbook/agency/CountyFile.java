package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.jspecify.annotations.Nullable;

/** A county file by age and sex: cc-est*-alldata, co-est00int-alldata or cc-est*-syasex. */
final class CountyFile {
  private static final Pattern VINTAGE = Pattern.compile("(?i)est(20\\d\\d)(int)?");
  private static final List<List<String>> RACES =
      List.of(
          List.of("NHWA"),
          List.of("NHBA"),
          List.of("NHAA"),
          List.of("NHIA", "NHNA", "NHTOM"),
          List.of("H"));

  private final Path file;
  private final Map<Locality, NavigableMap<Integer, Headcount>> byCode = new LinkedHashMap<>();

  /** In the file for 2000-2010, AGEGRP 0 is infants and 99 the total; elsewhere 0 is the total. */
  private boolean intercensal;

  private CountyFile(Path file) {
    this.file = file;
  }

  static boolean fits(List<String> header) {
    return header.containsAll(List.of("COUNTY", "YEAR", "TOT_MALE", "TOT_FEMALE"))
        && (header.contains("AGEGRP") || header.contains("AGE"));
  }

  static CountyFile read(Path file) {
    CountyFile read = new CountyFile(file);
    List<String> header = CensusLine.header(file);
    read.intercensal =
        header.contains("WA_MALE") && !header.contains("WAC_MALE") && hasCode99(file, header);
    CensusLine.forEach(file, read::add);
    read.byCode.forEach(
        (county, years) ->
            years.forEach(
                (code, count) -> {
                  if (!count.isComplete()) {
                    throw InvalidInput.at(
                        file,
                        ("%s lacks some ages under YEAR %s; the file may be cut short, so"
                                + " download it again")
                            .formatted(county, code));
                  }
                }));
    return read;
  }

  private static boolean hasCode99(Path file, List<String> header) {
    Grid start = CsvReader.sample(file, 5000);
    return IntStream.range(0, start.height())
        .anyMatch(row -> start.text(row, header.indexOf("AGEGRP")).equals("99"));
  }

  private void add(CensusLine line) {
    Age age = age(line);
    if (age == null) {
      return;
    }
    boolean grouped = line.has("NHWA_MALE");
    Headcount count =
        byCode
            .computeIfAbsent(Locality.county(line), absent -> new TreeMap<>())
            .computeIfAbsent(line.whole("YEAR"), absent -> new Headcount(grouped));
    if (!count.see(age)) {
      throw InvalidInput.at(
          line.origin(),
          "this county, year and age are repeated; expected the file as the Census Bureau publishes"
              + " it");
    }
    for (Sex sex : Sex.BOTH) {
      int sum = 0;
      for (int group = 0; group < (grouped ? RACES.size() : 1); group++) {
        for (String race : grouped ? RACES.get(group) : List.of("TOT")) {
          int people = line.whole(race + "_" + sex.name());
          count.add(group, sex, age, people);
          sum += people;
        }
      }
      if (sum != line.whole("TOT_" + sex.name())) {
        throw InvalidInput.at(
            line.origin(),
            "the groups add up to " + sum + " " + sex + "s; expected TOT_" + sex.name());
      }
    }
  }

  /** Reads the line's age or age group; null if the line is a total of all ages. */
  private @Nullable Age age(CensusLine line) {
    int code = line.whole(line.has("AGEGRP") ? "AGEGRP" : "AGE");
    if (code == (!line.has("AGEGRP") ? 999 : intercensal ? 99 : 0)) {
      return null;
    }
    if (code < 0 || code > (line.has("AGEGRP") ? Age.GROUPS.size() : 85)) {
      throw InvalidInput.at(
          line.origin(),
          "the age code "
              + code
              + " is unknown; expected the file as the Census Bureau publishes it");
    }
    if (!line.has("AGEGRP")) {
      return Age.of(code);
    }
    return intercensal && code <= 1
        ? code == 0 ? Age.of(0) : new Age(1, 4)
        : Age.GROUPS.get(code - 1);
  }

  /** Adds each county's years: April for a census year, and July for the others. */
  void addTo(Downloads downloads) {
    Map<Integer, Integer> years = yearsByCode(downloads);
    byCode.forEach(
        (county, codes) ->
            codes.forEach(
                (code, count) -> {
                  if (years.containsKey(code)) {
                    downloads.add(county, years.get(code), count, code == 1);
                  }
                }));
  }

  /** The files do not say what their YEAR codes mean, and each decade's differ. */
  private Map<Integer, Integer> yearsByCode(Downloads downloads) {
    int last =
        byCode.values().stream()
            .mapToInt(NavigableMap::lastKey)
            .max()
            .orElseThrow(() -> InvalidInput.at(file, "the file has no counties"));
    Matcher name = VINTAGE.matcher(String.valueOf(file.getFileName()));
    int vintage = name.find() ? Integer.parseInt(name.group(1)) : 0;
    boolean twoAprils = !intercensal && hasTwoAprils(vintage);
    int decade =
        intercensal
            ? 2000
            : twoAprils ? matchingDecade(downloads, vintage) : last >= 12 ? 2010 : 2020;
    int firstJuly = twoAprils ? 3 : 2;
    Map<Integer, Integer> years = new HashMap<>(Map.of(1, decade));
    IntStream.rangeClosed(1, 9).forEach(i -> years.put(firstJuly + i, decade + i));
    if (last >= firstJuly + 10) {
      years.put(firstJuly + 10, decade + 10);
    }
    downloads.note(
        "%s: YEAR 1 is read as April %s, and YEAR %s as July %s."
            .formatted(file.getFileName(), decade, firstJuly + 1, decade + 1));
    return years;
  }

  /** Whether codes 1 and 2 are the census and its barely revised base, with no ageing between. */
  private boolean hasTwoAprils(int vintage) {
    double early = 0;
    double later = 0;
    for (NavigableMap<Integer, Headcount> codes : byCode.values()) {
      if (codes.keySet().containsAll(List.of(1, 2, 3))) {
        early += requireNonNull(codes.get(1)).distance(requireNonNull(codes.get(2)));
        later += requireNonNull(codes.get(2)).distance(requireNonNull(codes.get(3)));
      }
    }
    if (later == 0 && vintage == 0) {
      throw InvalidInput.at(
          file,
          "its vintage cannot be told without YEAR codes 1 to 3; expected the whole file, or its"
              + " published name");
    }
    // A quarter of a year against a whole one gives about 0.25; a revision against a quarter, 0.
    double ratio = early / later;
    if (vintage == 0 || ratio < 0.02) {
      return ratio < 0.12;
    }
    return vintage <= 2020 && !file.toString().contains(vintage + "int");
  }

  /**
   * Finds the decade of a file from the other files or its name, since those of the 2000s and the
   * 2010s look alike.
   */
  private int matchingDecade(Downloads downloads, int vintage) {
    for (Map.Entry<Locality, NavigableMap<Integer, Headcount>> county : byCode.entrySet()) {
      Headcount census = county.getValue().get(1);
      for (int decade : List.of(2010, 2000)) {
        if (census != null
            && downloads.components().hasCensus(county.getKey(), decade, census.total())) {
          return decade;
        }
      }
    }
    return vintage != 0 && vintage < 2010 ? 2000 : 2010;
  }
}
