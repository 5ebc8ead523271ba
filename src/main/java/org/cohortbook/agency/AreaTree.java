package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.place.Place;

/** The areas of an import, with the places that make up each and the area that it lies in. */
final class AreaTree {
  private final Map<String, List<Locality>> areas = new LinkedHashMap<>();
  private final Map<String, List<Locality>> chosen = new LinkedHashMap<>();
  private final Map<String, String> parents = new LinkedHashMap<>();

  /**
   * The places that are joined under a name are one area. A town or a tract goes under its county.
   *
   * @param parts each area's places
   */
  AreaTree(Map<String, List<AreaPart>> parts, Downloads downloads) {
    PlaceChanges changes = new PlaceChanges(downloads);
    parts.forEach(
        (name, ofArea) -> {
          Succession succession = new Succession(ofArea, downloads);
          boolean isNeeded = succession.isNeeded();
          ofArea.stream()
              .filter(part -> part.year().isEmpty())
              .forEach(part -> changes.check(name, part.place(), !isNeeded));
          chosen.put(
              name,
              isNeeded
                  ? List.of(succession.join(name))
                  : ofArea.stream().map(AreaPart::place).toList());
        });
    areas.putAll(chosen);
    Map<Locality, String> counties = new LinkedHashMap<>();
    areas.forEach(
        (name, places) -> {
          if (places.size() == 1 && places.get(0).isCounty()) {
            counties.put(places.get(0), name);
          }
        });
    if (areas.values().stream().flatMap(List::stream).allMatch(Locality::isCountyOrState)) {
      addTowns(counties.keySet(), downloads);
      areas.forEach(
          (name, places) -> {
            if (!chosen.containsKey(name)) {
              changes.check(name, places.get(0), true);
            }
          });
    }
    areas.forEach(
        (name, places) ->
            counties.keySet().stream()
                .filter(county -> places.stream().allMatch(county::holds))
                .findFirst()
                .or(() -> onlyCounty(name, places, counties.keySet(), downloads.notes()))
                .ifPresent(county -> parents.put(name, requireNonNull(counties.get(county)))));
  }

  /** The areas of a workbook. {@code holders} gives the parent of each area that is held to one. */
  AreaTree(Map<String, List<Locality>> places, Map<String, String> holders) {
    areas.putAll(places);
    parents.putAll(holders);
  }

  /** Each county is an area, and the places around them are their sums. */
  AreaTree(List<Place> roots) {
    roots.stream()
        .flatMap(Place::all)
        .forEach(
            place -> {
              place.parts().forEach(part -> parents.put(part.name(), place.name()));
              if (place.county() != null) {
                areas.put(place.name(), List.of(Locality.of(place.county())));
              }
            });
  }

  /**
   * Adds each county's towns or tracts from the files, for when the user named none. It takes only
   * the commonest kind, since kinds overlap.
   */
  private void addTowns(Set<Locality> counties, Downloads downloads) {
    for (Locality county : counties) {
      downloads.places().stream()
          .filter(place -> county.holds(place) && downloads.hasPeople(place))
          .collect(Collectors.groupingBy(Locality::level, LinkedHashMap::new, Collectors.toList()))
          .values()
          .stream()
          .max(Comparator.comparingInt(List::size))
          .ifPresent(towns -> towns.forEach(town -> areas.put(town.toString(), List.of(town))));
    }
  }

  /**
   * The files do not say which county a city or a village is in. If just one county was chosen, and
   * it is in the same state, the city is taken to lie in it.
   */
  private static Optional<Locality> onlyCounty(
      String name, List<Locality> places, Set<Locality> counties, Notes notes) {
    Optional<Locality> only =
        counties.stream()
            .filter(
                county ->
                    counties.size() == 1
                        && places.stream()
                            .allMatch(place -> place.isCity() && place.isIn(county.state())))
            .findFirst();
    only.ifPresent(
        county ->
            notes.warn(
                name,
                "It is taken to lie wholly in "
                    + county.name()
                    + ", which the files do not say. If it does not, clear its parent in the table"
                    + " areas."));
    return only;
  }

  /** The areas that an import was asked for, without the towns that they brought along. */
  Map<String, List<Locality>> chosen() {
    return chosen;
  }

  /** The places of each area that has a population. */
  Map<String, List<Locality>> areas() {
    return areas;
  }

  /** The area's county, if it is a town or a tract of one. */
  Optional<String> county(String area) {
    return Optional.ofNullable(parents.get(area)).filter(areas::containsKey);
  }

  void write(Imported tables) {
    parents.forEach((area, parent) -> tables.table("areas", "area,parent").add(area, parent));
  }
}
