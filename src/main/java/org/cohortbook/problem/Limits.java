package org.cohortbook.problem;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The sizes past which input is refused before it can exhaust the machine. */
public final class Limits {
  public static final long FILE_BYTES = 500L << 20;
  private static final long UNPACKED_BYTES = 1L << 30;
  private static final long CELLS = 60_000_000;
  public static final int AREAS = 50_000;
  public static final int GROUPS = 100;
  public static final int YEARS = 300;
  public static final int AGE = 130;

  /** Excel's own limits: the rows and columns of a sheet, and the characters of a cell. */
  public static final int SHEET_ROWS = 1 << 20;

  public static final int SHEET_COLUMNS = 1 << 14;
  public static final int CELL_TEXT = 32_767;

  /** The end of a message about input that is within the limits but too much for this process. */
  private static final String MEMORY =
      "more cells than fit in the memory that Java was given; give it more, as in java -Xmx8g -jar"
          + " cohortbook.jar";

  private static final long CELLS_IN_MEMORY = Runtime.getRuntime().maxMemory() / 64;

  private Limits() {}

  /** Refuses a path that is no readable file, or too large a one. */
  public static void checkFile(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw InvalidInput.at(file, "this is a folder; expected a file");
    }
    checkSize(Files.size(file), file);
  }

  public static void checkSize(long bytes, Object file) {
    if (bytes > FILE_BYTES) {
      throw InvalidInput.at(file, "the file is larger than the limit of 500 MB");
    }
  }

  /**
   * Reads a stream to its end without keeping it.
   *
   * @param before what other parts of the same file have unpacked to
   * @return the bytes unpacked so far
   */
  public static long measure(InputStream in, long before, Path file) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long size = before;
    for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
      size += read;
      checkUnpacked(size, file);
    }
    return size;
  }

  public static void checkUnpacked(long bytes, Path file) {
    if (bytes > UNPACKED_BYTES) {
      throw InvalidInput.at(file, "the file unpacks to more than the limit of 1 GB");
    }
  }

  public static void checkCells(long cells, Object file) {
    if (cells > CELLS) {
      throw InvalidInput.at(file, "the file has more than the limit of 60 million cells");
    }
    if (cells > CELLS_IN_MEMORY) {
      throw InvalidInput.at(file, "the file has " + MEMORY);
    }
  }
}
