package org.cohortbook.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * The checksums of the CSV files that runs wrote into a folder, kept in a hidden file there. A CSV
 * file has no room for a mark of its own, so only its checksum shows that the user has not edited
 * it.
 */
final class Ledger {
  static final String FILE = ".cohortbook";

  private static final String TITLE =
      "Cohortbook tells unedited results in this folder by these checksums.";
  private static final Pattern LINE = Pattern.compile("(\\p{XDigit}+) ([\\w.-]+)");

  private final Path folder;
  private final Map<String, String> earlier = new TreeMap<>();
  private final Map<String, String> written = new ConcurrentHashMap<>();

  /**
   * Reads the list of files that earlier runs wrote. If it is missing or unreadable, every file
   * counts as edited.
   */
  Ledger(Path folder) {
    this.folder = folder;
    try {
      for (String line : Files.readAllLines(folder.resolve(FILE))) {
        Matcher entry = LINE.matcher(line);
        if (entry.matches()) {
          earlier.put(entry.group(2), entry.group(1));
        }
      }
    } catch (IOException unreadable) {
      earlier.clear();
    }
  }

  void record(String name, CRC32 sum) {
    written.put(name, Long.toHexString(sum.getValue()));
  }

  /** Whether the file holds what an earlier run wrote under that name. */
  boolean isUnedited(String name, Path file) {
    CRC32 sum = new CRC32();
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
      in.transferTo(OutputStream.nullOutputStream());
      return Long.toHexString(sum.getValue()).equals(earlier.get(name));
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** The files of earlier runs that are still there, and that this run does not write. */
  List<String> leftovers() {
    return earlier.keySet().stream()
        .filter(name -> !written.containsKey(name) && Files.exists(folder.resolve(name)))
        .toList();
  }

  void writeTo(OutputStream out) throws IOException {
    Map<String, String> all = new TreeMap<>(written);
    leftovers().forEach(name -> all.put(name, requireNonNull(earlier.get(name))));
    StringBuilder text = new StringBuilder(TITLE + "\n");
    all.forEach((name, sum) -> text.append(sum).append(' ').append(name).append('\n'));
    out.write(text.toString().getBytes(UTF_8));
  }
}
