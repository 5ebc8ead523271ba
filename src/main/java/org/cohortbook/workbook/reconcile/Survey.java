package org.cohortbook.workbook.reconcile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Topic;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Topics;
import org.cohortbook.model.step.ControlYears;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.TableKind;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.layout.GroupSheet;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.StatusCell;
import org.cohortbook.workbook.layout.Tabular;
import org.cohortbook.workbook.read.Book;
import org.jspecify.annotations.Nullable;

/** What a workbook holds: which sheets and cells an earlier run wrote, and which are the user's. */
public final class Survey {
  private final Book book;
  private final Catalog catalog;
  private final Map<String, String> replaced;

  /** The whole manifest, by the names that the sheets had when it was written. */
  private final Map<String, Manifest.Entry> entries;

  /** The entries of the sheets that still hold a page, by their present names. */
  private final Map<String, Manifest.Entry> listed = new LinkedHashMap<>();

  /** The sheets that are written anew, each with the name of its page. */
  private final Map<String, String> rewritten = new HashMap<>();

  private final Map<String, String> earlierNames;
  private final List<Grid> groupSheets = new ArrayList<>();
  private final List<Grid> others = new ArrayList<>();
  private final Map<String, Map<Place, Address>> found = new ConcurrentHashMap<>();
  private final AddressMap<Place> places = new AddressMap<>();
  private final Authorship authorship;
  private final List<Address> formulas;
  private final List<Address> statusCells;
  private @Nullable Grid about;

  /** The survey of a workbook that has no sheets yet. */
  public static Survey empty(Catalog catalog) {
    return new Survey(Book.empty(), catalog);
  }

  public Survey(Book book, Catalog catalog) {
    this(book, catalog, Map.of());
  }

  /**
   * {@code replaced} maps each input sheet that the run writes anew or removes to its table's name.
   */
  public Survey(Book book, Catalog catalog, Map<String, String> replaced) {
    this.replaced = replaced;
    this.book = book;
    this.catalog = catalog;
    entries =
        book.sheets().stream()
            .filter(Manifest::is)
            .findFirst()
            .map(Manifest::read)
            .orElse(Map.of());
    earlierNames = Renamings.find(book, entries, catalog);
    for (Grid sheet : book.sheets()) {
      classify(sheet, entry(sheet.name()));
    }
    List<Grid> sheets =
        book.sheets().stream()
            .sorted(Comparator.comparingInt(sheet -> -sheet.heightInMemory()))
            .toList();
    Cores.forEach(sheets.size(), i -> locate(sheets.get(i)));
    authorship = new Authorship(book, places, earlierNames);
    Cores.forEach(
        sheets.size(), i -> authorship.recognize(sheets.get(i), listed.get(sheets.get(i).name())));
    formulas = book.formulas();
    statusCells = formulas.stream().filter(cell -> StatusCell.is(book.get(cell))).toList();
    statusCells.forEach(authorship::claim);
  }

  /**
   * The manifest's entry for a sheet; null for a report or a sheet of the user's. Renaming a
   * group's sheet renames the group, except in a region.
   */
  private Manifest.@Nullable Entry entry(String sheet) {
    Manifest.Entry entry = entries.get(earlierNames.getOrDefault(sheet, sheet.strip()));
    if (entry == null || entry.kind() == Page.Kind.REPORT) {
      return null;
    }
    return isRenamed(sheet)
            && entry.kind() == Page.Kind.FIGURE
            && GroupSheet.of(entry.page()).area() == null
        ? new Manifest.Entry(sheet.strip(), entry.kind(), entry.codes(), entry.links())
        : entry;
  }

  private void classify(Grid sheet, Manifest.@Nullable Entry entry) {
    if (sheet.name().startsWith(AboutPage.NAME)
        || (entry != null && entry.page().equals(AboutPage.NAME))) {
      AboutPage.findFormat(sheet).ifPresent(cell -> takeAbout(sheet, cell));
    }
    if (replaced.containsKey(sheet.name())) {
      rewritten.put(sheet.name(), replaced.get(sheet.name()));
      return;
    }
    if (Manifest.is(sheet) || Book.isReport(sheet)) {
      rewritten.put(sheet.name(), Manifest.is(sheet) ? Manifest.NAME : ReportPage.title(sheet));
      return;
    }
    if (entry != null && entry.kind() == Page.Kind.TABULAR) {
      listed.put(sheet.name(), entry);

      return;
    }
    Optional<Map<Place, Address>> laidOut = catalog.findPlaces(sheet);
    if (laidOut.isPresent()) {
      groupSheets.add(sheet);
      found.put(sheet.name(), laidOut.get());
      if (entry != null) {
        listed.put(sheet.name(), entry);
      }
    } else if (entry != null) {
      throw InvalidInput.at(
          sheet.origin(),
          "this group's sheet has lost its headings; expected "
              + catalog.layouts().stream()
                  .map(SheetLayout::headings)
                  .collect(Collectors.joining(", or ")));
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
          "the workbook has format %s, from a later Cohortbook; this one reads formats up to %s"
              .formatted(version.shown(), AboutPage.FORMAT));
    }
  }

  /** Finds where the sheet has the places of its page. */
  private void locate(Grid sheet) {
    Manifest.Entry entry = listed.get(sheet.name());
    if (entry != null && entry.kind() == Page.Kind.TABULAR) {
      found.put(sheet.name(), entry.findOn(sheet));
    }
    found(sheet.name()).forEach((place, cell) -> places.put(cell, place));
  }

  Authorship authorship() {
    return authorship;
  }

  public Catalog catalog() {
    return catalog;
  }

  public Book book() {
    return book;
  }

  /** The About sheet, which marks a workbook as one that this program wrote. */
  public Optional<Grid> about() {
    return Optional.ofNullable(about);
  }

  /** The sheets in a model's own layout. */
  public List<Grid> groupSheets() {
    return Collections.unmodifiableList(groupSheets);
  }

  /** Input tables and the user's own sheets. */
  public List<Grid> others() {
    return Collections.unmodifiableList(others);
  }

  public boolean hasSheet(TableKind table) {
    return others.stream().anyMatch(sheet -> table.isCalled(sheet.name()));
  }

  /** Whether every run writes the sheet anew. */
  public boolean isRewritten(String sheet) {
    return rewritten.containsKey(sheet);
  }

  /** The sheets that every run writes anew. */
  List<String> rewrittenSheets() {
    return book.sheets().stream().map(Grid::name).filter(rewritten::containsKey).toList();
  }

  /** Whether the sheet is one of the rewritten ones that only some runs have. */
  boolean isOptional(String sheet) {
    String title = rewritten.getOrDefault(sheet, "");
    return replaced.containsKey(sheet)
        || (title.equals(sheet) && ReportPage.OPTIONAL.contains(title));
  }

  /** The cell in which a sheet of ours still has the title that a run gave it. */
  Optional<Address> title(String sheet) {
    return Optional.ofNullable(found(sheet).get(Place.ofLine(pageOn(sheet))));
  }

  public boolean isRenamed(String sheet) {
    return earlierNames.containsKey(sheet);
  }

  /** Whether a run wrote this place of the sheet, and its labels are no longer to be found. */
  boolean hasLost(String sheet, Place place) {
    Manifest.Entry entry = listed.get(sheet);
    return entry != null && entry.codes().containsKey(place) && !found(sheet).containsKey(place);
  }

  /**
   * Whether the user has changed a text on a report. False for a long one, which is not read to its
   * end.
   */
  boolean isRetyped(Grid report) {
    Manifest.Entry entry = entries.get(report.name());
    return entry != null
        && book.features(report.name()).isWhole()
        && !entry.equals(Manifest.ofReport(entry.page(), report.contents()));
  }

  /** Whether the manifest has the fingerprints of the sheet's cells. */
  public boolean isListed(String sheet) {
    return listed.containsKey(sheet);
  }

  /**
   * Whether the summary is that of version 1.0.0, which holds the totals itself. It stays so, since
   * the user's formulas and notes may depend on its cells.
   */
  public boolean hasFirstSummary() {
    return listed.values().stream()
        .anyMatch(
            entry ->
                entry.page().equals(Topics.SUMMARY.name())
                    && entry.codes().containsKey(Place.ofLabel("Population")));
  }

  /**
   * Whether a sheet that has a table's name is the user's own, from before that table existed. That
   * is so in a workbook of version 1.0.0, which has no setting control_years, and where a later run
   * has marked the sheet in the manifest.
   */
  public boolean isOlderThanItsName(String sheet) {
    return Manifest.OLDER.equals(entries.get(sheet))
        || hasFirstSummary()
        || (about != null
            && about
                .contents()
                .noneMatch(cell -> cell.text().equals(ControlYears.SETTING.setting().name())));
  }

  /** Whether a run wrote the workbook for several areas of a regional model. */
  public boolean isRegion() {
    return hasPage(Topics.ALL_AREAS)
        || listed.values().stream()
            .anyMatch(
                entry ->
                    entry.kind() == Page.Kind.FIGURE && GroupSheet.of(entry.page()).area() != null);
  }

  public boolean hasPage(Topic topic) {
    return entries.values().stream()
        .anyMatch(entry -> entry.kind() == Page.Kind.TABULAR && entry.page().equals(topic.name()));
  }

  /** Whether a run wrote the workbook for all its areas and scenarios together. */
  public boolean isWhole() {
    return isRegion() || hasPage(Topics.SIDE_BY_SIDE);
  }

  /** The cell of a drop-down that a run wrote. */
  public Optional<Address> dropDown(DropDown.Kind kind) {
    return tabularSheets().stream()
        .map(sheet -> found(sheet).get(Tabular.place(kind)))
        .filter(Objects::nonNull)
        .findFirst();
  }

  /**
   * Whether a run defined this name. One that the user defined is theirs, whatever it is called.
   */
  public boolean isOurs(Book.Name name) {
    return name.sheet().isEmpty() && entries.containsKey(Manifest.keyOfName(name.name()));
  }

  /** The name of the page on a sheet; for a group, its name in full. */
  public String pageOn(String sheet) {
    Manifest.Entry entry = listed.get(sheet);
    return entry == null ? sheet.strip() : entry.page();
  }

  /** Whether the cell still holds just what a run wrote there. */
  public boolean isOurs(Address cell) {
    return authorship.isOurs(cell);
  }

  /** The computed cells whose formulas hold #REF!. Whose formulas they were cannot be told. */
  public List<Address> broken() {
    return authorship.broken();
  }

  /** Whether a run wrote a result into the cell, whatever it holds now. */
  public boolean wroteResult(Address cell) {
    return authorship.wroteResult(cell);
  }

  /** Whether the cell is a part of a page. */
  public boolean isLaidOut(Address cell) {
    return isListed(cell.sheet()) ? authorship.isInManifest(cell) : places.has(cell);
  }

  /** The cells that show the status. */
  public List<Address> statusCells() {
    return statusCells;
  }

  /** The cells whose formulas no run wrote. */
  public List<Address> userFormulas() {
    return formulas.stream().filter(cell -> !isOurs(cell)).toList();
  }

  /** The sheet that already holds this page. */
  Optional<String> sheetOf(Page page) {
    if (AboutPage.is(page)) {
      return about().map(Grid::name);
    }
    Stream<String> sheets =
        switch (page.kind()) {
          case FIGURE -> groupSheets.stream().map(Grid::name);
          case TABULAR -> tabularSheets().stream();
          case INPUT -> replaced.keySet().stream();
          case REPORT, HIDDEN -> rewrittenSheets().stream();
        };
    return sheets
        .filter(
            sheet ->
                Spelling.fold(rewritten.getOrDefault(sheet, pageOn(sheet)))
                        .equals(Spelling.fold(page.name()))
                    || (page.kind() == Page.Kind.FIGURE
                        && wasOfOneArea(sheet, GroupSheet.of(page.name()))))
        .findFirst();
  }

  /**
   * Whether this is the wanted area's and group's sheet from before the workbook became a region's.
   */
  private boolean wasOfOneArea(String sheet, GroupSheet wanted) {
    return wanted.area() != null
        && pageOn(sheet).equals(wanted.group())
        && GroupSheet.areaInTitle(book.sheet(sheet), wanted.group())
            .filter(wanted.area()::equals)
            .isPresent();
  }

  List<String> tabularSheets() {
    return listed.keySet().stream()
        .filter(sheet -> requireNonNull(listed.get(sheet)).kind() == Page.Kind.TABULAR)
        .toList();
  }

  /** Where the places of a sheet's page were found. */
  Map<Place, Address> found(String sheet) {
    return found.getOrDefault(sheet, Map.of());
  }
}
