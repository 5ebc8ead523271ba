package org.cohortbook.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cohortbook.support.Browser;
import org.openqa.selenium.Keys;

/**
 * Times what-ifs on the page in Chromium, from the move of a slider until the new total is shown.
 */
final class WhatIfTimes {
  private static final int CHANGES = 21;

  private static final String MOVE_SLIDER =
      """
      const [value, done] = arguments;
      const total = () => document.querySelector(".tile strong")?.textContent;
      const before = total();
      const slider = document.querySelector("#what-if-migration");
      const start = performance.now();
      slider.value = value;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      const look = () => total() === before ? requestAnimationFrame(look) : done(performance.now() - start);
      requestAnimationFrame(look);
      """;

  private WhatIfTimes() {}

  /** The time of each change, in a program that has just been started. */
  static List<Double> seconds(Launcher program, String place, Path scratch) throws IOException {
    Process app = new ProcessBuilder(program.command("", "app --no-browser")).start();
    try (Browser browser = new Browser(scratch)) {
      browser.open(URI.create(app.inputReader(UTF_8).readLine()), "start");
      browser.find("#place").sendKeys(place, Keys.ENTER);
      browser.find(".tile");
      List<Double> times = new ArrayList<>();
      for (int change = 1; change <= CHANGES; change++) {
        // The charts of the last change are left time to settle, as a reader would leave them.
        browser.driver().executeAsyncScript("setTimeout(arguments[0], 1000)");
        times.add(
            ((Number) browser.driver().executeAsyncScript(MOVE_SLIDER, change / 2.0)).doubleValue()
                / 1000);
      }
      return times;
    } finally {
      app.destroy();
    }
  }
}
