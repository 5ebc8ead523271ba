package org.cohortbook.parallel;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Passes bytes on from another core, so that they are compressed while the next ones are produced.
 * Closing it waits for the last of them, and leaves the target open.
 */
public final class BackgroundOutput extends OutputStream {
  private static final int CHUNK = 1 << 15;

  private final OutputStream target;
  private ByteArrayOutputStream filling = new ByteArrayOutputStream();
  private ByteArrayOutputStream passing = new ByteArrayOutputStream();
  private @Nullable ForkJoinTask<?> underWay;
  private volatile @Nullable IOException failure;

  public BackgroundOutput(OutputStream target) {
    this.target = target;
  }

  @Override
  public void write(int b) {
    filling.write(b);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    filling.write(bytes, from, length);
    if (filling.size() >= CHUNK) {
      await();
      ByteArrayOutputStream full = filling;
      filling = passing;
      passing = full;
      underWay = ForkJoinTask.adapt(() -> pass(full)).fork();
    }
  }

  private void pass(ByteArrayOutputStream bytes) {
    try {
      bytes.writeTo(target);
      bytes.reset();
    } catch (IOException cause) {
      failure = cause;
    }
  }

  private void await() throws IOException {
    if (underWay != null) {
      underWay.join();
    }
    IOException cause = failure;
    if (cause != null) {
      throw new IOException(cause.getMessage(), cause);
    }
  }

  @Override
  public void close() throws IOException {
    await();
    filling.writeTo(target);
    filling.reset();
  }
}
