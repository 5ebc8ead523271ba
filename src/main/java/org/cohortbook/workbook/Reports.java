package org.cohortbook.workbook;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Term;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.model.Check;
import org.cohortbook.model.Results;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.UsersWork;
import org.jspecify.annotations.Nullable;

/** The sheets that say what a run did: Checks, Rules and Trace, and any lists of the model's. */
final class Reports {
  /** Above this many cells, the trace has a row for each filled-down column instead. */
  private static final int TRACED_ONE_BY_ONE = 40_000;

  private static final int LONGEST_LIST = 20_000;

  private final ResultWorkbook workbook;
  private final Placement placement;
  private final Results results;

  Reports(ResultWorkbook workbook) {
    this.workbook = workbook;
    placement = workbook.placement();
    results = workbook.results();
  }

  List<Page> pages() {
    List<Page> pages = new ArrayList<>();
    results.commentary().shownListings().forEach(listing -> pages.add(list(listing)));
    ReportPage checks =
        new ReportPage(ReportPage.CHECKS)
            .column("Kind", 18, Style.KEY)
            .column("Cell", 26, Style.KEY)
            .column("What to know", 110, Style.PROSE);
    pages.addAll(List.of(checks.page(), rules(), trace()));
    pages.add(0, Contents.of(placement, pages));
    new UsersWork(placement.survey()).noteLossesOnReports(pages, results.problems());
    fillChecks(checks);
    return pages;
  }

  private static Page list(Listing listing) {
    ReportPage report = new ReportPage(Subject.capitalize(listing.name().replace('-', ' ')));
    listing
        .header()
        .forEach(
            heading ->
                report.column(
                    heading,
                    heading.equals("reason") ? 50 : Math.max(16, heading.length() + 4),
                    Style.KEY));
    int[] rows = {0};
    listing.forEach(
        row -> {
          if (rows[0]++ < LONGEST_LIST) {
            report.add(row.toArray());
          }
        });
    if (rows[0] > LONGEST_LIST) {
      report.add(
          "These are the first 20,000 of %s rows. Run with --csv for all, in %s.csv."
              .formatted(Unit.PERSONS.show(rows[0]), listing.name()));
    }
    return report.page();
  }

  private void fillChecks(ReportPage report) {
    List<Cell> overridden = workbook.overridden();
    for (Cell cell : overridden) {
      Unit unit = cell.column().quantity().unit();

      report.add(
          "Override",
          placement.address(cell),
          "%s is set to %s. Its rule gives %s."
              .formatted(cell.meaning(), unit.show(cell.value()), unit.show(cell.byRule())));
    }
    List<String> notes = results.problems().notes();
    notes.forEach(note -> report.add("Note", "", note));
    for (Check check :
        results
            .commentary()
            .checks()
            .subList(0, Math.min(LONGEST_LIST, results.commentary().checks().size()))) {
      report.add(
          check.kind().toString(),
          Objects.requireNonNullElse(
              check.cell() == null ? null : placement.find(check.cell()), ""),
          check.message());
    }
    if (results.commentary().checks().size() > LONGEST_LIST) {
      report.add(
          "Note", "", "These are the first 20,000 checks. Run with --csv for all, in checks.csv.");
    }
    if (overridden.isEmpty() && notes.isEmpty() && results.commentary().checks().isEmpty()) {
      report.add(
          "All clear",
          "",
          "In this run, no cell was overridden, no limit was reached, and nothing was assumed.");
    }
  }

  private Page rules() {
    ReportPage report =
        new ReportPage(ReportPage.RULES)
            .column("Rule", 36, Style.PROSE)
            .column("What it does", 95, Style.PROSE)
            .column("Source", 42, Style.PROSE);
    results.calculation().columns().stream()
        .map(Column::rule)
        .distinct()
        .sorted(Comparator.comparing(rule -> !placement.hasOwnLayout(rule.quantity())))
        .map(rule -> List.of(rule.title(), rule.statement(), rule.source()))
        .distinct()
        .forEach(rule -> report.add(rule.toArray()));
    return report.page();
  }

  private Page trace() {
    ReportPage report =
        new ReportPage(ReportPage.TRACE)
            .column("Cell", 24, Style.KEY)
            .column("Value", 14, Style.KEY)
            .column("What it is", 62, Style.KEY)
            .column("Rule", 32, Style.KEY)
            .column("Formula", 48, Style.KEY)
            .column("Reads", 36, Style.KEY)
            .column("Input from", 40, Style.KEY);
    boolean oneByOne = placement.cells().size() <= TRACED_ONE_BY_ONE;
    if (!results.calculation().isTraced()) {
      report.add(
          "",
          "",
          "This run is too large for formulas. The explain command traces any cell or cohort.");
      return report.page();
    }
    for (Cell cell : inOrderOfTime()) {
      Address address = placement.address(cell);
      if (workbook.isOverridden(cell)) {
        String typed = placement.contentBefore(cell, placement.survey().book()).formula();
        report.add(
            address,
            value(cell),
            cell.meaning(),
            "Override",
            typed == null ? "" : "=" + typed,
            reads(typed, address),
            "typed over the rule " + cell.column().rule().title());
      } else if (placement.isInput(cell)) {
        input(report, address, cell.meaning().toString(), value(cell), cell.definition());
      } else if (oneByOne || cell.row() == 0) {
        computed(report, cell, oneByOne || cell.column().size() == 1);
      }
    }
    if (oneByOne) {
      results.tables().all().forEach(table -> inputs(report, table));
    }
    return report.page();
  }

  private void inputs(ReportPage report, Table table) {
    for (Row row : table.rows()) {
      row.data().stream()
          .filter(placement::isRead)
          .forEach(
              datum ->
                  input(
                      report,
                      requireNonNull(placement.find(datum)),
                      row.describe(datum),
                      value(datum),
                      datum));
    }
  }

  /** Sheet by sheet, and within a sheet as the years go by. */
  private List<Cell> inOrderOfTime() {
    Comparator<Cell> time = Comparator.comparing(cell -> cell.column().subject(), Subject.BY_TIME);
    return placement.sheets().stream()
        .flatMap(sheet -> sheet.page().cells().stream().sorted(time))
        .toList();
  }

  private static Object value(Cell cell) {
    return new ReportPage.Amount(cell.value(), cell.column().quantity().unit().format());
  }

  private static Object value(Datum datum) {
    return datum.isText() || datum.isBlank()
        ? datum.text()
        : new ReportPage.Amount(datum.value(), ReportPage.format(datum.value()));
  }

  private void computed(ReportPage report, Cell cell, boolean alone) {
    Address address = placement.address(cell);
    String formula = placement.content(cell).formula();
    Column column = cell.column();
    Meaning meaning =
        alone
            ? cell.meaning()
            : new Meaning(
                column.subject(),
                column.quantity().name(),
                "rows " + cell.label() + " to " + column.labels().get(column.size() - 1));
    String reads = reads(formula, address);
    if (formula == null) {
      reads =
          Spelling.some(
              cell.definition().operands().stream()
                  .map(placement::find)
                  .filter(Objects::nonNull)
                  .toList());
    }
    report.add(
        address,
        value(cell),
        meaning,
        column.rule().title(),
        formula == null ? "" : "=" + formula,
        reads);
  }

  private void input(
      ReportPage report, Address address, String meaning, Object value, Term definition) {
    Set<String> origins = definition.origins();
    String formula =
        placement.survey().isOurs(address)
            ? null
            : placement.survey().book().get(address).formula();
    report.add(
        address,
        value,
        meaning,
        "Input",
        formula == null ? "" : "=" + formula,
        reads(formula, address),
        origins.isEmpty() ? "not given, so 0" : String.join(", ", origins));
  }

  private static String reads(@Nullable String formula, Address cell) {
    if (formula == null) {
      return "";
    }
    Set<String> cells = new LinkedHashSet<>();
    for (FormulaText.Range range : FormulaText.ranges(formula, cell.sheet())) {
      String sheet = range.first().sheet();
      cells.add((sheet.equals(cell.sheet()) ? "" : Address.prefix(sheet)) + range.local());
    }
    return String.join(", ", cells);
  }
}
