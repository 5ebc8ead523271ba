package org.cohortbook.workbook;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.grid.Grid;
import org.cohortbook.table.Shown;
import org.cohortbook.table.Table;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.reconcile.Catalog;

/**
 * How to read an input: the models that it may name, and the settings, tables and rows that the
 * caller replaces or adds.
 *
 * @param tables by name; each replaces the file or the sheet of that name
 * @param supplied rows that replace the input's own for the same areas, groups and periods
 * @param added rows that are added to the input's own
 * @param shown the scenario and extent that the caller asks for, on top of what a workbook shows
 *     already
 */
public record InputOptions(
    Catalog catalog,
    Map<String, String> settings,
    Map<String, Grid> tables,
    List<Table> supplied,
    List<Table> added,
    Shown shown) {
  public InputOptions(
      Catalog catalog,
      Map<String, String> settings,
      Map<String, Grid> tables,
      List<Table> supplied) {
    this(catalog, settings, tables, supplied, List.of(), Shown.USUAL);
  }

  public static InputOptions of(Map<String, String> settings) {
    return new InputOptions(Models.BUILT_IN, settings, Map.of(), List.of());
  }

  public InputOptions with(String setting, String value) {
    Map<String, String> more = new LinkedHashMap<>(settings);
    // Names match however they are spelt, and the last wins, so this must come last.
    more.remove(setting);
    more.put(setting, value);
    return new InputOptions(catalog, more, tables, supplied, added, shown);
  }

  public InputOptions with(String table, Grid cells) {
    Map<String, Grid> more = new LinkedHashMap<>(tables);
    more.keySet().removeIf(name -> TableSources.holds(name, table));
    more.put(table, cells);
    return new InputOptions(catalog, settings, more, supplied, added, shown);
  }

  /** Whether one of the given tables replaces the sheet of this name. */
  boolean gives(String sheet) {
    return tables.keySet().stream().anyMatch(table -> TableSources.holds(sheet, table));
  }

  public InputOptions supplying(Table rows) {
    return new InputOptions(catalog, settings, tables, List.of(rows), added, shown);
  }

  public InputOptions showing(Shown other) {
    return new InputOptions(catalog, settings, tables, supplied, added, other);
  }

  public InputOptions adding(List<Table> more) {
    return new InputOptions(
        catalog,
        settings,
        tables,
        supplied,
        Stream.concat(added.stream(), more.stream()).toList(),
        shown);
  }
}
