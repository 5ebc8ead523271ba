package org.cohortbook.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.cohortbook.Cohortbook;
import org.cohortbook.CohortbookException;
import org.cohortbook.calc.Unit;

/** Runs again whenever an input is saved. It polls, which also works on network drives. */
final class Watcher {
  private static final long POLL_MILLIS = 200;

  private Watcher() {}

  /** Returns only by being interrupted. Bad input is reported, and the watch goes on. */
  static void watch(Path input, Runnable run, Printer printer) {
    if (!Files.exists(input)) { // The run refuses it, with the reason.
      run.run();
    }
    String done = "";
    String seen = Cohortbook.of(input).inputStamp();
    while (!Thread.currentThread().isInterrupted()) {
      String now = Cohortbook.of(input).inputStamp();
      // Excel saves in several steps, so wait until the file has stopped changing.
      if (now.equals(seen) && !now.equals(done) && Files.exists(input)) {
        done = now;
        long start = System.nanoTime();
        try {
          run.run();
        } catch (CohortbookException failure) {
          printer.failure(failure);
        } catch (CancellationException stopped) {
          return;
        }
        printer.progress(
            "That took %s s. Watching %s; Ctrl+C stops"
                .formatted(Unit.PERCENT.show((System.nanoTime() - start) / 1e9), input));
      }
      seen = now;
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
  }
}
