package org.cohortbook.agency;

import java.util.Arrays;
import java.util.List;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.problem.InvalidInput;

/** The date that a forecast of some places starts from, and the last year whose total it takes. */
final class Launch {
  /** A base year needs ages from at least this many years earlier to have a period of history. */
  private static final int FEWEST_PAST_YEARS = 3;

  private final int date;
  private final int newestTotal;

  /**
   * Starts from the latest date for which all places have ages. With {@code roundYears}, it moves
   * back to the last year that ends in 0 or 5, or forward if the next such year is only one away.
   * It also moves forward if moving back would leave no history.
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
    int first = places.stream().mapToInt(downloads::firstYear).max().orElseThrow();
    int near = (last + 1) / AreaHistory.STEP * AreaHistory.STEP;
    int round = near < last && near - first < FEWEST_PAST_YEARS ? near + AreaHistory.STEP : near;
    boolean moves = roundYears && (round == last || first < last);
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

  private static void check(Downloads downloads, Locality place, int year) {
    if (downloads.firstYear(place) > year) {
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
