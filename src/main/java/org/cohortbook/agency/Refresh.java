package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.agency.place.County;
import org.cohortbook.agency.place.PlaceNames;
import org.cohortbook.agency.place.State;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.calc.Origin;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Tables;

/**
 * The newest figures for the areas that a workbook already has: from files, or else as {@link
 * Start} gets them.
 */
public final class Refresh {
  public static final String SPECIAL_NOTE =
      "Where many people live in dormitories, prisons or the like, they are held at their ages as"
          + " special populations, and stay as many as in the base year. Their ages are estimated;"
          + " the table special-populations has them.";

  /**
   * An area of the workbook.
   *
   * @param places the codes or names of the places that it is made of
   * @param holder the area with a population that it lies in; empty if there is none
   */
  public record Area(String name, List<String> places, String holder) {}

  /**
   * The tables, if any area was found, and what went wrong with a download.
   *
   * @param lastYear the last that the files themselves have people for; 0 if they have none
   */
  public record Found(Optional<Imported> tables, int lastYear, List<String> warnings) {}

  private final ShippedCounties shipped;
  private final List<Area> areas;

  /** The counties of each area that consists of whole ones. */
  private final Map<Area, List<County>> counties = new LinkedHashMap<>();

  public Refresh(ShippedCounties shipped, List<Area> areas) {
    this.shipped = shipped;
    this.areas = areas;
    for (Area area : areas) {
      new PlaceNames(shipped.gazetteer())
          .read(String.join("+", area.places()), Origin.of("update"))
          .ifPresent(place -> counties.put(area, place.counties()));
    }
  }

  /** From the Bureau's site or, with no download, from the shipped figures alone. */
  public Found newest(Optional<Start.Download> download) {
    List<State> states = County.statesOf(counties.values().stream().flatMap(List::stream));
    Optional<BureauFiles> fetched =
        download
            .filter(any -> !states.isEmpty())
            .map(from -> new BureauFiles(states, from.site(), from.today()));
    List<String> warnings = new ArrayList<>(fetched.map(BureauFiles::warnings).orElse(List.of()));
    fetched
        .flatMap(BureauFiles::failure)
        .ifPresent(
            why ->
                warnings.add(
                    "The download failed, so only the figures that ship with the program were"
                        + " looked at: "
                        + why));
    Downloads downloads = new Downloads(fetched.map(BureauFiles::files).orElse(List.of()));
    warnings.forEach(warning -> downloads.notes().warn("", warning));
    return new Found(tables(downloads, true, true), 0, warnings);
  }

  /**
   * Totals come out months before ages do. Where the files have no ages, the shipped ones serve.
   */
  public Found from(List<Path> files, boolean usesShipped, boolean roundYears) {
    Downloads downloads = Downloads.of(files);
    boolean lacksAges = downloads.places().isEmpty();
    int last =
        downloads.places().stream()
            .mapToInt(place -> Vintage.year(downloads.latest(place)))
            .reduce(downloads.components().lastYear(), Math::max);
    return new Found(
        tables(downloads, usesShipped || lacksAges, roundYears || lacksAges), last, List.of());
  }

  private Optional<Imported> tables(Downloads downloads, boolean usesShipped, boolean roundYears) {
    Map<String, List<Locality>> found = new LinkedHashMap<>();
    Map<String, String> holders = new HashMap<>();
    for (Area area : areas) {
      List<Locality> places =
          area.places().stream().flatMap(words -> find(words, downloads).stream()).toList();
      if (places.size() < area.places().size()) {
        places =
            usesShipped
                ? counties.getOrDefault(area, List.of()).stream().map(Locality::of).toList()
                : List.of();
      }
      if (!places.isEmpty()) {
        found.put(area.name(), places);
      }
      holders.put(area.name(), area.holder());
    }
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Imported tables = new Imported(downloads);
    if (usesShipped) {
      Set<Locality> filled = new HashSet<>();
      found.forEach(
          (area, places) ->
              places.stream()
                  .filter(filled::add)
                  .forEach(
                      place ->
                          ShippedFill.of(downloads, area, place, shipped)
                              .ifPresent(ShippedFill::fill)));
      tables.record().put("", AgencyRecord.Fact.SHIPPED, "yes");
    }
    holders
        .entrySet()
        .removeIf(
            area ->
                !found.containsKey(area.getKey())
                    || !found.containsKey(area.getValue())
                    || requireNonNull(found.get(area.getKey())).stream()
                        .allMatch(Locality::isCounty));
    new ForecastTables(
            downloads,
            new AreaTree(found, holders),
            new ForecastTables.Manner(roundYears, true),
            tables)
        .write();
    return Optional.of(tables.finish());
  }

  /** The one place of the files that a code or a name fits. */
  private static Optional<Locality> find(String words, Downloads downloads) {
    String identity = new Locality(words, "", "").identity();
    String spelling = Locality.exported("", words).spelling();
    List<Locality> places = downloads.places();
    List<Locality> exact =
        places.stream()
            .filter(place -> place.identity().equals(identity) || place.spelling().equals(spelling))
            .toList();
    List<Locality> fitting =
        !exact.isEmpty()
            ? exact
            : places.stream()
                .filter(
                    place ->
                        words.equals(Tables.ALL)
                            || (!words.matches("\\d{5}") && place.isCalled(words)))
                .toList();
    return fitting.stream().findFirst().filter(only -> fitting.size() == 1);
  }
}
