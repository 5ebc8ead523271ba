package org.cohortbook.problem;

import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/** Logs each stage of a run with the time that it took, at debug level. */
public final class Stages {
  /** The one logger of the whole program. */
  private static final String LOGGER = "org.cohortbook";

  private Stages() {}

  /** Does the work. A stage that fails is logged too, since a slow refusal is worth tracing. */
  public static <T> T time(String stage, Supplier<T> work) {
    stopIfInterrupted();
    // Log4j cannot start on an interrupted thread, and would then stay broken.
    Logger log = LogManager.getLogger(LOGGER);
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      log.debug("{}: {} ms", stage, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
    }
  }

  public static void run(String stage, Runnable work) {
    time(
        stage,
        () -> {
          work.run();
          return stage;
        });
  }

  /** Gives up where the thread has been asked to stop. It stays interrupted. */
  public static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw cancelled(null);
    }
  }

  /** What to throw on giving up. */
  public static CancellationException cancelled(@Nullable InterruptedException cause) {
    CancellationException cancelled = new CancellationException("the work was cancelled");
    cancelled.initCause(cause);
    return cancelled;
  }
}
