package org.cohortbook.table.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Content;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schema;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** Checks settings as they were typed, and gives each its proper name and type. */
public final class SettingsReader {
  /** The origin of a setting given with the command. */
  public static final Origin COMMAND = Origin.of("--set");

  private SettingsReader() {}

  /** Adds the settings given with the command, which replace those of the table when it is read. */
  static Table with(Table typed, Map<String, String> given) {
    List<Row> rows = new ArrayList<>(typed.rows());
    given.forEach(
        (name, value) ->
            rows.add(
                new Row(
                    TableKind.SETTINGS,
                    Key.ANY.with(Dimension.NAME, name),
                    Datum.of(value.strip(), COMMAND))));
    return typed.withRows(rows);
  }

  /**
   * The model that the settings name, or else the first. Nothing can be read without knowing it.
   */
  static Schema choose(List<? extends Schema> models, Table typed, Problems problems) {
    List<String> names = models.stream().map(Schema::name).toList();
    Schema model = models.get(0);
    for (Row row : typed.rows()) {
      if (Spelling.squeeze(name(row)).equals(Setting.MODEL.toString())) {
        Optional<Datum> value = value(Setting.MODEL.among(names), row.datum(), problems);
        if (value.isEmpty()) {
          problems.throwIfAny();
        } else {
          model = models.get(names.indexOf(value.get().text()));
        }
      }
    }
    return model;
  }

  static Table read(Table typed, Schema model, Problems problems) {
    List<Setting> known = new ArrayList<>(model.settings());
    known.add(0, Setting.MODEL);
    Map<Setting, Row> read = new LinkedHashMap<>();
    for (Row row : typed.rows()) {
      String typedName = Spelling.squeeze(name(row));
      Optional<Setting> found =
          known.stream()
              .filter(each -> Spelling.squeeze(each.toString()).equals(typedName))
              .findFirst();
      if (found.isEmpty()) {
        List<String> names = known.stream().map(Setting::toString).toList();
        problems.error(
            row.origin(),
            "the %s model has no setting \"%s\"; %s"
                .formatted(model.name(), name(row), Spelling.hint(name(row), names)));
        continue;
      }
      Setting setting = found.get();
      Row earlier = read.remove(setting);
      if (earlier != null && !row.origin().equals(COMMAND)) {
        problems.error(
            row.origin(), setting + " is also set at " + earlier.origin() + "; expected it once");
      }
      Datum datum =
          setting.equals(Setting.MODEL) ? Datum.of(model.name(), row.origin()) : row.datum();
      value(setting, datum, problems).ifPresent(value -> read.put(setting, setting.row(value)));
    }
    return typed.withRows(List.copyOf(read.values()));
  }

  private static String name(Row row) {
    return row.key().text(Dimension.NAME);
  }

  private static Optional<Datum> value(Setting setting, Datum typed, Problems problems) {
    Origin origin = typed.origin();
    if (typed.text().isEmpty()) {
      return Optional.empty();
    }
    if (setting.range().isPresent()) {
      return number(setting, typed, problems);
    }
    if (setting.choices().isEmpty()) {
      return Optional.of(Datum.of(typed.text(), origin));
    }
    String word = Spelling.squeeze(typed.text());
    String meant =
        switch (word) {
          case "yes", "1" -> "true";
          case "no", "0" -> "false";
          default -> word;
        };
    Optional<String> choice =
        setting.choices().stream().filter(each -> Spelling.squeeze(each).equals(meant)).findFirst();
    if (choice.isEmpty()) {
      problems.error(
          origin,
          setting
              + " is \""
              + typed.text()
              + "\"; "
              + Spelling.hint(typed.text(), setting.choices()));
    }
    return choice.map(text -> Datum.of(text, origin));
  }

  private static Optional<Datum> number(Setting setting, Datum typed, Problems problems) {
    Field range = setting.range().orElseThrow();
    Field field =
        range.max() > 1000
            ? new Field(range.name(), Field.Type.COUNT, range.min(), range.max(), false)
            : range;
    Content content = Content.of(typed);
    Numbers numbers = new Numbers(field, ',');
    numbers.observe(content);
    Problems ofSetting = new Problems();
    Datum value = numbers.read(content, typed.origin(), ofSetting);
    if (ofSetting.hasErrors() || (setting.isWhole() && value.value() != Math.rint(value.value()))) {
      String number = setting.isWhole() ? "whole number" : "number";
      String limits = Unit.plain(range.min()) + " to " + Unit.plain(range.max());
      problems.error(
          typed.origin(),
          "%s is \"%s\"; expected a %s from %s".formatted(setting, typed.text(), number, limits));
      return Optional.empty();
    }
    return Optional.of(value);
  }
}
