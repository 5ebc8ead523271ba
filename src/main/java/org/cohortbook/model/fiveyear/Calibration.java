package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /**
   * A factor, with the events behind it: the area's own or, where it has none, those that it
   * borrows.
   */
  record Factor(Column column, List<Events> events) {}

  /** {@code ofParent} has the parent's factors by group; none if there is no parent. */
  Factor birthsFactor(Group group, List<Events> births, Map<Group, Factor> ofParent) {
    return births.isEmpty()
        ? borrow(Rules.PARENTS_BIRTHS_FACTOR, group, ofParent)
            .orElseGet(() -> one(Rules.BIRTHS_FACTOR, group))
        : new Factor(pool(Rules.BIRTHS_FACTOR, group.subject(span()), births), births);
  }

  private Optional<Factor> borrow(Rule rule, Group group, Map<Group, Factor> ofParent) {
    List<Factor> same =
        ofParent.entrySet().stream()
            .filter(each -> each.getKey().name().equals(group.name()))
            .map(Map.Entry::getValue)
            .toList();
    List<Factor> lending = same.isEmpty() ? List.copyOf(ofParent.values()) : same;
    List<Events> events = lending.stream().flatMap(factor -> factor.events().stream()).toList();
    if (events.isEmpty()) {
      return Optional.empty();
    }
    commentary.check(
        Check.Kind.ASSUMPTION,
        "The %s is that of the parent, since the area has no reported figure"
            .formatted(rule.quantity().name()),
        null);
    Expr factor =
        lending.size() == 1
            ? lending.get(0).column()
            : Expr.sumOf(events, Events::actual)
                .over(Expr.sumOf(events, Events::estimated), Expr.ONE);
    return Optional.of(new Factor(calculation.define(rule, group.subject(span()), factor), events));
  }

  Factor deathsFactor(Group group, List<Events> deaths, Map<Group, Factor> ofParent) {
    return deaths.isEmpty()
        ? borrow(Rules.PARENTS_DEATHS_FACTOR, group, ofParent)
            .orElseGet(() -> one(Rules.DEATHS_FACTOR, group))
        : new Factor(
            ratio(
                Rules.DEATHS_FACTOR,
                group.subject(span()),
                Expr.sumOf(deaths, Events::actual),
                Expr.sumOf(deaths, Events::estimated)),
            deaths);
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

  private Factor one(Rule rule, Group group) {
    Column factor = calculation.define(rule, group.subject(span()), Expr.ONE);
    commentary.check(
        timeline.history().isEmpty() ? Check.Kind.ASSUMPTION : Check.Kind.WARNING,
        "The %s of %s is 1, since no historical period has a reported figure to calibrate on"
            .formatted(rule.quantity().name(), group.name()),
        factor.cell(0));
    return new Factor(factor, List.of());
  }
}
