package org.cohortbook.cli;

import java.io.Console;
import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.cohortbook.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Shows what a long run is doing: as a bar on a terminal, and as a line every few seconds
 * elsewhere. A short run shows nothing.
 */
final class ProgressDisplay implements Consumer<Progress>, AutoCloseable {
  private static final int WIDTH = 79;

  private final Printer printer;
  private final Timer timer = new Timer("progress", true);
  private final long start = System.nanoTime();
  private volatile Progress now = new Progress("starting", 0, 0);
  private @Nullable ProgressBar bar;
  private boolean drawn;
  private boolean closed;

  ProgressDisplay(Printer printer) {
    this(printer, isTerminal(), 1500);
  }

  /** Nothing is shown for the first {@code quietMillis}, or twice as long without a terminal. */
  ProgressDisplay(Printer printer, boolean terminal, long quietMillis) {
    this.printer = printer;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            show(terminal);
          }
        },
        terminal ? quietMillis : 2 * quietMillis,
        terminal ? 100 : 3000);
  }

  /**
   * Whether standard error is a terminal. The launcher says so in a property, because Java's
   * console covers only standard input and output, and versions 22 to 24 have a console even
   * without a terminal.
   */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    String told = System.getProperty("cohortbook.terminal");
    if (told != null) {
      return told.equals("true");
    }
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException earlierJava) {
      return true;
    }
  }

  @Override
  public void accept(Progress progress) {
    now = progress;
  }

  private synchronized void show(boolean terminal) {
    if (closed) {
      return;
    }
    Progress progress = now;
    String line = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + " s: " + progress;
    if (!terminal) {
      printer.progress(line);
      return;
    }
    drawn = true;
    if (bar != null
        && (!bar.getTaskName().equals(progress.step()) || bar.getMax() != progress.total())) {
      bar.close();
      bar = null;
    }
    if (progress.total() == 0) {
      draw(line);
      return;
    }
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(progress.step())
              .setInitialMax(progress.total())
              .startsFrom(progress.done(), Duration.ZERO)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .hideEta()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
    bar.stepTo(progress.done());
  }

  /**
   * Must not be synchronized: the bar's own thread calls it while {@link #close} holds the lock and
   * waits for that thread.
   */
  private void draw(String text) {
    printer.overwrite(text + " ".repeat(Math.max(0, WIDTH - text.length())));
  }

  /** Wipes the bar off, so that the results start on a clean line. */
  @Override
  public synchronized void close() {
    timer.cancel();
    closed = true;
    if (bar != null) { // This waits for the last drawing.
      bar.close();
    }
    if (drawn) {
      printer.overwrite(" ".repeat(WIDTH) + "\r");
    }
  }
}
