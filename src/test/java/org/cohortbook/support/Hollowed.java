package org.cohortbook.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * A workbook with the rows of some long sheets set aside. The Trace is four fifths of most results,
 * and POI and LibreOffice spend most of their time on it, although few tests look at it.
 */
final class Hollowed {
  private static final int LONG = 50_000;
  private static final String START = "<sheetData>";
  private static final String END = "</sheetData>";

  /** The parts, with a character for each byte. */
  private final Map<String, String> parts = new LinkedHashMap<>();

  private final Map<String, String> setAside = new HashMap<>();

  private Hollowed(Path file, Predicate<String> isWanted) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String xml = new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1);
        int from = xml.indexOf(START) + START.length();
        int to = xml.lastIndexOf(END);
        if (to - from > LONG && isWanted.test(xml.substring(from, from + 200))) {
          setAside.put(entry.getName(), xml.substring(from, to));
          xml = xml.substring(0, from) + xml.substring(to);
        }
        parts.put(entry.getName(), xml);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  static Hollowed ofTrace(Path file) {
    return new Hollowed(file, start -> start.contains("<t>Trace</t>"));
  }

  static Hollowed ofLongSheets(Path file) {
    return new Hollowed(file, start -> true);
  }

  InputStream open() {
    return new ByteArrayInputStream(pack(parts));
  }

  /** The file with only the first rows of those sheets, by which they are still known. */
  byte[] shortened() {
    Map<String, String> few = new LinkedHashMap<>(parts);
    setAside.forEach(
        (part, rows) ->
            few.put(
                part,
                parts
                    .get(part)
                    .replace(START, START + rows.substring(0, rows.indexOf("<row r=\"9\"")))));
    return pack(few);
  }

  /** Puts the rows back into a saved copy. Empty if that has put rows of its own in their place. */
  Optional<byte[]> refill(byte[] saved) throws IOException {
    Map<String, String> whole = new LinkedHashMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(saved))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        String xml = new String(zip.readAllBytes(), ISO_8859_1);
        String rows = setAside.get(entry.getName());
        if (rows != null && !xml.contains("<sheetData/>")) {
          return Optional.empty();
        }
        whole.put(
            entry.getName(), rows == null ? xml : xml.replace("<sheetData/>", START + rows + END));
      }
    }
    return Optional.of(pack(whole));
  }

  private static byte[] pack(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.NO_COMPRESSION);
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(ISO_8859_1));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.toByteArray();
  }
}
