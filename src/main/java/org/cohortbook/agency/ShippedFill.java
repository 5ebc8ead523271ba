package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.agency.shipped.CountyFigures;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.demography.Rounding;

/**
 * Fills what the downloads lack of a county from the figures that ship with the program. With no
 * downloads, that is everything.
 */
final class ShippedFill {
  /** A download that differs by more than this share is not for the same territory. */
  private static final double ALIKE = 0.1;

  /**
   * The shipped ages of this year were interpolated half way to those of July 2020, so they lack
   * half of the absent students.
   */
  private static final int HALF_WAY = 2015;

  /** The years of history that most counties have. */
  private static final int USUAL_YEARS = 20;

  private final Downloads downloads;
  private final Notes notes;
  private final String area;
  private final Locality place;
  private final CountyFigures shipped;
  private final String credit;

  /**
   * The shipped ages by date. They are of an older vintage than the totals, and are scaled to
   * those.
   */
  private final NavigableMap<Integer, double[]> ages = new TreeMap<>();

  /** The people who were added to July 2020 for {@link EmptyCampuses}. */
  private final double absentStudents;

  /** {@code area} is the name of the county in the forecast. */
  private ShippedFill(
      Downloads downloads, String area, Locality place, CountyFigures shipped, String credit) {
    this.downloads = downloads;
    notes = downloads.notes();
    this.area = area;
    this.place = place;
    this.shipped = shipped;
    this.credit = credit;

    shipped.ages().forEach((year, cells) -> ages.put(Vintage.july(year), cells));
    Map<Integer, Double> totals = new HashMap<>(shipped.totals());
    Optional<double[]> absent = EmptyCampuses.refill(ages);
    absent.ifPresent(
        students -> {
          double[] refilled = requireNonNull(ages.get(Vintage.july(EmptyCampuses.YEAR)));
          totals.merge(EmptyCampuses.YEAR, Headcount.total(refilled), Math::max);
          ages.computeIfPresent(
              Vintage.july(HALF_WAY), (date, cells) -> Headcount.plus(cells, 0.5, students));
        });
    absentStudents = absent.map(Headcount::total).orElse(0.0);
    for (int year : lackingAges().tailSet(shipped.ages().firstKey(), false)) {
      int date = Vintage.july(year);
      // Scaling makes a mean of this sum.
      ages.put(
          date,
          Headcount.plus(ages.lowerEntry(date).getValue(), ages.higherEntry(date).getValue()));
    }
    ages.replaceAll(
        (date, cells) -> Rounding.toTotal(cells, requireNonNull(totals.get(Vintage.year(date)))));
  }

  /**
   * Reads and prepares a place's shipped figures, if it has any. Unlike {@link #fill}, this changes
   * nothing, so it can run on all cores.
   */
  static Optional<ShippedFill> of(
      Downloads downloads, String area, Locality place, ShippedCounties counties) {
    return counties
        .figures(place.code())
        .map(
            figures ->
                new ShippedFill(downloads, area, place, figures, counties.edition().credit()));
  }

  void fill() {
    boolean downloaded = downloads.has(place);
    if (downloaded && !isAlike()) {
      notes.warn(
          area,
          "The figures that ship for the code %s differ from the download by more than a tenth, so they were not used."
              .formatted(place.code()));
      return;
    }
    if (downloaded) {
      noteFilledYears();
    } else if (absentStudents > 0) {
      notes.assume(area, EmptyCampuses.note(absentStudents));
    }
    downloads.add(new PlaceCounts(place, new Vintage(Vintage.Standing.SHIPPED, ages)));
    downloads.components().add(place.code(), shipped);
    shipped.census().ifPresent(census -> downloads.add(place, census));
    noteGaps();
    notes.credit(credit);
  }

  private void noteFilledYears() {
    int first = downloads.firstYear(place);
    if (first > shipped.ages().firstKey()) {
      notes.assume(
          "The ages before %s come from the shipped figures, which have no groups. Any groups of those years are no counts: each cohort is split as it is in %s."
              .formatted(first, first));
    }
  }

  /** Whether each download's first total is close to the shipped total of that year. */
  private boolean isAlike() {
    return downloads.people(place).stream()
        .map(vintage -> vintage.counts().firstEntry())
        .allMatch(
            first -> {
              double total = Headcount.total(first.getValue());
              return Math.abs(
                      shipped.totals().getOrDefault(Vintage.year(first.getKey()), total) - total)
                  <= ALIKE * total + AreaHistory.FEW_PEOPLE;
            });
  }

  /** The round years that have a total and no ages, up to the last that has ages. */
  private NavigableSet<Integer> lackingAges() {
    return shipped.totals().headMap(shipped.ages().lastKey()).keySet().stream()
        .filter(year -> year % AreaHistory.STEP == 0 && !shipped.ages().containsKey(year))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private void noteGaps() {
    List<String> gaps = new ArrayList<>();
    if (shipped.totals().lastKey() - shipped.totals().firstKey() < USUAL_YEARS) {
      gaps.add(
          "figures before "
              + shipped.totals().firstKey()
              + ", so its trend rests on fewer years than others' do");
    }
    if (!lackingAges().isEmpty()) {
      gaps.add(
          "ages for "
              + lackingAges().stream().map(String::valueOf).collect(Collectors.joining(" and "))
              + ". History starts in "
              + shipped.ages().firstKey()
              + ", and a later year takes the mean ages of those around it");
    }
    if (shipped.census().isEmpty()) {
      gaps.add(
          "a census count of households, homes and group quarters by kind, so its households are"
              + " rough");
    }
    if (!gaps.isEmpty()) {
      notes.warn(area, "The shipped data lacks " + String.join("; and it lacks ", gaps) + ".");
    }
  }
}
