package org.cohortbook.table;

import java.util.List;
import java.util.function.Function;

/** The input that a model takes. It is all that reading tables needs to know of the model. */
public interface Schema {
  /** What the setting {@code model} calls it. */
  String name();

  /** Its tables besides the settings, in the order of their sheets. */
  List<TableKind> tables();

  /** Its settings besides {@code model}, in the order of the About sheet. */
  List<Setting> settings();

  /**
   * Those of its tables that were added after its first release. A stored workbook or folder may
   * use such a name for something else, so one with none of the table's headings gets a warning and
   * no error.
   */
  default List<TableKind> laterTables() {
    return List.of();
  }

  /** Those of its settings that only a workbook of several areas shows, unless they are given. */
  default List<Setting> settingsOfRegions() {
    return List.of();
  }

  /**
   * Those of its settings that format 1 lacks. They have no default, and a workbook shows them only
   * where they are given.
   */
  default List<Setting> laterSettings() {
    return List.of();
  }

  /**
   * Tables that ship with the program, for settings that need one which is not given. A result
   * workbook holds them, and so keeps its numbers when later ones ship.
   */
  default List<Table> suppliedTables(Function<TableKind, Table> given) {
    return List.of();
  }

  /** Whether each area has its own groups, so that one may have none beside others that do. */
  default boolean hasGroupsByArea() {
    return false;
  }

  /** The tables whose rows name the groups. A group that only other tables have is reported. */
  default List<TableKind> tablesOfGroups() {
    return List.of(TableKind.POPULATION);
  }
}
