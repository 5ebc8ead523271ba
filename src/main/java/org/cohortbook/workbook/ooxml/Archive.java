package org.cohortbook.workbook.ooxml;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.cohortbook.parallel.Cores;
import org.jspecify.annotations.Nullable;

/** An .xlsx file that is open for reading. A part goes by its entry's name, in any letter case. */
public final class Archive implements Closeable {
  public static final String CONTENT_TYPES = "[Content_Types].xml";

  /** Stands for the archive itself, whose links lead to the workbook. */
  public static final String ROOT = "";

  /**
   * A link from one part to another.
   *
   * @param kind the last word of the link's type, such as "worksheet"
   */
  public record Link(String id, String kind, String part) {}

  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> entries = new LinkedHashMap<>();

  private @Nullable Element contentTypes;

  public Archive(Path file) throws IOException {
    zip = ZipFile.builder().setPath(file).get();
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (!entry.isDirectory()) {
        entries.put(key(entry.getName()), entry);
      }
    }
  }

  /** A key that is equal for all spellings of one part's name. */
  static String key(String part) {
    String name = part.replace('\\', '/');
    if (name.contains("%") && name.matches("(?:[^%]|%\\p{XDigit}{2})*+")) {
      name = URLDecoder.decode(name.replace("+", "%2B"), StandardCharsets.UTF_8);
    }
    return name.substring(name.startsWith("/") ? 1 : 0).toLowerCase(Locale.ROOT);
  }

  public Collection<ZipArchiveEntry> entries() {
    return Collections.unmodifiableCollection(entries.values());
  }

  public boolean has(String part) {
    return entries.containsKey(key(part));
  }

  public ZipArchiveEntry entry(String part) throws IOException {
    ZipArchiveEntry entry = entries.get(key(part));
    if (entry == null) {
      throw new IOException("the part " + part + " is missing");
    }
    return entry;
  }

  public InputStream open(String part) throws IOException {
    return zip.getInputStream(entry(part));
  }

  /** The part's bytes as they are stored, still compressed. */
  InputStream openRaw(ZipArchiveEntry entry) throws IOException {
    return zip.getRawInputStream(entry);
  }

  public void parse(String part, XmlParser.Handler handler) throws IOException {
    try (InputStream in = open(part)) {
      XmlParser.parse(in, handler);
    }
  }

  /** The whole of a part that is small enough to hold. */
  public Element read(String part) throws IOException {
    try (InputStream in = open(part)) {
      return Element.parse(in, (root, grandchild) -> false);
    }
  }

  /** The links from a part. Those to other files are left out. */
  public List<Link> links(String part) throws IOException {
    return has(linksPart(part)) ? links(part, read(linksPart(part))) : List.of();
  }

  /** The first part of that kind which {@code part} links to, and which is there. */
  public Optional<String> linked(String part, String kind) throws IOException {
    return links(part).stream()
        .filter(link -> link.kind().equals(kind) && has(link.part()))
        .map(Link::part)
        .findFirst();
  }

  /** The part that lists the links from a part. */
  public static String linksPart(String part) {
    int name = part.lastIndexOf('/') + 1;
    return part.substring(0, name) + "_rels/" + part.substring(name) + ".rels";
  }

  static List<Link> links(String part, Element list) {
    List<Link> links = new ArrayList<>();
    for (Element link : list.all("Relationship")) {
      if (!link.get("TargetMode").equals("External")) {
        String type = link.get("Type");
        links.add(
            new Link(
                link.get("Id"),
                type.substring(type.lastIndexOf('/') + 1),
                resolve(part, link.get("Target").replace('\\', '/'))));
      }
    }
    return links;
  }

  private static String resolve(String part, String target) {
    String folder = target.startsWith("/") ? "" : part.substring(0, part.lastIndexOf('/') + 1);
    Deque<String> path = new ArrayDeque<>();
    for (String step : (folder + target).split("/", -1)) {
      if (step.equals("..")) {
        path.pollLast();
      } else if (!step.isEmpty() && !step.equals(".")) {
        path.addLast(step);
      }
    }
    return String.join("/", path);
  }

  /** The content type that the archive states for a part; empty if it states none. */
  public String contentType(String part) throws IOException {
    Element types = contentTypes == null ? read(CONTENT_TYPES) : contentTypes;
    contentTypes = types;
    return types.all("Override").stream()
        .filter(type -> key(type.get("PartName")).equals(key(part)))
        .findFirst()
        .or(
            () ->
                types.all("Default").stream()
                    .filter(type -> key(part).endsWith("." + key(type.get("Extension"))))
                    .findFirst())
        .map(type -> type.get("ContentType"))
        .orElse("");
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  /** Reads the part that an item stands for. */
  @FunctionalInterface
  public interface Reading<T, R> {
    R read(T item) throws IOException;
  }

  /** Reads several parts at once, with the largest first so that the cores finish together. */
  public <T, R> Map<T, R> onAllCores(
      Collection<T> items, Reading<T, R> reading, Function<T, String> partOf) throws IOException {
    Map<T, Long> sizes = new HashMap<>();
    for (T item : items) {
      sizes.put(item, entry(partOf.apply(item)).getSize());
    }
    List<T> ordered =
        items.stream()
            .sorted(Comparator.comparingLong(item -> -requireNonNull(sizes.get(item))))
            .toList();
    Map<T, R> outcomes = new ConcurrentHashMap<>();
    try {
      Cores.forEach(
          ordered.size(),
          i -> {
            try {
              outcomes.put(ordered.get(i), reading.read(ordered.get(i)));
            } catch (IOException failure) {
              throw new UncheckedIOException(failure);
            }
          });
    } catch (UncheckedIOException failure) {
      throw requireNonNull(failure.getCause());
    }
    return outcomes;
  }
}
