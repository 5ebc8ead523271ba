package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Rounding;

/**
 * One area of a forecast: the places that make it up, and the years of the five-year grid that
 * their counts can give.
 */
final class AreaHistory {
  static final int STEP = 5;

  /**
   * In quarters: a year of the grid is worked out from counts that are at most this far from it.
   */
  private static final int NEAR = 10;

  /** A census that differs from the estimates by more than this share gets a warning. */
  private static final double JUMP = 0.1;

  /** A place or a difference smaller than this is too small to warn of. */
  static final double FEW_PEOPLE = 500;

  private final String name;
  private final List<Locality> places;
  private final List<PlaceHistory> people;
  private final List<PlaceHistory> totals;
  private final int base;
  private final NavigableSet<Integer> years = new TreeSet<>();

  /** The cells of those years. Several tables read them, and they are slow to work out. */
  private final Map<Integer, double[]> cellsByYear = new HashMap<>();

  /** {@code base} is the date that the forecast starts from. */
  AreaHistory(String name, List<Locality> places, boolean grouped, int base, Downloads downloads) {
    this.name = name;
    this.places = places;
    this.base = base;
    people =
        places.stream()
            .map(place -> new PlaceHistory(vintages(downloads.people(place), grouped)))
            .toList();
    totals =
        places.stream()
            .map(
                place ->
                    new PlaceHistory(
                        Stream.concat(
                                downloads.components().totals(place).stream(),
                                downloads.people(place).stream()
                                    .map(
                                        vintage ->
                                            vintage.map(
                                                cells -> new double[] {Headcount.total(cells)})))
                            .toList()))
            .toList();
    int first = people.stream().mapToInt(history -> history.dates().first()).max().orElseThrow();
    for (int year = Vintage.year(base);
        year >= Math.min(Vintage.year(first), Vintage.year(base));
        year -= STEP) {
      int date = date(year);
      if (date == base
          || people.stream()
              .allMatch(
                  history ->
                      !history.dates().subSet(date - NEAR, true, date + NEAR, true).isEmpty())) {
        years.add(year);
      }
    }
    // If the counts span a year or more, one whole period of history is worked back from them.
    if (years.size() == 1 && base - first >= 4) {
      years.add(
          Vintage.year(first) - Math.floorMod(Vintage.year(first) - Vintage.year(base), STEP));
    }
    years.forEach(year -> cellsByYear.put(year, sumOfPlaces(year)));
  }

  /**
   * A town ends with the year of its county's grid that is nearest to its last count. {@code base}
   * is the county's date.
   */
  static AreaHistory ofTown(String name, List<Locality> places, int base, Downloads downloads) {
    int last =
        places.stream().mapToInt(place -> latest(downloads.people(place))).min().orElseThrow();
    int quarters = 4 * STEP;
    return new AreaHistory(
        name,
        places,
        false,
        base - quarters * Math.max(0, Math.floorDiv(base - last + quarters / 2, quarters)),
        downloads);
  }

  private static List<Vintage> vintages(List<Vintage> all, boolean grouped) {
    return grouped
        ? all.stream()
            .filter(vintage -> vintage.width() > Headcount.CELLS || vintage.isShipped())
            .toList()
        : all.stream().map(vintage -> vintage.map(Headcount::ungrouped)).toList();
  }

  /** Whether a place has groups on every date that its best files cover. */
  static boolean hasGroups(List<Vintage> vintages) {
    List<Vintage> all = vintages.stream().filter(vintage -> !vintage.isShipped()).toList();
    return !all.isEmpty()
        && PlaceHistory.best(all).values().stream()
            .allMatch(vintage -> vintage.width() > Headcount.CELLS)
        && new PlaceHistory(vintages(all, true))
            .dates()
            .equals(new PlaceHistory(vintages(all, false)).dates());
  }

  /** The last date to start from: in a census year, the census. */
  static int latest(List<Vintage> all) {
    NavigableSet<Integer> dates = new PlaceHistory(vintages(all, false)).dates();
    int april = Vintage.april(Vintage.year(dates.last()));
    return dates.contains(april) ? april : dates.last();
  }

  String name() {
    return name;
  }

  List<Locality> places() {
    return places;
  }

  NavigableSet<Integer> years() {
    return years;
  }

  /** The date in that year that is in the month of the base. */
  int date(int year) {
    return base + 4 * (year - Vintage.year(base));
  }

  /**
   * Whether some place has no ages for that year, and takes those of the year before, aged by one
   * year.
   */
  boolean isMovedOn(int year) {
    return people.stream().anyMatch(history -> history.movedOn(year).isPresent());
  }

  /** Whether the total of that year is known for every place. */
  boolean hasTotal(int year) {
    return totals.stream().allMatch(history -> history.dateIn(year, date(year)).isPresent());
  }

  boolean isSurvey(int date) {
    return people.stream().anyMatch(history -> history.isSurvey(date));
  }

  /** Whether every place has a count of that year, so that it is not worked out from others. */
  boolean isCounted(int year) {
    return people.stream().allMatch(history -> history.dateIn(year, date(year)).isPresent());
  }

  /** The cells of all the places together. Callers must not change them. */
  double[] cells(int year) {
    double[] known = cellsByYear.get(year);
    return known == null ? sumOfPlaces(year) : known;
  }

  private double[] sumOfPlaces(int year) {
    return IntStream.range(0, places.size())
        .mapToObj(place -> cells(place, year))
        .reduce(Headcount::plus)
        .orElseThrow();
  }

  /**
   * The cells of one place. Outside the years that have ages, the cells are extrapolated and scaled
   * to the year's total. An earlier year with no known total gets one from the mean rate of growth
   * between the first count and the base.
   */
  private double[] cells(int place, int year) {
    PlaceHistory history = people.get(place);
    int date = date(year);
    Optional<double[]> moved = history.movedOn(year);
    boolean isLater = year > Vintage.year(history.dates().last());
    if (moved.isPresent() || (isLater && totals.get(place).dateIn(year, date).isPresent())) {
      return Rounding.toTotal(
          moved.orElseGet(() -> history.on(date)), totals.get(place).on(date)[0]);
    }
    double[] cells = history.on(date);
    double sum = Headcount.total(cells);
    int first = history.dates().first();
    if (year >= Vintage.year(first) || sum == 0 || base <= first) {
      return cells;
    }
    double start = Headcount.total(history.on(first)) + 1;
    double total =
        totals.get(place).dateIn(year, date).isPresent()
            ? totals.get(place).on(date)[0]
            : Math.rint(
                start
                        * Math.pow(
                            (Headcount.total(history.on(base)) + 1) / start,
                            (date - first) / (double) (base - first))
                    - 1);
    return Rounding.toTotal(Arrays.stream(cells).map(cell -> cell * total / sum).toArray(), total);
  }

  /** A place's total in each year up to {@code until} that any file has. */
  NavigableMap<Integer, Double> totals(int place, int until) {
    NavigableMap<Integer, Double> known = new TreeMap<>();
    for (PlaceHistory source : List.of(totals.get(place), people.get(place))) {
      source.dates().stream()
          .map(Vintage::year)
          .filter(year -> year <= until)
          .forEach(year -> known.put(year, Headcount.total(source.on(date(year)))));
    }
    return known;
  }

  /** The totals of the years that every place has. */
  NavigableMap<Integer, Double> totals(int until) {
    NavigableMap<Integer, Double> sums = totals(0, until);
    for (int place = 1; place < places.size(); place++) {
      NavigableMap<Integer, Double> ofPlace = totals(place, until);
      sums.keySet().retainAll(ofPlace.keySet());
      sums.replaceAll((year, sum) -> sum + requireNonNull(ofPlace.get(year)));
    }
    return sums;
  }

  /**
   * Notes the students who were added to 2020, and each census that differs from the estimates
   * before it.
   */
  void noteRepairs(Notes notes) {
    double absent = people.stream().mapToDouble(PlaceHistory::absentStudents).sum();
    if (absent > 0) {
      notes.assume(name, EmptyCampuses.note(absent));
    }
    people.stream()
        .flatMap(history -> history.closures().stream())
        .collect(
            Collectors.groupingBy(PlaceHistory.Closure::year, TreeMap::new, Collectors.toList()))
        .forEach(
            (year, closures) -> {
              notes.assume(
                  "Where a census differs from the estimates that led up to it, the difference is"
                      + " spread evenly over the decade before, in each group, sex and age."
                      + " Intercensal totals by age and sex stand as they are.");
              noteJump(
                  notes,
                  year,
                  "the population",
                  closures,
                  groups -> groups.stream().mapToDouble(each -> each).sum());
              if (closures.get(0).counted().size() > 1) {
                for (String group : Headcount.GROUPS) {
                  noteJump(
                      notes,
                      year,
                      "the group " + group,
                      closures,
                      groups -> groups.get(Headcount.GROUPS.indexOf(group)));
                }
              }
            });
  }

  private void noteJump(
      Notes notes,
      int year,
      String who,
      List<PlaceHistory.Closure> closures,
      ToDoubleFunction<List<Double>> count) {
    double expected =
        closures.stream().map(PlaceHistory.Closure::expected).mapToDouble(count).sum();
    double counted = closures.stream().map(PlaceHistory.Closure::counted).mapToDouble(count).sum();
    if (Math.abs(counted - expected) > Math.max(FEW_PEOPLE, JUMP * expected)) {
      notes.warn(
          name,
          "In %s, %s jumps from %s in the older file to %s in the newer. Its trend is uncertain, and it may be counted in another way."
              .formatted(year, who, Unit.PERSONS.show(expected), Unit.PERSONS.show(counted)));
    }
  }
}
