package org.cohortbook.agency;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cohortbook.problem.InvalidInput;

/** The date that a forecast of some places starts from, and the last year whose total it takes. */
final class Launch {
  private final int date;
  private final int newestTotal;

  /**
   * It is the latest date that all have ages for. With {@code roundYears}, it is in the last year
   * that ends in 0 or 5 and is at most one later than that.
   */
  Launch(Downloads downloads, List<Locality> places, boolean roundYears, boolean besideTowns) {
    Notes notes = downloads.notes();
    int aged =
        places.stream()
            .mapToInt(place -> AreaHistory.latest(downloads.people(place)))
            .min()
            .orElseThrow();
    int last = Vintage.year(aged);
    places.forEach(place -> check(downloads, place, last));
    int[] totals =
        places.stream()
            .mapToInt(
                place ->
                    downloads.components().totals(place).stream()
                        .mapToInt(vintage -> Vintage.year(vintage.counts().lastKey()))
                        .reduce(last, Math::max))
            .toArray();
    int round = (last + 1) / AreaHistory.STEP * AreaHistory.STEP;
    boolean moves =
        roundYears
            && (round == last
                || places.stream()
                    .allMatch(place -> reaches(downloads.people(place), round, last)));
    int year = moves ? round : last;
    boolean hasCensus =
        year < last
            && places.stream()
                .allMatch(
                    place ->
                        downloads.people(place).stream()
                            .anyMatch(
                                vintage -> vintage.counts().containsKey(Vintage.april(year))));
    date = hasCensus ? Vintage.april(year) : aged + 4 * (year - last);
    newestTotal =
        moves
            ? Math.max(
                year, Math.min(year + AreaHistory.STEP, Arrays.stream(totals).min().orElseThrow()))
            : last;
    notes.assume(
        "The latest ages that every area%s has are those of %s, so base_year was set to %s."
            .formatted(
                besideTowns ? " but the towns" : "",
                Vintage.words(aged),
                year == last ? "that year" : year + ", a round year"));
    if (newestTotal > year) {
      notes.assume(
          "The forecast meets the total of %s in that year, and goes on from there."
              .formatted(newestTotal));
    }
    if (roundYears && !moves) {
      notes.assume(
          "The files have too few dates to put the model on round years. Its results are shown in"
              + " round years all the same.");
    }
    if (Arrays.stream(totals).anyMatch(each -> each > newestTotal)) {
      notes.warn(
          "",
          "The county totals go on after %s, but their ages do not. Add the newest cc-est file by age and sex to start later."
              .formatted(newestTotal));
    }
  }

  /**
   * Whether a place's dates give the round year: it lies among them, or a year after them, and they
   * have a trend.
   */
  private static boolean reaches(List<Vintage> vintages, int round, int last) {
    NavigableSet<Integer> years =
        vintages.stream()
            .flatMap(vintage -> vintage.counts().keySet().stream())
            .map(Vintage::year)
            .collect(Collectors.toCollection(TreeSet::new));
    return round < last ? years.first() <= round : years.first() < last;
  }

  private static void check(Downloads downloads, Locality place, int year) {
    if (downloads.people(place).stream()
        .allMatch(vintage -> Vintage.year(vintage.counts().firstKey()) > year)) {
      throw InvalidInput.at(
          "import",
          "the files have no year for all the areas: some end in %s, before %s starts. %s"
              .formatted(
                  year,
                  place,
                  ChangedCounties.explain(place)
                      .orElse(
                          "Choose areas with --area, or add each decade's file for every state")));
    }
    if (Vintage.year(downloads.latest(place)) > year) {
      downloads
          .notes()
          .warn(
              "",
              "Figures after %s were not used, since they are from a survey of too few years later, or not every area has them."
                  .formatted(year));
    }
  }

  int date() {
    return date;
  }

  int newestTotal() {
    return newestTotal;
  }
}
