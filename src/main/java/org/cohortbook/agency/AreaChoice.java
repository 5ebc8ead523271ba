package org.cohortbook.agency;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;

/** Reads the user's choice of areas: counties or states by name or code, singly or joined. */
final class AreaChoice {
  private final List<Locality> places;
  private final Problems problems = new Problems();

  private AreaChoice(List<Locality> places) {
    this.places = places;
  }

  /**
   * Each area's places. With no choices, every county is an area; with no counties, every state.
   */
  static Map<String, List<Locality>> of(List<String> choices, List<Locality> places) {
    AreaChoice reader = new AreaChoice(places);
    Map<String, List<Locality>> areas = new LinkedHashMap<>();
    boolean counties = places.stream().anyMatch(place -> !place.state().isEmpty());
    if (choices.isEmpty()) {
      places.stream()
          .filter(place -> place.state().isEmpty() != counties)
          .forEach(place -> areas.put(place.toString(), List.of(place)));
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
            place ->
                reader.problems.error(
                    Origin.of("--area"), place + " is chosen twice; expected it once"));
    reader.problems.throwIfAny();
    return areas;
  }

  /** Commas separate places, unless they stand between a county and its state. */
  private List<Locality> list(String words) {
    List<Locality> chosen = new ArrayList<>();
    for (String part : words.split("[+;]", -1)) {
      List<String> names =
          find(part.strip()).isEmpty() ? List.of(part.split(",", -1)) : List.of(part);
      for (int i = 0; i < names.size(); i++) {
        boolean withState =
            i + 1 < names.size() && !find(names.get(i) + "," + names.get(i + 1)).isEmpty();
        chosen.addAll(
            one((withState ? names.get(i) + "," + names.get(++i) : names.get(i)).strip()));
      }
    }
    return chosen;
  }

  private List<Locality> find(String words) {
    return places.stream().filter(place -> place.isCalled(words)).toList();
  }

  /** One place; or, for a state of which the files have only counties, all of those. */
  private List<Locality> one(String words) {
    List<Locality> named = find(words);
    List<Locality> within =
        places.stream()
            .filter(
                place ->
                    !place.state().isEmpty()
                        && new Locality(place.code().substring(0, 2), place.state(), "")
                            .isCalled(words))
            .toList();
    if (named.isEmpty() && within.isEmpty()) {
      List<String> known = places.stream().map(Locality::name).toList();
      problems.error(
          Origin.of("--area"),
          "the files have no county or state \"%s\"; %s"
              .formatted(
                  words,
                  Spelling.hint(Spelling.findNear(words + " County", known).orElse(words), known)));
    } else if (named.size() + (within.isEmpty() ? 0 : 1) > 1) {
      problems.error(
          Origin.of("--area"),
          "\""
              + words
              + "\" could be "
              + Spelling.some(
                  named.stream().map(place -> place + " (" + place.code() + ")").toList())
              + (within.isEmpty() ? "" : ", or the state")
              + "; give the code");
    }
    return named.isEmpty() ? within : named;
  }
}
