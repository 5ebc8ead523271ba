package org.cohortbook.model.fiveyear;

import java.util.List;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;

/** The births and deaths adjustment factors: reported over estimated events, as a ratio of sums. */
final class Calibration {
  /** A group's births or deaths in one period. */
  record Events(Expr actual, Expr estimated) {}

  private final Timeline timeline;
  private final Calculation calculation;
  private final Commentary commentary;

  Calibration(Timeline timeline, Calculation calculation, Commentary commentary) {
    this.timeline = timeline;
    this.calculation = calculation;
    this.commentary = commentary;
  }

  /** The years that the factors are drawn from; without any, just the base period. */
  private Time span() {
    List<Time> periods = timeline.calibration();
    return periods.isEmpty()
        ? timeline.after(timeline.base())
        : new Time(periods.get(0).from(), periods.get(periods.size() - 1).to());
  }

  Column birthsFactor(Group group, List<Events> births) {
    return births.isEmpty()
        ? one(Rules.BIRTHS_FACTOR, group)
        : pool(Rules.BIRTHS_FACTOR, group.subject(span()), births);
  }

  Column deathsFactor(Group group, List<Events> deaths) {
    return deaths.isEmpty()
        ? one(Rules.DEATHS_FACTOR, group)
        : ratio(
            Rules.DEATHS_FACTOR,
            group.subject(span()),
            Expr.sumOf(deaths, Events::actual),
            Expr.sumOf(deaths, Events::estimated));
  }

  /**
   * Defines the ten-year births ratios that Figure 4 shows for information. The decade in which the
   * calibration ends shows the factor instead.
   */
  void poolDecades(Group group, Periods periods) {
    List<Time> history = timeline.history();
    for (int i = 1; i < history.size(); i += 2) {
      Time decade = new Time(history.get(i - 1).from(), history.get(i).to());
      if (decade.to() != span().to()) {
        List<Events> births =
            history.subList(i - 1, i + 1).stream()
                .map(period -> periods.change(group, period))
                .map(change -> new Events(change.births(), change.estimatedBirths()))
                .toList();
        pool(Rules.POOLED_RATIO, group.subject(decade), births);
      }
    }
  }

  private Column pool(Rule rule, Subject subject, List<Events> births) {
    Column estimated =
        calculation.define(Rules.POOLED_ESTIMATE, subject, Expr.sumOf(births, Events::estimated));
    Column actual =
        calculation.define(Rules.POOLED_BIRTHS, subject, Expr.sumOf(births, Events::actual));
    return ratio(rule, subject, actual, estimated);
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
        timeline.history().isEmpty() ? Check.Kind.ASSUMPTION : Check.Kind.WARNING,
        "The %s of %s is 1, since no historical period has a reported figure to calibrate on"
            .formatted(rule.quantity().name(), group.name()),
        factor.cell(0));
    return factor;
  }
}
