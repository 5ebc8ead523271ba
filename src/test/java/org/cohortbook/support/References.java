package org.cohortbook.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Model;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.workbook.Models;

/** The parts of the docs that are generated from the code. */
public final class References {
  private static final List<Model> MODELS = Models.BUILT_IN.models();
  private static final Setting MODEL =
      Setting.MODEL.among(Models.BUILT_IN.names()).byDefault(Models.BUILT_IN.names().get(0));

  private References() {}

  /** Each page as it should read. */
  public static Map<Path, String> pages() throws IOException {
    Map<Path, String> pages = new HashMap<>();
    for (Map.Entry<String, String> part :
        Map.of("settings", settings(), "tables", tables()).entrySet()) {
      Path page = Path.of("docs", part.getKey() + ".md");
      pages.put(
          page,
          Files.readString(page)
              .replaceFirst(
                  "(?s)(?<=<!-- generated -->\n).*(?=<!-- end -->)",
                  Matcher.quoteReplacement("\n" + part.getValue() + "\n")));
    }
    return pages;
  }

  private static String settings() {
    return "| Setting | Models | Values | Default | Meaning |\n|---|---|---|---|---|\n"
        + Stream.concat(
                Stream.of(MODEL), MODELS.stream().flatMap(model -> model.settings().stream()))
            .distinct()
            .map(
                setting ->
                    row(
                        code(setting),
                        models(
                            model -> setting.equals(MODEL) || model.settings().contains(setting)),
                        setting
                            .range()
                            .map(
                                range -> Unit.plain(range.min()) + " to " + Unit.plain(range.max()))
                            .orElse(
                                setting.choices().isEmpty()
                                    ? "A name"
                                    : list(setting.choices().stream().map(References::code))),
                        setting.standard().map(value -> code(value.text())).orElse(""),
                        setting.meaning()))
            .collect(Collectors.joining());
  }

  private static String tables() {
    return "| Table | Keys | Values | Models |\n|---|---|---|---|\n"
        + TableKind.standard().stream()
            .map(
                kind ->
                    row(
                        code(kind),
                        list(
                            kind.keys().stream()
                                .map(
                                    key ->
                                        kind.requires(key) ? "**" + key + "**" : key.toString())),
                        list(
                            kind.fields().stream()
                                .map(
                                    field ->
                                        field.optional()
                                            ? field.name()
                                            : "**" + field.name() + "**")),
                        models(
                            model -> kind == TableKind.SETTINGS || model.tables().contains(kind))))
            .collect(Collectors.joining());
  }

  private static String models(Predicate<Model> reads) {
    return MODELS.stream().allMatch(reads)
        ? "all"
        : list(MODELS.stream().filter(reads).map(Model::name));
  }

  private static String code(Object name) {
    return "`" + name + "`";
  }

  private static String list(Stream<String> items) {
    return items.collect(Collectors.joining(", "));
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }
}
