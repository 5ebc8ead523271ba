package org.cohortbook.agency.figure;

import java.io.IOException;
import java.nio.file.Path;
import org.cohortbook.download.Checksum;
import org.cohortbook.problem.InvalidInput;

/**
 * A file of an agency's.
 *
 * @param address where it was downloaded from; empty if the user gave it
 */
public record SourceFile(Path path, String address) {
  public String name() {
    return String.valueOf(path.getFileName());
  }

  /** Its SHA-256, in hexadecimal. */
  String checksum() {
    try {
      return Checksum.of(path);
    } catch (IOException failure) {
      throw InvalidInput.unreadable(path, failure);
    }
  }
}
