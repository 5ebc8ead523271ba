package org.cohortbook.audit;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.CellMap;
import org.cohortbook.calc.Term;
import org.jspecify.annotations.Nullable;

/**
 * The numbers that a workbook stores for the cells and inputs of its model. Threads may add
 * different ones at once.
 */
final class StoredValues {
  private final CellMap<Double> cells = new CellMap<>();
  private final Map<Term, Double> inputs = new ConcurrentHashMap<>();

  @Nullable Double get(Term term) {
    return term instanceof Cell cell ? cells.get(cell) : inputs.get(term);
  }

  boolean has(Term term) {
    return get(term) != null;
  }

  void put(Term term, double value) {
    if (term instanceof Cell cell) {
      cells.put(cell, value);
    } else {
      inputs.put(term, value);
    }
  }
}
