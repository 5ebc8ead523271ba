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
  private final double[] values;
  private final @Nullable Expr definition;

  Column(
      Quantity quantity,
      Rule rule,
      Subject subject,
      List<String> labels,
      double[] values,
      @Nullable Expr definition) {
    super(values.length);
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
    return definition == null
        ? new Term.Fitted(values[row], List.of())
        : definition.spreadTerm(row);
  }

  @Override
  public Term term(int row) {
    return cell(row);
  }

  @Override
  double at(int row) {
    return values[row];
  }

  @Override
  public double[] values() {
    return values;
  }

  @Override
  void fill(double[] out, int at, int from, int count) {
    System.arraycopy(values, from, out, at, count);
  }
}
