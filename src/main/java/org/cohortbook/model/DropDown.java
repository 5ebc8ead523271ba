package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Choice;
import org.cohortbook.table.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A cell on the first sheet in which the planner picks one of some names.
 *
 * @param cell the name that is picked
 * @param flags for each name, a figure that is 1 while that name is picked, and else 0
 * @param isLive whether formulas follow it
 */
public record DropDown(Kind kind, Datum cell, Map<String, Column> flags, boolean isLive) {
  /** What is picked. */
  public enum Kind {
    SCENARIO,
    AREA;

    /** The words beside the cell. */
    public String label() {
      return Subject.capitalize(Choice.word(this));
    }

    private Rule flag() {
      return Quantity.of(Choice.word(this) + " shown", Unit.PLAIN, Topics.CHOICES)
          .across(Quantity.Across.OWN_TIME)
          .rule("1 for the name in the drop-down on the summary, and else 0.", "");
    }
  }

  /**
   * The typed cell if it holds one of the names. Otherwise the name that differs from it only in
   * case, or else the {@code usual} one, with a note.
   */
  public static Datum choose(
      Kind kind, @Nullable Datum typed, List<String> names, String usual, Problems problems) {
    if (typed == null) {
      return Datum.of(usual, Settings.DEFAULT);
    }
    if (typed.isText() && names.contains(typed.text())) {
      return typed;
    }
    Optional<String> meant =
        names.stream()
            .filter(name -> Spelling.fold(name).equals(Spelling.fold(typed.text())))
            .findFirst();
    if (meant.isEmpty()) {
      problems.note(
          typed.origin(),
          "there is no %s \"%s\", so %s is shown"
              .formatted(Choice.word(kind), typed.text(), usual));
    }
    return Datum.of(meant.orElse(usual), Settings.DEFAULT);
  }

  /** Defines the flags. {@code cell} holds one of the names. */
  public static DropDown define(
      Kind kind, Datum cell, List<String> names, boolean isLive, Calculation calculation) {
    Map<String, Column> flags = new LinkedHashMap<>();
    names.forEach(
        name ->
            flags.put(
                name,
                calculation.define(kind.flag(), Subject.ALL.part(name), Expr.holds(cell, name))));
    calculation.restsOnCondition(
        "whether the drop-down holds a name from its list",
        Expr.sumOf(List.copyOf(flags.values())));
    return new DropDown(kind, cell, flags, isLive);
  }

  public Column flag(String name) {
    return requireNonNull(flags.get(name));
  }
}
