package org.cohortbook.agency;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.agency.place.State;
import org.cohortbook.agency.read.AgencyFiles;
import org.cohortbook.download.Site;
import org.cohortbook.problem.InvalidInput;
import org.jspecify.annotations.Nullable;

/** Fetches the Census Bureau's newest files for some states. */
final class BureauFiles {
  private static final String EARLY_TOTALS = "2000-2010/intercensal/county/co-est00int-tot.csv";

  /** The first vintage that starts from the census of 2020. */
  private static final int FIRST_VINTAGE = 2021;

  private static final int MOST_LISTED = 12;

  private final Site site;
  private final List<SourceFile> files = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable String failure;

  /**
   * Fetches the files. If this decade's ages cannot be had for every state, it keeps no file at
   * all.
   */
  BureauFiles(List<State> states, Site site, LocalDate today) {
    this.site = site;
    // A year's county ages come out in the June after it.
    fetch(states, today.getYear() - (today.getMonthValue() >= 6 ? 1 : 2));
  }

  List<SourceFile> files() {
    return files;
  }

  /** Why it took no file, and what to do. */
  Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  /** What it did without, and why. */
  List<String> warnings() {
    return warnings;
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

  /** The ages of the 2010s, from the best file to the worst. */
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
      failure = explain(states, newest);
      return;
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
            .mapToObj(BureauFiles::totals)
            .toList(),
        BureauFiles::checkTotals,
        "this decade's births and deaths");
    states.forEach(
        state -> fetchOne(earlierAges(state), BureauFiles::checkAges, "the ages of the 2010s"));
    fetchOne(
        List.of(totals(2020), totals(2019)),
        BureauFiles::checkTotals,
        "the births and deaths of the 2010s");
    fetchOne(List.of(EARLY_TOTALS), BureauFiles::checkTotals, "the totals of the 2000s");
  }

  /** All the states must have the same vintage. */
  private boolean fetchAges(List<State> states, int vintage) {
    for (State state : states) {
      if (!fetch(ages(vintage, state), BureauFiles::checkAges)) {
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
   * Fetches the first of the files that can be had. A forecast can do without them, so a failure is
   * only a warning.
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
                    "The download %s %s: %s could not be had, since %s. The shipped figures stand in where they can."
                        .formatted(
                            found ? "has an older file for" : "lacks",
                            what,
                            miss.address(),
                            miss.reason())));
  }

  private static AgencyFiles read(Path file) {
    return new AgencyFiles(List.of(new SourceFile(file, "")), new Notes());
  }

  private static void checkAges(Path file) {
    if (!read(file).hasCounties()) {
      throw InvalidInput.at(file, "it has no counties by age and sex");
    }
  }

  private static void checkTotals(Path file) {
    if (read(file).components().isEmpty()) {
      throw InvalidInput.at(file, "it has no county totals");
    }
  }

  private String explain(List<State> states, int newest) {
    Stream<String> paths =
        Stream.concat(
            states.stream()
                .flatMap(state -> Stream.of(ages(newest, state), earlierAges(state).get(0))),
            Stream.of(totals(newest), totals(2020), EARLY_TOTALS));
    String why =
        site.offline()
            .map(
                reason ->
                    site.isBlocked()
                        ? reason
                        : "the site cannot be reached ("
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
    return why
        + (site.isBlocked() ? ". Meanwhile you can" : ". Try again later, or")
        + " fetch these files by hand and give them to import: "
        + paths
            .limit(MOST_LISTED)
            .map(path -> site.address(path).toString())
            .collect(Collectors.joining(" "));
  }
}
