package org.cohortbook.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.cohortbook.Comparison;
import org.cohortbook.Comparison.Difference;
import org.cohortbook.Comparison.Effect;
import org.cohortbook.Comparison.Kind;
import org.cohortbook.Comparison.Pair;
import org.cohortbook.Comparison.Value;
import org.cohortbook.calc.Unit;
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
    Comparison all = Comparison.of(expected, actual, options.absolute, options.relative);
    options.writeReport(all::writeReport, printer);
    if (options.wantsJson()) {
      printer.json(Files.isDirectory(expected) ? json(all) : json(all, all.pairs().get(0)));
    } else {
      all.missing().forEach(name -> printer.line("Missing workbook: " + name));
      all.added().forEach(name -> printer.line("Added workbook: " + name));
      all.pairs().forEach(pair -> print(all, pair, printer));
    }
    return all.isSame() ? Main.DONE : Main.FOUND;
  }

  private static void print(Comparison all, Pair pair, Printer printer) {
    printer.line(
        pair.actual()
            + (pair.differences().isEmpty()
                ? ": no differences in " + Unit.PERSONS.show(pair.compared()) + " cells"
                : " differs from " + pair.expected()));
    all.revision(pair).ifPresent(revision -> Revisions.print(revision, printer));
    section(
        all.revision(pair).isPresent() ? "Inputs" : pair.effects().isEmpty() ? "Values" : "Causes",
        pair.causes(),
        printer);
    for (Effect effect : pair.effects()) {
      Unit unit = effect.isPersons() ? Unit.PERSONS : Unit.SHORT_RATE;
      printer.line(
          "Effect on %s: %s -> %s (%s)"
              .formatted(
                  effect.figure(),
                  unit.show(effect.expected()),
                  unit.show(effect.actual()),
                  signed(unit, effect.actual() - effect.expected())));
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
    section("Changed formulas", pair.ofKind(Kind.FORMULA), printer);
    section("Sheets", pair.ofKind(Kind.SHEET), printer);
    List<Difference> downstream = pair.ofKind(Kind.DOWNSTREAM);
    if (!downstream.isEmpty()) {
      long added = downstream.stream().filter(cell -> cell.expected().isEmpty()).count();
      long missing = downstream.stream().filter(cell -> cell.actual().isEmpty()).count();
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
        printer.list(downstream.stream().map(CompareCommand::line).toList(), 10);
      }
    }
    printer.warnings(pair.notes());
  }

  private static String signed(Unit unit, double value) {
    return (value > 0 ? "+" : "") + unit.show(value);
  }

  private static void section(String title, List<Difference> differences, Printer printer) {
    if (!differences.isEmpty()) {
      printer.line(title + " (" + differences.size() + ")");
      printer.list(differences.stream().map(CompareCommand::line).toList(), MOST_LISTED);
    }
  }

  private static JsonObject json(Comparison all) {
    JsonObject json = new JsonObject();
    json.addProperty("same", all.isSame());
    json.add("missing", Printer.texts(all.missing()));
    json.add("added", Printer.texts(all.added()));
    json.add("workbooks", Printer.array(all.pairs(), pair -> json(all, pair)));
    return json;
  }

  private static JsonObject json(Comparison all, Pair pair) {
    JsonObject json = new JsonObject();
    json.addProperty("expected", pair.expected().toString());
    json.addProperty("actual", pair.actual().toString());
    json.addProperty("same", pair.differences().isEmpty());
    json.addProperty("compared", pair.compared());
    all.revision(pair).ifPresent(revision -> Revisions.addTo(json, revision));
    json.add("causes", Printer.array(pair.causes(), CompareCommand::json));
    json.add("effects", Printer.array(pair.effects(), CompareCommand::json));
    json.add("formulas", Printer.array(pair.ofKind(Kind.FORMULA), CompareCommand::json));
    json.add("sheets", Printer.array(pair.ofKind(Kind.SHEET), CompareCommand::json));
    json.addProperty("downstream", pair.ofKind(Kind.DOWNSTREAM).size());
    json.add("notes", Printer.texts(pair.notes()));
    return json;
  }

  private static JsonObject json(Difference difference) {
    JsonObject json = new JsonObject();
    json.addProperty("kind", difference.kind().name().toLowerCase(Locale.ROOT));
    json.addProperty("cell", difference.cell().isEmpty() ? null : difference.cell());
    json.addProperty("what", difference.what());
    json.add("expected", difference.expected().map(CompareCommand::json).orElse(null));
    json.add("actual", difference.actual().map(CompareCommand::json).orElse(null));
    return json;
  }

  private static JsonPrimitive json(Value value) {
    return Double.isNaN(value.number())
        ? new JsonPrimitive(value.text())
        : new JsonPrimitive(value.number());
  }

  private static String line(Difference each) {
    return Printer.spaced(
        Printer.spaced(each.cell(), each.what()) + ": " + each.change(),
        each.kind() == Kind.OVERRIDE ? "(override)" : "");
  }

  private static JsonObject json(Effect effect) {
    JsonObject json = new JsonObject();
    json.addProperty("figure", effect.figure());
    json.addProperty("expected", effect.expected());
    json.addProperty("actual", effect.actual());
    json.addProperty("difference", effect.actual() - effect.expected());
    JsonObject shares = new JsonObject();
    effect.shares().forEach((cause, share) -> shares.addProperty(cause, Printer.number(share)));
    json.add("by_cause", shares);
    json.addProperty("interaction", effect.interaction());
    return json;
  }
}
