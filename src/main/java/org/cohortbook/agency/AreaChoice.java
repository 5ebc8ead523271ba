package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;

/** Reads the user's choice of areas: places by name or code, singly or joined. */
final class AreaChoice {
  private final Downloads downloads;
  private final List<Locality> places;
  private final Origin origin;
  private final Problems problems = new Problems();

  private AreaChoice(Downloads downloads, Origin origin) {
    this.downloads = downloads;
    this.origin = origin;
    places = downloads.places();
  }

  /** Each area's places. With no choices, each place of the commonest kind is an area. */
  static Map<String, List<Locality>> of(List<String> choices, Origin origin, Downloads downloads) {
    AreaChoice reader = new AreaChoice(downloads, origin);
    Map<String, List<Locality>> areas = new LinkedHashMap<>();
    if (choices.isEmpty()) {
      reader.all(reader.places).forEach(place -> areas.put(place.toString(), List.of(place)));
    }
    for (String choice : choices) {
      int equals = choice.indexOf('=');
      List<Locality> chosen = reader.list(choice.substring(equals + 1));
      if (equals > 0 || choice.contains("+")) {
        String name =
            equals > 0
                ? choice.substring(0, equals).strip()
                : chosen.stream().map(Locality::name).collect(Collectors.joining(" and "));
        areas.merge(
            name, chosen, (first, more) -> Stream.concat(first.stream(), more.stream()).toList());
      } else {
        chosen.forEach(place -> areas.put(place.toString(), List.of(place)));
      }
    }
    Set<Locality> seen = new HashSet<>();
    areas.values().stream()
        .flatMap(List::stream)
        .filter(place -> !seen.add(place))
        .forEach(
            place -> reader.problems.error(origin, place + " is chosen twice; expected it once"));
    reader.problems.throwIfAny();
    return areas;
  }

  /**
   * Those of the commonest level that are still counted and have people, so that no one is in two.
   */
  private List<Locality> all(List<Locality> given) {
    List<Locality> counties = given.stream().filter(Locality::isCounty).toList();
    // The towns of these counties are added under them later.
    List<Locality> candidates =
        given.stream()
            .filter(
                place ->
                    place.isCounty() || counties.stream().noneMatch(county -> county.holds(place)))
            .toList();
    Map<String, List<Locality>> levels =
        candidates.stream()
            .collect(
                Collectors.groupingBy(Locality::level, LinkedHashMap::new, Collectors.toList()));
    if (counties.size() == 1
        && levels.keySet().equals(Set.of("050", "160"))
        && candidates.stream().allMatch(place -> place.isIn(counties.get(0).state()))) {
      return candidates.stream().filter(downloads::hasPeople).toList();
    }
    List<Locality> level =
        Collections.max(
            levels.values(),
            Comparator.<List<Locality>, Boolean>comparing(ofLevel -> !ofLevel.get(0).isState())
                .thenComparingInt(List::size));
    leaveOut(
        candidates.stream().filter(place -> !place.level().equals(level.get(0).level())).toList(),
        "they are another kind of place, and may overlap the rest");
    Map<String, Integer> latest =
        level.stream().collect(Collectors.toMap(Locality::state, downloads::latest, Math::max));
    Map<Boolean, List<Locality>> current =
        level.stream()
            .collect(
                Collectors.partitioningBy(
                    place -> downloads.latest(place) == requireNonNull(latest.get(place.state()))));
    leaveOut(requireNonNull(current.get(false)), "the newest file no longer has them");
    Map<Boolean, List<Locality>> peopled =
        requireNonNull(current.get(true)).stream()
            .collect(Collectors.partitioningBy(downloads::hasPeople));
    leaveOut(requireNonNull(peopled.get(false)), "no one lives there");
    if (requireNonNull(peopled.get(true)).isEmpty()) {
      problems.error(
          origin, "no one lives in any place of the files; expected a place with people");
    }
    return requireNonNull(peopled.get(true));
  }

  private void leaveOut(List<Locality> some, String why) {
    if (!some.isEmpty()) {
      downloads
          .notes()
          .assume(
              Subject.join(
                  " ",
                  "These are left out, since " + why + ": " + Spelling.some(some) + ".",
                  ChangedCounties.explain(some.get(0)).orElse("")));
    }
  }

  /** Commas separate places, unless they stand between a place and its state. */
  private List<Locality> list(String words) {
    List<Locality> chosen = new ArrayList<>();
    for (String part : find(words).isEmpty() ? words.split("[+;]", -1) : new String[] {words}) {
      List<String> names = find(part).isEmpty() ? List.of(part.split(",", -1)) : List.of(part);
      for (int i = 0; i < names.size(); i++) {
        String name = names.get(i).strip();
        String next = i + 1 < names.size() ? names.get(i + 1).strip() : "";
        // A misspelt county before its state must not choose the whole state as well.
        boolean withState =
            !next.isEmpty()
                && (!find(name + "," + next).isEmpty()
                    || (find(name).isEmpty() && within(name).isEmpty() && !within(next).isEmpty()));
        i += withState ? 1 : 0;
        chosen.addAll(
            one(withState ? name + ", " + next : name, names.size() > 1 || !part.equals(words)));
      }
    }
    return chosen;
  }

  private List<Locality> find(String words) {
    return places.stream().filter(place -> place.isCalled(words.strip())).toList();
  }

  private List<Locality> within(String state) {
    return places.stream().filter(place -> place.isIn(state)).toList();
  }

  /**
   * One place; or, for a state of which the files have only parts, all of those. Among several, a
   * county goes before the state of its name.
   */
  private List<Locality> one(String words, boolean amongOthers) {
    List<Locality> named = find(words);
    List<Locality> within =
        named.stream().anyMatch(Locality::isState) || (amongOthers && !named.isEmpty())
            ? List.of()
            : within(words);
    if (named.isEmpty() && within.isEmpty()) {
      String name = words.replaceFirst(",.*", "");
      List<String> known = places.stream().map(Locality::name).toList();
      problems.error(
          origin,
          "the files have no county or state \"%s\"; %s"
                  .formatted(
                      words,
                      Spelling.hint(Spelling.findNear(name + " County", known).orElse(name), known))
              + ChangedCounties.explainMissing(places).map(why -> ". " + why).orElse(""));
    } else if (named.size() + (within.isEmpty() || within.equals(named) ? 0 : 1) > 1) {
      problems.error(
          origin,
          "\""
              + words
              + "\" could be "
              + Spelling.some(
                  named.stream()
                      .map(place -> place + " (" + place.code().replaceFirst(".*US", "") + ")")
                      .toList())
              + (within.isEmpty() ? "" : ", or the state")
              + "; give the code");
    }
    return named.isEmpty() && !within.isEmpty() ? all(within) : named;
  }
}
