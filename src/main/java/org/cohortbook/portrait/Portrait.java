package org.cohortbook.portrait;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.GroupPeriod;
import org.cohortbook.table.Series;

/**
 * The figures of one area, or of all together, under one scenario. The page and the report ask it
 * for any calendar year, whatever the model's own years are. Figures are named as in the output
 * tables. An instance is for one thread.
 */
public final class Portrait {
  public static final String LOWER = "lower_80";
  public static final String UPPER = "upper_80";
  public static final String MEMBERS = "household_population";
  public static final String HOUSEHOLDS = "households";
  public static final String HOMES = "housing_units";
  public static final String WORKERS = "labor_force";
  public static final String PERCENT_OLD = "percent_age_65_plus";

  /** The net migration that is left after the named parts, such as migrants for jobs or homes. */
  private static final String TREND = "trend";

  private static final String LABOR = "labor-induced";
  private static final Age OLD = Age.andOver(65);
  private static final Pattern AGE_BAND = Pattern.compile("age_\\d+_(\\d+|plus)");

  /** What happened between two years. {@code parts} sum to {@code migration}. */
  public record Components(
      Time span, double births, double deaths, double migration, Map<String, Double> parts) {}

  private final List<Course> courses;
  private final Function<Course, List<Course>> children;
  private final int lastYear;
  private final Map<Integer, BySex<NavigableMap<Age, Double>>> agesByYear = new HashMap<>();

  /**
   * The portrait is of the sum of {@code courses}. {@code children} gives the areas directly within
   * an area.
   */
  Portrait(List<Course> courses, Function<Course, List<Course>> children, int lastYear) {
    this.courses = courses;
    this.children = children;
    this.lastYear = lastYear;
  }

  private Stream<Timeline> timelines() {
    return courses.stream().map(course -> course.area().timeline());
  }

  public int firstYear() {
    return timelines().mapToInt(Timeline::first).max().orElseThrow();
  }

  public int baseYear() {
    return timelines().mapToInt(Timeline::base).max().orElseThrow();
  }

  public int lastYear() {
    return Math.min(lastYear, timelines().mapToInt(Timeline::last).min().orElseThrow());
  }

  /**
   * The years that a reader sees: every one in a model of single years, and else {@link
   * #roundYears}.
   */
  public List<Integer> years() {
    return timelines().allMatch(timeline -> timeline.step() == 1)
        ? IntStream.rangeClosed(firstYear(), lastYear()).boxed().toList()
        : roundYears();
  }

  /** The years that the model computes, of which the last may lie after {@link #lastYear}. */
  public List<Integer> modelYears() {
    return timelines().findFirst().orElseThrow().years();
  }

  /** The years that end in 0 and 5, with the base year and the last. */
  public List<Integer> roundYears() {
    return IntStream.rangeClosed(firstYear(), lastYear())
        .filter(year -> year % Timeline.ROUND == 0 || year == baseYear() || year == lastYear())
        .boxed()
        .toList();
  }

  /** The {@link #roundYears} from the base year on. */
  public List<Integer> roundYearsAhead() {
    int base = baseYear();
    return roundYears().stream().filter(year -> year >= base).toList();
  }

  public double total(int year) {
    return courses.stream().mapToDouble(course -> course.area().totalInAnyYear(year).value()).sum();
  }

  /** People by five-year age group, up to 85 and over or the model's own open age. */
  public BySex<NavigableMap<Age, Double>> ages(int year) {
    return agesByYear.computeIfAbsent(year, this::sumAges);
  }

  private BySex<NavigableMap<Age, Double>> sumAges(int year) {
    BySex<NavigableMap<Age, Double>> people = BySex.of(sex -> new TreeMap<>());
    for (Course course : courses) {
      for (AgeProfile profile : course.area().populationInAnyYears(List.of(year))) {
        List<Cell> cells =
            profile.people().columns().stream().flatMap(column -> column.cells().stream()).toList();
        List<Age> groups =
            Age.bands(5, Math.min(85, firstAge(cells.get(cells.size() - 1)) / 5 * 5));
        cells.forEach(
            cell ->
                people
                    .get(profile.sex())
                    .merge(
                        groups.get(Math.min(groups.size() - 1, firstAge(cell) / 5)),
                        cell.value(),
                        Double::sum));
      }
    }
    return people;
  }

  private static int firstAge(Cell cell) {
    String label = cell.label();
    return Integer.parseInt(
        label, 0, (int) label.chars().takeWhile(Character::isDigit).count(), 10);
  }

  /** The names of all that {@link #figure} may have. */
  public List<String> figures() {
    return Stream.concat(
            Stream.of(LOWER, UPPER, MEMBERS, HOUSEHOLDS, HOMES, WORKERS, PERCENT_OLD),
            courses.get(0).run().indicators(courses.get(0).area()).stream())
        .distinct()
        .toList();
  }

  /**
   * Empty if the run has no such figure in that year. For several areas together there are only the
   * counts, which can be added up, and the percent aged 65 and over.
   */
  public OptionalDouble figure(String name, int year) {
    if (name.equals(PERCENT_OLD)) {
      return percentOld(year);
    }
    boolean isCount =
        AGE_BAND.matcher(name).matches()
            || List.of(MEMBERS, HOUSEHOLDS, HOMES, WORKERS).contains(name);
    return isCount
        ? sum(courses, name, year)
        : courses.size() == 1
            ? interpolated(courses.get(0).series(name), year)
            : OptionalDouble.empty();
  }

  /** The people of these sexes in those five-year age groups that lie within a band. */
  public double people(List<Sex> sexes, Age band, int year) {
    return sexes.stream()
        .flatMap(sex -> ages(year).get(sex).entrySet().stream())
        .filter(age -> band.contains(age.getKey()))
        .mapToDouble(Map.Entry::getValue)
        .sum();
  }

  /**
   * Unlike the indicator of the same name, it exists in any year and for several areas together.
   */
  private OptionalDouble percentOld(int year) {
    return OLD.contains(ages(year).male().lastKey()) && total(year) > 0
        ? OptionalDouble.of(100 * people(Sex.BOTH, OLD, year) / total(year))
        : OptionalDouble.empty();
  }

  /** Adds up a count over some areas. For an area that lacks it, adds up its children. */
  private OptionalDouble sum(List<Course> areas, String name, int year) {
    List<OptionalDouble> counts =
        areas.stream()
            .map(
                area ->
                    area.series(name).isEmpty()
                        ? sum(children.apply(area), name, year)
                        : interpolated(area.series(name), year))
            .toList();
    return counts.isEmpty() || counts.contains(OptionalDouble.empty())
        ? OptionalDouble.empty()
        : OptionalDouble.of(counts.stream().mapToDouble(OptionalDouble::orElseThrow).sum());
  }

  private static OptionalDouble interpolated(NavigableMap<Integer, Double> series, int year) {
    return series.isEmpty() || year < series.firstKey() || year > series.lastKey()
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Series.interpolate(
                    series.navigableKeySet(),
                    year,
                    given -> Expr.of(requireNonNull(series.get(given))))
                .value());
  }

  /**
   * The change from each of these years to the next. The births, deaths and migrants of a model's
   * period are spread evenly over its years.
   */
  public List<Components> components(List<Integer> years) {
    List<GroupPeriod> periods = new ArrayList<>();
    List<GroupPeriod> withParts = new ArrayList<>();
    for (Course course : courses) {
      List<GroupPeriod> own = course.periods();
      periods.addAll(own);
      withParts(course, own).forEach(withParts::add);
    }
    return IntStream.range(1, years.size())
        .mapToObj(i -> components(new Time(years.get(i - 1), years.get(i)), periods, withParts))
        .toList();
  }

  /**
   * The periods that name the parts of an area's migration: its own or, if it is only a sum and has
   * no parts, those of its children.
   */
  private Stream<GroupPeriod> withParts(Course course, List<GroupPeriod> own) {
    return children.apply(course).isEmpty()
            || own.stream().anyMatch(period -> !period.parts().isEmpty())
        ? own.stream()
        : children.apply(course).stream().flatMap(child -> withParts(child, child.periods()));
  }

  private Components components(Time span, List<GroupPeriod> periods, List<GroupPeriod> withParts) {
    double births =
        periods.stream().mapToDouble(each -> each.period().shareIn(span) * each.births()).sum();
    double deaths =
        periods.stream().mapToDouble(each -> each.period().shareIn(span) * each.deaths()).sum();
    double migration = total(span.to()) - total(span.from()) - births + deaths;
    Map<String, Double> parts = new LinkedHashMap<>(Map.of(TREND, 0.0));
    for (GroupPeriod each : withParts) {
      double share = each.period().shareIn(span);
      if (share > 0) {
        parts.merge(LABOR, share * each.laborMigration(), Double::sum);
        each.parts()
            .forEach(
                (part, persons) ->
                    parts.merge(part.quantity().name(), share * persons.value(), Double::sum));
      }
    }
    parts
        .entrySet()
        .removeIf(part -> !part.getKey().equals(TREND) && Math.abs(part.getValue()) < 1e-4);
    parts.put(TREND, migration - parts.values().stream().mapToDouble(Double::doubleValue).sum());
    return new Components(span, births, deaths, migration, Collections.unmodifiableMap(parts));
  }
}
