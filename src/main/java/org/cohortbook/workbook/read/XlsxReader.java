package org.cohortbook.workbook.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import org.apache.poi.ss.usermodel.DateUtil;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Limits;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.ooxml.Archive;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.ooxml.Xml;
import org.cohortbook.workbook.ooxml.XmlParser;
import org.cohortbook.workbook.read.SheetHandler.Keep;

/**
 * Streams the parts of an .xlsx file. POI's object model would take some fifty times the memory,
 * and would have to load the trace that no run reads.
 */
final class XlsxReader {
  private static final int SMALL_SHEET_BYTES = 1 << 18;

  private final Path file;
  private final Archive archive;
  private final String mainPart;
  private final Element main;
  private final Map<String, Archive.Link> sheets = new LinkedHashMap<>();
  private final SheetHandler.Context context;

  private XlsxReader(Path file, Archive archive) throws IOException {
    this.file = file;
    this.archive = archive;
    mainPart = findMainPart();
    main = archive.read(mainPart);
    Map<String, Archive.Link> links = new HashMap<>();
    archive.links(mainPart).forEach(link -> links.put(link.id(), link));
    for (Element sheet : main.all("sheets", "sheet")) {
      // Excel lists a module of an old workbook as a sheet that has no part.
      sheets.put(
          Xml.decode(sheet.get("name")),
          links.getOrDefault(sheet.linkId(), new Archive.Link("", "module", mainPart)));
    }
    if (sheets.isEmpty()) {
      throw InvalidInput.at(file, "this is not a workbook, or has no sheets");
    }
    boolean from1904 =
        main.all("workbookPr").stream().anyMatch(properties -> properties.isTrue("date1904"));
    context = new SheetHandler.Context(file, strings(), dateStyles(), from1904, new AtomicLong());
  }

  static Book read(Path file) throws IOException {
    try (Archive archive = new Archive(file)) {
      checkSize(archive, file);
      return new XlsxReader(file, archive).read();
    }
  }

  static void verify(Path file, Set<String> parts) throws IOException {
    try (Archive archive = new Archive(file)) {
      XlsxReader reader = new XlsxReader(file, archive);
      Map<String, XmlParser.Handler> handlers = new HashMap<>();
      parts.forEach(part -> handlers.put(part, (name, tag) -> {}));
      for (Map.Entry<String, Archive.Link> sheet : reader.sheets.entrySet()) {
        String part = sheet.getValue().part();
        if (archive.contentType(part).isEmpty() || !archive.has(part)) {
          throw new IOException("the sheet " + sheet.getKey() + " has no part or no content type");
        }
        handlers.replace(part, new SheetHandler(reader.context, sheet.getKey(), Keep.NONE));
      }
      archive.onAllCores(
          parts,
          part -> {
            archive.parse(part, requireNonNull(handlers.get(part)));
            return part;
          },
          part -> part);
    }
  }

  private String findMainPart() throws IOException {
    if (archive.has("mimetype")) {
      throw InvalidInput.at(file, "this is an OpenDocument file (.ods); " + BookReader.SAVE_AS);
    }
    String part =
        archive.links(Archive.ROOT).stream()
            .filter(link -> link.kind().equals("officeDocument"))
            .findFirst()
            .orElseThrow(() -> new IOException("it holds no workbook"))
            .part();
    boolean strict =
        archive.read(Archive.linksPart(Archive.ROOT)).children().stream()
            .anyMatch(link -> link.get("Type").matches(".*purl\\.oclc\\.org.*/officeDocument"));
    if (strict || part.endsWith(".bin")) {
      String kind = strict ? "a Strict Open XML workbook" : "a binary workbook (.xlsb)";
      throw InvalidInput.at(file, "this is " + kind + "; " + BookReader.SAVE_AS);
    }
    return part;
  }

  private Book read() throws IOException {
    List<Grid> grids = new ArrayList<>();
    Map<String, SheetFeatures> features = new HashMap<>();
    Map<String, SheetHandler> handlers =
        archive.onAllCores(
            sheets.keySet(),
            name -> readSheet(name, requireNonNull(sheets.get(name))),
            name -> requireNonNull(sheets.get(name)).part());
    for (String name : sheets.keySet()) {
      SheetHandler handler = requireNonNull(handlers.get(name));
      grids.add(handler.grid());
      features.put(name, handler.features());
    }
    List<Book.Name> names = new ArrayList<>();
    for (Element name : main.all("definedNames", "definedName")) {
      int scope = name.getInt("localSheetId", -1);
      names.add(
          new Book.Name(
              Xml.decode(name.get("name")),
              scope < 0 ? "" : grids.get(scope).name(),
              Xml.decode(name.text())));
    }
    boolean asDisplayed =
        main.all("calcPr").stream()
            .anyMatch(
                properties ->
                    !properties.get("fullPrecision").isEmpty()
                        && !properties.isTrue("fullPrecision"));
    boolean hasMacros = archive.contentType(mainPart).contains("macroEnabled");
    Book.Format format = hasMacros ? Book.Format.XLSM : Book.Format.XLSX;
    Book.Options options = new Book.Options(context.from1904(), asDisplayed);
    Book book = new Book(file, format, options, grids, names, features);
    return main.all("calcPr").stream().anyMatch(properties -> properties.isTrue("fullCalcOnLoad"))
        ? withoutStandIns(book)
        : book;
  }

  /**
   * Drops the stored values of formulas where they are only stand-ins: some scripts store 0 for
   * every formula, and ask Excel to compute them as it opens.
   */
  private static Book withoutStandIns(Book book) {
    Predicate<Content> isStandIn = content -> content.isNumber() && content.number() == 0;
    if (book.hasFormula(
        content -> !isStandIn.test(content) && content.kind() != Content.Kind.UNCOMPUTED)) {
      return book;
    }
    Map<Address, Content> uncomputed = new HashMap<>();
    book.formulas().stream()
        .filter(cell -> isStandIn.test(book.get(cell)))
        .forEach(cell -> uncomputed.put(cell, book.get(cell).as(Content.Kind.UNCOMPUTED)));
    return book.with(uncomputed);
  }

  /** A large sheet of the user's stays in the file until something reads its later rows. */
  private SheetHandler readSheet(String name, Archive.Link link) throws IOException {
    boolean worksheet = link.kind().equals("worksheet");
    boolean small = archive.entry(link.part()).getSize() < SMALL_SHEET_BYTES;
    Keep keep =
        !worksheet
            ? Keep.NONE
            : small || TableSources.kindOf(name, TableKind.standard()).isPresent()
                ? Keep.ALL
                : Keep.SAMPLE;
    SheetHandler handler = parse(archive, link.part(), name, keep);
    if (worksheet && handler.isCutShort() && handler.hasFormulas()) {
      handler.discard();
      handler = parse(archive, link.part(), name, Keep.ALL);
    } else if (worksheet && handler.isCutShort()) {
      long checksum = archive.entry(link.part()).getCrc();
      handler.grid().defer(handler.height(), () -> readAgain(link.part(), name, checksum));
    }
    handler.features().worksheet = worksheet;
    Attachments.read(archive, link.part(), name, handler.features());
    return handler;
  }

  private SheetHandler parse(Archive from, String part, String name, Keep keep) throws IOException {
    SheetHandler handler = new SheetHandler(context, name, keep);
    from.parse(part, handler);
    return handler;
  }

  private Grid readAgain(String part, String name, long checksum) {
    try (Archive again = new Archive(file)) {
      if (!again.has(part) || again.entry(part).getCrc() != checksum) {
        throw InvalidInput.at(file, "the file was saved during the run; run again");
      }
      return parse(again, part, name, Keep.ALL).grid();
    } catch (IOException failure) {
      throw BookReader.damaged(file, failure);
    }
  }

  /**
   * Refuses a file that unpacks to too much, or has a damaged part. The declared sizes can lie, so
   * each part is also measured.
   */
  private static void checkSize(Archive archive, Path file) throws IOException {
    Limits.checkUnpacked(archive.entries().stream().mapToLong(ZipEntry::getSize).sum(), file);
    AtomicLong size = new AtomicLong();
    archive.onAllCores(
        archive.entries().stream().map(ZipEntry::getName).toList(),
        part -> {
          ZipEntry entry = archive.entry(part);
          CRC32 sum = new CRC32();
          try (InputStream in = new CheckedInputStream(archive.open(entry.getName()), sum)) {
            long before = size.get();
            Limits.checkUnpacked(size.addAndGet(Limits.measure(in, before, file) - before), file);
          }
          if (sum.getValue() != entry.getCrc()) {
            throw new IOException(entry.getName() + " fails its checksum");
          }
          return sum;
        },
        part -> part);
  }

  private List<Content> strings() throws IOException {
    SharedStrings strings = new SharedStrings(file);
    for (String part : archive.linked(mainPart, "sharedStrings").stream().toList()) {
      archive.parse(part, strings);
    }
    return strings.contents();
  }

  private BitSet dateStyles() throws IOException {
    BitSet dates = new BitSet();
    for (String part : archive.linked(mainPart, "styles").stream().toList()) {
      Element styles = archive.read(part);
      Map<Integer, String> formats = new HashMap<>();
      styles
          .all("numFmts", "numFmt")
          .forEach(format -> formats.put(format.getInt("numFmtId", 0), format.get("formatCode")));
      List<Element> cells = styles.all("cellXfs", "xf");
      for (int i = 0; i < cells.size(); i++) {
        int id = cells.get(i).getInt("numFmtId", 0);
        dates.set(i, DateUtil.isADateFormat(id, formats.get(id)));
      }
    }
    return dates;
  }
}
