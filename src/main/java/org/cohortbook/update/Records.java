package org.cohortbook.update;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.RevisionCause;
import org.cohortbook.projection.Totals;
import org.cohortbook.revision.Movement;
import org.cohortbook.revision.Outlook;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The tables in which an update keeps the forecast that it replaced, and why the new one differs.
 */
final class Records {
  private static final int FORECASTS_KEPT = 5;

  /**
   * An earlier forecast's totals are kept yearly for this long after its launch, and then for round
   * years only.
   */
  private static final int YEARLY_SPAN = 10;

  private static final Origin ORIGIN = Origin.of("update");

  private Records() {}

  static Table earlierForecasts(Table kept, Outlook old) {
    String name = "From " + old.launch();
    List<String> names = new ArrayList<>(kept.names(Dimension.NAME));
    names.remove(name);
    Set<String> recent =
        Set.copyOf(names.subList(Math.max(0, names.size() - FORECASTS_KEPT + 1), names.size()));
    List<Row> rows =
        new ArrayList<>(
            kept.where(
                    key ->
                        recent.contains(key.text(Dimension.NAME))
                            || !key.text(Dimension.NAME).matches("From \\d{4}"))
                .rows());
    List<Integer> years =
        IntStream.rangeClosed(old.launch(), old.lastYear())
            .filter(year -> year <= old.launch() + YEARLY_SPAN || year % Timeline.ROUND == 0)
            .boxed()
            .toList();
    Map<Key, Totals.Interval> intervals =
        old.intervals(years).stream()
            .collect(Collectors.toMap(each -> key(each.area(), name, each.year()), each -> each));
    for (String area : old.areas()) {
      for (int year : years) {
        Totals.Interval interval =
            year > old.launch() ? intervals.get(key(area, name, year)) : null;
        rows.add(
            new Row(
                TableKind.EARLIER_FORECASTS,
                key(area, name, year),
                whole(old.total(area, year)),
                interval == null ? null : whole(interval.lower()),
                interval == null ? null : whole(interval.upper())));
      }
    }
    return kept.withRows(rows);
  }

  private static Datum whole(double people) {
    return Datum.of(Math.rint(people), ORIGIN);
  }

  private static Key key(String area, String name, int year) {
    return Key.of(area, null, null).with(Dimension.NAME, name).in(year);
  }

  /** The planner's own changes are not kept, since the sheet works them out. */
  static Table steps(Movement movement) {
    List<Row> rows = new ArrayList<>();
    movement
        .areas()
        .forEach(
            (area, split) -> {
              rows.add(
                  new Row(
                      TableKind.UPDATE_STEPS,
                      key(area, RevisionCause.BEFORE, movement.year()),
                      Datum.of(split.before(), ORIGIN)));
              split
                  .causes()
                  .forEach(
                      (cause, persons) -> {
                        if (cause != RevisionCause.PLANNER) {
                          rows.add(
                              new Row(
                                  TableKind.UPDATE_STEPS,
                                  key(
                                      area,
                                      cause.toString(),
                                      cause == RevisionCause.LAUNCH
                                          ? movement.launch()
                                          : movement.year()),
                                  Datum.of(persons, ORIGIN)));
                        }
                      });
            });
    return Table.of(TableKind.UPDATE_STEPS, ORIGIN, rows);
  }
}
