package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
    tables
        .set("model", "five-year")
        .set("method", "standard")
        .set("migration_method", "stabilized");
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
    areas.forEach(
        (name, area) ->
            groups.forEach(
                group ->
                    Sex.BOTH.forEach(
                        sex ->
                            years.forEach(
                                year -> {
                                  for (int age = 0; age < Age.GROUPS.size(); age++) {
                                    population.add(
                                        name,
                                        group,
                                        sex,
                                        Age.GROUPS.get(age),
                                        year,
                                        count(area, year, group, sex, age));
                                  }
                                }))));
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

  private boolean isCovered(Time period) {
    return places.stream()
        .allMatch(
            place ->
                downloads
                        .components()
                        .coverage(
                            place, Components.april(period.from()), Components.april(period.to()))
                    >= ENOUGH);
  }

  private double events(List<Locality> area, Components.Kind kind, Time period) {
    if (area.stream()
        .anyMatch(
            place ->
                downloads
                        .components()
                        .coverage(
                            place, Components.april(period.from()), Components.april(period.to()))
                    < 1)) {
      downloads.note(
          "The components of change end within "
              + period
              + "; its last months are taken to be like the year before them.");
    }
    return Math.rint(
        area.stream()
            .mapToDouble(
                place ->
                    downloads
                        .components()
                        .sum(
                            place,
                            kind,
                            Components.april(period.from()),
                            Components.april(period.to())))
            .sum());
  }

  private void vitalEvents() {
    for (Time period :
        new Timeline(
                years.first(), years.last(), years.last() + (years.size() == 1 ? STEP : 0), STEP)
            .periods()) {
      if (isCovered(period)) {
        areas.forEach(
            (name, area) ->
                tables
                    .table("vital-events", "area,period,births,deaths")
                    .add(
                        name,
                        period,
                        events(area, Components.Kind.BIRTHS, period),
                        events(area, Components.Kind.DEATHS, period)));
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
    areas.forEach(
        (name, area) -> {
          for (Locality county : area.size() > 1 ? area : List.<Locality>of()) {
            downloads
                .people(county)
                .headMap(years.last(), true)
                .forEach(
                    (year, count) ->
                        tables
                            .table("county-history", "area,county,year,population")
                            .add(name, county.toString(), year, count.total()));
          }
        });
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
    if (!isCovered(first)) {
      downloads.note(lack + "NO ONE MIGRATES." + cure);
      return;
    }
    downloads.note(
        ("%smigration is the Bureau's net migration since %s, spread over groups and ages"
                + " by their size and carried forward in full.%s")
            .formatted(lack, base, cure));
    areas.forEach(
        (name, area) -> {
          ToDoubleFunction<String> size =
              group ->
                  Sex.BOTH.stream()
                      .mapToDouble(
                          sex ->
                              IntStream.range(0, Age.GROUPS.size())
                                  .mapToDouble(age -> count(area, base, group, sex, age))
                                  .sum())
                      .sum();
          double net = events(area, Components.Kind.NETMIG, first);
          groups.forEach(
              group ->
                  tables
                      .table("given-migration", "area,group,period,persons")
                      .add(
                          name,
                          group,
                          first,
                          net
                              * size.applyAsDouble(group)
                              / Math.max(1, size.applyAsDouble(Tables.ALL))));
        });
  }
}
