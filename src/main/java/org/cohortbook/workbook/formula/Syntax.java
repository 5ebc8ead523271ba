package org.cohortbook.workbook.formula;

import java.util.List;

/** A formula as a tree. */
sealed interface Syntax {
  /** The parts directly inside this one. */
  default List<Syntax> parts() {
    return List.of();
  }

  record Constant(Value value) implements Syntax {}

  /** An argument that is left empty. */
  record Omitted() implements Syntax {}

  /** A row or a column, from 0. One without a dollar sign moves with the cell that uses a name. */
  record Line(int index, boolean moves) {}

  /**
   * A cell or a range. {@code sheets} is empty for the formula's own, and has the first and the
   * last for a run of sheets.
   */
  record Area(List<String> sheets, Line top, Line left, Line bottom, Line right)
      implements Syntax {}

  /** A defined name, or a whole Excel table. */
  record Name(List<String> sheets, String name) implements Syntax {}

  /**
   * A part of an Excel table, as in Jobs[[#This Row],[net]].
   *
   * @param table empty for the table that the formula stands in
   * @param items in lower case, such as "#this row"
   * @param columns none, one, or the first and the last
   */
  record TablePart(String table, List<String> items, List<String> columns) implements Syntax {}

  /** An operator and its one or two operands. Brackets are the operator "(". */
  record Operation(String operator, List<Syntax> parts) implements Syntax {}

  /** A call, with the function's name in capitals and without the prefix that files add. */
  record Call(String function, List<Syntax> parts) implements Syntax {}
}
