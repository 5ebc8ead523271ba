package org.cohortbook.cli;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cohortbook.calc.Unit;
import org.cohortbook.compare.CellDifference;
import org.cohortbook.compare.CellDifference.Kind;
import org.cohortbook.compare.ComparisonReport;
import org.cohortbook.compare.FigureEffect;
import org.cohortbook.compare.FolderComparison;
import org.cohortbook.compare.WorkbookComparison;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Show how two workbooks, or two folders of them, differ: causes first, then effects.",
    footer = {
      "",
      "Example:",
      "  cohortbook compare golden/long-island.xlsx long-island-results.xlsx --report"
          + " differences.xlsx"
    })
final class CompareCommand implements Callable<Integer> {
  private static final int MOST_LISTED = 30;

  @Spec private CommandSpec spec;
  @Mixin private ReviewOptions options;

  @Parameters(
      index = "0",
      paramLabel = "EXPECTED",
      description = "The approved workbook or folder.")
  private Path expected;

  @Parameters(index = "1", paramLabel = "ACTUAL", description = "The one to check.")
  private Path actual;

  @Override
  public Integer call() {
    Printer printer = new Printer(spec);
    FolderComparison all = FolderComparison.of(expected, actual, options.tolerance());
    options.writeReport(
        report -> ComparisonReport.of(all, report),
        all.pairs().stream()
            .flatMap(pair -> Stream.of(pair.expectedFile(), pair.actualFile()))
            .toList(),
        printer);
    if (options.wantsJson()) {
      printer.json(Files.isDirectory(expected) ? json(all) : json(all.pairs().get(0)));
    } else {
      all.missing().forEach(name -> printer.line("Missing workbook: " + name));
      all.added().forEach(name -> printer.line("Added workbook: " + name));
      all.pairs().forEach(pair -> print(pair, printer));
    }
    return all.areSame() ? Main.DONE : Main.FOUND;
  }

  private static void print(WorkbookComparison pair, Printer printer) {
    printer.line(
        pair.actualFile()
            + (pair.differences().isEmpty()
                ? ": no differences in " + Unit.PERSONS.show(pair.compared()) + " cells"
                : " differs from " + pair.expectedFile()));
    section(pair.effects().isEmpty() ? "Values" : "Causes", pair.causes(), printer);
    for (FigureEffect effect : pair.effects()) {
      Unit unit = effect.unit();
      printer.line(
          "Effect on "
              + effect.figure()
              + ": "
              + unit.show(effect.expected())
              + " -> "
              + unit.show(effect.actual())
              + " ("
              + signed(unit, effect.difference())
              + ")");
      List<List<String>> rows = new ArrayList<>();
      effect
          .shares()
          .forEach(
              (cause, share) ->
                  rows.add(
                      List.of(cause, share.isNaN() ? "cannot be run alone" : signed(unit, share))));
      if (rows.size() > 1 || effect.interaction() != 0) {
        rows.add(
            List.of(
                rows.size() > 1 ? "interaction" : "not explained by the inputs",
                signed(unit, effect.interaction())));
      }
      if (!rows.isEmpty()) {
        printer.table(1, rows);
      }
    }
    section("Changed formulas", pair.of(Kind.FORMULA), printer);
    section("Sheets", pair.of(Kind.SHEET), printer);
    List<CellDifference> downstream = pair.of(Kind.DOWNSTREAM);
    if (!downstream.isEmpty()) {
      long added = downstream.stream().filter(cell -> cell.expected() == null).count();
      long missing = downstream.stream().filter(cell -> cell.actual() == null).count();
      printer.line(
          "Downstream cells: "
              + (downstream.size() - added - missing)
              + " differ, "
              + added
              + " added, "
              + missing
              + " missing");
      if (downstream.size() == pair.differences().size()) {
        printer.line("No input explains them. The first are:");
        printer.list(downstream, 10);
      }
    }
    printer.warnings(pair.notes());
  }

  private static String signed(Unit unit, double value) {
    return (value > 0 ? "+" : "") + unit.show(value);
  }

  private static void section(String title, List<CellDifference> differences, Printer printer) {
    if (!differences.isEmpty()) {
      printer.line(title + " (" + differences.size() + ")");
      printer.list(
          differences.stream()
              .map(each -> each.kind() == Kind.OVERRIDE ? each + "  (override)" : each)
              .toList(),
          MOST_LISTED);
    }
  }

  private static JsonObject json(FolderComparison all) {
    JsonObject json = new JsonObject();
    json.addProperty("same", all.areSame());
    json.add("missing", Printer.texts(all.missing()));
    json.add("added", Printer.texts(all.added()));
    json.add("workbooks", Printer.array(all.pairs(), CompareCommand::json));
    return json;
  }

  private static JsonObject json(WorkbookComparison pair) {
    JsonObject json = new JsonObject();
    json.addProperty("expected", pair.expectedFile().toString());
    json.addProperty("actual", pair.actualFile().toString());
    json.addProperty("same", pair.differences().isEmpty());
    json.addProperty("compared", pair.compared());
    json.add("causes", Printer.array(pair.causes(), CompareCommand::json));
    json.add("effects", Printer.array(pair.effects(), CompareCommand::json));
    json.add("formulas", Printer.array(pair.of(Kind.FORMULA), CompareCommand::json));
    json.add("sheets", Printer.array(pair.of(Kind.SHEET), CompareCommand::json));
    json.addProperty("downstream", pair.of(Kind.DOWNSTREAM).size());
    json.add("notes", Printer.texts(pair.notes()));
    return json;
  }

  private static JsonObject json(CellDifference difference) {
    JsonObject json = new JsonObject();
    json.addProperty("kind", difference.kind().toString());
    json.addProperty("cell", Objects.toString(difference.cell(), null));
    json.addProperty("what", difference.what());
    side(json, "expected", difference.expected(), difference.kind());
    side(json, "actual", difference.actual(), difference.kind());
    return json;
  }

  private static void side(
      JsonObject json, String name, CellDifference.@Nullable Side side, Kind kind) {
    if (side != null && side.content().isNumber() && kind != Kind.FORMULA) {
      json.addProperty(name, side.content().number());
    } else {
      json.addProperty(name, side == null ? null : side.show(true));
    }
  }

  private static JsonObject json(FigureEffect effect) {
    JsonObject json = new JsonObject();
    json.addProperty("figure", effect.figure());
    json.addProperty("expected", effect.expected());
    json.addProperty("actual", effect.actual());
    json.addProperty("difference", effect.difference());
    JsonObject shares = new JsonObject();
    effect.shares().forEach((cause, share) -> shares.addProperty(cause, Printer.number(share)));
    json.add("by_cause", shares);
    json.addProperty("interaction", effect.interaction());
    return json;
  }
}
