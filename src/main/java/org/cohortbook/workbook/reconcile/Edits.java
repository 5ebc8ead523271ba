package org.cohortbook.workbook.reconcile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Term;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.layout.Item;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.DrawnChart;
import org.cohortbook.workbook.reconcile.SheetEdit.CellEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.Styling;
import org.jspecify.annotations.Nullable;

/** Works out what to write so that a workbook shows a run and loses nothing of the user's. */
public final class Edits {
  private final Placement placement;
  private final Survey survey;
  private final Book book;
  private final Set<Meaning> overrides;
  private final boolean inputsOnly;
  private final Problems problems;
  private final AddressMap<Place> places = new AddressMap<>();
  private final AddressMap<Content> shown = new AddressMap<>();
  private final Map<String, Manifest.Entry> manifest = new LinkedHashMap<>();
  private final Obstacles obstacles;
  private final ChartEdits charts;
  private final TableLinks links = new TableLinks();
  private final List<Address> repointed = new ArrayList<>();
  private final List<SheetEdit> sheets = new ArrayList<>();

  /** With {@code inputsOnly}, computed cells are formatted and left empty. */
  public Edits(Placement placement, Set<Meaning> overrides, boolean inputsOnly) {
    this(placement, overrides, inputsOnly, true);
  }

  private Edits(
      Placement placement, Set<Meaning> overrides, boolean inputsOnly, boolean guardsReaders) {
    this.placement = placement;
    this.overrides = overrides;
    this.inputsOnly = inputsOnly;
    survey = placement.survey();
    book = survey.book();
    problems = placement.results().problems();
    obstacles = new Obstacles(survey, problems);
    Cores.forEach(placement.sheets().size(), i -> recordPlaces(placement.sheets().get(i)));
    List<List<CellEdit>> cells = placement.sheets().stream().map(this::edit).toList();
    placement.noteLongFormulas();
    charts = new ChartEdits(placement, shown);
    for (int i = 0; i < cells.size(); i++) {
      Alignment sheet = placement.sheets().get(i);
      boolean reshaped =
          !sheet.vacated().isEmpty()
              || sheet.page().items().stream()
                  .anyMatch(item -> item.term() != null && sheet.before(item) == null);
      sheets.add(
          new SheetEdit(
              sheet, reshaped, cells.get(i), charts.of(sheet), charts.dropped(sheet), null));
    }
    if (guardsReaders
        && placement.sheets().stream()
            .anyMatch(sheet -> !sheet.vacated().isEmpty() || sheet.isRetired())) {
      new LayoutChange(placement, changes().keySet(), charts).check();
    }
    if (!repointed.isEmpty()) {
      problems.note(
          book.origin(),
          Spelling.some(repointed)
              + " read other cells of a table than their rules do, so the rules were put back."
              + " That is right after the table was sorted or edited. If you pointed them there"
              + " yourself, do so again in the result, which will keep it");
    }
    problems.throwIfAny();
  }

  /**
   * Edits that may move cells which the user's formulas, names or charts read. The caller must
   * point those at the new cells.
   */
  public static Edits unguarded(Placement placement) {
    return new Edits(placement, Set.of(), false, false);
  }

  /** What the user has put into a chart: all that it reads or, in one of ours, the added series. */
  public List<String> usersReferences(DrawnChart chart) {
    return charts.usersReferences(chart);
  }

  /** The edits, with these further pages and the manifest after them. */
  public List<SheetEdit> with(List<Page> pages, Naming naming) {
    List<SheetEdit> all = new ArrayList<>(sheets);
    Consumer<Page> add =
        page -> {
          Alignment sheet = placement.align(page);
          all.add(new SheetEdit(sheet, edit(sheet)));
          if (page.kind() == Page.Kind.REPORT) {
            manifest.put(
                sheet.sheet(),
                Manifest.ofReport(page.name(), page.items().stream().map(Item::content)));
          }
        };
    pages.forEach(add);
    for (Grid sheet : survey.others()) {
      if (TableSources.kindOf(sheet.name(), placement.results().tables().schema().laterTables())
              .filter(kind -> !TableReader.fits(sheet, kind))
              .isPresent()
          && survey.isOlderThanItsName(sheet.name())) {
        manifest.put(sheet.name(), Manifest.OLDER);
      }
    }
    naming
        .formulas()
        .keySet()
        .forEach(name -> manifest.put(Manifest.keyOfName(name.toString()), Manifest.NAME_DEFINED));
    add.accept(Manifest.page(manifest));
    if (!links.isEmpty() || survey.isRewritten(TableLinks.NAME)) {
      add.accept(links.page());
    }
    for (String sheet : survey.rewrittenSheets()) {
      if (survey.isOptional(sheet) && all.stream().noneMatch(edit -> edit.sheet().equals(sheet))) {
        all.add(new SheetEdit(Alignment.retired(sheet, survey, false), List.of()));
      }
    }
    return all;
  }

  /** The cells whose content changes. */
  public Map<Address, Content> changes() {
    Map<Address, Content> changes = new HashMap<>();
    for (SheetEdit sheet : sheets) {
      sheet.cells().stream()
          .filter(cell -> cell.content() != null)
          .forEach(
              cell ->
                  changes.put(
                      new Address(sheet.sheet(), cell.row(), cell.column()), cell.content()));
    }
    return changes;
  }

  private List<CellEdit> edit(Alignment sheet) {
    List<CellEdit> cells = new ArrayList<>(sheet.page().items().size());
    Set<Address> vacated = new HashSet<>(sheet.vacated());
    Manifest.Entry entry =
        new Manifest.Entry(
            sheet.page().name(),
            sheet.page().kind(),
            new LinkedHashMap<>(2 * sheet.page().cells().size()),
            new HashMap<>());
    List<Item> items = sheet.page().items();
    Content[] contents = new Content[items.size()];
    Manifest.Fingerprint[] prints = new Manifest.Fingerprint[items.size()];
    Cores.forEachOfMany(
        items.size(),
        i -> {
          Item item = items.get(i);
          contents[i] = content(item, sheet.target(item));
          if (item.place() != null && !isInput(item, contents[i])) {
            prints[i] =
                Manifest.fingerprint(
                    toFingerprint(item, contents[i]), sheet.sheet(), places, Map.of());
          }
        });
    for (Item item : items) {
      Place place = item.place();
      Address target = sheet.target(item);
      Content content = contents[item.index()];
      if (place != null) {
        record(sheet, item, prints[item.index()], entry);
        shown.put(target, content);
      }
      Style style =
          item.term() instanceof Cell cell && placement.isInput(cell)
              ? item.style().as(Style.Role.INPUT)
              : item.style();
      if (sheet.isNew()) {
        cells.add(new CellEdit(target, content, style, Styling.ALWAYS));
      } else if (place != null) {
        update(sheet, item, content, style)
            .ifPresent(
                edit -> {
                  cells.add(edit);
                  vacated.remove(target);
                });
      }
      if (item.term() != null && !book.sheets().isEmpty()) {
        refuseMovedFormula(item, target);
      }
    }
    vacated.forEach(cell -> cells.add(CellEdit.clearing(cell)));
    if (sheet.isRetired() && !sheet.isRemoved()) {
      survey.title(sheet.sheet()).ifPresent(title -> cells.add(retiredTitle(title)));
    }
    if (!entry.codes().isEmpty()) {
      manifest.put(sheet.sheet(), entry);
    }
    Collections.sort(cells);
    return cells;
  }

  /** Enters a cell into the manifest. An input has no fingerprint. */
  private void record(
      Alignment sheet, Item item, Manifest.@Nullable Fingerprint print, Manifest.Entry entry) {
    Place place = requireNonNull(item.place());
    if (print == null) {
      entry.codes().put(place, Manifest.INPUT);
      return;
    }

    entry.codes().put(place, print.code());
    if (!print.tableReads().isEmpty()) {
      entry.links().put(place, links.add(print.tableReads()));
      Address before = sheet.before(item);
      if (before != null && survey.authorship().mayBeRepointed(before, print)) {
        repointed.add(before);
      }
    }
  }

  private CellEdit retiredTitle(Address title) {
    Content text = Content.of(book.get(title).text() + " (no longer part of the model)");
    return new CellEdit(title, text, null, Styling.KEEP);
  }

  private Content content(Item item, Address target) {
    if (item.term() instanceof Cell cell) {
      boolean blank = inputsOnly && (!placement.isInput(cell) || isPlaceholder(cell));
      return blank ? Content.BLANK : placement.content(cell);
    }
    if (item.term() instanceof Datum datum) {
      Content value = Content.of(datum);
      // Only a setting has a place. If its value is on a settings sheet, About points at that cell.
      Address home = item.place() == null ? target : requireNonNull(placement.find(datum));
      return home.equals(target) ? value : value.withFormula(home.toString());
    }
    return item.sentence() == null
        ? item.content()
        : item.content().withFormula(placement.formula(item.sentence(), target.sheet()));
  }

  /**
   * The content to fingerprint. For an overridden cell that has no formula, it is the rule's value,
   * so that the next run still sees an override.
   */
  private Content toFingerprint(Item item, Content content) {
    return content.formula() == null && item.term() instanceof Cell cell && isOverridden(cell)
        ? Content.of(cell.byRule() + 0.0)
        : content;
  }

  public boolean isOverridden(Cell cell) {
    return !overrides.isEmpty() && overrides.contains(cell.meaning());
  }

  private static boolean isPlaceholder(Cell cell) {
    return Placement.unwrapped(cell.definition()) instanceof Datum datum
        && datum.origin().equals(SheetLayout.STAND_IN);
  }

  private boolean isInput(Item item, Content content) {
    if (item.term() instanceof Cell cell) {
      return inputsOnly || placement.isInput(cell);
    }
    return item.style().role() == Style.Role.SETTING && content.formula() == null;
  }

  /** The edit of one item on an existing sheet; none for a label that the user has replaced. */
  private Optional<CellEdit> update(Alignment sheet, Item item, Content content, Style style) {
    Address target = sheet.target(item);
    Address before = sheet.before(item);
    Content present = book.get(target);
    boolean stays = target.equals(before);
    boolean isValue = item.term() != null || item.style().role() == Style.Role.SETTING;
    boolean free = present.isEmpty() || sheet.vacated().contains(target) || survey.isOurs(target);
    if (!isValue
        && (!free
            || (stays
                && present.shown().equals(content.shown())
                && present.kind() != content.kind()))) {
      return Optional.empty();
    }
    if (!stays) {
      obstacles.check(sheet, item, free);
    }
    boolean wasInput = placement.holdsInput(target) && !survey.wroteResult(target);
    boolean changesRole =
        item.term() instanceof Cell modelCell
            && (placement.isInput(modelCell) ? survey.wroteResult(target) : wasInput);
    Styling styling = stays && !changesRole ? Styling.IF_PLAIN : Styling.ALWAYS;
    Content written = content;
    if (item.term() instanceof Cell cell && isOverridden(cell)) {
      styling = Styling.OVERRIDE;
      written = stays ? null : Content.of(cell.value());
      shown.put(target, Content.of(cell.value()));
    } else if (stays && source(item).filter(target::equals).isPresent()) {
      written = null;
    }
    if (written != null && present.formula() != null) {
      obstacles.checkArray(target, places::has);
    }
    return Optional.of(new CellEdit(target, written, style, styling));
  }

  /** The cell of the workbook that an input item's value was read from. */
  private Optional<Address> source(Item item) {
    Term term =
        item.term() instanceof Cell cell && placement.isInput(cell)
            ? Placement.unwrapped(cell.definition())
            : item.term();
    return term instanceof Datum datum
        ? Optional.ofNullable(placement.findBefore(datum))
        : Optional.empty();
  }

  /**
   * Refuses a new layout that would move a formula of the user's, whose references would then be
   * wrong.
   */
  private void refuseMovedFormula(Item item, Address target) {
    Optional<Address> from =
        item.term() instanceof Cell cell && isOverridden(cell)
            ? Optional.ofNullable(placement.findBefore(cell))
            : source(item);
    Address cell = from.orElse(target);
    if (!cell.equals(target)
        && book.get(cell).formula() != null
        && !survey.others().contains(book.sheet(cell.sheet()))) {
      problems.error(
          book.origin(cell),
          "the new layout would move this formula to "
              + target
              + "; replace it with its value, or put it on a table sheet, and run again");
    }
  }

  private void recordPlaces(Alignment sheet) {
    for (Item item : sheet.page().items()) {
      if (item.place() != null) {
        places.put(sheet.target(item), item.place());
      }
    }
  }
}
