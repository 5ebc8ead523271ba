package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cohortbook.agency.Components.Kind;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Tables;

/** The tables of a five-year forecast, from the downloads. */
final class ForecastTables {
  private static final int STEP = 5;
  private static final int HORIZON = 30;

  /** A period's events are estimated from the files if they cover at least this much of it. */
  private static final double ENOUGH = 0.6;

  private final Downloads downloads;
  private final Map<String, List<Locality>> areas;
  private final List<Locality> places;
  private final NavigableSet<Integer> years;
  private final List<String> groups;
  private final Imported tables;

  private ForecastTables(Downloads downloads, Map<String, List<Locality>> areas, Imported tables) {
    this.downloads = downloads;
    this.areas = areas;
    this.tables = tables;
    places = areas.values().stream().flatMap(List::stream).toList();
    NavigableSet<Integer> any =
        places.stream()
            .flatMap(place -> downloads.people(place).keySet().stream())
            .filter(year -> year % STEP == 0)
            .collect(Collectors.toCollection(TreeSet::new));
    years = new TreeSet<>(any);
    places.forEach(place -> years.retainAll(downloads.people(place).keySet()));
    if (years.isEmpty()) {
      throw InvalidInput.at(
          "import",
          "the files have no year ending in 0 or 5 for all the areas; choose areas with --area, or"
              + " add each decade's cc-est*-alldata file for every state");
    }
    if (years.size() < any.size()) {
      downloads.note(
          "Only " + Spelling.some(years) + " are used, since not every area has the other years.");
    }
    boolean grouped =
        places.stream()
            .allMatch(place -> years.stream().allMatch(year -> count(place, year).isGrouped()));
    groups = grouped ? Headcount.GROUPS : List.of(Tables.ALL);
  }

  static void write(Downloads downloads, Map<String, List<Locality>> areas, Imported tables) {
    new ForecastTables(downloads, areas, tables).write();
  }

  private Headcount count(Locality place, int year) {
    return requireNonNull(downloads.people(place).get(year));
  }

  private double count(List<Locality> area, int year, String group, Sex sex, int age) {
    return area.stream().mapToDouble(place -> count(place, year).get(group, sex, age)).sum();
  }

  private void write() {
    int base = years.last();
    tables.set("model", "five-year").set("method", "standard").set("migration_method", "long-run");
    tables.set("first_year", years.first()).set("base_year", base).set("last_year", base + HORIZON);
    downloads.note(
        "The forecast starts from "
            + base
            + ", the latest year ending in 0 or 5. Census years are as of April, and the others as"
            + " of July.");
    downloads.note(
        groups.size() > 1
            ? "Groups are non-Hispanic White, Black, Asian and Other, and Hispanic of any race."
            : "There is one group, since not every year has races.");
    Listing population = tables.table("population", "area,group,sex,age,year,population");
    for (String name : areas.keySet()) {
      for (String group : groups) {
        for (Sex sex : Sex.BOTH) {
          for (int year : years) {
            for (int age = 0; age < Age.GROUPS.size(); age++) {
              double people = count(requireNonNull(areas.get(name)), year, group, sex, age);
              population.add(name, group, sex, Age.GROUPS.get(age), year, people);
            }
          }
        }
      }
    }
    NationalRates rates = downloads.rates();
    tables.table("life-tables", NationalRates.LIFE_TABLE, rates.lifeTables(groups));
    tables.table("fertility", NationalRates.FERTILITY, rates.fertility(groups, years.first()));
    tables.table("participation", NationalRates.PARTICIPATION, rates.participation(groups));
    vitalEvents();
    countyHistory();
    if (years.size() == 1) {
      migrationWithoutHistory();
    }
    if (!downloads.flows().isEmpty()) {
      downloads.note("State-to-state flows were not used; they serve --model estimates.");
    }
  }

  /** The least share of the period that the components of change cover in any of the places. */
  private double coverage(List<Locality> area, Time period) {
    int from = Components.april(period.from());
    int to = Components.april(period.to());
    return area.stream()
        .mapToDouble(place -> downloads.components().coverage(place, from, to))
        .min()
        .orElse(1);
  }

  private double events(List<Locality> area, Kind kind, Time period) {
    if (coverage(area, period) < 1) {
      downloads.note(
          "The components of change end within "
              + period
              + "; its last months are taken to be like the year before them.");
    }
    int from = Components.april(period.from());
    int to = Components.april(period.to());
    Components all = downloads.components();
    return Math.rint(area.stream().mapToDouble(place -> all.sum(place, kind, from, to)).sum());
  }

  private void vitalEvents() {
    int end = years.size() == 1 ? years.last() + STEP : years.last();
    for (Time period : new Timeline(years.first(), years.last(), end, STEP).periods()) {
      if (coverage(places, period) >= ENOUGH) {
        Listing rows = tables.table("vital-events", "area,period,births,deaths");
        areas.forEach(
            (name, area) ->
                rows.add(
                    name,
                    period,
                    events(area, Kind.BIRTHS, period),
                    events(area, Kind.DEATHS, period)));
        downloads.note(
            "Births and deaths run from April to April, and are shared among the groups by the"
                + " model.");
      } else {
        int decade = period.from() / 10 * 10;
        downloads.note(
            "No births and deaths for "
                + period
                + " were found for every area, so national rates stand in for them. The missing"
                + " download is the Census Bureau's components of change for the "
                + decade
                + "s, "
                + (decade < 2020 ? "co-est" + (decade + 9) : "the latest co-est*")
                + "-alldata.csv.");
      }
    }
  }

  private void countyHistory() {
    for (Map.Entry<String, List<Locality>> area : areas.entrySet()) {
      for (Locality county : area.getValue().size() > 1 ? area.getValue() : List.<Locality>of()) {
        Listing rows = tables.table("county-history", "area,county,year,population");
        for (int year : downloads.people(county).headMap(years.last(), true).keySet()) {
          rows.add(area.getKey(), county.toString(), year, count(county, year).total());
        }
      }
    }
  }

  /** With one census there is no residual, so the Bureau's own net migration is the next best. */
  private void migrationWithoutHistory() {
    int base = years.last();
    Time first = new Time(base, base + STEP);
    String lack =
        "The files hold no five-year period of history, so the adjustment factors are 1 and ";
    String cure =
        " For a sounder forecast, add the decade before: cc-est%s-alldata and co-est%s-alldata."
            .formatted((base - 1) / 10 * 10 + 9, (base - 1) / 10 * 10 + 9);
    if (coverage(places, first) < ENOUGH) {
      downloads.note(lack + "NO ONE MIGRATES." + cure);
      return;
    }
    downloads.note(
        ("%smigration is the Bureau's net migration since %s, spread over groups and ages"
                + " by their size and carried forward in full.%s")
            .formatted(lack, base, cure));
    Listing rows = tables.table("given-migration", "area,group,period,persons");
    areas.forEach(
        (name, area) -> {
          double net = events(area, Kind.NETMIG, first);
          double all = Math.max(1, size(area, Tables.ALL));
          groups.forEach(group -> rows.add(name, group, first, net * size(area, group) / all));
        });
  }

  private double size(List<Locality> area, String group) {
    double size = 0;
    for (Sex sex : Sex.BOTH) {
      for (int age = 0; age < Age.GROUPS.size(); age++) {
        size += count(area, years.last(), group, sex, age);
      }
    }
    return size;
  }
}
