package org.cohortbook.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.cohortbook.CensusBureau;
import org.cohortbook.calc.Unit;
import org.cohortbook.support.Browser;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Slow;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.Select;

/** Drives the what-if form, the map and the report in a real browser, by keyboard. */
@Slow
class MeetingTest {
  @TempDir static Path shared;
  private static App app;
  private static Browser browser;
  @TempDir Path temp;

  @BeforeAll
  static void start() throws IOException {
    browser = new Browser(shared);
    browser.driver().manage().window().setSize(new Dimension(1366, 900));
    app = new App(0, CensusBureau.OFFLINE);
  }

  @AfterAll
  static void stop() throws IOException {
    if (browser != null) {
      browser.close();
      app.close();
    }
  }

  @AfterEach
  void nothingWentWrongInThePage() {
    assertThat(browser.errors()).isEmpty();
  }

  private static void forecast(String place, boolean withScenarios) {
    browser.open(app.address(), "start");
    if (withScenarios) {
      browser.find("#with-scenarios").sendKeys(Keys.SPACE);
    }
    browser.find("#place").sendKeys(place, Keys.ENTER);
    browser.find(".tile");
  }

  private static String shown(double persons) {
    return Unit.PERSONS.show(persons);
  }

  private static void awaitAnswer() {
    browser.find("#what-if[aria-busy='false']");
  }

  @Test
  void aWhatIfMovesTheChartsAndIsKeptInTheWorkbook() throws IOException {
    forecast("Sumter County, Florida", false);
    String before = browser.find(".tile strong").getText();
    browser
        .find("#what-if-migration")
        .sendKeys(
            Keys.ARROW_RIGHT,
            Keys.ARROW_RIGHT,
            Keys.TAB,
            Keys.ARROW_LEFT,
            Keys.TAB,
            Keys.ARROW_RIGHT);
    browser.find(".tile", "Before: " + before);
    browser.find(".chart[aria-label*='before in grey'] canvas");
    assertThat(browser.driver().findElement(By.id("report")).isDisplayed()).isFalse();

    browser.find("#what-if-total").sendKeys("lots", Keys.TAB, "2040");
    browser.find("#what-if-total-problem", "Expected a number");
    browser.find("#what-if-total").sendKeys(Keys.chord(Keys.CONTROL, "a"), "205,000");
    browser.find("#what-if-homes").sendKeys("140000", Keys.TAB, "2099");
    browser.find("#what-if-homes-problem", "Expected a year from 2026 to 2055");
    assertThat(browser.find("#keep").isEnabled()).isFalse();
    browser
        .find("#what-if-homes-year")
        .sendKeys(
            Keys.BACK_SPACE,
            Keys.BACK_SPACE,
            "55",
            Keys.TAB,
            "1500",
            Keys.TAB,
            "2035",
            Keys.TAB,
            "800",
            Keys.TAB,
            "2031",
            Keys.TAB,
            "400",
            Keys.TAB,
            "2045");
    browser.find("#what-if-name").sendKeys(Keys.chord(Keys.CONTROL, "a"), "<b>plan</b>");
    awaitAnswer();
    List<String> tried = browser.rows("#population-figures");
    assertThat(tried).anyMatch(row -> row.startsWith("2040 | 205,000"));

    browser.find("#keep:enabled").sendKeys(Keys.ENTER);
    browser.find("#scenarios canvas");
    assertThat(new Select(browser.find("#scenario")).getFirstSelectedOption().getText())
        .isEqualTo("<b>plan</b>");
    assertThat(browser.rows("#population-figures")).isEqualTo(tried);
    Folder out =
        Cli.tables(
            browser.download("Download the workbook", "Sumter County, Florida-results.xlsx"), temp);
    assertThat(tried)
        .hasSize(51)
        .allSatisfy(
            row ->
                assertThat(row.substring(7))
                    .startsWith(
                        shown(
                                out.sum(
                                    "yearly",
                                    "population",
                                    "scenario=<b>plan</b>",
                                    "year=" + row.substring(0, 4)))
                            + " "));
    assertThat(shown(out.population("scenario=baseline", "year=2055"))).isEqualTo(before);

    browser.find("#report").sendKeys(Keys.ENTER);
    try (InputStream in =
            Files.newInputStream(browser.downloaded("Sumter County, Florida-results.docx"));
        XWPFDocument report = new XWPFDocument(in)) {
      assertThat(report.getParagraphs().get(2).getText())
          .contains(browser.find(".tile strong").getText() + " in 2055");
    }
  }

  @Test
  void clearingBringsTheForecastBack() {
    forecast("Dare County, North Carolina", false);
    List<String> before = browser.rows("#population-figures");
    browser.find("#what-if-fertility").sendKeys(Keys.END);
    browser.find("#unkept");
    assertThat(browser.rows("#population-figures")).isNotEqualTo(before);
    browser.find("#what-if button[type='reset']").sendKeys(Keys.ENTER);
    browser.find("#report");
    assertThat(browser.rows("#population-figures")).isEqualTo(before);
  }

  @Test
  void aRegionHasItsScenariosAMapAndATableThatSorts() throws IOException {
    forecast("Nassau+Suffolk+Kings, New York+Western Connecticut", true);
    assertThat(new Select(browser.find("#scenario")).getFirstSelectedOption().getText())
        .isEqualTo("baseline");
    browser.find("#scenarios canvas");
    Folder out =
        Cli.tables(
            browser.download(
                "Download the workbook", browser.find("a.primary").getDomAttribute("download")),
            temp);
    assertThat(browser.rows("#scenarios-figures"))
        .hasSize(4)
        .allSatisfy(
            row ->
                assertThat(row)
                    .endsWith(
                        shown(out.population("scenario=" + row.split(" ", 2)[0], "year=2055"))));
    assertThat(browser.driver().findElements(By.cssSelector("#map path"))).hasSize(3);

    new Select(browser.find("#scenario")).selectByValue("high");
    browser.find(".tile strong", shown(out.population("scenario=high", "year=2055")));
    assertThat(browser.driver().findElements(By.id("answer"))).isEmpty();
    new Select(browser.find("#scenario")).selectByValue("baseline");
    browser.find("#answer");

    browser.find("#areas-table th button", "2055").sendKeys(Keys.ENTER, Keys.ENTER);
    browser.find("#areas-table th[aria-sort='ascending']", "2055");
    assertThat(browser.rows("#areas-table").get(0)).startsWith("Western Connecticut");
    browser.find("#measure").sendKeys(Keys.ARROW_DOWN);
    browser.find("#map path[aria-label^='Suffolk'][aria-label$='points']").sendKeys(Keys.ENTER);
    browser.find(
        ".tile strong",
        shown(out.population("scenario=baseline", "area=Suffolk County, New York", "year=2055")));
    browser.find("#areas-table td button", "Western").sendKeys(Keys.ENTER);
    browser.find(
        ".tile strong",
        shown(
            out.population(
                "scenario=baseline",
                "area=Western Connecticut Planning Region, Connecticut",
                "year=2055")));
  }

  @Test
  void askingWhyStartsFromTheCausesAndClipsNoYear() {
    Folder tables =
        Invented.county(temp)
            .edit("settings", text -> text.replace("2030", "2060"))
            .write("controls", "year,population", "2040,40000");
    Folder out = Cli.tables(tables.path(), temp);
    browser.open(app.address(), "run");
    browser.choose("#run-file", Cli.results(tables.path(), temp, "county"));
    browser.find("#causes");
    assertThat(browser.rows("#causes"))
        .map(row -> row.split(" \\| ", 2)[0])
        .containsExactly(
            "Births",
            "Deaths",
            "Migration: the trend",
            "Migration: adjustment to control totals",
            "Change in the population");
    assertThat(browser.rows("#causes").get(3))
        .endsWith(shown(out.sum("migration-parts", "persons")));
    browser.find("#causes button", "Births").sendKeys(Keys.ENTER);
    browser.find(".sheet th", "2055-2060");
    assertThat(
            browser
                .driver()
                .executeScript(
                    "return [...document.querySelectorAll('.sheet .scroll, #causes"
                        + " .scroll')].every(each => each.scrollWidth <= each.clientWidth)"))
        .isEqualTo(true);
  }
}
