package org.cohortbook.audit;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Term;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.engine.Engine;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.grid.InvalidInput;
import org.cohortbook.grid.Problems;
import org.cohortbook.grid.Spelling;
import org.cohortbook.table.ModelKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.Labels;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.Inputs;
import org.cohortbook.workbook.fit.Placement;
import org.cohortbook.workbook.fit.Survey;
import org.cohortbook.workbook.read.Book;
import org.jspecify.annotations.Nullable;

/** Why a cell has its value, as a tree of the cells that it reads. */
public final class Explanation {
  private static final int MOST_BRANCHES = 40;

  private final Book book;
  private final Placement placement;
  private final Set<Meaning> overrides;
  private final Map<Address, Cell> cells;
  private final Map<Datum, String> data = new HashMap<>();
  private final Set<Object> explained = new HashSet<>();
  private final List<String> lines = new ArrayList<>();
  private final Tables tables;
  private final Map<Meaning, Double> departing;
  private final List<String> notes;

  public Explanation(Path input) {
    if (Files.isDirectory(input)) {
      tables = Inputs.ofFolder(input, Map.of(), List.of());
      book = Book.empty();
      placement = new Placement(Engine.run(tables, Map.of()), new Survey(book), false);
      departing = Map.of();
      overrides = Set.of();
    } else {
      InputWorkbook workbook = InputWorkbook.read(input);
      Shown shown = Shown.of(workbook, workbook.tables(), new Problems());
      tables = shown.tables();
      book = shown.book();
      placement = shown.placement();
      departing = shown.departing();
      overrides = shown.overrides().stream().map(Cell::meaning).collect(Collectors.toSet());
    }
    cells = new HashMap<>();
    placement.cells().forEach(cell -> cells.put(requireNonNull(address(cell)), cell));
    notes = placement.results().problems().notes();
  }

  public List<String> notes() {
    return notes;
  }

  /** Explains a cell such as White!CF56. */
  public List<String> of(String reference, int depth) {
    Address typed =
        Address.parse(reference)
            .orElseThrow(
                () ->
                    InvalidInput.at(
                        reference, "this is not a cell; expected one such as White!CF56"));
    Set<String> sheets = new LinkedHashSet<>();
    book.sheets().forEach(sheet -> sheets.add(sheet.name()));
    placement.sheets().forEach(sheet -> sheets.add(sheet.sheet()));
    String sheet =
        sheets.stream()
            .filter(typed.sheet()::equalsIgnoreCase)
            .findFirst()
            .orElseThrow(
                () ->
                    InvalidInput.at(
                        reference,
                        "there is no sheet \""
                            + typed.sheet()
                            + "\"; "
                            + Spelling.hint(typed.sheet(), sheets)));
    Address address = new Address(sheet, typed.row(), typed.column());
    Cell cell = cells.get(address);
    if (cell == null && book.get(address).isEmpty()) {
      throw InvalidInput.at(
          reference,
          "this cell is empty, and no part of the model; the Trace sheet lists those that are");
    }
    if (cell != null && !placement.results().calculation().isTraced()) {
      return of(
          traced().stream()
              .flatMap(
                  column ->
                      column.cells().stream()
                          .limit(
                              column.subject().equals(cell.column().subject())
                                  ? Long.MAX_VALUE
                                  : 0))
              .filter(own -> own.meaning().equals(cell.meaning()))
              .findFirst()
              .orElse(cell),
          depth);
    }
    explain(cell == null ? address : cell, "", "", depth);
    return lines;
  }

  /** Explains the population of one cohort, which need not be on any sheet. */
  public List<String> of(Subject subject, String age, int depth) {
    boolean fiveYear = tables.model() == ModelKind.FIVE_YEAR;
    if (fiveYear && !(subject.area().isEmpty() && subject.scenario().isEmpty())) {
      throw InvalidInput.at(
          "explain",
          "a five-year workbook has one area and one scenario; leave out --area and --scenario");
    }
    List<Column> columns =
        traced().stream()
            .filter(
                column ->
                    column.quantity().name().equals("population")
                        && !column.labels().equals(Column.TOTAL))
            .toList();
    if (columns.isEmpty()) {
      throw InvalidInput.at("explain", "this model has no population; give a cell instead");
    }
    columns = pick(columns, "scenario", subject.scenario(), Subject::scenario);
    columns = pick(columns, "area", subject.area(), Subject::area);
    columns = pick(columns, "group", subject.group(), Subject::group);
    columns =
        pick(
            columns,
            "sex",
            Labels.sex(subject.sex()).map(Sex::toString).orElse(subject.sex()),
            Subject::sex);
    List<Cell> ages =
        pick(columns, "year", subject.when(), Subject::when).stream()
            .flatMap(column -> column.cells().stream())
            .toList();
    String label = Labels.age(age).map(Age::toString).orElse(age);
    return of(
        ages.stream()
            .filter(cell -> cell.label().equals(label))
            .findFirst()
            .orElseThrow(
                () ->
                    InvalidInput.at(
                        "--age",
                        "there is no age \""
                            + age
                            + "\"; expected one of "
                            + Spelling.some(ages.stream().map(Cell::label).toList()))),
        depth);
  }

  private List<String> of(Cell cell, int depth) {
    explain(cell, "", "", depth);
    return lines;
  }

  private List<Column> traced() {
    Calculation calculation = placement.results().calculation();
    return (calculation.isTraced()
            ? calculation
            : Engine.run(tables, Calculation.traced(departing)).calculation())
        .columns();
  }

  /** A part may be left out where there is only one, which then has no name in the subject. */
  private static List<Column> pick(
      List<Column> columns, String option, String wanted, Function<Subject, String> part) {
    List<String> known =
        columns.stream().map(column -> part.apply(column.subject())).distinct().toList();
    if (known.size() == 1 && (wanted.isEmpty() || known.get(0).isEmpty())) {
      return columns;
    }
    String name =
        known.stream()
            .filter(each -> Spelling.fold(each).equals(Spelling.fold(wanted)))
            .findFirst()
            .orElseThrow(
                () ->
                    InvalidInput.at(
                        "--" + option,
                        (wanted.isEmpty()
                                ? "this is needed; "
                                : "there is no " + option + " \"" + wanted + "\"; ")
                            + Spelling.hint(wanted, known)));
    return columns.stream().filter(column -> part.apply(column.subject()).equals(name)).toList();
  }

  private @Nullable Address address(Term term) {
    Address before = placement.findBefore(term);
    return before != null ? before : placement.find(term);
  }

  /** A node is a model cell, a datum, or the address of a cell of the user's. */
  private void explain(Object node, String lead, String indent, int depth) {
    List<String> details = new ArrayList<>();
    Set<Object> reads = new LinkedHashSet<>();
    String head =
        node instanceof Cell cell
            ? describe(cell, details, reads)
            : node instanceof Datum datum
                ? describe(datum, details, reads)
                : describe((Address) node, details, reads);
    boolean again = depth > 0 && !reads.isEmpty() && !explained.add(node);
    lines.add(lead + head + (again ? "  (see above)" : ""));
    List<Object> branches = depth > 0 && !again ? List.copyOf(reads) : List.of();
    if (!again && (depth > 0 || lead.isEmpty())) {
      details.forEach(detail -> lines.add(indent + (branches.isEmpty() ? "  " : "| ") + detail));
    }
    for (int i = 0; i < Math.min(branches.size(), MOST_BRANCHES); i++) {
      boolean last = i == branches.size() - 1;
      explain(
          branches.get(i),
          indent + (last ? "`- " : "+- "),
          indent + (last ? "   " : "|  "),
          depth - 1);
    }
    if (branches.size() > MOST_BRANCHES) {
      lines.add(indent + "`- and " + (branches.size() - MOST_BRANCHES) + " more");
    }
  }

  private String describe(Cell cell, List<String> details, Set<Object> reads) {
    Address address = address(cell);
    Unit unit = cell.column().quantity().unit();
    Rule rule = cell.column().rule();
    String head =
        (address == null ? "" : address + " = ") + unit.show(cell.value()) + "  " + cell.meaning();
    if (address != null && placement.isInput(cell)) {
      own(address, details, reads);
      Set<String> origins = new LinkedHashSet<>();
      cell.definition().forEachRead(term -> origins.add(((Datum) term).origin().toString()));
      return head
          + "  (input"
          + (origins.isEmpty() ? ", not given" : " from " + String.join(", ", origins))
          + ")";
    }
    if (address != null
        && (overrides.contains(cell.meaning())
            || (departing.containsKey(cell.meaning()) && book.get(address).formula() != null))) {
      details.add(
          "This cell does not hold its rule, "
              + rule.title()
              + ", which gives "
              + unit.show(cell.byRule())
              + ".");
      own(address, details, reads);
      return head + (overrides.contains(cell.meaning()) ? "  (override)" : "  (another formula)");
    }
    details.add(
        rule.title()
            + ": "
            + rule.statement()
            + (rule.source().isEmpty() ? "" : " [" + rule.source() + "]"));
    if (address != null && placement.content(cell).formula() != null) {
      String present = book.get(address).formula();
      details.add(
          "="
              + (present == null || present.equals(Book.UNREAD_FORMULA)
                  ? placement.content(cell).formula()
                  : present));
    }
    if (departing.containsKey(cell.meaning())) {
      details.add(
          "The workbook holds a plain number here; the rule gives "
              + unit.show(cell.byRule())
              + ".");
    }
    cell.definition()
        .forEachRead(
            term ->
                reads.add(
                    address(term) == null
                            && term instanceof Cell step
                            && step.definition() instanceof Datum datum
                        ? datum
                        : term));
    return head;
  }

  private String describe(Datum datum, List<String> details, Set<Object> reads) {
    Address address = address(datum);
    if (address != null) {
      own(address, details, reads);
    }
    if (data.isEmpty()) {
      placement
          .results()
          .settings()
          .all()
          .forEach((setting, value) -> data.put(value, "setting " + setting));
    }
    String meaning =
        data.computeIfAbsent(
            datum,
            absent ->
                tables.all().stream()
                    .flatMap(
                        table ->
                            table.rows().stream()
                                .filter(row -> row.holds(datum))
                                .map(row -> table.kind().describe(row, datum)))
                    .findFirst()
                    .orElse(""));
    return (address == null ? "" : address + " = ")
        + datum.text()
        + "  "
        + meaning
        + "  (input from "
        + datum.origin()
        + ")";
  }

  private String describe(Address address, List<String> details, Set<Object> reads) {
    Content content = book.get(address);
    own(address, details, reads);
    return address
        + " = "
        + (content.isNumber() ? Unit.PLAIN.show(content.number()) : content.shown())
        + (content.formula() == null ? "  (typed)" : "  (your formula)");
  }

  /** Adds the formula that the user has in a cell, and the cells that it reads. */
  private void own(Address address, List<String> details, Set<Object> reads) {
    String formula = book.get(address).formula();
    if (formula == null || formula.equals(Book.UNREAD_FORMULA)) {
      return;
    }
    details.add("=" + formula);
    for (FormulaText.Range range : FormulaText.ranges(formula, address.sheet())) {
      Grid grid = book.find(range.first().sheet()).orElse(Grid.ofSheet("", ""));
      for (int row = range.first().row();
          row <= Math.min(range.last().row(), grid.height() - 1);
          row++) {
        for (int column = range.first().column();
            column
                <= Math.min(
                    range.last().column(), Math.max(range.first().column(), grid.width(row) - 1));
            column++) {
          Address read = new Address(grid.name(), row, column);
          if (cells.containsKey(read) || !book.get(read).isEmpty()) {
            reads.add(cells.containsKey(read) ? cells.get(read) : read);
          }
        }
      }
    }
  }
}
