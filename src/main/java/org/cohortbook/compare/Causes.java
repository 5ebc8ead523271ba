package org.cohortbook.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Subject;
import org.cohortbook.compare.CellDifference.Kind;
import org.cohortbook.compare.CellDifference.Side;
import org.cohortbook.demography.Time;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.model.DropDown;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.workbook.StoredModel;
import org.jspecify.annotations.Nullable;

/** Finds the inputs, settings and overrides in which two models differ. */
final class Causes {
  private final StoredModel expected;
  private final StoredModel actual;
  private final BiPredicate<Address, Address> sameFormula;
  private final String oldArea;
  private final String newArea;
  private final List<Cause> causes = new ArrayList<>();

  private Causes(
      StoredModel expected, StoredModel actual, BiPredicate<Address, Address> sameFormula) {
    this.expected = expected;
    this.actual = actual;
    this.sameFormula = sameFormula;
    List<String> before = expected.tables().areas();
    List<String> after = actual.tables().areas();
    boolean oneArea = before.size() == 1 && after.size() == 1;
    oldArea = oneArea ? before.get(0) : "";
    newArea = oneArea ? after.get(0) : "";
  }

  /**
   * Lists every input, setting and override that differs. No tolerance applies, since a small
   * change of a rate can move many people.
   */
  static List<Cause> of(
      StoredModel expected, StoredModel actual, BiPredicate<Address, Address> sameFormula) {
    Causes causes = new Causes(expected, actual, sameFormula);
    causes.settings();
    causes.scenarioShown();
    expected.tables().schema().tables().stream()
        .filter(kind -> kind != TableKind.AGENCY_RECORD)
        .forEach(causes::inputs);
    causes.overrides();
    return causes.causes;
  }

  private void settings() {
    for (Setting setting : expected.tables().schema().settings()) {
      Datum before = expected.placement().results().settings().find(setting).orElse(null);
      Datum after = actual.placement().results().settings().find(setting).orElse(null);
      boolean unnamed =
          setting.equals(Setting.AREA)
              && (expected.survey().about().isEmpty() || actual.survey().about().isEmpty());
      if (!unnamed && differ(before, after)) {
        Datum value = setting.equals(Setting.AREA) ? before : after;
        TableKind kind = TableKind.SETTINGS;
        Consumer<Cause.Variant> change =
            variant -> variant.set(kind, setting.key(), kind.field(), value);
        add(Kind.SETTING, setting.toString(), "settings", before, after, change);
      }
    }
  }

  private void scenarioShown() {
    Function<StoredModel, Optional<Datum>> picked =
        model ->
            model
                .placement()
                .results()
                .commentary()
                .dropDown(DropDown.Kind.SCENARIO)
                .map(DropDown::cell);
    Datum before = picked.apply(expected).orElse(null);
    Datum after = picked.apply(actual).orElse(null);
    if (before != null && after != null && differ(before, after)) {
      add(
          Kind.SETTING,
          "the scenario shown",
          "settings",
          before,
          after,
          variant -> variant.show(after.text()));
    }
  }

  private void inputs(TableKind kind) {

    Map<Key, Row> before = rows(expected.tables().get(kind), oldArea);
    Map<Key, Row> after = rows(actual.tables().get(kind), newArea);
    for (Key key : union(before.keySet(), after.keySet())) {
      Row oldRow = before.get(key);
      Row newRow = after.get(key);
      if (isOutside(key, expected) || isOutside(key, actual)) {
        continue;
      }
      Key oldKey =
          oldRow != null
              ? oldRow.key()
              : newArea.equals(requireNonNull(newRow).key().area())
                  ? key.with(Dimension.AREA, oldArea)
                  : key;
      for (Field field : kind.fields()) {
        Datum old = oldRow == null ? null : oldRow.find(field);
        Datum now = newRow == null ? null : newRow.find(field);
        boolean bothNone =
            kind == TableKind.LABOR_MIGRATION
                && (old == null || old.value() == 0)
                && (now == null || now.value() == 0);
        if (differ(old, now) && !bothNone) {
          String what =
              requireNonNull(now == null ? oldRow : newRow)
                  .withKey(key)
                  .describe(requireNonNull(now == null ? old : now));
          String block =
              Subject.join(
                  ", ",
                  kind.toString(),
                  key.text(Dimension.GROUP),
                  old == null ? "added" : now == null ? "missing" : "");
          add(Kind.INPUT, what, block, old, now, variant -> variant.set(kind, oldKey, field, now));
        }
      }
    }
  }

  /**
   * The rows by key. If each model has one area, its name is left out of the keys, and a row that
   * names it prevails over one that does not.
   */
  private static Map<Key, Row> rows(Table table, String onlyArea) {
    Map<Key, Row> rows = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      boolean ours = onlyArea.equals(row.key().area());
      rows.merge(
          ours ? row.key().with(Dimension.AREA, null) : row.key(),
          row,
          (first, next) -> ours ? next : first);
    }
    return rows;
  }

  /**
   * Whether a row is for a period after the model's last year. Such a row is no cause by itself:
   * the change of last_year is.
   */
  private static boolean isOutside(Key key, StoredModel model) {
    Time time = key.time();
    return time != null
        && !time.isYear()
        && time.from() >= model.placement().results().settings().whole(Setting.LAST_YEAR);
  }

  private void overrides() {
    Map<Meaning, Cell> before = byMeaning(expected.overrides());
    Map<Meaning, Cell> after = byMeaning(actual.overrides());
    if (before.isEmpty() && after.isEmpty()) {
      return;
    }
    Map<Meaning, Cell> oldCells = byMeaning(expected.placement().cells());
    Map<Meaning, Cell> newCells = byMeaning(actual.placement().cells());
    for (Meaning meaning : union(before.keySet(), after.keySet())) {
      Side old = Side.of(expected, oldCells.get(meaning));
      Side now = Side.of(actual, newCells.get(meaning));
      boolean both =
          before.containsKey(meaning) && after.containsKey(meaning) && old != null && now != null;
      boolean shared = both && isSameFormula(old, now);
      boolean same =
          both
              && Tolerance.EXACT.agrees(
                  requireNonNull(old).content(), requireNonNull(now).content())
              && (shared || (old.content().formula() == null && now.content().formula() == null));
      if (!same) {
        Double value = after.containsKey(meaning) ? after.get(meaning).value() : null;
        causes.add(
            new Cause(
                new CellDifference(Kind.OVERRIDE, meaning.toString(), old, now),
                "overrides",
                shared,
                variant -> variant.override(meaning, value)));
      }
    }
  }

  static Map<Meaning, Cell> byMeaning(List<Cell> cells) {
    Map<Meaning, Cell> map = new LinkedHashMap<>();
    cells.forEach(cell -> map.put(cell.meaning(), cell));
    return map;
  }

  static <T> Set<T> union(Set<T> a, Set<T> b) {
    Set<T> all = new LinkedHashSet<>(a);
    all.addAll(b);
    return all;
  }

  private static boolean differ(@Nullable Datum a, @Nullable Datum b) {
    if (a == null || b == null) {
      return a != b;
    }
    return (a.isText() || b.isText())
        ? !a.text().equals(b.text())
        : !new Tolerance(0, 1e-12).agrees(a.value(), b.value());
  }

  private void add(
      Kind kind,
      String what,
      String block,
      @Nullable Datum before,
      @Nullable Datum after,
      Consumer<Cause.Variant> change) {
    Side old = side(expected, before);
    Side now = side(actual, after);
    causes.add(
        new Cause(
            new CellDifference(kind, what, old, now), block, isSameFormula(old, now), change));
  }

  private boolean isSameFormula(@Nullable Side a, @Nullable Side b) {
    return a != null
        && b != null
        && a.cell() != null
        && b.cell() != null
        && a.content().formula() != null
        && sameFormula.test(a.cell(), b.cell());
  }

  private static @Nullable Side side(StoredModel model, @Nullable Datum datum) {
    if (datum == null) {
      return null;
    }
    Address cell = model.placement().findBefore(datum);
    Content value = Content.of(datum);
    return new Side(
        cell, value.withFormula(cell == null ? null : model.book().get(cell).formula()));
  }
}
