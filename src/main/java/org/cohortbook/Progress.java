package org.cohortbook;

import java.util.function.Consumer;
import org.cohortbook.problem.Meter;

/**
 * How far a long piece of work has got.
 *
 * @param step what is being done, such as "writing workbooks"
 * @param done how many of its pieces are finished
 * @param total how many it has; 0 if that is not known
 */
public record Progress(String step, int done, int total) {
  /** The step, with its count if it has one. */
  @Override
  public String toString() {
    return total == 0 ? step : step + ", " + done + " of " + total;
  }

  static Meter to(Consumer<Progress> listener) {
    return (step, done, total) -> listener.accept(new Progress(step, done, total));
  }
}
