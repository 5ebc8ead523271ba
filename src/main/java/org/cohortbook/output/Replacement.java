package org.cohortbook.output;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import org.cohortbook.problem.InvalidInput;
import org.jspecify.annotations.Nullable;

/** Moves several new files into place so that either all of them arrive or none does. */
final class Replacement {
  /** Renames a file in one step, over any that has the new name. */
  @FunctionalInterface
  interface Mover {
    void move(Path from, Path to) throws IOException;
  }

  /**
   * One file.
   *
   * @param backup the name under which the present file is kept; null to discard it
   */
  record Step(Path fresh, Path target, @Nullable Path backup) {}

  private record Move(Path from, Path to) {}

  private final Mover mover;
  private final Deque<Move> done = new ArrayDeque<>();
  private final List<Path> discarded = new ArrayList<>();

  Replacement(Mover mover) {
    this.mover = mover;
  }

  /** A hidden, unused name in the folder of that file. */
  static Path temporaryBeside(Path file) {
    return file.resolveSibling(".cohortbook-" + UUID.randomUUID() + ".tmp");
  }

  /** Each old file is set aside until all new ones are in place, so that it can be put back. */
  void carryOut(List<Step> steps) {
    for (Step step : steps) {
      try {
        if (Files.exists(step.target())) {
          // What replaces a file must be on the disk before the old one is gone.
          try (FileChannel channel = FileChannel.open(step.fresh(), StandardOpenOption.WRITE)) {
            channel.force(true);
          }
          setAside(step, step.equals(steps.get(steps.size() - 1)));
        }
        move(step.fresh(), step.target());
      } catch (IOException failure) {
        throw InvalidInput.at(
            step.target(),
            "cannot be written: %s. If it is open in another program, close it and run again. %s"
                .formatted(InvalidInput.reason(failure), undo()));
      }
    }
    discarded.forEach(file -> file.toFile().delete());
  }

  /**
   * Moves a file that is in the way to a temporary name. The last file needs no such step, since
   * nothing can fail after it.
   */
  private void setAside(Step step, boolean last) throws IOException {
    if (step.backup() != null) {
      move(step.target(), step.backup());
    } else if (!last) {
      Path aside = temporaryBeside(step.target());
      move(step.target(), aside);
      discarded.add(aside);
    }
  }

  private void move(Path from, Path to) throws IOException {
    mover.move(from, to);
    done.push(new Move(from, to));
  }

  /** Takes every move back, and says how that went. */
  private String undo() {
    List<String> stuck = new ArrayList<>();
    for (Move move : done) {
      try {
        mover.move(move.to(), move.from());
      } catch (IOException failure) {
        stuck.add(move.to() + " to " + move.from().getFileName());
      }
    }
    return stuck.isEmpty()
        ? "No file was replaced"
        : "To get the earlier files back, rename " + String.join(", then ", stuck);
  }
}
