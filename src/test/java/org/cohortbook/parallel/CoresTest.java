package org.cohortbook.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CoresTest {
  @Test
  void keepsTheOrderOfTheItems() {
    assertThat(Cores.map(IntStream.range(0, 1000).boxed().toList(), i -> 2 * i))
        .isEqualTo(IntStream.range(0, 1000).mapToObj(i -> 2 * i).toList());
  }

  @Test
  void throwsTheFailureOfTheFirstPosition() {
    assertThatThrownBy(
            () ->
                Cores.forEachOfMany(
                    100_000,
                    i -> {
                      if (i >= 4000) {
                        throw new IllegalArgumentException("at " + i);
                      }
                    }))
        .hasMessage("at 4000");
  }

  @Test
  void passesBytesOnInOrder() throws IOException {
    byte[] bytes = new byte[1_000_000];
    new Random(1).nextBytes(bytes);
    ByteArrayOutputStream target = new ByteArrayOutputStream();
    try (OutputStream out = new BackgroundOutput(target)) {
      for (int from = 0; from < bytes.length; from += 10_000) {
        out.write(bytes, from, 10_000);
      }
    }
    assertThat(target.toByteArray()).isEqualTo(bytes);
  }

  @Test
  void reportsAFullDisk() {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space left");
          }
        };
    assertThatThrownBy(
            () -> {
              try (OutputStream out = new BackgroundOutput(full)) {
                out.write(new byte[1 << 18]);
              }
            })
        .hasMessage("No space left");
  }
}
