package org.cohortbook.agency;

import java.net.URI;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.download.Site;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;

/** Fetches the Census Bureau's files for a place, and imports them. */
public final class Start {
  public static final URI BUREAU =
      URI.create("https://www2.census.gov/programs-surveys/popest/datasets/");
  private static final String EARLY_TOTALS = "2000-2010/intercensal/county/co-est00int-tot.csv";
  private static final Origin PLACE = Origin.of("start");

  /** The first vintage that starts from the census of 2020. */
  private static final int FIRST_VINTAGE = 2021;

  private final Site site;
  private final List<SourceFile> files = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private Start(Site site) {
    this.site = site;
  }

  /** {@code place} is written as the areas of an import are, with its state. */
  public static Imported of(String place, Site site, LocalDate today) {
    List<State> states = states(place);
    Start start = new Start(site);
    // A year's county ages come out in the June after it.
    start.fetch(states, today.getYear() - (today.getMonthValue() >= 6 ? 1 : 2));
    // By its code, a state is not taken for the county of the same name.
    String choice = State.find(place).map(State::code).orElse(place);
    return Imported.of(start.files, List.of(choice), PLACE, "five-year", start.warnings);
  }

  /**
   * A name that stands alone is a state only where no other part names one, as in
   * Washington+Multnomah, Oregon.
   */
  private static List<State> states(String place) {
    List<String> parts =
        Arrays.stream(place.substring(place.indexOf('=') + 1).split("[+;]", -1))
            .map(String::strip)
            .toList();
    Set<State> states = new LinkedHashSet<>();
    for (String part : parts) {
      List<String> words = Arrays.stream(part.split(",", -1)).map(String::strip).toList();
      words.stream().skip(1).flatMap(each -> State.find(each).stream()).forEach(states::add);
      words.stream()
          .filter(each -> each.matches("\\d{4,5}"))
          .flatMap(code -> State.find(code.substring(0, code.length() - 3)).stream())
          .forEach(states::add);
    }
    if (states.isEmpty()) {
      parts.stream().flatMap(part -> State.find(part).stream()).forEach(states::add);
    }
    if (states.isEmpty()) {
      String last = place.replaceFirst("(?s).*,", "").strip();
      String hint =
          Spelling.findNear(last, State.ALL.stream().map(State::name).toList())
              .map(near -> " Did you mean " + near + "?")
              .orElse("");
      throw InvalidInput.at(
          PLACE,
          "\""
              + place
              + "\" names no state; expected a county with its state, such as \"Sumter County,"
              + " Florida\", or one of the fifty states."
              + hint
              + " For a town or a territory, use import");
    }
    return List.copyOf(states);
  }

  private static String ages(int vintage, State state) {
    return "%s-%s/counties/asrh/cc-est%s-alldata-%s.csv"
        .formatted(decade(vintage), vintage, vintage, state.code());
  }

  private static String totals(int vintage) {
    return "%s-%s/counties/totals/co-est%s-alldata.csv"
        .formatted(decade(vintage), vintage, vintage);
  }

  private static int decade(int vintage) {
    return (vintage - 1) / 10 * 10;
  }

  /** The ages of the 2010s, from the best file to the least. */
  private static List<String> earlierAges(State state) {
    return List.of(
        "2010-2020/intercensal/county/asrh/cc-est2020int-alldata-" + state.code() + ".csv",
        "2010-2020/counties/asrh/CC-EST2020-ALLDATA-" + state.code() + ".csv",
        ages(2019, state));
  }

  private void fetch(List<State> states, int newest) {
    int vintage = newest;
    while (vintage >= FIRST_VINTAGE && !fetchAges(states, vintage)) {
      vintage--;
    }
    if (vintage < FIRST_VINTAGE) {
      throw refusal(states, newest);
    }
    site.misses().stream()
        .filter(miss -> !miss.isAbsent())
        .findFirst()
        .ifPresent(
            miss ->
                warnings.add(
                    "There may be newer estimates than these: %s could not be had, since %s."
                        .formatted(miss.address(), miss.reason())));
    fetchOne(
        IntStream.iterate(vintage, year -> year >= FIRST_VINTAGE, year -> year - 1)
            .mapToObj(Start::totals)
            .toList(),
        Start::checkTotals,
        "this decade's births and deaths");
    states.forEach(
        state -> fetchOne(earlierAges(state), Start::checkAges, "the ages of the 2010s"));
    fetchOne(
        List.of(totals(2020), totals(2019)),
        Start::checkTotals,
        "the births and deaths of the 2010s");
    fetchOne(List.of(EARLY_TOTALS), Start::checkTotals, "the totals of the 2000s");
  }

  /** All the states must have the same vintage. */
  private boolean fetchAges(List<State> states, int vintage) {
    for (State state : states) {
      if (!fetch(ages(vintage, state), Start::checkAges)) {
        files.clear();
        return false;
      }
    }
    return true;
  }

  private boolean fetch(String path, Consumer<Path> check) {
    Optional<Path> file = site.get(path, check);
    file.ifPresent(kept -> files.add(new SourceFile(kept, site.address(path).toString())));
    return file.isPresent();
  }

  /**
   * The first of some files that can be had. A forecast can do without, but is the worse for it.
   */
  private void fetchOne(List<String> paths, Consumer<Path> check, String what) {
    int before = site.misses().size();
    boolean found = paths.stream().anyMatch(path -> fetch(path, check));
    site.misses().stream()
        .skip(before)
        .filter(miss -> !found || !miss.isAbsent())
        .findFirst()
        .ifPresent(
            miss ->
                warnings.add(
                    "The forecast %s %s: %s could not be had, since %s."
                        .formatted(
                            found ? "has an older file for" : "lacks",
                            what,
                            miss.address(),
                            miss.reason())));
  }

  private static void checkAges(Path file) {
    if (!CountyFile.fits(CensusLine.header(file))) {
      throw InvalidInput.at(file, "it has no counties by age and sex");
    }
    CountyFile.read(new SourceFile(file, ""));
  }

  private static void checkTotals(Path file) {
    if (!Components.fits(CensusLine.header(file))) {
      throw InvalidInput.at(file, "it has no county totals");
    }
    new Components().read(file);
  }

  private InvalidInput refusal(List<State> states, int newest) {
    Stream<String> paths =
        Stream.concat(
            states.stream()
                .flatMap(state -> Stream.of(ages(newest, state), earlierAges(state).get(0))),
            Stream.of(totals(newest), totals(2020), EARLY_TOTALS));
    String why =
        site.offline()
            .map(
                reason ->
                    "the site cannot be reached ("
                        + reason
                        + "), and the cache lacks the estimates")
            .orElseGet(
                () ->
                    site.misses().stream()
                        .filter(miss -> !miss.isAbsent())
                        .findFirst()
                        .map(miss -> miss.address() + " could not be had, since " + miss.reason())
                        .orElse(
                            "the site has no county estimates of " + FIRST_VINTAGE + " or later"));
    return InvalidInput.at(
        site.address("").toString(),
        why
            + ". Try again later, or fetch these files by hand and give them to import:"
            + paths.map(path -> "\n  " + site.address(path)).collect(Collectors.joining()));
  }
}
