package org.cohortbook.workbook.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.grid.InvalidInput;
import org.cohortbook.grid.Spelling;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.layout.FigureSheet;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.Tabular;
import org.cohortbook.workbook.read.Book;
import org.jspecify.annotations.Nullable;

/** What a workbook holds: which sheets and cells an earlier run wrote, and which are the user's. */
public final class Survey {
  private final Book book;
  private final Map<String, Manifest.Entry> manifest = new LinkedHashMap<>();
  private final List<FigureSheet> figures = new ArrayList<>();
  private final List<Grid> others = new ArrayList<>();
  private final Map<String, Map<Place, Address>> found = new HashMap<>();
  private final Map<Address, Place> places = new HashMap<>();
  private final Set<Address> ours = new HashSet<>();
  private final List<Address> broken = new ArrayList<>();
  private final Map<String, String> rewritten = new HashMap<>();
  private @Nullable Grid about;

  public Survey(Book book) {
    this.book = book;
    Map<String, Manifest.Entry> entries =
        book.sheets().stream()
            .filter(Manifest::is)
            .findFirst()
            .map(Manifest::read)
            .orElse(Map.of());
    for (Grid sheet : book.sheets()) {
      classify(sheet, entries.get(sheet.name().strip()));
    }
    found.values().forEach(cells -> cells.forEach((place, address) -> places.put(address, place)));
    manifest.forEach(
        (sheet, entry) ->
            entry.codes().forEach((place, code) -> recognize(found(sheet).get(place), code)));
  }

  private void classify(Grid sheet, Manifest.@Nullable Entry entry) {
    AboutPage.findFormat(sheet).ifPresent(cell -> takeAbout(sheet, cell));
    if (Manifest.is(sheet) || Book.isReport(sheet)) {
      rewritten.put(sheet.name(), Manifest.is(sheet) ? Manifest.NAME : ReportPage.title(sheet));
      return;
    }
    if (entry != null && entry.kind() == Page.Kind.TABULAR) {
      manifest.put(sheet.name(), entry);
      found.put(
          sheet.name(),
          Tabular.find(
              sheet, entry.codes().keySet().stream().map(Place::row).collect(Collectors.toSet())));
      return;
    }
    Optional<FigureSheet> figure = FigureSheet.find(sheet);
    if (figure.isPresent()) {
      figures.add(figure.get());
      found.put(sheet.name(), figure.get().places());
      if (entry != null) {
        manifest.put(sheet.name(), entry);
      }
    } else if (entry != null) {
      throw InvalidInput.at(
          sheet.origin(),
          "this group's sheet has lost its headings; expected a row that starts with MALE and has"
              + " SURV RATE and CLOSED columns");
    } else if (sheet != about) {
      others.add(sheet);
    }
  }

  private void takeAbout(Grid sheet, Address format) {
    if (about == null) {
      about = sheet;
    }
    Content version = book.get(format);
    if (version.isNumber() && version.number() > AboutPage.FORMAT) {
      throw InvalidInput.at(
          book.origin(format),
          "the workbook has format "
              + version.shown()
              + ", from a later Cohortbook; this one reads formats up to "
              + AboutPage.FORMAT);
    }
  }

  private void recognize(@Nullable Address cell, String code) {
    if (cell == null || code.equals(Manifest.OPEN)) {
      return;
    }
    Content content = book.get(cell);
    String formula = content.formula();
    // Deleting the rows of an input table breaks our formulas without making them the user's.
    boolean isBroken = formula != null && formula.contains("#REF!");
    if (isBroken) {
      broken.add(cell);
    }
    if (isBroken
        || Book.UNREAD_FORMULA.equals(formula)
        || (!content.isEmpty() && Manifest.code(content, cell.sheet(), places::get).equals(code))) {
      ours.add(cell);
    }
  }

  public Book book() {
    return book;
  }

  /** The About sheet, which marks a workbook as one that this program wrote. */
  public Optional<Grid> about() {
    return Optional.ofNullable(about);
  }

  public List<FigureSheet> figures() {
    return Collections.unmodifiableList(figures);
  }

  /** Input tables and the user's own sheets. */
  public List<Grid> others() {
    return Collections.unmodifiableList(others);
  }

  /** Whether every run writes the sheet anew. */
  public boolean isRewritten(String sheet) {
    return rewritten.containsKey(sheet);
  }

  public boolean isListed(String sheet) {
    return manifest.containsKey(sheet);
  }

  /** The name of the page on a sheet; for a group, its name in full. */
  public String pageOn(String sheet) {
    Manifest.Entry entry = manifest.get(sheet);
    return entry == null ? sheet.strip() : entry.page();
  }

  /** Whether the cell still holds just what a run wrote there. */
  public boolean isOurs(Address cell) {
    return ours.contains(cell);
  }

  /** The computed cells whose formulas hold #REF!. Whose formulas they were cannot be told. */
  public List<Address> broken() {
    return broken.stream()
        .sorted(
            Comparator.comparing(Address::sheet)
                .thenComparingInt(Address::column)
                .thenComparingInt(Address::row))
        .toList();
  }

  /** Whether a run wrote a result into the cell, whatever it holds now. */
  public boolean wroteResult(Address cell) {
    String code = code(cell);
    return code != null && !code.equals(Manifest.OPEN);
  }

  /** Whether the cell is a part of a page. */
  public boolean isLaidOut(Address cell) {
    return isListed(cell.sheet()) ? code(cell) != null : places.containsKey(cell);
  }

  private @Nullable String code(Address cell) {
    Manifest.Entry entry = manifest.get(cell.sheet());
    return entry == null ? null : entry.codes().get(places.get(cell));
  }

  /** The cells whose formulas no run wrote. */
  public List<Address> userFormulas() {
    List<Address> cells = new ArrayList<>();
    book.forEach(
        (cell, content) -> {
          if (content.formula() != null && !ours.contains(cell)) {
            cells.add(cell);
          }
        });
    return cells;
  }

  /** The sheet that already holds this page. */
  Optional<String> sheetOf(Page page) {
    if (page.kind() == Page.Kind.TABULAR && page.name().equals(AboutPage.NAME)) {
      return about().map(Grid::name);
    }
    Stream<String> sheets =
        switch (page.kind()) {
          case FIGURE -> figures.stream().map(figure -> figure.grid().name());
          case TABULAR -> tabularSheets().stream();
          case INPUT -> Stream.empty();
          case REPORT, HIDDEN ->
              book.sheets().stream().map(Grid::name).filter(rewritten::containsKey);
        };
    return sheets
        .filter(
            sheet ->
                Spelling.fold(rewritten.getOrDefault(sheet, pageOn(sheet)))
                    .equals(Spelling.fold(page.name())))
        .findFirst();
  }

  List<String> tabularSheets() {
    return manifest.keySet().stream()
        .filter(sheet -> requireNonNull(manifest.get(sheet)).kind() == Page.Kind.TABULAR)
        .toList();
  }

  /** Where the places of a sheet's page were found. */
  Map<Place, Address> found(String sheet) {
    return found.getOrDefault(sheet, Map.of());
  }
}
