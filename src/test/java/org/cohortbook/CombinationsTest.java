package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Meter;
import org.cohortbook.problem.Problems;
import org.cohortbook.report.BoardReport;
import org.cohortbook.run.Request;
import org.cohortbook.run.Run;
import org.cohortbook.run.Source;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Figures;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Mix;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.Shown;
import org.cohortbook.table.read.Labels;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.Models;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.formula.Recalculation;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Placement;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What must hold for any mix of features, in the five-year and annual models. {@link Mix} draws
 * them; a failure names its seed.
 */
@Slow
class CombinationsTest {

  /** The same positions as {@link Mix#NAMES}, in another alphabetical order, and awkward. */
  private static final List<String> OTHER_NAMES =
      List.of("Zelda's Point", "R1C1", "Émile 2", "A state", "Low 1");

  @TempDir Path temp;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("mixes", 120));
  }

  /** Writing and reading workbooks is slow, so fewer mixes do that. */
  static LongStream fewerSeeds() {
    return LongStream.range(0, Long.getLong("mixes", 120) / 10).map(seed -> seed + 1_000_000);
  }

  static LongStream updateSeeds() {
    return LongStream.range(0, Long.getLong("mixes", 120) / 15).map(seed -> seed + 3_000_000);
  }

  static LongStream regionSeeds() {
    return LongStream.iterate(2_000_000, seed -> seed + 1)
        .filter(
            seed -> {
              Mix mix = new Mix(seed);
              return !mix.isAnnual() && (mix.areas() > 1 || mix.has("scenarios"));
            })
        .limit(Long.getLong("mixes", 120) / 10);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theLawsHoldAndOnlyMeaningMatters(long seed) {
    Mix mix = new Mix(seed);
    Folder tables = mix.write(temp);
    Outcome outcome = run(tables.path());
    assertLaws(outcome, tables);
    assertATwinEqualsItsBasis(outcome);

    Random random = new Random(seed);
    Folder disguised =
        mix.write(
            temp,
            OTHER_NAMES,
            rows -> {
              Collections.shuffle(rows, random);
              return rows;
            });
    addRowsBeyondReach(mix, disguised);
    Figures.assertSame(
        Figures.of(run(disguised.path()).out(), OTHER_NAMES), Figures.of(outcome.out()));
  }

  /**
   * The formulas of one workbook give each scenario's figures, and it runs to those of its tables.
   */
  @ParameterizedTest
  @MethodSource("regionSeeds")
  void oneWorkbookHoldsAllAreasAndScenarios(long seed) {
    Mix mix = new Mix(seed);
    Folder tables = mix.write(temp);
    Outcome outcome = run(tables.path());
    Path result = Cli.results(tables.path(), temp, "result");
    Figures.assertSame(Figures.of(run(result).out()), Figures.of(outcome.out()));
    assertThat(Audit.of(result).findings()).isEmpty();
    boolean isFitted =
        Workbooks.lines(result, "Rules").stream()
            .anyMatch(line -> line.startsWith("Factor for crossing controls"));
    for (String scenario :
        mix.has("scenarios") && !isFitted ? List.of("low", "high") : List.<String>of()) {
      InputWorkbook input = InputWorkbook.read(result, Models.BUILT_IN);
      Book picked = input.showing(Shown.USUAL.under(scenario)).survey().book();
      Address total = Workbooks.named(result, "ForecastTotal");
      assertThat(
              Recalculation.of(
                      picked,
                      picked.formulas().stream()
                          .filter(cell -> !cell.sheet().startsWith("Cohortbook"))
                          .toList(),
                      new Problems())
                  .get(total)
                  .number())
          .as(scenario)
          .isCloseTo(
              outcome.out().population("scenario=" + scenario, "year=" + mix.lastYear()),
              within(1e-5));
    }
    Outcome overridden = run(withOverrides(result, new Random(seed)));
    assertLaws(overridden, tables);
  }

  @ParameterizedTest
  @MethodSource("fewerSeeds")
  void aResultRunsToTheSameFiguresAlsoWithOverrides(long seed) {
    Mix mix = new Mix(seed);
    Folder tables = mix.write(temp);
    Map<String, Double> all = Figures.of(run(tables.path()).out());
    Path result = firstWorkbook(tables.path(), "result");
    Map<String, Double> again = Figures.of(run(result).out());
    // A five-year workbook of a folder has one area and scenario. Alone, a parent has components
    // too.
    all.keySet().retainAll(again.keySet());
    again.keySet().removeIf(key -> key.matches("(components|migration-parts),\\w+,State,.*"));
    Figures.assertSame(again, all);

    Path edited = withOverrides(result, new Random(seed));
    Outcome outcome = run(edited);
    assertLaws(
        outcome,
        mix.isAnnual() || (mix.areas() == 1 && !mix.isNested()) ? tables : Folder.in(temp));
    Figures.assertSame(
        Figures.of(run(firstWorkbook(edited, "rerun")).out()), Figures.of(outcome.out()));
  }

  /** The same mixes a year earlier, so that none of the model's years is round. */
  @ParameterizedTest
  @MethodSource("regionSeeds")
  void roundYearsAddUpAndAreLive(long seed) {
    Pattern year = Pattern.compile("(?<![\\d.])(199\\d|20[0-6]\\d)(?![\\d.])");
    Mix mix = new Mix(seed + 1);
    Folder tables =
        mix.write(
            temp,
            Mix.NAMES,
            rows ->
                rows.stream()
                    .map(
                        row ->
                            year.matcher(row)
                                .replaceAll(
                                    each -> Integer.toString(Integer.parseInt(each.group()) - 1)))
                    .toList());
    Path result = Cli.results(tables.path(), temp, "result");
    Folder out = run(result).out();
    assertThat(Audit.of(result).findings()).isEmpty();
    if (!mix.isAnnual()) {
      Map<String, Double> yearly = out.sums("yearly", "population", "scenario", "area", "year");
      out.sums("round-years", "population", "scenario", "area", "year")
          .forEach(
              (key, people) -> assertThat(people).as(key).isCloseTo(yearly.get(key), within(1e-5)));
      assertThat(out.rows("round-years")).allMatch(row -> number(row, "population") >= 0);
      assertThat(Workbooks.lines(result, "Totals").toString())
          .contains("2020-2025")
          .doesNotContain("2019-2024");
    }
  }

  /** A newer census in a result gives what it gives in the tables that the result was made of. */
  @ParameterizedTest
  @MethodSource("updateSeeds")
  void anUpdateEqualsAForecastBuiltAfresh(long seed) {
    Mix mix = new Mix(seed);
    Folder tables = mix.write(temp);
    Path old = Cli.results(tables.path(), temp, "old");
    List<String> lines = tables.text("population").lines().toList();
    List<String> census =
        lines.stream()
            .filter(line -> line.contains(",2020,"))
            .map(line -> line.replace(",2020,", mix.isAnnual() ? ",2021," : ",2025,"))
            .toList();
    Path newer =
        Folder.in(temp).write("population", lines.get(0), census.stream()).file("population");
    Path updated =
        Update.of(old)
            .from(List.of(newer))
            .write(temp.resolve("new.xlsx"), false)
            .workbook()
            .orElseThrow();
    assertThat(Audit.of(updated).findings()).isEmpty();
    Figures.assertSame(
        Figures.of(run(updated).out()),
        Figures.of(run(tables.add("population", census.toArray(String[]::new)).path()).out()));
  }

  /**
   * A what-if that changes nothing is its scenario, one that does is kept as it was shown, and the
   * report has its total.
   */
  @ParameterizedTest
  @MethodSource("updateSeeds")
  void aWhatIfIsKeptAsItWasShownAndReported(long seed) {
    Mix mix = new Mix(seed + 1000);
    Forecast before = Cohortbook.of(Cli.results(mix.write(temp).path(), temp, "old")).run();
    String scenario = before.scenarios().get((int) (seed % before.scenarios().size()));
    int last = mix.lastYear();
    assertThat(before.preview(WhatIf.from(scenario), "").profile().yearly().get(last))
        .isCloseTo(before.total(scenario, last), within(mix.isAnnual() ? 0 : 1e-4));
    WhatIf change =
        WhatIf.from(scenario).migration(2).mortality(0.9).prison(Mix.NAMES.get(0), last, 30);
    Path kept = temp.resolve("kept.xlsx");
    before.modelWith(change).run().write(Output.NONE.oneWorkbook(kept));
    Run run = Run.of(new Request(Source.at(kept), InputOptions.of(Map.of()), false), Meter.NONE);
    double total = run.portraits().of("what-if", "").total(last);
    assertThat(total)
        .isCloseTo(before.preview(change, "").profile().yearly().get(last), within(1e-5));
    assertThat(BoardReport.of(run, "what-if").blocks().toString())
        .contains(Unit.PERSONS.show(total) + " in " + last)
        .doesNotContainPattern("text=[^\\]]*(NaN|null)");
  }

  /** A run's output tables, and all that it said. */
  private record Outcome(Folder out, String said) {}

  private Outcome run(Path input) {
    Forecast forecast = Cohortbook.of(input).run();
    Folder out = Folder.in(temp);
    forecast.writeCsv(out.path());
    return new Outcome(out, String.join("\n", forecast.warnings()));
  }

  private Path firstWorkbook(Path input, String name) {
    return Cohortbook.of(input).run().writeWorkbook(temp.resolve(name)).get(0);
  }

  /** Types over two of the cells that a forecast's people pass through. */
  private Path withOverrides(Path result, Random random) {
    Pattern people =
        Pattern.compile(
            ".*, [\\d+-]+, (\\d{4}-)?20[2-4][1-9], (population( before.*| without.*)?|closed"
                + " population.*|.* net migration)");
    InputWorkbook input = InputWorkbook.read(result, Models.BUILT_IN);
    Placement placement = StoredModel.of(input, input.tables(), new Problems()).placement();
    List<Cell> cells =
        placement.cells().stream()
            .filter(
                cell ->
                    !Topics.isLater(cell.column().quantity().topic())
                        && people.matcher(cell.meaning().toString()).matches())
            .filter(cell -> cell.value() > 0)
            .toList();
    List<Cell> chosen = random.ints(2, 0, cells.size()).mapToObj(cells::get).toList();
    return Workbooks.edit(
        result,
        temp,
        book ->
            chosen.forEach(
                cell ->
                    Workbooks.type(
                        book, placement.address(cell).toString(), Math.rint(cell.value()) + 40)));
  }

  /** Rows for years that no line or period of the run comes to. */
  private static void addRowsBeyondReach(Mix mix, Folder tables) {
    String area = OTHER_NAMES.get(0);
    BiConsumer<String, List<String>> add =
        (table, lines) -> {
          if (mix.has(table)) {
            tables.add(table, lines.get(1));
          } else {
            tables.write(table, lines.get(0), lines.get(1));
          }
        };
    // With control_years = all, the line would lead up to a later control.
    if (!tables.text("settings").contains("control_years")) {
      add.accept("controls", List.of("area,sex,age,year,population", ",,,2063,999999"));
    }
    if (mix.has("households")) {
      tables.add("households", area + ",2063,10,20");
    }
    String migrants = "area,group,age,period,persons";
    add.accept(
        mix.isAnnual() ? "international-migration" : "labor-migration",
        List.of(migrants, area + ",North,20-29,2060-2065,5000"));
    if (!mix.isAnnual()) {
      add.accept("adjustments", List.of("component,period,factor", "migration,2060-2065,9"));
      add.accept("vital-events", List.of("area,period,births,deaths", area + ",2060-2065,9,9"));
    }
  }

  private static void assertLaws(Outcome outcome, Folder tables) {
    Folder out = outcome.out();
    assertComponentsBalance(out);
    assertChildrenAddUp(outcome);
    assertEveryYearAddsUp(outcome);
    assertPartsAddUp(out);
    assertControlsAreMetOrNamed(outcome, tables);
    assertOneHistory(out);
    assertNoCountIsNegative(out);
  }

  private static boolean has(Folder folder, String table) {
    return Files.exists(folder.file(table));
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static void assertComponentsBalance(Folder out) {
    Map<String, Double> people =
        out.sums("population", "population", "scenario", "area", "group", "year");
    for (Map<String, String> row : out.rows("components")) {
      String who = String.join(",", row.get("scenario"), row.get("area"), row.get("group"), "");
      String[] years = row.get("period").split("-", -1);
      assertThat(
              people.get(who + years[0])
                  + number(row, "births")
                  - number(row, "deaths")
                  + number(row, "net_migration"))
          .as("the components of %s", row)
          .isCloseTo(people.get(who + years[1]), within(1e-5));
    }
  }

  /** The finest areas add up to the one around them all, in the years that all of them have. */
  private static void assertChildrenAddUp(Outcome outcome) {
    Folder out = outcome.out();
    if (has(out, "control-population") && !outcome.said().contains("differ from it by")) {
      boolean sameGroups = out.rows("control-population", "area=State", "group=All").isEmpty();
      String[] cell =
          sameGroups
              ? new String[] {"scenario", "group", "sex", "age", "year"}
              : new String[] {"scenario", "sex", "age", "year"};
      Map<String, Double> parent = new HashMap<>();
      out.rows("control-population", "area=State")
          .forEach(
              row ->
                  parent.put(
                      Arrays.stream(cell).map(row::get).collect(Collectors.joining(",")),
                      number(row, "population")));
      Figures.assertSame(out.sums("population", "population", cell), parent);
    }
  }

  /** The same holds between the model's years, where totals may be known. */
  private static void assertEveryYearAddsUp(Outcome outcome) {
    Folder out = outcome.out();
    if (has(out, "control-population") && !outcome.said().contains("differ from it by")) {
      Set<String> finest = out.sums("population", "population", "area").keySet();
      Map<String, Double> gaps = new HashMap<>();
      out.rows("yearly")
          .forEach(
              row ->
                  gaps.merge(
                      row.get("scenario") + row.get("year"),
                      number(row, "population")
                          * (row.get("area").equals("State")
                              ? -1
                              : finest.contains(row.get("area")) ? 1 : 0),
                      Double::sum));
      assertThat(gaps.values()).allSatisfy(gap -> assertThat(gap).isCloseTo(0, within(1e-4)));
    }
  }

  /** The age anchor adds no one, and the kinds of household are all of them. */
  private static void assertPartsAddUp(Folder out) {
    if (has(out, "migration-parts")) {
      out.sums("migration-parts", "persons", "part", "scenario", "area", "period")
          .forEach(
              (key, persons) ->
                  assertThat(key.startsWith("age anchor") ? persons : 0)
                      .as(key)
                      .isCloseTo(0, within(1e-4)));
    }
    if (has(out, "household-kinds")) {
      Figures.assertSame(
          out.sums("household-kinds", "households", "scenario", "area", "year"),
          out.sums("households", "households", "scenario", "area", "year"));
    }
  }

  /** The scenarios that meet no controls themselves. */
  private static List<String> based(Folder tables) {
    return has(tables, "scenarios")
        ? tables.rows("scenarios").stream()
            .filter(row -> !row.get("based_on").isEmpty())
            .map(row -> row.get("scenario"))
            .toList()
        : List.of();
  }

  /** The scenario twin has the factors of high, and is based on it. */
  private static void assertATwinEqualsItsBasis(Outcome outcome) {
    Map<String, Map<String, Double>> people = new HashMap<>();
    outcome
        .out()
        .sums("population", "population", "scenario", "area", "group", "sex", "age", "year")
        .forEach(
            (key, persons) ->
                people
                    .computeIfAbsent(key.split(",", 2)[0], absent -> new HashMap<>())
                    .put(key.split(",", 2)[1], persons));
    if (people.containsKey("twin")) {
      Figures.assertSame(people.get("twin"), people.get("high"));
    }
  }

  private static void assertControlsAreMetOrNamed(Outcome outcome, Folder tables) {
    List<Map<String, String>> people = outcome.out().rows("population");
    NavigableSet<Integer> years =
        people.stream()
            .map(row -> Integer.valueOf(row.get("year")))
            .collect(Collectors.toCollection(TreeSet::new));
    for (Map<String, String> control :
        has(tables, "controls") ? tables.rows("controls") : List.<Map<String, String>>of()) {
      int year = Integer.parseInt(control.get("year"));
      int before = years.floor(year);
      int after = years.ceiling(year);
      double part = before == after ? 0 : (year - before) / (double) (after - before);
      Map<String, Double> byScenario = new HashMap<>();
      String area = control.get("area");
      boolean isParent =
          !area.isEmpty() && people.stream().noneMatch(row -> row.get("area").equals(area));
      for (Map<String, String> row : isParent ? outcome.out().rows("control-population") : people) {
        int at = Integer.parseInt(row.get("year"));
        if (covers(control, row) && (at == before || at == after)) {
          byScenario.merge(
              row.get("scenario"),
              number(row, "population") * (at == before ? 1 - part : part),
              Double::sum);
        }
      }
      byScenario.keySet().removeAll(based(tables));
      String only = control.getOrDefault("scenario", "");
      boolean hasOwn =
          tables.rows("controls").stream()
              .anyMatch(row -> row.getOrDefault("scenario", "").equals("high"));
      byScenario
          .keySet()
          .removeIf(
              scenario ->
                  only.isEmpty() ? hasOwn && scenario.equals("high") : !scenario.equals(only));
      if (byScenario.values().stream()
          .anyMatch(total -> Math.abs(total - number(control, "population")) > 0.5)) {
        assertThat(outcome.said())
            .as("what is said of %s, where there are %s", control, byScenario)
            .containsPattern("the controls of [\\d, ]*" + year + "[\\d, ]* are (not )?met");
      }
    }
  }

  private static boolean covers(Map<String, String> control, Map<String, String> row) {
    return Stream.of("area", "sex")
            .allMatch(key -> control.get(key).isEmpty() || control.get(key).equals(row.get(key)))
        && (control.get("age").isEmpty()
            || Labels.age(control.get("age"))
                .orElseThrow()
                .contains(Labels.age(row.get("age")).orElseThrow()));
  }

  private static void assertOneHistory(Folder out) {
    Map<String, Double> low = new TreeMap<>();
    Map<String, Double> high = new TreeMap<>();
    Pattern history = Pattern.compile("factors,.*|.*,(\\d{4}-)?20([01]\\d|20),.*");
    Figures.of(out)
        .forEach(
            (key, value) -> {
              if (history.matcher(key).matches()
                  && (key.contains(",low,") || key.contains(",high,"))) {
                (key.contains(",low,") ? low : high)
                    .put(key.replaceFirst(",(low|high),", ","), value);
              }
            });
    if (!low.isEmpty() && !high.isEmpty()) {
      Figures.assertSame(low, high);
    }
  }

  private static void assertNoCountIsNegative(Folder out) {
    Figures.of(out)
        .forEach(
            (key, value) ->
                assertThat(value >= 0 || key.matches(".*(_migration|,persons)"))
                    .as("%s is %s", key, value)
                    .isTrue());
    for (Map<String, String> row :
        has(out, "households") ? out.rows("households") : List.<Map<String, String>>of()) {
      assertThat(number(row, "households"))
          .as("%s", row)
          .isLessThanOrEqualTo(number(row, "household_population"));
    }
  }
}
