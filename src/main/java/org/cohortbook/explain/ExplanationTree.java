package org.cohortbook.explain;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Term;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Results;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Placement;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link Step}s of an explanation, for a cell of the model, an input, or a cell of the
 * user's.
 */
final class ExplanationTree {
  private final Book book;
  private final Placement placement;
  private final Map<Meaning, Double> departing;
  private final Set<Meaning> overrides;
  private final Map<Address, Cell> cells;

  ExplanationTree(
      Book book, Placement placement, Map<Meaning, Double> departing, Set<Meaning> overrides) {
    this.book = book;
    this.placement = placement;
    this.departing = departing;
    this.overrides = overrides;
    cells = new HashMap<>();
    placement.cells().forEach(cell -> cells.put(requireNonNull(address(cell)), cell));
  }

  @Nullable Cell cellAt(Address address) {
    return cells.get(address);
  }

  @Nullable Address address(Term term) {
    Address before = placement.findBefore(term);
    return before != null ? before : placement.find(term);
  }

  Step describe(Cell cell) {
    Address address = address(cell);
    Unit unit = cell.column().quantity().unit();
    Rule rule = cell.column().rule();
    String byRule = unit.show(cell.byRule());
    boolean departs = departing.containsKey(cell.meaning());
    boolean input = address != null && placement.isInput(cell);
    String formula = formulaIn(address);
    String note = "";
    String remark =
        departs ? "The workbook holds a plain number here; the rule gives " + byRule + "." : "";
    if (input) {
      Set<String> origins = cell.definition().origins();
      note = origins.isEmpty() ? "input, not given" : "input from " + String.join(", ", origins);
    } else if (address != null
        && (overrides.contains(cell.meaning())
            || (departs && book.get(address).formula() != null))) {
      note = overrides.contains(cell.meaning()) ? "override" : "another formula";
      remark =
          "This cell does not hold its rule, %s, which gives %s.".formatted(rule.title(), byRule);
    } else if (address != null && formula.isEmpty()) {
      formula = Objects.toString(placement.content(cell).formula(), "");
    }
    boolean follows = note.isEmpty();
    String at = Objects.toString(address, "");
    String shown = unit.show(cell.value());
    List<Supplier<Step>> reads = follows ? readByRule(cell) : readBy(address);
    String meaning = cell.meaning().toString();
    return new Step(
        at, cell.value(), shown, meaning, note, follows ? rule : null, formula, remark, reads);
  }

  private Step describe(Datum datum) {
    Address address = address(datum);
    Results results = placement.results();
    Stream<String> settings =
        results.settings().all().entrySet().stream()
            .filter(each -> each.getValue() == datum)
            .map(each -> "setting " + each.getKey());
    Stream<String> rows =
        results.tables().all().stream()
            .flatMap(table -> table.rows().stream())
            .filter(row -> row.holds(datum))
            .map(row -> row.describe(datum));
    String meaning = Stream.concat(settings, rows).findFirst().orElse("");
    return withoutRule(
        address,
        datum.value(),
        datum.isBlank() ? "blank" : datum.text(),
        meaning,
        "input from " + datum.origin());
  }

  /** Describes a cell of the model's, or else one of the user's. */
  Step describe(Address address) {
    if (cells.containsKey(address)) {
      return describe(cells.get(address));
    }
    Content content = book.get(address);
    double value = content.isNumber() ? content.number() : Double.NaN;
    String shown = content.isNumber() ? Unit.PLAIN.show(value) : content.shown();
    return withoutRule(
        address, value, shown, "", content.formula() == null ? "typed" : "your formula");
  }

  private Step withoutRule(
      @Nullable Address at, double value, String shown, String meaning, String note) {
    return new Step(
        Objects.toString(at, ""), value, shown, meaning, note, null, formulaIn(at), "", readBy(at));
  }

  /**
   * What a cell's rule reads. A hidden step that only repeats an input is replaced by that input.
   */
  private List<Supplier<Step>> readByRule(Cell cell) {
    Set<Term> terms = new LinkedHashSet<>();
    cell.definition()
        .forEachRead(
            term ->
                terms.add(
                    address(term) == null
                            && term instanceof Cell step
                            && step.definition() instanceof Datum datum
                        ? datum
                        : term));
    return terms.stream()
        .<Supplier<Step>>map(
            term ->
                () -> term instanceof Cell modelCell ? describe(modelCell) : describe((Datum) term))
        .toList();
  }

  private String formulaIn(@Nullable Address address) {
    String formula = address == null ? null : book.get(address).formula();
    return formula == null || formula.equals(Book.UNREAD_FORMULA) ? "" : formula;
  }

  /** The cells that the workbook's own formula in a cell reads. */
  private List<Supplier<Step>> readBy(@Nullable Address address) {
    Set<Address> reads = new LinkedHashSet<>();
    for (FormulaText.Range range :
        FormulaText.ranges(formulaIn(address), address == null ? "" : address.sheet())) {
      Grid grid = book.find(range.first().sheet()).orElse(Grid.ofSheet("", ""));
      for (int row = range.first().row();
          row <= Math.min(range.last().row(), grid.height() - 1);
          row++) {
        int last =
            Math.min(range.last().column(), Math.max(range.first().column(), grid.width(row) - 1));
        for (int column = range.first().column(); column <= last; column++) {
          reads.add(new Address(grid.name(), row, column));
        }
      }
    }
    return reads.stream()
        .filter(read -> cells.containsKey(read) || !book.get(read).isEmpty())
        .<Supplier<Step>>map(read -> () -> describe(read))
        .toList();
  }
}
