package org.cohortbook.model.fiveyear;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.model.cohort.LifeTable;

/** Five-year survival rates from life tables, each defined when it is first needed. */
final class LifeTableSurvival {
  /** A table that ends before this age has been cut off. */
  private static final int YOUNGEST_END = 60;

  private static final Rule FROM_LIFE_TABLE =
      Quantity.of("life-table survival rate", Unit.RATE, Topics.SURVIVAL)
          .rule(
              "Survival from a life table",
              "Person-years in the next five ages / person-years in these. Published: births are 1"
                  + " - q(0), and 85+ is L(90..95) / L(85..89). Standard: births are L(0..4) / (5 x"
                  + " l(0)), and 85+ is T(90) / T(85). A table without those single ages takes the"
                  + " standard rule.",
              "Memorandum 1.2, Survival Rates");

  private static final Rule INTO_OPEN_AGE =
      FROM_LIFE_TABLE
          .quantity()
          .rule(
              "Survival into a life table's open age",
              "T(x) / T(x - 5), where the table ends with the open age x. It holds from x - 5 on.",
              "Textbook method");

  private final Context context;
  private final Set<Age> said = new HashSet<>();
  private final Map<Meaning, Column> rates = new HashMap<>();

  LifeTableSurvival(Context context) {
    this.context = context;
  }

  /** The share of those of this age who live five more years. */
  Column rate(LifeTable table, Age age) {
    return rates.computeIfAbsent(
        new Meaning(table.subject(), "", age.toString()), meaning -> define(table, age));
  }

  private Column define(LifeTable table, Age age) {
    BiFunction<Rule, Expr, Column> define =
        (rule, rate) ->
            context.calculation().define(rule, table.subject(), List.of(age.toString()), rate);
    boolean standard = context.settings().get(Method.SETTING) == Method.STANDARD;
    if (!standard
        && (age.equals(Age.BIRTHS) ? !table.startsAt(1) : age.isOpen() && !table.startsAt(96))) {
      sayStandard(age);
    }
    if (age.equals(Age.BIRTHS)) {
      return define.apply(
          FROM_LIFE_TABLE,
          standard || !table.startsAt(1)
              ? table.lived(0, 4).over(table.radix().times(FiveYear.STEP), Expr.ZERO)
              : Expr.ONE.minus(table.deathProbability(0)));
    }
    int open = Math.max(FiveYear.STEP, table.lastAge() - table.lastAge() % FiveYear.STEP);
    if (open < age.from() + (age.isOpen() ? 1 : 2) * FiveYear.STEP) {
      if (open < YOUNGEST_END) {
        context
            .problems()
            .error(
                table.origin(),
                "the life table that starts here ends at age %s; expected it to reach %s or more"
                    .formatted(table.lastAge(), YOUNGEST_END));
      }
      return define.apply(
          INTO_OPEN_AGE,
          table.remaining(open).over(table.remaining(open - FiveYear.STEP), Expr.ZERO));
    }
    if (!age.isOpen()) {
      return define.apply(
          FROM_LIFE_TABLE,
          table
              .lived(age.from() + FiveYear.STEP, age.to() + FiveYear.STEP)
              .over(table.lived(age.from(), age.to()), Expr.ZERO));
    }
    if (standard || !table.startsAt(96)) {
      return define.apply(
          FROM_LIFE_TABLE, table.remaining(90).over(table.remaining(85), Expr.ZERO));
    }
    // The published rate divides six years by five. All 24 of the memorandum's tables do.
    context
        .commentary()
        .remark(
            Topics.INDICATORS,
            "The published rule for 85+ overstates survival, and so life expectancy. The setting"
                + " method = standard corrects that.");
    Expr published = table.lived(90, 95).over(table.lived(85, 89), Expr.ZERO);
    Column column = define.apply(FROM_LIFE_TABLE, published.atMost(Expr.ONE));
    context.commentary().checkLeft(column, Expr.ONE.minus(published), "it stops at 1");
    return column;
  }

  private void sayStandard(Age age) {
    if (said.add(age)) {
      context
          .commentary()
          .check(
              Check.Kind.ASSUMPTION,
              "The survival of %s follows the standard method, since a life table lacks the single ages that the published one needs"
                  .formatted(age),
              null);
    }
  }
}
