package org.cohortbook.support;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.openqa.selenium.By;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.support.ui.WebDriverWait;

/** Headless Chromium, which can reach the loopback address and nothing else. */
public final class Browser implements AutoCloseable {
  private final ChromeDriver driver;
  private final Path downloads;

  public Browser(Path folder) {
    downloads = folder;
    ChromeOptions options = new ChromeOptions().setBinary(Programs.require("chromium").toFile());
    options.addArguments(
        "--headless=new",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--window-size=1280,860",
        "--no-proxy-server",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1");
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            folder.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
    java.util.logging.Logger.getLogger("org.openqa.selenium")
        .setLevel(java.util.logging.Level.SEVERE);
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Programs.require("chromedriver").toFile())
                .build(),
            options);
  }

  public ChromeDriver driver() {
    return driver;
  }

  /** Loads the page anew, whatever it was showing. */
  public void open(URI address, String section) {
    driver.get("about:blank");
    driver.get(address + "#" + section);
    find("#" + section + " h1");
  }

  public <T> T await(Supplier<T> condition) {
    return new WebDriverWait(driver, Duration.ofSeconds(90), Duration.ofMillis(40))
        .ignoring(StaleElementReferenceException.class)
        .withMessage(() -> driver.findElement(By.tagName("body")).getText())
        .until(same -> condition.get());
  }

  /** Waits for an element to be shown. */
  public WebElement find(String selector) {
    return find(selector, "");
  }

  /** Waits for one that has this text in it. */
  public WebElement find(String selector, String text) {
    return await(
        () ->
            (WebElement)
                driver.executeScript(
                    "return [...document.querySelectorAll(arguments[0])].find(each =>"
                        + " each.checkVisibility() && each.textContent.includes(arguments[1])) ??"
                        + " null",
                    selector,
                    text));
  }

  public void choose(String input, Path... files) {
    find(input)
        .sendKeys(
            Arrays.stream(files)
                .map(file -> file.toAbsolutePath().normalize().toString())
                .collect(Collectors.joining("\n")));
  }

  /** The rows of a table, open or not, each as its cells joined with " | ". */
  public List<String> rows(String selector) {
    return ((List<?>)
            driver.executeScript(
                "return [...document.querySelectorAll(arguments[0] + ' tbody tr')].map(row =>"
                    + " [...row.cells].map(cell => cell.textContent).join(' | '))",
                selector))
        .stream().map(String::valueOf).toList();
  }

  /** Clicks a link, and gives the file that it brings. */
  public Path download(String link, String name) throws IOException {
    find("a", link).click();
    return downloaded(name);
  }

  /** Waits for a file that the page brings. */
  public Path downloaded(String name) throws IOException {
    Path file = downloads.resolve(name);
    await(() -> file.toFile().length() > 0);
    return Files.move(file, Folder.in(downloads).path().resolve(name));
  }

  /**
   * What has gone wrong in the page since this was last asked, such as a breach of its security
   * policy.
   */
  public List<String> errors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
