package org.cohortbook.derived;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.Population;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Timeline;
import org.cohortbook.grid.Grid;
import org.cohortbook.projection.AlongCohorts;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results in round years, from a model whose own years are 2014, 2019, 2024 and so on. */
class RoundYearsTest {
  private static final Path STORED =
      Path.of("src/test/resources/formats/1/release-2/imported.xlsx");
  private static final List<String> FOR_READERS =
      List.of(
          "Indicators", "Ages by year", "Households and homes", "Workers", "Totals", "Chart data");

  @TempDir Path temp;

  /** The sample county, four years later, with households and workers. */
  private Folder county() {
    Folder tables = new Folder(Examples.tables("sample-county", temp));
    UnaryOperator<String> later =
        text ->
            Pattern.compile("\\b20[12][05]\\b")
                .matcher(text)
                .replaceAll(year -> Integer.toString(Integer.parseInt(year.group()) + 4));
    return tables
        .edit("population", later)
        .edit("vital-events", later)
        .write(
            "settings",
            "name,value",
            "method,standard",
            "migration_method,long-run",
            "last_year,2050")
        .write("households", "year,households,housing_units", "2020,39500,42500")
        .write("participation", "age,rate", "20-64,0.8");
  }

  /** The years in the headings of a sheet's tables. */
  private static Set<Integer> years(Path workbook, String sheet) {
    Grid grid = BookReader.read(workbook).find(sheet).orElseThrow();
    return grid.contents()
        .map(cell -> cell.formula() == null ? cell.shown() : "")
        .filter(text -> text.matches("20\\d\\d(-20\\d\\d)?"))
        .flatMap(text -> Stream.of(text.split("-", -1)))
        .map(Integer::valueOf)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static double figure(Path workbook, String sheet, String label, int year) {
    return Workbooks.number(workbook, Workbooks.beside(workbook, sheet, label, (year - 2010) / 5));
  }

  @Slow
  @Test
  void aReaderSeesRoundYearsUpToTheLastYear() {
    Path workbook = Cli.results(county().path(), temp, "result");
    FOR_READERS.forEach(
        sheet ->
            assertThat(years(workbook, sheet))
                .as(sheet)
                .containsExactly(2015, 2020, 2025, 2030, 2035, 2040, 2045, 2050));
    assertThat(years(workbook, "Summary")).isSubsetOf(2014, 2015, 2020, 2024, 2030, 2040, 2050);
    assertThat(years(workbook, "Model years")).contains(2024, 2054);
    assertThat(Workbooks.lines(workbook, "Every year")).last().asString().startsWith("2050");
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
    Cli.ok("audit", workbook);
    Cli.ok("compare", workbook, Cli.results(workbook, temp, "again"));
  }

  @Test
  void aProgramGetsTheIndicatorsThatTheSheetShows() {
    Folder tables = county();
    Path workbook = Cli.results(tables.path(), temp, "result");
    Forecast forecast = Cohortbook.of(tables.path()).run();
    assertThat(forecast.roundYears().indicators())
        .filteredOn(each -> each.name().equals("median_age"))
        .hasSize(8)
        .allSatisfy(
            each ->
                assertThat(each.value())
                    .isCloseTo(
                        figure(workbook, "Indicators", "Median age", each.year()), within(1e-9)));
    assertThat(forecast.indicators()).isNotEmpty().allMatch(each -> each.year() % 5 == 4);
  }

  @Slow
  @Test
  void theSheetsAndTheTableAgreeAndTheComponentsBalance() {
    Folder tables = county().write("past-totals", "year,population", "2020,97000");
    Path workbook = Cli.results(tables.path(), temp, "result");
    Folder out = Cli.tables(workbook, temp);
    assertThat(figure(workbook, "Totals", "Total population", 2020)).isEqualTo(97_000);
    for (int year = 2015; year <= 2050; year += 5) {
      assertThat(out.sum("round-years", "population", "year=" + year))
          .isCloseTo(out.yearly(year), within(1e-6))
          .isCloseTo(figure(workbook, "Totals", "Total population", year), within(1e-6));
      assertThat(out.sum("round-years", "population", "year=" + year, "age=20-24"))
          .isCloseTo(figure(workbook, "Ages by year", "20-24", year), within(1e-6));
      if (year > 2015) {
        assertThat(
                figure(workbook, "Totals", "Total births", year)
                    - figure(workbook, "Totals", "Total deaths", year)
                    + figure(workbook, "Totals", "Total net migration", year))
            .isCloseTo(out.yearly(year) - out.yearly(year - 5), within(1e-4));
      }
    }
    assertThat(figure(workbook, "Households and homes", "Household size", 2020)).isPositive();
    assertThat(out.sums("round-years", "population", "year")).hasSize(8);
  }

  /**
   * Ages are a parabola that moves up one year each year, so a straight line at each age misses it.
   */
  @Test
  void anIntervalIsAroundTheTotalThatAKnownYearBends() {
    Folder tables =
        Invented.county(temp)
            .remove("vital-events")
            .edit(
                "population", text -> text.replace(",2010,", ",2009,").replace(",2020,", ",2019,"))
            .add("settings", "meet_past_totals,true")
            .write("past-totals", "year,population", "2020,34000", "2021,33000");
    assertThat(Cohortbook.of(tables.path()).run().roundYears().intervals().get(0))
        .satisfies(first -> assertThat(first.year()).isEqualTo(2020))
        .satisfies(first -> assertThat(first.persons()).isCloseTo(34_000, within(1e-6)));
  }

  @Test
  void agesFollowTheCohortsAndACampusStays() {
    Timeline timeline = new Timeline(2024, 2024, 2029, 5);
    IntFunction<Expr> wave =
        year -> Expr.byRow(9, age -> Expr.of(1000 + Math.pow(5 * age - (year - 2024), 2)));
    double[] between = AlongCohorts.in(timeline, 2026, wave, moved -> moved).values();
    IntStream.range(1, 8)
        .forEach(
            age ->
                assertThat(between[age]).isCloseTo(1000 + Math.pow(5 * age - 2, 2), within(1e-9)));
    Expr campus = Expr.fitted(List.of(), 10, 10, 900, 10, 0);
    assertThat(AlongCohorts.in(timeline, 2026, year -> campus, moved -> moved).values())
        .containsExactly(10, 10, 900, 10, 0);
    assertThat(
            Arrays.stream(
                    AlongCohorts.in(
                            timeline,
                            2026,
                            year -> year == 2024 ? campus : Expr.fitted(List.of(), 0, 0, 0, 900, 0),
                            moved -> moved)
                        .values())
                .min()
                .orElseThrow())
        .isNotNegative();
  }

  @Slow
  @Test
  void aStoredWorkbookGetsRoundYearsAndKeepsItsNumbers() {
    Path plain =
        Workbooks.edit(STORED, temp, book -> book.removeSheetAt(book.getSheetIndex("Mine")));
    Cli.ok("audit", plain);
    Path rerun = Cli.results(plain, temp, "rerun");
    assertThat(years(rerun, "Indicators")).allMatch(year -> year % 5 == 0).contains(2035);
    assertThat(Cli.tables(rerun, temp).text("population"))
        .isEqualTo(Cli.tables(STORED, temp).text("population"));
    assertThat(Workbooks.content(rerun, "Summary!A2").text())
        .isEqualTo(Workbooks.content(STORED, "Summary!A2").text());
    assertThat(Workbooks.content(Programs.recalculated(rerun, temp), "Summary!A3").text())
        .isEqualTo("Up to date");
    Cli.ok("audit", rerun);
  }

  @Slow
  @Test
  void itKeepsItsLayoutWhereTheUsersFormulasReadIt() {
    Path rerun = Cli.results(STORED, temp, "rerun");
    assertThat(years(rerun, "Indicators")).contains(2029);
    assertThat(Workbooks.lines(rerun, "Checks").toString()).contains("keep the model's own years");
  }

  @Test
  void anImportIsPutOnRoundYearsIfAsked() {
    Folder files =
        Folder.in(temp)
            .write("cc-est2023-alldata-50.csv", InventedFiles.ages(5, code -> 1100 + 10 * code))
            .write("cc-est2020int-alldata-50.csv", InventedFiles.ages(12, code -> 990 + 10 * code));
    Folder tables = Folder.in(temp);
    Cli.ok("import", files.path(), "-o", tables.path(), "--area", "Ash", "--round-years");
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(tables.text("settings")).contains("base_year,2020", "last_year,2050");
    assertThat(out.population("year=2020")).isEqualTo(InventedFiles.total(1110));
    assertThat(out.yearly(2023)).isEqualTo(InventedFiles.total(1150));
  }

  /** From 2020 there would be no history, and the students would grow old where they study. */
  @Test
  void aCampusStaysWhereTheFilesStartInARoundYear() {
    Path file = Folder.publicData("agency-files").resolve("cc-est2023-alldata-36.csv");
    Forecast forecast =
        Cohortbook.ofAgencyFiles(
                List.of(file, file.resolveSibling("co-est2024-alldata.csv")),
                List.of("Tompkins"),
                true)
            .run();
    ToDoubleFunction<Integer> students =
        year ->
            forecast.population(year).stream()
                .filter(cell -> cell.age().equals("20-24"))
                .mapToDouble(Population::persons)
                .sum();
    assertThat(forecast.baseYear()).isEqualTo(2025);
    assertThat(students.applyAsDouble(2030))
        .isCloseTo(students.applyAsDouble(2025), withinPercentage(15));
    assertThat(forecast.factors()).allMatch(factors -> factors.birthsFactor() < 0.6);
  }
}
