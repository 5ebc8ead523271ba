package org.cohortbook;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cohortbook.agency.AreaCounties;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.parallel.Cores;
import org.cohortbook.portrait.Portrait;
import org.cohortbook.portrait.Portraits;
import org.cohortbook.table.Tables;

/**
 * One area of a forecast, or all together, under one scenario: what a chart or a table shows of it.
 *
 * @param yearly the total of every calendar year
 * @param years the years that a reader sees: all in a model of single years, and else those that
 *     end in 0 and 5, with the base year and the last
 * @param periods the change from each of those years to the next
 */
public record Profile(
    int baseYear,
    int lastYear,
    Map<Integer, Double> yearly,
    List<Year> years,
    List<Period> periods) {
  /**
   * The people of one year, by five-year age group.
   *
   * @param figures those that the area has, by their names in the output tables: {@code lower_80},
   *     {@code households}, {@code labor_force}, {@code median_age} and so on
   */
  public record Year(
      int year,
      List<String> ages,
      List<Double> male,
      List<Double> female,
      Map<String, Double> figures) {}

  /**
   * The change between two years.
   *
   * @param migrationParts they sum to the net migration: the {@code trend}, any that is {@code
   *     labor-induced}, and those of {@code migration-parts.csv}
   */
  public record Period(
      int from,
      int to,
      double births,
      double deaths,
      double netMigration,
      Map<String, Double> migrationParts) {}

  /**
   * One area's change from the base year to the last.
   *
   * @param parent empty if it lies in no other area
   * @param counties the FIPS codes of the US counties that it consists of; empty if they are not
   *     known
   * @param base in the base year, its {@code population} and, if it has them, its {@code
   *     percent_age_65_plus} and {@code housing_units}
   */
  public record Area(
      String name,
      String parent,
      List<String> counties,
      Map<String, Double> base,
      Map<String, Double> last) {}

  static Profile of(Portrait portrait) {
    Map<Integer, Double> yearly = new TreeMap<>();
    IntStream.rangeClosed(portrait.firstYear(), portrait.lastYear())
        .forEach(year -> yearly.put(year, portrait.total(year)));
    List<String> names = portrait.figures();
    List<Year> years =
        portrait.years().stream()
            .map(
                year -> {
                  BySex<NavigableMap<Age, Double>> people = portrait.ages(year);
                  return new Year(
                      year,
                      Age.labels(List.copyOf(people.male().keySet())),
                      List.copyOf(people.male().values()),
                      List.copyOf(people.female().values()),
                      Collections.unmodifiableMap(figures(portrait, names, year)));
                })
            .toList();
    List<Period> periods =
        portrait.components(portrait.years()).stream()
            .map(
                each ->
                    new Period(
                        each.span().from(),
                        each.span().to(),
                        each.births(),
                        each.deaths(),
                        each.migration(),
                        each.parts()))
            .toList();
    return new Profile(
        portrait.baseYear(),
        portrait.lastYear(),
        Collections.unmodifiableMap(yearly),
        years,
        periods);
  }

  private static Map<String, Double> figures(Portrait portrait, List<String> names, int year) {
    Map<String, Double> figures = new LinkedHashMap<>();
    names.forEach(name -> portrait.figure(name, year).ifPresent(value -> figures.put(name, value)));
    return figures;
  }

  static List<Area> areas(Portraits all, String scenario, Tables tables) {
    int base = all.of(scenario, "").baseYear();
    AreaCounties counties = new AreaCounties(tables);
    return Cores.map(
        all.areas(),
        area -> {
          Portrait portrait = all.of(scenario, area);
          IntFunction<Map<String, Double>> brief =
              year -> {
                Map<String, Double> figures =
                    figures(portrait, List.of(Portrait.PERCENT_OLD, Portrait.HOMES), year);
                figures.put("population", portrait.total(year));
                return Collections.unmodifiableMap(figures);
              };
          return new Area(
              area,
              all.parent(area),
              counties.of(area),
              brief.apply(base),
              brief.apply(portrait.lastYear()));
        });
  }
}
