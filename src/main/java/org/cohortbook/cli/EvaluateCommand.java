package org.cohortbook.cli;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortbook.Errors;
import org.cohortbook.Evaluation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Score a projection against what was observed: MAPE, median APE and MALPE, in percent.",
    footer = {
      "",
      "Example:",
      "  cohortbook evaluate results/population.csv census-2020.csv --by age"
    })
final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "PROJECTED.csv",
      description = "An output table of any model.")
  private Path projected;

  @Parameters(
      index = "1",
      paramLabel = "OBSERVED.csv",
      description = "The projection is summed to this file's keys and age bands.")
  private Path observed;

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      description = "Also give the errors for each value of this key. May be repeated.")
  private List<String> by = new ArrayList<>();

  @Option(
      names = "--measure",
      paramLabel = "COLUMN",
      description = "The value to score, where the observed file has several.")
  private @Nullable String measure;

  @Option(names = "--json", description = "Print JSON instead of text.")
  private boolean json;

  @Override
  public Integer call() {
    Printer printer = new Printer(spec);
    Evaluation evaluation = Evaluation.of(projected, observed, measure, by);
    List<Evaluation.Score> scores = evaluation.scores();
    printer.warnings(evaluation.warnings());
    if (json) {
      JsonObject all = scores.size() == 1 ? json(scores.get(0)) : new JsonObject();
      all.add("scenarios", Printer.array(scores, EvaluateCommand::json));
      printer.json(all);
      return Main.DONE;
    }
    for (Evaluation.Score score : scores) {
      Map<String, Errors> rows = new LinkedHashMap<>(Map.of("overall", score.overall()));
      score
          .by()
          .forEach(
              (key, values) ->
                  values.forEach((value, errors) -> rows.put(key + " " + value, errors)));
      printer.errors(score.name(), rows);
      printer.line(
          "  Left out: %s observed as zero, %s unmatched"
              .formatted(score.overall().zeros(), score.unmatched()));
    }
    return Main.DONE;
  }

  private static JsonObject json(Evaluation.Score score) {
    JsonObject json = new JsonObject();
    json.addProperty("scenario", score.name());
    measures(json, score.overall()).addProperty("unmatched", score.unmatched());
    JsonArray rows = new JsonArray();
    for (String key : score.by().keySet()) {
      for (Map.Entry<String, Errors> value : requireNonNull(score.by().get(key)).entrySet()) {
        JsonObject row = new JsonObject();
        row.addProperty(key, value.getKey());
        rows.add(measures(row, value.getValue()));
      }
    }
    json.add("by", rows);
    return json;
  }

  private static JsonObject measures(JsonObject json, Errors errors) {
    json.addProperty("count", errors.count());
    json.addProperty("mape", Printer.number(errors.mape()));
    json.addProperty("median_ape", Printer.number(errors.medianApe()));
    json.addProperty("malpe", Printer.number(errors.malpe()));
    json.addProperty("zero", errors.zeros());
    return json;
  }
}
