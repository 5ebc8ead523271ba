package org.cohortbook.tools;

import static org.cohortbook.tools.Benchmarks.print;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.cohortbook.support.Folder;

/** Times runs of thousands of areas, and how the time grows with their number. */
final class LargeRuns {
  private final Launcher program;
  private final Path scratch;

  LargeRuns(Launcher program, Path scratch) {
    this.program = program;
    this.scratch = scratch;
  }

  void measure() throws IOException {
    // This has the launcher store its archive of classes.
    program.run("", "run $HOME/workbooks/long-island.xlsx -o $OUT/long-island.xlsx");
    for (boolean isCounted : List.of(false, true)) {
      for (int count : List.of(400, 4000)) {
        measure(
            "five-year, %s counties with a control, under %s"
                .formatted(count, isCounted ? "a parent with a population" : "their sum"),
            LargeInputs.underOneParent(
                LargeInputs.withHouseholdsAndControls(
                    LargeInputs.copies("county-history", count, scratch), 2020),
                isCounted));
      }
    }
    for (int count : List.of(254, 2540)) {
      measure(
          "annual, " + count + " counties with a control",
          LargeInputs.withHouseholdsAndControls(
              LargeInputs.copies("texas-counties", count, scratch), 2010));
    }
  }

  private void measure(String what, Folder input) throws IOException {
    Timed run = program.run("-Xmx12g", "run " + input.path() + " --csv $OUT/large");
    print(
        "%s: %.1f s, in %.0f MB, with %.0f MB of tables",
        what, run.seconds(), run.megabytes(), program.megabytes("large"));
    FileUtils.deleteDirectory(program.out().resolve("large").toFile());
    FileUtils.deleteDirectory(input.path().toFile());
  }
}
