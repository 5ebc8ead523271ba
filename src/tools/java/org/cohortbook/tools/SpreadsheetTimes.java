package org.cohortbook.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortbook.tools.Benchmarks.print;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.support.Folder;

/** Times LibreOffice on live workbooks, up to the largest that the usual live_cells allows. */
final class SpreadsheetTimes {
  /**
   * Opens the workbook, recalculates all of it, and types migrants into one county. It then reads
   * the total of the region, which must follow.
   */
  private static final String MACRO =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
      Sub Measure
        Dim loading(0) As New com.sun.star.beans.PropertyValue
        loading(0).Name = "Hidden"
        loading(0).Value = True
        start = GetSystemTicks()
        book = StarDesktop.loadComponentFromURL("%s", "_blank", 0, loading())
        opened = GetSystemTicks()
        book.calculateAll()
        calculated = GetSystemTicks()
        total = book.NamedRanges.getByName("ForecastTotal").ReferredCells.getCellByPosition(0, 0)
        before = total.Value
        book.Sheets.getByName("%s").getCellRangeByName("%s").Value = 500
        book.calculate()
        after = total.Value
        edited = GetSystemTicks()
        Open "%s" For Output As #1
        Print #1, opened - start, calculated - opened, edited - calculated, Int(after - before)
        Close #1
        book.close(True)
        StarDesktop.terminate()
      End Sub
      </script:module>
      """;

  /** Men aged 25-29 in the first period of a forecast from the shipped figures. */
  private static final String LABOR_MIGRANTS = "AK15";

  private SpreadsheetTimes() {}

  static void measure(Launcher program, Path scratch) throws IOException {
    Path profile = scratch.resolve("profile");
    List<String> office =
        List.of("soffice", "-env:UserInstallation=" + profile.toUri(), "--headless", "--norestore");
    Timed.of(Stream.concat(office.stream(), Stream.of("--terminate_after_init")).toList());
    Map<String, String> regions = new LinkedHashMap<>();
    regions.put("Austin_metro", "Travis County, Texas");
    regions.put("New_York_metro", "Kings County, New York");
    regions.put("Washington+Delaware_State", "King County, Washington");
    for (Map.Entry<String, String> region : regions.entrySet()) {
      program.run("", "start " + region.getKey() + " --offline --scenarios -o $OUT/live.xlsx");
      Path workbook = program.out().resolve("live.xlsx");
      Path times = Folder.in(scratch).file("times.txt");
      Files.writeString(
          profile.resolve("user/basic/Standard/Module1.xba"),
          MACRO.formatted(workbook.toUri(), region.getValue(), LABOR_MIGRANTS, times.toUri()));
      Timed whole =
          Timed.of(
              Stream.concat(
                      Stream.concat(Stream.of("timeout", "600"), office.stream()),
                      Stream.of("macro:///Standard.Module1.Measure"))
                  .toList());
      double[] figures =
          Arrays.stream(Files.readString(times).strip().split("\\s+", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertThat(figures[3]).as("the people whom the edit adds").isPositive();
      print(
          "LibreOffice on %s, %.1f MB: opens in %.1f s, recalculates all in %.1f s, has the total"
              + " after an edit in %.2f s; %.1f s in all",
          region.getKey(),
          program.megabytes("live.xlsx"),
          figures[0] / 1000,
          figures[1] / 1000,
          figures[2] / 1000,
          whole.seconds());
    }
  }
}
