package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Profile;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.UsRates;

/** The campuses and prisons of an area, as special populations in each year of its history. */
final class SpecialTables {
  private final Downloads downloads;
  private final Imported tables;

  SpecialTables(Downloads downloads, Imported tables) {
    this.downloads = downloads;
    this.tables = tables;
  }

  /** A year with no count of group quarters takes the shares of the nearest year that has one. */
  void write(AreaHistory area, List<String> groups, HouseholdTables.Quarters given) {
    NavigableMap<Integer, Map<String, double[]>> shares = shares(area, given);
    if (shares.isEmpty() && HeldQuarters.standOut(ungrouped(area, area.years().last()))) {
      downloads
          .notes()
          .warn(
              area.name(),
              "Its ages are those of a campus, a base or a prison, but no file counts its group"
                  + " quarters. So those people are taken to form households and have children. Add"
                  + " the census table DP1, or for a county co-est*-alldata.");
    }
    Set<String> kinds =
        shares.values().stream()
            .flatMap(each -> each.keySet().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    for (String kind : kinds) {
      // A year in which the kind was just too small to be held is left out, or else the kind would
      // seem to close and reopen. A year that counted no one stays in.
      NavigableMap<Integer, double[]> counted = new TreeMap<>();
      shares.forEach(
          (year, ofYear) -> {
            if (ofYear.containsKey(kind)
                || given.byKind().getOrDefault(year, Map.of()).getOrDefault(kind, 1.0) == 0) {
              counted.put(year, ofYear.getOrDefault(kind, new double[Headcount.CELLS]));
            }
          });
      addRows(area, groups, kind, counted);
    }
  }

  /**
   * The share of each sex and age that is held, by year and kind. It comes from the best count that
   * there is: by kind, by sex, or in all.
   */
  private NavigableMap<Integer, Map<String, double[]>> shares(
      AreaHistory area, HouseholdTables.Quarters given) {
    NavigableMap<Integer, Map<String, double[]>> shares = new TreeMap<>();
    given
        .byKind()
        .forEach(
            (year, kinds) -> shares.put(year, HeldQuarters.ofCounty(ungrouped(area, year), kinds)));
    if (shares.isEmpty()) {
      downloads
          .profiles(area.places())
          .forEach(
              (date, profile) ->
                  ofProfile(area, Vintage.year(date), profile)
                      .ifPresent(kinds -> shares.put(Vintage.year(date), kinds)));
    }
    if (shares.isEmpty()) {
      given
          .totals()
          .forEach(
              (year, people) ->
                  shares.put(
                      year, HeldQuarters.ofTotal(ungrouped(area, year), nation(year), people)));
    }
    return shares;
  }

  private static double[] ungrouped(AreaHistory area, int year) {
    return Headcount.ungrouped(area.cells(year));
  }

  private Optional<Map<String, double[]>> ofProfile(AreaHistory area, int year, Profile profile) {
    List<Double> counts =
        Stream.of(
                Profile.Topic.MEN_IN_INSTITUTIONS,
                Profile.Topic.WOMEN_IN_INSTITUTIONS,
                Profile.Topic.MEN_IN_OTHER_QUARTERS,
                Profile.Topic.WOMEN_IN_OTHER_QUARTERS)
            .flatMap(topic -> profile.count(topic).stream())
            .toList();
    if (counts.size() < 4) {
      return Optional.empty();
    }
    return Optional.of(
        HeldQuarters.ofProfile(
            ungrouped(area, year),
            nation(year),
            new BySex<>(counts.get(0), counts.get(1)),
            new BySex<>(counts.get(2), counts.get(3))));
  }

  private static double[] nation(int year) {
    Table nation = UsRates.of(TableKind.REFERENCE_POPULATION);
    int near = Objects.requireNonNullElse(nation.years().floor(year), nation.years().first());
    Headcount ages = new Headcount(false);
    nation
        .where(key -> key.year() == near)
        .rows()
        .forEach(
            row ->
                ages.add(
                    0, requireNonNull(row.key().sex()), row.key().ages(), row.datum().value()));
    return ages.cells();
  }

  /**
   * Every year gets rows for the same ages: those that are held in any of the {@code counted}
   * years.
   */
  private void addRows(
      AreaHistory area, List<String> groups, String kind, NavigableMap<Integer, double[]> counted) {
    double[] everHeld = counted.values().stream().reduce(Headcount::plus).orElseThrow();
    for (int year : area.years()) {
      double[] shares =
          Collections.min(
                  counted.entrySet(),
                  Comparator.comparingInt(each -> Math.abs(each.getKey() - year)))
              .getValue();
      double[] cells = area.cells(year);
      for (int group = 0; group < groups.size(); group++) {
        for (Sex sex : Sex.BOTH) {
          for (int age = 0; age < Age.GROUPS.size(); age++) {
            int cell = Headcount.position(0, sex, age);
            if (everHeld[cell] > 0) {
              tables
                  .table("special-populations", "area,kind,group,sex,age,year,population")
                  .add(
                      area.name(),
                      kind,
                      groups.get(group),
                      sex,
                      Age.GROUPS.get(age),
                      year,
                      Math.floor(shares[cell] * cells[Headcount.position(group, sex, age)]));
              downloads.notes().assume(Refresh.SPECIAL_NOTE);
            }
          }
        }
      }
    }
  }
}
