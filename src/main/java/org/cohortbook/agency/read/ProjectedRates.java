package org.cohortbook.agency.read;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Grid;
import org.cohortbook.table.Key;
import org.cohortbook.table.read.Labels;
import org.cohortbook.table.read.Numbers;

/**
 * The Congressional Budget Office's projected rates of fertility and mortality, by single year and
 * age.
 */
final class ProjectedRates {
  private static final String BIRTHS = "BIRTHS_PER_1000_FEMALES";
  private static final String DEATHS = "DEATHS_PER_1000_PEOPLE";

  /** The rates change smoothly, so every fifth year is enough. */
  private static final int STEP = 5;

  /** So few live longer that one row can stand for all later ages. */
  private static final int OLDEST = 100;

  /**
   * Death rates up to this year are left out, or the pandemic would be interpolated into the years
   * around it.
   */
  private static final int LAST_OF_THE_PANDEMIC = 2022;

  private ProjectedRates() {}

  static boolean fits(Heading heading) {
    return heading.has("YEAR", "AGE")
        && (heading.has(BIRTHS, "PLACE_OF_BIRTH") || heading.has(DEATHS, "SEX"));
  }

  /** Adds them to {@code rates}, and says what they are. Birth rates are those without a sex. */
  static String read(Grid file, Heading heading, Map<Key, Double> rates) {
    boolean births = heading.has(BIRTHS);
    int yearColumn = heading.column("YEAR");
    int ageColumn = heading.column("AGE");
    int who = heading.column(births ? "PLACE_OF_BIRTH" : "SEX");
    int value = heading.column(births ? BIRTHS : DEATHS);
    int[] rows =
        IntStream.range(heading.row() + 1, file.height())
            .filter(row -> RateTables.hasFigures(file, row))
            .toArray();
    Numbers numbers = RateTables.numbers(file, value, rows);
    int first =
        Arrays.stream(rows)
            .map(row -> (int) RateTables.number(file, row, yearColumn))
            .filter(year -> births || year > LAST_OF_THE_PANDEMIC)
            .min()
            .orElse(0);
    Map<Key, Double> read = new LinkedHashMap<>();
    for (int row : rows) {
      int year = (int) RateTables.number(file, row, yearColumn);
      int age = (int) RateTables.number(file, row, ageColumn);

      Optional<Sex> sex = Labels.sex(file.text(row, who));
      if (year < first || (year != first && year % STEP != 0) || age > OLDEST) {
        continue;
      }
      if (births && file.text(row, who).equalsIgnoreCase("all")) {
        read.merge(
            RateTables.key("", null, new Age(age / 5 * 5, age / 5 * 5 + 4), year),
            RateTables.number(numbers, file, row, value) / 5,
            Double::sum);
      } else if (!births && sex.isPresent()) {
        read.put(
            RateTables.key("", sex.get(), Age.of(age), year),
            RateTables.number(numbers, file, row, value) / 1000);
      }
    }
    Map<Key, Long> ages =
        read.keySet().stream()
            .collect(Collectors.groupingBy(key -> key.aged(null), Collectors.counting()));
    RateTables.expect(
        Set.copyOf(ages.values()).size() == 1
            && (births || ages.keySet().stream().map(Key::sex).distinct().count() == 2),
        file,
        "the same sexes and ages in every year. It may be cut short, so download it again");
    read.forEach((key, rate) -> rates.put(key, Math.rint(rate * 1e8) / 1e8));
    return "The Congressional Budget Office's %s from %s on, for every fifth year."
        .formatted(births ? "birth rates" : "chances of dying", first);
  }
}
