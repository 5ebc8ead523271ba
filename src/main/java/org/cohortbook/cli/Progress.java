package org.cohortbook.cli;

import java.util.concurrent.TimeUnit;

/** Says every few seconds what a long run is doing. A short one prints nothing. */
final class Progress implements AutoCloseable {
  private static final long INTERVAL_MILLIS = 3000;

  private final java.util.Timer timer = new java.util.Timer("progress", true);
  private volatile String doing = "";

  Progress(Printer printer) {
    long start = System.nanoTime();
    timer.schedule(
        new java.util.TimerTask() {
          @Override
          public void run() {
            printer.progress(
                TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + " s: " + doing);
          }
        },
        INTERVAL_MILLIS,
        INTERVAL_MILLIS);
  }

  void now(String step) {
    doing = step;
  }

  @Override
  public void close() {
    timer.cancel();
  }
}
