package org.cohortbook.agency.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.problem.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * The places that can be forecast, by every name that they go by.
 *
 * <p>A name in full prevails over a shortened one, so Texas is the state and not Texas County. It
 * makes no other guess: a name that fits several places gives them all.
 */
public final class Gazetteer {
  private static final String NATION = "United States";
  private static final Pattern SAINT = Pattern.compile("(?i)\\bsaint(e?) ");
  private static final Pattern METRO =
      Pattern.compile(
          "(?i)(.+?)[\\s,]+(metro(politan)?|micro(politan)?|MSA)( statistical)?( area)?");

  /** The parts of a city's official name that people leave out. */
  private static final Pattern SELDOM_SAID = Pattern.compile("^Urban |(?<=Boise) City$|-Davidson$");

  private static final Comparator<Entry> BY_SIZE =
      Comparator.comparingDouble(entry -> -people(entry.counties().stream()));

  /** A county with this share of a metropolitan area is taken to hold the city of its name. */
  private static final double CORE = 0.1;

  /** How a name fits a place, from the best to the worst. */
  enum Fit {
    FULL,
    SHORT,
    /**
     * It names a metropolitan area's city, which is no county. That is never taken without asking.
     */
    CITY
  }

  /**
   * A place that a name may mean.
   *
   * @param label a name that fits this place alone
   * @param states those that may follow its name; none for a state or the nation
   * @param counties none for a place that has no figures any more
   */
  record Entry(String label, List<State> states, List<County> counties, Supplier<Place> place) {}

  record Match(Entry entry, Fit fit) {}

  private final List<County> counties;
  private final Map<String, County> byCode = new HashMap<>();
  private final Map<String, List<Match>> names = new HashMap<>();
  private final Map<String, List<Match>> metros = new HashMap<>();
  private final List<Entry> suggested = new ArrayList<>();

  public Gazetteer(List<County> counties) {
    this.counties = List.copyOf(counties);
    counties.forEach(this::addCounty);
    Map<State, List<County>> states =
        counties.stream()
            .collect(Collectors.groupingBy(County::state, LinkedHashMap::new, Collectors.toList()));
    states.forEach(this::addState);
    addNation(states);
    counties.stream()
        .filter(county -> county.metro() != null)
        .collect(
            Collectors.groupingBy(
                county -> requireNonNull(county.metro()), LinkedHashMap::new, Collectors.toList()))
        .forEach(this::addMetro);
    addOtherNames();
    if (!byCode.containsKey("09001")) {
      addAbolishedCounties();
    }
  }

  /**
   * A name without case, accents, spaces or punctuation, and with Saint as the Bureau writes it.
   */
  public static String key(String name) {
    String plain = Spelling.withoutAccents(name).replace("&", "and");
    String key = Spelling.squeeze(plain);
    return key.contains("saint") ? Spelling.squeeze(SAINT.matcher(plain).replaceAll("st$1")) : key;
  }

  private static double people(Stream<County> counties) {
    return counties.mapToDouble(County::population).sum();
  }

  private static Place sum(String name, List<County> counties) {
    return Place.of(name, counties.stream().map(Place::of).toList());
  }

  private Entry suggest(Entry entry) {
    suggested.add(entry);
    return entry;
  }

  private void add(Entry entry, Fit fit, String... words) {
    add(names, entry, fit, words);
  }

  private static void add(Map<String, List<Match>> index, Entry entry, Fit fit, String... words) {
    for (String name : words) {
      index.computeIfAbsent(key(name), absent -> new ArrayList<>(1)).add(new Match(entry, fit));
    }
  }

  private void addAsCounty(Entry entry, String name, String code) {
    add(entry, Fit.FULL, name);
    add(entry, Fit.SHORT, County.brief(name));
    if (name.endsWith(" city")) {
      add(entry, Fit.FULL, "City of " + County.brief(name));
    }
    if (!code.isEmpty()) {
      addCode(entry, code);
    }
  }

  /** A spreadsheet drops the leading zero of a code. */
  private void addCode(Entry entry, String code) {
    add(entry, Fit.FULL, code, code.startsWith("0") ? code.substring(1) : code);
  }

  private void addCounty(County county) {
    byCode.put(county.code(), county);
    addAsCounty(
        suggest(
            new Entry(
                county.toString(),
                List.of(county.state()),
                List.of(county),
                () -> Place.of(county))),
        county.name(),
        county.code());
  }

  private void addState(State state, List<County> within) {
    String name = state.name();
    Entry entry = suggest(new Entry(name, List.of(), within, () -> sum(name, within)));
    add(entry, Fit.FULL, name, state.postal(), name + " State", "State of " + name);
    addCode(entry, state.code());
  }

  private void addNation(Map<State, List<County>> states) {
    Supplier<Place> place =
        () ->
            Place.of(
                NATION,
                states.entrySet().stream()
                    .map(state -> sum(state.getKey().name(), state.getValue()))
                    .toList());
    Entry entry = suggest(new Entry(NATION, List.of(), counties, place));
    add(entry, Fit.FULL, NATION, "The United States", "United States of America", "US", "USA");
  }

  private void addMetro(Metro metro, List<County> within) {
    List<String> cities = metro.eachCity();
    State first = metro.states().get(0);
    Entry entry =
        new Entry(
            cities.get(0) + (metro.isMicro() ? " micropolitan area, " : " metro, ") + first.name(),
            metro.states(),
            within,
            () -> sum(metro.toString(), within));
    Fit fit = metro.isMicro() ? Fit.SHORT : Fit.FULL;
    add(metros, entry, fit, metro.title(), metro.cities(), metro.code());
    for (int i = 0; i < cities.size(); i++) {
      String city = cities.get(i);
      String usual = SELDOM_SAID.matcher(city).replaceFirst("");
      add(metros, entry, fit, city, usual, String.join("-", cities.subList(0, i + 1)));
      if (!metro.isMicro()) {
        add(new Entry(entry.label(), List.of(first), within, entry.place()), Fit.CITY, usual);
      }
    }
    add(
        metros,
        entry,
        fit,
        OtherNames.METROS.getOrDefault(metro.code(), List.of()).toArray(String[]::new));
    if (!metro.isMicro()) {
      suggest(entry);
    }
  }

  private void addOtherNames() {
    OtherNames.CURRENT.forEach(
        name ->
            entry(name)
                .ifPresent(
                    entry -> {
                      add(entry, Fit.FULL, name.name());
                      if (name.codes().size() == 1 || name.name().equals("New York City")) {
                        suggest(entry);
                      }
                    }));
    OtherNames.FORMER.forEach(
        name ->
            entry(name)
                .ifPresent(
                    entry ->
                        addAsCounty(
                            entry.counties().size() > 1
                                ? entry
                                : new Entry(
                                    entry.counties().get(0).toString(),
                                    entry.states(),
                                    entry.counties(),
                                    entry.place()),
                            name.name(),
                            "")));
    OtherNames.FORMER_CODES.forEach(
        (former, code) ->
            entry(new OtherNames.Name(former, code)).ifPresent(entry -> addCode(entry, former)));
    entry(new OtherNames.Name("New York City", OtherNames.NEW_YORK_CITY))
        .ifPresent(city -> add(city, Fit.SHORT, "New York"));
    entry(new OtherNames.Name("Washington", "11001"))
        .ifPresent(city -> add(city, Fit.SHORT, "Washington"));
  }

  /**
   * Connecticut's counties have no figures any more. They are listed so that an error can say why.
   */
  private void addAbolishedCounties() {
    for (int i = 0; i < OtherNames.CONNECTICUT_COUNTIES.size(); i++) {
      String name = OtherNames.CONNECTICUT_COUNTIES.get(i) + " County";
      addAsCounty(
          new Entry(
              name + ", Connecticut",
              List.of(State.find("CT").orElseThrow()),
              List.of(),
              () -> sum(name, List.of())),
          name,
          "0" + (9001 + 2 * i));
    }
  }

  private Optional<Entry> entry(OtherNames.Name name) {
    List<County> within = name.codes().stream().map(byCode::get).filter(Objects::nonNull).toList();
    if (within.size() < name.codes().size()) {
      return Optional.empty();
    }
    State state = within.get(0).state();
    return Optional.of(
        new Entry(
            name.name() + ", " + state.name(),
            List.of(state),
            within,
            () ->
                sum(
                    name.codes().equals(OtherNames.NEW_YORK_CITY) ? "New York City" : name.name(),
                    within)));
  }

  public List<County> counties() {
    return counties;
  }

  /**
   * The places that a name fits best: in this state, or anywhere if that is null. If a shortened
   * name is also that of a city, the city's metropolitan area is offered too, unless a county that
   * was found is its core, as Dallas County is.
   */
  List<Match> find(String name, @Nullable State state) {
    Matcher metro = METRO.matcher(name.strip());
    List<Match> all =
        (metro.matches()
                ? metros.getOrDefault(key(metro.group(1)), List.of())
                : names.getOrDefault(key(name), List.of()))
            .stream()
                .filter(match -> state == null || match.entry().states().contains(state))
                .toList();
    if (metro.matches() && metro.group(2).regionMatches(true, 0, "micro", 0, 5)) {
      all = all.stream().filter(match -> match.fit() == Fit.SHORT).toList();
    }
    Fit best = all.stream().map(Match::fit).min(Comparator.naturalOrder()).orElse(Fit.FULL);
    Set<List<County>> seen = new HashSet<>();
    List<Match> found =
        new ArrayList<>(
            all.stream()
                .filter(match -> match.fit() == best && seen.add(match.entry().counties()))
                .toList());
    if (best == Fit.SHORT) {
      Set<County> taken =
          found.stream()
              .flatMap(match -> match.entry().counties().stream())
              .collect(Collectors.toSet());
      all.stream()
          .filter(
              match ->
                  match.fit() == Fit.CITY
                      && people(match.entry().counties().stream().filter(taken::contains))
                          < CORE * people(match.entry().counties().stream()))
          .forEach(found::add);
    }
    return found;
  }

  /** The label of a place whose name is a slip or two away. */
  Optional<String> near(String name, @Nullable State state) {
    List<Entry> entries =
        suggested.stream()
            .filter(entry -> state == null || entry.states().contains(state))
            .sorted(BY_SIZE)
            .toList();
    Map<String, String> labels = new LinkedHashMap<>();
    for (Entry entry : entries) {
      String full = entry.label().replaceFirst(", [^,]*$", "");
      labels.putIfAbsent(full, entry.label());
      labels.putIfAbsent(County.brief(full), entry.label());
    }
    return Spelling.findNear(name, labels.keySet()).map(labels::get);
  }

  /**
   * Names that start with what has been typed, and then those with a later word that does; the
   * largest first. Each fits one place.
   */
  public List<String> suggestions(String typed, int most) {
    String[] parts = typed.split(",", 2);
    String start = key(parts[0]);
    String where = parts.length == 1 ? "" : key(parts[1]);
    Predicate<Entry> isThere =
        entry ->
            where.isEmpty()
                || entry.states().stream()
                    .anyMatch(
                        state ->
                            key(state.name()).startsWith(where)
                                || key(state.postal()).equals(where));
    List<Entry> candidates =
        start.isEmpty()
            ? List.of()
            : suggested.stream()
                .filter(entry -> key(entry.label()).contains(start))
                .filter(isThere)
                .sorted(BY_SIZE)
                .toList();
    return Stream.concat(
            candidates.stream().filter(entry -> key(entry.label()).startsWith(start)),
            candidates.stream()
                .filter(
                    entry ->
                        Pattern.compile("[ -]")
                            .splitAsStream(entry.label().replaceFirst(",.*", ""))
                            .anyMatch(word -> key(word).startsWith(start))))
        .map(Entry::label)
        .distinct()
        .limit(most)
        .toList();
  }
}
