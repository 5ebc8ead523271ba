package org.cohortbook.explain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Placement;
import org.jspecify.annotations.Nullable;

/** Why a cell has its value, as a tree of the cells that it reads. */
final class ExplanationTree {
  private static final int MOST_BRANCHES = 40;

  private final Book book;
  private final Placement placement;
  private final Map<Meaning, Double> departing;
  private final Set<Meaning> overrides;
  private final Map<Address, Cell> cells;
  private final Map<Datum, String> data = new HashMap<>();
  private final Set<Object> explained = new HashSet<>();
  private final List<String> lines = new ArrayList<>();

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

  /** The lines for a model cell, or for the address of a cell of the user's. */
  List<String> of(Object root, int depth) {
    explained.clear();
    lines.clear();
    explain(root, "", "", depth);
    return List.copyOf(lines);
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
                placement.results().tables().all().stream()
                    .flatMap(
                        table ->
                            table.rows().stream()
                                .filter(row -> row.holds(datum))
                                .map(row -> row.describe(datum)))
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
