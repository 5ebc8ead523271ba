package org.cohortbook.cli;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.cohortbook.Audit;
import org.cohortbook.calc.Unit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Check that a workbook's numbers follow from its inputs.",
    footer = {
      "",
      "Example, for values that were rounded to whole persons:",
      "  cohortbook audit delivered.xlsx --abs 5 --report findings.xlsx"
    })
final class AuditCommand implements Callable<Integer> {
  private static final int MOST_FINDINGS = 100;

  @Spec private CommandSpec spec;
  @Mixin private ReviewOptions options;

  @Parameters(paramLabel = "WORKBOOK", description = "The workbook to check.")
  private Path workbook;

  @Override
  public Integer call() {
    Printer printer = new Printer(spec);
    Audit audit = Audit.of(workbook, options.absolute, options.relative);
    options.writeReport(audit::writeReport, printer);
    List<Audit.Finding> findings = audit.findings();
    if (options.wantsJson()) {
      JsonObject json = new JsonObject();
      json.addProperty("passed", findings.isEmpty());
      json.addProperty("checked", audit.checked());
      json.add("findings", Printer.array(findings, AuditCommand::json));
      json.add("notes", Printer.texts(audit.notes()));
      printer.json(json);
    } else {
      printer.line(
          Unit.PERSONS.show(audit.checked())
              + " computed cells checked: "
              + (findings.isEmpty()
                  ? "no findings"
                  : findings.size() == 1 ? "1 finding" : findings.size() + " findings"));
      printer.list(
          findings.stream()
              .map(
                  finding ->
                      Printer.spaced(finding.cell(), finding.kind()) + ": " + finding.message())
              .toList(),
          MOST_FINDINGS);
      audit.notes().forEach(note -> printer.progress("note: " + note));
    }
    return findings.isEmpty() ? Main.DONE : Main.FOUND;
  }

  private static JsonObject json(Audit.Finding finding) {
    JsonObject json = new JsonObject();
    json.addProperty("kind", finding.kind());
    json.addProperty("cell", finding.cell().isEmpty() ? null : finding.cell());
    json.addProperty("message", finding.message());
    return json;
  }
}
