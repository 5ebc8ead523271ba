package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.demography.Rounding;

/**
 * One place's counts through time, joined from several files.
 *
 * <p>Estimates drift from the truth until the next census corrects them at a stroke. That error of
 * closure is spread over its decade, since it would otherwise pass for one period's migration.
 */
final class PlaceHistory {
  /**
   * If a group's estimate misses the next census by more than this share, the two counted it
   * differently.
   */
  private static final double JUMP = 0.02;

  /** Estimates that end more than this many quarters before a census are not compared with it. */
  private static final int LONGEST_GAP = 20;

  /**
   * What a decade's estimates led up to, and what the next census found, as the total of each
   * group.
   */
  record Closure(int year, List<Double> expected, List<Double> counted) {}

  private final NavigableMap<Integer, double[]> counts = new TreeMap<>();
  private final List<Closure> closures = new ArrayList<>();
  private final Set<Integer> surveys = new TreeSet<>();
  private final double absentStudents;

  /** All the vintages have counts of one length, except that shipped ones never have groups. */
  PlaceHistory(List<Vintage> vintages) {
    NavigableMap<Integer, Vintage> decades = best(vintages);
    Map<Integer, double[]> censuses = new TreeMap<>();
    withStanding(vintages, Vintage.Standing.CENSUS).forEach(each -> censuses.putAll(each.counts()));
    decades.forEach(
        (decade, series) ->
            censuses.compute(
                Vintage.april(decade),
                (date, counted) -> series.counts().getOrDefault(date, counted)));
    decades.forEach(
        (decade, series) -> {
          double[] next = censuses.get(Vintage.april(decade + 10));
          counts.putAll(next == null ? series.counts() : closedOnCensus(series, decade, next));
        });
    counts.putAll(censuses);
    withStanding(vintages, Vintage.Standing.SURVEY)
        .map(each -> each.counts().firstEntry())
        .sorted(Map.Entry.<Integer, double[]>comparingByKey().reversed())
        .forEach(
            survey -> {
              // Within about four years of another count, a survey's error exceeds the change.
              if (counts.subMap(survey.getKey() - 17, survey.getKey() + 18).isEmpty()) {
                counts.put(survey.getKey(), survey.getValue());
                surveys.add(survey.getKey());
              }
            });
    absentStudents = EmptyCampuses.refill(counts).map(Headcount::total).orElse(0.0);
    withStanding(vintages, Vintage.Standing.SHIPPED).forEach(this::fill);
  }

  /**
   * Adds the shipped years that no file has. They have no groups, so each cohort is split as it is
   * in the next year that a file has, or else in the last.
   */
  private void fill(Vintage shipped) {
    NavigableMap<Integer, double[]> given = new TreeMap<>(counts);
    shipped
        .counts()
        .forEach(
            (date, cells) -> {
              if (dateIn(Vintage.year(date), date).isEmpty()) {
                Map.Entry<Integer, double[]> near =
                    Optional.ofNullable(given.ceilingEntry(date)).orElse(given.lastEntry());
                counts.put(
                    date,
                    near == null || near.getValue().length == cells.length
                        ? cells
                        : Headcount.splitAs(
                            cells,
                            near.getValue(),
                            Vintage.year(near.getKey()) - Vintage.year(date)));
              }
            });
  }

  /** The people who were added to July 2020 for {@link EmptyCampuses}. */
  double absentStudents() {
    return absentStudents;
  }

  /**
   * The last count aged by a year. Empty unless {@code year} is the next, and the last two counts
   * are a year apart.
   */
  Optional<double[]> movedOn(int year) {
    double[] before = counts.get(counts.lastKey() - 4);
    return before == null || Vintage.year(counts.lastKey()) != year - 1
        ? Optional.empty()
        : Optional.of(Headcount.movedOn(before, counts.lastEntry().getValue()));
  }

  private static Stream<Vintage> withStanding(List<Vintage> vintages, Vintage.Standing standing) {
    return vintages.stream().filter(each -> each.standing() == standing);
  }

  /**
   * Picks one series for each decade. It prefers an intercensal one, then the newest, and then one
   * with groups.
   */
  static NavigableMap<Integer, Vintage> best(List<Vintage> vintages) {
    Comparator<Vintage> worth =
        Comparator.comparing(Vintage::standing)
            .thenComparing(each -> each.counts().lastKey())
            .thenComparing(Vintage::width);
    return Stream.concat(
            withStanding(vintages, Vintage.Standing.POSTCENSAL),
            withStanding(vintages, Vintage.Standing.INTERCENSAL))
        .collect(
            Collectors.toMap(
                Vintage::decade, each -> each, BinaryOperator.maxBy(worth), TreeMap::new));
  }

  /** The series before the next census, with the error of closure spread over its dates. */
  private NavigableMap<Integer, double[]> closedOnCensus(
      Vintage series, int decade, double[] counted) {
    int start = Vintage.april(decade);
    int end = Vintage.april(decade + 10);
    NavigableMap<Integer, double[]> earlier = new TreeMap<>(series.counts().headMap(end, false));
    if (earlier.size() < 2 || end - earlier.lastKey() > LONGEST_GAP) {
      return earlier;
    }
    double[] expected = at(series.counts(), end);
    Closure closure =
        new Closure(decade + 10, Headcount.byGroup(expected), Headcount.byGroup(counted));
    closures.add(closure);
    boolean revised = series.standing() == Vintage.Standing.INTERCENSAL;
    if (revised && !hasGroupJump(closure)) {
      return earlier;
    }
    earlier.replaceAll(
        (date, cells) -> {
          // One person is added and taken off again, so that an empty cell does no harm.
          double[] moved =
              IntStream.range(0, cells.length)
                  .mapToDouble(
                      i ->
                          Math.max(
                              0,
                              (cells[i] + 1)
                                      * Math.pow(
                                          (counted[i] + 1) / (expected[i] + 1),
                                          (date - start) / (double) (end - start))
                                  - 1))
                  .toArray();
          return revised
              ? withAgesOf(cells, moved)
              : Arrays.stream(moved).map(Math::rint).toArray();
        });
    return earlier;
  }

  private static boolean hasGroupJump(Closure closure) {
    List<Double> counted = closure.counted();
    return counted.size() > 1
        && IntStream.range(0, counted.size())
            .anyMatch(
                group ->
                    Math.abs(counted.get(group) - closure.expected().get(group))
                        > JUMP * counted.get(group));
  }

  /**
   * Scales {@code moved} back to the intercensal count of each sex and age, so that only the
   * groups' shares change.
   */
  private static double[] withAgesOf(double[] standing, double[] moved) {
    double[] whole = new double[moved.length];
    double[] targets = Headcount.ungrouped(standing);
    double[] sums = Headcount.ungrouped(moved);
    for (int cell = 0; cell < Headcount.CELLS; cell++) {
      int first = cell;
      double[] parts =
          IntStream.range(0, moved.length / Headcount.CELLS)
              .map(group -> group * Headcount.CELLS + first)
              .mapToDouble(
                  i -> sums[first] == 0 ? standing[i] : moved[i] * targets[first] / sums[first])
              .toArray();
      double[] rounded = Rounding.toTotal(parts, targets[cell]);
      IntStream.range(0, rounded.length)
          .forEach(group -> whole[group * Headcount.CELLS + first] = rounded[group]);
    }
    return whole;
  }

  /**
   * Interpolates or extrapolates each cell at a constant rate of growth. To extrapolate, it uses
   * two dates a year or more apart, if there are such.
   */
  private static double[] at(NavigableMap<Integer, double[]> known, int date) {
    if (known.containsKey(date) || known.size() == 1) {
      return requireNonNull(known.getOrDefault(date, known.firstEntry().getValue()));
    }
    int from = Objects.requireNonNullElse(known.floorKey(date), known.firstKey());
    int to = Objects.requireNonNullElse(known.ceilingKey(date), known.lastKey());
    if (date < from) {
      to =
          Objects.requireNonNullElse(
              known.ceilingKey(from + Math.max(8, from - date)), known.lastKey());
    } else if (date > to) {
      from =
          Objects.requireNonNullElse(known.floorKey(to - Math.max(4, date - to)), known.firstKey());
    }
    double[] start = requireNonNull(known.get(from));
    double[] end = requireNonNull(known.get(to));
    double part = (date - from) / (double) (to - from);
    // Beyond the dates, a tiny cell that doubled by chance must not go on doubling.
    double most =
        part < 0 || part > 1
            ? Math.pow(1.5, Math.abs(part < 0 ? date - from : date - to) / 4.0)
            : Double.MAX_VALUE;
    return IntStream.range(0, start.length)
        .mapToDouble(
            i -> {
              double nearest = (part > 1 ? end[i] : start[i]) + 1;
              double value = (start[i] + 1) * Math.pow((end[i] + 1) / (start[i] + 1), part);
              return Math.max(
                  0, Math.rint(Math.max(nearest / most, Math.min(nearest * most, value)) - 1));
            })
        .toArray();
  }

  /**
   * The count on this date, or on the other date of the same year, or else an estimate from the
   * nearest dates.
   */
  double[] on(int date) {
    return at(counts, dateIn(Vintage.year(date), date).orElse(date));
  }

  /** The date that a year has a count for, with this one preferred. */
  Optional<Integer> dateIn(int year, int preferred) {
    return Stream.of(preferred, Vintage.july(year), Vintage.april(year))
        .filter(counts::containsKey)
        .findFirst();
  }

  NavigableSet<Integer> dates() {
    return counts.navigableKeySet();
  }

  boolean isSurvey(int date) {
    return surveys.contains(date);
  }

  List<Closure> closures() {
    return closures;
  }
}
