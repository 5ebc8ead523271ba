package org.cohortbook.agency;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.agency.place.State;
import org.cohortbook.agency.place.StateOrCounty;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;

/** Reads the user's choice of areas: places by name or code, singly or joined. */
final class AreaChoice {
  /** A suffix such as {@code @2020}, which takes a place only from the files of that year. */
  private static final Pattern DATED = Pattern.compile("@\\s*(\\d{4})\\s*$");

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
  static Map<String, List<AreaPart>> of(List<String> choices, Origin origin, Downloads downloads) {
    AreaChoice reader = new AreaChoice(downloads, origin);
    Map<String, List<AreaPart>> areas = new LinkedHashMap<>();
    if (choices.isEmpty()) {
      reader
          .commonestKind(reader.places)
          .forEach(place -> areas.put(place.toString(), List.of(new AreaPart(place))));
    }
    for (String choice : choices) {
      int equals = choice.indexOf('=');
      List<AreaPart> chosen = reader.readList(choice.substring(equals + 1));
      if (equals > 0 || choice.contains("+")) {
        String name =
            equals > 0
                ? choice.substring(0, equals).strip()
                : chosen.stream()
                    .map(part -> part.place().name())
                    .distinct()
                    .collect(Collectors.joining(" and "));
        areas.merge(
            name, chosen, (first, more) -> Stream.concat(first.stream(), more.stream()).toList());
      } else {
        chosen.forEach(part -> areas.put(part.place().toString(), List.of(part)));
      }
    }
    areas.values().stream()
        .flatMap(List::stream)
        .collect(Collectors.groupingBy(AreaPart::place, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (place, parts) -> {
              if (parts.stream()
                  .anyMatch(part -> parts.stream().filter(part::overlaps).count() > 1)) {
                reader.problems.error(origin, place + " is chosen twice; expected it once");
              }
            });
    reader.problems.throwIfAny();
    if (!choices.isEmpty()) {
      downloads
          .notes()
          .credit(
              "The forecast is for "
                  + Spelling.some(
                      areas.values().stream()
                          .flatMap(List::stream)
                          .map(part -> describe(part.place()))
                          .distinct()
                          .toList())
                  + ".");
    }
    return areas;
  }

  private static String describe(Locality place) {
    return place.level().isEmpty() ? place.toString() : place + " (" + place.digits() + ")";
  }

  /**
   * Picks the places of the commonest kind that are still counted and have people. Places of
   * different kinds may overlap, and would count people twice.
   */
  private List<Locality> commonestKind(List<Locality> given) {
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
    String commonest =
        Collections.max(
                levels.values(),
                Comparator.<List<Locality>, Boolean>comparing(ofLevel -> !ofLevel.get(0).isState())
                    .thenComparingInt(List::size))
            .get(0)
            .level();
    List<Locality> level =
        keep(
            candidates,
            place -> place.level().equals(commonest),
            "they are another kind of place, and may overlap the rest");
    List<Locality> current =
        keep(level, downloads.isCurrentAmong(level), "the newest file no longer has them");
    List<Locality> peopled = keep(current, downloads::hasPeople, "no one lives there");
    if (peopled.isEmpty()) {
      problems.error(
          origin, "no one lives in any place of the files; expected a place with people");
    }
    return peopled;
  }

  /** Returns the places that pass the test, and tells the user why the others are left out. */
  private List<Locality> keep(List<Locality> given, Predicate<Locality> test, String why) {
    List<Locality> out = given.stream().filter(test.negate()).toList();
    if (!out.isEmpty()) {
      downloads
          .notes()
          .assume(
              Subject.join(
                  " ",
                  "These are left out, since " + why + ": " + Spelling.some(out) + ".",
                  ChangedCounties.explain(out.get(0)).orElse("")));
    }
    return given.stream().filter(test).toList();
  }

  /** Commas separate places, unless they stand between a place and its state. */
  private List<AreaPart> readList(String words) {
    List<String> names = new ArrayList<>();
    for (String part : find(words).isEmpty() ? words.split("[+;]", -1) : new String[] {words}) {
      names.addAll(find(undated(part)).isEmpty() ? names(part) : List.of(part.strip()));
    }
    List<AreaPart> chosen = new ArrayList<>();
    Set<String> codes = new HashSet<>();
    for (int i = 0; i < names.size(); i++) {
      String name = undated(names.get(i));
      for (Locality place :
          resolve(inLaterState(name, names.subList(i, names.size())), names.size() > 1)) {
        AreaPart part = dated(place, names.get(i));
        // A town of Connecticut may be given by both of its codes.
        if (!(name.matches("\\d+")
            && codes.add(name)
            && chosen.contains(part)
            && place.isIn("CT"))) {
          chosen.add(part);
        }
      }
    }
    return chosen;
  }

  private static String undated(String name) {
    return DATED.matcher(name).replaceFirst("").strip();
  }

  private AreaPart dated(Locality place, String name) {
    Matcher year = DATED.matcher(name);
    AreaPart part =
        new AreaPart(
            place,
            year.find() ? OptionalInt.of(Integer.parseInt(year.group(1))) : OptionalInt.empty());
    if (part.counts(downloads).isEmpty()) {
      problems.error(
          origin,
          "\"%s\" asks for a year that %s has no count of; expected one of %s"
              .formatted(
                  name,
                  place,
                  Spelling.some(
                      downloads.listed(place).stream()
                          .map(counts -> Vintage.year(counts.lastDate()))
                          .distinct()
                          .toList())));
    }
    return part;
  }

  /** The names between commas, each with any state that follows it. */
  private List<String> names(String part) {
    List<String> words = Stream.of(part.split(",", -1)).map(String::strip).toList();
    List<String> names = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      boolean withState = i + 1 < words.size() && isStateOf(words, i);
      names.add(withState ? words.get(i) + ", " + words.get(i + 1) : words.get(i));
      i += withState ? 1 : 0;
    }
    return names;
  }

  /** Whether the word after this position is the state of the one at it. */
  private boolean isStateOf(List<String> words, int position) {
    String name = words.get(position);
    String next = words.get(position + 1);
    if (find(name + "," + next).isEmpty()) {
      // A misspelt county before its state must not choose the whole state as well.
      return find(name).isEmpty()
          && within(name).isEmpty()
          && (!within(next).isEmpty() || (State.find(next).isPresent() && find(next).isEmpty()));
    }
    StateOrCounty reading =
        find(next + "," + next).isEmpty()
            ? StateOrCounty.STATE
            : StateOrCounty.of(words, position + 1);
    if (reading == StateOrCounty.UNCLEAR) {
      downloads.notes().warn("", StateOrCounty.doubt(next));
    }
    return reading != StateOrCounty.COUNTY;
  }

  /**
   * If a name fits several places, adds to it the state of the next name in the list that has one.
   */
  private String inLaterState(String name, List<String> rest) {
    return rest.stream()
        .filter(later -> later.contains(","))
        .findFirst()
        .map(later -> name + later.substring(later.lastIndexOf(',')))
        .filter(full -> find(name).size() > 1 && !find(full).isEmpty())
        .orElse(name);
  }

  /** Finds places by their latest names and codes, or else by earlier ones. */
  private List<Locality> find(String words) {
    List<Locality> current =
        places.stream().filter(place -> place.isCalled(words.strip())).toList();
    return current.isEmpty()
        ? places.stream()
            .filter(
                place ->
                    downloads.listed(place).stream()
                        .map(PlaceCounts::place)
                        .anyMatch(
                            former -> !former.equals(place) && former.isCalled(words.strip())))
            .toList()
        : current;
  }

  private List<Locality> within(String state) {
    return places.stream().filter(place -> place.isIn(state)).toList();
  }

  /**
   * Finds the place that the words name. A state of which the files have only parts gives all of
   * those parts. In a list, a place prevails over a state of the same name.
   */
  private List<Locality> resolve(String words, boolean amongOthers) {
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
          "the files have no place \"%s\"; %s"
                  .formatted(
                      words,
                      Spelling.hint(Spelling.findNear(name + " County", known).orElse(name), known))
              + ChangedCounties.explainMissing(words, places).map(why -> ". " + why).orElse(""));
    } else if (named.size() + (within.isEmpty() || within.equals(named) ? 0 : 1) > 1) {
      problems.error(
          origin,
          "\""
              + words
              + "\" could be "
              + Spelling.some(named.stream().map(AreaChoice::describe).toList())
              + (within.isEmpty() ? "" : ", or the state")
              + "; give the code, or the name in full");
    }
    return named.isEmpty() && !within.isEmpty() ? commonestKind(within) : named;
  }
}
