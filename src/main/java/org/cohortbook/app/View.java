package org.cohortbook.app;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.Forecast;
import org.cohortbook.Population;
import org.cohortbook.RoundYears;

/**
 * What the page draws of one area, or of all together, under one scenario. Each figure is a sum of
 * the forecast's own.
 *
 * @param answer empty unless the view is of all that the forecast's sentence is about
 * @param caveats what a reader must know of the figures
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
    List<Forecast.Fertility> fertility) {
  /** With more areas than this, a pyramid for every single year would take too long. */
  private static final int FEW_AREAS = 10;

  record Year(int year, double persons) {}

  /** By five-year ages, from the youngest. */
  record Pyramid(int year, List<String> ages, List<Double> male, List<Double> female) {}

  record Period(int from, int to, double births, double deaths, double migration) {
    Period plus(Period other) {
      return new Period(
          from, to, births + other.births, deaths + other.deaths, migration + other.migration);
    }
  }

  record Homes(int year, double people, double households, double homes) {
    Homes plus(Homes other) {
      return new Homes(
          year, people + other.people, households + other.households, homes + other.homes);
    }
  }

  /** An empty area is all of them; the forecast has so many. */
  static View of(Forecast forecast, String scenario, String area, int areas) {
    BiPredicate<String, String> chosen =
        (ownScenario, ownArea) ->
            ownScenario.equals(scenario) && (area.isEmpty() || ownArea.equals(area));
    List<Integer> own = forecast.years();
    // The workbook shows round years in the place of five-year steps that miss them.
    boolean isRounded =
        own.size() > 1 && own.get(1) - own.get(0) > 1 && forecast.baseYear() % 5 != 0;
    RoundYears round = forecast.roundYears();
    List<Integer> years =
        isRounded
            ? IntStream.rangeClosed(own.get(0), forecast.lastYear())
                .filter(year -> year % 5 == 0 || year == forecast.baseYear())
                .boxed()
                .toList()
            : own;
    boolean fewer = areas > FEW_AREAS && years.size() > 15;
    // A region's areas may have more years than they have in common.
    IntPredicate common =
        year ->
            year <= forecast.lastYear()
                && (!area.isEmpty() || (!own.isEmpty() && year >= own.get(0)));
    return new View(
        areas <= 1 || area.isEmpty() ? forecast.answer() : "",
        forecast.caveats(),
        forecast.baseYear(),
        forecast.lastYear(),
        merged(
            forecast.yearly().stream()
                .filter(
                    each -> chosen.test(each.scenario(), each.area()) && common.test(each.year()))
                .map(each -> new Year(each.year(), each.persons())),
            Year::year,
            (one, other) -> new Year(one.year(), one.persons() + other.persons())),
        (isRounded ? round.intervals() : forecast.intervals())
            .stream()
                .filter(each -> !area.isEmpty() && chosen.test(each.scenario(), each.area()))
                .toList(),
        years.stream()
            .filter(
                year ->
                    !fewer
                        || year % 10 == 0
                        || year == forecast.baseYear()
                        || year == forecast.lastYear())
            .map(
                year ->
                    pyramid(
                        year,
                        (own.contains(year) ? forecast.population(year) : round.population(year))
                            .stream()
                                .filter(each -> chosen.test(each.scenario(), each.area()))
                                .toList()))
            .toList(),
        merged(
            (isRounded ? round.components() : forecast.components())
                .stream()
                    .filter(
                        each ->
                            chosen.test(each.scenario(), each.area()) && common.test(each.from()))
                    .map(
                        each ->
                            new Period(
                                each.from(),
                                each.to(),
                                each.births(),
                                each.deaths(),
                                each.netMigration())),
            Period::to,
            Period::plus),
        merged(
            (isRounded ? round.households() : forecast.households())
                .stream()
                    .filter(
                        each ->
                            chosen.test(each.scenario(), each.area()) && common.test(each.year()))
                    .map(
                        each ->
                            new Homes(
                                each.year(),
                                each.householdPopulation(),
                                each.households(),
                                each.housingUnits())),
            Homes::year,
            Homes::plus),
        area.isEmpty()
            ? List.of()
            : Stream.of(
                    forecast.indicators(),
                    isRounded ? round.indicators() : List.<Forecast.Indicator>of())
                .flatMap(List::stream)
                .filter(
                    each ->
                        chosen.test(each.scenario(), each.area())
                            && Set.of("median_age", "percent_age_65_plus").contains(each.name()))
                .sorted(Comparator.comparingInt(Forecast.Indicator::year))
                .toList(),
        forecast.totalFertility());
  }

  private static <T> List<T> merged(
      Stream<T> items, Function<T, Integer> year, BinaryOperator<T> sum) {
    return List.copyOf(
        items.collect(Collectors.toMap(year, item -> item, sum, TreeMap::new)).values());
  }

  private static Pyramid pyramid(int year, List<Population> cells) {
    Map<String, Integer> starts = new HashMap<>();
    ToIntFunction<Population> group =
        cell ->
            starts.computeIfAbsent(
                cell.age(),
                age -> Math.min(85, Integer.parseInt(age.replaceFirst("\\D.*", "")) / 5 * 5));
    Function<String, TreeMap<Integer, Double>> side =
        sex ->
            cells.stream()
                .filter(cell -> cell.sex().equals(sex))
                .collect(
                    Collectors.toMap(
                        group::applyAsInt, Population::persons, Double::sum, TreeMap::new));
    NavigableMap<Integer, Double> male = side.apply("male");
    return new Pyramid(
        year,
        male.keySet().stream()
            .map(from -> from.equals(male.lastKey()) ? from + "+" : from + "-" + (from + 4))
            .toList(),
        List.copyOf(male.values()),
        List.copyOf(side.apply("female").values()));
  }
}
