package org.cohortbook.agency;

import java.net.URI;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.place.County;
import org.cohortbook.agency.place.Gazetteer;
import org.cohortbook.agency.place.Place;
import org.cohortbook.agency.place.PlaceNames;
import org.cohortbook.agency.place.PlaceTable;
import org.cohortbook.agency.place.State;
import org.cohortbook.agency.shipped.Edition;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.Listing;
import org.cohortbook.download.Site;
import org.cohortbook.grid.Grid;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.UsRates;
import org.cohortbook.workbook.read.BookReader;

/**
 * Makes the tables of a forecast from the names of places: out of the Census Bureau's newest files,
 * the figures that ship with the program, or both.
 */
public final class Start {
  public static final URI BUREAU =
      URI.create("https://www2.census.gov/programs-surveys/popest/datasets/");

  private static final Origin ORIGIN = Origin.of("start");

  /**
   * The scenario that runs until the planner asks for others. It has the name that a run without
   * scenarios has.
   */
  private static final String USUAL = "baseline";

  /** Where newer files are to be had, and the date that tells which there may be. */
  public record Download(Site site, LocalDate today) {}

  /** Reads the places that were asked for. */
  public interface Choice {
    List<Place> read(PlaceNames names);
  }

  private final ShippedCounties shipped;
  private final Optional<Download> download;

  public Start(ShippedCounties shipped, Optional<Download> download) {
    this.shipped = shipped;
    this.download = download;
  }

  /** A place, or a list of them. */
  public static Choice named(String text) {
    return names -> names.read(text, ORIGIN).stream().toList();
  }

  /** The places of a table of areas. */
  public static Choice listed(Path file) {
    Grid grid = BookReader.readTable(file);
    return names -> PlaceTable.read(grid, names);
  }

  public Imported of(Choice choice) {
    PlaceNames names = new PlaceNames(shipped.gazetteer());
    List<Place> places = choice.read(names);
    if (download.isEmpty() || names.searchedInVain().isEmpty()) {
      names.problems().throwIfAny();
    }
    List<State> states =
        Stream.concat(names.states().stream(), names.searchedInVain().stream()).distinct().toList();
    Optional<BureauFiles> fetched =
        download.map(from -> new BureauFiles(states, from.site(), from.today()));
    Downloads downloads = new Downloads(fetched.map(BureauFiles::files).orElse(List.of()));

    if (!downloads.places().isEmpty()) {
      names = new PlaceNames(updated(downloads));
      places = choice.read(names);
    }
    Problems problems = names.problems();
    fetched.ifPresent(files -> files.warnings().forEach(problems::note));
    fetched
        .flatMap(BureauFiles::failure)
        .ifPresent(
            why -> {
              if (problems.hasErrors()) {
                problems.error(
                    ORIGIN, "newer files may have that place, but the download failed: " + why);
              } else {
                problems.note(
                    "The download failed, so the forecast rests on the figures that ship with the"
                        + " program: "
                        + why);
              }
            });
    problems.throwIfAny();
    problems.notes().forEach(note -> downloads.notes().warn("", note));
    return tables(places, downloads);
  }

  /**
   * The shipped places, brought up to date: if the files have a new or renamed county, its state
   * takes all its counties from the files.
   */
  private Gazetteer updated(Downloads downloads) {
    Map<String, County> known =
        shipped.gazetteer().counties().stream()
            .collect(Collectors.toMap(County::code, county -> county));

    List<County> current =
        downloads.places().stream()
            .filter(Locality::isCounty)
            .filter(downloads.isCurrentAmong(downloads.places()))
            .flatMap(
                place ->
                    State.find(place.state()).stream()
                        .map(
                            state ->
                                new County(
                                    place.code(),
                                    place.name(),
                                    state,
                                    known.containsKey(place.code())
                                        ? known.get(place.code()).metro()
                                        : null,
                                    0)))
            .toList();
    Set<State> changed =
        current.stream()
            .filter(
                county ->
                    !known.containsKey(county.code())
                        || !Gazetteer.key(known.get(county.code()).name())
                            .equals(Gazetteer.key(county.name())))
            .map(County::state)
            .collect(Collectors.toSet());
    return changed.isEmpty()
        ? shipped.gazetteer()
        : new Gazetteer(
            Stream.concat(
                    shipped.gazetteer().counties().stream()
                        .filter(county -> !changed.contains(county.state())),
                    current.stream().filter(county -> changed.contains(county.state())))
                .sorted(Comparator.comparing(County::code))
                .toList());
  }

  private Imported tables(List<Place> places, Downloads downloads) {
    requireDistinctNames(places);
    Notes notes = downloads.notes();
    places.forEach(place -> notes.credit("The forecast is for " + place.describe() + "."));
    AreaTree tree = new AreaTree(places);
    List<Map.Entry<String, List<Locality>>> counties = List.copyOf(tree.areas().entrySet());
    Cores.map(
            counties,
            county -> ShippedFill.of(downloads, county.getKey(), county.getValue().get(0), shipped))
        .forEach(fill -> fill.ifPresent(ShippedFill::fill));
    Imported tables = new Imported(downloads);
    tables.name(places.size() == 1 ? places.get(0).name() : "Areas");
    tables.chosen(places.stream().map(Place::describe).toList());
    tables.record().put("", AgencyRecord.Fact.SHIPPED, "yes");
    new ForecastTables(downloads, tree, new ForecastTables.Manner(true, false), tables).write();
    UsRates.of(TableKind.PARTICIPATION)
        .rows()
        .forEach(
            row ->
                tables
                    .table("participation", "sex,age,rate")
                    .add(row.key().text(Dimension.SEX), row.key().ages(), row.datum().value()));
    tables.assumeForGood(UsRates.PARTICIPATION);
    addScenarios(tables);
    return tables.finish();
  }

  private static void requireDistinctNames(List<Place> places) {
    Set<String> seen = new HashSet<>();
    places.stream()
        .flatMap(Place::all)
        .filter(place -> !seen.add(Spelling.fold(place.name())))
        .findFirst()
        .ifPresent(
            place -> {
              throw InvalidInput.at(
                  ORIGIN,
                  "two areas are called " + place.name() + "; give the larger another name");
            });
  }

  private void addScenarios(Imported tables) {
    Edition edition = shipped.edition();
    Listing rows =
        tables
            .set("scenario", USUAL)
            .table("scenarios", "scenario,migration_shift,fertility_factor");
    rows.add(USUAL, "", "");
    rows.add("national", edition.shift(), "");
    rows.add("low", -3, 0.9);
    rows.add("high", 3, 1.1);
    tables.assumeForGood(
        "By this method, all US counties together grow by %s%% up to %s, where the Congressional Budget Office projects %s%%. Under the scenario national they agree with it: each has %s net migrants a year for 1,000 residents beside its own. To pick among that, low and high, clear the setting scenario on About, and run again."
            .formatted(
                Math.round(edition.growth()),
                edition.horizon(),
                Math.round(edition.projectedGrowth()),
                edition.shift()));
  }
}
