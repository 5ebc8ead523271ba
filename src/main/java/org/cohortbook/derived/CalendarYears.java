package org.cohortbook.derived;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.table.Series;
import org.jspecify.annotations.Nullable;

/** The main figures of one scenario for every calendar year, one year to a row. */
final class CalendarYears {
  private static final String STATEMENT =
      "The model's own figure in its years, and linear between them and any known totals.";

  /** A count that is known for every calendar year. */
  record Figure(String heading, Subject subject, IntFunction<Expr> in) {}

  private final Scope scope;
  private final Calculation calculation;
  private final Subject subject;
  private final List<Integer> years;
  private final List<String> labels;

  CalendarYears(Context context, Subject subject) {
    scope = context.scope();
    calculation = context.calculation();
    this.subject = subject;
    years =
        IntStream.rangeClosed(scope.timeline().first(), new RoundYears(context).last())
            .boxed()
            .toList();
    labels = years.stream().map(String::valueOf).toList();
  }

  /** Defines a count for every year, linear between the model's years. */
  Figure addLinear(String heading, IntFunction<Expr> count) {
    return add(heading, null, year -> Series.interpolate(scope.timeline(), year, count));
  }

  /** Defines a count that is known for every year. {@code group} is null for all. */
  Figure add(String heading, @Nullable String group, IntFunction<Expr> count) {
    Rule rule =
        Quantity.of("every year: " + heading, Unit.PERSONS, Topics.EVERY_YEAR)
            .under("Year")
            .across(Quantity.Across.QUANTITY)
            .shownAs(heading)
            .rule("Figure for every year", STATEMENT, Rule.OWN);
    Figure figure = new Figure(heading, subject.group(group), count);
    calculation.define(
        rule, figure.subject(), labels, Expr.stack(years.stream().map(count::apply).toList()));
    return figure;
  }
}
