package org.cohortbook.audit;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Term;
import org.cohortbook.grid.Tolerance;

/**
 * Checks each stored value against its rule, applied to the stored values that it reads. If a cell
 * is wrong and its dependants were recalculated from it, only that cell fails. If they still hold
 * what the right value gave, they fail too; the cell is then found as the one whose correction
 * mends them all.
 */
final class RuleCheck {
  /**
   * A cell or datum that is wrong.
   *
   * @param right what its rule gives or, if {@code inferred}, what its dependants imply
   * @param explains how many other cells fail only because of it
   */
  record Fault(Term term, double stored, double right, boolean inferred, int explains) {}

  private final Tolerance tolerance;

  /**
   * The tolerance without its allowance in persons. A value within it passes, whatever its unit.
   */
  private final Tolerance strict;

  private final StoredValues stored;

  /** The checked cells; none if all of them pass. */
  private final List<Cell> inOrder;

  private final Set<Cell> checked = new HashSet<>();
  private final Map<Cell, Double> derived = new ConcurrentHashMap<>();
  private final Map<Term, Set<Cell>> readers = new HashMap<>();

  /**
   * A cell without a stored value takes that of its rule.
   *
   * @param cells every cell of the run
   * @param stored is corrected as faults are found
   * @param checked those among them that are held to their rules
   */
  RuleCheck(List<Cell> cells, StoredValues stored, List<Cell> checked, Tolerance tolerance) {
    this.stored = stored;
    this.tolerance = tolerance;
    strict =
        new Tolerance(
            Math.min(tolerance.absolute(), Tolerance.EXACT.absolute()), tolerance.relative());
    cells.forEach(this::read);
    if (checked.parallelStream().anyMatch(this::fails)) {
      this.checked.addAll(checked);
      for (Cell cell : cells) {
        for (Term source : sources(cell)) {
          readers.computeIfAbsent(source, absent -> new LinkedHashSet<>()).add(cell);
        }
      }
    }
    inOrder =
        this.checked.isEmpty()
            ? List.of()
            : sourcesFirst(cells).stream().filter(this.checked::contains).toList();
  }

  /**
   * The cells in their order, except that each comes after those that it reads. A region lists them
   * area by area.
   */
  private List<Cell> sourcesFirst(List<Cell> cells) {
    Map<Cell, Integer> positions = new HashMap<>();
    cells.forEach(cell -> positions.put(cell, positions.size()));
    Map<Cell, Integer> waiting = new HashMap<>();
    cells.forEach(
        cell ->
            readers
                .getOrDefault(cell, Set.of())
                .forEach(reader -> waiting.merge(reader, 1, Integer::sum)));
    PriorityQueue<Cell> ready =
        new PriorityQueue<>(Comparator.comparingInt(cell -> requireNonNull(positions.get(cell))));
    cells.stream().filter(cell -> !waiting.containsKey(cell)).forEach(ready::add);
    List<Cell> ordered = new ArrayList<>();
    for (Cell cell = ready.poll(); cell != null; cell = ready.poll()) {
      ordered.add(cell);
      readers.getOrDefault(cell, Set.of()).stream()
          .filter(reader -> waiting.merge(reader, -1, Integer::sum) == 0)
          .forEach(ready::add);
    }
    return ordered;
  }

  List<Fault> faults() {
    List<Fault> faults = new ArrayList<>();
    for (Cell cell : inOrder) {
      if (!fails(cell)) {
        continue;
      }
      Fault best = new Fault(cell, read(cell), byRule(cell), false, 0);
      int most = gain(cell, best.right());
      for (Term source : sources(cell)) {
        double implied = stored.has(source) ? solve(source, cell) : Double.NaN;
        int gain = Double.isFinite(implied) ? gain(source, implied) : 0;
        if (gain > Math.max(1, most)) {
          best = new Fault(source, read(source), implied, true, 0);
          most = gain;
        }
      }
      if (most > 0) {
        set(best.term(), best.right());
      }
      faults.add(
          new Fault(
              best.term(),
              best.stored(),
              best.right(),
              best.inferred(),
              Math.max(0, best.inferred() ? most : most - 1)));
    }
    return faults;
  }

  /**
   * What the cell's rule reads. A fitted value has no sources, since no formula gives it from its
   * inputs.
   */
  private static Set<Term> sources(Cell cell) {
    Set<Term> sources = new LinkedHashSet<>();
    if (!(cell.definition() instanceof Term.Fitted)) {
      cell.definition().forEachRead(sources::add);
    }
    return sources;
  }

  private double read(Term term) {
    Double value = stored.get(term);
    if (value != null) {
      return value;
    }
    if (!(term instanceof Cell cell)) {
      return ((Datum) term).value();
    }
    if (!derived.containsKey(cell)) {
      derived.put(cell, byRule(cell));
    }
    return requireNonNull(derived.get(cell));
  }

  private double byRule(Cell cell) {
    return cell.definition().evaluate(this::read);
  }

  /**
   * Whether the stored value differs from its rule's. One that rests on an error value passes,
   * since it cannot be judged.
   */
  private boolean fails(Cell cell) {
    double expected = byRule(cell);
    if (Double.isNaN(expected) || Double.isNaN(read(cell)) || strict.agrees(read(cell), expected)) {
      return false;
    }
    return Math.abs(read(cell) - expected)
        > (cell.column().quantity().unit().isPersons()
            ? tolerance.absolute()
            : slack(cell, expected));
  }

  /**
   * How far a rate may be off. The absolute tolerance is in persons, so this is the effect of that
   * many persons in each count behind the rate, plus the rounding of its last digit.
   */
  private double slack(Cell cell, double expected) {
    if (tolerance.absolute() <= Tolerance.EXACT.absolute()) {
      return 0;
    }
    double[] slack = {rounding(read(cell))};
    cell.definition()
        .forEachRead(
            source -> {
              boolean count =
                  source instanceof Cell other && other.column().quantity().unit().isPersons();
              double step =
                  count
                      ? tolerance.absolute()
                      : source instanceof Cell ? rounding(read(source)) : 0;
              slack[0] +=
                  Math.abs(
                      cell.definition()
                              .evaluate(term -> read(term) + (term.equals(source) ? step : 0))
                          - expected);
            });
    return slack[0];
  }

  /** Half a unit of the last digit of a value, which is taken to have at least two decimals. */
  private static double rounding(double value) {
    return 0.5 * Math.pow(10, -Math.max(2, BigDecimal.valueOf(value).scale()));
  }

  /** The value of a source under which a cell follows its rule, by the secant method. */
  private double solve(Term source, Cell cell) {
    DoubleUnaryOperator miss =
        x -> cell.definition().evaluate(term -> term.equals(source) ? x : read(term)) - read(cell);
    double a = read(source);
    double b = a + Math.max(1e-6, 1e-3 * Math.abs(a));
    for (int i = 0; i < 8 && miss.applyAsDouble(a) != miss.applyAsDouble(b); i++) {
      double next =
          b - miss.applyAsDouble(b) * (b - a) / (miss.applyAsDouble(b) - miss.applyAsDouble(a));
      a = b;
      b = next;
    }
    return Math.abs(miss.applyAsDouble(b)) <= 1e-9 * Math.max(1, Math.abs(read(cell)))
        ? b
        : Double.NaN;
  }

  /** How many fewer cells would fail if the term had this value. */
  private int gain(Term term, double value) {
    double before = read(term);
    Set<Cell> affected = set(term, value);
    long after = affected.stream().filter(this::fails).count();
    set(term, before);
    return (int) (affected.stream().filter(this::fails).count() - after);
  }

  /** Changes a stored value, and gives the checked cells whose verdict that can change. */
  private Set<Cell> set(Term term, double value) {
    stored.put(term, value);
    Set<Cell> affected = new HashSet<>();
    Set<Cell> seen = new HashSet<>();
    if (term instanceof Cell cell && checked.contains(cell)) {
      affected.add(cell);
    }
    Deque<Term> changed = new ArrayDeque<>(List.of(term));
    while (!changed.isEmpty()) {
      for (Cell reader : readers.getOrDefault(changed.pop(), Set.of())) {
        if (checked.contains(reader)) {
          affected.add(reader);
        } else if (!stored.has(reader) && seen.add(reader)) {
          derived.remove(reader);
          changed.push(reader);
        }
      }
    }
    return affected;
  }
}
