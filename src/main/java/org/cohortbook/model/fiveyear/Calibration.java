package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.table.Field;

/** The births and deaths adjustment factors: reported over estimated events, as a ratio of sums. */
final class Calibration {

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final VitalEvents births;
  private final VitalEvents deaths;
  private final List<Time> periods;
  private final BiFunction<Group, Time, NaturalChange> changes;
  private final Map<Group, Column> birthsFactors = new HashMap<>();
  private final Map<Group, Column> deathsFactors = new HashMap<>();

  Calibration(Context context, BiFunction<Group, Time, NaturalChange> changes) {
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    this.changes = changes;
    births = new VitalEvents(context, Field.BIRTHS, Rules.REPORTED_BIRTHS);
    deaths = new VitalEvents(context, Field.DEATHS, Rules.REPORTED_DEATHS);
    periods = scope.timeline().calibration();
    births.require(periods);
    deaths.require(periods);
  }

  VitalEvents births() {
    return births;
  }

  VitalEvents deaths() {
    return deaths;
  }

  /** The years that the factors are drawn from; without any, just the base period. */
  private Time span() {
    return periods.isEmpty()
        ? scope.timeline().after(scope.timeline().base())
        : new Time(periods.get(0).from(), periods.get(periods.size() - 1).to());
  }

  Column birthsFactor(Group group) {
    if (!birthsFactors.containsKey(group)) {
      List<NaturalChange> own = reported(births, group);
      birthsFactors.put(
          group,
          own.isEmpty()
              ? one(Rules.BIRTHS_FACTOR, group)
              : pool(Rules.BIRTHS_FACTOR, group, span(), own));
    }
    return requireNonNull(birthsFactors.get(group));
  }

  Column deathsFactor(Group group) {
    if (!deathsFactors.containsKey(group)) {
      List<NaturalChange> own = reported(deaths, group);
      Expr actual = Expr.sumOf(own, change -> change.deaths().total());
      Expr estimated = Expr.sumOf(own, NaturalChange::estimatedDeaths);
      Rule rule = Rules.DEATHS_FACTOR;
      deathsFactors.put(
          group,
          own.isEmpty() ? one(rule, group) : ratio(rule, group.subject(span()), actual, estimated));
    }
    return requireNonNull(deathsFactors.get(group));
  }

  /**
   * Defines the ten-year births ratios that Figure 4 shows for information. The decade in which the
   * calibration ends shows the factor instead.
   */
  void poolDecades(Group group) {
    List<Time> history = scope.timeline().history();
    for (int i = 1; i < history.size(); i += 2) {
      Time decade = new Time(history.get(i - 1).from(), history.get(i).to());
      if (decade.to() != span().to()) {
        pool(
            Rules.POOLED_RATIO,
            group,
            decade,
            history.subList(i - 1, i + 1).stream()
                .map(period -> changes.apply(group, period))
                .toList());
      }
    }
  }

  private List<NaturalChange> reported(VitalEvents events, Group group) {
    return periods.stream()
        .filter(period -> events.covers(group.name(), period))
        .map(period -> changes.apply(group, period))
        .toList();
  }

  private Column pool(Rule rule, Group group, Time years, List<NaturalChange> own) {
    Subject subject = group.subject(years);
    Column estimated =
        calculation.define(
            Rules.POOLED_ESTIMATE, subject, Expr.sumOf(own, NaturalChange::estimatedBirths));
    return ratio(
        rule,
        subject,
        calculation.define(Rules.POOLED_BIRTHS, subject, Expr.sumOf(own, NaturalChange::births)),
        estimated);
  }

  private Column ratio(Rule rule, Subject subject, Expr reported, Expr estimated) {
    Column factor = calculation.define(rule, subject, reported.over(estimated, Expr.ONE));
    commentary.checkWhere(
        factor, row -> estimated.value() == 0, "nothing was estimated, so it is 1");
    return factor;
  }

  private Column one(Rule rule, Group group) {
    Column factor = calculation.define(rule, group.subject(span()), Expr.ONE);
    commentary.check(
        scope.timeline().history().isEmpty() ? Check.Kind.ASSUMPTION : Check.Kind.WARNING,
        "The %s of %s is 1, since no historical period has a reported figure to calibrate on"
            .formatted(rule.quantity().name(), group.name()),
        factor.cell(0));
    return factor;
  }
}
