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
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Topic;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Topics;
import org.cohortbook.model.step.ControlYears;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.table.read.TableSources;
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
  private final Map<String, Manifest.Entry> manifest = new LinkedHashMap<>();
  private final List<Grid> groupSheets = new ArrayList<>();
  private final List<Grid> others = new ArrayList<>();
  private final Map<String, Map<Place, Address>> found = new ConcurrentHashMap<>();
  private final AddressMap<Place> places = new AddressMap<>();
  private final AddressMap<String> codes = new AddressMap<>();
  private final AddressMap<Boolean> ours = new AddressMap<>();
  private final List<Address> formulas;
  private final List<Address> statusCells;
  private final Set<Address> broken = ConcurrentHashMap.newKeySet();
  private final Map<String, String> rewritten = new HashMap<>();
  private final Map<Address, Manifest.Fingerprint> unlinked = new ConcurrentHashMap<>();
  private final Map<String, Address> tableEnds = new ConcurrentHashMap<>();
  private final Optional<TableLinks> links;
  private final Map<String, Manifest.Entry> entries;
  private final Map<String, String> earlierNames;
  private @Nullable Grid about;

  /** The survey of a workbook that has no sheets yet. */
  public static Survey empty(Catalog catalog) {
    return new Survey(Book.empty(), catalog);
  }

  public Survey(Book book, Catalog catalog) {
    this(book, catalog, Map.of());
  }

  /**
   * {@code replaced} gives, for each sheet that the run writes anew or removes, its table's name.
   */
  public Survey(Book book, Catalog catalog, Map<String, String> replaced) {
    this.replaced = replaced;
    this.book = book;
    this.catalog = catalog;
    links = TableLinks.read(book);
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
    Cores.forEach(sheets.size(), i -> recognize(sheets.get(i)));
    formulas = book.formulas();
    statusCells = formulas.stream().filter(cell -> StatusCell.is(book.get(cell))).toList();
    statusCells.forEach(cell -> ours.put(cell, true));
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
      manifest.put(sheet.name(), entry);

      return;
    }
    Optional<Map<Place, Address>> laidOut = catalog.findPlaces(sheet);
    if (laidOut.isPresent()) {
      groupSheets.add(sheet);
      found.put(sheet.name(), laidOut.get());
      if (entry != null) {
        manifest.put(sheet.name(), entry);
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
    Manifest.Entry entry = manifest.get(sheet.name());
    if (entry != null && entry.kind() == Page.Kind.TABULAR) {
      found.put(sheet.name(), entry.findOn(sheet));
    }
    found(sheet.name()).forEach((place, cell) -> places.put(cell, place));
  }

  /** Tells the cells that still hold what a run wrote. The places of all sheets must be known. */
  private void recognize(Grid sheet) {
    Manifest.Entry entry = manifest.get(sheet.name());
    if (entry != null) {
      places.forEach(
          sheet.name(),
          (cell, place) -> {
            String code = entry.codes().get(place);
            if (code != null) {
              recognize(cell, sheet.get(cell.row(), cell.column()), code, entry.links().get(place));
            }
          });
    }
  }

  private void recognize(Address cell, Content content, String code, @Nullable String link) {
    codes.put(cell, code);
    if (code.equals(Manifest.OPEN)) {
      return;
    }
    String formula = content.formula();
    // Deleting the rows of an input table breaks our formulas without making them the user's.
    boolean isBroken = formula != null && formula.contains("#REF!");
    if (isBroken) {
      broken.add(cell);
    }
    if (isBroken
        || Book.UNREAD_FORMULA.equals(formula)
        || (!content.isEmpty() && isAsWritten(cell, content, code, link))) {
      ours.put(cell, true);
    }
  }

  private boolean isAsWritten(Address cell, Content content, String code, @Nullable String link) {
    Manifest.Fingerprint print = Manifest.fingerprint(content, cell.sheet(), places, earlierNames);
    if (!print.code().equals(code) || print.tableReads().isEmpty()) {
      return print.code().equals(code);
    }
    if (link != null && links.isPresent()) {
      return links.get().match(print.tableReads(), link);
    }
    // Release 1 kept no links. But it never pointed at a cell beside or below a table.
    unlinked.put(cell, print);
    return print.tableReads().stream().map(FormulaText.Range::first).noneMatch(this::isPastTable);
  }

  /** Whether the cell holds something beside or below the table on its sheet. */
  boolean isPastTable(Address cell) {
    Address end = tableEnds.computeIfAbsent(cell.sheet(), this::findTableEnd);
    return end.row() >= 0
        && !book.get(cell).isEmpty()
        && (cell.row() > end.row() || cell.column() > end.column());
  }

  private Address findTableEnd(String sheet) {
    Optional<Grid> grid = book.find(sheet);
    Optional<TableKind> kind = TableSources.kindOf(sheet, TableKind.standard());
    int row = -1;
    int column = -1;
    if (grid.isPresent() && kind.isPresent()) {
      for (Row each : TableReader.read(grid.get(), kind.get(), new Problems()).rows()) {
        for (Datum datum : each.data()) {
          row = Math.max(row, datum.origin().row());
          column = Math.max(column, datum.origin().column());
        }
      }
    }
    return new Address(sheet, row, column);
  }

  /**
   * Whether a formula that is taken for ours differs from the {@code wanted} one only in the table
   * cells that it reads, and nothing tells whether the table was sorted or the formula edited.
   */
  boolean mayBeRepointed(Address cell, Manifest.Fingerprint wanted) {
    Manifest.Fingerprint present = unlinked.get(cell);
    return present != null
        && isOurs(cell)
        && present.code().equals(wanted.code())
        && !present.equals(wanted);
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
    Manifest.Entry entry = manifest.get(sheet);
    return entry != null && entry.codes().containsKey(place) && !found(sheet).containsKey(place);
  }

  /** Whether a report that was read whole has other texts than a run wrote on it. */
  boolean isRetyped(Grid report) {
    Manifest.Entry entry = entries.get(report.name());
    return entry != null
        && book.features(report.name()).isWhole()
        && !entry.equals(Manifest.ofReport(entry.page(), report.contents()));
  }

  public boolean isListed(String sheet) {
    return manifest.containsKey(sheet);
  }

  /**
   * Whether the summary is that of version 1.0.0, which holds the totals itself. It stays so, since
   * the user's formulas and notes may depend on its cells.
   */
  public boolean hasFirstSummary() {
    return manifest.values().stream()
        .anyMatch(
            entry ->
                entry.page().equals(Topics.SUMMARY.name())
                    && entry.codes().containsKey(Place.ofLabel("Population")));
  }

  /**
   * Whether a sheet of the user's was there before any table had its name: the workbook is of
   * version 1.0.0, which had no setting control_years, or a run since has recorded the sheet as
   * such.
   */
  public boolean isOlderThanItsName(String sheet) {
    return Manifest.OLDER.equals(entries.get(sheet))
        || hasFirstSummary()
        || (about != null
            && about
                .contents()
                .noneMatch(cell -> cell.text().equals(ControlYears.SETTING.setting().name())));
  }

  /** Whether a run wrote it for several areas of a regional model. */
  public boolean isRegion() {
    return hasPage(Topics.ALL_AREAS)
        || manifest.values().stream()
            .anyMatch(
                entry ->
                    entry.kind() == Page.Kind.FIGURE && GroupSheet.of(entry.page()).area() != null);
  }

  public boolean hasPage(Topic topic) {
    return entries.values().stream()
        .anyMatch(entry -> entry.kind() == Page.Kind.TABULAR && entry.page().equals(topic.name()));
  }

  /** Whether a run wrote it for all its areas and scenarios together. */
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
    Manifest.Entry entry = manifest.get(sheet);
    return entry == null ? sheet.strip() : entry.page();
  }

  /** Whether the cell still holds just what a run wrote there. */
  public boolean isOurs(Address cell) {
    return ours.has(cell);
  }

  /** The computed cells whose formulas hold #REF!. Whose formulas they were cannot be told. */
  public List<Address> broken() {
    return broken.stream().sorted(Address.BY_COLUMN).toList();
  }

  /** Whether a run wrote a result into the cell, whatever it holds now. */
  public boolean wroteResult(Address cell) {
    String code = codes.get(cell);
    return code != null && !code.equals(Manifest.OPEN);
  }

  /** Whether the cell is a part of a page. */
  public boolean isLaidOut(Address cell) {
    return isListed(cell.sheet()) ? codes.has(cell) : places.has(cell);
  }

  /** The cells that show the status. */
  public List<Address> statusCells() {
    return statusCells;
  }

  /** The cells whose formulas no run wrote. */
  public List<Address> userFormulas() {
    return formulas.stream().filter(cell -> !ours.has(cell)).toList();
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
                        && isOfOneArea(sheet, GroupSheet.of(page.name()))))
        .findFirst();
  }

  /** Whether a group's sheet from a workbook of one area is the one that a region wants. */
  private boolean isOfOneArea(String sheet, GroupSheet wanted) {
    return wanted.area() != null
        && pageOn(sheet).equals(wanted.group())
        && GroupSheet.areaInTitle(book.sheet(sheet), wanted.group())
            .filter(wanted.area()::equals)
            .isPresent();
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
