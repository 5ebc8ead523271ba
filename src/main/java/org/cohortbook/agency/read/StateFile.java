package org.cohortbook.agency.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.problem.InvalidInput;

/** The states and the nation by single age and sex: sc-est*-agesex-civ. */
public final class StateFile {
  private static final String NATION = "00";
  public static final List<Age> AGES = Age.bands(1, 85);

  private static final Pattern COLUMN = Pattern.compile("(ESTBASE|POPEST)(\\d{4})(?:_CIV)?");

  /** By July year; the April base goes under the negative of its year. */
  private final Map<Locality, NavigableMap<Integer, BySex<double[]>>> people =
      new LinkedHashMap<>();

  StateFile(AgencyTable table, Heading heading) {
    Origin file = table.origin();
    List<String> columns = heading.names().stream().filter(COLUMN.asMatchPredicate()).toList();
    Map<Locality, Integer> lines = new HashMap<>();
    CensusLine.forEach(
        table,
        heading,
        line -> {
          int sex = line.whole("SEX");
          int age = line.whole("AGE");
          if (sex < 1
              || sex > 2
              || age < 0
              || age >= AGES.size()
              || (line.whole("STATE") == 0 && line.whole("SUMLEV") != 10)) {
            return;
          }
          Locality state = line.state("NAME");
          lines.merge(state, 1, Integer::sum);
          for (String column : columns) {
            int year =
                Integer.parseInt(column.replaceAll("\\D", ""))
                    * (column.startsWith("EST") ? -1 : 1);
            people
                    .computeIfAbsent(state, absent -> new TreeMap<>())
                    .computeIfAbsent(year, absent -> BySex.of(each -> new double[AGES.size()]))
                    .get(Sex.BOTH.get(sex - 1))[age] =
                line.whole(column);
          }
        });
    lines.forEach(
        (state, count) -> {
          if (count != 2 * AGES.size()) {
            throw InvalidInput.at(
                file,
                ("%s has %s lines by sex and age; expected %s. The file may be cut short,"
                        + " so download it again")
                    .formatted(state, count, 2 * AGES.size()));
          }
        });
  }

  static boolean fits(Heading heading) {
    return heading.has("STATE", "NAME", "SEX", "AGE")
        && !heading.has("RACE")
        && heading.matches(COLUMN.pattern());
  }

  public List<Locality> states() {
    return people.keySet().stream().filter(place -> !place.code().equals(NATION)).toList();
  }

  public NavigableSet<Integer> years() {
    return people.values().stream()
        .findFirst()
        .orElse(new TreeMap<>())
        .navigableKeySet()
        .tailSet(0, false);
  }

  public double[] july(Locality state, Sex sex, int year) {
    return requireNonNull(requireNonNull(people.get(state)).get(year)).get(sex);
  }

  List<PlaceCounts> counts() {
    List<PlaceCounts> all = new ArrayList<>();
    for (Locality state : states()) {
      NavigableMap<Integer, double[]> dates = new TreeMap<>();
      requireNonNull(people.get(state))
          .forEach(
              (year, counts) -> {
                Headcount count = new Headcount(false);
                Sex.BOTH.forEach(
                    sex ->
                        AGES.forEach(age -> count.add(0, sex, age, counts.get(sex)[age.from()])));
                dates.put(year < 0 ? Vintage.april(-year) : Vintage.july(year), count.cells());
              });
      all.add(new PlaceCounts(state, new Vintage(Vintage.Standing.POSTCENSAL, dates)));
    }
    return all;
  }
}
