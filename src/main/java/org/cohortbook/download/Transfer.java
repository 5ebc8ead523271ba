package org.cohortbook.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Stages;
import org.jspecify.annotations.Nullable;

/** One attempt to copy a text file from an address, within limits of time and size. */
public final class Transfer {
  /**
   * The limits on a download.
   *
   * @param silence the longest wait for a connection, or for the next bytes
   * @param pause the wait before a second attempt; each later one waits twice as long
   */
  public record Bounds(Duration silence, Duration whole, long bytes, int attempts, Duration pause) {
    /** The largest file that a county needs has about 20 MB. */
    public static final Bounds USUAL =
        new Bounds(
            Duration.ofSeconds(30), Duration.ofMinutes(10), 200_000_000, 3, Duration.ofSeconds(1));
  }

  /** Why an attempt failed, which decides whether another is made. */
  enum Cause {
    /** The server says that there is no such file. */
    ABSENT,
    /** The server cannot be reached at all. */
    OFFLINE,
    /**
     * A certificate or a proxy is in the way, which only the network's administrators can change.
     */
    BLOCKED,
    /** Another attempt may do better. */
    PASSING,
    /** It would fail in the same way again. */
    LASTING
  }

  /** An attempt that gave no file. */
  static final class Failure extends Exception {
    private static final long serialVersionUID = 1L;
    private final Cause kind;

    Failure(Cause kind, String message, @Nullable Throwable cause) {
      super(message, cause);
      this.kind = kind;
    }

    Cause kind() {
      return kind;
    }
  }

  private static final int MEGABYTE = 1_000_000;

  private Transfer() {}

  static void copy(
      HttpURLConnection connection, Path file, Bounds limits, Consumer<String> progress)
      throws Failure {

    try {
      int status = connection.getResponseCode();
      if (status != HttpURLConnection.HTTP_OK) {
        boolean passing = status >= 500 || status == 429 || status == 408;
        throw new Failure(
            status == 404 || status == 410 ? Cause.ABSENT : passing ? Cause.PASSING : Cause.LASTING,
            "the server answered with status " + status,
            null);
      }
      receive(connection, file, limits, progress);
    } catch (IOException failure) {
      Connections.refuseCertificate(failure, connection.getURL().getHost());
      throw new Failure(
          Cause.PASSING,
          failure instanceof SocketTimeoutException
              ? "the server fell silent"
              : "the download was cut off",
          failure);
    } finally {
      connection.disconnect();
    }
  }

  private static void receive(
      HttpURLConnection connection, Path file, Bounds limits, Consumer<String> progress)
      throws IOException, Failure {
    long promised = connection.getContentLengthLong();
    long deadline = System.nanoTime() + limits.whole().toNanos();
    long received = 0;
    byte last = 0;
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = connection.getInputStream();
        OutputStream out = Files.newOutputStream(file)) {
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        if (received == 0
            && new String(buffer, 0, Math.min(count, 64), UTF_8).matches("(?s)[\\s\ufeff]*<.*")) {
          throw new Failure(Cause.PASSING, "the server sent a web page in its place", null);
        }
        if (Math.max(promised, received + count) > limits.bytes()) {
          throw new Failure(
              Cause.LASTING,
              "it is larger than the limit of "
                  + Unit.PERSONS.show((double) limits.bytes())
                  + " bytes",
              null);
        }
        if (System.nanoTime() - deadline > 0) {
          throw new Failure(
              Cause.LASTING,
              "it took longer than the limit of " + limits.whole().toSeconds() + " seconds",
              null);
        }
        Stages.stopIfInterrupted();
        if ((received + count) / MEGABYTE > received / MEGABYTE) {
          progress.accept(
              (received + count) / MEGABYTE
                  + (promised > 0 ? " of " + (promised + MEGABYTE - 1) / MEGABYTE : "")
                  + " MB");
        }
        out.write(buffer, 0, count);
        received += count;
        last = buffer[count - 1];
      }
    }
    // With no length and no chunks, a cut looks like the end, so the file must end with a newline.
    boolean framed =
        promised >= 0 || "chunked".equalsIgnoreCase(connection.getHeaderField("Transfer-Encoding"));
    if (received < Math.max(1, promised) || (!framed && last != '\n')) {
      throw new Failure(Cause.PASSING, "the download was cut off", null);
    }
  }
}
