package org.cohortbook.problem;

import java.util.concurrent.atomic.AtomicInteger;

/** Is told, from any thread, how far a run has got. */
@FunctionalInterface
public interface Meter {
  Meter NONE = (step, done, total) -> {};

  /** {@code total} is 0 where it is not known. */
  void at(String step, int done, int total);

  /** Starts a step of so many pieces, and gives what to call as each is finished. */
  default Runnable start(String step, int total) {
    AtomicInteger done = new AtomicInteger();
    int known = total > 1 ? total : 0;
    at(step, 0, known);
    return () -> {
      if (known > 0) {
        at(step, done.incrementAndGet(), known);
      }
    };
  }
}
