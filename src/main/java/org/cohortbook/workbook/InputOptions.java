package org.cohortbook.workbook;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.table.Table;
import org.cohortbook.workbook.reconcile.Catalog;

/**
 * How to read an input: the models that it may name, and what the caller puts in the place of its
 * own.
 *
 * @param supplied rows that replace the input's own for the same areas, groups and periods
 */
public record InputOptions(Catalog catalog, Map<String, String> settings, List<Table> supplied) {
  public static InputOptions of(Map<String, String> settings) {
    return new InputOptions(Models.BUILT_IN, settings, List.of());
  }

  public InputOptions with(String setting, String value) {
    Map<String, String> more = new LinkedHashMap<>(settings);
    more.put(setting, value);
    return withSettings(more);
  }

  InputOptions withSettings(Map<String, String> others) {
    return new InputOptions(catalog, others, supplied);
  }

  public InputOptions supplying(Table rows) {
    return new InputOptions(catalog, settings, List.of(rows));
  }
}
