package org.cohortbook.agency.place;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Reads places as people write them: one, or a list such as "Long Island=Nassau+Suffolk, New York".
 * A name that fits no place, or several, is an error.
 */
public final class PlaceNames {
  /** A state's name has up to so many words. */
  private static final int STATE_WORDS = 3;

  private static final Pattern AND = Pattern.compile("(?i)\\s+(and|&)\\s+|^and\\s+");

  /** A name, with the state that follows it, if any. */
  private record Item(String name, @Nullable State state) {
    @Override
    public String toString() {
      return state == null ? name : name + ", " + state.name();
    }
  }

  private final Gazetteer gazetteer;
  private final Problems problems = new Problems();
  private final Set<State> searched = new LinkedHashSet<>();
  private final Set<County> taken = new HashSet<>();

  /**
   * An error for each state that shares its name with a county. They are reported only if a county
   * is chosen too.
   */
  private final List<Problems.Problem> statesOrCounties = new ArrayList<>();

  private boolean hasCounty;

  public PlaceNames(Gazetteer gazetteer) {
    this.gazetteer = gazetteer;
  }

  /** What was wrong with the names so far. */
  public Problems problems() {
    return problems;
  }

  /** The states of the counties that were found. */
  public List<State> states() {
    return County.statesOf(taken.stream());
  }

  /** The states in which a name was looked for in vain. Newer files may have it. */
  public Set<State> searchedInVain() {
    return Collections.unmodifiableSet(searched);
  }

  /** Empty if the text has a problem. A county may be chosen only once among all calls. */
  public Optional<Place> read(String text, Origin origin) {
    int before = problems.errors().size();
    int equals = text.indexOf('=');
    List<Item> items =
        Pattern.compile("[+;]")
            .splitAsStream(text.substring(equals + 1))
            .flatMap(part -> items(part).stream())
            .toList();
    List<Place> places = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      // A state at the end of a list also serves the names before it.
      State later =
          items.stream().skip(i).map(Item::state).filter(Objects::nonNull).findFirst().orElse(null);
      places.addAll(resolve(items.get(i), later, origin));
    }
    if (hasCounty) {
      statesOrCounties.forEach(question -> problems.error(question.place(), question.message()));
    }
    if (items.isEmpty()) {
      problems.error(origin, "no place is named; expected one such as \"Sumter County, Florida\"");
    }
    places.stream()
        .flatMap(place -> place.counties().stream())
        .filter(county -> !taken.add(county))
        .forEach(county -> problems.error(origin, county + " is chosen twice; expected it once"));
    if (places.isEmpty() || problems.errors().size() > before) {
      return Optional.empty();
    }
    Place place = Place.of(joined(places), places);
    String name = text.substring(0, Math.max(0, equals)).strip();
    return Optional.of(name.isEmpty() ? place : place.named(name));
  }

  /** Whether it is a county's name in full, with its state. */
  boolean isCounty(String name) {
    return gazetteer.counties().stream()
        .anyMatch(county -> county.toString().equalsIgnoreCase(name));
  }

  private static String joined(List<Place> places) {
    List<String> names =
        places.stream()
            .map(place -> place.county() == null ? place.name() : place.county().name())
            .toList();
    return names.size() <= 3
        ? String.join(" and ", names)
        : names.get(0) + " and " + (names.size() - 1) + " others";
  }

  private boolean fits(String name, @Nullable State state) {
    return !gazetteer.find(name, state).isEmpty();
  }

  /** Commas separate places, unless they stand between a place and its state. */
  private List<Item> items(String part) {
    if (part.contains(",") && part.matches("(?s).*\\p{L}.*") && fits(part, null)) {
      return List.of(new Item(part.strip(), null));
    }
    List<String> words =
        Pattern.compile(",")
            .splitAsStream(part)
            .map(String::strip)
            .filter(word -> !Spelling.squeeze(word).isEmpty())
            .collect(Collectors.toCollection(ArrayList::new));
    boolean onlyStates =
        words.size() > 2 && words.stream().allMatch(word -> State.find(word).isPresent());
    List<Item> items = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      String name = words.get(i);
      State state =
          i + 1 == words.size() || onlyStates
              ? null
              : stateIn(words.get(i + 1))
                  .filter(next -> State.find(name).isEmpty() || fits(name, next))
                  .orElse(null);
      if (state != null && fits(words.get(i + 1) + " County", state)) {
        StateOrCounty reading = StateOrCounty.of(words, i + 1);
        if (reading == StateOrCounty.UNCLEAR) {
          problems.note(StateOrCounty.doubt(words.get(i + 1)));
        }
        state = reading == StateOrCounty.COUNTY ? null : state;
        if (state == null) {
          words.set(i + 1, words.get(i + 1) + " County");
        }
      }
      items.add(state == null ? withoutComma(name) : new Item(name, state));
      i += state == null ? 0 : 1;
    }
    return items;
  }

  private static Optional<State> stateIn(String words) {
    return words.matches("\\d+") ? Optional.empty() : State.find(words);
  }

  /** Takes the state off a name such as Sumter County Florida. */
  private Item withoutComma(String name) {
    List<String> words = List.of(name.split("\\s+", -1));
    for (int count = Math.min(STATE_WORDS, words.size() - 1);
        count > 0 && !fits(name, null);
        count--) {
      String start = String.join(" ", words.subList(0, words.size() - count));
      Optional<State> state =
          stateIn(String.join(" ", words.subList(words.size() - count, words.size())))
              .filter(each -> fits(start, each));
      if (state.isPresent()) {
        return new Item(start, state.get());
      }
    }
    return new Item(name, null);
  }

  private List<Place> resolve(Item item, @Nullable State later, Origin origin) {
    List<Gazetteer.Match> matches = gazetteer.find(item.name(), later);
    if (matches.isEmpty() && item.state() == null) {
      matches = gazetteer.find(item.name(), null);
    }
    List<String> several = AND.splitAsStream(item.name()).filter(name -> !name.isBlank()).toList();
    if (matches.isEmpty() && !several.equals(List.of(item.name())) && !several.isEmpty()) {
      return IntStream.range(0, several.size())
          .mapToObj(
              i ->
                  resolve(
                      i + 1 == several.size() && item.state() != null
                          ? new Item(several.get(i), item.state())
                          : withoutComma(several.get(i)),
                      later,
                      origin))
          .flatMap(List::stream)
          .toList();
    }
    if (matches.isEmpty()) {
      reportUnknown(item, later, origin);
    } else if (matches.stream().anyMatch(match -> match.entry().counties().isEmpty())
        && (matches.size() == 1 || later != null)) {
      problems.error(
          origin,
          "\""
              + item
              + "\" has no current figures. "
              + OtherNames.CONNECTICUT
              + " Choose among "
              + gazetteer.counties().stream()
                  .filter(county -> county.state().postal().equals("CT"))
                  .map(county -> County.brief(county.name()))
                  .collect(Collectors.joining(", ")));
    } else if (matches.size() > 1 || matches.get(0).fit() == Gazetteer.Fit.CITY) {
      problems.error(
          origin,
          "\""
              + item
              + (matches.size() > 1
                  ? "\" fits several places; which do you mean? "
                  : "\" is a city, and no county; do you mean ")
              + matches.stream()
                  .map(match -> "\"" + match.entry().label() + "\"")
                  .collect(Collectors.joining(" or "))
              + (matches.size() > 1 ? "" : "? For the city alone, use import"));
    } else {
      Place place = matches.get(0).entry().place().get();
      hasCounty |= place.county() != null;
      doubtState(item, place, origin);
      return List.of(place);
    }
    return List.of();
  }

  /**
   * Prepares a question in case a state such as Washington was meant as the county of that name.
   */
  private void doubtState(Item item, Place place, Origin origin) {
    if (place.county() == null && Gazetteer.key(place.name()).equals(Gazetteer.key(item.name()))) {
      gazetteer.find(item.name() + " County", null).stream()
          .findFirst()
          .ifPresent(
              county ->
                  statesOrCounties.add(
                      new Problems.Problem(
                          origin,
                          "\"%s\" stands among counties, and fits several places; which do you mean? \"%s State\", or a county such as \"%s\""
                              .formatted(item, place.name(), county.entry().label()))));
    }
  }

  private void reportUnknown(Item item, @Nullable State state, Origin origin) {
    String name = item.name();
    Optional.ofNullable(state)
        .or(
            () ->
                name.matches("\\d{4,5}")
                    ? State.find(name.substring(0, name.length() - 3))
                    : Optional.empty())
        .ifPresent(searched::add);
    String hint =
        gazetteer
            .near(name, state)
            .or(
                () ->
                    Optional.of(gazetteer.find(name, null))
                        .filter(elsewhere -> elsewhere.size() == 1)
                        .map(elsewhere -> elsewhere.get(0).entry().label()))
            .map(label -> "did you mean \"" + label + "\"?")
            .orElse(
                "expected one such as \"Sumter County, Florida\" or \"Austin metro\". For a town or"
                    + " a territory, use import");
    problems.error(origin, "\"" + item + "\" is no county, metropolitan area or state; " + hint);
  }
}
