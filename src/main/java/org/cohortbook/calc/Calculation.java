package org.cohortbook.calc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one run, in the order of their definition. Each is evaluated when it is defined. A
 * traced calculation also keeps the expressions, for formulas and explanations.
 */
public final class Calculation {
  /**
   * Something that a run decided from values, so that an edit in Excel would not update it. The
   * status watches each.
   *
   * @param what in words, such as "the rates that were screened"
   * @param isCondition whether only the value of {@code on} matters, and not each figure that it
   *     reads
   */
  public record Premise(String what, Expr on, boolean isCondition) {}

  private final boolean traced;
  private final Map<Meaning, Double> overrides;
  private final Predicate<Quantity> kept;
  private final List<Column> columns = new ArrayList<>();
  private final List<Premise> premises = new ArrayList<>();
  private final Map<Column, Double> added = new HashMap<>();

  private final @Nullable String area;

  private Calculation(
      boolean traced,
      Map<Meaning, Double> overrides,
      Predicate<Quantity> kept,
      @Nullable String area) {
    this.area = area;
    this.traced = traced;
    this.overrides = overrides;
    this.kept = kept;
  }

  /** The cells in {@code overrides} take the given values, and later columns follow from those. */
  public static Calculation traced(Map<Meaning, Double> overrides) {
    return new Calculation(true, overrides, quantity -> true, null);
  }

  /** Lists only the {@code kept} quantities, and lets all else be collected as garbage. */
  public static Calculation untraced(Map<Meaning, Double> overrides, Predicate<Quantity> kept) {
    return new Calculation(false, overrides, kept, null);
  }

  public boolean isTraced() {
    return traced;
  }

  /** Whether it is for values alone, with no override. */
  public boolean isPlain() {
    return !traced && overrides.isEmpty();
  }

  public Map<Meaning, Double> overrides() {
    return Collections.unmodifiableMap(overrides);
  }

  public boolean hasOverrides() {
    return !overrides.isEmpty();
  }

  /** By how much a column's values exceed what its rule gives. */
  public double addedByOverrides(Column column) {
    return added.getOrDefault(column, 0.0);
  }

  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  /** What the run rests on besides its formulas. An untraced calculation keeps none. */
  public List<Premise> premises() {
    return Collections.unmodifiableList(premises);
  }

  /** Records that the run has used these values in a way that no formula shows. */
  public void restsOn(String what, Expr values) {
    if (traced) {
      premises.add(new Premise(what, values, false));
    }
  }

  /**
   * The values of an expression, for a method that is no formula. They are recorded as a premise.
   */
  public double[] fixed(String what, Expr values) {
    restsOn(what, values);
    return values.values();
  }

  /**
   * Whether a condition is other than 0. Its value is recorded as a premise.
   *
   * @param what starts with "whether" or "which"
   */
  public boolean decides(String what, Expr condition) {
    Expr sum = condition.sum();
    restsOnCondition(what, sum);
    return sum.value() != 0;
  }

  /** Records that the run holds only while this figure keeps its value, whatever it is made of. */
  public void restsOnCondition(String what, Expr figure) {
    if (traced) {
      premises.add(new Premise(what, figure, true));
    }
  }

  /** Defines a single figure. */
  public Column define(Rule rule, Subject subject, Expr expression) {
    return define(rule, subject, Column.SINGLE, expression);
  }

  /** Defines a column. An expression of size 1 is filled down. */
  public Column define(Rule rule, Subject subject, List<String> labels, Expr expression) {
    return add(rule.quantity(), rule, subject, labels, expression);
  }

  /** Defines the total of a column. */
  public Column total(Column column) {
    return total(column.quantity(), column.subject(), column.sum());
  }

  public Column total(Quantity quantity, Subject subject, Expr sum) {
    return add(quantity, Rule.TOTAL, subject, Column.TOTAL, sum);
  }

  /** An expression to hold on to. An untraced calculation keeps only its values. */
  public Expr kept(Expr expression) {
    return traced
        ? expression
        : expression.size() == 1
            ? new Nodes.Figure(expression.value(), List.of())
            : Expr.fitted(List.of(), expression.values());
  }

  /** An empty calculation of the same kind, which another thread can fill. */
  public Calculation branch() {
    return about(area);
  }

  /**
   * A {@link #branch} whose columns are all about one area of several, and say so. With null, they
   * name only what their subjects do.
   */
  public Calculation about(@Nullable String name) {
    return new Calculation(traced, overrides, kept, name);
  }

  /**
   * The subject with this calculation's area. If it names another area, that becomes its {@code
   * part}.
   */
  public Subject named(Subject subject) {
    if (area == null || area.equals(subject.area())) {
      return subject;
    }
    return (subject.area() == null ? subject : subject.part(subject.area())).area(area);
  }

  /** An empty calculation for values alone, with the same overrides. */
  public Calculation untraced(Predicate<Quantity> quantities) {
    return untraced(overrides, quantities);
  }

  /** Appends the columns of a branch. */
  public void join(Calculation branch) {
    columns.addAll(branch.columns);
    premises.addAll(branch.premises);
  }

  /** As {@link #join}, and empties the branch, so that it can go on. */
  public void takeFrom(Calculation branch) {
    join(branch);
    branch.columns.clear();
    branch.premises.clear();
  }

  private Column add(
      Quantity quantity, Rule rule, Subject given, List<String> labels, Expr expression) {
    Subject subject = named(given);
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the calculation was cancelled");
    }
    if (expression.size() != 1 && expression.size() != labels.size()) {
      throw new IllegalArgumentException(
          quantity.name() + " has " + labels.size() + " rows, not " + expression.size());
    }
    double[] values = null;
    double figure = 0;
    double typed = 0;
    if (labels.size() == 1) {
      double byRule = expression.at(0);
      figure = overridden(byRule, subject, quantity, labels.get(0));
      typed = figure - byRule;
    } else {
      values = new double[labels.size()];
      expression.spread(values, 0, 0, values.length);
      for (int i = 0; i < values.length && hasOverrides(); i++) {
        double byRule = values[i];
        values[i] = overridden(byRule, subject, quantity, labels.get(i));
        typed += values[i] - byRule;
      }
    }
    Column column =
        new Column(quantity, rule, subject, labels, values, figure, traced ? expression : null);
    if (typed != 0) {
      added.put(column, typed);
    }
    if (kept.test(quantity)) {
      columns.add(column);
    }
    return column;
  }

  private double overridden(double value, Subject subject, Quantity quantity, String label) {
    return overrides.isEmpty()
        ? value
        : overrides.getOrDefault(new Meaning(subject, quantity.name(), label), value);
  }
}
