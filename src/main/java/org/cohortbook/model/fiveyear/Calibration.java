package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.TableKind;

/** The births and deaths adjustment factors: reported over estimated events, as a ratio of sums. */
final class Calibration {
  /** A group's births or deaths in one period. */
  record Events(Time period, Expr actual, Expr estimated) {}

  private final Timeline timeline;
  private final Calculation calculation;
  private final Commentary commentary;
  private final Optional<Datum> prior;
  private final Map<Time, Datum> excessDeaths = new HashMap<>();
  private final Problems problems;

  Calibration(Context context) {
    timeline = context.scope().timeline();
    calculation = context.calculation();
    commentary = context.commentary();
    problems = context.problems();
    prior = context.settings().find(FiveYearModel.PRIOR_EVENTS);
    context
        .table(TableKind.EXCESS_DEATHS)
        .rows()
        .forEach(row -> excessDeaths.put(row.key().time(), row.datum()));
  }

  /** The years that the factors are calibrated on; if there are none, the first forecast period. */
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

  /**
   * {@code all} has the events of every group, and {@code ofParent} the parent's factors; none if
   * there is no parent.
   */
  Factor birthsFactor(Group group, Map<Group, List<Events>> all, Map<Group, Factor> ofParent) {
    List<Events> births = requireNonNull(all.get(group));
    if (births.isEmpty()) {
      return borrow(Rules.PARENTS_BIRTHS_FACTOR, group, ofParent)
          .orElseGet(() -> one(Rules.BIRTHS_FACTOR, group));
    }
    Rule rule = prior.isPresent() ? Rules.DRAWN_BIRTHS_FACTOR : Rules.BIRTHS_FACTOR;
    return new Factor(pool(rule, group.subject(span()), births, prior(group, all)), births);
  }

  /**
   * The group's part of prior_events. Sharing it by estimated events draws each group's factor
   * towards 1 as far as the whole area's.
   */
  private Expr prior(Group group, Map<Group, List<Events>> all) {
    return prior
        .map(events -> events.times(share(group, all, each -> Expr.sumOf(each, Events::estimated))))
        .orElse(Expr.ZERO);
  }

  private static Expr share(
      Group group, Map<Group, List<Events>> all, Function<List<Events>, Expr> size) {
    return all.size() == 1
        ? Expr.ONE
        : size.apply(requireNonNull(all.get(group)))
            .over(Expr.sumOf(all.values(), size), Expr.ZERO);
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

  Factor deathsFactor(Group group, Map<Group, List<Events>> all, Map<Group, Factor> ofParent) {
    List<Events> deaths =
        requireNonNull(all.get(group)).stream()
            .map(events -> withoutExcess(group, events, all))
            .toList();
    if (deaths.isEmpty()) {
      excessDeaths
          .values()
          .forEach(
              given ->
                  problems.note(
                      given.origin(),
                      "these excess deaths were not used, since no deaths are reported"));
      return borrow(Rules.PARENTS_DEATHS_FACTOR, group, ofParent)
          .orElseGet(() -> one(Rules.DEATHS_FACTOR, group));
    }
    Expr added = prior(group, all);
    Rule rule =
        prior.isEmpty() && excessDeaths.isEmpty() ? Rules.DEATHS_FACTOR : Rules.USUAL_DEATHS_FACTOR;
    return new Factor(
        ratio(
            rule,
            group.subject(span()),
            Expr.sumOf(deaths, Events::actual).plus(added),
            Expr.sumOf(deaths, Events::estimated).plus(added)),
        deaths);
  }

  private Events withoutExcess(Group group, Events deaths, Map<Group, List<Events>> all) {
    Datum given = excessDeaths.get(deaths.period());
    if (given == null) {
      return deaths;
    }
    Function<List<Events>, Expr> reported =
        each ->
            Expr.sumOf(
                each.stream().filter(events -> events.period().equals(deaths.period())).toList(),
                Events::actual);
    Expr ofArea = Expr.sumOf(all.values(), reported);
    if (calculation.decides(
        "whether the excess deaths exceed all deaths",
        ofArea.minus(given).denoised().isNegative())) {
      throw problems.fatal(
          given.origin(),
          "%s excess deaths are given for %s; expected at most the %s deaths that are reported"
              .formatted(given.text(), deaths.period(), Unit.PERSONS.show(ofArea.value())));
    }
    return new Events(
        deaths.period(),
        deaths.actual().minus(given.times(share(group, all, reported))),
        deaths.estimated());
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
                .map(
                    period ->
                        new Events(
                            period,
                            periods.change(group, period).births(),
                            periods.change(group, period).estimatedBirths()))
                .toList();
        pool(Rules.POOLED_RATIO, group.subject(decade), births, Expr.ZERO);
      }
    }
  }

  private Column pool(Rule rule, Subject subject, List<Events> births, Expr added) {
    Column estimated =
        calculation.define(Rules.POOLED_ESTIMATE, subject, Expr.sumOf(births, Events::estimated));
    Column actual =
        calculation.define(Rules.POOLED_BIRTHS, subject, Expr.sumOf(births, Events::actual));
    return ratio(rule, subject, actual.plus(added), estimated.plus(added));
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
