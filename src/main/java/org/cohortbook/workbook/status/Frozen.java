package org.cohortbook.workbook.status;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Term;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.workbook.reconcile.Placement;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a run used without a formula to follow it: the figures that must keep their values,
 * and the conditions that must keep their outcomes. If one changes, the workbook must be run again.
 */
final class Frozen {
  /** Leaves room in a formula for what a test adds to a condition. */
  private static final int LONGEST_CONDITION = 4000;

  private static final int DEEPEST_CONDITION = 50;

  private final Placement placement;
  private final Map<Term, String> reasons = new HashMap<>();
  private final Set<Term> visited = new HashSet<>();
  private final Set<Watch> conditions = new LinkedHashSet<>();

  Frozen(Placement placement, Predicate<Cell> isOverridden) {
    this.placement = placement;
    for (Calculation.Premise premise : placement.results().calculation().premises()) {
      if (premise.isCondition()) {
        condition("an edit may change " + premise.what(), premise.on());
      } else {
        premise.on().terms().forEach(term -> freeze(term, premise.what() + " has changed"));
      }
    }
    List<? extends Expr> last = null;
    for (Cell cell : placement.cells()) {
      if (placement.isInput(cell) || isOverridden.test(cell)) {
        continue;
      }
      String formula = placement.content(cell).formula();
      if (formula == null) {
        Term definition = cell.definition();
        // The rows of a fitted column have the same inputs.
        if (!(definition instanceof Term.Fitted fit && fit.inputs() == last)) {
          freeze(
              definition,
              "an input of \""
                  + cell.column().rule().title()
                  + "\" has changed, which is a value and no formula");
        }
        last = definition instanceof Term.Fitted fit ? fit.inputs() : null;
      } else if (placement.takesReport(cell)) {
        Address address = placement.address(cell);
        conditions.add(
            new Watch(
                "a reported figure was typed into " + address,
                "ABS("
                    + address
                    + "-("
                    + placement.formula(cell.definition(), "")
                    + "))<0.000001"));
      }
    }
  }

  private void condition(String reason, Expr condition) {
    Term term = condition.term(0);
    String formula = placement.formula(term, "");
    if (formula.length() > LONGEST_CONDITION || FormulaText.depth(formula) > DEEPEST_CONDITION) {
      freeze(term, reason);
    } else if (formula.contains("!")) {
      conditions.add(new Watch(reason, Watch.gives(formula, condition.value(), 1e-9)));
    }
  }

  /**
   * Freezes the cells and inputs that a term reads. For a cell that no sheet shows, it freezes what
   * that cell reads.
   */
  private void freeze(Term term, String reason) {
    term.forEachRead(
        read -> {
          if (read instanceof Cell step && placement.find(step) == null) {
            if (visited.add(step)) {
              freeze(step.definition(), reason);
            }
          } else {
            reasons.putIfAbsent(read, reason);
          }
        });
  }

  /** The reason to show when the cell or datum changes; null if it may change. */
  @Nullable String reason(Term term) {
    return reasons.get(term);
  }

  Collection<Watch> conditions() {
    return conditions;
  }
}
