package org.cohortbook.model.fiveyear;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.ReportedEvents;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** The reported births or deaths of an area, and how an area's total is shared among its groups. */
final class VitalEvents {
  /** A total may differ from its parts by this much and still count as their sum. */
  private static final double ROUNDING = 1e-6;

  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Field field;
  private final Rule rule;
  private final Table table;
  private final Map<Key, Datum> reported = new HashMap<>();

  VitalEvents(Context context, Field field, Rule rule) {
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    this.field = field;
    this.rule = rule;
    table = context.table(TableKind.VITAL_EVENTS).filled(Dimension.AREA, scope.areas(), problems);
    for (Row row : table.rows()) {
      Datum datum = row.find(field);
      if (datum != null) {
        reported.put(row.key(), datum);
      }
    }
    scope.timeline().periods().forEach(this::checkParts);
  }

  private void checkParts(Time period) {
    Datum total = find(null, period);
    Expr parts =
        Expr.sumOf(
            scope.groups().stream()
                .map(group -> find(group, period))
                .filter(Objects::nonNull)
                .toList());
    if (total != null
        && parts != Expr.ZERO
        && calculation.decides(
            "whether the groups' " + field.name() + " exceed the area's",
            total.plus(Expr.of(ROUNDING)).minus(parts).isNegative())) {
      problems.error(
          total.origin(),
          "the groups' %s in %s add up to %s; expected at most this total for the area, %s"
              .formatted(field.name(), period, Unit.PLAIN.show(parts.value()), total.text()));
    }
  }

  private @Nullable Datum find(@Nullable String group, Time period) {
    return reported.get(Key.of(scope.area(), group, null).at(period));
  }

  /** Whether the group has a figure of its own or a share of the area's. */
  boolean covers(String group, Time period) {
    return find(group, period) != null || find(null, period) != null;
  }

  /**
   * Reports each calibration period that lacks a figure for a group, unless the group has none in
   * any of them.
   */
  void require(List<Time> periods) {
    for (String group : scope.groups()) {
      if (periods.stream().anyMatch(period -> covers(group, period))) {
        for (Time period : periods) {
          if (!covers(group, period)) {
            Key cell = Key.of(null, group, null).at(period).with(Dimension.NAME, field.name());
            problems.error(
                table.vacancies().getOrDefault(cell, table.origin()),
                ("no %s are reported for %s; expected them for every period from"
                        + " calibration_from to calibration_to")
                    .formatted(field.name(), Key.of(scope.area(), group, null).at(period)));
          }
        }
      }
    }
  }

  /** The events of each group that is covered, given every group's estimate. */
  Map<Group, Column> share(Time period, Map<Group, Column> estimates, List<String> label) {
    Datum total = find(null, period);
    Map<Group, Expr> reported = new LinkedHashMap<>();
    estimates
        .keySet()
        .forEach(group -> reported.compute(group, (same, none) -> find(group.name(), period)));
    Map<Group, Column> events = new LinkedHashMap<>();
    BiConsumer<Group, Expr> define =
        (group, count) ->
            events.put(group, calculation.define(rule, group.subject(period), label, count));
    // A figure that gets no share of the total can be typed on its group's sheet.
    if (total == null || reported.size() < estimates.size()) {
      reported.forEach((group, count) -> define.accept(group, count.given()));
      reported.putAll(events);
    }
    if (total != null) {
      ReportedEvents.share(total, reported, estimates)
          .forEach((group, count) -> define.accept(group, count == total ? total.given() : count));
    }
    return events;
  }
}
