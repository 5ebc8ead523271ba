package org.cohortbook.model.housing;

import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.IntFunction;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.TrialRun;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Series;

/** The factor that scales the households estimated from headship to the area's count. */
final class HouseholdsFactor {
  static final Rule RULE =
      Quantity.of("households factor", Unit.RATE, Topics.HOUSEHOLDS)
          .under("Calibration")
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "The latest count of households / headship x household population in that year; 1"
                  + " without a count. A count after the base year is compared with the forecast"
                  + " under no scenario.",
              Rule.OWN);

  private static final Rule BORROWED =
      RULE.quantity()
          .rule(
              "Households factor of the parent",
              "That of the area around this one, which has a count of households.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final Subject subject;
  private final NavigableMap<Integer, Datum> counts;
  private final TrialRun trial;
  private final Optional<Column> ofParent;

  HouseholdsFactor(
      Context context,
      Subject subject,
      NavigableMap<Integer, Datum> counts,
      TrialRun trial,
      Optional<Column> ofParent) {
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    this.subject = subject;
    this.counts = counts;
    this.trial = trial;
    this.ofParent = ofParent;
  }

  /** Whether the factor comes from a count, the area's own or its parent's. */
  boolean isCalibrated() {
    return !counts.isEmpty() || ofParent.isPresent();
  }

  /** {@code estimated} gives the households by headship alone, in a year of the model. */
  Column define(IntFunction<Expr> estimated) {
    return counts.isEmpty()
        ? ofParent.map(this::borrowed).orElseGet(this::uncalibrated)
        : calibrated(counts.lastKey(), counts.lastEntry().getValue(), estimated);
  }

  private Column borrowed(Column factor) {
    commentary.check(
        Check.Kind.ASSUMPTION,
        "The households factor is that of the parent, since the area has no count of households",
        null);
    return calculation.define(BORROWED, subject, factor);
  }

  private Column uncalibrated() {
    Column one = calculation.define(RULE, subject, Expr.ONE);

    commentary.checkAbout(
        subject,
        Check.Kind.WARNING,
        "the households factor is 1, since the table households has no count to calibrate on."
            + " The census table DP1 has one",
        one.cell(0));
    return one;
  }

  private Column calibrated(int year, Datum count, IntFunction<Expr> estimated) {
    Timeline timeline = scope.timeline();
    Expr estimate = Series.interpolate(timeline, year, estimated);
    Subject counted = subject.in(year);
    Expr ratio =
        year > timeline.base() && scope.hasScenarios()
            ? trial.of(RULE.quantity(), counted, Column.SINGLE)
            : count.over(estimate, Expr.ONE);
    Column column = calculation.define(RULE, counted, ratio);
    if (counts.size() > 1) {
      commentary.checkAbout(
          subject,
          Check.Kind.ASSUMPTION,
          "Only the latest count, of %s, calibrates households, so those of %s may differ from their count"
              .formatted(year, Spelling.some(counts.headMap(year).keySet())),
          column.cell(0));
    }
    if (year < timeline.first()) {
      commentary.checkAbout(
          subject,
          Check.Kind.WARNING,
          "the households of %s are taken for those of %s, the first year that the model computes; give a later count"
              .formatted(year, timeline.first()),
          column.cell(0));
    }
    if (column.value() < 0.6 || column.value() > 1.6 || estimate.value() == 0) {
      commentary.checkAbout(
          subject,
          Check.Kind.WARNING,
          "%s households are counted in %s, where headship gives %s; check that both are for the same area"
              .formatted(
                  Unit.PERSONS.show(count.value()), year, Unit.PERSONS.show(estimate.value())),
          column.cell(0));
    }
    return column;
  }
}
