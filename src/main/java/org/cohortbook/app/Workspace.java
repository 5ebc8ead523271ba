package org.cohortbook.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.ContentTooLargeResponse;
import io.javalin.http.NotFoundResponse;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * A private temporary folder for the uploads and the results. A request knows a file only by a
 * random id.
 */
final class Workspace implements AutoCloseable {
  private static final int LONGEST_NAME = 120;

  private final Path root = Files.createTempDirectory("cohortbook-app");
  private final Map<String, Supplier<Path>> files = new ConcurrentHashMap<>();
  private final Pattern folders =
      Pattern.compile(Pattern.quote(root + File.separator) + "\\p{XDigit}{32}[/\\\\]?");
  private final long largest;

  /** {@code largest} is the limit on an upload's size, in bytes. */
  Workspace(long largest) throws IOException {
    this.largest = largest;
  }

  Path newFolder() throws IOException {
    return Files.createDirectory(root.resolve(Guard.randomName()));
  }

  /** Makes a file known to the page, and gives its id. */
  String offer(Path file) {
    return offer(() -> file);
  }

  /** The same for a file that is made only when it is asked for. */
  String offer(Supplier<Path> file) {
    String id = Guard.randomName();
    files.put(id, file);
    return id;
  }

  Path find(String id) {
    return Optional.ofNullable(files.get(id))
        .orElseThrow(() -> new NotFoundResponse("There is no such file."))
        .get();
  }

  /**
   * Makes an upload's name safe as a file name. It keeps as much as it can, because the name
   * appears in messages and may tell the year of an agency's export.
   */
  private static String safeName(String name) {
    boolean unicode =
        Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8")).equals(UTF_8);
    String cleaned =
        name.replaceFirst("(?s).*[/\\\\]", "")
            .replaceAll(
                unicode ? "[^\\p{L}\\p{N} ._,()+-]|[^\\x{0}-\\x{ffff}]" : "[^\\w .,()+-]", "_");
    String last =
        cleaned
            .substring(
                Math.max(
                    0, cleaned.length() - LONGEST_NAME / (cleaned.matches("\\p{ASCII}*") ? 1 : 2)))
            .replaceAll("^[ .~-]+|[ .]+$", "");
    return last.isEmpty() || last.matches("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?")
        ? "_" + last
        : last;
  }

  /**
   * Stores an upload in a folder of its own, and gives its id. {@code length} is -1 where the
   * request does not state it.
   */
  String store(String name, long length, InputStream body) throws IOException {
    Path file = newFolder().resolve(safeName(name));
    try {
      if (length > largest
          || Files.copy(
                  BoundedInputStream.builder().setInputStream(body).setMaxCount(largest + 1).get(),
                  file)
              > largest) {
        throw new ContentTooLargeResponse(
            safeName(name) + " is larger than the limit of " + (largest >> 20) + " MB.");
      }
      return offer(file);
    } catch (IOException | ContentTooLargeResponse failure) {
      Files.deleteIfExists(file);
      throw failure;
    }
  }

  /** The files as one archive. */
  Path zip(String name, List<Path> parts) throws IOException {
    Path archive = newFolder().resolve(name + ".zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(archive))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (Path part : parts) {
        out.putNextEntry(new ZipEntry(String.valueOf(part.getFileName())));
        Files.copy(part, out);
      }
    }
    return archive;
  }

  /** Takes the temporary folders out of a message, which leaves each file's own name. */
  String withoutFolders(String message) {
    return folders.matcher(message).replaceAll("");
  }

  @Override
  public void close() throws IOException {
    if (Files.exists(root)) {
      PathUtils.deleteDirectory(root);
    }
  }
}
