package org.cohortbook;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.cohortbook.audit.AuditReport;
import org.cohortbook.audit.Auditor;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.workbook.Models;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.write.WorkbookFile;

/** Whether a workbook's numbers follow from its inputs. */
public final class Audit {
  /**
   * Something wrong.
   *
   * @param kind such as "Override", "Stale value" or "Bad input"
   * @param cell such as {@code White!CF56}; empty where it is not about one cell
   */
  public record Finding(String kind, String cell, String message) {}

  private final Path workbook;
  private final Auditor auditor;

  Audit(Path workbook, Tolerance tolerance, Catalog catalog) {
    this.workbook = workbook;
    auditor = new Auditor(workbook, tolerance, catalog);
  }

  /** Audits a workbook, allowing only for the last digits, in which spreadsheet programs differ. */
  public static Audit of(Path workbook) {
    return of(workbook, Tolerance.EXACT.absolute(), Tolerance.EXACT.relative());
  }

  /**
   * Audits a workbook.
   *
   * @param absolute values this close agree
   * @param relative so do values within this share of their size
   * @throws CohortbookException if it cannot be read, or its model cannot run
   */
  public static Audit of(Path workbook, double absolute, double relative) {
    return CohortbookException.translating(
        () -> new Audit(workbook, new Tolerance(absolute, relative), Models.BUILT_IN));
  }

  /** What is wrong, with each cause once; none if the workbook passes. */
  public List<Finding> findings() {
    return auditor.findings().stream()
        .map(each -> new Finding(each.kind(), Objects.toString(each.cell(), ""), each.message()))
        .toList();
  }

  /** How many computed cells were held to their rules. */
  public int checked() {
    return auditor.checked();
  }

  /** What could not be checked, or was checked in another way. */
  public List<String> notes() {
    return auditor.notes();
  }

  /**
   * Writes a workbook that lists the findings, with links to the cells. A file in the way that
   * someone has edited is kept as NAME.backup.xlsx, unless {@code force}.
   *
   * @return warnings about such a file
   * @throws CohortbookException if it cannot be written, or would replace a workbook that was read
   */
  public List<String> writeReport(Path report, boolean force) {
    return CohortbookException.translating(
        () ->
            WorkbookFile.writeReport(
                AuditReport.of(auditor, workbook, report), report, List.of(workbook), force));
  }
}
