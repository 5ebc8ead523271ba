package org.cohortbook.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.cohortbook.CensusBureau;
import org.cohortbook.Comparison;
import org.cohortbook.calc.Unit;
import org.cohortbook.support.Browser;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.Mirror;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.read.TableSources;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.Select;

/** Drives the page in a real browser, and holds what it shows to the command line's figures. */
@Slow
class BrowserTest {
  @TempDir static Path shared;
  private static Mirror mirror;
  private static App app;
  private static Browser browser;
  @TempDir Path temp;

  @BeforeAll
  static void start() throws IOException {
    browser = new Browser(shared);
    mirror = new Mirror();
    app = new App(0, CensusBureau.ONLINE.at(mirror.address()).cachedIn(shared.resolve("cache")));
  }

  @AfterAll
  static void stop() throws IOException {
    if (browser != null) {
      browser.close();
      app.close();
      mirror.close();
    }
  }

  @AfterEach
  void nothingWentWrongInThePage() {
    assertThat(browser.errors()).isEmpty();
  }

  private static void run(Path workbook) {
    browser.open(app.address(), "run");
    browser.choose("#run-file", workbook);
  }

  private Path workbook(Folder tables) {
    Path file = temp.resolve("model.xlsx");
    Cli.ok("new", file, "--from", tables.path());
    return file;
  }

  private static String shown(double persons) {
    return Unit.PERSONS.show(persons);
  }

  @Test
  void startsFromAPlaceByKeyboardWithTheFiguresOfTheCommandLine() throws IOException {
    Cli.ok(
        "start",
        "Ash, Vermont",
        "--source",
        mirror.address(),
        "--cache",
        temp.resolve("cache"),
        "-o",
        temp.resolve("ash.xlsx"),
        "--csv",
        temp.resolve("csv"));
    Folder out = new Folder(temp.resolve("csv"));
    browser.open(app.address(), "start");
    browser.find("#download").sendKeys(Keys.SPACE);
    browser.find("#place").sendKeys("Ash, Vermont", Keys.ENTER);
    assertThat(browser.find("#answer").getText())
        .isEqualTo(Workbooks.content(temp.resolve("ash.xlsx"), "Summary!A2").text());
    assertThat(browser.rows("#population-figures"))
        .hasSize(46)
        .contains(
            "2050 | %s | %s to %s"
                .formatted(
                    shown(out.population("year=2050")),
                    shown(out.sum("intervals", "lower_80", "year=2050")),
                    shown(out.sum("intervals", "upper_80", "year=2050"))));
    assertThat(browser.rows("#components-figures"))
        .contains(
            "2030-2035 | "
                + Stream.of("births", "deaths", "net_migration")
                    .map(part -> shown(out.sum("components", part, "period=2030-2035")))
                    .collect(Collectors.joining(" | ")));
    assertThat(browser.rows("#households-figures"))
        .anyMatch(
            row ->
                row.startsWith("2040")
                    && row.contains(shown(out.sum("households", "households", "year=2040"))));
    browser.find("#year").sendKeys(Keys.ARROW_LEFT, Keys.ARROW_LEFT);
    assertThat(browser.find("#pyramid-year").getText()).isEqualTo("2045");
    assertThat(browser.rows("#pyramid-figures"))
        .contains(
            "85+ | "
                + shown(out.population("year=2045", "age=85+", "sex=male"))
                + " | "
                + shown(out.population("year=2045", "age=85+", "sex=female")));
    browser.await(() -> browser.driver().findElements(By.cssSelector(".chart canvas")).size() == 4);
    assertThat(browser.find("#checks").getText()).contains(Mirror.AGES, "households factor");
    Cli.ok(
        "compare",
        temp.resolve("ash.xlsx"),
        browser.download("Download the workbook", "Ash County, Vermont-results.xlsx"));
    try (ZipFile tables =
        new ZipFile(
            browser.download("CSV files", "Ash County, Vermont-results-csv.zip").toFile())) {
      assertThat(
              new String(
                  tables.getInputStream(tables.getEntry("population.csv")).readAllBytes(), UTF_8))
          .isEqualTo(out.text("population"));
    }
  }

  @Test
  void suggestsAPlaceAndForecastsItWithNoDownload() {
    int requests = mirror.requests().size();
    browser.open(app.address(), "start");
    browser.find("#with-scenarios").click();
    browser.find("#place").sendKeys("Nassau+western conn");
    browser.await(
        () ->
            browser.driver().findElements(By.cssSelector("#places option")).stream()
                .map(option -> option.getDomAttribute("value"))
                .toList()
                .equals(List.of("Nassau+Western Connecticut Planning Region, Connecticut")));
    browser.find("#place").clear();
    browser.find("#place").sendKeys("Western Connecticut", Keys.ENTER);
    browser.find("#answer", "640,482 in 2025");
    assertThat(browser.find("#caveats").getText()).contains("Households are rough");
    assertThat(new Select(browser.find("#scenario")).getOptions())
        .map(option -> option.getText())
        .containsExactly("baseline", "national", "low", "high");
    assertThat(mirror.requests()).hasSize(requests);
  }

  @Test
  void drawsAStoredWorkbookInRoundYears() {
    Path stored = Path.of("src/test/resources/formats/1/release-2/imported.xlsx");
    run(stored);
    assertThat(browser.rows("#components-figures"))
        .allMatch(row -> row.matches("20\\d[05]-20\\d[05] .*"));
    assertThat(browser.find("#pyramid-year").getText()).isEqualTo("2035");
    assertThat(browser.rows("#pyramid-figures"))
        .anyMatch(
            row ->
                row.startsWith(
                    "85+ | "
                        + shown(
                            Cli.tables(stored, temp)
                                .sum(
                                    "round-years",
                                    "population",
                                    "year=2035",
                                    "age=85+",
                                    "sex=male"))));
  }

  @Test
  void startsFromAgencyFilesAndShowsEachArea() {
    Folder files =
        Folder.in(temp)
            .write("cc-est2025-alldata-50.csv", mirror.files().get(Mirror.AGES).getBytes(UTF_8))
            .write(
                "co-est2025-alldata.csv",
                InventedFiles.components(2020, 2025, 62_000).getBytes(UTF_8));
    browser.open(app.address(), "start");
    browser.choose(
        "#agency-files",
        files.file("cc-est2025-alldata-50.csv"),
        files.file("co-est2025-alldata.csv"));
    browser.find("#import-form button").click();
    browser.find(".tile", shown(2 * InventedFiles.total(1170)));
    new Select(browser.find("#area")).selectByVisibleText("Elm County, Vermont");
    browser.find(".tile", shown(InventedFiles.total(1170)));
    browser.find(".sheet td button", shown(InventedFiles.total(1170)));
  }

  @Test
  void opensAFigureDownToItsInput() {
    browser.open(app.address(), "start");
    new Select(browser.find("#example")).selectByValue("long-island");
    browser.find("#example-form button").click();
    browser.find("#answer", "1,819,269");
    new Select(browser.find("#sheet")).selectByValue("White");
    browser.find(".sheet button[title='White!AK14']").sendKeys(Keys.ARROW_RIGHT, Keys.ENTER);
    assertThat(browser.find("#why h3", "White!AL14").getText())
        .contains("20-24, 1990-1995, final net migration");
    assertThat(browser.find("#why code").getText()).isEqualTo("=MAX(AJ14+AK14,-AI14)");
    for (String step : List.of("closed population, revised", "15-19, 1990, population")) {
      browser.find("#why summary", step).click();
    }
    browser.find("#why", "rests on nothing else");
    assertThat(browser.find("#why summary", "15-19, 1990, population").getText())
        .contains("input from long-island-results.xlsx White!AD13");
  }

  @Test
  void listsWhatABlankWorkbookLacksBySheetAndCell() throws IOException {
    browser.open(app.address(), "start");
    browser.find("#blank-form button").click();
    run(browser.download("Download the blank workbook", "blank.xlsx"));
    assertThat(browser.find("#problems h2").getText()).contains("to mend");
    assertThat(browser.rows("#problems").get(0))
        .startsWith("blank.xlsx | All | B10 | The cell is empty");
  }

  @Test
  void runsADroppedWorkbookUnderEachScenario() throws IOException {
    Folder tables =
        Invented.town(temp).write("scenarios", "scenario,migration_shift", "low,-5", "high,5");
    browser.open(app.address(), "run");
    browser
        .driver()
        .executeScript(
            "const drop = new DataTransfer(); drop.items.add(new"
                + " File([Uint8Array.from(atob(arguments[0]), each => each.charCodeAt(0))],"
                + " 'town.xlsx')); document.querySelector('#run .drop').dispatchEvent(new"
                + " DragEvent('drop', {dataTransfer: drop, bubbles: true}))",
            Base64.getEncoder().encodeToString(Files.readAllBytes(workbook(tables))));
    new Select(browser.find("#scenario")).selectByValue("high");
    String high = shown(Cli.tables(tables.path(), temp).population("scenario=high", "year=2030"));
    browser.find(".tile strong", high);
    browser.find(".sheet td button", high);
    try (ZipFile all =
        new ZipFile(browser.download("Download the workbooks", "town-results.zip").toFile())) {
      assertThat(all.size()).isEqualTo(3);
    }
    assertThat(
            Workbooks.lines(
                    browser.download("Download the workbook", "town-results.xlsx"), "Side by side")
                .toString())
        .contains("low", "high");
  }

  @Test
  void comparesAndAudits() throws IOException {
    Path edited =
        Workbooks.edit(
            Workbooks.GOLDEN,
            temp,
            book -> {
              Workbooks.type(book, "White!AN67", 120);
              Workbooks.type(book, "White!AM14", 70_000);
            });
    Path later = Cli.results(edited, temp, "later");
    browser.open(app.address(), "compare");
    browser.choose("#expected-file", Workbooks.GOLDEN);
    browser.choose("#actual-file", later);
    browser.find("#compare-form button").click();
    browser.find(".effect canvas");
    Comparison.Effect effect =
        Comparison.of(Workbooks.GOLDEN, later).pairs().get(0).effects().get(0);
    assertThat(effect.shares())
        .hasSize(2)
        .allSatisfy(
            (cause, share) ->
                assertThat(browser.rows(".effect"))
                    .contains(cause + " | " + (share > 0 ? "+" : "") + shown(share)));
    assertThat(
            Workbooks.lines(browser.download("Download the report", "comparison.xlsx"), "Causes")
                .toString())
        .contains("AN67");
    browser.find("nav a", "Audit").click();
    browser.choose("#audit-file", later);
    browser.find("#audit .verdict", "1 finding in");
    assertThat(browser.rows("#audit"))
        .singleElement()
        .asString()
        .startsWith("Override | White!AM14 | ");
    assertThat(browser.download("Download the report", "audit.xlsx")).isNotEmptyFile();
  }

  @Test
  void updatesAWorkbookAndSaysWhyItMoved() throws IOException {
    Path stored = Path.of("src/test/resources/formats/1/release-2/imported.xlsx");
    browser.open(app.address(), "update");
    browser.choose("#old-file", stored);
    Folder files = Folder.in(temp);
    mirror
        .files()
        .forEach((path, text) -> files.write(path.replaceFirst(".*/", ""), text.getBytes(UTF_8)));
    browser.choose("#newer-files", TableSources.list(files.path()).toArray(Path[]::new));
    browser.find("#update-form button").sendKeys(Keys.ENTER);
    browser.find("#update .verdict", "Updated to the figures of 2025");
    browser.find("#revision canvas");
    List<String> steps = browser.rows("#revision");
    Path updated = browser.download("Download the workbook", "imported-2025.xlsx");
    assertThat(browser.find("#revision h2").getText())
        .isEqualTo(
            "The population in 2035 was %s, and is now %s"
                .formatted(
                    shown(Cli.tables(stored, temp).yearly(2035)),
                    shown(Cli.tables(updated, temp).yearly(2035))));

    browser.open(app.address(), "compare");
    browser.choose("#expected-file", stored);
    browser.choose("#actual-file", updated);
    browser.find("#compare-form button").click();
    browser.find("#revision canvas");
    assertThat(browser.rows("#revision")).hasSize(5).isEqualTo(steps);
  }

  @Test
  void anAreaNamedLikeATagStaysText() {
    String tag = "<img src=x onerror=alert(1)>";
    run(workbook(Invented.annual(temp, tag, "</script><b>")));
    browser.find("#answer");
    new Select(browser.find("#area")).selectByVisibleText(tag);
    new Select(browser.find("#sheet")).selectByValue("By area");
    browser.find(".sheet th", tag).findElement(By.xpath("..//button")).click();
    browser.find("#why h3", tag);
    assertThat(browser.driver().findElements(By.cssSelector("main img, main script"))).isEmpty();
  }

  @Test
  void aLongRunCanBeCancelledAndDoesNotBlockThePage() {
    String path = "2020-2025/counties/asrh/cc-est2025-alldata-23.csv";
    mirror.fail(path, 1, (exchange, file) -> LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(60)));
    browser.open(app.address(), "start");
    browser.find("#download").click();
    browser.find("#place").sendKeys("Maine", Keys.ENTER);
    browser.find("#step", "Downloading");
    browser.find("nav a", "Audit").click();
    browser.find("#audit-file");
    browser.find("#cancel").click();
    browser.find("nav a", "Start").click();
    browser.find("#start .outcome", "Cancelled");
  }

  @Test
  void quits() throws IOException, InterruptedException {
    try (App own = new App(0, CensusBureau.ONLINE.at(mirror.address()))) {
      browser.open(own.address(), "start");
      browser.find("#quit").click();
      browser.driver().switchTo().alert().accept();
      browser.find("h1", "has stopped");
      own.awaitQuit();
    }
  }
}
