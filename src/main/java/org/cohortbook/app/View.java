package org.cohortbook.app;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.Forecast;
import org.cohortbook.Profile;

/**
 * What the page draws of one area, or of all together, under one scenario.
 *
 * @param answer the forecast's opening sentence; empty unless the view is of all areas under the
 *     usual scenario
 * @param caveats what a reader must know of the figures
 * @param causes the parts of the change from the base year to the last, by period and then in all
 */
record View(
    String answer,
    List<String> caveats,
    int baseYear,
    int lastYear,
    List<Year> years,
    List<Forecast.Interval> intervals,
    List<Pyramid> pyramids,
    List<Period> periods,
    List<Homes> households,
    List<Forecast.Indicator> indicators,
    List<Forecast.Fertility> fertility,
    List<Tile> tiles,
    Causes causes) {
  record Year(int year, double persons) {}

  /** By five-year ages, from the youngest. */
  record Pyramid(int year, List<String> ages, List<Double> male, List<Double> female) {}

  record Period(int from, int to, double births, double deaths, double migration) {}

  record Homes(int year, double people, double households, double homes) {}

  /** A headline figure, by its name in the output tables. */
  record Tile(String name, double base, double last, double change) {}

  /** Each row has a figure for each heading. */
  record Causes(List<String> headings, Map<String, List<Double>> rows) {}

  /** The view of one area, or of all together if {@code area} is empty. */
  static View of(Forecast forecast, String scenario, String area, int areaCount) {
    if (forecast.scenarios().isEmpty()) {
      return ofRates(forecast);
    }
    List<Forecast.Indicator> indicators =
        area.isEmpty()
            ? List.of()
            : Stream.of(forecast.indicators(), forecast.roundYears().indicators())
                .flatMap(List::stream)
                .filter(
                    each ->
                        each.scenario().equals(scenario)
                            && each.area().equals(area)
                            && Set.of("median_age", "percent_age_65_plus").contains(each.name()))
                .distinct()
                .sorted(Comparator.comparingInt(Forecast.Indicator::year))
                .toList();
    return of(
        forecast.profile(scenario, area),
        scenario,
        area,
        (areaCount <= 1 || area.isEmpty()) && scenario.equals(forecast.usualScenario())
            ? forecast.answer()
            : "",
        forecast.caveats(),
        indicators);
  }

  /** The view of a what-if, which has no answer, caveats or indicators. */
  static View ofPreview(Profile profile, String scenario, String area) {
    return of(profile, scenario, area, "", List.of(), List.of());
  }

  private static View ofRates(Forecast forecast) {
    return new View(
        "",
        forecast.caveats(),
        forecast.baseYear(),
        forecast.lastYear(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        forecast.totalFertility(),
        List.of(),
        new Causes(List.of(), Map.of()));
  }

  private static View of(
      Profile profile,
      String scenario,
      String area,
      String answer,
      List<String> caveats,
      List<Forecast.Indicator> indicators) {
    Function<String, Stream<Profile.Year>> having =
        figure -> profile.years().stream().filter(year -> year.figures().containsKey(figure));
    return new View(
        answer,
        caveats,
        profile.baseYear(),
        profile.lastYear(),
        years(profile),
        having
            .apply("lower_80")
            .map(
                year ->
                    new Forecast.Interval(
                        scenario,
                        area,
                        year.year(),
                        figure(year, "lower_80"),
                        total(profile, year.year()),
                        figure(year, "upper_80")))
            .toList(),
        profile.years().stream()
            .map(year -> new Pyramid(year.year(), year.ages(), year.male(), year.female()))
            .toList(),
        periods(profile),
        having
            .apply("households")
            .map(
                year ->
                    new Homes(
                        year.year(),
                        figure(year, "household_population"),
                        figure(year, "households"),
                        figure(year, "housing_units")))
            .toList(),
        indicators,
        List.of(),
        tiles(profile),
        causes(profile));
  }

  static List<Year> years(Profile profile) {
    return profile.yearly().entrySet().stream()
        .map(year -> new Year(year.getKey(), year.getValue()))
        .toList();
  }

  private static double total(Profile profile, int year) {
    return requireNonNull(profile.yearly().get(year));
  }

  private static double figure(Profile.Year year, String name) {
    return year.figures().getOrDefault(name, Double.NaN);
  }

  /**
   * The periods of the chart of components. Its columns must be equally long to be compared, so the
   * two parts of a period that the base year splits are joined, and shorter periods at the ends are
   * left out.
   */
  private static List<Period> periods(Profile profile) {
    boolean isYearly = profile.years().size() == profile.yearly().size();
    Map<Integer, Period> joined = new TreeMap<>();
    for (Profile.Period each : profile.periods()) {
      joined.merge(
          isYearly ? each.from() : each.from() / 5,
          new Period(each.from(), each.to(), each.births(), each.deaths(), each.netMigration()),
          (first, next) ->
              new Period(
                  first.from(),
                  next.to(),
                  first.births() + next.births(),
                  first.deaths() + next.deaths(),
                  first.migration() + next.migration()));
    }
    List<Period> whole =
        joined.values().stream().filter(each -> isYearly || each.to() - each.from() == 5).toList();
    return whole.isEmpty() ? List.copyOf(joined.values()) : whole;
  }

  private static List<Tile> tiles(Profile profile) {
    List<Profile.Year> ends =
        profile.years().stream()
            .filter(year -> year.year() == profile.baseYear() || year.year() == profile.lastYear())
            .toList();
    return Stream.of("population", "median_age", "percent_age_65_plus", "households")
        .map(
            name -> {
              double[] values =
                  ends.stream()
                      .mapToDouble(
                          year ->
                              name.equals("population")
                                  ? total(profile, year.year())
                                  : figure(year, name))
                      .toArray();
              return new Tile(
                  name,
                  values[0],
                  values[values.length - 1],
                  values[values.length - 1] - values[0]);
            })
        .filter(tile -> !Double.isNaN(tile.change()))
        .toList();
  }

  /** The table of causes, with a column for each five years and one for the whole forecast. */
  private static Causes causes(Profile profile) {
    List<Profile.Period> ahead =
        profile.periods().stream().filter(each -> each.from() >= profile.baseYear()).toList();
    List<List<Profile.Period>> columns =
        new ArrayList<>(
            ahead.stream()
                .collect(
                    Collectors.groupingBy(
                        each -> each.from() / 5, TreeMap::new, Collectors.toList()))
                .values());
    List<String> headings =
        new ArrayList<>(
            columns.stream()
                .map(each -> each.get(0).from() + "-" + each.get(each.size() - 1).to())
                .toList());
    columns.add(ahead);
    headings.add("In all");
    Map<String, List<Double>> rows = new LinkedHashMap<>();
    BiConsumer<String, ToDoubleFunction<Profile.Period>> row =
        (name, persons) ->
            rows.put(
                name,
                columns.stream()
                    .map(column -> column.stream().mapToDouble(persons).sum())
                    .toList());
    row.accept("births", Profile.Period::births);
    row.accept("deaths", each -> -each.deaths());
    ahead.stream()
        .flatMap(each -> each.migrationParts().keySet().stream())
        .distinct()
        .forEach(part -> row.accept(part, each -> each.migrationParts().getOrDefault(part, 0.0)));
    row.accept("change", each -> total(profile, each.to()) - total(profile, each.from()));
    return new Causes(headings, rows);
  }
}
