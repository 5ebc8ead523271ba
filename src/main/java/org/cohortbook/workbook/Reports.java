package org.cohortbook.workbook;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.model.Check;
import org.cohortbook.model.Results;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.UsersWork;

/**
 * The sheets that say what a run did: Checks, Rules and the {@link Trace}, and any lists of the
 * model's.
 */
final class Reports {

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
    pages.addAll(List.of(checks.page(), rules(), Trace.of(workbook)));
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

  /** What a reader should question comes first, and the sources last. */
  private void fillChecks(ReportPage report) {
    List<Check> all = results.commentary().checks();
    List<Check> checks =
        all.stream().sorted(Comparator.comparing(Check::kind)).limit(LONGEST_LIST).toList();
    Consumer<Check> add =
        check ->
            report.add(
                check.kind().toString(),
                Objects.requireNonNullElse(
                    check.cell() == null ? null : placement.find(check.cell()), ""),
                check.message());
    Predicate<Check> comesFirst =
        check -> check.kind() == Check.Kind.FLAG || check.kind() == Check.Kind.WARNING;
    checks.stream().filter(comesFirst).forEach(add);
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
    checks.stream().filter(comesFirst.negate()).forEach(add);
    if (all.size() > LONGEST_LIST) {
      report.add(
          "Note", "", "These are the first 20,000 checks. Run with --csv for all, in checks.csv.");
    }
    if (overridden.isEmpty() && notes.isEmpty() && all.isEmpty()) {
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
}
