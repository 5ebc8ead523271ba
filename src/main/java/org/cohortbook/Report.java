package org.cohortbook;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Meter;
import org.cohortbook.report.BoardReport;
import org.cohortbook.report.word.WordDocument;
import org.cohortbook.run.Request;
import org.cohortbook.run.Run;
import org.cohortbook.run.Source;

/**
 * A workbook's forecast and its method, as a Word document. Instances are immutable.
 *
 * <pre>{@code
 * Report.of(Path.of("sumter.xlsx")).write(Path.of("sumter.docx"), false);
 * }</pre>
 */
public final class Report {
  private final Path workbook;
  private final String scenario;

  private Report(Path workbook, String scenario) {
    this.workbook = workbook;
    this.scenario = scenario;
  }

  /**
   * A report on the workbook's {@linkplain Forecast#usualScenario usual scenario}. Nothing is read
   * yet.
   */
  public static Report of(Path workbook) {
    return new Report(requireNonNull(workbook), "");
  }

  /** A report on this scenario. One chapter compares it with the others. */
  public Report withScenario(String name) {
    return new Report(workbook, requireNonNull(name));
  }

  /**
   * Runs the workbook, and writes the document. The workbook is not changed.
   *
   * @param force whether to replace a file that is in the way, and not keep it as a backup
   * @return the run's warnings, and where any file in the way went
   * @throws CohortbookException if the workbook does not run or has no forecast of a population, or
   *     the file cannot be written
   */
  public List<String> write(Path out, boolean force) {
    return CohortbookException.translating(
        () -> {
          if (!String.valueOf(out.getFileName()).toLowerCase(Locale.ROOT).endsWith(".docx")) {
            throw InvalidInput.at(out, "expected a name that ends in .docx");
          }
          if (Files.isDirectory(workbook)) {
            throw InvalidInput.at(
                workbook,
                "this is a folder; run it to a workbook first, with -o NAME.xlsx, and report on"
                    + " that");
          }
          Source source = Source.at(workbook).loaded();
          Run run = Run.of(Request.of(source), Meter.NONE);
          BoardReport report = BoardReport.of(run, scenario);
          source.checkUnchanged();
          try (OutputFiles files = new OutputFiles(force)) {
            files.write(out, bytes -> WordDocument.write(report, bytes));
            return Stream.concat(run.warnings().stream(), files.commit().stream()).toList();
          }
        });
  }
}
