package org.cohortbook.model.fiveyear;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.SpecialPopulations;

/**
 * The special populations of the five-year model, which are taken out of each census and put back
 * after each step.
 */
final class SetAside {
  private static final Rule SPECIAL =
      SpecialPopulations.QUANTITY.rule(
          "As given, with a band split as the base population is; linear between its years, and"
              + " constant outside them.",
          Rule.OWN);
  private static final Rule ORDINARY =
      Quantity.of(
              "population without special populations",
              Unit.PERSONS,
              SpecialPopulations.QUANTITY.topic())
          .rule(
              "The population - the special populations; at least 0. Only these age, die, give"
                  + " birth and work.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final SpecialPopulations given;

  SetAside(Context context, SpecialPopulations given) {
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    this.given = given;
    NavigableSet<Integer> years = given.years(scope.area());
    if (!years.isEmpty() && years.first() > scope.timeline().first()) {
      commentary.check(
          Check.Kind.ASSUMPTION,
          "The special populations are taken to have been there since %s, as they were in %s. If one opened in between, give it a row with 0 for an earlier year"
              .formatted(scope.timeline().first(), years.first()),
          null);
    }
  }

  /** {@link Expr#ZERO} for a group and sex that has none. */
  Expr of(Group group, Sex sex, int year) {
    return given.show(
        group.key(sex),
        year,
        people ->
            calculation.define(SPECIAL, group.subject(sex, Time.of(year)), scope.labels(), people));
  }

  BySex<Expr> of(Group group, int year) {
    return BySex.of(sex -> of(group, sex, year));
  }

  /** The special populations of all these groups, in any year. */
  Expr total(List<Group> groups, int year) {
    return SpecialPopulations.sum(
        groups.stream().flatMap(group -> of(group, year).both().stream()).map(Expr::sum));
  }

  /** Each group's people without its special populations; the same tally if it has none. */
  Map<Group, Tally> without(int year, Map<Group, Tally> everyone) {
    Map<Group, Tally> ordinary = new LinkedHashMap<>(everyone);
    ordinary.replaceAll((group, people) -> without(group, year, people));
    return ordinary;
  }

  private Tally without(Group group, int year, Tally people) {
    if (Sex.BOTH.stream().allMatch(sex -> of(group, sex, year) == Expr.ZERO)) {
      return people;
    }
    BySex<Expr> left = BySex.of(sex -> people.get(sex).minus(of(group, sex, year)));
    Tally ordinary = group.define(ORDINARY, Time.of(year), sex -> left.get(sex).atLeast(Expr.ZERO));
    for (Sex sex : Sex.BOTH) {
      double[] others = left.get(sex).values();
      commentary.checkWhere(
          Check.Kind.WARNING,
          ordinary.get(sex),
          age -> others[age] < -0.5,
          "the special population is larger than the census, so the others stop at 0. Check its"
              + " size and its ages");
    }
    return ordinary;
  }
}
