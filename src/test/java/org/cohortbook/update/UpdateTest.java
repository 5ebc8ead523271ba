package org.cohortbook.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortbook.update.Updates.RELEASE_2;
import static org.cohortbook.update.Updates.cell;
import static org.cohortbook.update.Updates.sheet;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.Audit;
import org.cohortbook.Comparison;
import org.cohortbook.Revision;
import org.cohortbook.Update;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Figures;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.Mirror;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An update gives the forecast that would be built afresh from the new figures. */
class UpdateTest {
  @TempDir Path temp;
  private Updates updates;

  @BeforeEach
  void start() {
    updates = new Updates(temp);
  }

  @Slow
  @Test
  void aWorkbookOfRelease2WithEveryKindOfAssumptionEqualsOneBuiltAfresh() {
    Path old =
        Workbooks.edit(
            RELEASE_2,
            temp,
            book -> {
              sheet(book, "controls", List.of("year", "population"), List.of(2035, 69_000));
              sheet(
                  book,
                  "special-populations",
                  List.of("kind", "sex", "age", "year", "population"),
                  List.of("prison", "male", "20-49", 2020, 250),
                  List.of("prison", "male", "20-49", 2030, 600));
              sheet(
                  book,
                  "households",
                  List.of("year", "households", "housing_units"),
                  List.of(2020, 24_000, 26_000));
              sheet(book, "housing", List.of("year", "housing_units"), List.of(2035, 30_000));
              sheet(
                  book,
                  "scenarios",
                  List.of("scenario", "migration_shift"),
                  List.of("low", -3),
                  List.of("middle", ""),
                  List.of("high", 3));
              sheet(
                  book,
                  "labor-migration",
                  List.of("period", "age", "persons"),
                  List.of("2024-2029", "25-44", 500),
                  List.of("2029-2034", "25-44", "=Plant!B2"));
              sheet(
                  book,
                  "Plant",
                  List.of("Jobs", 2000),
                  List.of("Migrants", "=B1*0.5"),
                  List.of("People in 2034", "=Totals!F5"));
              Workbooks.type(book, "White!AE14", 77);
              Workbooks.type(book, "White!H14", 5);
            });
    Path files = updates.vintage(2025);
    Update.Result result = updates.update(old, files);
    Path updated = result.workbook().orElseThrow();

    Folder tables = Folder.in(temp);
    Cli.ok("import", files, "--area", "Ash", "-o", tables.path());
    tables
        .write("settings", "name,value", Updates.settings(updated))
        .write("controls", "year,population", "2035,69000")
        .write(
            "special-populations",
            "kind,sex,age,year,population",
            "prison,male,20-49,2020,250",
            "prison,male,20-49,2030,600")
        .write("households", "year,households,housing_units", "2020,24000,26000")
        .write("housing", "year,housing_units", "2035,30000")
        .write("scenarios", "scenario,migration_shift", "low,-3", "middle,", "high,3")
        // Of each period's five years, one now lies in the period before.
        .write(
            "labor-migration",
            "period,age,persons",
            "2025-2030,25-44," + (500 * 4 / 5 + 1000 / 5),
            "2030-2035,25-44," + 1000 * 4 / 5);
    Path afresh = updates.run(tables.path());
    String override = cell(afresh, "White male", "20-24", "2030-2035", "initial net migration");
    updates.assertSameForecast(
        updated, Workbooks.edit(afresh, temp, book -> Workbooks.type(book, override, 77)));

    assertThat(Updates.settings(updated))
        .contains("base_year,\"2025\"", "migration_method,\"long-run\"");
    assertThat(result.notCarried())
        .map(item -> item.place() + " " + item.value())
        .contains("White!H14 5", "'labor-migration'!C2 500");
    assertThat(Workbooks.lines(updated, "Not carried").toString())
        .contains("White!H14", "now history");
    assertThat(Workbooks.content(updated, "'labor-migration'!C3").formula()).contains("Plant!B2");
    assertThat(Workbooks.number(updated, "Plant!B3"))
        .isCloseTo(
            Cli.tables(updated, temp).sum("yearly", "population", "scenario=middle", "year=2034"),
            within(1e-6));
    Workbooks.assertSameResults(Programs.recalculated(updated, temp), updated);
  }

  @Slow
  @Test
  void threeVintagesInARowEqualTheLastAndLeaveARecord() {
    Consumer<XSSFWorkbook> plans =
        book -> sheet(book, "controls", List.of("year", "population"), List.of(2040, 72_000));
    Path workbook = updates.run(Workbooks.edit(updates.imported(2024), temp, plans));
    List<Double> forecasts = new ArrayList<>();
    for (int year = 2025; year <= 2027; year++) {
      forecasts.add(Cli.tables(workbook, temp).yearly(2027));
      Update.Result result = updates.update(workbook, updates.vintage(year));
      assertThat(result.launch()).isEqualTo(year);
      assertThat(result.notCarried()).isEmpty();
      assertThat(result.changed()).isEmpty();
      workbook = result.workbook().orElseThrow();
    }
    updates.assertSameForecast(workbook, Workbooks.edit(updates.imported(2027), temp, plans));
    List<String> record = Workbooks.lines(workbook, "Track record");
    for (int year = 2024; year <= 2026; year++) {
      String name = "From " + year + ", for 2027";
      assertThat(Workbooks.number(workbook, Workbooks.beside(workbook, "Track record", name, 3)))
          .as(record.toString())
          .isCloseTo(100 * (forecasts.get(year - 2024) / Updates.total(2027) - 1), within(0.01));
    }
    assertThat(record.get(1)).contains("from 2026", "interval");
  }

  @Slow
  @Test
  void aNestedRegionTakesANewerCensus() {
    Folder tables = Invented.planned(temp).edit("settings", text -> text.replace("2030", "2040"));
    Path old = updates.run(tables.path());
    List<String> census =
        tables
            .text("population")
            .lines()
            .filter(line -> line.contains(",2020,"))
            .map(line -> line.replace(",2020,", ",2025,"))
            .toList();
    Path newer =
        Folder.in(temp)
            .write("population", "area,group,sex,age,year,population", census.stream())
            .file("population");
    Update.Result result = updates.update(old, newer);
    Path updated = result.workbook().orElseThrow();
    updates.assertSameForecast(
        updated, tables.add("population", census.toArray(String[]::new)).path());
    assertThat(result.revision().orElseThrow().areas()).containsKeys("Lake", "Dock", "Hill");
    assertThat(Audit.of(updated).findings()).isEmpty();
    Workbooks.assertSameResults(Programs.recalculated(updated, temp), updated);
  }

  @Test
  void theAnnualModelTakesANewerCensus() {
    Folder tables = Invented.annual(temp, "A", "Bb");
    Path old = updates.run(tables.path());
    String census = tables.text("population").replace(",2010,", ",2011,");
    Path updated =
        updates
            .update(old, Folder.in(temp).write("population", census.strip()).file("population"))
            .workbook()
            .orElseThrow();
    updates.assertSameForecast(
        updated, tables.add("population", census.lines().skip(1).toArray(String[]::new)).path());
  }

  @Slow
  @Test
  void theCausesAreTheDifferencesInTheComponentsAndCompareAgrees() {
    Path old = updates.imported(2025);
    Update.Result result = updates.update(old, updates.vintage(2026));
    Path updated = result.workbook().orElseThrow();
    Revision revision = result.revision().orElseThrow();
    Folder before = Cli.tables(old, temp);
    assertThat(revision.before()).isCloseTo(before.yearly(revision.year()), within(1e-6));
    assertThat(revision.after())
        .isCloseTo(Cli.tables(updated, temp).yearly(revision.year()), within(1e-6));
    assertThat(revision.steps().get(0).persons())
        .isCloseTo(Updates.total(2026) - before.yearly(2026), within(1e-6));
    assertThat(revision.steps().get(4).persons()).isCloseTo(0, within(1e-6));

    Path changed =
        updates.run(
            Workbooks.edit(
                updated,
                temp,
                book ->
                    sheet(
                        book,
                        "controls",
                        List.of("year", "population"),
                        List.of(revision.year(), Math.rint(revision.after()) + 1000))));
    Comparison comparison = Comparison.of(old, changed);
    List<Revision.Step> steps =
        comparison.revision(comparison.pairs().get(0)).orElseThrow().steps();
    for (int step = 0; step < steps.size(); step++) {
      assertThat(steps.get(step).persons())
          .isCloseTo(
              revision.steps().get(step).persons() + (step == 4 ? 1000 : 0),
              within(step == 4 ? 0.5 : 1e-6));
    }
    assertThat(Workbooks.number(changed, "'Why it moved'!G25"))
        .isCloseTo(steps.get(4).persons(), within(1e-5));
  }

  @Slow
  @Test
  void aCorrectionOutlastsTheAgencysRevision() {
    Path imported = updates.imported(2024);
    String place = cell(imported, "White male", "20-24", "2024", "population");
    Update.Result result =
        updates.update(
            Workbooks.edit(imported, temp, book -> Workbooks.type(book, place, 1234)),
            updates.vintage(2029));
    assertThat(
            Cli.tables(result.workbook().orElseThrow(), temp)
                .population("group=White", "sex=male", "age=20-24", "year=2024"))
        .isEqualTo(1234);
    assertThat(result.changed())
        .singleElement()
        .satisfies(
            item ->
                assertThat(item.place() + item.why()).contains(place, "your correction stands"));
  }

  @Test
  void groupsAreSplitIntoWholePeopleAsForecastWhereTheNewFiguresHaveNone() {
    Path old = updates.run(Invented.county(temp).path());
    Path newer =
        Folder.in(temp)
            .write(
                "population",
                "sex,age,year,population",
                Invented.cohorts(Age.GROUPS, (sex, age) -> sex + "," + age + ",2025,1000"))
            .file("population");
    Folder after = Cli.tables(updates.update(old, newer).workbook().orElseThrow(), temp);
    Folder before = Cli.tables(old, temp);
    assertThat(after.population("year=2025", "group=North", "sex=male", "age=30-34"))
        .isCloseTo(
            1000
                * before.population("year=2025", "group=North", "sex=male", "age=30-34")
                / before.population("year=2025", "sex=male", "age=30-34"),
            within(0.5));
    assertThat(after.text("checks")).contains("have no groups");
  }

  @Slow
  @Test
  void itDownloadsAsStartDoesAndAnswersInJson() throws IOException {
    Path out = temp.resolve("new.xlsx");
    try (Mirror mirror = new Mirror()) {
      JsonObject json =
          Cli.ok(
                  "update",
                  updates.imported(2024),
                  "--source",
                  mirror.address(),
                  "--cache",
                  temp.resolve("cache"),
                  "-o",
                  out,
                  "--json")
              .json();
      assertThat(mirror.requests()).contains(Mirror.AGES);
      assertThat(json.keySet()).contains("year", "before", "after", "steps", "not_carried");
      assertThat(json.getAsJsonArray("steps").get(0).getAsJsonObject().keySet())
          .containsExactly("cause", "persons");
    }
    assertThat(Cli.tables(out, temp).yearly(2025))
        .isCloseTo(InventedFiles.total(1170), within(1e-6));
  }

  @Slow
  @Test
  void eachScenarioKeepsItsMigrantsWhateverTheirBands() {
    Path old =
        Workbooks.edit(
            updates.imported(2024),
            temp,
            book -> {
              sheet(
                  book,
                  "scenarios",
                  List.of("scenario", "migration_shift"),
                  List.of("low", -3),
                  List.of("middle", ""));
              sheet(
                  book,
                  "labor-migration",
                  List.of("scenario", "period", "age", "persons"),
                  List.of("", "2029-2034", "25-44", 1000),
                  List.of("low", "2034-2039", "20-64", -50));
            });
    Folder out =
        Cli.tables(updates.update(old, updates.vintage(2025)).workbook().orElseThrow(), temp);
    assertThat(out.sum("components", "labor_migration", "scenario=low", "period=2030-2035"))
        .isCloseTo(1000 * 0.8 - 50 * 0.2, within(1e-6));
    assertThat(out.sum("components", "labor_migration", "scenario=middle"))
        .isCloseTo(1000, within(1e-6));
  }

  @Slow
  @Test
  void aTotalThatNowHasAgesIsListedAndAFormulaThatFollowsIsNoOwnChange() {
    Path imported = updates.imported(2024);
    int below = Workbooks.lines(imported, "past-totals").size() + 1;
    Path old =
        Workbooks.edit(
            imported,
            temp,
            book -> {
              sheet(
                  book,
                  "controls",
                  List.of("year", "population"),
                  List.of(2040, "=" + Workbooks.beside(imported, "About", "base_year", 1) + "*35"));
              Workbooks.type(book, "'past-totals'!A" + below, "Ash County, Vermont");
              Workbooks.type(book, "'past-totals'!B" + below, 2025);
              Workbooks.type(book, "'past-totals'!C" + below, 65_000);
            });
    Update.Result result = updates.update(old, updates.vintage(2025));
    assertThat(result.notCarried())
        .singleElement()
        .satisfies(item -> assertThat(item.why()).contains("now has a population by age"));
    Path updated = result.workbook().orElseThrow();
    assertThat(Cli.tables(updated, temp).yearly(2040)).isCloseTo(2025 * 35, within(1e-6));
    assertThat(Workbooks.number(updated, "'Why it moved'!G25")).isZero();
    assertThat(result.warnings().toString()).doesNotContain("recalculation");
  }

  @Slow
  @Test
  void theTotalThatIsToldIsTheWorkbooksWhereAFormulaFollowsTheScenario() {
    Path imported = updates.imported(2024);
    String men = cell(imported, "White male", "20-24", "2034", "population");
    Path old =
        Workbooks.edit(
            imported,
            temp,
            book -> {
              sheet(
                  book,
                  "scenarios",
                  List.of("scenario", "migration_shift"),
                  List.of("low", -9),
                  List.of("middle", ""));
              sheet(
                  book,
                  "labor-migration",
                  List.of("period", "persons"),
                  List.of("2039-2044", "=" + men));
            });
    Update.Result result = updates.update(old, updates.vintage(2029));
    Revision revision = result.revision().orElseThrow();
    Path updated = result.workbook().orElseThrow();
    assertThat(revision.after())
        .isCloseTo(
            Cli.tables(updated, temp)
                .sum("yearly", "population", "scenario=middle", "year=" + revision.year()),
            within(1e-6));
    assertThat(Workbooks.number(updated, "'Why it moved'!G25")).isZero();
  }

  @Slow
  @Test
  void withNothingNewerItWritesNothing() {
    Path out = temp.resolve("new.xlsx");
    assertThat(Cli.ok("update", updates.imported(2025), updates.vintage(2024), "-o", out).out())
        .contains("nothing newer than the figures of 2025");
    assertThat(out).doesNotExist();
  }

  @Slow
  @Test
  void itRefusesToReplaceTheOldWorkbookOrToGuessAPlace() {
    Path old = updates.imported(2024);
    assertThat(Cli.refused("update", old, updates.vintage(2025), "-o", old))
        .contains("never changes the old workbook");
    assertThat(Cli.refused("update", RELEASE_2, "--offline", "-o", temp.resolve("new.xlsx")))
        .contains("no figures for Ash County, Vermont", "--area");
  }

  @Test
  void aForecastThatEndsBeforeTheNewFiguresIsRefused() {
    Folder tables = Invented.annual(temp, "A");
    Path newer =
        Folder.in(temp)
            .write("population", tables.text("population").replace(",2010,", ",2020,").strip())
            .file("population");
    assertThat(
            Cli.refused(
                "update", updates.run(tables.path()), newer, "-o", temp.resolve("new.xlsx")))
        .contains("ends in 2013, before the newer figures of 2020");
  }

  @Slow
  @Test
  void theRealVintage2024GoesToTheShippedFigures() {
    Path old = temp.resolve("sumter.xlsx");
    Path files = Folder.publicData("agency-files");
    Cli.ok(
        "import",
        files.resolve("cc-est2024-agesex-12.csv"),
        files.resolve("co-est2024-alldata.csv"),
        "--area",
        "Sumter County, Florida",
        "-o",
        old);
    Path updated = updates.update(old).workbook().orElseThrow();
    Path afresh = temp.resolve("afresh.xlsx");
    Cli.ok("start", "Sumter County, Florida", "--offline", "-o", afresh);
    Figures.assertSame(
        Cli.tables(updated, temp).sums("yearly", "population", "year"),
        Cli.tables(afresh, temp).sums("yearly", "population", "year"));
    assertThat(
            Update.of(updated)
                .from(List.of(files.resolve("co-est2024-alldata.csv")))
                .write(temp.resolve("back.xlsx"), false)
                .workbook())
        .isEmpty();
  }

  @Slow
  @Test
  void aKilledUpdateLeavesNoPartialFile() throws IOException, InterruptedException {
    Path out = updates.fresh("new");
    Path scratch = Folder.in(temp).path();
    Process process =
        new ProcessBuilder(
                Programs.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + scratch,
                "-cp",
                System.getProperty("java.class.path"),
                "org.cohortbook.cli.Main",
                "update",
                RELEASE_2.toString(),
                updates.vintage(2025).toString(),
                "-o",
                out.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      // It is killed while it writes its first workbook.
      while (FileUtils.listFiles(scratch.toFile(), new String[] {"xlsx"}, true).isEmpty()) {
        assertThat(process.waitFor(20, TimeUnit.MILLISECONDS)).as("it has ended").isFalse();
      }
    } finally {
      process.destroyForcibly().waitFor();
      FileUtils.cleanDirectory(scratch.toFile());
    }
    assertThat(out.getParent()).isEmptyDirectory();
  }
}
