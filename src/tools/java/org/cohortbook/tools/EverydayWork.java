package org.cohortbook.tools;

import static org.cohortbook.tools.Benchmarks.print;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cohortbook.support.Folder;

/**
 * Times the commands beside an earlier release. The machine's speed drifts, so each takes turns
 * with its yardstick: the same work in that release, or else that release's run of Long Island.
 */
final class EverydayWork {
  private static final String LONG_ISLAND =
      "run $HOME/workbooks/long-island.xlsx -o $OUT/long-island.xlsx";
  private static final String COUNTY = "Sumter_County,_Florida";
  private static final String METRO = "New_York_metro";

  private final Launcher ours;
  private final Launcher earlier;
  private final Path scratch;

  EverydayWork(Launcher ours, Launcher earlier, Path scratch) {
    this.ours = ours;
    this.earlier = earlier;
    this.scratch = scratch;
  }

  void measure() throws IOException {
    List.of(ours, earlier)
        .forEach(each -> each.run("", "run $HOME/workbooks/texas-2018.xlsx -o $OUT/texas.xlsx"));
    sameWork(9, "", LONG_ISLAND);
    sameWork(5, "", "run $OUT/texas.xlsx -o $OUT/again.xlsx");
    sameWork(5, "-Xmx1g", "run $DATA/texas-counties -o $OUT/counties.xlsx");
    sameWork(5, "", "run $DATA/county-history --csv $OUT/tables");
    regionWithScenarios();

    besideLongIsland(9, "", "start " + COUNTY + " --offline -o $OUT/county.xlsx");
    besideLongIsland(5, "", "start " + METRO + " --offline -o $OUT/metro.xlsx");
    besideLongIsland(
        3, "-Xmx2g", "start United_States --offline -o $OUT/nation.xlsx --csv $OUT/nation");
    for (String name : List.of("county.xlsx", "metro.xlsx", "nation.xlsx", "nation")) {
      print("  %s: %.2f MB", name, ours.megabytes(name));
    }
    ours.run(
        "",
        "import $DATA/agency-files/cc-est2024-agesex-12.csv"
            + " $DATA/agency-files/co-est2024-alldata.csv --area Sumter -o $OUT/last-year.xlsx");
    besideLongIsland(5, "", "update $OUT/last-year.xlsx --offline -o $OUT/updated.xlsx --force");
    besideLongIsland(5, "", "report $OUT/county.xlsx -o $OUT/county.docx --force");

    for (String place : List.of(COUNTY, METRO)) {
      List<Double> changes = WhatIfTimes.seconds(ours, place.replace('_', ' '), scratch);
      double yardstick =
          Benchmarks.median(
              Stream.generate(() -> earlier.run("", LONG_ISLAND).seconds()).limit(5).toList());
      double usual = Benchmarks.median(changes);
      print(
          "a what-if for %s: %.3f s / %.2f s = %.2f; the first took %.3f s",
          place, usual, yardstick, usual / yardstick, changes.get(0));
    }
  }

  private void regionWithScenarios() {
    Path input =
        Folder.copyOf(Folder.PUBLIC.resolve("new-york-region"), scratch)
            .write(
                "scenarios",
                "scenario,migration_shift,fertility_factor",
                "low,-3,0.9",
                "middle,,",
                "high,3,1.1")
            .path();
    takeTurns(
        "new-york-region with three scenarios",
        5,
        ours.command("", "run " + input + " -o $OUT/region.xlsx"),
        earlier.command("", "run " + input + " -o $OUT/region"));
    print("  %.2f MB / %.2f MB", ours.megabytes("region.xlsx"), earlier.megabytes("region"));
  }

  private void sameWork(int rounds, String options, String work) {
    takeTurns(work, rounds, ours.command(options, work), earlier.command(options, work));
  }

  private void besideLongIsland(int rounds, String options, String work) {
    takeTurns(work, rounds, ours.command(options, work), earlier.command("", LONG_ISLAND));
  }

  /**
   * Prints the medians. A first round, in which the launcher may store its classes, is not counted.
   */
  private static void takeTurns(
      String what, int rounds, List<String> work, List<String> yardstick) {
    List<List<Timed>> turns =
        Stream.generate(() -> List.of(Timed.of(work), Timed.of(yardstick)))
            .limit(rounds + 1L)
            .toList()
            .subList(1, rounds + 1);
    double seconds = Benchmarks.median(turns.stream().map(turn -> turn.get(0).seconds()).toList());
    double beside = Benchmarks.median(turns.stream().map(turn -> turn.get(1).seconds()).toList());
    print(
        "%s: %.2f s / %.2f s = %.2f, in %.0f MB",
        what,
        seconds,
        beside,
        seconds / beside,
        Benchmarks.median(turns.stream().map(turn -> turn.get(0).megabytes()).toList()));
  }
}
