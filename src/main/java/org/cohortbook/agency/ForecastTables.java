package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.Profile;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.UsRates;

/** The tables of a five-year forecast, from the downloads. */
final class ForecastTables {
  private static final int STEP = AreaHistory.STEP;
  private static final int HORIZON = 30;

  /**
   * The setting prior_events. This value gave the best factors for small counties when one decade
   * was used to forecast the next.
   */
  private static final int PRIOR_EVENTS = 100;

  /**
   * If a survey's margins of error exceed this share of its counts, the pattern of migration is
   * mostly chance.
   */
  private static final double LARGE_MARGINS = 0.15;

  private final Downloads downloads;
  private final Notes notes;
  private final Imported tables;
  private final List<AreaHistory> areas;
  private final AreaTree tree;
  private final Manner manner;
  private final List<String> groups;
  private final int base;
  private final int first;

  /** The last year whose total is taken. */
  private final int newestTotal;

  /**
   * How the tables are to be made.
   *
   * @param roundYears whether the model's years end in 0 and 5
   * @param continues whether they go on from the history of an earlier forecast
   */
  record Manner(boolean roundYears, boolean continues) {}

  ForecastTables(Downloads downloads, AreaTree tree, Manner manner, Imported tables) {
    this.manner = manner;
    this.downloads = downloads;
    this.tables = tables;
    this.tree = tree;
    notes = downloads.notes();
    List<Locality> places =
        tree.areas().entrySet().stream()
            .filter(area -> tree.county(area.getKey()).isEmpty())
            .flatMap(area -> area.getValue().stream())
            .toList();
    Launch launch = new Launch(downloads, places, manner.roundYears(), hasTowns());
    boolean grouped =
        places.stream().allMatch(place -> AreaHistory.hasGroups(downloads.people(place)));
    groups = grouped ? Headcount.GROUPS : List.of(Tables.ALL);
    areas =
        Cores.map(
            List.copyOf(tree.areas().entrySet()),
            area ->
                tree.county(area.getKey()).isEmpty()
                    ? new AreaHistory(
                        area.getKey(), area.getValue(), grouped, launch.date(), downloads)
                    : AreaHistory.ofTown(area.getKey(), area.getValue(), launch.date(), downloads));
    base = Vintage.year(launch.date());
    newestTotal = launch.newestTotal();
    first = areas.stream().mapToInt(area -> area.years().first()).min().orElseThrow();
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

  void write() {
    settings();
    areas.forEach(this::population);
    anchor();
    tree.write(tables);
    List<AreaHistory> withoutTowns = areas.stream().filter(area -> !isTown(area)).toList();
    downloads.rates().addLifeTables(allGroups(), first, tables);
    new FertilityTable(downloads, allGroups(), first, tables).write(withoutTowns);
    downloads.rates().addParticipation(allGroups(), tables);
    new EventTables(downloads, withoutTowns, groups, tables).write(manner.continues());
    if (hasTowns()) {
      notes.assume(
          "Towns and tracts are held to their county, and borrow its births and deaths factors."
              + " Their counts are moved to the nearest years of its five-year grid.");
    }
    areas.forEach(this::totals);
    for (AreaHistory area : areas) {
      HouseholdTables.Quarters quarters = new HouseholdTables(downloads, tables).write(area);
      new SpecialTables(downloads, tables).write(area, groups(area), quarters);
    }
    recordFacts();
    if (!downloads.flows().isEmpty()) {
      notes.assume("State-to-state flows were not used; they serve --model estimates.");
    }
  }

  private void settings() {
    tables
        .set("model", "five-year")
        .set("method", "standard")
        .set("migration_method", "long-run")
        .set("control_years", "all")
        .set("housing_response", 1)
        .set("prior_events", PRIOR_EVENTS)
        .set("meet_past_totals", true);
    if (groups.size() > 1 && !downloads.rates().differByGroup()) {
      tables.set("group_vitals", false);
      notes.assume(
          "All groups share the nation's birth and death rates, so their own fertility and life"
              + " expectancy are not reported.");
    }
    if (areas.stream().allMatch(area -> area.years().first() == first)) {
      tables.set("first_year", first);
    }
    tables.set("base_year", base).set("last_year", base + HORIZON + Math.floorMod(-base, STEP));
  }

  private void recordFacts() {
    AgencyRecord record = tables.record();
    if (manner.roundYears()) {
      record.put("", AgencyRecord.Fact.ROUND_YEARS, "yes");
    }
    List<TableKind> fromFiles = new ArrayList<>(downloads.rates().fromFiles());
    if (!downloads.births().isEmpty()) {
      fromFiles.add(TableKind.FERTILITY);
    }
    record.put(
        "",
        AgencyRecord.Fact.RATES_FROM_FILES,
        fromFiles.isEmpty() ? "none" : Spelling.some(fromFiles));
    for (AreaHistory area : areas) {
      List<Locality> places = area.places();
      record.put(
          area.name(),
          AgencyRecord.Fact.PLACES,
          places.stream().map(Locality::code).collect(Collectors.joining("+")));
      record.put(
          area.name(),
          AgencyRecord.Fact.FIRST_AGES,
          places.stream().mapToInt(downloads::firstYear).max().orElseThrow());
      int aged = Vintage.year(places.stream().mapToInt(downloads::latest).min().orElseThrow());
      record.put(area.name(), AgencyRecord.Fact.LAST_AGES, aged);
      record.put(
          area.name(),
          AgencyRecord.Fact.LAST_TOTAL,
          area.totals(newestTotal).keySet().stream().reduce(aged, Math::max));
    }
  }

  /** Turns the age anchor on, if the nation's ages reach back to the base year. */
  private void anchor() {
    Table nation = UsRates.of(TableKind.REFERENCE_POPULATION);
    if (UsRates.hasReferenceFrom(base)) {
      int from = requireNonNull(nation.years().floor(base));
      tables.set("age_anchor", 1);
      nation
          .where(key -> key.year() >= from)
          .rows()
          .forEach(
              row ->
                  tables
                      .table("reference-population", "sex,age,year,population")
                      .add(
                          row.key().text(Dimension.SEX),
                          row.key().ages(),
                          row.key().year(),
                          row.datum().value()));
      notes.assume(UsRates.REFERENCE);
    }
  }

  private void population(AreaHistory area) {
    Listing rows = tables.table("population", "area,group,sex,age,year,population");
    List<String> names = groups(area);

    for (int group = 0; group < names.size(); group++) {
      for (Sex sex : Sex.BOTH) {
        for (int year : area.years()) {
          double[] cells = area.cells(year);
          for (int age = 0; age < Age.GROUPS.size(); age++) {
            rows.add(
                area.name(),
                names.get(group),
                sex,
                Age.GROUPS.get(age),
                year,
                cells[Headcount.position(group, sex, age)]);
          }
        }
      }
    }
    area.years().stream()
        .filter(year -> !area.isCounted(year) && !area.isMovedOn(year) && !isTown(area))
        .forEach(
            year ->
                notes.assume(
                    "Where the files have no ages for %s, they are worked out from the trend of each age group in the nearest years."
                        .formatted(year)));
    if (area.isMovedOn(base)) {
      notes.assume(
          "The ages of %s are those of %s moved on a year, and scaled to %s."
              .formatted(
                  base,
                  base - 1,
                  area.hasTotal(base)
                      ? "the Census Bureau's total"
                      : "a total that grew as it did in the year before"));
    }
    area.noteRepairs(notes);
    checkMargins(area);
  }

  /** Warns if a survey's margins of error are large against the area's people. */
  private void checkMargins(AreaHistory area) {
    Map<Integer, Profile> surveys = new TreeMap<>();
    area.places()
        .forEach(
            place ->
                downloads
                    .profiles(place)
                    .forEach((date, profile) -> surveys.merge(date, profile, Profile::plus)));
    surveys.keySet().removeIf(date -> !area.isSurvey(date));
    surveys.forEach(
        (date, survey) -> {
          double people = Headcount.total(area.cells(Vintage.year(date)));
          if (people > 0 && survey.margins() > LARGE_MARGINS * people) {
            notes.warn(
                area.name(),
                "Sampling error is large: in %s, the margins of error average %s%% of each age group. Use a census table, or join several places."
                    .formatted(
                        survey.source(), Unit.PERSONS.show(100 * survey.margins() / people)));
          }
        });
  }

  private void totals(AreaHistory area) {
    NavigableMap<Integer, Double> totals =
        area.totals(isTown(area) ? area.years().last() : newestTotal);

    if (totals.size() > 1) {
      totals.forEach(
          (year, total) ->
              tables.table("past-totals", "area,year,population").add(area.name(), year, total));
    }
    if (area.places().size() > 1) {
      for (int place = 0; place < area.places().size(); place++) {
        String county = area.places().get(place).toString();
        area.totals(place, area.years().last())
            .forEach(
                (year, total) ->
                    tables
                        .table("county-history", "area,county,year,population")
                        .add(area.name(), county, year, total));
      }
    }
  }
}
