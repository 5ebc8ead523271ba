package org.cohortbook.agency;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.agency.place.OtherNames;
import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Spelling;

/**
 * Warns where a code may stand for another territory in one file than in the next, and names the
 * place that probably came before it.
 */
final class PlaceChanges {
  /**
   * In a decade, few places more than double or lose a third. A shorter time counts as half a
   * decade at the least.
   */
  private static final double MOST_GAIN = 2;

  private static final double MOST_LOSS = 2 / 3.0;

  /** A smaller change than this may be one building. */
  private static final double FEWEST = 200;

  private final Downloads downloads;

  /** The places of each level and state. */
  private final Map<String, List<Locality>> alike;

  PlaceChanges(Downloads downloads) {
    this.downloads = downloads;
    alike = downloads.places().stream().collect(Collectors.groupingBy(PlaceChanges::kind));
  }

  private static String kind(Locality place) {
    return place.level() + place.state().replaceFirst(".*, ", "");
  }

  /**
   * Whether the change from the last count of {@code earlier} to the first of {@code later} is
   * believable for one place.
   */
  static boolean isBelievable(PlaceCounts earlier, PlaceCounts later) {
    double before = earlier.total(earlier.lastDate());
    double after = later.total(later.firstDate());
    double decades = Math.max(0.5, (later.firstDate() - earlier.lastDate()) / 40.0);
    return Math.abs(after - before) < FEWEST
        || (after <= before * Math.pow(MOST_GAIN, decades)
            && after >= before * Math.pow(MOST_LOSS, decades));
  }

  /**
   * {@code isUnjoined} is false if the user has already joined several codes into one history for
   * the place.
   */
  void check(String area, Locality place, boolean isUnjoined) {
    if (isUnjoined && ChangedCounties.isAbolished(place)) {
      downloads.notes().warn(area, "This county has no current figures. " + OtherNames.CONNECTICUT);
    }
    List<PlaceCounts> counts = downloads.listed(place);
    for (int i = 1; i < counts.size(); i++) {
      compare(area, place, counts.get(i - 1), counts.get(i));
    }
    PlaceCounts first = counts.get(0);
    if (isUnjoined && !place.isCountyOrState()) {
      ended(place, first)
          .filter(earlier -> isAkin(earlier.place(), first.place()))
          .findFirst()
          .ifPresent(
              earlier ->
                  downloads
                      .notes()
                      .warn(
                          area,
                          "The files have it only from %s on. %s"
                              .formatted(
                                  Vintage.year(first.firstDate()),
                                  advice(earlier, heirs(earlier)))));
    }
  }

  private void compare(String area, Locality place, PlaceCounts earlier, PlaceCounts later) {
    // A county's new name is no warning sign: the names are known, and its estimates are checked
    // against the next census.

    boolean renamed =
        !place.isCountyOrState()
            && !letters(earlier.place().name()).equals(letters(later.place().name()));
    boolean resized =
        (earlier.profile() != null || later.profile() != null)
            && earlier.lastDate() <= later.firstDate()
            && !isBelievable(earlier, later);
    if (!renamed && !resized) {
      return;
    }
    List<PlaceCounts> candidates =
        ended(place, later).filter(each -> isBelievable(each, later)).toList();
    Optional<PlaceCounts> forerunner =
        candidates.stream()
            .filter(each -> isAkin(each.place(), later.place()))
            .findFirst()
            .or(() -> candidates.stream().findFirst().filter(only -> candidates.size() == 1))
            .filter(each -> resized);
    downloads
        .notes()
        .warn(
            area,
            "Its %s changed: the code %s is %s, and %s. If the ground is not the same, the difference passes for migration. %s"
                .formatted(
                    renamed && resized ? "name and size" : renamed ? "name" : "size",
                    later.place().digits(),
                    describe(earlier, earlier.lastDate()),
                    describe(later, later.firstDate()),
                    forerunner
                        .map(
                            each ->
                                advice(
                                    each,
                                    "%s@%s"
                                        .formatted(
                                            later.place().digits(),
                                            Vintage.year(later.firstDate()))))
                        .orElse("Check its boundaries.")));
  }

  /** A name without what an encoding may garble. */
  private static String letters(String name) {
    return name.replaceAll("[^a-zA-Z0-9]", "").toLowerCase(Locale.ROOT);
  }

  private static String describe(PlaceCounts counts, int date) {
    return "%s in %s, with %s people"
        .formatted(
            counts.place().name(), Vintage.year(date), Unit.PERSONS.show(counts.total(date)));
  }

  private static String advice(PlaceCounts forerunner, String heirs) {
    return "Its forerunner may be %s. To join them, give --area \"%s=%s+%s\"."
        .formatted(
            describe(forerunner, forerunner.lastDate()),
            forerunner.place().brief(),
            forerunner.place().digits(),
            heirs);
  }

  /**
   * The last counts of the places like this one that the files no longer have when {@code later}
   * starts, the nearest in size first.
   */
  private Stream<PlaceCounts> ended(Locality place, PlaceCounts later) {
    return alike.getOrDefault(kind(place), List.of()).stream()
        .map(downloads::listed)
        .map(counts -> counts.get(counts.size() - 1))
        .filter(last -> Vintage.year(last.lastDate()) < Vintage.year(later.firstDate()))
        .sorted(
            Comparator.comparingDouble(
                last -> Math.abs(last.total(last.lastDate()) - later.total(later.firstDate()))));
  }

  /** The codes of the places that are named like this one, and start after it ends. */
  private String heirs(PlaceCounts ended) {
    return alike.getOrDefault(kind(ended.place()), List.of()).stream()
        .map(place -> downloads.listed(place).get(0))
        .filter(
            first -> first.firstDate() > ended.lastDate() && isAkin(ended.place(), first.place()))
        .map(first -> first.place().digits())
        .collect(Collectors.joining("+"));
  }

  /**
   * Whether one name has all the words of the other. The parts of a split tract keep its number
   * before the point, in the same county.
   */
  private static boolean isAkin(Locality one, Locality other) {
    List<String> words = words(one);
    List<String> others = words(other);
    return one.state().equals(other.state())
        && (words.containsAll(others) || others.containsAll(words));
  }

  private static List<String> words(Locality place) {
    return List.of(Spelling.fold(place.brief()).replaceFirst("\\.\\d+$", "").split("[ -]", -1));
  }
}
