package org.cohortbook.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cohortbook.Cohortbook;
import org.cohortbook.Output;
import org.cohortbook.Progress;
import org.cohortbook.support.Invented;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ProgressDisplayTest {
  private final StringWriter err = new StringWriter();

  private String shown(boolean terminal) throws InterruptedException {
    CommandLine line =
        new CommandLine(CommandLine.Model.CommandSpec.create()).setErr(new PrintWriter(err));
    try (ProgressDisplay display =
        new ProgressDisplay(new Printer(line.getCommandSpec()), terminal, 50)) {
      display.accept(new Progress("writing workbooks", 30, 120));
      for (int tries = 0; tries < 3000 && !err.toString().contains("120"); tries++) {
        Thread.sleep(20);
      }
    }
    return err.toString();
  }

  @Test
  void drawsABarOnATerminalAndWipesItOff() throws InterruptedException {
    assertThat(shown(true))
        .contains("\rwriting workbooks  25% [=", "30/120")
        .doesNotContain("\n")
        .endsWith(" \r");
  }

  @Test
  void printsLinesElsewhere() throws InterruptedException {
    assertThat(shown(false)).contains(" s: writing workbooks, 30 of 120").doesNotContain("[=");
  }

  @Test
  void aRunCountsItsAreasAndFiles(@TempDir Path temp) {
    List<String> steps = new CopyOnWriteArrayList<>();
    Cohortbook.of(
            Invented.town(temp)
                .write("scenarios", "scenario,migration_shift", "low,-1", "high,1")
                .path())
        .run(each -> steps.add(each.toString()))
        .write(
            Output.NONE.workbook(temp.resolve("out")).onCount(each -> steps.add(each.toString())));
    assertThat(steps)
        .startsWith("reading")
        .contains("computing, 2 of 2", "writing workbooks, 3 of 3");
  }
}
