package org.cohortbook.agency;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.cohortbook.agency.figure.Profile;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.agency.shipped.CountyFigures;

/** An area's households, homes and group quarters. */
final class HouseholdTables {
  private static final String ADULTS = "18+";

  private final Downloads downloads;
  private final Imported tables;

  HouseholdTables(Downloads downloads, Imported tables) {
    this.downloads = downloads;
    this.tables = tables;
  }

  /**
   * The people in group quarters by year: of each kind where the kinds are known, and else in all.
   */
  record Quarters(
      NavigableMap<Integer, Map<String, Double>> byKind, NavigableMap<Integer, Double> totals) {}

  Quarters write(AreaHistory area) {
    Optional<CountyFigures.Census> census =
        area.places().size() == 1 ? downloads.census(area.places().get(0)) : Optional.empty();
    return census
        .map(counted -> new Quarters(fromCensus(area, counted), new TreeMap<>()))
        .orElseGet(() -> new Quarters(new TreeMap<>(), fromFiles(area)));
  }

  private void addHouseholds(AreaHistory area, int year, double households, Object homes) {
    tables
        .table("households", "area,year,households,housing_units")
        .add(area.name(), year, households, homes);
  }

  private void addQuarters(AreaHistory area, String kind, int year, double people) {
    tables
        .table("group-quarters", "area,kind,age,year,population")
        .add(area.name(), kind, kind.equals("juvenile") ? "10-19" : ADULTS, year, people);
  }

  /**
   * The Bureau's estimates of group quarters in the model's years. That of July 2020 is dropped if
   * there is a later one, since campuses were empty then.
   */
  private NavigableMap<Integer, Double> estimated(AreaHistory area) {
    NavigableMap<Integer, Double> quarters = new TreeMap<>();
    for (int year : area.years()) {
      // A base year that is later than the estimates takes the last of them.
      int known = area.hasTotal(year) ? year : year - 1;
      List<Double> parts =
          area.places().stream()
              .flatMap(
                  place ->
                      downloads
                          .components()
                          .groupQuarters(place, year == area.years().last() ? known : year)
                          .stream())
              .toList();
      if (parts.size() == area.places().size()) {
        quarters.put(year, parts.stream().mapToDouble(people -> people).sum());
      }
    }
    if (quarters.higherKey(EmptyCampuses.YEAR) != null) {
      quarters.remove(EmptyCampuses.YEAR);
    }
    return quarters;
  }

  private NavigableMap<Integer, Map<String, Double>> fromCensus(
      AreaHistory area, CountyFigures.Census census) {
    addHouseholds(area, census.year(), census.households(), census.homes());
    double counted = census.quarters().values().stream().mapToDouble(people -> people).sum();
    NavigableMap<Integer, Double> totals = estimated(area);
    totals.put(census.year(), counted);
    NavigableMap<Integer, Map<String, Double>> kinds = new TreeMap<>();
    (counted == 0 ? Map.of("other", 1.0) : census.quarters())
        .forEach(
            (kind, people) ->
                totals.forEach(
                    (year, total) -> {
                      if (people > 0) {
                        double persons = Math.rint(people * total / Math.max(1, counted));
                        addQuarters(area, kind, year, persons);
                        kinds.computeIfAbsent(year, absent -> new HashMap<>()).put(kind, persons);
                      }
                    }));
    downloads
        .notes()
        .assume(
            "Households, homes and vacancy are calibrated on the census of %s. Group quarters have its kinds, in the same shares of the Bureau's totals for other years."
                .formatted(census.year()));
    return kinds;
  }

  private NavigableMap<Integer, Double> fromFiles(AreaHistory area) {
    NavigableMap<Integer, Double> quarters = new TreeMap<>();
    Set<Integer> counted = new HashSet<>();
    downloads
        .profiles(area.places())
        .forEach(
            (date, profile) -> {
              int year = Vintage.year(date);
              profile
                  .count(Profile.Topic.GROUP_QUARTERS)
                  .ifPresent(people -> quarters.putIfAbsent(year, people));
              profile
                  .count(Profile.Topic.HOUSEHOLDS)
                  .filter(households -> counted.add(year))
                  .ifPresent(
                      households ->
                          addHouseholds(
                              area,
                              year,
                              households,
                              profile
                                  .count(Profile.Topic.HOMES)
                                  .<Object>map(homes -> homes)
                                  .orElse("")));
            });
    estimated(area)
        .forEach(
            (year, people) ->
                quarters.merge(
                    year,
                    people,
                    (census, estimate) -> year == EmptyCampuses.YEAR ? census : estimate));
    quarters.forEach((year, people) -> addQuarters(area, "", year, people));
    if (!quarters.isEmpty()) {
      downloads
          .notes()
          .assume(
              "Where group quarters have no kinds or ages, those that are no special population are"
                  + " spread over all adults.");
    }
    return quarters;
  }
}
