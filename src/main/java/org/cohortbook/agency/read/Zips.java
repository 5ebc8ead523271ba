package org.cohortbook.agency.read;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.FilenameUtils;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Limits;
import org.cohortbook.table.read.TableSources;

/**
 * Unpacks a zip file and any within it, together within the limits that one file has. Closing it
 * removes what was unpacked.
 */
final class Zips implements AutoCloseable {
  private static final int MOST_FILES = 500;

  /** A file by its name in the zip file, and where it was unpacked to. */
  record Entry(String name, Path file) {}

  private final Path given;
  private final List<Path> folders = new ArrayList<>();
  private long bytes;

  /** {@code given} is the user's file, which messages name. */
  Zips(Path given) {
    this.given = given;
  }

  /** The files whose names are wanted, in the order of their names, from whatever folder. */
  List<Entry> unpack(Path file, Predicate<String> isWanted) {
    List<Entry> entries = new ArrayList<>();
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        String name = FilenameUtils.getName(entry.getName().replace('\0', '_'));
        if (!entry.isDirectory() && !TableSources.isHidden(name) && isWanted.test(name)) {
          entries.add(new Entry(name, unpack(zip, entry, name)));
        }
      }
    } catch (IOException failure) {
      throw InvalidInput.at(
              given,
              "this zip file is damaged or cut short, or could not be unpacked (%s); download it again"
                  .formatted(
                      InvalidInput.reason(failure)
                          .replaceAll("(?s)^Error reading Zip.*", "it has no end")))
          .causedBy(failure);
    }
    entries.sort(Comparator.comparing(Entry::name));
    return entries;
  }

  private Path unpack(ZipFile zip, ZipArchiveEntry entry, String name) throws IOException {
    if (!zip.canReadEntryData(entry)) {
      throw InvalidInput.at(
          given,
          name
              + " in this zip file has a password, or is packed in an unusual way; unpack it, and"
              + " give the files");
    }
    if (folders.size() == MOST_FILES) {
      throw InvalidInput.at(
          given, "this zip file holds more than the limit of " + MOST_FILES + " data files");
    }
    Path folder = Files.createTempDirectory("cohortbook-");
    folders.add(folder);
    // The name serves messages only, so it is made safe and never leads out of the folder.
    String safe = name.replaceAll("[^\\w .,()-]", "_");
    Path file = folder.resolve(safe.substring(Math.max(0, safe.length() - 120)));
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
        OutputStream out = Files.newOutputStream(file)) {
      byte[] buffer = new byte[1 << 16];
      long size = 0;
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        size += read;
        bytes += read;
        Limits.checkUnpacked(bytes, given);
        Limits.checkSize(size, name + " in " + given);
        out.write(buffer, 0, read);
      }
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new IOException(name + " fails its checksum");
      }
    }
    return file;
  }

  @Override
  public void close() {
    folders.forEach(folder -> FileUtils.deleteQuietly(folder.toFile()));
  }
}
