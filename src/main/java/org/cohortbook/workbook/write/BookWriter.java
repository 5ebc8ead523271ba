package org.cohortbook.workbook.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.StatusCell;
import org.cohortbook.workbook.layout.TopicPages;
import org.cohortbook.workbook.ooxml.Archive;
import org.cohortbook.workbook.ooxml.ArchiveCopy;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.ooxml.Xml;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Naming;
import org.cohortbook.workbook.reconcile.SheetEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.CellEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.Styling;
import org.jspecify.annotations.Nullable;

/** Writes a copy of a workbook with the edits made. Parts that need no edit are not unpacked. */
final class BookWriter {
  private final Book book;
  private final @Nullable Archive source;
  private final ArchiveCopy copy;
  private final String mainPart;
  private final WorkbookPart workbook;
  private final Optional<String> stylesPart;
  private final Styles styles;
  private final Patches patches;
  private boolean opensOnResults;

  /** With no {@code source}, the workbook is new, and takes what it can from the book. */
  private BookWriter(Book book, @Nullable Archive source, Patches patches) throws IOException {
    this.patches = patches;
    this.book = book;
    this.source = source;
    copy = new ArchiveCopy(source);
    if (source == null) {
      mainPart = "xl/workbook.xml";
      workbook = WorkbookPart.blank(book.options());
      stylesPart = Optional.empty();
      describeNewFile();
    } else {
      mainPart = source.linked(Archive.ROOT, "officeDocument").orElseThrow();
      workbook = new WorkbookPart(source.read(mainPart));
      stylesPart = source.linked(mainPart, "styles");
    }
    styles =
        new Styles(
            book,
            source != null && stylesPart.isPresent()
                ? source.read(stylesPart.get())
                : Element.root("styleSheet", Xml.SPREADSHEET));
  }

  /**
   * Writes the workbook.
   *
   * @param values new values for cells of the user's; a formula there stays
   * @return the names of the parts that are new or changed
   */
  static Set<String> write(
      Book book,
      List<SheetEdit> edits,
      Map<Address, Content> values,
      Patches patches,
      Naming naming,
      Seal seal,
      OutputStream out)
      throws IOException {
    boolean copies = !book.sheets().isEmpty() && book.format().isWritable();
    try (Archive source = copies ? new Archive(book.file()) : null) {
      return new BookWriter(book, source, patches).write(edits, values, naming, seal, out);
    }
  }

  private void describeNewFile() throws IOException {
    copy.link(Archive.ROOT, "officeDocument", mainPart);
    Element core =
        Element.root(
            "coreProperties",
            "http://schemas.openxmlformats.org/package/2006/metadata/core-properties");
    core.children()
        .add(Element.root("creator", "http://purl.org/dc/elements/1.1/").text("Cohortbook"));
    copy.put("docProps/core.xml", core);
    copy.setType("docProps/core.xml", ArchiveCopy.packageType("core-properties"));
    copy.link(Archive.ROOT, "metadata/core-properties", "docProps/core.xml");
  }

  private Set<String> write(
      List<SheetEdit> edits,
      Map<Address, Content> values,
      Naming naming,
      Seal seal,
      OutputStream out)
      throws IOException {
    // A template or an add-in becomes a workbook, since Excel holds the type to the extension.
    copy.setType(
        mainPart,
        book.format() == Book.Format.XLSM
            ? "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
            : ArchiveCopy.documentType("spreadsheetml.sheet.main"));
    // Excel rebuilds a missing calculation chain, but calls the file damaged if the chain lists a
    // cell without a formula.
    copy.unlink(mainPart, link -> link.kind().equals("calcChain"));

    Map<String, List<CellEdit>> cells = new LinkedHashMap<>();
    if (source == null) {
      for (Grid sheet : book.sheets()) {
        addSheet(sheet.name(), false);
        cells.put(sheet.name(), OldWorkbook.cells(sheet));
      }
      OldWorkbook.defineNames(book, workbook);
    }
    values.forEach(
        (cell, value) ->
            cells
                .computeIfAbsent(cell.sheet(), absent -> new ArrayList<>())
                .add(new CellEdit(cell, value, null, Styling.KEEP)));
    patches.sheets().forEach(sheet -> cells.putIfAbsent(sheet, List.of()));
    patchAttachments();
    openOnResults(edits, cells.keySet());
    for (SheetEdit edit : edits) {
      List<CellEdit> earlier = Objects.requireNonNullElse(cells.remove(edit.sheet()), List.of());
      if (edit.isRemoved()) {
        String id = workbook.linkId(edit.sheet()).orElseThrow();
        copy.unlink(mainPart, link -> link.id().equals(id));
        workbook.remove(edit.sheet());
      } else {
        putSheet(edit.sheet(), edit, edit.alignment().isNew() ? List.of() : earlier);
      }
    }
    for (Map.Entry<String, List<CellEdit>> sheet : cells.entrySet()) {
      putSheet(sheet.getKey(), null, sheet.getValue());
    }
    for (int i = patches.leading().size() - 1; i >= 0; i--) {
      workbook.moveAfter(patches.leading().get(i), edits.get(0).sheet());
    }
    patches.names().forEach(workbook::redefine);
    Address status = edits.get(0).status();
    if (status != null && !StatusCell.isNameTaken(book)) {
      workbook.define(StatusCell.NAME, "", Address.prefix(status.sheet()) + status.absolute());
    }
    naming.dropped().forEach(name -> workbook.undefine(name, ""));
    naming.formulas().forEach((name, formula) -> workbook.define(name.toString(), "", formula));
    putStyles();
    return copy.write(out, mainPart, workbook.finish(), seal);
  }

  /**
   * A new first sheet goes to the front, and the workbook opens on it. The sheet that was selected
   * must be deselected, or Excel would type into both. If that sheet is copied untouched, it cannot
   * be, so the workbook still opens on it.
   */
  private void openOnResults(List<SheetEdit> edits, Set<String> otherSheets) throws IOException {
    String first = edits.get(0).sheet();
    if (workbook.linkId(first).isEmpty()) {
      // Each sheet is put at the very front, so they are added in reverse order.
      addToFront(edits, TopicPages::isResult);
      addToFront(edits, page -> page.isReport(ReportPage.CHECKS));
      addToFront(edits, page -> page.isReport(ReportPage.CONTENTS));
      addSheet(first, true);
      opensOnResults =
          book.sheets().stream()
              .map(Grid::name)
              .filter(sheet -> book.features(sheet).isSelected() && !otherSheets.contains(sheet))
              .allMatch(sheet -> edits.stream().anyMatch(edit -> edit.sheet().equals(sheet)));
    }
    if (opensOnResults) {
      workbook.activate(first);
    }
  }

  /** Adds the new sheets that have such a page, apart from the first edit's, in their order. */
  private void addToFront(List<SheetEdit> edits, Predicate<Page> wanted) throws IOException {
    for (int i = edits.size() - 1; i > 0; i--) {
      SheetEdit edit = edits.get(i);
      if (wanted.test(edit.page()) && workbook.linkId(edit.sheet()).isEmpty()) {
        addSheet(edit.sheet(), true);
      }
    }
  }

  private void patchAttachments() throws IOException {
    if (source != null) {
      patches.patchCharts(copy);
      for (String sheet :
          patches.comments().keySet().stream().map(Address::sheet).distinct().toList()) {
        patches.patchComments(sheet, part(sheet), source, copy);
      }
    }
  }

  private void addSheet(String name, boolean first) throws IOException {
    String part =
        copy.newPart("xl/worksheets/sheet", ArchiveCopy.documentType("spreadsheetml.worksheet"));
    workbook.add(name, copy.link(mainPart, "worksheet", part), first);
  }

  private String part(String sheet) throws IOException {
    String id = workbook.linkId(sheet).orElseThrow();
    return copy.links(mainPart).stream()
        .filter(link -> link.id().equals(id))
        .findFirst()
        .orElseThrow()
        .part();
  }

  /**
   * Writes a sheet. The {@code earlier} changes are made first, and then those of any {@code edit}.
   */
  private void putSheet(String name, @Nullable SheetEdit edit, List<CellEdit> earlier)
      throws IOException {
    if (workbook.linkId(name).isEmpty()) {
      addSheet(name, false);
    }
    String part = part(name);
    Archive from = edit != null && edit.alignment().isNew() ? null : source;
    SheetSetup setup = edit == null ? null : new SheetSetup(edit, from == null, styles);
    if (setup != null && from == null) {
      copy.unlinkAll(part);
      setup.register(workbook);
    }
    Optional<String> drawing =
        edit == null ? Optional.empty() : new Charts(copy, source).draw(part, edit);
    List<CellEdit> cells = new ArrayList<>(earlier);
    cells.addAll(edit == null ? List.of() : edit.cells());
    cells.addAll(patches.cellsOf(name));
    Collections.sort(cells);

    SheetWriter.Surroundings surroundings =
        new SheetWriter.Surroundings() {
          @Override
          public void beforeRows(Element sheet) {
            if (opensOnResults) {
              sheet.all("sheetViews", "sheetView").forEach(view -> view.set("tabSelected", null));
            }
            if (setup != null) {
              setup.beforeRows(sheet);
            }
          }

          @Override
          public int height(int row) {
            return setup == null ? 0 : setup.height(row);
          }

          @Override
          public void afterRows(Element sheet) {
            patches.patchRules(name, sheet);
            if (source == null) {
              book.find(name).ifPresent(old -> OldWorkbook.merge(old, sheet));
            }
            if (setup != null) {
              setup.afterRows(sheet);
            }
            drawing.ifPresent(id -> sheet.ensure("drawing", SheetSetup.ORDER).setLinkId(id));
          }
        };
    copy.put(
        part,
        out -> {
          try (InputStream in =
              from == null
                  ? new ByteArrayInputStream(SheetWriter.EMPTY.getBytes(UTF_8))
                  : from.open(part)) {
            new SheetWriter(book, name, cells, styles, surroundings, out).copy(in);
          }
        });
  }

  /** The styles come after the sheets, whose cells add to them. */
  private void putStyles() throws IOException {
    String part = stylesPart.orElse("xl/styles.xml");
    if (stylesPart.isEmpty()) {
      copy.setType(part, ArchiveCopy.documentType("spreadsheetml.styles"));
      copy.unlink(mainPart, link -> link.kind().equals("styles"));
      copy.link(mainPart, "styles", part);
    }
    copy.put(part, styles.root());
  }
}
