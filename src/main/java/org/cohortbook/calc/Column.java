package org.cohortbook.calc;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A named, computed column: one quantity for one subject, with a labelled row for each value. */
public final class Column extends Expr {
  /** The rows of a column that holds a single figure. */
  public static final List<String> SINGLE = List.of("");

  /** The rows of a column that holds the total of another. */
  public static final List<String> TOTAL = List.of("Total");

  private final Quantity quantity;
  private final Rule rule;
  private final Subject subject;
  private final List<String> labels;

  /** Null for a single figure. Most columns are, and an array would double their memory. */
  private final double @Nullable [] values;

  private final double figure;
  private final @Nullable Expr definition;

  Column(
      Quantity quantity,
      Rule rule,
      Subject subject,
      List<String> labels,
      double @Nullable [] values,
      double figure,
      @Nullable Expr definition) {
    super(values == null ? 1 : values.length);
    this.figure = figure;
    this.quantity = quantity;
    this.rule = rule;
    this.subject = subject;
    this.labels = labels;
    this.values = values;
    this.definition = definition;
  }

  public Quantity quantity() {
    return quantity;
  }

  public Rule rule() {
    return rule;
  }

  public Subject subject() {
    return subject;
  }

  public List<String> labels() {
    return labels;
  }

  public Cell cell(int row) {
    return new Cell(this, row);
  }

  public List<Cell> cells() {
    return IntStream.range(0, size()).mapToObj(this::cell).toList();
  }

  /** The terms that a row is computed from. An untraced calculation has kept only the value. */
  Term definition(int row) {
    return definition == null ? new Term.Fitted(at(row), List.of()) : definition.spreadTerm(row);
  }

  @Override
  public Term term(int row) {
    return cell(row);
  }

  @Override
  double at(int row) {
    return values == null ? figure : values[row];
  }

  @Override
  public double[] values() {
    return values == null ? new double[] {figure} : values;
  }

  @Override
  void fill(double[] out, int at, int from, int count) {
    if (values == null) {
      out[at] = figure;
    } else {
      System.arraycopy(values, from, out, at, count);
    }
  }
}
