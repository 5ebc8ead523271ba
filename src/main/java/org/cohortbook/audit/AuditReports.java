package org.cohortbook.audit;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.cohortbook.grid.Content;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.Style;
import org.jspecify.annotations.Nullable;

/** Comparisons and audits as pages of a workbook, with links to the cells concerned. */
public final class AuditReports {
  private static final int LONGEST_LIST = 50_000;

  private AuditReports() {}

  public static List<Page> of(Comparisons all, Path report) {
    ReportPage causes = differences("Causes");
    ReportPage cells = differences("Other differences");
    ReportPage effects =
        new ReportPage("Effects")
            .column("Workbook", 26, Style.KEY)
            .column("Figure", 40, Style.KEY)
            .column("Part", 60, Style.PROSE)
            .column("Amount", 18, new Style(Style.Role.COMPUTED, "#,##0.0##"));
    ReportPage notes = new ReportPage("Notes").column("Note", 110, Style.PROSE);
    all.missing().forEach(name -> causes.add(name, "workbook", "missing"));
    all.added().forEach(name -> causes.add(name, "workbook", "added"));
    int listed = 0;
    for (Comparison pair : all.pairs()) {
      String name = String.valueOf(pair.actualFile().getFileName());
      Set<Difference> own = new HashSet<>(pair.causes());
      for (Difference difference : pair.differences()) {
        if (listed++ < LONGEST_LIST) {
          add(
              own.contains(difference) ? causes : cells,
              name,
              difference,
              target(pair.expectedFile(), report),
              target(pair.actualFile(), report));
        }
      }
      for (Effect effect : pair.effects()) {
        effects.add(name, effect.figure(), "Expected", effect.expected());
        effect
            .shares()
            .forEach(
                (cause, share) ->
                    effects.add(
                        name,
                        effect.figure(),
                        cause,
                        share.isNaN() ? "cannot be run alone" : share));
        effects.add(name, effect.figure(), "Interaction", effect.interaction());
        effects.add(name, effect.figure(), "Actual", effect.actual());
      }
      pair.notes().forEach(notes::add);
    }
    notes.add(
        all.areSame()
            ? "No differences."
            : listed > LONGEST_LIST
                ? "The first 50,000 of " + listed + " differences are listed."
                : "All differences are listed.");
    return List.of(causes.page(), effects.page(), cells.page(), notes.page());
  }

  private static ReportPage differences(String name) {
    return new ReportPage(name)
        .column("Workbook", 24, Style.KEY)
        .column("Kind", 13, Style.KEY)
        .column("What it is", 56, Style.KEY)
        .column("Expected cell", 20, Style.KEY)
        .column("Actual cell", 20, Style.KEY)
        .column("Expected", 20, Style.of(Style.Role.COMPUTED))
        .column("Actual", 20, Style.KEY);
  }

  private static void add(
      ReportPage page, String name, Difference difference, String expectedFile, String actualFile) {
    page.add(
        name,
        difference.kind(),
        difference.what(),
        link(expectedFile, difference.expected()),
        link(actualFile, difference.actual()),
        value(difference, difference.expected()));
    page.highlight(6, value(difference, difference.actual()));
  }

  private static Object link(String file, Difference.@Nullable Side side) {
    return side == null || side.cell() == null ? "" : ReportPage.link(file, side.cell());
  }

  private static Content value(Difference difference, Difference.@Nullable Side side) {
    if (side == null) {
      return Content.of("none");
    }
    return side.content().isNumber() && difference.kind() != Difference.Kind.FORMULA
        ? side.content().withFormula(null)
        : Content.of(side.show(true));
  }

  public static List<Page> of(Audit audit, Path workbook, Path report) {
    ReportPage findings =
        new ReportPage("Findings")
            .column("Cell", 22, Style.KEY)
            .column("Kind", 24, Style.of(Style.Role.MARKED))
            .column("What is wrong", 110, Style.PROSE);
    for (Audit.Finding finding :
        audit.findings().subList(0, Math.min(LONGEST_LIST, audit.findings().size()))) {
      findings.add(
          finding.cell() == null ? "" : ReportPage.link(target(workbook, report), finding.cell()),
          finding.kind(),
          finding.message());
    }
    ReportPage notes = new ReportPage("Notes").column("Note", 110, Style.PROSE);
    notes.add(
        audit.checked()
            + " computed cells were checked, with "
            + audit.findings().size()
            + " findings.");
    audit.notes().forEach(notes::add);
    return List.of(findings.page(), notes.page());
  }

  /** A link that still works when the report and the workbook are moved together. */
  private static String target(Path workbook, Path report) {
    Path file = workbook.toAbsolutePath().normalize();
    Path folder = requireNonNull(report.toAbsolutePath().normalize().getParent());
    return (Objects.equals(file.getRoot(), folder.getRoot()) ? folder.relativize(file) : file)
        .toString()
        .replace('\\', '/');
  }
}
