package org.cohortbook;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.cohortbook.model.Check.Kind;
import org.cohortbook.model.Results;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.FertilityPath;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.run.Run;
import org.cohortbook.table.Setting;
import org.cohortbook.whatif.Trials;

/**
 * The results of {@link Cohortbook#run}. Each list has the rows of the output table that it names,
 * and is empty if the model does not compute that. Where the input has no scenarios, the only one
 * is called {@code baseline}; an area or a group without a name is called {@code All}.
 */
public final class Forecast {
  /**
   * The change of one group in the period between two years, as in {@code components.csv}.
   *
   * @param laborMigration the part of the net migration that is labor-induced
   */
  public record Components(
      String scenario,
      String area,
      String group,
      int from,
      int to,
      double births,
      double deaths,
      double netMigration,
      double laborMigration) {}

  /**
   * A group's reported births and deaths, each divided by what its rates give, as in {@code
   * factors.csv}.
   */
  public record Factors(
      String scenario, String area, String group, double birthsFactor, double deathsFactor) {}

  /** An area's total with the ends of its 80% interval, as in {@code intervals.csv}. */
  public record Interval(
      String scenario, String area, int year, double lower, double persons, double upper) {}

  /** A total fertility rate of the fertility model, as in {@code total-fertility.csv}. */
  public record Fertility(String method, String group, int year, double tfr) {}

  /**
   * Something that the run checked, as in {@code checks.csv}.
   *
   * @param scenario empty unless each of several has a workbook of its own
   * @param area empty unless each has a workbook of its own
   * @param kind {@code Passed}, {@code Warning}, or another such as {@code Flag}, {@code Source},
   *     {@code Limit reached} or {@code Assumption}
   */
  public record Check(String scenario, String area, String kind, String message) {
    /** Whether it is something to look at that is not among the {@link Forecast#warnings}. */
    public boolean isFlag() {
      return Stream.of(Kind.WARNING, Kind.PASSED, Kind.SOURCE)
          .map(String::valueOf)
          .noneMatch(kind::equals);
    }
  }

  /** An area's population in a calendar year, as in {@code yearly.csv}. */
  public record Yearly(String scenario, String area, int year, double persons) {}

  /** A figure that describes an area, as in {@code indicators.csv}. */
  public record Indicator(String scenario, String area, int year, String name, double value) {}

  /** An area's households and the homes that they need, as in {@code households.csv}. */
  public record Households(
      String scenario,
      String area,
      int year,
      double householdPopulation,
      double households,
      double housingUnits) {}

  private final Run run;
  private final List<String> writeWarnings = new CopyOnWriteArrayList<>();

  Forecast(Run run) {
    this.run = run;
  }

  /** What was run, such as "Long Island, White, population forecast to 2020". */
  public String title() {
    return run.summary().projection().title();
  }

  /** The sentence that the summary opens with; empty for a model without a population. */
  public String answer() {
    return run.summary().commentary().answer().map(String::valueOf).orElse("");
  }

  /** The sentences below the {@link #answer} that qualify it, such as that households are rough. */
  public List<String> caveats() {
    return run.summary().commentary().caveats();
  }

  /** The year that the forecast starts from; where its areas differ, the latest. */
  public int baseYear() {
    return run.results().stream()
        .mapToInt(results -> results.settings().whole(Setting.BASE_YEAR))
        .max()
        .orElseThrow();
  }

  /** The year that the forecast is for. The last of {@link #years} may lie a little after it. */
  public int lastYear() {
    return run.results().get(0).settings().whole(Setting.LAST_YEAR);
  }

  /**
   * The population of the finest areas in every calendar year, which is linear between the model's
   * own and any known totals.
   */
  public List<Yearly> yearly() {
    return leaves()
        .flatMap(
            area ->
                area.timeline().calendarYears().stream()
                    .map(
                        year ->
                            new Yearly(
                                area.scenario(),
                                area.area(),
                                year,
                                area.totalInAnyYear(year).value())))
        .toList();
  }

  /** The indicators of each area. */
  public List<Indicator> indicators() {
    return projections().flatMap(Projection::indicatorsOnGrid).map(Forecast::indicator).toList();
  }

  static Indicator indicator(org.cohortbook.projection.Indicator each) {
    return new Indicator(each.scenario(), each.area(), each.year(), each.name(), each.value());
  }

  /** The households of the finest areas; none unless a table on households or homes was given. */
  public List<Households> households() {
    return projections()
        .flatMap(each -> each.ofLeaves(each.households(), HouseholdCount::area))
        .map(
            each ->
                new Households(
                    each.scenario(),
                    each.area(),
                    each.year(),
                    each.members().value(),
                    each.households().value(),
                    each.homes().value()))
        .toList();
  }

  /** The scenarios that have a population, in the order of their table. */
  public List<String> scenarios() {
    return leaves().map(Trajectory::scenario).distinct().toList();
  }

  /** The years for which every area has a population, in order, with those of history. */
  public List<Integer> years() {
    int first = leaves().mapToInt(area -> area.timeline().first()).max().orElse(0);
    return run.summary().totals().stream()
        .limit(1)
        .flatMap(totals -> totals.population().keySet().stream())
        .filter(year -> year >= first)
        .toList();
  }

  /** The finest cells of one year, with no totals among them. Empty if there is no such year. */
  public List<Population> population(int year) {
    return cells(
        leaves()
            .filter(area -> area.timeline().years().contains(year))
            .flatMap(area -> area.population(List.of(year)).stream()));
  }

  /**
   * The population of all areas and groups in one year.
   *
   * @throws IllegalArgumentException if the forecast has no such year
   * @throws IllegalStateException if it has several scenarios; run one, or use {@link #population}
   */
  public double total(int year) {
    List<Population> cells = population(year);
    if (cells.isEmpty()) {
      throw new IllegalArgumentException("the forecast has no population for " + year);
    }
    if (cells.stream().map(Population::scenario).distinct().count() > 1) {
      throw new IllegalStateException(
          "the forecast has several scenarios; choose one with the setting \"scenario\"");
    }
    return cells.stream().mapToDouble(Population::persons).sum();
  }

  /**
   * The population of all areas and groups in one year of one scenario.
   *
   * @throws IllegalArgumentException if it is not one of the {@link #scenarios} and {@link #years}
   */
  public double total(String scenario, int year) {
    return run.summary().totals().stream()
        .filter(totals -> totals.scenario().equals(scenario))
        .map(totals -> totals.population().get(year))
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the forecast has no population for " + year + " in the scenario " + scenario))
        .value();
  }

  /** The labor force of the finest areas in one year, as in {@code labor-force.csv}. */
  public List<Population> laborForce(int year) {
    return cells(
        projections()
            .flatMap(each -> each.ofLeaves(each.laborForce(), AgeProfile::area))
            .filter(each -> each.year() == year));
  }

  /** The components of change of the finest areas. */
  public List<Components> components() {
    return projections()
        .flatMap(Projection::periods)
        .map(
            each ->
                new Components(
                    each.scenario(),
                    each.area(),
                    each.group(),
                    each.period().from(),
                    each.period().to(),
                    each.births(),
                    each.deaths(),
                    each.netMigration(),
                    each.laborMigration()))
        .toList();
  }

  /** The births and deaths adjustment factors. */
  public List<Factors> factors() {
    return projections()
        .flatMap(each -> each.factors().stream())
        .map(
            each ->
                new Factors(
                    each.scenario(),
                    each.area(),
                    each.group(),
                    each.births().value(),
                    each.deaths().value()))
        .toList();
  }

  /** The intervals of the years after the base year. */
  public List<Interval> intervals() {
    return run.results().stream()
        .flatMap(results -> results.intervals().stream())
        .map(Forecast::interval)
        .toList();
  }

  static Interval interval(Totals.Interval each) {
    return new Interval(
        each.scenario(), each.area(), each.year(), each.lower(), each.total(), each.upper());
  }

  /**
   * The figures in the years that end in 0 and 5, which the model's own {@link #years} need not be.
   */
  public RoundYears roundYears() {
    return new RoundYears(run.results(), lastYear());
  }

  /** All areas, parents included. A parent comes before its children. */
  public List<String> areas() {
    return run.portraits().areas();
  }

  /**
   * Whether it is a forecast by scenario, which has a {@link Report} and takes a {@link WhatIf}.
   */
  public boolean takesScenarios() {
    return run.takesScenarios();
  }

  /**
   * The scenario that is picked in the workbook's drop-down. Without one, it is the scenario with
   * the median population in the last year.
   */
  public String usualScenario() {
    return run.portraits().usualScenario();
  }

  /**
   * The figures of one area, which may be a parent. An empty area is all of them together.
   *
   * @throws IllegalArgumentException if the forecast has no such scenario or area
   */
  public Profile profile(String scenario, String area) {
    return Profile.of(run.portraits().of(scenario, area));
  }

  /**
   * Each area's change from the base year to the last, in the order of {@link #areas}.
   *
   * @throws IllegalArgumentException if the forecast has no such scenario
   */
  public List<Profile.Area> changeByArea(String scenario) {
    return Profile.areas(run.portraits(), scenario, run.tables());
  }

  /**
   * What a change would give for one area, or for all if that is empty. It is much quicker than a
   * run.
   *
   * @throws CohortbookException with every entry that cannot be used
   */
  public WhatIf.Preview preview(WhatIf change, String area) {
    return CohortbookException.translating(
        () -> {
          Trials.Outcome outcome = new Trials(run).preview(change.proposal());
          return new WhatIf.Preview(
              Profile.of(outcome.portraits().of(change.proposal().name(), area)),
              outcome.warnings());
        });
  }

  /**
   * This forecast's model with the change as a further scenario, which is picked. All scenarios of
   * its table are run.
   *
   * @throws CohortbookException with every entry that cannot be used
   */
  public Cohortbook modelWith(WhatIf change) {
    return CohortbookException.translating(
        () -> new Cohortbook(new Trials(run).request(change.proposal())));
  }

  /** The total fertility rates, observed and projected. */
  public List<Fertility> totalFertility() {
    List<Fertility> rates = new ArrayList<>();
    for (FertilityPath path : run.summary().projection().fertility()) {
      path.years()
          .forEach(
              (year, rate) ->
                  rates.add(new Fertility(path.method(), path.group(), year, rate.value())));
    }
    return Collections.unmodifiableList(rates);
  }

  /** The limits that were reached, the assumptions that were made, and the tests that were run. */
  public List<Check> checks() {
    return run.checks().stream()
        .map(
            each -> new Check(each.scenario(), each.area(), each.kind().toString(), each.message()))
        .toList();
  }

  /**
   * What was assumed, repaired or found doubtful, in words for a user. Writing files may add to it.
   */
  public List<String> warnings() {
    return Stream.concat(run.warnings().stream(), writeWarnings.stream()).toList();
  }

  /** The name for the workbook, or the folder of them, where the user gives none: NAME-results. */
  public Path usualOutput() {
    return run.usualOutput();
  }

  /**
   * Writes one result workbook or, if the name is not a workbook's, a folder with one for each area
   * and scenario. A file in the way that is not an unedited result is kept as NAME.backup.xlsx, and
   * {@link #warnings} says so.
   *
   * @return the files written
   * @throws CohortbookException if they cannot be written, or would replace the input
   */
  public List<Path> writeWorkbook(Path out) {
    return write(Output.NONE.workbook(out)).workbooks();
  }

  /**
   * Writes the output tables as CSV files, as {@code --csv} does. An edited file in the way is
   * kept, as by {@link #writeWorkbook}.
   *
   * @return the files written
   * @throws CohortbookException if they cannot be written, or would replace the input
   */
  public List<Path> writeCsv(Path folder) {
    return write(Output.NONE.csv(folder)).tables();
  }

  /**
   * Writes workbooks and tables together.
   *
   * @throws CohortbookException if they cannot be written, or would replace the input
   */
  public Output.Written write(Output output) {
    Output.Written written = CohortbookException.translating(() -> output.write(run));
    writeWarnings.addAll(written.warnings());
    return written;
  }

  private Stream<Projection> projections() {
    return run.results().stream().map(Results::projection);
  }

  private Stream<Trajectory> leaves() {
    return projections().flatMap(each -> each.leaves().stream());
  }

  static List<Population> cells(Stream<AgeProfile> profiles) {
    return profiles
        .flatMap(
            each ->
                each.people().columns().stream()
                    .flatMap(column -> column.cells().stream())
                    .map(
                        cell ->
                            new Population(
                                each.scenario(),
                                each.area(),
                                each.group(),
                                each.sex().toString(),
                                cell.label(),
                                each.year(),
                                cell.value())))
        .toList();
  }
}
