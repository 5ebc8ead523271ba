package org.cohortbook.agency.figure;

import java.io.IOException;
import java.nio.file.Path;
import org.cohortbook.download.Checksum;
import org.cohortbook.problem.InvalidInput;

/**
 * A file of an agency's.
 *
 * @param address where it was downloaded from; empty if the user gave it
 * @param entry the name of one file within it, if it is a zip file; else empty
 */
public record SourceFile(Path path, String address, String entry) {
  public SourceFile(Path path, String address) {
    this(path, address, "");
  }

  /** The file of that name within this one. */
  public SourceFile within(String name) {
    return new SourceFile(path, address, entry.isEmpty() ? name : name + " in " + entry);
  }

  /** As in "P12-Data.csv in P12.zip". */
  public String name() {
    return (entry.isEmpty() ? "" : entry + " in ") + path.getFileName();
  }

  /** The SHA-256 of the whole file, in hexadecimal. */
  public String checksum() {
    try {
      return Checksum.of(path);
    } catch (IOException failure) {
      throw InvalidInput.unreadable(path, failure);
    }
  }
}
