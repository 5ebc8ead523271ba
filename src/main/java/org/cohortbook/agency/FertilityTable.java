package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.cohortbook.agency.figure.LocalBirths;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.calc.Expr;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Age;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;
import org.cohortbook.table.Series;
import org.cohortbook.table.Tables;

/**
 * Writes the table of birth rates. These are the nation's, except that an area with births of its
 * own multiplies them by its ratio to the nation at each age.
 */
final class FertilityTable {
  /**
   * The ages without a rate of the area's own get a warning if they have more than this share of
   * the nation's fertility.
   */
  private static final double MOST_LACKING = 0.02;

  private final NationalRates rates;
  private final LocalBirths births;
  private final Notes notes;
  private final List<String> groups;
  private final int first;
  private final Listing rows;

  /** {@code first} is the first year of history. */
  FertilityTable(Downloads downloads, List<String> groups, int first, Imported tables) {
    rates = downloads.rates();
    births = downloads.births();
    notes = downloads.notes();
    this.groups = groups;
    this.first = first;
    rows = tables.table("fertility", "area,group,age,year,births_per_1000");
  }

  void write(List<AreaHistory> areas) {
    Map<String, Map<Age, Double>> local = new LinkedHashMap<>();
    List<String> unnamed = new ArrayList<>();
    for (AreaHistory area : areas) {
      if (area.places().stream().allMatch(births::has)) {
        ratios(area).ifPresent(ratios -> local.put(area.name(), ratios));
      } else {
        unnamed.add(area.name());
      }
    }
    if (local.size() < areas.size()) {
      add("", Map.of());
    }
    local.forEach(this::add);
    if (!births.isEmpty() && !unnamed.isEmpty()) {
      notes.assume(
          "WONDER names only counties of 100,000 or more, so these keep the nation's birth rates: "
              + Spelling.some(unnamed)
              + ".");
    }
  }

  private void add(String area, Map<Age, Double> ratios) {
    for (String group : rates.fertilityGroups(groups)) {
      Map<Key, Double> nation = rates.fertility(group.isEmpty() ? Tables.ALL : group);
      NationalRates.needed(nation.keySet(), first)
          .forEach(
              key ->
                  rows.add(
                      area,
                      group,
                      key.ages(),
                      key.year(),
                      Math.rint(
                              1e4
                                  * requireNonNull(nation.get(key))
                                  * ratios.getOrDefault(key.ages(), 1.0))
                          / 1e4));
    }
  }

  /**
   * The area's birth rate over the nation's, at each age with a sound count of births. Empty if no
   * age has one.
   */
  private Optional<Map<Age, Double>> ratios(AreaHistory area) {
    int year = births.middleYear();
    Map<Age, Double> nation = nation(year);
    Map<Age, Double> ratios =
        births.rates(
            area.places(),
            area.cells(Math.max(area.years().first(), Math.min(area.years().last(), year))));
    ratios.keySet().retainAll(nation.keySet());
    List<Age> lacking = nation.keySet().stream().filter(age -> !ratios.containsKey(age)).toList();
    String standIn =
        "It takes the nation's birth rates at %s, where WONDER's count is too small, suppressed, hidden or absent."
            .formatted(ratios.isEmpty() ? "every age" : Spelling.some(lacking));
    if (lacking.stream().mapToDouble(age -> requireNonNull(nation.get(age))).sum()
        > MOST_LACKING * nation.values().stream().mapToDouble(rate -> rate).sum()) {
      notes.warn(area.name(), standIn + " " + LocalBirths.HOW_TO_EXPORT + ".");
    } else if (!lacking.isEmpty()) {
      notes.assume(area.name(), standIn);
    }
    if (ratios.isEmpty()) {
      return Optional.empty();
    }
    notes.assume(
        "A county with births by mother's age keeps its ratio to the nation's birth rate of %s at each age."
            .formatted(year));
    ratios.replaceAll((age, rate) -> rate / requireNonNull(nation.get(age)));
    return Optional.of(ratios);
  }

  /** The nation's rates in a year, at the ages that have births. */
  private Map<Age, Double> nation(int year) {
    Map<Age, NavigableMap<Integer, Expr>> series = new TreeMap<>();
    rates
        .fertility(Tables.ALL)
        .forEach(
            (key, rate) ->
                series
                    .computeIfAbsent(key.ages(), absent -> new TreeMap<>())
                    .put(key.year(), Expr.of(rate)));
    Map<Age, Double> nation = new TreeMap<>();
    series.forEach((age, years) -> nation.put(age, Series.interpolate(years, year).value()));
    nation.values().removeIf(rate -> rate == 0);
    return nation;
  }
}
