package org.cohortbook.cli;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cohortbook.Errors;
import org.cohortbook.calc.Unit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** What the commands print, and where: results to standard output, the rest to standard error. */
final class Printer {
  private static final int MOST_WARNINGS = 25;

  private final PrintWriter out;
  private final PrintWriter err;

  Printer(CommandSpec command) {
    out = command.commandLine().getOut();
    err = command.commandLine().getErr();
  }

  static void list(PrintWriter to, String prefix, List<?> items, int most, String whereToSeeAll) {
    items.stream().limit(most).forEach(item -> to.println(prefix + item));
    if (items.size() > most) {
      to.println(prefix + "and " + (items.size() - most) + " more; " + whereToSeeAll);
    }
  }

  /** The parts that are not empty, with two spaces between them. */
  static String spaced(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining("  "));
  }

  void line(String text) {
    out.println(text);
    out.flush();
  }

  void list(List<?> items, int most) {
    list(out, "  ", items, most, "--json or --report has them all");
  }

  void warnings(List<String> warnings) {
    list(err, "warning: ", warnings, MOST_WARNINGS, "see the Checks sheets");
    err.flush();
  }

  void progress(String text) {
    err.println(text);
    err.flush();
  }

  /** Writes over the last line of a terminal. */
  void overwrite(String text) {
    err.print("\r" + text);
    err.flush();
  }

  int failure(Throwable failure) {
    return Main.report(failure, err, false);
  }

  /** Prints rows in columns: the first {@code labels} flush left, and the others flush right. */
  void table(int labels, List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String gap = " ".repeat(widths[i] - row.get(i).length());
        line.append("  ").append(i < labels ? row.get(i) + gap : gap + row.get(i));
      }
      line(line.toString().stripTrailing());
    }
  }

  /** Prints a row of error measures, in percent, for each label. */
  void errors(String heading, Map<String, Errors> errors) {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of(heading, "Count", "Median APE", "MAPE", "MALPE")));
    errors.forEach(
        (label, ofLabel) ->
            rows.add(
                Stream.concat(
                        Stream.of(label, Long.toString(ofLabel.count())),
                        DoubleStream.of(ofLabel.medianApe(), ofLabel.mape(), ofLabel.malpe())
                            .mapToObj(
                                value -> ofLabel.count() == 0 ? "-" : Unit.PERCENT.show(value)))
                    .toList()));
    table(1, rows);
  }

  void json(JsonObject object) {
    line(
        new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create()
            .toJson(object));
  }

  static <T> JsonArray array(Collection<T> items, Function<T, JsonElement> element) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(element.apply(item)));
    return array;
  }

  static JsonArray texts(Collection<String> texts) {
    return array(texts, JsonPrimitive::new);
  }

  /** JSON has no NaN. */
  static @Nullable Double number(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
