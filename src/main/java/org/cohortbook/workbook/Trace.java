package org.cohortbook.workbook;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Term;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.reconcile.Placement;
import org.jspecify.annotations.Nullable;

/**
 * The sheet that says of every cell what it is, and where its value comes from. Neighbors with the
 * same rule and the same kind of formula share a line, which shows the first of them.
 */
final class Trace {
  private final ResultWorkbook workbook;
  private final Placement placement;
  private final ReportPage report =
      new ReportPage(ReportPage.TRACE)
          .column("Cell", 30, Style.KEY)
          .column("Value", 14, Style.KEY)
          .column("What it is", 70, Style.KEY)
          .column("Rule", 32, Style.KEY)
          .column("Formula", 56, Style.KEY)
          .column("Reads", 36, Style.KEY)
          .column("Input from", 44, Style.KEY);

  /** A value on the sheet of its table. */
  private record Input(Row row, Datum datum) {}

  private Trace(ResultWorkbook workbook) {
    this.workbook = workbook;
    placement = workbook.placement();
  }

  static Page of(ResultWorkbook workbook) {
    Trace trace = new Trace(workbook);
    if (workbook.results().calculation().isTraced()) {
      Cores.map(
              trace.placement.sheets(),
              sheet -> trace.blocks(sheet.page()).stream().map(trace::line).toList())
          .forEach(lines -> lines.forEach(trace.report::add));
      workbook.results().tables().all().forEach(trace::addInputs);
    } else {
      trace.report.add(
          "",
          "",
          "This run is too large for formulas. The explain command traces any cell or cohort.");
    }
    return trace.report.page();
  }

  /** A group's sheet is read from left to right, and a sheet of tables from the top down. */
  private List<Blocks.Block<Cell>> blocks(Page page) {
    Blocks<Cell> cells = new Blocks<>();
    for (Cell cell : page.cells()) {
      Column column = cell.column();
      Address address = placement.address(cell);
      boolean isInput = placement.isInput(cell);
      Object kind =
          workbook.isOverridden(cell) || (isInput && usersFormula(address) != null)
              ? cell
              : List.of(column.rule(), isInput, shape(placement.content(cell).formula()));
      cells.add(
          address,
          cell,
          List.of(column.quantity(), column.subject(), kind),
          List.of(column.subject().during(null), kind));
    }
    List<Blocks.Block<Cell>> blocks = cells.joined();
    if (page.kind() != Page.Kind.FIGURE) {
      blocks.sort(Comparator.comparingInt(block -> block.cells().first().row()));
    }
    return blocks;
  }

  /**
   * A formula without its addresses and numbers. Cells that are filled from one formula have the
   * same shape.
   */
  private static String shape(@Nullable String formula) {
    if (formula == null) {
      return "value";
    }
    char[] shape = formula.toCharArray();
    int length = 0;
    for (char each : shape) {
      if (!Character.isLetterOrDigit(each) && each != '.') {
        shape[length++] = each;
      }
    }
    return new String(shape, 0, length);
  }

  private @Nullable String usersFormula(Address cell) {
    return placement.survey().isOurs(cell) ? null : placement.survey().book().get(cell).formula();
  }

  private Object[] line(Blocks.Block<Cell> block) {
    Cell cell = block.first();
    Object value = new ReportPage.Amount(cell.value(), cell.column().quantity().unit().format());
    String meaning = meaning(cell, block.last());
    String rule = cell.column().rule().title();
    if (workbook.isOverridden(cell)) {
      return typed(
          block,
          value,
          meaning,
          "Override",
          placement.contentBefore(cell, placement.survey().book()).formula(),
          "typed over the rule " + rule);
    }
    if (placement.isInput(cell)) {
      return typed(
          block,
          value,
          meaning,
          "Input",
          usersFormula(block.cells().first()),
          origins(cell.definition(), block.last().definition()));
    }
    String formula = placement.content(cell).formula();
    return new Object[] {
      link(block),
      value,
      meaning,
      rule,
      formula == null ? "" : "=" + formula,
      formula != null
          ? reads(formula, block)
          : Spelling.some(
              cell.definition().operands().stream()
                  .map(placement::find)
                  .filter(Objects::nonNull)
                  .toList())
    };
  }

  private static String meaning(Cell first, Cell last) {
    Function<Function<Cell, String>, String> span =
        part -> span(part.apply(first), part.apply(last));
    return Subject.join(
        ", ",
        first.column().subject().who(),
        span.apply(Cell::label),
        span.apply(cell -> cell.column().subject().when()),
        span.apply(cell -> cell.column().quantity().name()));
  }

  private static String span(String first, String last) {
    return first.equals(last) ? first : first + " to " + last;
  }

  private static String origins(Term first, Term last) {
    Function<Term, String> origin =
        term -> term.origins().isEmpty() ? "not given, so 0" : String.join(", ", term.origins());
    return span(origin.apply(first), origin.apply(last));
  }

  /** Adds the values of a table that formulas read. */
  private void addInputs(Table table) {
    Map<String, Blocks<Input>> sheets = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      for (Field field : table.kind().fields()) {
        Datum datum = row.find(field);
        Address cell = datum != null && placement.isRead(datum) ? placement.find(datum) : null;
        if (datum != null && cell != null) {
          Object kind =
              usersFormula(cell) != null ? datum : List.of(field, row.key().aged(null).at(null));
          sheets
              .computeIfAbsent(cell.sheet(), absent -> new Blocks<>())
              .add(cell, new Input(row, datum), kind, kind);
        }
      }
    }
    for (Blocks<Input> sheet : sheets.values()) {
      for (Blocks.Block<Input> block : sheet.joined()) {
        Datum datum = block.first().datum();
        String meaning =
            block.first().row().describe(datum)
                + (block.first().equals(block.last()) ? "" : " to " + block.last().row().key());
        report.add(
            typed(
                block,
                datum.isText()
                    ? datum.text()
                    : new ReportPage.Amount(datum.value(), ReportPage.format(datum.value())),
                meaning,
                "Input",
                usersFormula(block.cells().first()),
                origins(datum, block.last().datum())));
      }
    }
  }

  /** The line of cells that the user has filled. */
  private static Object[] typed(
      Blocks.Block<?> block,
      Object value,
      String meaning,
      String rule,
      @Nullable String formula,
      String source) {
    return new Object[] {
      link(block),
      value,
      meaning,
      rule,
      formula == null ? "" : "=" + formula,
      formula == null ? "" : reads(formula, block),
      source
    };
  }

  private static Content link(Blocks.Block<?> block) {
    Address first = block.cells().first();
    return ReportPage.link("", first, Address.prefix(first.sheet()) + block.cells().local());
  }

  private static String reads(String formula, Blocks.Block<?> block) {
    String home = block.cells().first().sheet();
    return FormulaText.ranges(formula, home).stream()
        .map(
            range ->
                (range.first().sheet().equals(home) ? "" : Address.prefix(range.first().sheet()))
                    + range.local())
        .distinct()
        .collect(Collectors.joining(", "));
  }
}
