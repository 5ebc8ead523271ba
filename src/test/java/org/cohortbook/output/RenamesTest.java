package org.cohortbook.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RenamesTest {
  private static final Path FILE = Path.of("a");
  private final List<Long> pauses = new ArrayList<>();

  private Replacement.Mover refusing(int times, IOException refusal) {
    return Renames.patient(
        (from, to) -> {
          if (pauses.size() < times) {
            throw refusal;
          }
        },
        pauses::add);
  }

  @Test
  void waitsForAFileThatIsHeldBriefly() throws IOException {
    refusing(2, new AccessDeniedException("a")).move(FILE, FILE);
    assertThat(pauses).containsExactly(25_000_000L, 50_000_000L);
  }

  @Test
  void givesUpWithinTwoSeconds() {
    assertThatThrownBy(() -> refusing(99, new AccessDeniedException("a")).move(FILE, FILE))
        .isInstanceOf(AccessDeniedException.class);
    assertThat(pauses.stream().mapToLong(pause -> pause).sum())
        .isBetween(1_000_000_000L, 2_000_000_000L);
  }

  @Test
  void doesNotWaitForAFileThatIsGone() {
    assertThatThrownBy(() -> refusing(99, new NoSuchFileException("a")).move(FILE, FILE))
        .isInstanceOf(NoSuchFileException.class);
    assertThat(pauses).isEmpty();
  }
}
