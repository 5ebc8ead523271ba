package org.cohortbook.app;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.cohortbook.CohortbookException;
import org.cohortbook.calc.Origin;
import org.jspecify.annotations.Nullable;

/**
 * One piece of work that the page asked for. It has threads of its own, so that all of it can be
 * stopped.
 */
final class Job {
  /** The work. It tells {@code progress} of each step, and returns the result for the page. */
  interface Work {
    Object run(Consumer<String> progress) throws IOException;
  }

  /**
   * {@code cell} is such as "B4", "row 4" or "line 4", and empty if the problem has no such place.
   */
  record Problem(String source, String sheet, String cell, String message) {}

  /** What the page polls for. {@code state} is running, done, failed or cancelled. */
  record Status(
      String state,
      String step,
      @Nullable Object result,
      List<Problem> problems,
      List<String> warnings) {
    static Status running(String step) {
      return new Status("running", step, null, List.of(), List.of());
    }

    static Status failed(String message) {
      return new Status("failed", "", null, List.of(new Problem("", "", "", message)), List.of());
    }
  }

  /** The parallel steps of a run use the pool that it was started in. */
  private final ForkJoinPool threads = new ForkJoinPool();

  private final AtomicReference<Status> status = new AtomicReference<>(Status.running("starting"));

  Job(Work work) {
    threads.execute(
        () -> {
          advance(outcome(work));
          threads.shutdown();
        });
  }

  private Status outcome(Work work) {
    try {
      return new Status(
          "done", "", work.run(step -> advance(Status.running(step))), List.of(), List.of());
    } catch (CohortbookException invalid) {
      return new Status(
          "failed",
          "",
          null,
          invalid.details().stream().map(Job::problem).toList(),
          invalid.warnings());
    } catch (OutOfMemoryError tooLarge) {
      return Status.failed("The input needs more memory than Cohortbook was given.");
    } catch (IOException failure) {
      return Status.failed("A temporary file could not be written: " + failure.getMessage());
    } catch (RuntimeException | StackOverflowError defect) {
      return Status.failed("This is a defect in Cohortbook, not in your input: " + defect);
    }
  }

  private static Problem problem(CohortbookException.Problem problem) {
    return new Problem(problem.source(), problem.sheet(), place(problem), problem.message());
  }

  private static String place(CohortbookException.Problem problem) {
    if (problem.row() == 0) {
      return "";
    }
    if (problem.sheet().isEmpty()) {
      return "line " + problem.row();
    }
    return (problem.column() == 0 ? "row " : Origin.letters(problem.column() - 1)) + problem.row();
  }

  /** Sets the status, unless the job has ended already: a cancelled job stays cancelled. */
  private void advance(Status next) {
    status.updateAndGet(now -> now.state().equals("running") ? next : now);
  }

  Status status() {
    return requireNonNull(status.get());
  }

  void cancel() {
    advance(new Status("cancelled", "", null, List.of(), List.of()));
    threads.shutdownNow();
  }

  /** Waits a moment for the threads to end, and says whether they have. */
  boolean awaitEnd(Duration longest) throws InterruptedException {
    return threads.awaitTermination(longest.toMillis(), TimeUnit.MILLISECONDS);
  }
}
