package org.cohortbook.grid;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * The files that one command writes. Each goes to a temporary file beside its target, and all are
 * moved into place together at the end, so a failure leaves what was there.
 */
public final class OutputFiles implements AutoCloseable {
  /** Produces the bytes of a file. */
  @FunctionalInterface
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Map<Path, Path> temporaries = new ConcurrentHashMap<>();

  /** Safe to call from several threads. */
  public void write(Path file, Body body) {
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      checkWritable(target);
      Path folder = requireNonNull(target.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Path temporary = folder.resolve(".cohortbook-" + UUID.randomUUID() + ".tmp");
      temporaries.put(target, temporary);
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(temporary), 1 << 16)) {
        body.writeTo(out);
      }
      if (Files.exists(target)) {
        keepPermissions(target, temporary);
      }
    } catch (IOException failure) {
      throw unwritable(file, failure);
    } catch (UncheckedIOException failure) {
      throw unwritable(file, requireNonNull(failure.getCause()));
    }
  }

  /** Writes a table into the folder, and gives its file. */
  public Path writeCsv(Path folder, String table, Consumer<CsvWriter> rows) {
    Path file = folder.resolve(table + ".csv");
    write(file, out -> rows.accept(new CsvWriter(out)));
    return file;
  }

  /** Whether two paths lead to one existing file or folder. */
  public static boolean isSame(Path a, Path b) {
    try {
      return Files.exists(a) && Files.isSameFile(a, b);
    } catch (IOException failure) {
      throw InvalidInput.at(a, "cannot be read: " + InvalidInput.reason(failure));
    }
  }

  /** Moves every file into place. */
  public void commit() {
    for (Map.Entry<Path, Path> file : new TreeMap<>(temporaries).entrySet()) {
      try {
        if (Files.exists(file.getKey())) {
          // What replaces a file must be on the disk before the old one is gone.
          try (FileChannel channel = FileChannel.open(file.getValue(), StandardOpenOption.WRITE)) {
            channel.force(true);
          }
        }
        Files.move(file.getValue(), file.getKey(), StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException failure) {
        throw unwritable(file.getKey(), failure);
      }
    }
  }

  /** Removes the temporary files that were not committed. */
  @Override
  public void close() {
    temporaries.values().forEach(temporary -> temporary.toFile().delete());
  }

  private static void checkWritable(Path target) throws IOException {
    if (!Files.exists(target)) {
      return;
    }
    if (!Files.isRegularFile(target)) {
      throw InvalidInput.at(target, "this is not a file; give the name of a file to write");
    }
    String name = String.valueOf(target.getFileName());
    for (String lock : List.of("~$" + name, ".~lock." + name + "#")) {
      if (Files.exists(target.resolveSibling(lock))) {
        throw InvalidInput.at(
            target,
            "the file is open in Excel or LibreOffice; close it and run again. If it is not open,"
                + " delete "
                + lock);
      }
    }
    if (!Files.isWritable(target) || isMarkedReadOnly(target)) {
      throw InvalidInput.at(target, "the file is read-only; write to another file");
    }
  }

  /** An administrator may write anywhere, but the mark still says what the owner wants. */
  private static boolean isMarkedReadOnly(Path file) throws IOException {
    return isPosix(file)
        && Files.getPosixFilePermissions(file).stream().noneMatch(p -> p.name().endsWith("WRITE"));
  }

  private static void keepPermissions(Path from, Path to) throws IOException {
    if (isPosix(from)) {
      Files.setPosixFilePermissions(to, Files.getPosixFilePermissions(from));
    }
  }

  private static boolean isPosix(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static InvalidInput unwritable(Path file, IOException failure) {
    return InvalidInput.at(file, "cannot be written: " + InvalidInput.reason(failure));
  }
}
