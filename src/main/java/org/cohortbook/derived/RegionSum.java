package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.projection.Vitals;

/**
 * Adds several areas up to one trajectory, so that a region is described as an area is. Its figures
 * are formulas if the areas are in the same workbook, and else values.
 */
final class RegionSum {
  private static final Topic TOPIC =
      new Topic(
          "Sums of the areas",
          "The areas added up by age and sex, from which the indicators of the region are worked"
              + " out.");
  private static final String SUMMED = "A value: the sum over the areas' own workbooks.";
  private static final String POOLED =
      "A value: the mean over the areas' own workbooks, weighted by their people.";

  private static final Rule FERTILITY =
      Quantity.of("total fertility of all areas", Unit.PER_THOUSAND, TOPIC).rule(POOLED, "");
  private static final Rule SURVIVAL =
      Quantity.of("survival in all areas", Unit.RATE, TOPIC).rule(POOLED, "");

  private final Scope scope;
  private final Calculation calculation;
  private final String scenario;
  private final Subject subject;
  private final List<Trajectory> areas;
  private final boolean isLive;

  RegionSum(Context context, String scenario, List<Trajectory> areas, boolean isLive) {
    this.isLive = isLive;
    scope = context.scope();
    calculation = context.calculation();
    this.scenario = scenario;
    this.areas = areas;
    subject = scope.subject(scenario);
  }

  private Column count(String name, Subject whose, Expr sum) {
    return sum(name, whose, Column.SINGLE, sum);
  }

  private Column sum(String name, Subject whose, List<String> rows, Expr sum) {
    return calculation.define(
        Quantity.of(name + " of all areas", Unit.PERSONS, TOPIC)
            .rule(isLive ? "The sum over the areas within it." : SUMMED, ""),
        whose,
        rows,
        isLive ? sum : values(sum));
  }

  /**
   * Whether an area's group counts towards a group of the sum. If the sum has only one group, all
   * do.
   */
  private boolean isPartOf(String group, String ofArea) {
    return scope.groups().size() == 1 || ofArea.equals(group);
  }

  private static Expr values(Expr figures) {
    return Expr.fitted(List.of(), figures.values());
  }

  private Subject subject(String group) {
    return subject.group(scope.groups().size() > 1 ? group : null);
  }

  /** The states of a group, in the areas that have it. */
  private List<GroupState> states(String group, int year) {
    return areas.stream()
        .flatMap(area -> area.in(year).stream())
        .filter(state -> isPartOf(group, state.group()))
        .toList();
  }

  Trajectory trajectory() {
    Timeline timeline = scope.timeline();
    // Most areas have no migration for jobs, and a region then has no row of zeros for it.
    boolean forJobs = isLive || areas.stream().anyMatch(Region::movesForJobs);
    List<List<GroupState>> states =
        timeline.years().stream()
            .map(year -> scope.groups().stream().map(group -> state(group, year, forJobs)).toList())
            .toList();
    List<Map<Time, Vitals.Rates>> rates =
        scope.groups().stream()
            .map(group -> isLive ? Map.<Time, Vitals.Rates>of() : rates(group))
            .toList();
    return scope
        .trajectory(
            scope.scenario(scenario),
            scope.area(),
            states,
            (group, period) -> Optional.ofNullable(rates.get(group).get(period)))
        .knowing(knownTotals());
  }

  private NavigableMap<Integer, Expr> knownTotals() {
    NavigableMap<Integer, Expr> sums = new TreeMap<>();
    for (int year : scope.timeline().calendarYears()) {
      if (areas.stream().anyMatch(area -> area.known().containsKey(year))) {
        sums.put(
            year,
            count(
                "known total",
                subject.in(year),
                Expr.sumOf(areas, area -> area.totalInAnyYear(year))));
      }
    }
    return sums;
  }

  private GroupState state(String group, int year, boolean forJobs) {
    List<GroupState> ofAreas = states(group, year);
    BySex<ByAge> people =
        BySex.of(
            sex ->
                ByAge.of(
                    sum(
                        "people",
                        subject(group).sex(sex).in(year),
                        scope.labels(),
                        Expr.sumOf(ofAreas, state -> state.population().get(sex).ages()))));
    BySex<Expr> special =
        BySex.of(
            sex -> {
              Expr sum =
                  Expr.sumOf(
                      ofAreas.stream()
                          .map(state -> state.special().get(sex))
                          .filter(some -> some != Expr.ZERO)
                          .toList());
              return isLive || sum == Expr.ZERO ? sum : values(sum);
            });
    if (year == scope.timeline().first()) {
      return GroupState.of(calculation, group, people, special, Change.NONE);
    }
    Time period = scope.timeline().before(year);
    Subject during = subject(group).during(period);
    Expr labor =
        forJobs && scope.timeline().isForecast(period)
            ? count(
                "labor-induced migration",
                during,
                Expr.sumOf(
                    ofAreas,
                    state ->
                        Objects.requireNonNullElse(state.change().laborMigration(), Expr.ZERO)))
            : null;
    return GroupState.of(
        calculation,
        group,
        people,
        special,
        new Change(
            count("births", during, Expr.sumOf(ofAreas, state -> state.change().births())),
            count("deaths", during, Expr.sumOf(ofAreas, state -> state.change().deaths())),
            null,
            labor,
            isLive ? Summary.migrationParts(ofAreas) : Map.of()));
  }

  private Map<Time, Vitals.Rates> rates(String group) {
    Map<Time, Vitals.Rates> pooled = new HashMap<>();
    for (Time period : scope.timeline().periods()) {
      Map<Vitals.Rates, GroupState> stateByRates = new LinkedHashMap<>();
      for (Trajectory area : areas) {
        List<GroupState> states = area.in(period.to());
        IntStream.range(0, states.size())
            .filter(i -> states.get(i).group().equals(group))
            .forEach(
                i ->
                    area.vitals()
                        .in(i, period)
                        .ifPresent(rates -> stateByRates.put(rates, states.get(i))));
      }
      if (!stateByRates.isEmpty()) {
        Subject during = subject(group).during(period);
        List<String> rows =
            stateByRates.keySet().iterator().next().survival().male() instanceof Column rates
                ? rates.labels()
                : scope.labels();
        pooled.put(
            period,
            new Vitals.Rates(
                calculation.define(
                    FERTILITY, during, mean(stateByRates, Sex.FEMALE, Vitals.Rates::fertility)),
                BySex.of(
                    sex ->
                        calculation.define(
                            SURVIVAL,
                            during.sex(sex),
                            rows,
                            mean(
                                stateByRates,
                                sex,
                                rates ->
                                    Cohorts.scaledSurvival(
                                        rates.survival().get(sex), rates.deathsScale())))),
                Expr.ONE));
      }
    }
    return pooled;
  }

  private static Expr mean(
      Map<Vitals.Rates, GroupState> areas, Sex sex, Function<Vitals.Rates, Expr> rate) {
    Function<Vitals.Rates, Expr> weight =
        rates ->
            Expr.of(requireNonNull(areas.get(rates)).population().get(sex).ages().sum().value());
    return values(
        Expr.sumOf(areas.keySet(), rates -> rate.apply(rates).times(weight.apply(rates)))
            .over(Expr.sumOf(areas.keySet(), weight), Expr.ZERO));
  }

  /** The labor force of the region, in the years for which every area has one. */
  List<AgeProfile> laborForce(List<AgeProfile> ofAreas) {
    List<AgeProfile> profiles = new ArrayList<>();
    Map<Integer, List<AgeProfile>> years =
        ofAreas.stream().collect(Collectors.groupingBy(AgeProfile::year));
    for (int year : scope.timeline().years()) {
      List<AgeProfile> ofYear = years.getOrDefault(year, List.of());
      if (ofYear.stream().map(AgeProfile::area).distinct().count() == areas.size()) {
        for (String group : scope.groups()) {
          for (Sex sex : Sex.BOTH) {
            Expr workers =
                Expr.sumOf(
                    ofYear.stream()
                        .filter(each -> each.sex() == sex && isPartOf(group, each.group()))
                        .toList(),
                    each -> each.people().ages());
            profiles.add(
                new AgeProfile(
                    scenario,
                    scope.area(),
                    group,
                    sex,
                    year,
                    ByAge.of(
                        sum(
                            "workers",
                            subject(group).sex(sex).in(year),
                            scope.labels(),
                            workers))));
          }
        }
      }
    }
    return profiles;
  }

  /** The households of the region; none unless every area has them. */
  List<HouseholdCount> households(List<HouseholdCount> ofAreas) {
    List<HouseholdCount> counts = new ArrayList<>();
    Map<Integer, List<HouseholdCount>> years =
        ofAreas.stream()
            .filter(each -> each.scenario().equals(scenario))
            .collect(Collectors.groupingBy(HouseholdCount::year));
    for (int year : scope.timeline().years()) {
      List<HouseholdCount> ofYear = years.getOrDefault(year, List.of());
      if (ofYear.size() < areas.size()) {
        return List.of();
      }
      Subject when = subject.in(year);
      counts.add(
          new HouseholdCount(
              scenario,
              scope.area(),
              year,
              count("household population", when, Expr.sumOf(ofYear, HouseholdCount::members)),
              count("households", when, Expr.sumOf(ofYear, HouseholdCount::households)),
              count("homes needed", when, Expr.sumOf(ofYear, HouseholdCount::homes)),
              ofYear.stream().allMatch(HouseholdCount::isCalibrated),
              kinds(when, ofYear)));
    }
    return counts;
  }

  /** The households of each kind; none unless every area has kinds. */
  private Map<String, Expr> kinds(Subject when, List<HouseholdCount> areas) {
    if (areas.stream().anyMatch(area -> area.kinds().isEmpty())) {
      return Map.of();
    }
    List<String> kinds =
        areas.stream().flatMap(area -> area.kinds().keySet().stream()).distinct().toList();
    return HouseholdCount.byKind(
        sum(
            "households by kind",
            when,
            kinds,
            Expr.stack(
                kinds.stream()
                    .map(
                        kind ->
                            Expr.sumOf(areas, area -> area.kinds().getOrDefault(kind, Expr.ZERO)))
                    .toList())));
  }
}
