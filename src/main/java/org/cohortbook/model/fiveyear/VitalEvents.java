package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.cohort.Cohorts;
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

  private final Area area;
  private final Field field;
  private final Rule rule;
  private final Table table;
  private final Map<Key, Datum> reported = new HashMap<>();

  VitalEvents(Area area, Field field, Rule rule) {
    this.area = area;
    this.field = field;
    this.rule = rule;
    table =
        Cohorts.fill(
            area.table(TableKind.VITAL_EVENTS),
            Dimension.AREA,
            List.of(area.name()),
            area.problems());
    for (Row row : table.rows()) {
      Datum datum = row.find(field);
      if (datum != null) {
        reported.put(row.key(), datum);
      }
    }
    area.timeline().periods().forEach(this::checkParts);
  }

  private void checkParts(Time period) {
    Datum total = find(null, period);
    double parts =
        area.groups().stream()
            .map(group -> find(group, period))
            .filter(Objects::nonNull)
            .mapToDouble(Datum::value)
            .sum();
    if (total != null && parts > total.value() + ROUNDING) {
      area.problems()
          .error(
              total.origin(),
              "the groups' "
                  + field.name()
                  + " in "
                  + period
                  + " add up to "
                  + Unit.PLAIN.show(parts)
                  + "; expected at most this total for the area, "
                  + total.text());
    }
  }

  private @Nullable Datum find(@Nullable String group, Time period) {
    return reported.get(Key.of(area.name(), group, null).at(period));
  }

  /** Whether the group has a figure of its own or a share of the area's. */
  boolean covers(String group, Time period) {
    return find(group, period) != null || find(null, period) != null;
  }

  boolean coversAny(Time period) {
    return area.groups().stream().anyMatch(group -> covers(group, period));
  }

  /** Reports periods that a factor needs and that lack a figure, unless all of them do. */
  void require(List<Time> periods) {
    for (String group : area.groups()) {
      if (periods.stream().anyMatch(period -> covers(group, period))) {
        for (Time period : periods) {
          if (!covers(group, period)) {
            Key cell = Key.of(null, group, null).at(period).with(Dimension.NAME, field.name());
            area.problems()
                .error(
                    table.vacancies().getOrDefault(cell, table.origin()),
                    "no "
                        + field.name()
                        + " are reported for "
                        + Key.of(area.name(), group, null).at(period)
                        + "; expected them for every period from calibration_from to"
                        + " calibration_to");
          }
        }
      }
    }
  }

  /** The events of each group that is covered, given every group's estimate. */
  Map<Group, Column> share(Time period, Map<Group, Column> estimates, List<String> label) {
    Datum total = find(null, period);
    List<Group> unreported =
        estimates.keySet().stream().filter(group -> find(group.name(), period) == null).toList();
    List<Group> sharing =
        total == null
            ? List.of()
            : unreported.isEmpty() ? List.copyOf(estimates.keySet()) : unreported;
    Map<Group, Column> events = new LinkedHashMap<>();
    List<Expr> kept = new ArrayList<>();
    for (Group group : estimates.keySet()) {
      Datum own = find(group.name(), period);
      if (own != null && !sharing.contains(group)) {
        Column column = area.calculation().define(rule, group.subject(period), label, own.given());
        events.put(group, column);
        kept.add(column);
      } else if (own != null) {
        kept.add(own);
      }
    }
    if (total == null) {
      return events;
    }
    Expr remainder = total.minus(Expr.sumOf(kept));
    Expr estimated = Expr.sumOf(sharing, estimates::get);
    for (Group group : sharing) {
      Expr own = Objects.requireNonNullElse(find(group.name(), period), Expr.ZERO);
      Expr share =
          sharing.size() == 1
              ? remainder
              : remainder.times(
                  requireNonNull(estimates.get(group))
                      .over(estimated, Expr.ONE.over(sharing.size())));
      boolean alone = estimates.size() == 1 && kept.isEmpty();
      events.put(
          group,
          area.calculation()
              .define(rule, group.subject(period), label, alone ? total.given() : own.plus(share)));
    }
    return events;
  }
}
