package org.cohortbook.workbook.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.util.XMLHelper;
import org.apache.poi.xssf.usermodel.XSSFRichTextString;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.grid.InvalidInput;
import org.cohortbook.grid.Limits;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Streams the parts of an .xlsx file. POI's object model would take some fifty times the memory,
 * and would have to load the trace that no run reads.
 */
final class XlsxReader {
  /** Thrown by a handler that has read all it needs. */
  static final class Enough extends SAXException {
    private static final long serialVersionUID = 1L;
  }

  private record Link(String type, String part) {}

  private final Path file;
  private final ZipFile zip;
  private final XMLReader parser;

  private XlsxReader(Path file, ZipFile zip) throws SAXException, ParserConfigurationException {
    this.file = file;
    this.zip = zip;
    // This parser refuses document types, so no entity is ever expanded or fetched.
    parser = XMLHelper.newXMLReader();
  }

  static Book read(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      return new XlsxReader(file, zip).read();
    } catch (SAXException | ParserConfigurationException failure) {
      throw new IOException(failure.getMessage(), failure);
    }
  }

  private Book read() throws IOException, SAXException {
    checkSize();
    if (zip.getEntry("mimetype") != null) {
      throw InvalidInput.at(file, "this is an OpenDocument file (.ods); " + BookReader.SAVE_AS);
    }
    Link main =
        first(links(""), "/officeDocument")
            .orElseThrow(() -> new IOException("it holds no workbook"));
    if (main.type().contains("purl.oclc.org") || main.part().endsWith(".bin")) {
      String kind =
          main.part().endsWith(".bin") ? "a binary workbook (.xlsb)" : "a Strict Open XML workbook";
      throw InvalidInput.at(file, "this is " + kind + "; " + BookReader.SAVE_AS);
    }
    Map<String, Link> links = links(main.part());
    Map<String, String> parts = new LinkedHashMap<>();
    List<Book.Name> names = new ArrayList<>();
    boolean[] from1904 = {false};
    parse(
        main.part(),
        (element, attributes, text) -> {
          switch (element) {
            case "sheet" ->
                parts.put(
                    unescape(get(attributes, "name")),
                    links.getOrDefault(get(attributes, "id"), main).part());
            case "workbookPr" ->
                from1904[0] = Set.of("1", "true").contains(get(attributes, "date1904"));
            case "definedName" -> {
              String scope = get(attributes, "localSheetId");
              names.add(
                  new Book.Name(
                      get(attributes, "name"),
                      scope.isEmpty()
                          ? ""
                          : List.copyOf(parts.keySet()).get(Integer.parseInt(scope)),
                      text));
            }
            default -> {}
          }
        });
    if (parts.isEmpty()) {
      throw InvalidInput.at(file, "this is not a workbook, or has no sheets");
    }
    SheetHandler handler = new SheetHandler(file, strings(links), dateStyles(links), from1904[0]);
    List<Grid> sheets = new ArrayList<>();
    for (Map.Entry<String, String> part : parts.entrySet()) {
      sheets.add(handler.start(part.getKey()));
      parse(part.getValue(), handler);
    }
    boolean[] macros = {false};
    parse(
        "[Content_Types].xml",
        (element, attributes, text) ->
            macros[0] |= get(attributes, "ContentType").contains("macroEnabled.main"));
    return new Book(file, macros[0] ? Book.Format.XLSM : Book.Format.XLSX, sheets, names, parts);
  }

  /** Trusts the declared sizes only to refuse, since they can lie. Also finds damaged parts. */
  private void checkSize() throws IOException {
    Limits.checkUnpacked(zip.stream().mapToLong(ZipEntry::getSize).sum(), file);
    long size = 0;
    for (ZipEntry entry : Collections.list(zip.entries())) {
      CRC32 sum = new CRC32();
      try (InputStream in = new java.util.zip.CheckedInputStream(zip.getInputStream(entry), sum)) {
        size = Limits.measure(in, size, file);
      }
      if (sum.getValue() != entry.getCrc()) {
        throw new IOException(entry.getName() + " fails its checksum");
      }
    }
  }

  private List<Content> strings(Map<String, Link> links) throws IOException, SAXException {
    List<Content> strings = new ArrayList<>();
    StringBuilder runs = new StringBuilder();
    int[] lastRun = {0};
    for (Link link : first(links, "/sharedStrings").stream().toList()) {
      parse(
          link.part(),
          (element, attributes, text) -> {
            switch (element) {
              case "t" -> {
                lastRun[0] = runs.length();
                runs.append(text);
              }
              case "rPh" -> runs.setLength(lastRun[0]);
              case "si" -> {
                strings.add(Content.of(unescape(runs.toString())));
                Limits.checkCells(strings.size(), file);
                runs.setLength(0);
              }
              default -> {}
            }
          });
    }
    return strings;
  }

  private BitSet dateStyles(Map<String, Link> links) throws IOException, SAXException {
    Map<Integer, String> formats = new HashMap<>();
    List<Integer> styles = new ArrayList<>();
    BitSet dates = new BitSet();
    for (Link link : first(links, "/styles").stream().toList()) {
      parse(
          link.part(),
          (element, attributes, text) -> {
            String id = get(attributes, "numFmtId");
            switch (element) {
              case "numFmt" -> formats.put(Integer.parseInt(id), get(attributes, "formatCode"));
              case "xf" -> styles.add(id.isEmpty() ? 0 : Integer.parseInt(id));
              case "cellStyleXfs" -> styles.clear();
              case "cellXfs" ->
                  IntStream.range(0, styles.size())
                      .filter(
                          i ->
                              DateUtil.isInternalDateFormat(styles.get(i))
                                  || DateUtil.isADateFormat(
                                      styles.get(i), formats.get(styles.get(i))))
                      .forEach(dates::set);
              default -> {}
            }
          });
    }
    return dates;
  }

  /** The parts that a part links to, by the link's id. Links to other files are left out. */
  private Map<String, Link> links(String part) throws IOException, SAXException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    Map<String, Link> links = new LinkedHashMap<>();
    parse(
        folder + "_rels/" + part.substring(folder.length()) + ".rels",
        (element, attributes, text) -> {
          String target = get(attributes, "Target");
          if (element.equals("Relationship") && !get(attributes, "TargetMode").equals("External")) {
            links.put(
                get(attributes, "Id"),
                new Link(
                    get(attributes, "Type"),
                    target.startsWith("/") ? target.substring(1) : folder + target));
          }
        });
    return links;
  }

  private static Optional<Link> first(Map<String, Link> links, String type) {
    return links.values().stream().filter(link -> link.type().endsWith(type)).findFirst();
  }

  private static String get(Map<String, String> attributes, String name) {
    return attributes.getOrDefault(name, "");
  }

  /** Decodes the _x000A_ escapes of the file format. */
  static String unescape(String text) {
    return text.contains("_x") ? new XSSFRichTextString(text).getString() : text;
  }

  /** Is told of each element as it ends. */
  @FunctionalInterface
  private interface Visitor {
    void visit(String element, Map<String, String> attributes, String text);
  }

  private void parse(String part, Visitor visitor) throws IOException, SAXException {
    Deque<Map<String, String>> open = new ArrayDeque<>();
    StringBuilder text = new StringBuilder();
    parse(
        part,
        new DefaultHandler() {
          @Override
          public void startElement(
              String uri, String name, String qualified, Attributes attributes) {
            Map<String, String> values = new HashMap<>(0);
            for (int i = 0; i < attributes.getLength(); i++) {
              values.put(attributes.getLocalName(i), attributes.getValue(i));
            }
            open.push(values);
            text.setLength(0);
          }

          @Override
          public void characters(char[] characters, int start, int length) {
            SheetHandler.append(text, characters, start, length);
          }

          @Override
          public void endElement(String uri, String name, String qualified) {
            visitor.visit(name, open.pop(), text.toString());
          }
        });
  }

  private void parse(String part, DefaultHandler handler) throws IOException, SAXException {
    ZipEntry entry = zip.getEntry(part);
    if (entry == null) {
      entry =
          zip.stream()
              .filter(each -> each.getName().equalsIgnoreCase(part))
              .findFirst()
              .orElseThrow(() -> new IOException("the part " + part + " is missing"));
    }
    try (InputStream in = zip.getInputStream(entry)) {
      parser.setContentHandler(handler);
      parser.setErrorHandler(handler);
      parser.parse(new InputSource(in));
    } catch (Enough expected) {
      // The rest of the part is not wanted.
    }
  }
}
