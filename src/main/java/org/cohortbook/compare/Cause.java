package org.cohortbook.compare;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * An input, a setting or an override that differs, with the change that gives the expected model
 * the actual value.
 *
 * @param block what to call it when it is counted together with others of its kind
 * @param follows whether it is the result of a formula that both workbooks share
 */
record Cause(CellDifference difference, String block, boolean follows, Consumer<Variant> change) {
  /** The inputs of the expected model, as they are being changed. */
  static final class Variant {
    private Tables tables;
    private final Map<TableKind, Map<Key, Row>> changed = new LinkedHashMap<>();
    private final Map<Meaning, Double> overrides;

    Variant(Tables tables, Map<Meaning, Double> overrides) {
      this.tables = tables;
      this.overrides = new HashMap<>(overrides);
    }

    void set(TableKind kind, Key key, Field field, @Nullable Datum datum) {
      Map<Key, Row> rows =
          changed.computeIfAbsent(
              kind,
              absent -> {
                Map<Key, Row> byKey = new LinkedHashMap<>();
                tables.get(kind).rows().forEach(row -> byKey.put(row.key(), row));
                return byKey;
              });
      rows.compute(
          key,
          (same, row) ->
              Objects.requireNonNullElseGet(row, () -> new Row(kind, key))
                  .with(field, datum)
                  .orElse(null));
    }

    void show(String scenario) {
      tables = tables.showing(tables.shown().under(scenario));
    }

    void override(Meaning meaning, @Nullable Double value) {
      overrides.compute(meaning, (same, old) -> value);
    }

    Map<Meaning, Double> overrides() {
      return overrides;
    }

    Tables tables() {
      Tables all = tables;
      for (Map.Entry<TableKind, Map<Key, Row>> rows : changed.entrySet()) {
        all = all.with(tables.get(rows.getKey()).withRows(List.copyOf(rows.getValue().values())));
      }
      return all;
    }
  }
}
