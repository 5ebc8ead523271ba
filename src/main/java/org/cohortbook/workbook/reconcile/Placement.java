package org.cohortbook.workbook.reconcile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.CellMap;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Term;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Results;
import org.cohortbook.model.Sentence;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.layout.Formulas;
import org.cohortbook.workbook.layout.GroupSheet;
import org.cohortbook.workbook.layout.Item;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReadyTables;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.SafeNames;
import org.cohortbook.workbook.layout.TablePages;
import org.cohortbook.workbook.layout.TopicPages;
import org.cohortbook.workbook.read.Book;
import org.jspecify.annotations.Nullable;

/** Where every cell and datum of a run stands in a workbook, and the formula of each cell. */
public final class Placement {
  /** Excel's limit is 8,192 characters. */
  private static final int LONGEST_FORMULA = 8000;

  /** Excel nests functions 64 deep. */
  private static final int DEEPEST_FORMULA = 64;

  private final Results results;
  private final Survey survey;
  private final SafeNames names;
  private final Map<Page, String> claimed = new HashMap<>();
  private final List<Alignment> sheets = new ArrayList<>();
  private final CellMap<Address> addresses = new CellMap<>();
  private final Map<Datum, Address> data = new HashMap<>();
  private final CellMap<Address> before = new CellMap<>();
  private final CellMap<Content> contents = new CellMap<>();
  private final Set<String> tooLong = new ConcurrentSkipListSet<>();
  private final List<Cell> cells = new ArrayList<>();
  private final Set<Address> inputCells = new HashSet<>();
  private final Formulas formulas = new Formulas(this::find);
  private final InputLocations locations;

  /** With {@code inputsOnly}, the pages that hold no input are left out. */
  public Placement(Results results, Survey survey, boolean inputsOnly) {
    this.results = results;
    this.survey = survey;
    names = SafeNames.ofSheets(survey.book().sheets().stream().map(Grid::name).toList());
    List<Page> topics = TopicPages.of(results, this::hasOwnLayout, survey.hasFirstSummary());
    List<Page> figures =
        survey.catalog().layouts().stream()
            .flatMap(layout -> layout.pages(results).stream())
            .toList();
    Stream.concat(topics.stream(), figures.stream()).forEach(page -> cells.addAll(page.cells()));
    Set<Column> shown = cells.stream().map(Cell::column).collect(Collectors.toSet());
    locations = new InputLocations(survey, cells, cell -> shown.contains(cell.column()));
    if (!survey.groupSheets().isEmpty()) {
      results.tables().all().stream()
          .flatMap(table -> table.rows().stream())
          .flatMap(row -> row.data().stream())
          .map(this::findBefore)
          .filter(Objects::nonNull)
          .forEach(inputCells::add);
    }

    // The groups claim their names last, so that one called Summary does not take that sheet's.
    List<Alignment> ofTopics = inputsOnly ? List.of() : align(topics);
    List<Alignment> tables = align(tablePages());
    Alignment about = align(AboutPage.of(results, survey.catalog().names()));
    List<Alignment> groups = align(figures);
    int leading = (int) ofTopics.stream().map(Alignment::page).filter(TopicPages::isResult).count();
    sheets.addAll(ofTopics.subList(0, leading));
    sheets.addAll(groups);
    sheets.addAll(tables);
    sheets.add(about);
    sheets.addAll(ofTopics.subList(leading, ofTopics.size()));
    for (String sheet : survey.tabularSheets()) {
      if (sheets.stream().noneMatch(each -> each.sheet().equals(sheet))) {
        sheets.add(Alignment.retired(sheet, survey, !new UsersWork(survey).on(sheet).isEmpty()));
      }
    }
    sheets.forEach(this::record);
    cells.clear();
    sheets.forEach(sheet -> cells.addAll(sheet.page().cells()));
  }

  /** Whether the quantity stands on a group's sheet, and not on one for its topic. */
  public boolean hasOwnLayout(Quantity quantity) {
    return survey.catalog().layouts().stream()
        .anyMatch(layout -> layout.topic().equals(quantity.topic()));
  }

  public Alignment align(Page page) {
    return new Alignment(page, sheetOf(page), survey);
  }

  private List<Alignment> align(List<Page> pages) {
    List<String> sheetNames = pages.stream().map(this::sheetOf).toList();
    return Cores.map(
        IntStream.range(0, pages.size()).boxed().toList(),
        i -> new Alignment(pages.get(i), sheetNames.get(i), survey));
  }

  /** The sheet that holds the page already, or else a new one. */
  public String sheetOf(Page page) {
    String tab = page.kind() == Page.Kind.FIGURE ? GroupSheet.of(page.name()).tab() : page.name();
    boolean taken =
        page.kind() == Page.Kind.FIGURE
            && (TableKind.find(tab).isPresent() || ReportPage.NAMES.contains(Spelling.fold(tab)));
    return claimed.computeIfAbsent(
        page,
        absent -> survey.sheetOf(page).orElseGet(() -> names.claim(taken ? tab + " group" : tab)));
  }

  private List<Page> tablePages() {
    List<Page> pages = new ArrayList<>();
    Cores.map(List.copyOf(results.tables().all()), this::pageOf)
        .forEach(page -> page.ifPresent(pages::add));
    if (survey.book().sheets().isEmpty()) {
      pages.addAll(ReadyTables.of(results.tables()));
    }
    return pages;
  }

  /** A new sheet for those rows of a table that stand on no other. */
  private Optional<Page> pageOf(Table table) {
    List<Row> rows = table.kind() == TableKind.SETTINGS ? List.of() : locations.unplaced(table);
    String name = table.kind() + (survey.hasSheet(table.kind()) ? TableSources.MOVED : "");
    return rows.isEmpty() ? Optional.empty() : Optional.of(TablePages.of(name, table.kind(), rows));
  }

  private void record(Alignment sheet) {
    if (sheet.page().kind() == Page.Kind.INPUT && !results.calculation().isTraced()) {
      // With no formulas nothing points at the tables, which may have half a million cells.
      return;
    }
    for (Item item : sheet.page().items()) {
      if (item.term() instanceof Cell cell) {
        addresses.put(cell, sheet.target(item));
        Address old = sheet.before(item);
        if (old != null) {
          before.put(cell, old);
        }
        if (locations.isTyped(cell) && unwrapped(cell.definition()) instanceof Datum datum) {
          data.putIfAbsent(datum, sheet.target(item));
        }
      } else if (item.term() instanceof Datum datum && !locations.isOnTableSheet(datum)) {
        data.put(datum, sheet.target(item));
      }
    }
  }

  /** The term without the {@link Term.Given} wrappers around it. */
  static Term unwrapped(Term term) {
    return term instanceof Term.Given given ? unwrapped(given.data()) : term;
  }

  public Results results() {
    return results;
  }

  public Survey survey() {
    return survey;
  }

  /** In the order of a new workbook. */
  public List<Alignment> sheets() {
    return Collections.unmodifiableList(sheets);
  }

  Alignment sheet(String name) {
    return sheets.stream().filter(each -> each.sheet().equals(name)).findFirst().orElseThrow();
  }

  /** Every model cell that a sheet shows. */
  public List<Cell> cells() {
    return Collections.unmodifiableList(cells);
  }

  /** Where a cell or datum stands once the run is written; null if no sheet shows it. */
  public @Nullable Address find(Term term) {
    if (term instanceof Cell cell) {
      return addresses.get(cell);
    }
    Address address = data.get(term);
    return address == null && term instanceof Datum datum && locations.isOnTableSheet(datum)
        ? Address.of(datum.origin())
        : address;
  }

  public Address address(Cell cell) {
    return requireNonNull(addresses.get(cell));
  }

  /** Where the workbook has a cell or datum as it was read; null if it has no place for it. */
  public @Nullable Address findBefore(Term term) {
    if (term instanceof Datum datum) {
      return survey.book().holds(datum.origin()) ? Address.of(datum.origin()) : null;
    }
    return term instanceof Cell cell ? before.get(cell) : null;
  }

  /** The first cell of a range whose place moves or goes in the new layout. */
  Optional<Address> findVacated(FormulaText.Range range) {
    return sheets.stream()
        .filter(sheet -> sheet.sheet().equalsIgnoreCase(range.first().sheet()))
        .flatMap(sheet -> sheet.vacated().stream())
        .filter(range::contains)
        .min(Address.BY_COLUMN);
  }

  /** Whether the cell is one that the user types an input into. */
  public boolean isInput(Cell cell) {
    return locations.isTyped(cell);
  }

  public boolean isRead(Datum datum) {
    return locations.isRead(datum);
  }

  /**
   * Whether an input was read from that cell. Always false in a workbook without groups' sheets.
   */
  boolean holdsInput(Address cell) {
    return inputCells.contains(cell);
  }

  /**
   * What the cell's rule puts in it: its value, with a formula unless it is typed or fitted. Safe
   * to call from several threads.
   */
  public Content content(Cell cell) {
    Content content = contents.get(cell);
    if (content == null) {
      content = byRule(cell);
      contents.put(cell, content);
    }
    return content;
  }

  private Content byRule(Cell cell) {
    if (!Double.isFinite(cell.value())) {
      throw new IllegalStateException(cell.meaning() + " is " + cell.value());
    }
    Content value = Content.of(cell.value() + 0.0);
    Term definition = cell.definition();
    if (isInput(cell) || definition instanceof Term.Fitted) {
      boolean unfilled =
          cell.column().rule().role() == Rule.Role.OPTIONAL_INPUT
              && unwrapped(definition) instanceof Term.Literal;
      return unfilled ? Content.BLANK : value;
    }
    String formula = formulas.of(definition, cell.column().size() > 1, address(cell).sheet());
    if (formula.length() > LONGEST_FORMULA
        || (formula.length() > 2 * DEEPEST_FORMULA
            && FormulaText.depth(formula) > DEEPEST_FORMULA)) {
      tooLong.add(cell.column().quantity().name());
      return value;
    }
    return value.withFormula(formula);
  }

  /** A term as a formula on that sheet. */
  public String formula(Term term, String sheet) {
    return formulas.of(term, false, sheet);
  }

  String formula(Sentence sentence, String sheet) {
    return formulas.of(sentence, sheet);
  }

  /**
   * Whether a number typed over the cell's formula would be read as an input, and not as an
   * override.
   */
  public boolean takesReport(Cell cell) {
    for (SheetLayout layout : survey.catalog().layouts()) {
      if (layout.takesReport(cell)) {
        return true;
      }
    }
    return false;
  }

  /** Notes the quantities for which {@link #content} has had to leave formulas out. */
  void noteLongFormulas() {
    tooLong.forEach(
        name ->
            results
                .problems()
                .note(
                    "Some cells of "
                        + name
                        + " hold values, since their formulas would be longer than Excel allows;"
                        + " run again after changing an input"));
  }

  /** Whether the computed cells that hold no formula have the same values in another run. */
  public boolean hasSameFits(Placement other) {
    Map<Meaning, Double> fitted = fittedValues();
    Map<Meaning, Double> others = other.fittedValues();
    return fitted.keySet().equals(others.keySet())
        && fitted.entrySet().stream()
            .allMatch(
                fit ->
                    Math.abs(fit.getValue() - requireNonNull(others.get(fit.getKey())))
                        <= 1e-12 * Math.abs(fit.getValue()));
  }

  private Map<Meaning, Double> fittedValues() {
    Map<Meaning, Double> fits = new HashMap<>();
    cells.stream()
        .filter(cell -> !isInput(cell) && content(cell).formula() == null)
        .forEach(cell -> fits.put(cell.meaning(), cell.value()));
    return fits;
  }

  /** What the workbook held in the cell's place. */
  public Content contentBefore(Cell cell, Book book) {
    Address old = before.get(cell);
    return old == null ? Content.BLANK : book.get(old);
  }

  /** Whether the cell's place holds something other than what its rule would put there. */
  public boolean departs(Cell cell) {
    Address old = before.get(cell);
    Content actual = contentBefore(cell, survey.book());
    if (old == null || actual.isEmpty() || isInput(cell) || holdsInput(old)) {
      return false;
    }
    String expected = content(cell).formula();
    if (actual.formula() != null) {
      return expected == null || !FormulaText.same(actual.formula(), expected, old.sheet());
    }
    return expected != null
        || !actual.isNumber()
        || !FormulaText.canonical(actual.number()).equals(FormulaText.canonical(cell.value()));
  }

  /** The computed cells that the user has typed over. Only a workbook that we wrote has any. */
  public List<Cell> overridden() {
    if (survey.about().isEmpty()) {
      return List.of();
    }
    return cells.stream()
        .filter(
            cell ->
                before.has(cell)
                    && !survey.isOurs(requireNonNull(before.get(cell)))
                    && departs(cell))
        .toList();
  }
}
