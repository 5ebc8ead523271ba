package org.cohortbook.derived;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.csv.Listing;
import org.cohortbook.model.Results;
import org.cohortbook.projection.AdjustmentFactors;
import org.cohortbook.projection.FertilityPath;
import org.cohortbook.projection.GroupPeriod;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Setting;

/** The tables that {@code --csv} writes. Their rows are worked out only as they are written. */
public final class OutputTables {
  private static final String BY_AGE = "scenario,area,group,sex,age,year,";

  private final Map<String, Listing> tables = new LinkedHashMap<>();

  private OutputTables() {}

  /** The tables of these runs, each with the rows of all. */
  public static List<Listing> of(List<Results> runs) {
    OutputTables all = new OutputTables();
    runs.forEach(all::add);
    return List.copyOf(all.tables.values());
  }

  private Listing table(String name, String columns) {
    return tables.computeIfAbsent(name, absent -> new Listing(name, columns));
  }

  private void add(Results results) {
    Projection projection = results.projection();
    Set<String> parents =
        projection.trajectories().stream()
            .filter(area -> !area.isLeaf())
            .map(Trajectory::area)
            .collect(Collectors.toSet());
    // Parents have files of their own, so that a plain sum of any file counts no one twice.
    BinaryOperator<String> fileOf =
        (name, area) -> parents.contains(area) ? "control-" + name : name;
    for (Trajectory area : projection.trajectories()) {
      table(fileOf.apply("population", area.area()), BY_AGE + "population")
          .addLazily(
              rows -> area.population(area.timeline().years()).forEach(each -> each.addTo(rows)));
    }
    for (Trajectory area : projection.leaves()) {
      if (area.timeline().step() > 1) {
        List<Integer> years =
            area.timeline().roundYears(results.settings().whole(Setting.LAST_YEAR));
        table("round-years", BY_AGE + "population")
            .addLazily(rows -> area.populationInAnyYears(years).forEach(each -> each.addTo(rows)));
      }
    }
    if (!projection.trajectories().isEmpty()) {
      addComponents(projection);
      table("yearly", "scenario,area,year,population")
          .addLazily(
              rows ->
                  projection
                      .trajectories()
                      .forEach(
                          area ->
                              area.timeline()
                                  .calendarYears()
                                  .forEach(
                                      year ->
                                          rows.add(
                                              area.scenario(),
                                              area.area(),
                                              year,
                                              area.totalInAnyYear(year).value()))));
      table("indicators", "scenario,area,year,indicator,value")
          .addLazily(
              rows ->
                  projection
                      .indicatorsOnGrid()
                      .forEach(
                          each ->
                              rows.add(
                                  each.scenario(),
                                  each.area(),
                                  each.year(),
                                  each.name(),
                                  each.value())));
    }
    projection
        .laborForce()
        .forEach(
            each ->
                each.addTo(
                    table(fileOf.apply("labor-force", each.area()), BY_AGE + "labor_force")));
    for (HouseholdCount each : projection.households()) {
      table(
              fileOf.apply("households", each.area()),
              "scenario,area,year,household_population,households,housing_units")
          .add(
              each.scenario(),
              each.area(),
              each.year(),
              each.members(),
              each.households(),
              each.homes());
      each.kinds()
          .forEach(
              (kind, count) ->
                  table(
                          fileOf.apply("household-kinds", each.area()),
                          "scenario,area,year,kind,households")
                      .add(each.scenario(), each.area(), each.year(), kind, count.value()));
    }
    for (AdjustmentFactors each : projection.factors()) {
      table("factors", "scenario,area,group,births_factor,deaths_factor")
          .add(each.scenario(), each.area(), each.group(), each.births(), each.deaths());
    }
    for (FertilityPath path : projection.fertility()) {
      path.years()
          .forEach(
              (year, rate) ->
                  table("total-fertility", "method,group,year,tfr")
                      .add(path.method(), path.group(), year, rate));
    }
    for (Totals.Interval each : results.intervals()) {
      table("intervals", "scenario,area,year,lower_80,population,upper_80")
          .add(each.scenario(), each.area(), each.year(), each.lower(), each.total(), each.upper());
    }
    for (Listing listing : results.commentary().listings()) {
      table(listing.name(), String.join(",", listing.header())).addAll(listing);
    }
  }

  private void addComponents(Projection projection) {
    table("components", "scenario,area,group,period,births,deaths,net_migration,labor_migration")
        .addLazily(
            rows ->
                projection
                    .periods()
                    .forEach(
                        each ->
                            add(
                                rows,
                                each,
                                each.births(),
                                each.deaths(),
                                each.netMigration(),
                                each.laborMigration())));
    if (projection.periods().anyMatch(each -> !each.parts().isEmpty())) {
      table("migration-parts", "scenario,area,group,period,part,persons")
          .addLazily(rows -> projection.periods().forEach(each -> addParts(each, rows)));
    }
  }

  private static void addParts(GroupPeriod each, Listing rows) {
    each.parts().forEach((rule, part) -> add(rows, each, rule.quantity().name(), part.value()));
  }

  private static void add(Listing rows, GroupPeriod each, Object... values) {
    Stream<Object> keys = Stream.of(each.scenario(), each.area(), each.group(), each.period());
    rows.add(Stream.concat(keys, Stream.of(values)).toArray());
  }
}
