package org.cohortbook.agency.read;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.read.Labels;

/**
 * Births by county and mother's age, from CDC WONDER. They give a county its own ages of
 * childbearing.
 */
public final class LocalBirths {
  private static final Pattern YEAR = Pattern.compile("(?<!\\d)(19|20)\\d\\d(?!\\d)");

  /** Fewer births than this say little about a rate. */
  private static final int FEWEST = 20;

  /**
   * The births of one five-year age, and the years that its women lived; NaN where the file
   * withholds either.
   */
  private record Events(double births, double women) {
    Events plus(Events other) {
      return new Events(births + other.births, women + other.women);
    }
  }

  private final Map<String, Map<Age, Events>> counties = new HashMap<>();
  private final NavigableSet<Integer> years = new TreeSet<>();

  private static List<String> header(Grid file) {
    return file.texts(0).stream().map(Spelling::fold).toList();
  }

  static boolean fits(Grid start) {
    return header(start).contains("births")
        && header(start).stream().anyMatch(name -> name.contains("mother"));
  }

  /** WONDER's older exports are tab-separated text files. */
  static boolean isTextExport(Path file) {
    return String.valueOf(file.getFileName()).matches("(?i)natality.*\\.(txt|tsv)");
  }

  private static int column(List<String> header, String pattern) {
    return IntStream.range(0, header.size())
        .filter(i -> header.get(i).matches(pattern))
        .findFirst()
        .orElse(-1);
  }

  /** Says what the file holds. */
  String read(Grid file) {
    if (!years.isEmpty()) {
      throw InvalidInput.at(
          file.origin(),
          "this is a second export of births; expected one, with all the counties and years");
    }
    List<String> header = header(file);
    int county = column(header, "county.* code");
    int age = column(header, "(age of mother|mother's (single-year )?age).*");
    int year = column(header, "year");
    int women = column(header, "female population");
    RateTables.expect(
        county >= 0 && age >= 0, file, "results grouped by county and by the age of the mother");
    Set<Integer> asked = new TreeSet<>();
    for (int row = 1; row < file.height(); row++) {
      String note = header.get(0).equals("notes") ? file.text(row, 0) : "";
      Optional<Age> mothers =
          Labels.age(file.text(row, age))
              .map(band -> band.to() < 15 ? new Age(10, 14) : band)
              .flatMap(
                  band -> Age.GROUPS.stream().filter(group -> group.contains(band)).findFirst());
      if (note.isEmpty() && mothers.isPresent() && file.text(row, county).matches("\\d{4,5}")) {
        String code =
            ChangedCounties.current(
                String.format(Locale.ROOT, "%05d", Integer.parseInt(file.text(row, county))));

        counties
            .computeIfAbsent(code, absent -> new TreeMap<>())
            .merge(
                mothers.get(),
                new Events(
                    count(file, row, header.indexOf("births")),
                    women < 0 ? Double.NaN : count(file, row, women)),
                Events::plus);
        years.addAll(year < 0 ? List.of() : years(file.text(row, year)));
      } else if (note.startsWith("Year:")) {
        years.addAll(years(note));
      } else if (note.startsWith("Dataset:") && years(note).size() == 2) {
        IntStream.rangeClosed(years(note).get(0), years(note).get(1)).forEach(asked::add);
      }
    }
    years.addAll(years.isEmpty() ? asked : Set.of());
    RateTables.expect(
        !years.isEmpty() && !counties.isEmpty(),
        file,
        "births by county, and the notes at the end that give their years");
    return "Births by county and mother's age, %s to %s.".formatted(years.first(), years.last());
  }

  private static List<Integer> years(String text) {
    return YEAR.matcher(text).results().map(year -> Integer.parseInt(year.group())).toList();
  }

  private static double count(Grid file, int row, int column) {
    return file.text(row, column).matches("(?i)suppressed|not (available|applicable)|missing.*|")
        ? Double.NaN
        : RateTables.number(file, row, column);
  }

  public boolean isEmpty() {
    return counties.isEmpty();
  }

  public boolean has(Locality place) {
    return counties.containsKey(place.code());
  }

  public int middleYear() {
    return (years.first() + years.last()) / 2;
  }

  /**
   * Births a year for 1,000 women of these places together, at the ages that have enough births.
   *
   * @param people their cells in the middle year, for a file that does not count the women
   */
  public Map<Age, Double> rates(List<Locality> places, double[] people) {
    Map<Age, Double> rates = new TreeMap<>();
    for (Age age : Age.GROUPS) {
      Events all =
          places.stream()
              .map(
                  place ->
                      requireNonNull(counties.get(place.code()))
                          .getOrDefault(age, new Events(Double.NaN, 0)))
              .reduce(Events::plus)
              .orElseThrow();
      double women =
          Double.isNaN(all.women())
              ? years.size()
                  * Headcount.ungrouped(people)[
                      Headcount.position(0, Sex.FEMALE, Age.GROUPS.indexOf(age))]
              : all.women();
      if (all.births() >= FEWEST && women > 0) {
        rates.put(age, 1000 * all.births() / women);
      }
    }
    return rates;
  }
}
