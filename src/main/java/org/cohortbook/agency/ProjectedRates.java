package org.cohortbook.agency;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Grid;
import org.cohortbook.table.Key;
import org.cohortbook.table.read.Labels;

/**
 * The Congressional Budget Office's projected rates of fertility and mortality, by single year and
 * age.
 */
final class ProjectedRates {
  private static final String BIRTHS = "births_per_1000_females";
  private static final String DEATHS = "deaths_per_1000_people";

  /** The rates change smoothly, so every fifth year is enough. */
  private static final int STEP = 5;

  /** So few live longer that one row can stand for all later ages. */
  private static final int OLDEST = 100;

  /** The years before and after take their rates from their neighbors, so these are left out. */
  private static final int LAST_OF_THE_PANDEMIC = 2022;

  private ProjectedRates() {}

  static boolean fits(Grid start) {
    return start.text(0, 0).equalsIgnoreCase("year")
        && start.text(0, 1).equalsIgnoreCase("age")
        && Set.of(BIRTHS, DEATHS).contains(start.text(0, 3).toLowerCase(Locale.ROOT));
  }

  /** Adds them to the national rates, and says what they are. */
  static String read(Grid file, NationalRates rates) {
    boolean births = file.text(0, 3).equalsIgnoreCase(BIRTHS);
    Map<Key, Double> read = new LinkedHashMap<>();
    int first = 0;
    for (int row = 1; row < file.height(); row++) {
      if (file.text(row, 0).isEmpty()) {
        continue;
      }
      int year = (int) RateTables.number(file, row, 0);
      int age = (int) RateTables.number(file, row, 1);
      if (!births && year <= LAST_OF_THE_PANDEMIC) {
        continue;
      }
      first = first == 0 ? year : first;
      Optional<Sex> sex = Labels.sex(file.text(row, 2));
      if ((year != first && year % STEP != 0) || age > OLDEST) {
        continue;
      }
      if (births && file.text(row, 2).equalsIgnoreCase("all")) {
        read.merge(
            RateTables.key("", null, new Age(age / 5 * 5, age / 5 * 5 + 4), year),
            RateTables.number(file, row, 3) / 5,
            Double::sum);
      } else if (!births && sex.isPresent()) {
        read.put(
            RateTables.key("", sex.get(), Age.of(age), year),
            RateTables.number(file, row, 3) / 1000);
      }
    }
    Map<Key, Long> ages =
        read.keySet().stream()
            .collect(Collectors.groupingBy(key -> key.aged(null), Collectors.counting()));
    RateTables.expect(
        Set.copyOf(ages.values()).size() == 1,
        file,
        "the same ages in every year. It may be cut short, so download it again");
    read.forEach((key, rate) -> rates.project(key, Math.rint(rate * 1e8) / 1e8));
    return "The Congressional Budget Office's %s from %s on, for every fifth year."
        .formatted(births ? "birth rates" : "chances of dying", first);
  }
}
