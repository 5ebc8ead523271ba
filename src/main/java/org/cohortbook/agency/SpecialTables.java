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

  /** A year with no count of its own takes the shares of the nearest that has one. */
  void write(AreaHistory area, List<String> groups, HouseholdTables.Quarters given) {
    NavigableMap<Integer, Map<String, Double>> quarters = given.byKind();
    NavigableMap<Integer, Map<String, double[]>> shares = new TreeMap<>();
    quarters.forEach(
        (year, kinds) ->
            shares.put(year, HeldQuarters.ofCounty(Headcount.ungrouped(area.cells(year)), kinds)));
    if (quarters.isEmpty()) {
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
                      year,
                      HeldQuarters.ofTotal(
                          Headcount.ungrouped(area.cells(year)), nation(year), people)));
    }
    if (shares.isEmpty()
        && HeldQuarters.standOut(Headcount.ungrouped(area.cells(area.years().last())))) {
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
      // A kind that is just too small to be held in some years would seem to open and close.
      List<Integer> counted =
          shares.keySet().stream()
              .filter(
                  year ->
                      requireNonNull(shares.get(year)).containsKey(kind)
                          || quarters.getOrDefault(year, Map.of()).getOrDefault(kind, 1.0) == 0)
              .toList();
      for (int year : area.years()) {
        int nearest =
            Collections.min(counted, Comparator.comparingInt(each -> Math.abs(each - year)));
        addRows(
            area,
            groups,
            kind,
            year,
            requireNonNull(shares.get(nearest)).getOrDefault(kind, new double[Headcount.CELLS]),
            shares.values().stream()
                .filter(each -> each.containsKey(kind))
                .map(each -> requireNonNull(each.get(kind)))
                .toList());
      }
    }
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
            Headcount.ungrouped(area.cells(year)),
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

  /** Every year has rows for the same ages: those that are held in {@code any} year. */
  private void addRows(
      AreaHistory area,
      List<String> groups,
      String kind,
      int year,
      double[] shares,
      List<double[]> any) {
    double[] cells = area.cells(year);
    for (int group = 0; group < groups.size(); group++) {
      for (Sex sex : Sex.BOTH) {
        for (int age = 0; age < Age.GROUPS.size(); age++) {
          int cell = Headcount.position(0, sex, age);
          if (any.stream().anyMatch(each -> each[cell] > 0)) {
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
