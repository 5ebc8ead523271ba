package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.agency.shipped.Edition;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.read.TableSources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Does what the manual's worked examples say, and holds the manual to what comes out. Other tests
 * check that it is right.
 */
class ManualTest {
  private static final Path COUNTY = Path.of("workbooks/sample-county.xlsx");
  private static final Path GOLDEN = Path.of("golden/sample-county.xlsx");

  @TempDir Path temp;

  private static String page(String name) {
    try {
      return Files.readString(Path.of("docs", name + ".md"));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The sample county with the sheets that a page says to add. */
  private Cohortbook with(String page, String... sheets) {
    return withSheetsOf(page(page), sheets);
  }

  /** The same, with the first table of each name in a text. */
  private Cohortbook withSheetsOf(String text, String... sheets) {
    return Cohortbook.of(
        Workbooks.edit(
            GOLDEN,
            temp,
            workbook -> {
              for (String sheet : sheets) {
                Matcher table =
                    Pattern.compile("(?s)sheet `" + sheet + "`.*?```csv\n(.*?)\n```").matcher(text);
                assertThat(table.find()).as(sheet).isTrue();
                List<String> lines = table.group(1).lines().toList();
                for (int row = 0; row < lines.size(); row++) {
                  String[] cells = lines.get(row).split(",", -1);
                  for (int column = 0; column < cells.length; column++) {
                    Workbooks.type(
                        workbook, new Address(sheet, row, column).toString(), typed(cells[column]));
                  }
                }
              }
            }));
  }

  private static Object typed(String text) {
    return text.isEmpty()
        ? null
        : text.matches("-?[\\d.]+") ? (Object) Double.parseDouble(text) : text;
  }

  private static void shows(
      String page, String label, Unit unit, IntToDoubleFunction figure, int... columns) {
    String row =
        Arrays.stream(columns)
            .mapToObj(column -> unit.show(figure.applyAsDouble(column)))
            .collect(Collectors.joining(" | ", "| " + label + " | ", " |"));

    assertThat(page(page).lines()).contains(row);
  }

  private static void shows(
      String page, String label, IntToDoubleFunction persons, int... columns) {
    shows(page, label, Unit.PERSONS, persons, columns);
  }

  private static Forecast.Households households(Forecast forecast, int year) {
    return forecast.households().stream()
        .filter(each -> each.year() == year)
        .findFirst()
        .orElseThrow();
  }

  private static double indicator(Forecast forecast, String name, int year) {
    return forecast.indicators().stream()
        .filter(each -> each.year() == year && each.name().equals(name))
        .findFirst()
        .orElseThrow()
        .value();
  }

  @Test
  void theRegion() {
    Path region = Path.of("golden/sample-region.xlsx");
    Folder out = Cli.tables(region, temp);
    for (String area :
        List.of(
            "Lake Region",
            "Harbor County",
            "Easton",
            "Millbrook",
            "Rest of Harbor County",
            "Ridge County",
            "Prairie County")) {
      shows(
          "regions",
          area,
          year ->
              out.sum("yearly", "population", "scenario=middle", "area=" + area, "year=" + year),
          2020,
          2030,
          2050);
    }
    for (String scenario : List.of("low", "middle", "high")) {
      shows(
          "regions",
          scenario,
          year -> out.population("scenario=" + scenario, "year=" + year),
          2030,
          2040,
          2050);
    }
    assertThat(page("regions"))
        .contains(new Folder(Folder.RESOURCES.resolve("invented/sample-region")).text("areas"));
    assertThat(Cohortbook.of(region).explain("'Ridge County'!W15").meaning())
        .isEqualTo("Ridge County, All male, 25-29, 2020-2025, labor-induced migration");
  }

  @Test
  void theFirstEdit() {
    Path edited =
        Workbooks.edit(GOLDEN, temp, workbook -> Workbooks.type(workbook, "All!W15", 500));
    shows("first-forecast", "Before", Cohortbook.of(COUNTY).run()::total, 2025, 2030, 2050);
    shows("first-forecast", "After", Cohortbook.of(edited).run()::total, 2025, 2030, 2050);
    assertThat(
            Workbooks.number(
                Cli.results(edited, temp, "longer", "--set", "last_year=2060"), "All!W15"))
        .isEqualTo(500);
  }

  @Test
  void oneCohort() {
    Matcher row =
        Pattern.compile("\\| (All!\\w+) \\| ([\\d,]+) \\|").matcher(page("five-year-model"));
    assertThat(row.results())
        .hasSize(5)
        .allSatisfy(
            each ->
                assertThat(Unit.PERSONS.show(Workbooks.number(GOLDEN, each.group(1))))
                    .isEqualTo(each.group(2)));
  }

  @Test
  void assumptions() {
    Forecast scenarios = with("assumptions", "scenarios").run();
    scenarios
        .scenarios()
        .forEach(
            name ->
                shows("assumptions", name, year -> scenarios.total(name, year), 2030, 2040, 2050));
    Forecast plain = Cohortbook.of(COUNTY).run();
    Forecast controlled = with("assumptions", "controls").run();
    shows("assumptions", "Without controls", plain::total, 2025, 2030, 2040, 2050);
    shows("assumptions", "With controls", controlled::total, 2025, 2030, 2040, 2050);
    shows(
        "assumptions",
        "With controls, aged 65 and over",
        year -> indicator(controlled, "age_65_plus", year),
        2025,
        2030,
        2040,
        2050);
    shows("assumptions", "Prison left in", plain::total, 2030, 2040, 2050);
    shows(
        "assumptions",
        "Prison taken out",
        with("assumptions", "special-populations").run()::total,
        2030,
        2040,
        2050);
  }

  @Test
  void lowAndHighAroundATotal() {
    String page = page("assumptions");
    Forecast forecast =
        withSheetsOf(page.substring(page.indexOf("## A total from")), "controls", "scenarios")
            .run();
    for (String name : List.of("low", "middle", "high")) {
      shows("assumptions", name, year -> forecast.total(name, year), 2030, 2040, 2050);
    }
  }

  @Test
  void homes() {
    Forecast counted = with("households", "households").run();
    shows(
        "households",
        "Households",
        year -> households(counted, year).households(),
        2020,
        2030,
        2040,
        2050);
    shows(
        "households",
        "Homes needed",
        year -> households(counted, year).housingUnits(),
        2020,
        2030,
        2040,
        2050);
    shows(
        "households",
        "Household size",
        Unit.PER_THOUSAND,
        year ->
            households(counted, year).householdPopulation()
                / households(counted, year).households(),
        2020,
        2030,
        2040,
        2050);
    Forecast led = with("households", "households", "housing").with("housing_response", "1").run();
    shows("households", "Population, led by the trend", counted::total, 2030, 2040, 2050);
    shows("households", "Population, led by homes", led::total, 2030, 2040, 2050);
    shows(
        "households",
        "Households, led by homes",
        year -> households(led, year).households(),
        2030,
        2040,
        2050);
  }

  @Test
  void labor() {
    Path own =
        Cli.results(
            Workbooks.edit(
                GOLDEN,
                temp,
                workbook ->
                    Pattern.compile("\\| `(\\w+!\\w+)` \\| `(.*?)` \\|")
                        .matcher(page("labor-force"))
                        .results()
                        .forEach(
                            cell -> Workbooks.type(workbook, cell.group(1), typed(cell.group(2))))),
            temp,
            "own");
    shows(
        "labor-force",
        "With the sheet",
        column -> Workbooks.number(own, "All!" + (char) column + "15"),
        'U',
        'V',
        'W',
        'Y');
    Forecast jobs = with("labor-force", "labor-market", "participation").run();
    shows(
        "labor-force",
        "Population, led by the trend",
        Cohortbook.of(COUNTY).run()::total,
        2020,
        2030,
        2040,
        2050);
    shows("labor-force", "Population, led by jobs", jobs::total, 2020, 2030, 2040, 2050);
    shows(
        "labor-force",
        "Labor force, led by jobs",
        year -> jobs.laborForce(year).stream().mapToDouble(Population::persons).sum(),
        2020,
        2030,
        2040,
        2050);
  }

  @Test
  void auditing() {
    Path approved = Cli.results(COUNTY, temp, "approved");
    Path changed = Cli.results(COUNTY, temp, "changed", "--set", "migration_method=stabilized");
    // Excel would store what follows from the edit, as a run does.
    Path edited =
        Cli.results(
            Workbooks.edit(approved, temp, workbook -> Workbooks.type(workbook, "All!X40", 500)),
            temp,
            "edited");
    for (Cli command :
        List.of(
            Cli.ok("explain", approved, "All!X40", "--depth", 1),
            Cli.exits(1, "compare", approved, changed),
            Cli.exits(1, "audit", edited))) {
      String shown = command.out().replace(temp + File.separator, "").replace("\r", "");

      assertThat(page("auditing")).contains("```text\n" + shown + "```");
    }
  }

  @Test
  void aTown() {
    Folder files = townFiles(temp);
    Path workbook = temp.resolve("town.xlsx");
    Cli.ok(
        "import",
        files.file("DECENNIALSF12010.P12-Data.csv"),
        files.file("DECENNIALDP2020.DP1-Data.csv"),
        "-o",
        workbook);
    Forecast town = Cohortbook.of(workbook).run();
    shows("import", "Population", town::total, 2010, 2020, 2030, 2050);
    shows(
        "import",
        "Households",
        year -> households(town, year).households(),
        2010,
        2020,
        2030,
        2050);
    assertThat(town.warnings()).anyMatch(warning -> warning.contains("to calibrate on"));
  }

  /** The census tables of a town that has a tenth of the sample county's people. */
  static Folder townFiles(Path temp) {
    BiFunction<String, String, String> old = (sex, age) -> "Total!!" + sex + "!!" + age;
    BiFunction<String, String, String> recent =
        (sex, age) -> "Count!!SEX AND AGE!!" + sex + " population!!" + age;
    Map<String, Integer> later = tenth(recent, "2020");
    later.putAll(
        Map.of(
            "Count!!HOUSEHOLDS BY TYPE!!Total households",
            3950,
            "Count!!HOUSING OCCUPANCY!!Total housing units",
            4250));
    return Folder.in(temp)
        .write("DECENNIALSF12010.P12-Data.csv", InventedFiles.export(old, 0, tenth(old, "2010")))
        .write("DECENNIALDP2020.DP1-Data.csv", InventedFiles.export(recent, 0, later));
  }

  private static Map<String, Integer> tenth(BiFunction<String, String, String> label, String year) {
    Map<String, Integer> figures = new LinkedHashMap<>();
    for (Map<String, String> row :
        new Folder(Folder.RESOURCES.resolve("invented/sample-county")).rows("population")) {
      String age =
          row.get("age")
              .replaceFirst("^0-4", "Under 5")
              .replace("-", " to ")
              .concat(" years")
              .replace("+ years", " years and over");
      figures.put(
          label.apply(Subject.capitalize(row.get("sex")), age),
          Integer.parseInt(row.get(year)) / 10);
    }
    return figures;
  }

  @Test
  void aCounty() {
    Forecast sumter = CensusBureau.OFFLINE.model("Sumter County, Florida").run();
    shows("start", "Population", sumter::total, 2025, 2030, 2040, 2055);
    shows(
        "start",
        "Aged 65 and over",
        year -> indicator(sumter, "age_65_plus", year),
        2025,
        2030,
        2040,
        2055);
    shows(
        "start",
        "Households",
        year -> households(sumter, year).households(),
        2025,
        2030,
        2040,
        2055);
    Edition edition = ShippedCounties.get().edition();
    assertThat(page("start"))
        .contains(
            "| " + edition.shift() + " in every county",
            "grow by " + Math.round(edition.growth()) + "%");
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path file :
        Stream.concat(
                Stream.of(Path.of("README.md")),
                TableSources.list(Path.of("docs")).stream()
                    .filter(each -> each.toString().endsWith(".md")))
            .toList()) {
      for (java.util.regex.MatchResult link :
          Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)")
              .matcher(Files.readString(file))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? file : file.resolveSibling(link.group(1));
        assertThat(target).as("in " + file).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(
                  Files.readString(target)
                      .lines()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.toLowerCase(Locale.ROOT)
                                  .replaceAll("^#+ |[^\\w -]", "")
                                  .replace(' ', '-')))
              .as(file + " to " + target)
              .contains(link.group(2));
        }
      }
    }
  }
}
