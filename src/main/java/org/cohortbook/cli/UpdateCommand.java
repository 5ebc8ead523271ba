package org.cohortbook.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.cohortbook.CensusBureau;
import org.cohortbook.Update;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Bring newer figures into a workbook, keep your assumptions, and say why the forecast"
            + " moved.",
    footer = {
      "",
      "Examples:",
      "  cohortbook update sumter.xlsx",
      "  cohortbook update town.xlsx DECENNIALDHC2030.P12.zip -o town-2030.xlsx"
    })
final class UpdateCommand implements Callable<Integer> {
  private static final int MOST_LISTED = 10;

  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "WORKBOOK",
      description = "The forecast to update. It is not changed.")
  private Path workbook;

  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description =
          "An agency's newer files, or tables such as population.csv. Default: the newest county"
              + " figures, as start gets them.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT.xlsx",
      description = "The workbook to write. Default: NAME-YEAR.xlsx.")
  private @Nullable Path out;

  @Option(names = "--offline", description = "Use only the figures that ship with the program.")
  private boolean offline;

  @Option(
      names = "--area",
      paramLabel = "AREA=PLACE",
      description =
          "Which place an area of the workbook is, where its name does not say. May be repeated.")
  private List<String> areas = new ArrayList<>();

  @Option(names = "--json", description = "Print the outcome as JSON.")
  private boolean json;

  @Option(
      names = "--force",
      description = "Replace an edited file that is in the way, without a backup.")
  private boolean force;

  @Mixin private SourceOptions source;

  @Override
  public Integer call() {
    Printer printer = new Printer(spec);
    Update update =
        Update.of(workbook)
            .from(files)
            .from((offline ? CensusBureau.OFFLINE : source.bureau()).onProgress(printer::progress));
    for (String area : areas) {
      update = update.withArea(area);
    }
    Update.Result result =
        out == null ? update.writeInto(Path.of(""), force) : update.write(out, force);
    printer.warnings(result.warnings());
    if (result.workbook().isEmpty()) {
      String nothing =
          "There is nothing newer than the figures of "
              + result.launch()
              + " that the workbook has, so nothing was written.";
      if (json) {
        printer.progress(nothing);
      } else {
        printer.line(nothing);
      }
    }
    if (json) {
      printer.json(json(result));
    } else {
      print(result, printer);
    }
    return Main.DONE;
  }

  private static void print(Update.Result result, Printer printer) {
    result.revision().ifPresent(revision -> Revisions.print(revision, printer));
    if (!result.notCarried().isEmpty()) {
      printer.line("Not carried (" + result.notCarried().size() + ")");
      result.notCarried().stream()
          .limit(MOST_LISTED)
          .forEach(
              item ->
                  printer.line(
                      "  "
                          + Printer.spaced(item.place(), item.what(), item.value())
                          + ": "
                          + item.why()));
    }
    if (result.notCarried().size() > MOST_LISTED || !result.changed().isEmpty()) {
      printer.line(
          "The sheet Not carried lists all that could not stay as it was ("
              + (result.notCarried().size() + result.changed().size())
              + ").");
    }
    result.workbook().ifPresent(file -> printer.line("Wrote " + file));
  }

  private static JsonObject json(Update.Result result) {
    JsonObject json = new JsonObject();
    json.addProperty("updated", result.workbook().isPresent());
    json.addProperty("output", result.workbook().map(String::valueOf).orElse(null));
    result.revision().ifPresent(revision -> Revisions.addTo(json, revision));
    json.add("not_carried", new Gson().toJsonTree(result.notCarried()));
    json.add("changed", new Gson().toJsonTree(result.changed()));
    json.add("warnings", Printer.texts(result.warnings()));
    return json;
  }
}
