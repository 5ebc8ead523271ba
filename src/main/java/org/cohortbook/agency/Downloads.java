package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cohortbook.agency.figure.Components;
import org.cohortbook.agency.figure.LocalBirths;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Profile;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.agency.read.AgencyFiles;
import org.cohortbook.agency.read.StateFile;
import org.cohortbook.agency.read.StateFlows;
import org.cohortbook.agency.shipped.CountyFigures;

/** The figures of all the agency files, and any shipped ones, joined by place. */
final class Downloads {
  private final Notes notes = new Notes();
  private final AgencyFiles files;
  private final NationalRates rates;

  /**
   * Each place under its latest name. The keys of this map and the next three are {@link
   * Locality#identity}.
   */
  private final Map<String, Locality> places = new LinkedHashMap<>();

  private final Map<String, List<PlaceCounts>> counts = new HashMap<>();
  private final Map<String, List<PlaceCounts>> histories = new HashMap<>();
  private final Map<String, CountyFigures.Census> censuses = new HashMap<>();

  /** The identity that goes with each name, for a file that has no codes. */
  private final Map<String, String> byName = new HashMap<>();

  Downloads(List<SourceFile> sources) {
    files = new AgencyFiles(sources, notes);
    rates = new NationalRates(files.observedRates(), files.projectedRates(), notes);
    files.counts().forEach(this::add);
  }

  /** Reads the files that the user gave. */
  static Downloads of(List<Path> files) {
    return new Downloads(files.stream().map(file -> new SourceFile(file, "")).toList());
  }

  void add(PlaceCounts more) {
    Locality named = more.place();
    String name = named.spelling();
    String identity =
        named.level().isEmpty() ? byName.getOrDefault(name, named.identity()) : named.identity();
    Locality known = places.get(identity);
    if (known == null || (!named.level().isEmpty() && more.lastDate() > latest(known))) {
      places.put(identity, named);
    }
    byName.put(name, identity);
    counts.computeIfAbsent(identity, absent -> new ArrayList<>()).add(more);
  }

  void add(Locality place, CountyFigures.Census census) {
    censuses.put(place.identity(), census);
  }

  /** Its households and group quarters in the census that ships. */
  Optional<CountyFigures.Census> census(Locality place) {
    return Optional.ofNullable(censuses.get(place.identity()));
  }

  boolean has(Locality place) {
    return counts.containsKey(place.identity());
  }

  Notes notes() {
    return notes;
  }

  List<Locality> places() {
    return List.copyOf(places.values());
  }

  /** What each file has under the place's code, in the order of their dates. */
  List<PlaceCounts> listed(Locality place) {
    return requireNonNull(counts.get(place.identity())).stream()
        .sorted(Comparator.comparingInt(PlaceCounts::firstDate))
        .toList();
  }

  /**
   * Gives the place the counts that {@link Succession} joined. Only {@link #listed} still gives the
   * files' own.
   */
  void setHistory(Locality place, List<PlaceCounts> history) {
    histories.put(place.identity(), history);
  }

  private List<PlaceCounts> counts(Locality place) {
    return requireNonNull(histories.getOrDefault(place.identity(), counts.get(place.identity())));
  }

  List<Vintage> people(Locality place) {
    return counts(place).stream().map(PlaceCounts::vintage).toList();
  }

  /** The sum of the places' profiles, on each date that all of them have one. */
  NavigableMap<Integer, Profile> profiles(List<Locality> all) {
    NavigableMap<Integer, Profile> sums = profiles(all.get(0));
    for (Locality place : all.subList(1, all.size())) {
      NavigableMap<Integer, Profile> more = profiles(place);
      sums.keySet().retainAll(more.keySet());
      sums.replaceAll((date, sum) -> sum.plus(requireNonNull(more.get(date))));
    }
    return sums;
  }

  NavigableMap<Integer, Profile> profiles(Locality place) {
    NavigableMap<Integer, Profile> profiles = new TreeMap<>();
    for (PlaceCounts each : counts(place)) {
      if (each.profile() != null) {
        profiles.merge(each.firstDate(), each.profile(), Profile::filledFrom);
      }
    }
    return profiles;
  }

  /** The first year that the place has ages for. */
  int firstYear(Locality place) {
    return Vintage.year(
        counts(place).stream().mapToInt(PlaceCounts::firstDate).min().orElseThrow());
  }

  /** The last date that the place has a count for. */
  int latest(Locality place) {
    return counts(place).stream().mapToInt(PlaceCounts::lastDate).max().orElseThrow();
  }

  /**
   * Tests whether one of these places is still counted: none of the others in its state has a later
   * count.
   */
  Predicate<Locality> isCurrentAmong(List<Locality> all) {
    Map<String, Integer> latest =
        all.stream().collect(Collectors.toMap(Locality::state, this::latest, Math::max));
    return place -> latest(place) == requireNonNull(latest.get(place.state()));
  }

  boolean hasPeople(Locality place) {
    return counts(place).stream().anyMatch(each -> each.total(each.lastDate()) > 0);
  }

  Components components() {
    return files.components();
  }

  NationalRates rates() {
    return rates;
  }

  LocalBirths births() {
    return files.births();
  }

  NavigableMap<Integer, StateFlows> flows() {
    return files.flows();
  }

  Optional<StateFile> states() {
    return files.states();
  }
}
