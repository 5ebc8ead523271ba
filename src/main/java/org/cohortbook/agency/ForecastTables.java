package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.cohortbook.calc.Expr;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;
import org.cohortbook.table.Series;
import org.cohortbook.table.Tables;

/** The tables of a five-year forecast, from the downloads. */
final class ForecastTables {
  private static final int STEP = AreaHistory.STEP;
  private static final int HORIZON = 30;

  private final Downloads downloads;
  private final Notes notes;
  private final Imported tables;
  private final List<AreaHistory> areas;
  private final AreaTree tree;
  private final List<String> groups;
  private final int base;
  private final int first;

  private ForecastTables(Downloads downloads, Map<String, List<Locality>> chosen, Imported tables) {
    this.downloads = downloads;
    this.tables = tables;
    notes = downloads.notes();
    tree = new AreaTree(chosen, downloads);
    List<Locality> places =
        tree.areas().entrySet().stream()
            .filter(area -> tree.county(area.getKey()).isEmpty())
            .flatMap(area -> area.getValue().stream())
            .toList();
    int date =
        places.stream()
            .mapToInt(place -> AreaHistory.latest(downloads.people(place)))
            .min()
            .orElseThrow();
    checkStart(places, date);
    boolean grouped =
        places.stream().allMatch(place -> AreaHistory.hasGroups(downloads.people(place)));
    groups = grouped ? Headcount.GROUPS : List.of(Tables.ALL);
    areas =
        tree.areas().entrySet().stream()
            .map(
                area ->
                    tree.county(area.getKey()).isEmpty()
                        ? new AreaHistory(area.getKey(), area.getValue(), grouped, date, downloads)
                        : AreaHistory.ofTown(area.getKey(), area.getValue(), date, downloads))
            .toList();
    base = Vintage.year(date);
    first = areas.stream().mapToInt(area -> area.years().first()).min().orElseThrow();
    notes.assume(
        "The latest ages that every area"
            + (hasTowns() ? " but the towns" : "")
            + "  has are those of "
            + Vintage.words(date)
            + ", so base_year was set to that year.");
    notes.assume(
        grouped
            ? "Groups are non-Hispanic White, Black, Asian and Other, and Hispanic of any race."
            : "There is one group, since not every year has races.");
  }

  private boolean isTown(AreaHistory area) {
    return tree.county(area.name()).isPresent();
  }

  private boolean hasTowns() {
    return tree.areas().keySet().stream().anyMatch(area -> tree.county(area).isPresent());
  }

  private List<String> groups(AreaHistory area) {
    return isTown(area) ? List.of(Tables.ALL) : groups;
  }

  /** The groups of all areas, which all need rates. */
  private List<String> allGroups() {
    return areas.stream().flatMap(area -> groups(area).stream()).distinct().toList();
  }

  static void write(Downloads downloads, Map<String, List<Locality>> areas, Imported tables) {
    new ForecastTables(downloads, areas, tables).write();
  }

  private void checkStart(List<Locality> places, int date) {
    for (Locality place : places) {
      if (downloads.people(place).stream()
          .allMatch(vintage -> Vintage.year(vintage.counts().firstKey()) > Vintage.year(date))) {
        throw InvalidInput.at(
            "import",
            "the files have no year for all the areas: some end in %s, before %s starts. %s"
                .formatted(
                    Vintage.year(date),
                    place,
                    ChangedCounties.explain(place)
                        .orElse(
                            "Choose areas with --area, or add each decade's file for every"
                                + " state")));
      }
      if (Vintage.year(downloads.latest(place)) > Vintage.year(date)) {
        notes.warn(
            "",
            "Figures after %s were not used, since they are from a survey of too few years later, or not every area has them."
                .formatted(Vintage.year(date)));
      }
      if (downloads.components().totals(place).stream()
          .anyMatch(vintage -> Vintage.year(vintage.counts().lastKey()) > Vintage.year(date))) {
        notes.warn(
            "",
            "The county totals go on after %s, but their ages do not. Add the newest cc-est file by age and sex to start later."
                .formatted(Vintage.year(date)));
      }
    }
  }

  private void write() {
    tables
        .set("model", "five-year")
        .set("method", "standard")
        .set("migration_method", "long-run")
        .set("control_years", "all");
    if (areas.stream().allMatch(area -> area.years().first() == first)) {
      tables.set("first_year", first);
    }
    tables.set("base_year", base).set("last_year", base + HORIZON + Math.floorMod(-base, STEP));
    areas.forEach(this::population);
    tree.write(tables);
    downloads.rates().addLifeTables(allGroups(), first, tables);
    fertility();
    tables.table(
        "participation", NationalRates.PARTICIPATION, downloads.rates().participation(allGroups()));
    new EventTables(
            downloads, areas.stream().filter(area -> !isTown(area)).toList(), groups, tables)
        .write();
    if (hasTowns()) {
      notes.assume(
          "Towns and tracts are held to their county, and borrow its births and deaths factors."
              + " Their counts are moved to the nearest years of its five-year grid.");
    }
    areas.forEach(this::totals);
    areas.forEach(this::households);
    if (!downloads.flows().isEmpty()) {
      notes.assume("State-to-state flows were not used; they serve --model estimates.");
    }
  }

  private void population(AreaHistory area) {
    Listing rows = tables.table("population", "area,group,sex,age,year,population");
    List<String> names = groups(area);
    Map<Integer, double[]> years = new TreeMap<>();
    area.years().forEach(year -> years.put(year, area.cells(year)));
    for (int group = 0; group < names.size(); group++) {
      for (Sex sex : Sex.BOTH) {
        for (Map.Entry<Integer, double[]> year : years.entrySet()) {
          for (int age = 0; age < Age.GROUPS.size(); age++) {
            rows.add(
                area.name(),
                names.get(group),
                sex,
                Age.GROUPS.get(age),
                year.getKey(),
                year.getValue()[Headcount.position(group, sex, age)]);
          }
        }
      }
    }
    area.years().stream()
        .filter(year -> !area.isCounted(year) && !isTown(area))
        .forEach(
            year ->
                notes.assume(
                    "Where the files have no ages for %s, they are worked out from the trend of each age group in the nearest years."
                        .formatted(year)));
    area.noteClosures(notes);
    downloads.exports().stream()
        .filter(export -> area.isSurvey(export.date()))
        .forEach(
            export ->
                export.checkMargins(
                    area.name(),
                    area.places(),
                    Headcount.total(area.cells(Vintage.year(export.date()))),
                    notes));
  }

  /**
   * The nation's rates through time and, for an area with births of its own, those x its ratio to
   * the nation at each age.
   */
  private void fertility() {
    Listing rows = tables.table("fertility", "area,group,age,year,births_per_1000");
    BiConsumer<String, Map<Age, Double>> add =
        (area, ratios) -> {
          for (String group : downloads.rates().fertilityGroups(allGroups())) {
            Map<Key, Double> rates =
                downloads.rates().fertility(group.isEmpty() ? Tables.ALL : group);
            NationalRates.needed(rates.keySet(), first)
                .forEach(
                    key ->
                        rows.add(
                            area,
                            group,
                            key.ages(),
                            key.year(),
                            Math.rint(
                                    1e4
                                        * requireNonNull(rates.get(key))
                                        * ratios.getOrDefault(key.ages(), 1.0))
                                / 1e4));
          }
        };
    LocalBirths births = downloads.births();
    Map<Boolean, List<AreaHistory>> byHasBirths =
        areas.stream()
            .filter(area -> !isTown(area))
            .collect(
                Collectors.partitioningBy(area -> area.places().stream().allMatch(births::has)));
    if (!requireNonNull(byHasBirths.get(false)).isEmpty()) {
      add.accept("", Map.of());
    }
    requireNonNull(byHasBirths.get(true))
        .forEach(area -> add.accept(area.name(), ratios(area, births)));
    if (!births.isEmpty() && !requireNonNull(byHasBirths.get(false)).isEmpty()) {
      notes.assume(
          "WONDER names only counties of 100,000 or more, so these keep the nation's birth rates: "
              + Spelling.some(
                  requireNonNull(byHasBirths.get(false)).stream().map(AreaHistory::name).toList())
              + ".");
    }
  }

  private Map<Age, Double> ratios(AreaHistory area, LocalBirths births) {
    int year = births.middleYear();
    notes.assume(
        "A county with births by mother's age keeps its ratio to the nation's birth rate of %s at each age."
            .formatted(year));
    Map<Key, Double> nation = downloads.rates().fertility(Tables.ALL);
    Map<Age, Double> ratios =
        births.rates(
            area.places(), area.cells(Math.max(area.years().first(), Math.min(base, year))));
    ratios.replaceAll(
        (age, rate) -> {
          NavigableMap<Integer, Expr> series = new TreeMap<>();
          nation.forEach(
              (key, national) ->
                  series.compute(
                      key.year(),
                      (same, known) -> key.ages().equals(age) ? Expr.of(national) : known));
          return series.isEmpty()
              ? 1
              : Expr.of(rate).over(Series.interpolate(series, year), Expr.ONE).value();
        });
    return ratios;
  }

  private void totals(AreaHistory area) {
    NavigableMap<Integer, Double> totals = area.totals();
    if (totals.size() > 1) {
      totals.forEach(
          (year, total) ->
              tables.table("past-totals", "area,year,population").add(area.name(), year, total));
    }
    if (area.places().size() > 1) {
      for (int place = 0; place < area.places().size(); place++) {
        String county = area.places().get(place).toString();
        area.totals(place)
            .forEach(
                (year, total) ->
                    tables
                        .table("county-history", "area,county,year,population")
                        .add(area.name(), county, year, total));
      }
    }
  }

  private void households(AreaHistory area) {
    NavigableMap<Integer, Double> quarters = new TreeMap<>();
    Set<Integer> counted = new HashSet<>();
    for (Export export : downloads.exports()) {
      int year = Vintage.year(export.date());
      export
          .sum(area.places(), ExportLabel.Topic.GROUP_QUARTERS)
          .ifPresent(people -> quarters.put(year, people));
      export
          .sum(area.places(), ExportLabel.Topic.HOUSEHOLDS)
          .filter(households -> counted.add(year))
          .ifPresent(
              households ->
                  tables
                      .table("households", "area,year,households,housing_units")
                      .add(
                          area.name(),
                          year,
                          households,
                          export
                              .sum(area.places(), ExportLabel.Topic.HOMES)
                              .<Object>map(homes -> homes)
                              .orElse("")));
    }
    for (int year : area.years()) {
      List<Double> parts =
          area.places().stream()
              .flatMap(place -> downloads.components().groupQuarters(place, year).stream())
              .toList();
      if (parts.size() == area.places().size()) {
        quarters.put(year, parts.stream().mapToDouble(people -> people).sum());
      }
    }
    quarters.forEach(
        (year, people) ->
            tables
                .table("group-quarters", "area,age,year,population")
                .add(area.name(), "18+", year, people));
    if (!quarters.isEmpty()) {
      notes.assume(
          "The files have no ages for people in group quarters, so they are spread over all"
              + " adults.");
    }
  }
}
