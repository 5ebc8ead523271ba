package org.cohortbook.agency.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Components;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.problem.InvalidInput;
import org.jspecify.annotations.Nullable;

/**
 * A county file by age and sex: cc-est*-alldata, co-est00int-alldata, cc-est*-agesex or
 * cc-est*-syasex.
 */
final class CountyFile {
  private static final Pattern VINTAGE = Pattern.compile("(?i)(?:est|vintage )(20\\d\\d)(int)?");
  private static final List<List<String>> RACES =
      List.of(
          List.of("NHWA"),
          List.of("NHBA"),
          List.of("NHAA"),
          List.of("NHIA", "NHNA", "NHTOM"),
          List.of("H"));

  private final SourceFile source;
  private final Origin origin;

  /** Its titles and then its name, either of which may give its vintage. */
  private final String title;

  private final Map<Locality, NavigableMap<Integer, Headcount>> counties = new LinkedHashMap<>();

  /**
   * In the intercensal file for 2000-2010, AGEGRP 0 is infants and 99 the total; elsewhere 0 is the
   * total.
   */
  private final boolean isIntercensal2000s;

  private CountyFile(AgencyTable table, Heading heading) {
    source = table.source();
    origin = table.origin();
    title = String.join(" ", table.titles(heading.row())) + " " + source.name();
    isIntercensal2000s =
        heading.has("AGEGRP") && !heading.has("WAC_MALE") && hasCode99(table, heading);
  }

  static boolean fits(Heading heading) {
    return (heading.has("STATE", "COUNTY", "YEAR") || heading.has("MUNICIPIO", "YEAR"))
        && (heading.has("AGE04_MALE")
            || (heading.has("TOT_MALE", "TOT_FEMALE") && heading.matches("AGE(GRP)?")));
  }

  static CountyFile read(AgencyTable table, Heading heading) {
    CountyFile file = new CountyFile(table, heading);

    CensusLine.forEach(table, heading, heading.has("AGE04_MALE") ? file::addAllAges : file::add);
    file.requireComplete();
    return file;
  }

  /** Refuses a file that was cut short: within a year, or between the years of its last county. */
  private void requireComplete() {
    if (counties.isEmpty()) {
      throw InvalidInput.at(
          origin, "the file has no counties; it may be cut short, so download it again");
    }
    Locality last = List.copyOf(counties.keySet()).get(counties.size() - 1);
    Set<Integer> codes = counties.values().iterator().next().keySet();
    counties.forEach(
        (county, years) -> {
          Optional<Integer> lacking =
              Stream.concat(codes.stream(), years.keySet().stream())
                  .filter(
                      code ->
                          years.containsKey(code)
                              ? !requireNonNull(years.get(code)).isComplete()
                              : code > years.lastKey() && county.equals(last))
                  .findFirst();
          if (lacking.isPresent()) {
            throw InvalidInput.at(
                origin,
                "%s lacks some ages under YEAR %s; the file may be cut short, so download it again"
                    .formatted(county, lacking.get()));
          }
        });
  }

  private static boolean hasCode99(AgencyTable table, Heading heading) {
    int column = heading.column("AGEGRP");
    AtomicBoolean found = new AtomicBoolean();
    table.scan(
        (line, cells) -> {
          found.set(
              line > heading.row() && column < cells.length && cells[column].shown().equals("99"));
          return !found.get();
        });
    return found.get();
  }

  private Headcount count(CensusLine line, boolean grouped, Age age) {
    Headcount count =
        counties
            .computeIfAbsent(line.county(), absent -> new TreeMap<>())
            .computeIfAbsent(line.whole("YEAR"), absent -> new Headcount(grouped));
    if (!count.see(age)) {
      throw InvalidInput.at(
          line.origin(),
          "this county, year and age are repeated; expected the file as the Census Bureau publishes"
              + " it");
    }
    return count;
  }

  /** A line of the agesex file has a column for each sex and age group. */
  private void addAllAges(CensusLine line) {
    if (line.isCrossedOut("AGE04_MALE")) {
      return;
    }
    Headcount count = count(line, false, Age.andOver(0));
    for (Age age : Age.GROUPS) {
      String column = "AGE" + age.from() + (age.isOpen() ? "PLUS" : age.to());
      count.add(0, Sex.MALE, age, line.whole(column + "_MALE"));
      count.add(0, Sex.FEMALE, age, line.whole(column + "_FEM"));
    }
    if (line.has("POPESTIMATE") && Headcount.total(count.cells()) != line.whole("POPESTIMATE")) {
      throw InvalidInput.at(
          line.origin(),
          "the ages add up to "
              + Unit.plain(Headcount.total(count.cells()))
              + "; expected POPESTIMATE");
    }
  }

  private void add(CensusLine line) {
    Age age = age(line);
    if (age == null || line.isCrossedOut("TOT_MALE")) {
      return;
    }
    boolean grouped = line.has("NHWA_MALE");
    Headcount count = count(line, grouped, age);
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
    if (code == (!line.has("AGEGRP") ? 999 : isIntercensal2000s ? 99 : 0)) {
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
    return isIntercensal2000s && code <= 1
        ? code == 0 ? Age.of(0) : new Age(1, 4)
        : Age.GROUPS.get(code - 1);
  }

  /**
   * Each county's series. The files do not say what their YEAR codes mean, and each decade's
   * differ.
   */
  List<PlaceCounts> counts(Components components, Notes notes) {
    int last = counties.values().stream().mapToInt(NavigableMap::lastKey).max().orElseThrow();
    Matcher name = VINTAGE.matcher(title);
    int vintage = name.find() ? Integer.parseInt(name.group(1)) : 0;
    boolean twoAprils =
        !isIntercensal2000s && hasTwoAprils(vintage, vintage != 0 && name.group(2) != null, last);
    // A whole decade with only one April is intercensal. That of the 2000s ends with a July.
    boolean revised = isIntercensal2000s || (!twoAprils && last >= 12);
    int decade =
        twoAprils
            ? matchingDecade(components, notes, vintage)
            : isIntercensal2000s || last > 12 ? 2000 : revised ? 2010 : 2020;
    Map<Integer, Integer> dates = dates(decade, twoAprils, revised, last);
    notes.read(
        source,
        "%s estimates by age and sex. YEAR 1 is read as April %s, and YEAR %s as %s."
            .formatted(
                revised ? "Intercensal" : "Postcensal",
                decade,
                last,
                Vintage.words(dates.getOrDefault(last, Vintage.april(decade)))));
    List<PlaceCounts> all = new ArrayList<>();
    counties.forEach(
        (county, codes) -> {
          NavigableMap<Integer, double[]> counts = new TreeMap<>();
          codes.forEach(
              (code, count) -> {
                if (dates.containsKey(code)) {
                  counts.put(dates.get(code), count.cells());
                }
              });
          if (!counts.isEmpty()) {
            all.add(
                new PlaceCounts(
                    county,
                    new Vintage(
                        revised ? Vintage.Standing.INTERCENSAL : Vintage.Standing.POSTCENSAL,
                        counts)));
          }
        });
    return all;
  }

  /** The date of each YEAR code, up to the {@code last} code of the file. */
  private static Map<Integer, Integer> dates(
      int decade, boolean twoAprils, boolean revised, int last) {
    int firstJuly = twoAprils ? 3 : 2;
    Map<Integer, Integer> dates = new HashMap<>(Map.of(1, Vintage.april(decade)));
    IntStream.range(0, 10).forEach(i -> dates.put(firstJuly + i, Vintage.july(decade + i)));
    if (last >= firstJuly + 10) {
      // The last code is the next July, unless it is an intercensal file's census.
      dates.put(last, Vintage.july(decade + 10));
      if (revised || last > firstJuly + 10) {
        dates.put(firstJuly + 10, Vintage.april(decade + 10));
      }
    }
    return dates;
  }

  /** Whether codes 1 and 2 are the census and its barely revised base, with no ageing between. */
  private boolean hasTwoAprils(int vintage, boolean namedIntercensal, int last) {
    // A name that agrees with the number of codes settles it.
    if (namedIntercensal ? last == 12 : vintage > 2020 && last == vintage - 2018) {
      return false;
    }
    double early = 0;
    double later = 0;
    for (NavigableMap<Integer, Headcount> codes : counties.values()) {
      if (codes.keySet().containsAll(List.of(1, 2, 3))) {
        early += requireNonNull(codes.get(1)).distance(requireNonNull(codes.get(2)));
        later += requireNonNull(codes.get(2)).distance(requireNonNull(codes.get(3)));
      }
    }
    if (later == 0 && vintage == 0) {
      throw InvalidInput.at(
          origin,
          "its vintage cannot be told without YEAR codes 1 to 3; expected the whole file, or its"
              + " published name");
    }
    // With one April, the steps are a quarter and a year, so the ratio is about 0.25. With two, the
    // first step is only a revision, and the ratio is near 0.
    double ratio = early / later;
    if (vintage == 0 || ratio < 0.02) {
      return ratio < 0.12;
    }
    return vintage <= 2020 && !namedIntercensal;
  }

  /**
   * Finds the decade of a file from the other files or its name, since those of the 2000s and the
   * 2010s look alike.
   */
  private int matchingDecade(Components components, Notes notes, int vintage) {
    for (Map.Entry<Locality, NavigableMap<Integer, Headcount>> county : counties.entrySet()) {
      Headcount census = county.getValue().get(1);
      for (int decade : List.of(2010, 2000)) {
        if (census != null
            && components.hasCensus(county.getKey(), decade, Headcount.total(census.cells()))) {
          return decade;
        }
      }
    }
    if (vintage == 0) {
      notes.warn(
          "",
          source.name()
              + " is taken to be of the 2010s. If it is of the 2000s, give it its published"
              + " name, such as cc-est2010-alldata.csv.");
    }
    return vintage != 0 && vintage <= 2010 ? 2000 : 2010;
  }
}
