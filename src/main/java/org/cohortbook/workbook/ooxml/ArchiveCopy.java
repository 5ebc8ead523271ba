package org.cohortbook.workbook.ooxml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.cohortbook.parallel.BackgroundOutput;
import org.cohortbook.workbook.ooxml.Archive.Link;
import org.jspecify.annotations.Nullable;

/**
 * A copy of an archive with some parts added, replaced or unlinked. It keeps the lists of links and
 * content types in step. Every other part is copied as it is stored, without being unpacked.
 */
public final class ArchiveCopy {
  private static final String PACKAGE = "http://schemas.openxmlformats.org/package/2006/";

  /** One time for all entries, so that the same run gives the same bytes. */
  private static final LocalDate ENTRY_DAY = LocalDate.of(2000, 1, 1);

  /**
   * Sheets are mostly digits, which have many short repeats by chance. The strategy FILTERED
   * ignores those, and gives a smaller file.
   */
  private static final class Zip extends ZipArchiveOutputStream {
    Zip(OutputStream out) {
      super(out);
      def.setStrategy(Deflater.FILTERED);
    }
  }

  /** Produces a part when its turn comes, which is in the order in which parts were put. */
  @FunctionalInterface
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  private record Part(String name, Body body) {}

  private final @Nullable Archive source;
  private final Element types;
  private final Map<String, Part> changed = new LinkedHashMap<>();
  private final Map<String, Element> elements = new HashMap<>();
  private final Map<String, Element> changedLinks = new HashMap<>();

  /** With no source, the archive starts empty. */
  public ArchiveCopy(@Nullable Archive source) throws IOException {
    this.source = source;
    if (source == null) {
      types = Element.root("Types", PACKAGE + "content-types");
      types
          .add("Default")
          .set("Extension", "rels")
          .set("ContentType", packageType("relationships"));
      types.add("Default").set("Extension", "xml").set("ContentType", "application/xml");
    } else {
      types = source.read(Archive.CONTENT_TYPES);
    }
    put(Archive.CONTENT_TYPES, types);
  }

  /** The content type of a part of the container itself, such as "core-properties". */
  public static String packageType(String name) {
    return "application/vnd.openxmlformats-package." + name + "+xml";
  }

  /** The content type of a part of the document, such as "spreadsheetml.worksheet". */
  public static String documentType(String name) {
    return "application/vnd.openxmlformats-officedocument." + name + "+xml";
  }

  public void put(String part, Body body) {
    changed.put(Archive.key(part), new Part(part, body));
  }

  /** A part as it has been put, or else as the source has it. */
  public Element read(String part) throws IOException {
    Element known = elements.get(Archive.key(part));
    return known != null ? known : requireNonNull(source).read(part);
  }

  /** The element is written as it stands when its turn comes. */
  public void put(String part, Element root) {
    elements.put(Archive.key(part), root);
    put(part, out -> out.write((Xml.DECLARATION + root).getBytes(UTF_8)));
  }

  /** A name that no part has yet, such as xl/charts/chart3.xml for the stem xl/charts/chart. */
  public String newPart(String stem, String contentType) {
    String part =
        IntStream.iterate(1, number -> number + 1)
            .mapToObj(number -> stem + number + ".xml")
            .filter(name -> !has(name) && !has(Archive.linksPart(name)))
            .findFirst()
            .orElseThrow();
    setType(part, contentType);
    put(part, out -> {});
    return part;
  }

  public boolean has(String part) {
    return changed.containsKey(Archive.key(part)) || (source != null && source.has(part));
  }

  public void setType(String part, String contentType) {
    forgetType(Archive.key(part));
    types.add("Override").set("PartName", "/" + part).set("ContentType", contentType);
  }

  private void forgetType(String key) {
    types.children().removeIf(type -> Archive.key(type.get("PartName")).equals(key));
  }

  /** Links one part to another, and returns the link's id. */
  public String link(String from, String kind, String to) throws IOException {
    Element list = editLinks(from);
    Set<String> ids =
        list.children().stream().map(link -> link.get("Id")).collect(Collectors.toSet());
    int number = ids.size() + 1;
    while (ids.contains("rId" + number)) {
      number++;
    }
    String base = kind.startsWith("metadata/") ? PACKAGE + "relationships" : Xml.RELATIONSHIPS;
    list.add("Relationship")
        .set("Id", "rId" + number)
        .set("Type", base + "/" + kind)
        .set("Target", relative(from, to));
    return "rId" + number;
  }

  private static String relative(String from, String to) {
    String folder = from.substring(0, from.lastIndexOf('/') + 1);
    return to.startsWith(folder)
        ? to.substring(folder.length())
        : "../" + relative(folder.substring(0, folder.length() - 1), to);
  }

  /** Removes links from a part. A part that nothing links to any more is left out of the copy. */
  public void unlink(String from, Predicate<Link> unwanted) throws IOException {
    for (Link link : links(from)) {
      if (unwanted.test(link)) {
        editLinks(from).children().removeIf(each -> each.get("Id").equals(link.id()));
      }
    }
  }

  /** Removes all links from a part, those to other files too. */
  public void unlinkAll(String from) throws IOException {
    if (has(Archive.linksPart(from))) {
      editLinks(from).children().clear();
    }
  }

  public List<Link> links(String from) throws IOException {
    Element list = changedLinks.get(Archive.key(from));
    return list != null
        ? Archive.links(from, list)
        : source == null ? List.of() : source.links(from);
  }

  private Element editLinks(String from) throws IOException {
    Element list = changedLinks.get(Archive.key(from));
    if (list == null) {
      String part = Archive.linksPart(from);
      list =
          source != null && source.has(part)
              ? source.read(part)
              : Element.root("Relationships", PACKAGE + "relationships");
      changedLinks.put(Archive.key(from), list);
      put(part, list);
    }
    return list;
  }

  /**
   * Writes the archive, with the main part last, since its seal covers all the others.
   *
   * @return the names of the parts that are new or changed
   */
  public Set<String> write(OutputStream out, String mainPart, Element main, Seal seal)
      throws IOException {
    Set<String> notCopied = orphans();
    notCopied.forEach(this::forgetType);
    changed.keySet().removeAll(notCopied);
    notCopied.addAll(changed.keySet());
    notCopied.add(Archive.key(mainPart));

    ZipArchiveOutputStream zip = new Zip(out);
    List<ZipArchiveEntry> entries = new ArrayList<>();
    Set<String> written = new HashSet<>(Set.of(mainPart));
    for (Part part : changed.values()) {
      entries.add(write(zip, part));
      written.add(part.name());
    }
    if (source != null) {
      for (ZipArchiveEntry stored : source.entries()) {
        if (!notCopied.contains(Archive.key(stored.getName()))) {
          entries.add(copy(zip, source, stored));
        }
      }
    }
    String xml = Xml.DECLARATION + main;
    byte[] sealed = (xml + seal.comment(xml.getBytes(UTF_8), entries)).getBytes(UTF_8);
    write(zip, new Part(mainPart, stream -> stream.write(sealed)));
    zip.finish();
    return written;
  }

  private ZipArchiveEntry write(ZipArchiveOutputStream zip, Part part) throws IOException {
    String name =
        source != null && source.has(part.name())
            ? source.entry(part.name()).getName()
            : part.name();
    ZipArchiveEntry entry = newEntry(name);
    zip.putArchiveEntry(entry);
    try (OutputStream out = new BackgroundOutput(zip)) {
      part.body().writeTo(out);
    }
    zip.closeArchiveEntry();
    return entry;
  }

  private static ZipArchiveEntry copy(
      ZipArchiveOutputStream zip, Archive source, ZipArchiveEntry stored) throws IOException {
    ZipArchiveEntry entry = newEntry(stored.getName());
    entry.setMethod(stored.getMethod());
    entry.setCrc(stored.getCrc());
    entry.setSize(stored.getSize());
    entry.setCompressedSize(stored.getCompressedSize());
    try (InputStream raw = source.openRaw(stored)) {
      zip.addRawArchiveEntry(entry, raw);
    }
    return entry;
  }

  private static ZipArchiveEntry newEntry(String name) {
    ZipArchiveEntry entry = new ZipArchiveEntry(name);
    entry.setTime(ENTRY_DAY.atStartOfDay(ZoneId.systemDefault()).toInstant().toEpochMilli());
    return entry;
  }

  /** The parts that the source could reach by its links and the copy cannot. */
  private Set<String> orphans() throws IOException {
    Set<String> orphans = new ArchiveCopy(source).reachable();
    orphans.removeAll(reachable());
    return orphans;
  }

  private Set<String> reachable() throws IOException {
    Set<String> reached = new HashSet<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(Archive.ROOT));
    while (!waiting.isEmpty()) {
      String part = waiting.pop();
      if (reached.add(Archive.key(part))) {
        reached.add(Archive.key(Archive.linksPart(part)));
        links(part).forEach(link -> waiting.push(link.part()));
      }
    }
    return reached;
  }
}
