package org.cohortbook.output;

import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/**
 * Renames a file in one step. A virus scanner or a sync folder may hold a new file for a moment, so
 * a refusal is tried again for a second or two.
 */
public final class Renames {
  private static final int ATTEMPTS = 7;
  private static final Duration FIRST_PAUSE = Duration.ofMillis(25);

  private Renames() {}

  /** Replaces any file that has the new name. */
  public static void move(Path from, Path to) throws IOException {
    patient(
            (source, target) -> Files.move(source, target, StandardCopyOption.ATOMIC_MOVE),
            LockSupport::parkNanos)
        .move(from, to);
  }

  /** {@code pause} waits for so many nanoseconds. */
  static Replacement.Mover patient(Replacement.Mover mover, LongConsumer pause) {
    return (from, to) -> {
      for (int attempt = 1; ; attempt++) {
        try {
          mover.move(from, to);
          return;
        } catch (FileSystemException refusal) {
          if (attempt == ATTEMPTS
              || refusal instanceof NoSuchFileException
              || refusal instanceof AtomicMoveNotSupportedException) {
            throw refusal;
          }
          pause.accept(FIRST_PAUSE.toNanos() << (attempt - 1));
        }
      }
    };
  }
}
