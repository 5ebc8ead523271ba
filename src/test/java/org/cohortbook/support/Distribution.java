package org.cohortbook.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The zip that {@code mvn package} builds. */
public final class Distribution {
  private Distribution() {}

  /** Unpacks it with its file modes, and gives its top folder. */
  public static Path unpack(Path folder) throws IOException {
    return unpack(Path.of("target/cohortbook.zip"), folder);
  }

  public static Path unpack(Path distribution, Path folder) throws IOException {
    try (ZipFile zip = ZipFile.builder().setPath(distribution).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        Path file = folder.resolve(entry.getName());
        if (!entry.isDirectory()) {
          Files.createDirectories(file.getParent());
          Files.copy(zip.getInputStream(entry), file);
          file.toFile().setExecutable((entry.getUnixMode() & 0100) != 0);
        }
      }
    }
    return folder.resolve("cohortbook");
  }
}
