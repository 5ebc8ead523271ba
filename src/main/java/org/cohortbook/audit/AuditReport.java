package org.cohortbook.audit;

import java.nio.file.Path;
import java.util.List;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.Style;

/** An audit as pages of a workbook, with links to the cells concerned. */
public final class AuditReport {
  private static final int LONGEST_LIST = 50_000;

  private AuditReport() {}

  public static List<Page> of(Auditor audit, Path workbook, Path report) {
    ReportPage findings =
        new ReportPage("Findings")
            .column("Cell", 22, Style.KEY)
            .column("Kind", 24, Style.of(Style.Role.MARKED))
            .column("What is wrong", 110, Style.PROSE);
    for (Auditor.Finding finding :
        audit.findings().subList(0, Math.min(LONGEST_LIST, audit.findings().size()))) {
      findings.add(
          finding.cell() == null
              ? ""
              : ReportPage.link(ReportPage.relative(workbook, report), finding.cell()),
          finding.kind(),
          finding.message());
    }
    ReportPage notes = new ReportPage("Notes").column("Note", 110, Style.PROSE);
    notes.add(
        "%s computed cells were checked, with %s findings."
            .formatted(audit.checked(), audit.findings().size()));
    audit.notes().forEach(notes::add);
    return List.of(findings.page(), notes.page());
  }
}
